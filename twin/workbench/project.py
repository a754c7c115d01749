"""The project's files, which are all that the workbench remembers, and taking a change of them back."""

import shutil
from collections import deque
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import NamedTuple, Self

from twin.bundled import bundled_scenarios
from twin.errors import InputError
from twin.files import atomic, copy_file, new_kept_folder
from twin.pipeline.keys import key_of
from twin.pipeline.publishing import HISTORY, plan_name
from twin.scenario.load import open_scenario
from twin.scenario.reading import validate
from twin.scenario.settings import OrderSettings
from twin.scenario.toml_file import TomlFile

POLICY = "workbench"  # the given policy by which the commands know the edited plan
MOST_UNDONE = 100

# Each file's new content, or None to remove it, in an order in which a kill at any point leaves a sound project.
Changes = Mapping[Path, bytes | None]


class Edit(NamedTuple):
    label: str
    before: Changes
    after: Changes


class Project:
    def __init__(self, scenario: Path, out: Path) -> None:
        self.folder, self.out = scenario.parent.resolve(), out.resolve()
        self.scenario = self.folder / scenario.name
        own = self.folder / "workbench" / ("" if scenario.stem == "scenario" else scenario.stem)
        self.plan, self.original = own / "plan.json", own / "original.json"
        self.locks, self.progress = own / "locks.json", own / "progress.csv"
        self.sent, self.replans = self.out / plan_name(POLICY), self.out / HISTORY
        self.done, self.undone = deque[Edit](maxlen=MOST_UNDONE), list[Edit]()

    @classmethod
    def open(cls, source: str, out: Path) -> Self:
        """A bundled scenario is part of the program, so a copy of it among the results is what gets edited."""
        scenario = open_scenario(source).path
        if scenario in bundled_scenarios().values():
            if not (copy := out / "project" / scenario.name).exists():
                shutil.copytree(scenario.parent, copy.parent, copy_function=shutil.copyfile, dirs_exist_ok=True)
            scenario = copy
        return cls(scenario, out)

    def settings(self) -> TomlFile:
        return open_scenario(self.scenario)

    def orders(self) -> Path | None:
        try:
            toml = self.settings()
            return validate(OrderSettings, {"file": toml.document["orders"]["file"]}, toml).file
        except (InputError, KeyError, TypeError):
            return None

    def revision(self) -> str:
        """It changes with any file that the page shows, whoever wrote that."""
        files = (
            self.scenario,
            self.orders(),
            self.plan,
            self.original,
            self.locks,
            self.progress,
            self.sent,
            self.replans,
        )
        return key_of([file if file and file.is_file() else None for file in files])

    def holds(self, file: Path) -> bool:
        return any(file.resolve().is_relative_to(folder) for folder in (self.folder, self.out))

    def name_of(self, file: Path) -> str:
        return file.relative_to(self.folder).as_posix()

    def save(self, label: str, changes: Changes, keep: Collection[Path] = ()) -> Path | None:
        """Without a label it is part of the last edit. Files to `keep` are first copied to the folder returned."""
        if outside := [file for file in changes if not self.holds(file)]:
            raise InputError(
                f"{outside[0]}: this is a link to a place outside the project's folder; put the file itself there"
            )
        before = {file: _content(file) for file in reversed(list(changes))}
        replaced = [file for file in keep if file in changes and before[file] not in (None, changes[file])]
        kept = new_kept_folder(self.plan.parent)
        for file in replaced:
            copy_file(file, kept / file.name)
        _write(changes)
        if label:
            self.done.append(Edit(label, before, changes))
        elif self.done:
            last = self.done.pop()
            self.done.append(Edit(last.label, {**before, **last.before}, {**last.after, **changes}))
        self.undone.clear()
        return kept if replaced else None

    def undo(self) -> str:
        edit = _reverted(self.done)
        self.undone.append(edit)
        return edit.label

    def redo(self) -> str:
        edit = _reverted(self.undone)
        self.done.append(edit)
        return edit.label


def _reverted(edits: deque[Edit] | list[Edit]) -> Edit:
    """Take the last back, and return the edit that did so."""
    if not edits:
        raise InputError("There is nothing to undo or redo.")
    label, before, after = edits[-1]
    if changed := [file for file, content in after.items() if _content(file) != content]:
        edits.clear()
        raise InputError(f"{changed[0].name} has since been changed outside this page, and that change stays.")
    _write(before)
    edits.pop()
    return Edit(label, after, before)


def _content(file: Path) -> bytes | None:
    return file.read_bytes() if file.is_file() else None


def _write(changes: Changes) -> None:
    for file, content in changes.items():
        if content is None:
            file.unlink(missing_ok=True)
        elif content != _content(file):
            with atomic(file) as scratch:
                scratch.write_bytes(content)
