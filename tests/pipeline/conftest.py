import shutil
from collections import Counter
from contextlib import contextmanager

import pytest

from tests.project import write_project
from twin import Twin
from twin.pipeline import Progress, Run


class Recorder(Progress):
    """Counts the steps that are computed, by their label."""

    def __init__(self):
        self.steps = Counter()

    @contextmanager
    def task(self, label, total):
        self.steps[label] += total
        yield lambda done: None


@pytest.fixture(scope="session")
def finished(grid, tmp_path_factory):
    """A project folder whose `out` holds a whole run. Tests only read it."""
    folder = tmp_path_factory.mktemp("finished")
    Twin(write_project(folder, grid), folder / "out").run()
    return folder


@pytest.fixture
def project(finished, tmp_path):
    """A copy of that project, moved to a path with spaces, a comma, Polish letters, and the signs of globs and URLs."""
    return shutil.copytree(finished, tmp_path / "Zażółć gęślą, jaźń [#1 %20]")


@pytest.fixture
def rerun(project):
    def rerun(stage="report"):
        recorder = Recorder()
        run = Run(project, project / "out", recorder)
        with run.up_to(stage):
            if stage == "plan":
                run.plans()
        return recorder.steps

    return rerun
