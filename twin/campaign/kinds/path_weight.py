"""The paper's Appendix A: how one pair's robust path changes with the weight ω of time against distance."""

from typing import Annotated

import numpy as np
import pandas as pd
from pydantic import Field

from twin.campaign.kinds.peak_paths import CODE, peak_streets
from twin.campaign.kinds.work import Flow, Gamma, Work
from twin.paths.checks import budget
from twin.paths.problem import make_objective
from twin.pipeline import Step


class PathWeight(Work):
    code = (*CODE, "campaign/kinds/path_weight.py")
    gamma: Gamma = 10.0
    steps: Annotated[int, Field(ge=1, le=10_000)] = 100

    def needs(self, flow: Flow) -> list[Step]:
        return [flow.days.cube_step]

    def rows(self, flow: Flow) -> pd.DataFrame:
        from twin.paths.bisection import solve_by_bisection

        streets = peak_streets(flow)
        query = streets.random_pair(self.gamma, 1, np.random.default_rng(self.draw))
        per_s, per_m = streets.costs(0.5)
        rows = []
        for omega in np.arange(self.steps + 1) / self.steps:
            objective = make_objective([budget(self.gamma)], omega * per_s, (1 - omega) * per_m)
            path = solve_by_bisection(query._replace(objective=objective))
            rows.append((omega, path.time_s.item(), path.distance_m.item()))
        table = pd.DataFrame(rows, columns=["omega", "drive_s", "distance_m"])
        # Two paths of the same time and length are one choice to a planner.
        switches = table[["drive_s", "distance_m"]].diff().abs().gt(1e-6).any(axis=1)
        return table.assign(path=switches.cumsum() + 1)
