"""Each van's plan beside what became of it. The map, the timelines and the run sheets all read this."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd

from twin import evaluation
from twin.arrays import Floats
from twin.evaluation import Results, Tour
from twin.network import Network
from twin.report.findings import Findings
from twin.routing import Stop

# No reds or ambers: those mean congestion and lateness.
_COLOURS = ("#1565c0", "#1d8a45", "#a23fae", "#7a5c48", "#0596a8", "#55657a", "#5b45d6", "#75820f")
_MOST_RISKY = 10
_UNKNOWN = {"late_share": math.nan}  # the figures of a new order that no sampled day served


@dataclass(frozen=True, eq=False)
class StopRecord:
    number: int
    leg: int  # the one that leads to it
    stop: Stop
    order: dict[str, Any]  # its row of the orders
    planned_start_s: float
    figures: dict[str, float]  # its stop figures on the sampled days, or on the test days if none were sampled
    promise_s: tuple[float, float]  # for the start of service; NaN where there is none
    replayed: list[dict[str, Any]]  # its row of stops.csv on each test day

    @property
    def label(self) -> str:
        return (
            f"{self.stop.id} · {self.order['name']}" if self.order["name"] not in ("", self.stop.id) else self.stop.id
        )

    @property
    def window_s(self) -> tuple[float, float]:
        return self.stop.wanted_s

    @property
    def slow_arrival_s(self) -> float:
        """Later than on 19 sampled days in 20, and than on every test day."""
        return max([self.figures["arrival_p95_s"], *(day["arrival_s"] for day in self.replayed if day["served"])])

    @property
    def promise_minutes_s(self) -> list[float]:
        """The promise, widened to whole minutes."""
        return [float(60 * np.floor(self.promise_s[0] / 60)), float(60 * np.ceil(self.promise_s[1] / 60))]

    @property
    def late_days(self) -> int:
        return sum(day["late_s"] > 0 for day in self.replayed)

    @property
    def missed_days(self) -> int:
        return sum(not day["served"] for day in self.replayed)

    @property
    def worst_late_s(self) -> float:
        return max((day["late_s"] for day in self.replayed if day["served"]), default=0)


@dataclass(frozen=True)
class Pause:
    name: str
    start_s: float
    duration_s: float


@dataclass(frozen=True, eq=False)
class Van:
    tour: Tour
    label: str
    colour: str
    visits: list[StopRecord]
    legs_lonlat: list[Floats]
    replayed: list[dict[str, Any]]  # its row of routes.csv on each test day
    first_leg: int = 0  # a sheet for the rest of a day begins later
    is_at_base: bool = True

    def mean(self, figure: str) -> float:
        """Over the test days that have this figure."""
        return float(pd.Series([day[figure] for day in self.replayed], dtype=float).mean())

    def pauses(self, leg: int) -> list[Pause]:
        """The breaks and reloads between the stop at the end of this leg and the next. The start is leg -1."""
        tour, pauses = self.tour, list[Pause]()
        for number, call in enumerate(tour.calls[max(leg, 0) :], start=max(leg, 0)):
            if call.stop and number > leg:
                break
            if not call.stop:
                pauses.append(Pause("Reload", call.planned_start_s, call.service_s))
            pauses += [Pause("Break", rest.start_s, tour.break_s(rest)) for rest in call.rests]
        return pauses


class Records(NamedTuple):
    """What is known of each stop and van, by policy and order or vehicle."""

    network: Network
    orders: dict[str, dict[str, Any]]
    figures: dict[tuple[str, str], dict[str, float]]
    promises_s: dict[tuple[str, str], tuple[float, float]]
    stop_days: dict[tuple[str, Any], list[dict[str, Any]]]
    route_days: dict[tuple[str, Any], list[dict[str, Any]]]

    @classmethod
    def of(
        cls, network: Network, orders: pd.DataFrame, driven: Results, expected: Results, promises: pd.DataFrame
    ) -> Self:
        promises_s = {(row.policy, row.order): (row.start_from_s, row.start_until_s) for row in promises.itertuples()}
        known = network, orders.set_index("id").to_dict("index"), _stop_figures(expected), promises_s
        return cls(*known, _rows_by(driven.stops, "order"), _rows_by(driven.routes, "vehicle"))

    def on_day(self, day: int) -> "Records":
        def of_day(rows: dict[Any, list[dict[str, Any]]]) -> dict[Any, list[dict[str, Any]]]:
            return {key: [row for row in own if row["day"] == day] for key, own in rows.items()}

        return self._replace(stop_days=of_day(self.stop_days), route_days=of_day(self.route_days))

    def van(self, tour: Tour, label: str, colour: str = "", first_leg: int | None = None) -> Van:
        visits, calls = [], [(leg, call, call.stop) for leg, call in enumerate(tour.calls) if call.stop]
        for number, (leg, call, stop) in enumerate(calls, start=1):
            if leg >= (first_leg or 0):
                key = tour.policy, stop.id
                expected = self.figures.get(key, _UNKNOWN), self.promises_s.get(key, (math.nan, math.nan))
                own = stop, self.orders[stop.id], call.planned_start_s, *expected, self.stop_days[key]
                visits.append(StopRecord(number, leg, *own))
        legs, days = evaluation.legs_lonlat(self.network, tour), self.route_days.get((tour.policy, tour.vehicle), [])
        return Van(tour, label, colour, visits, legs, days, first_leg or 0, first_leg is None)


def records_of(findings: Findings) -> Records:
    expected = findings.results.of("sampled" if findings.settings["evaluation"]["sampled_days"] else findings.judge)
    driven = findings.results.of(findings.judge).first_draw()
    return Records.of(findings.network, findings.orders, driven, expected, findings.promises)


def vans_of(findings: Findings, records: Records, tours: Sequence[Tour]) -> list[Van]:
    """Of one policy. Each van has one colour on every day: by its place in the morning's plan, or else after those."""

    def colour(tour: Tour) -> str:
        morning = [own.vehicle for own in findings.tours[tour.policy]]
        rank = (
            morning.index(tour.vehicle)
            if tour.vehicle in morning
            else sum(own > tour.vehicle for own in morning) + tour.vehicle - 1
        )
        return _COLOURS[rank % len(_COLOURS)]

    return [records.van(tour, _label(findings, tour), colour(tour)) for tour in tours]


