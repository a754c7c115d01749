"""A what-if on full days is never set against a baseline on quick days."""

import pytest

from tests.campaign.campaigns import Serial, write_campaign
from tests.project import write_project
from twin.campaign import load_campaign, preview_campaign
from twin.campaign.collector import collecting
from twin.campaign.fidelity import Leveller
from twin.campaign.period.options import Period
from twin.pipeline import Progress, Store

PRICES = "[objective]\nprices = { driver_hour = 30, km = 0.5 }\n"
OPTIONS = '[[option]]\nname = "Today"\n[[option]]\nname = "Busier"\ntraffic.demand_factor = 1.4'


@pytest.fixture(scope="module")
def busy_town(tmp_path_factory, grid):
    """It has enough trips for quick days to be a sample."""
    folder = tmp_path_factory.mktemp("fidelity")
    write_project(folder, grid, traffic="trips_per_day = 110000\nreaction = false", rest=PRICES)
    (folder / "out/cache").mkdir(parents=True)
    return folder


def fidelities(file):
    campaign, out = load_campaign(file), file.parent / "out"
    with collecting(out / "cache", Serial(), Progress()) as run:
        leveller = Leveller(Store(out / "cache", workers=1, progress=Progress()), out, run)
        if isinstance(campaign, Period):
            return [option.scenario.traffic.fidelity for option in leveller.period(campaign).options]
        return [cell.traffic.fidelity for _, cell in leveller.grid(campaign).cells()]


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("[grid]\ntraffic.demand_factor = [1, 1.4]", ["full", "full"]),
        ("[grid]\ntraffic.demand_factor = [1, 0.9]", ["quick", "quick"]),
        ('[set]\ntraffic.demand_factor = 1.4\n[grid]\ntraffic.fidelity = ["quick", "full"]', ["quick", "full"]),
        (OPTIONS, ["full"] * 4),  # each with the two default policies
    ],
)
def test_the_baseline_gets_full_days_if_a_what_if_needs_them(busy_town, text, wanted):
    assert fidelities(write_campaign(busy_town, text)) == wanted


def test_a_dry_run_tells_of_full_days_as_far_as_it_knows(busy_town):
    file = write_campaign(busy_town, "[grid]\ntraffic.demand_factor = [1, 1.5]")
    [before] = preview_campaign(load_campaign(file), busy_town / "out", Progress()).answers
    fidelities(file)
    [after] = preview_campaign(load_campaign(file), busy_town / "out", Progress()).answers
    assert (before.startswith("If a what-if"), after.startswith("A what-if nears capacity")) == (True, True)
