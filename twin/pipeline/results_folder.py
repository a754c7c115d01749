"""The user's folder of results, kept in step with the cache."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from twin.errors import InputError, TwinError
from twin.files import copy_file, read_json, write_json
from twin.pipeline.store import Step, checksum, files_in

CACHE = "cache"


class ResultsFolder:
    """Shows the files that steps leave under `out/`, and withdraws those that an earlier scenario left."""

    def __init__(self, folder: Path, input_files: Sequence[Path]) -> None:
        self.folder, self._inputs = folder, {file.resolve() for file in input_files}
        self._ledger_file = folder / CACHE / "shown.json"

    @contextmanager
    def locked(self) -> Iterator[None]:
        if self.folder.exists() and not self.folder.is_dir():
            raise InputError(f"{self.folder}: this is a file; give a folder for the results")
        (self.folder / CACHE).mkdir(parents=True, exist_ok=True)
        lock = FileLock(self.folder / CACHE / "run.lock")
        try:
            lock.acquire(blocking=False)
        except Timeout:
            raise TwinError(
                f"{self.folder}: another run is using this folder; wait for it, or choose another"
            ) from None
        try:
            yield
        finally:
            lock.release()

    def show(self, step: Step, current_keys: set[str]) -> None:
        """Copy the step's files into the folder. Files of steps that are no longer current are removed."""
        source, ledger = step.folder / "out", self._read_ledger()
        fresh = {name: checksum(source / name) for name in files_in(source)}
        changed = [name for name, total in fresh.items() if not self._has(name, total)]
        if clashes := [name for name in changed if (self.folder / name).resolve() in self._inputs]:
            raise InputError(
                f"{self.folder / clashes[0]}: a result would overwrite this input; move it, or use another folder"
            )
        for name, (key, total) in list(ledger.items()):
            if key not in current_keys and name not in fresh:
                self._withdraw(name, total)
                del ledger[name]
        write_json(self._ledger_file, ledger | {name: [step.key, total] for name, total in fresh.items()})
        for name in changed:
            copy_file(source / name, self.folder / name)

    def _read_ledger(self) -> dict[str, tuple[str, int]]:
        try:
            ledger: Mapping[str, tuple[str, int]] = read_json(self._ledger_file)
            return {name: (key, total) for name, (key, total) in ledger.items()}
        except (OSError, ValueError, TypeError, AttributeError):
            return {}

    def _has(self, name: str, total: int) -> bool:
        return (self.folder / name).is_file() and checksum(self.folder / name) == total

    def _withdraw(self, name: str, total: int) -> None:
        """A file that the user has changed, or uses as an input, stays."""
        file = (self.folder / name).resolve()
        if file.is_relative_to(self.folder.resolve()) and file not in self._inputs and self._has(name, total):
            file.unlink()
            with suppress(OSError):
                file.parent.rmdir()
