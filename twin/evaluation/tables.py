"""What both evaluators write: a row for each stop, each route and each re-plan."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, repeat
from typing import Any, NamedTuple

import pandas as pd

from twin.evaluation.accounts import energy_of, zone_charges
from twin.evaluation.replication import Journal, LeftOut, Replan
from twin.evaluation.tours import ROUNDING_S, Log, Tour
from twin.routing import rule

ZONE_COLUMN = "zone_m:"  # with a zone's name, that of the distance inside it
OVERRUN_S = 3 * 3600  # a day is cut off this long after the depot closes
# The column of each criterion's part of the cost.
COST_PARTS = {
    "duty_s": "duty_cost",
    "overtime_s": "overtime_cost",
    "time_s": "driving_cost",
    "distance_m": "distance_cost",
    "vehicle": "van_cost",
    "early_s": "early_cost",
    "late_s": "late_cost",
    "missed_stop": "missed_cost",
    "kwh": "energy_cost",
    "zone": "zone_cost",
    "hub": "hub_cost",
}

_KEYS = {"policy": str, "evaluator": str, "day": int, "vehicle": int}


class _StopRow(NamedTuple):
    """The columns after the keys. The defaults are those of an order that no van took."""

    order: str
    planned_start_s: float = math.nan
    arrival_s: float = math.nan
    start_s: float = math.nan
    early_s: float = math.nan
    late_s: float = math.nan
    served: bool = False
    leave_s: float = math.nan
    hard_miss: bool = True
    planned_vehicle: int = 0
    draw: int = 0
    due_s: float = math.nan  # the end of the soft window or of the hard one, whichever comes first


_STOP_TYPES = _KEYS | _StopRow.__annotations__
_ROUTE_TYPES = _KEYS | dict.fromkeys(["drive_s", "distance_m", "duty_s", "depart_s", "return_s"], float)
_ROUTE_TYPES |= dict.fromkeys(["overtime_s", "co2_kg", "cost"], float) | {"returned": bool, "teleports": int}
_ROUTE_TYPES |= {"vehicle_type": str, "wait_s": float, "break_s": float, "reloads": int}
_ROUTE_TYPES |= {"over_max_duty": bool} | dict.fromkeys(COST_PARTS.values(), float)
_ROUTE_TYPES |= {"energy_kwh": float, "charge_left_kwh": float, "below_reserve": bool, "walk_s": float, "draw": int}
_REPLAN_TYPES = {"policy": str, "evaluator": str, "day": int} | Replan.__annotations__
_REPLAN_TYPES["draw"] = _REPLAN_TYPES.pop("draw")  # it goes last


@dataclass(frozen=True, eq=False)
class ResultTables:
    """One row for each planned stop, each route and each re-plan, on each day and draw and in each evaluator.

    Orders that became known during the day and that no van took are those of vehicle 0. So is the cost of owning vans.
    """

    stops: pd.DataFrame
    routes: pd.DataFrame
    replans: pd.DataFrame = field(default_factory=lambda: _frame([], _REPLAN_TYPES))

    def of(self, *evaluators: str) -> "ResultTables":
        tables = (table[table["evaluator"].isin(evaluators)] for table in self.tables())
        return ResultTables(*(table.reset_index(drop=True) for table in tables))

    def expected(self, judge: str) -> "ResultTables":
        """The days that give the chances: the sampled ones, or else the test days of this evaluator."""
        sampled = self.of("sampled")
        return self.of(judge) if sampled.routes.empty else sampled

    def first_draw(self) -> "ResultTables":
        """One row for each stop or route and day, as users get them. No figure may rest on these alone."""
        tables = (table[table["draw"] == 0] for table in (self.stops.drop(columns="due_s"), self.routes, self.replans))
        return ResultTables(*(table.drop(columns="draw").reset_index(drop=True) for table in tables))

    def tables(self) -> tuple[pd.DataFrame, ...]:
        return self.stops, self.routes, self.replans

    def as_planned(self, tours: Sequence[Tour], policies: Sequence[str]) -> "ResultTables":
        """With each stop's van and start in these tours of the morning, and the policies in this order."""
        calls = [(tour, call) for tour in tours for call in tour.calls]
        planned = {(tour.policy, c.stop.id): (tour.vehicle, c.planned_start_s) for tour, c in calls if c.stop}
        keys = zip(self.stops["policy"], self.stops["order"], self.stops["planned_start_s"], strict=True)
        rows = [planned.get((policy, order), (0, start_s)) for policy, order, start_s in keys]
        stops = self.stops.assign(planned_vehicle=[row[0] for row in rows], planned_start_s=[row[1] for row in rows])

        def ordered(table: pd.DataFrame) -> pd.DataFrame:
            ranked = table.assign(rank=table["policy"].map(policies.index)).sort_values(["day", "draw", "rank"])
            return ranked.drop(columns="rank").reset_index(drop=True)

        return ResultTables(*map(ordered, (stops.astype(_STOP_TYPES), self.routes, self.replans)))


