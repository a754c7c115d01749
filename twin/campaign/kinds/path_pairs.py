"""The paper's §4.2: the deterministic and the robust path between every two of some random places."""

import math
from dataclasses import dataclass
from itertools import combinations, permutations
from typing import Annotated

import numpy as np
import pandas as pd
from pydantic import Field

from twin import evaluation
from twin.arrays import Floats
from twin.campaign.kinds.cell import DrivenCell, Gamma, Share
from twin.campaign.kinds.peak_paths import Streets, peak_streets
from twin.evaluation import Call, Footprint, Journal, Replication, Roadway, Tour
from twin.network import Kerb
from twin.paths import robust_legs
from twin.paths.checks import budget
from twin.pipeline.graph import Graph
from twin.pipeline.step import Step, view
from twin.routing import Shift, Stop, UnitCosts, VehicleType
from twin.traffic import Leg

POLICIES = ("deterministic", "robust")
_FACTORS = (0.5, 1.5)  # on the deviations, in the paper's second variant
_VAN = VehicleType(1, (), Shift((0, math.inf)), UnitCosts())
_COLUMNS = ["policy", "evaluator", "day", "origin", "destination", "same_path", "drive_s", "distance_m"]


class PathPairs(DrivenCell):
    places: Annotated[int, Field(ge=2, le=200)] = 20
    gamma: Gamma = 10.0
    omega: Share = 0.75
    realisations: Annotated[int, Field(ge=1, le=1000)] = 1

    def rows(self, graph: Graph) -> Step[pd.DataFrame]:
        return _assumed_rows(self._pairs(graph), self.realisations)

    def replications(self, graph: Graph) -> list[Step]:
        pairs = self._pairs(graph)
        return [_replication(pairs, test_day) for test_day in range(len(graph.city.days.test_days))]

    def sumo_rows(self, graph: Graph, logs: list[Step]) -> Step[pd.DataFrame]:
        return _driven_rows(self._pairs(graph), logs, graph.city.days.first_test_day)

    def _pairs(self, graph: Graph) -> "Step[_Pairs]":
        return _find_pairs(peak_streets(graph), **self.pick("places", "gamma", "omega", "draw"))


@view
def _find_pairs(streets: Streets, places: int, gamma: Gamma, omega: float, draw: int) -> "_Pairs":
    chosen = streets.random_places(places, np.random.default_rng(draw))
    time_cost, distance_cost = streets.costs(omega)
    found = robust_legs(
        streets.graph,
        chosen,
        streets.mean_s[:, None],
        streets.deviation_s[:, None],
        np.zeros((places, places), int),
        gammas=[0, budget(gamma)],
        time_cost=time_cost,
        distance_cost=distance_cost,
    )
    ends = list(map(Kerb, chosen.link.tolist(), chosen.fraction.tolist()))
    legs = {
        (policy, i, j): Leg.along(streets.network, own.links(i, j), ends[i], ends[j])
        for policy, own in zip(POLICIES, found, strict=True)
        for i, j in permutations(range(places), 2)
    }
    return _Pairs(streets, ends, legs, draw)


@view
def _assumed_rows(pairs: "_Pairs", realisations: int) -> pd.DataFrame:
    rows = pairs.realised("exact", 1, 1)
    for day in range(1, realisations + 1):
        factors = np.random.default_rng([pairs.draw, day]).uniform(*_FACTORS, len(pairs.streets.mean_s))
        rows += pairs.realised("scaled", day, factors)
    return pd.DataFrame(rows, columns=_COLUMNS)


@view
def _replication(pairs: "_Pairs", test_day: int) -> Replication:
    return Replication(list(pairs.round_trips(test_day).values()), pairs.streets.peak_s[1] + evaluation.OVERRUN_S)


@view
def _driven_rows(pairs: "_Pairs", days: list[Journal], first_day: int) -> pd.DataFrame:
    rows = []
    for index, journal in enumerate(days):
        driven_s = {}
        for (policy, one, other), log in zip(pairs.round_trips(index), journal.logs, strict=True):
            driven_s[policy, one, other], driven_s[policy, other, one] = [*log.driving_s(), math.nan, math.nan][:2]
        for policy, i, j in pairs.legs:
            driver = POLICIES[0] if pairs.same(i, j) else policy  # so that one path has one time
            rows.append(pairs.row(policy, "sumo", first_day + index, i, j, driven_s[driver, i, j]))
    return pd.DataFrame(rows, columns=_COLUMNS)


@dataclass(frozen=True, eq=False)
class _Pairs:
    streets: Streets
    ends: list[Kerb]
    legs: dict[tuple[str, int, int], Leg]  # by policy, origin and destination
    draw: int

    def same(self, origin: int, destination: int) -> bool:
        one, other = (self.legs[policy, origin, destination].links for policy in POLICIES)
        return np.array_equal(one, other)

    def row(self, policy: str, evaluator: str, day: int, origin: int, destination: int, drive_s: float) -> tuple:
        length_m = self.legs[policy, origin, destination].length_m
        return policy, evaluator, day, origin + 1, destination + 1, self.same(origin, destination), drive_s, length_m

    def realised(self, evaluator: str, day: int, factors: Floats | float) -> list[tuple]:
        time_s = self.streets.mean_s + factors * self.streets.deviation_s
        return [
            self.row(policy, evaluator, day, i, j, float(leg.driven @ time_s[leg.links] + leg.turn_s.sum()))
            for (policy, i, j), leg in self.legs.items()
        ]

    def round_trips(self, test_day: int) -> dict[tuple[str, int, int], Tour]:
        """Both policies' vans set out together on each leg. Lots decide which is in front."""
        rng = np.random.default_rng([self.draw, test_day, 1])
        trips: dict[tuple[str, int, int], Tour] = {}
        ends, (begin_s, end_s) = self.ends, self.streets.peak_s
        half_s = (end_s - begin_s) / 2  # vans drive out in the first half of the peak, and back in its second
        for i, j in combinations(range(len(ends)), 2):
            depart_s = begin_s + round(rng.uniform(0, half_s))
            back_s = depart_s + half_s
            call = Call(Stop(str(j), j, (), (), 0), ends[j], back_s, back_s, 0)
            for policy in rng.permutation(POLICIES).tolist():
                if policy == POLICIES[0] or not (self.same(i, j) and self.same(j, i)):
                    legs = self.legs[policy, i, j], self.legs[policy, j, i]
                    way = ends[i], ends[i], depart_s, (call,), legs, Roadway(self.streets.network, ends)
                    trips[policy, i, j] = Tour(policy, len(trips) + 1, _VAN, *way, (0, 0), (0, 0), Footprint())
        return trips