def riskiest(vans: list[Van]) -> tuple[list[tuple[Van, StopRecord]], int]:
    """The stops most likely to be late, and how many were late at all, on a sampled day or on a test day."""

    def risk(visit: StopRecord) -> tuple[float, ...]:
        tested = (visit.late_days + visit.missed_days) / len(visit.replayed)
        # A stop that the sampled days think safe must not hide when it failed on a test day.
        return max(visit.figures["late_share"], tested), visit.figures["late_share"], visit.worst_late_s

    at_risk = [(van, visit) for van in vans for visit in van.visits if risk(visit)[0] > 0]
    worst = sorted(at_risk, key=lambda pair: risk(pair[1]), reverse=True)[:_MOST_RISKY]
    return sorted(worst, key=lambda pair: pair[1].figures["late_share"], reverse=True), len(at_risk)


def _stop_figures(results: Results) -> dict[tuple[str, str], dict[str, float]]:
    if results.stops.empty:
        return {}
    return evaluation.stop_figures(results).set_index(["policy", "order"]).to_dict("index")


def _rows_by(table: pd.DataFrame, column: str) -> dict[tuple[str, Any], list[dict[str, Any]]]:
    rows: dict[tuple[str, Any], list[dict[str, Any]]] = {}
    for row in table.sort_values("day").to_dict("records"):
        rows.setdefault((row["policy"], row[column]), []).append(row)
    return rows


def _label(findings: Findings, tour: Tour) -> str:
    """Beside its number stand a given plan's own name for the van, and its type."""
    numbers = findings.summary["policies"][tour.policy].get("vehicle_numbers", {})
    own = [name for name, number in numbers.items() if number == tour.vehicle and name != str(number)]
    return f"Van {tour.vehicle}" + "".join(f" ({name})" for name in [*own, tour.van.name] if name)
