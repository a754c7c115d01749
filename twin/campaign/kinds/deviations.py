"""The paper's §4.3: plans driven on mean + ε × standard deviation, at several levels of ε."""

from typing import Annotated, Any, Literal

import pandas as pd
from pydantic import Field

from twin.campaign.kinds.plans import Plans, day_rows
from twin.campaign.kinds.work import Flow
from twin.scenario.settings import NonNegative


class Deviations(Plans):
    code = (*Plans.code, "campaign/kinds/deviations.py")
    levels: Annotated[tuple[NonNegative, ...], Field(min_length=1)] = (0.2, 0.5, 0.8, 1, 1.2, 1.5)
    ranges: Annotated[tuple[Literal["upward", "symmetric"], ...], Field(min_length=1)] = ("upward", "symmetric")
    realisations: Annotated[int, Field(ge=1, le=10_000)] = 50

    def inputs(self) -> Any:
        return [super().inputs(), self.levels, self.ranges, self.realisations]

    def rows(self, flow: Flow) -> pd.DataFrame:
        parts = [super().rows(flow)]
        for sampling in dict.fromkeys(self.ranges):
            for level in dict.fromkeys(self.levels):
                results = flow.trials.sampled_results(sampling, level, self.realisations)
                rows = day_rows(flow, results, "sampled", self.realisations)
                parts.append(rows.assign(evaluator=sampling, level=float(level)))
        return pd.concat(parts)
