"""One stop of a plan: what is promised for it, and what became of it in the test runs."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from twin.evaluation import Call
from twin.report.wording import clock, order_label, window
from twin.routing import Stop


class Promise(NamedTuple):
    """For the start of service. A side that cannot be promised is NaN."""

    from_s: float = math.nan
    until_s: float = math.nan
    at_risk: bool = False


@dataclass(frozen=True, eq=False)
class StopRecord:
    number: int
    leg: int  # the one that leads to it
    call: Call
    stop: Stop
    order: dict[str, Any]  # its row of the orders
    figures: dict[str, float]  # its stop figures on the sampled days, or in the test runs if none were sampled
    promise: Promise
    runs: list[dict[str, Any]]  # its row of the stops on each test day and draw, with `overdue_s`

    @property
    def label(self) -> str:
        return order_label(self.stop.id, self.order["name"])

    @property
    def planned_start_s(self) -> float:
        return self.call.planned_start_s

    @property
    def window_s(self) -> tuple[float, float]:
        """The customer's own, if the street is closed throughout that."""
        opens_s, closes_s = self.stop.windows[0].wanted_s
        return (opens_s, closes_s) if opens_s <= closes_s else self.stop.window_s

    @property
    def has_hard_end(self) -> bool:
        """No lateness is allowed at all."""
        return self.stop.hard_window_s[1] == self.window_s[1] < math.inf

    @property
    def window_words(self) -> str:
        if math.isinf(self.window_s[0]) and math.isinf(self.window_s[1]):
            return "No window"
        return f"{'Hard window' if self.has_hard_end else 'Window'} {window(self.window_s)}"

    @property
    def promise_minutes_s(self) -> tuple[float, float]:
        """The promise, widened to whole minutes. Widening never takes it out of the window."""
        opens_s, closes_s = self.window_s
        from_s, until_s = 60 * np.floor(self.promise.from_s / 60), 60 * np.ceil(self.promise.until_s / 60)
        if not self.may_be_early:
            from_s = np.maximum(from_s, opens_s)
        if not self.promise.at_risk:
            until_s = np.minimum(until_s, closes_s)
        if self.promise.until_s <= np.ceil(opens_s) and not self.may_be_early:
            until_s = from_s
        return float(from_s), float(until_s)

    @property
    def promise_words(self) -> str:
        """Empty if nothing is promised. A single time is that of a van which will be waiting."""
        from_s, until_s = self.promise_minutes_s
        if math.isnan(from_s):
            return ""
        if math.isnan(until_s):
            return f"from {clock(from_s)}"
        return "–".join(dict.fromkeys([clock(from_s), clock(until_s)]))

    @property
    def may_be_early(self) -> bool:
        """The promise begins before the window, since the van does not wait for that."""
        return bool(self.promise.from_s < np.floor(self.window_s[0]))

    @property
    def slow_arrival_s(self) -> float:
        """Later than on 19 sampled days in 20, and than in every test run."""
        return max([self.figures["arrival_p95_s"], *(run["arrival_s"] for run in self.runs if run["served"])])

    @property
    def late_runs(self) -> int:
        return sum(run["overdue_s"] > 0 for run in self.runs)

    @property
    def missed_runs(self) -> int:
        return sum(not run["served"] for run in self.runs)

    @property
    def worst_late_s(self) -> float:
        return max((run["overdue_s"] for run in self.runs if run["served"]), default=0)
