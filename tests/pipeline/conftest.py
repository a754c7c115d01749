import shutil
from collections import Counter
from contextlib import contextmanager

import pytest

from tests.project import write_project
from twin import Twin
from twin.pipeline import Progress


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
    """A copy of that project, moved to a path with a space, a comma and Polish letters."""
    return shutil.copytree(finished, tmp_path / "Zażółć gęślą, jaźń")


@pytest.fixture
def rerun(project):
    def run(stage="run"):
        recorder = Recorder()
        getattr(Twin(project, project / "out", _progress=recorder), stage)()
        return recorder.steps

    return run
