"""The paper's §4.2: the deterministic and the robust path between every two of some random places."""

import math
from functools import cached_property
from itertools import combinations, permutations
from typing import Annotated

import numpy as np
import pandas as pd
from pydantic import Field

from twin import evaluation
from twin.arrays import Floats
from twin.campaign.kinds.peak_paths import CODE, peak_streets
from twin.campaign.kinds.work import Driven, Flow, Gamma, Share
from twin.clock import HOUR_S
from twin.cube.views import PEAK_HOURS
from twin.evaluation import Log, Tour
from twin.evaluation.tours import Call, Place
from twin.paths import robust_legs
from twin.paths.checks import budget
from twin.pipeline import Step
from twin.routing import Stop
from twin.traffic import Leg

POLICIES = ("deterministic", "robust")
_FACTORS = (0.5, 1.5)  # on the deviations, in the paper's second variant
_TURN_ROUND_S = 1.5 * HOUR_S  # half the peak: vans drive out in its first half, and back in its second
_ALWAYS = (-math.inf, math.inf)
_COLUMNS = ["policy", "evaluator", "day", "origin", "destination", "same_path", "drive_s", "distance_m"]


class PathPairs(Driven):
    code = (*CODE, "evaluation", "campaign/kinds/path_pairs.py")
    places: Annotated[int, Field(ge=2, le=200)] = 20
    gamma: Gamma = 10.0
    omega: Share = 0.75
    realisations: Annotated[int, Field(ge=1, le=1000)] = 1

    def needs(self, flow: Flow) -> list[Step]:
        return [flow.days.cube_step]

    def rows(self, flow: Flow) -> pd.DataFrame:
        pairs = _Pairs(self, flow)
        rows = pairs.realised("exact", 1, 1)
        for day in range(1, self.realisations + 1):
            factors = np.random.default_rng([self.draw, day]).uniform(*_FACTORS, pairs.streets.network.size)
            rows += pairs.realised("scaled", day, factors)
        return pd.DataFrame(rows, columns=_COLUMNS)

    def tours(self, flow: Flow, test_day: int) -> list[Tour]:
        return list(_Pairs(self, flow).round_trips(test_day).values())

    def sumo_rows(self, flow: Flow, days: list[list[Log]]) -> pd.DataFrame:
        pairs, rows = _Pairs(self, flow), []
        for index, logs in enumerate(days):
            driven_s = {}
            for (policy, one, other), log in zip(pairs.round_trips(index), logs, strict=True):
                driven_s[policy, one, other], driven_s[policy, other, one] = np.subtract(
                    log.arrivals_s, log.departures_s()
                )
            for policy, i, j in pairs.legs:
                driver = POLICIES[0] if pairs.same(i, j) else policy  # so that one path has one time
                rows.append(pairs.row(policy, "sumo", flow.days.test_day_number(index), i, j, driven_s[driver, i, j]))
        return pd.DataFrame(rows, columns=_COLUMNS)

    def until_s(self, flow: Flow) -> float:
        return (PEAK_HOURS[-1] + 1) * HOUR_S + evaluation.OVERRUN_S


class _Pairs:
    def __init__(self, work: PathPairs, flow: Flow) -> None:
        self.work, self.streets = work, peak_streets(flow)
        self.places = self.streets.random_places(work.places, np.random.default_rng(work.draw))

    @cached_property
    def legs(self) -> dict[tuple[str, int, int], Leg]:
        """By policy, origin and destination."""
        streets, count, fraction = self.streets, self.work.places, self.places.fraction
        time_cost, distance_cost = streets.costs(self.work.omega)
        found = robust_legs(
            streets.graph,
            self.places,
            streets.mean_s[:, None],
            streets.deviation_s[:, None],
            np.zeros((count, count), int),
            gammas=[0, budget(self.work.gamma)],
            time_cost=time_cost,
            distance_cost=distance_cost,
        )
        return {
            (policy, i, j): Leg.along(streets.network, legs.links(i, j), fraction[i], fraction[j])
            for policy, legs in zip(POLICIES, found, strict=True)
            for i, j in permutations(range(count), 2)
        }

    def same(self, origin: int, destination: int) -> bool:
        one, other = (self.legs[policy, origin, destination].links for policy in POLICIES)
        return np.array_equal(one, other)

    def row(self, policy: str, evaluator: str, day: int, origin: int, destination: int, drive_s: float) -> tuple:
        length_m = self.legs[policy, origin, destination].length_m
        return policy, evaluator, day, origin + 1, destination + 1, self.same(origin, destination), drive_s, length_m

    def realised(self, evaluator: str, day: int, factors: Floats | float) -> list[tuple]:
        time_s = self.streets.mean_s + factors * self.streets.deviation_s
        return [
            self.row(policy, evaluator, day, i, j, float(leg.driven @ time_s[leg.links]))
            for (policy, i, j), leg in self.legs.items()
        ]

    def round_trips(self, test_day: int) -> dict[tuple[str, int, int], Tour]:
        """Both policies' vans set out together on each leg. Lots decide which is in front."""
        rng = np.random.default_rng([self.work.draw, test_day, 1])
        trips: dict[tuple[str, int, int], Tour] = {}
        ends = list(map(Place, self.places.link.tolist(), self.places.fraction.tolist()))
        for i, j in combinations(range(len(ends)), 2):
            depart_s = PEAK_HOURS[0] * HOUR_S + round(rng.uniform(0, _TURN_ROUND_S))
            back_s = depart_s + _TURN_ROUND_S
            call = Call(Stop(str(j), 0, 0, 0, _ALWAYS, _ALWAYS), ends[j], back_s, back_s, 0)
            for policy in rng.permutation(POLICIES).tolist():
                if policy == POLICIES[0] or not (self.same(i, j) and self.same(j, i)):
                    legs = self.legs[policy, i, j], self.legs[policy, j, i]
                    trips[policy, i, j] = Tour(policy, len(trips) + 1, ends[i], depart_s, depart_s, (call,), legs)
        return trips
