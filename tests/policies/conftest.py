"""A workload on the one-way ring, and days on which its long sides are slow together from 09:00 to 13:00."""

import numpy as np
import pytest

from tests.cube.days import cube_of, every_slot
from tests.routing.small_problems import stop, van
from tests.streets import links
from twin.network import Positions, Vehicle
from twin.policies import Doors, FleetPart, StreetRules, StreetUser, Workload, make_sites


@pytest.fixture(scope="session")
def workload(ring):
    """The depot is where ab begins, x halfway along it and y halfway along cd. y closes 250 s after x opens."""
    x = stop("x", place=1, window_s=(39_600, 39_700), hard_window_s=(37_800, 41_400))
    y = stop("y", place=2, window_s=(39_600, 39_850), hard_window_s=(39_600, 41_400), source="x")
    positions = Positions(links(ring[0], "ab ab cd"), np.array([0, 0.5, 0.5]), np.zeros(3))
    hours_s = 6 * 3600, 18 * 3600
    sites = make_sites(
        ring[0], Doors(np.zeros((3, 2)), positions), [x, y], [StreetUser(Vehicle(), 0, hours_s)], StreetRules()
    )
    return Workload(sites, (x, y), (FleetPart(van(depot_window_s=hours_s)),))


@pytest.fixture(scope="session")
def cube_with(ring, tmp_path_factory):
    def build(*means_s, scatter_s=0):
        days = [
            [
                passage
                for name in ("ab", "cd")
                for hour in range(9, 13)
                for passage in every_slot(name, hour, mean_s - scatter_s, mean_s + scatter_s)
            ]
            for mean_s in means_s
        ]
        return cube_of(ring[0], days, tmp_path_factory.mktemp("cube"))

    return build