def tabulate(
    evaluator: str, days: Iterable[tuple[int, Journal]], until_s: float, owned_cost: float = 0
) -> ResultTables:
    """`until_s` is when the days were cut off."""
    stops, routes, replans = [], [], []
    for day, journal in days:
        rented = set[object]()  # the first of a plan's vehicles at each hub bears its rent
        for log in journal.logs:
            use = log.tour.policy, log.tour.draw, log.tour.hub
            rent = log.tour.hub.rent if log.tour.hub and use not in rented else 0
            rented.add(use)
            keys, rows = (log.tour.policy, evaluator, day, log.tour.vehicle), list(_stop_rows(log))
            stops += [keys + row for row in rows]
            routes.append(dict(zip(_KEYS, keys, strict=True)) | _route_row(log, rows, until_s, rent))
        runs = {(log.tour.policy, log.tour.draw): list[LeftOut]() for log in journal.logs if owned_cost}
        for order in journal.left_out:
            runs.setdefault((order.policy, order.draw), []).append(order)
        for (policy, draw), left_out in runs.items():
            keys = policy, evaluator, day, 0
            stops += [keys + _StopRow(order.stop.id, draw=draw) for order in left_out if order.stop.skip_cost is None]
            routes.append(_row_of_no_van(left_out, owned_cost, draw) | dict(zip(_KEYS, keys, strict=True)))
        replans += [{"evaluator": evaluator, "day": day} | replan._asdict() for replan in journal.replans]
    zones = dict.fromkeys((name for row in routes[:1] for name in row if name.startswith(ZONE_COLUMN)), float)
    by_route = _frame(routes, _ROUTE_TYPES | zones).fillna(dict.fromkeys(zones, 0))
    return ResultTables(_frame(stops, _STOP_TYPES), by_route, _frame(replans, _REPLAN_TYPES))


def join(parts: Iterable[ResultTables]) -> ResultTables:
    by_table = zip(*(part.tables() for part in parts), strict=True)
    return ResultTables(*(pd.concat(tables, ignore_index=True) for tables in by_table))


def _frame(rows: Sequence[tuple | dict[str, Any]], types: dict[str, type]) -> pd.DataFrame:
    return pd.DataFrame(rows, columns=list(types)).astype(types)


def _stop_rows(log: Log) -> Iterator[_StopRow]:
    tour = log.tour
    arrivals_s, starts_s = (chain(times_s, repeat(math.nan)) for times_s in (log.arrivals_s, log.starts_s))
    for call, arrival_s, start_s in zip(tour.calls, arrivals_s, starts_s, strict=False):
        if stop := call.stop:
            (opens_s, closes_s), (first_s, last_s) = stop.window_s, stop.hard_window_s
            yield _StopRow(
                order=stop.id,
                planned_start_s=call.planned_start_s,
                arrival_s=max(arrival_s, call.street_opens_s),
                start_s=start_s,
                early_s=max(opens_s - start_s, 0),
                late_s=max(start_s - closes_s, 0),
                served=not math.isnan(start_s),
                leave_s=start_s + call.service_s,
                hard_miss=not first_s - ROUNDING_S <= start_s <= last_s + ROUNDING_S,
                planned_vehicle=tour.vehicle,
                draw=tour.draw,
                due_s=min(closes_s, last_s),
            )


