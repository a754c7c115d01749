import shutil

import pytest

from tests.campaign.campaigns import run, write_campaign
from tests.project import POLICIES, write_project


@pytest.fixture(scope="session")
def warm_project(tmp_path_factory, grid):
    """The small project, with its days already in out/cache."""
    folder = tmp_path_factory.mktemp("campaign")
    write_project(folder, grid, traffic="trips_per_day = 1000", rest=f"[evaluation]\nsampled_days = 2\n{POLICIES}")
    run(write_campaign(folder, ""))
    return folder


@pytest.fixture
def project(warm_project, tmp_path):
    return shutil.copytree(warm_project, tmp_path / "project")
