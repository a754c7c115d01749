"""A period with a log, which names its stops by their orders alone."""

import shutil

import numpy as np
import pandas as pd
import pytest

from tests.campaign.campaigns import Serial, run, write_campaign
from tests.campaign.months import CUSTOMERS, GIVEN, write_month
from tests.streets import lonlat
from twin.clock import format_clock

WORKING, SATURDAYS = ["2025-03-03", "2025-03-04", "2025-03-05"], ["2025-03-08", "2025-03-15", "2025-03-22"]
ROUND = [6, 1, 5, 2, 4, 0, 3]  # so that every leg is long enough to learn from
DEPOT = (-15, 200)


def write_logged(folder, grid, pace_s_m):
    """One van leaves at 08:00, and stands for five minutes at each customer. `pace_s_m` is by date."""
    random, orders, log = np.random.default_rng(1), [], []
    for date, pace in pace_s_m.items():
        now_s, here = 8 * 3600, DEPOT
        log.append((date, 1, "depot", "", "08:00"))
        for number in [*ROUND, None]:
            there = DEPOT if number is None else CUSTOMERS[number]
            now_s += pace * max(np.abs(np.subtract(there, here)).sum(), 300) * random.lognormal(0, 0.1)
            order = "depot" if number is None else f"{date}-{number}"
            log.append((date, 1, order, format_clock(now_s), format_clock(now_s + 300)))
            orders += [] if number is None else [(date, order, *lonlat(*there), 5)]
            now_s, here = now_s + 300, there
    orders = pd.DataFrame(orders, columns=["date", "id", "lon", "lat", "service_min"])
    write_month(folder, grid, orders, traffic='stop_log = "log.csv"', fleet="")
    orders[["date"]].assign(vehicle=1, order=orders["id"], depart="08:00").to_csv(folder / "plans.csv", index=False)
    pd.DataFrame(log, columns=["date", "vehicle", "order", "arrival", "departure"]).to_csv(
        folder / "log.csv", index=False
    )
    return write_campaign(folder, f'[[option]]\nname = "Today"\n{GIVEN}')


@pytest.fixture(scope="module")
def logged(grid, tmp_path_factory):
    folder, cluster = tmp_path_factory.mktemp("logged"), Serial()
    tally, rows = run(write_logged(folder, grid, dict.fromkeys(WORKING, 0.6) | dict.fromkeys(SATURDAYS, 0.25)), cluster)
    assert not tally.failed
    return folder, rows, cluster.steps


def test_each_date_is_driven_on_its_own_kind_of_day_and_each_kind_is_simulated_once(logged):
    _, rows, steps = logged
    drive_s = rows.query("option == 'Today'").groupby("date")["drive_s"].mean()
    assert drive_s[SATURDAYS].max() < 0.75 * drive_s[WORKING].min()
    assert sum(step.startswith("days/") for step in steps) == 2 + 2 * (2 + 3)  # before learning, and for each kind


def test_no_date_reaches_its_own_forecast(logged, grid, tmp_path):
    before = pd.read_csv(logged[0] / "out/foretold.csv", index_col="date")
    assert before["stops"].tolist() == [7] * 6
    assert before["foretold_route_s"].tolist() == pytest.approx(before["logged_route_s"].tolist(), rel=0.2)
    assert "What the twin predicted" in (logged[0] / "out/report.html").read_text("utf-8")
    folder = shutil.copytree(logged[0], tmp_path / "slow")
    paces = dict.fromkeys(WORKING, 0.6) | {WORKING[0]: 1.2} | dict.fromkeys(SATURDAYS, 0.25)
    file = write_logged(folder, grid, paces)
    plans = pd.read_csv(folder / "plans.csv")
    plans[plans["date"].isin(WORKING)].to_csv(folder / "plans.csv", index=False)
    run(file)
    after = pd.read_csv(folder / "out/foretold.csv", index_col="date")
    foretold, logged_s = (after[name] / before[name][WORKING] for name in ("foretold_route_s", "logged_route_s"))
    assert logged_s[WORKING[0]] > 1.3
    assert foretold[WORKING[0]] == pytest.approx(1, abs=0.01)
    assert (foretold[WORKING[1:]] > 1.05).all()