def _route_row(log: Log, stops: list[_StopRow], until_s: float, rent: float) -> dict[str, Any]:
    """A van that is stuck never looks cheaper for it.

    It is on duty until the day is cut off, or for as long as planned if that is longer, and all that time is priced as
    driving. It is charged its whole distance, and is late at each stop not made as if it had served it then.
    """
    tour, shift, returned = log.tour, log.tour.shift, log.end_s < math.inf
    end_s = log.end_s if returned else max(until_s, tour.calls[-1].planned_start_s + tour.calls[-1].service_s)
    duty_s = end_s - tour.depart_s
    unfinished_s = sum(end_s - left_s for left_s in log.departures_s[len(log.arrivals_s) :])
    drive_s, walk_s = sum(log.driving_s()) + unfinished_s, sum(tour.walks_s[: len(log.arrivals_s)])
    distance_m = sum(leg.length_m for leg in tour.legs)
    overtime_s = rule.overtime_s(duty_s, shift.regular_duty_s, shift.hours_s[1] - tour.depart_s)
    served = [stop for stop in stops if stop.served]
    unmade_late_s = sum(max(end_s - call.stop.window_s[1], 0) for call in tour.calls[len(log.starts_s) :] if call.stop)
    parts = tour.costs.breakdown(
        time_s=drive_s + walk_s if returned else duty_s,
        distance_m=distance_m,
        early_s=sum(stop.early_s for stop in served),
        late_s=sum(stop.late_s for stop in served) + unmade_late_s,
        vehicle=int(not tour.after),
        duty_s=rule.paid_s(duty_s, shift.min_paid_s),
        overtime_s=overtime_s,
        missed_stop=sum(stop.hard_miss for stop in stops),
    )
    energy, battery = energy_of(log, unfinished_s), tour.van.battery
    parts |= {"kwh": battery.kwh_cost * energy.energy_kwh if battery else 0, "zone": zone_charges(log), "hub": rent}
    working_s = drive_s + walk_s + sum(call.service_s for call in tour.calls[: len(log.starts_s)])
    zones_m = {ZONE_COLUMN + zone.name: sum(inside_m) for zone, inside_m in tour.passages}
    return {COST_PARTS[criterion]: cost for criterion, cost in parts.items()} | {
        **energy._asdict(),
        **zones_m,
        "walk_s": walk_s,
        "drive_s": drive_s,
        "distance_m": distance_m,
        "duty_s": duty_s,
        "depart_s": log.departures_s[0] if log.departures_s else math.nan,
        "return_s": log.end_s if returned else math.nan,
        "overtime_s": overtime_s,
        "cost": sum(parts.values()),
        "returned": returned,
        "teleports": log.teleports,
        "vehicle_type": tour.van.name,
        "wait_s": max(duty_s - working_s - log.break_s, 0),
        "break_s": log.break_s,
        "reloads": sum(not (call.stop or call.transfer) for call in tour.calls),
        "over_max_duty": duty_s > shift.max_duty_s + ROUNDING_S,
        "draw": tour.draw,
    }


def _row_of_no_van(left_out: list[LeftOut], owned_cost: float, draw: int) -> dict[str, Any]:
    missed_cost = sum(order.cost for order in left_out)
    costs = {"cost": missed_cost + owned_cost, "missed_cost": missed_cost, "van_cost": owned_cost}
    no_van = {
        "depart_s": math.nan,
        "return_s": math.nan,
        "charge_left_kwh": math.nan,
        "vehicle_type": "",
        "returned": True,
    }
    return dict.fromkeys(_ROUTE_TYPES, 0) | no_van | costs | {"draw": draw}
