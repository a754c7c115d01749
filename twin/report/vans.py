"""Each van's plan beside what became of it. The map, the timelines and the run sheets all read this."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import pandas as pd

from twin import evaluation
from twin.arrays import Floats
from twin.evaluation import ResultTables, Tour
from twin.network import Network
from twin.report.findings import Findings
from twin.report.stop_record import Promise, StopRecord
from twin.routing import Rest
from twin.routing.wording import vehicle_name

# No reds or ambers: those mean congestion and lateness.
_COLOURS = ("#1565c0", "#1d8a45", "#a23fae", "#7a5c48", "#0596a8", "#55657a", "#5b45d6", "#75820f")
_MOST_RISKY = 10
_UNKNOWN = {"late_share": math.nan}  # the figures of a new order that no sampled day served


@dataclass(frozen=True)
class Halt:
    name: str
    start_s: float
    duration_s: float


@dataclass(frozen=True, eq=False)
class RouteSheet:
    """A route as its run sheet shows it, with what became of it in the test runs."""

    tour: Tour
    label: str
    colour: str
    visits: list[StopRecord]
    legs_lonlat: list[Floats]
    runs: list[dict[str, Any]]  # its row of the routes on each test day and draw
    date: str  # of the orders, in ISO form; empty if they have none
    first_leg: int = 0  # a sheet for the rest of a day begins later
    is_at_base: bool = True
    # Of a van that is out.
    on_board: Floats | None = None
    surplus: Sequence[str] = ()  # the orders of which it carries goods that no stop takes
    first_rests: Sequence[Rest] = ()  # the breaks that it owes before its first leg

    def mean(self, figure: str) -> float:
        """Over the test runs that have this figure."""
        return float(pd.Series([run[figure] for run in self.runs], dtype=float).mean())

    @property
    def usual_return_s(self) -> float:
        """The median. A mean would add a part of every break that only some days need."""
        return float(pd.Series([run["return_s"] for run in self.runs], dtype=float).dropna().median())

    def pauses(self, leg: int) -> list[Halt]:
        """The breaks and reloads between the stop at the end of this leg and the next. The start is leg -1."""
        tour, pauses = self.tour, list[Halt]()
        for number, call in enumerate(tour.calls[max(leg, 0) :], start=max(leg, 0)):
            if call.stop and number > leg:
                break
            if not call.stop:
                name = "Reload" if call.is_reload else "Hub" if call.transfer else "Fetch"
                pauses.append(Halt(name, call.planned_start_s, call.service_s))
            pauses += [Halt("Break", rest.start_s, tour.break_s(rest)) for rest in call.rests]
        return pauses


class Records(NamedTuple):
    """What is known of each stop and van, by policy and order or vehicle."""

    network: Network
    date: str
    orders: dict[str, dict[str, Any]]
    figures: dict[tuple[str, str], dict[str, float]]
    promises: dict[tuple[str, str], Promise]
    stop_runs: dict[tuple[str, Any], list[dict[str, Any]]]
    route_runs: dict[tuple[str, Any], list[dict[str, Any]]]

    @classmethod
    def of(
        cls,
        network: Network,
        orders: pd.DataFrame,
        driven: ResultTables,
        expected: ResultTables,
        promises: pd.DataFrame,
    ) -> Self:
        return cls(
            network,
            min(filter(None, orders["date"]), default=""),  # a night shift goes by the date of its evening
            orders.set_index("id").to_dict("index"),
            _stop_figures(expected),
            {
                (row.policy, row.order): Promise(row.start_from_s, row.start_until_s, bool(row.at_risk))
                for row in promises.itertuples()
            },
            _rows_by(driven.stops.assign(overdue_s=evaluation.overdue_s(driven.stops)), "order"),
            _rows_by(driven.routes, "vehicle"),
        )

    def van(self, tour: Tour, label: str, colour: str = "", first_leg: int | None = None) -> RouteSheet:
        visits, calls = [], [(leg, call, call.stop) for leg, call in enumerate(tour.calls) if call.stop]
        for number, (leg, call, stop) in enumerate(calls, start=1):
            if leg >= (first_leg or 0):
                key = tour.policy, stop.id
                expected = self.figures.get(key, _UNKNOWN), self.promises.get(key, Promise())
                visits.append(StopRecord(number, leg, call, stop, self.orders[stop.id], *expected, self.stop_runs[key]))
        legs, runs = evaluation.legs_lonlat(tour), self.route_runs.get((tour.policy, tour.vehicle), [])
        return RouteSheet(tour, label, colour, visits, legs, runs, self.date, first_leg or 0, first_leg is None)


def records_of(findings: Findings) -> Records:
    expected, promises = findings.results.expected(findings.summary.judge), findings.promises
    if promises.empty:
        # Test runs alone are too few to promise a time, but they do show which stops are at risk.
        promises = evaluation.promised_windows(expected.stops, findings.summary.promise)
        promises = promises.assign(start_from_s=math.nan, start_until_s=math.nan)
    return Records.of(findings.network, findings.orders, findings.tested, expected, promises)


def vans_of(findings: Findings, records: Records, tours: Sequence[Tour]) -> list[RouteSheet]:
    """Of one policy. Each van has one colour on every day: by its place in the morning's plan, or else after those."""

    def colour(tour: Tour) -> str:
        vehicles = [planned.vehicle for planned in findings.tours[tour.policy]]
        vehicles += [vehicle for vehicle in range(1, tour.vehicle + 1) if vehicle not in vehicles]
        return van_colour(vehicles.index(tour.vehicle))

    return [records.van(tour, _label(findings, tour), colour(tour)) for tour in tours]


