import shutil

import pytest

from tests.ways.town import write_town
from tests.workbench.desk import ORDERS, OWN_PLAN, SCENARIO, Desk
from twin import Twin
from twin.workbench import plan_edits


@pytest.fixture(scope="session")
def town(tmp_path_factory):
    """A simulated project, which tests only read."""
    write_town(folder := tmp_path_factory.mktemp("town"))
    (folder / "scenario.toml").write_text(SCENARIO, encoding="utf-8")
    (folder / "orders.csv").write_text(ORDERS, encoding="utf-8")
    Twin(folder, folder / "out").plan()
    return folder


@pytest.fixture
def folder(town, tmp_path, monkeypatch):
    monkeypatch.setenv("TWIN_CORES", "1")
    monkeypatch.setattr(plan_edits, "IMPROVING_S", 0.3)
    return shutil.copytree(town, tmp_path / "project")


@pytest.fixture
def desk(folder):
    """Van 1 serves A, B and C, and van 2 the other three. Each is left with room for 10."""
    desk = Desk(folder)
    assert desk.upload("plan", "own.csv", OWN_PLAN).status_code == 200
    return desk
