"""The workbench's state, and the one way in which it changes: a file is saved, and the files are read again."""

import threading
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from twin.errors import InputError, TwinError
from twin.workbench.draft import Draft
from twin.workbench.jobs import Job, Jobs
from twin.workbench.loading import Loader
from twin.workbench.plan_files import plan_changes
from twin.workbench.project import Changes, Project
from twin.workbench.routes import Routes
from twin.workbench.state import State

_LONGEST_WAIT_S = 20  # of an edit of the plan, for the one before it to be worked out


class StaleError(TwinError):
    """The request was made from a page that no longer shows the files as they are."""


class News(NamedTuple):
    number: int = 0
    text: str = ""
    is_bad: bool = False


class Workbench:
    def __init__(self, project: Project) -> None:
        self.project, self.jobs = project, Jobs(lambda text: self.tell(text, is_bad=True))
        self.loader, self.state, self.news = Loader(project, self.jobs), State(), News()
        self.stamp = 0  # it rises whenever the page has something new to show
        self.answers = dict[str, Any]()  # of the last replay and the last re-plan
        self.own_orders: bytes | None = None  # as the page last wrote them
        self._editing, self._showing = threading.RLock(), threading.RLock()
        self._refits = list[Callable[[Draft], Routes]]()
        self._refitted = "", ""  # the revisions before and after the last refit, which is no other page's edit
        self.loader.city_scenario()  # without a city there is nothing to serve

    def tell(self, text: str, *, is_bad: bool = False) -> None:
        self.news, self.stamp = News(self.news.number + 1, text, is_bad), self.stamp + 1

    def reload(self) -> None:
        with self._showing:
            self.state, self.stamp = self.loader.read(self.state), self.stamp + 1
            self.jobs.start("Reading the project", self._work_out, gives_way=True)

    def notice_changes(self) -> None:
        """Those of other programs."""
        if self._editing.acquire(blocking=False):
            try:
                if not self._busy_with() and self.project.revision() != self.state.revision:
                    self._refits.clear()
                    self.reload()
            finally:
                self._editing.release()

    @contextmanager
    def editing(self, revision: str) -> Iterator[None]:
        """One request at a time, and only from a page that shows the files as they are."""
        with self._editing:
            if job := self._busy_with():
                raise InputError(f"{job.label} is under way; wait for it, or stop it.")
            self.notice_changes()
            self.require(revision)
            yield

    def require(self, revision: str) -> None:
        current = self.project.revision()
        if current != revision and (revision, current) != self._refitted:
            raise StaleError(
                "The project was changed in another tab or program, so this was not done. Here it is as it now is."
            )

    def draft(self) -> Draft:
        revision = self.state.revision
        self.jobs.wait(_LONGEST_WAIT_S)
        if not (self.state.is_ready and self.state.draft):
            raise InputError("Correct the faults first." if self.state.faults else "The project is still being read.")
        self.require(revision)
        return self.state.draft

    def save(
        self, label: str, changes: Changes, keep: Collection[Path] = (), refit: Callable[[Draft], Routes] | None = None
    ) -> None:
        """`refit` gives the routes anew once the changed orders or fleet have been read, as part of the same edit."""
        with self._showing:
            kept = self.project.save(label, changes, keep)
            self._refits += [refit] if refit else []
            self.tell(f"{label}." + (f" What it replaced is in {self.project.name_of(kept)}." if kept else ""))
            self.reload()

    def take_back(self, *, redo: bool) -> None:
        with self._showing:
            self._refits.clear()
            self.tell(f"Done again: {self.project.redo()}." if redo else f"Undone: {self.project.undo()}.")
            self.reload()

    def _busy_with(self) -> Job | None:
        return job if (job := self.jobs.current) and not job.gives_way else None

    def _work_out(self, job: Job) -> None:
        def show(state: State) -> None:
            with self._showing:
                job.end_if_stopped()
                self.state, self.stamp = state, self.stamp + 1

        job.end_if_stopped()
        state = self.loader.work_out(self.state, show)
        if not (self._refits and (draft := state.draft)):
            show(state)
            return
        for refit in list(self._refits):
            draft = Draft(draft.day, refit(draft))
        with self._showing:
            job.end_if_stopped()
            self._refits.clear()
            if self.project.revision() == state.revision and (draft.routes or self.project.plan.is_file()):
                self.project.save(
                    "", plan_changes(self.project, draft.routes), [] if draft.routes else [self.project.plan]
                )
                self._refitted = state.revision, self.project.revision()
            self.reload()