def van_colour(rank: int) -> str:
    return _COLOURS[rank % len(_COLOURS)]


def riskiest(vans: list[RouteSheet]) -> tuple[list[tuple[RouteSheet, StopRecord]], int]:
    """The stops at risk and others likely to be late, and how many were late on any sampled day or test run."""

    def risk(visit: StopRecord) -> tuple[float, ...]:
        tested = (visit.late_runs + visit.missed_runs) / len(visit.runs)
        # A stop that the sampled days think safe must not hide when it failed in the test runs.
        return max(visit.figures["late_share"], tested), visit.figures["late_share"], visit.worst_late_s

    ever_late = [(van, visit) for van in vans for visit in van.visits if risk(visit)[0] > 0]
    ranked = sorted(ever_late, key=lambda pair: risk(pair[1]), reverse=True)
    listed = ranked[:_MOST_RISKY] + [pair for pair in ranked[_MOST_RISKY:] if pair[1].promise.at_risk]
    return sorted(listed, key=lambda pair: pair[1].figures["late_share"], reverse=True), len(ever_late)


def _stop_figures(results: ResultTables) -> dict[tuple[str, str], dict[str, float]]:
    if results.stops.empty:
        return {}
    stops, keys = results.stops, ["policy", "order"]
    overdue_p95_s = stops.assign(overdue_s=evaluation.overdue_s(stops)).groupby(keys)["overdue_s"].quantile(0.95)
    return evaluation.stop_figures(results).set_index(keys).assign(overdue_p95_s=overdue_p95_s).to_dict("index")


def _rows_by(table: pd.DataFrame, column: str) -> dict[tuple[str, Any], list[dict[str, Any]]]:
    rows: dict[tuple[str, Any], list[dict[str, Any]]] = {}
    for row in table.sort_values(["day", "draw"]).to_dict("records"):
        rows.setdefault((row["policy"], row[column]), []).append(row)
    return rows


def _label(findings: Findings, tour: Tour) -> str:
    """Beside its type and number stands a given plan's own name for the van."""
    numbers = findings.summary.policies[tour.policy].vehicle_numbers
    given_names = [name for name, number in numbers.items() if number == tour.vehicle and name != str(number)]
    return vehicle_name(tour.van.name, tour.vehicle) + "".join(f" ({name})" for name in given_names)
