"""A plan made elsewhere: which van serves which orders, in what order, and perhaps when."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from twin.arrays import Floats
from twin.clock import DAY_S, format_clock, in_the_shift
from twin.errors import InputError
from twin.inputs.order_days import DATE_COLUMN, dates_in_words, read_order_dates, rows_by_date, shift_days
from twin.inputs.plan_json import read_json_routes, rows_of
from twin.routing import Activity, Reload, Route, Visit
from twin.routing.plan import NOT_CHOSEN
from twin.routing.plan_document import is_vehicle_number
from twin.tables import Column, Table, first_sign, quoted, read_table, table_from_rows, words_of

MAX_PLAN_ROWS = 20_000  # on one date
_MOST_ROWS = 300_000

_COLUMNS = (
    Column(
        "vehicle",
        "vehicle_id van van_id truck pojazd",
        "route route_id tour driver vehicle_name trasa kierowca",
        required=True,
    ),
    Column("order", "order_id order_no order_number zamówienie", "stop_id job_id id job stop customer", required=True),
    Column(
        "sequence", "seq stop_sequence stop_no stop_number stop_order position kolejność", "step stop", numeric=True
    ),
    Column("start", "start_time planned_start service_start", "planned_time time eta arrival arrival_time"),
    Column("depart", "departure depart_time departure_time depot_departure leaves_depot"),
    Column("vehicle_type", "van_type truck_type", may_be_mistyped=False),
    DATE_COLUMN,
)
_TIMES = "start", "depart"
_DEPOT = ("depot", "start", "end", "reload")


class GivenFleet(NamedTuple):
    """By type of vehicle. Without counts, a van's number does not tell its type."""

    names: Sequence[str] = ("",)
    counts: Sequence[int] = ()
    may_reload: Sequence[bool] = (False,)


class GivenPlan(NamedTuple):
    routes: tuple[Route, ...]  # in the order of the file
    vehicle_numbers: dict[str, int]  # by the names that it gives them
    notes: list[str]


class PlanFile:
    """A table of one day or of many dates, a plan file, or a VROOM solution.

    `hours_s` are the fleet's hours, for times after midnight and for VROOM times that count from the start of work.
    """

    def __init__(
        self, path: str | Path, *, columns: Mapping[str, str] | None = None, hours_s: tuple[float, float] | None = None
    ) -> None:
        self._path, self._hours_s, self._table, self._rows_by_date = Path(path), hours_s or (0, DAY_S), None, {}
        if first_sign(self._path) not in ("{", "["):
            self._table = table = read_table(path, _COLUMNS, columns, max_rows=_MOST_ROWS)
            days = read_order_dates(table, [], None) | dict(zip(_TIMES, table.days(*_TIMES), strict=True))
            self._rows_by_date = rows_by_date(shift_days(table, days, _TIMES, self._hours_s))

    @property
    def dates(self) -> list[str]:
        """In order. A plan without dates has none."""
        return list(self._rows_by_date)

    def on(
        self,
        date: str,
        *,
        order_ids: Iterable[str],
        orders: pd.DataFrame | None = None,
        depot_id: str | None = None,
        utc_offset_h: float = 0,
        fleet: GivenFleet | None = None,
        parts: Mapping[str, Sequence[str]] | None = None,
    ) -> GivenPlan:
        """The plan of this date, or the file's only one. A time that it does not give is NaN.

        `utc_offset_h` turns VROOM's timestamps into local time. The `orders` tell apart VROOM steps that share an id,
        and `depot_id` is that of the depot's row in their file. `parts` are the ids of the orders that were split.
        """
        path, order_ids, fleet = self._path, dict.fromkeys(order_ids), fleet or GivenFleet()
        written: dict[str, Route] = {}
        if self._table is None:
            written, notes = read_json_routes(path, order_ids, orders, self._hours_s[0], utc_offset_h)
            rows = rows_of(written, fleet.names)
            table = table_from_rows(path, rows, _COLUMNS, max_rows=MAX_PLAN_ROWS, row_word="stop")
            table.notes += notes
        else:
            is_one_day = self._is_one_day(self._table, order_ids)
            table = self._rows_on(self._table, None if is_one_day else date)
            if is_one_day and date and self.dates and date not in self.dates:
                table.notes.append(f"{table.source}: the plan is for {self.dates[0]}, and the orders are for {date}")
            fleet = fleet if is_one_day else fleet._replace(counts=())  # its numbers only count each day's routes
        visited = table.texts("order")
        at_depot = [order not in order_ids and (order.lower() in _DEPOT or order == depot_id) for order in visited]
        routes = _routes(table, _orders_by_row(table, order_ids, at_depot, parts or {}), at_depot, self._hours_s, fleet)
        notes = table.frame({}).attrs["notes"]
        numbers = _vehicle_numbers(list(routes))
        whole = (replace(_as_written(own, written.get(name)), vehicle=numbers[name]) for name, own in routes.items())
        return GivenPlan(tuple(whole), numbers, notes)

    def _is_one_day(self, table: Table, order_ids: Collection[str]) -> bool:
        """The rows of one night may bear the evening's date and the morning's."""
        if self._hours_s[1] > DAY_S and len(self.dates) == 2:
            named = [order for order in table.texts("order") if order.lower() not in _DEPOT]
            return len(set(named).intersection(order_ids)) == len(named)
        return len(self.dates) < 2

    def _rows_on(self, table: Table, date: str | None) -> Table:
        rows, dates = np.arange(len(table)), self.dates
        if date is not None:
            if date not in dates:
                fix = f"add the routes of {date}" if date else "give the orders a date"
                raise InputError(f"{table.source}: it holds {dates_in_words(dates)}, but not the orders' day; {fix}")
            undated = np.setdiff1d(rows, np.concatenate(list(self._rows_by_date.values())))
            table.faults(np.isin(rows, undated), "date", "has no date, though the file holds several; give it one")
            rows = np.union1d(self._rows_by_date[date], undated)
        if len(rows) > MAX_PLAN_ROWS:
            limit = f"more than the limit of {MAX_PLAN_ROWS:,} rows for one day"
            raise InputError(f"{table.source}: has {limit}; keep only those that you need")
        return table.part(rows)


def _routes(
    table: Table, orders: list[list[str]], at_depot: list[bool], hours_s: tuple[float, float], fleet: GivenFleet
) -> dict[str, Route]:
    """Those with a stop, by the names of their vehicles. `orders` are those of each row."""
    rows_by_van, routes = _rows_by_van(table), {}
    start_s, leave_s = (in_the_shift(table.clocks_s(name, like=_TIMES), hours_s) for name in _TIMES)
    if not all(table.texts("vehicle")) or len(set(np.isnan(table.amounts("sequence")))) > 1:
        table.check()  # the driving order is unknown, so faults in it would mislead
    departures_s = _depot_departures_s(table, list(rows_by_van.values()), at_depot, start_s, leave_s)
    for (name, rows), depart_s in zip(rows_by_van.items(), departures_s, strict=True):
        vehicle_type, activities = _vehicle_type(table, rows[0], fleet), list[Activity]()
        may_reload = any(fleet.may_reload) if vehicle_type == NOT_CHOSEN else fleet.may_reload[vehicle_type]
        reloaded = _reloaded(table, rows, at_depot, may_reload=may_reload)
        for index in _stops(table, rows, at_depot, start_s):
            activities += [Reload(NOT_CHOSEN)] if index in reloaded else []
            first, *further = orders[index]
            activities.append(Visit(first, float(start_s[index]), window=NOT_CHOSEN))
            activities += [Visit(order, window=NOT_CHOSEN) for order in further]
        if activities:
            routes[str(name)] = Route(0, depart_s, tuple(activities), vehicle_type=vehicle_type)
    return routes


def _as_written(route: Route, written: Route | None) -> Route:
    """A plan file also has the breaks, the reloads' places and the chosen windows, which a table cannot hold."""

    def schedule(route: Route) -> list[tuple[str, float | None]]:
        return [(visit.id, None if np.isnan(visit.start_s) else visit.start_s) for visit in route.stops]

    return replace(route, activities=written.activities) if written and schedule(written) == schedule(route) else route


def _vehicle_numbers(names: list[str]) -> dict[str, int]:
    """The user's own numbers if every van has a distinct one; otherwise 1, 2, … in the order of the file."""
    numbers = [int(name) for name in names if is_vehicle_number(name)]
    are_distinct = len(set(numbers) - {0}) == len(names)
    return dict(zip(names, numbers if are_distinct else range(1, len(names) + 1), strict=True))


def _orders_by_row(
    table: Table, order_ids: Collection[str], at_depot: list[bool], parts: Mapping[str, Sequence[str]]
) -> list[list[str]]:
    """Each mention of an order that was split brings one part, and the last brings all that are left."""
    orders = table.texts("order")
    unknown = [order not in order_ids and not depot for order, depot in zip(orders, at_depot, strict=True)]
    table.unknown_ids("order", unknown, order_ids, otherwise="use the ids of the orders file")
    mentions, by_row = Counter(orders), list[list[str]]()
    left = {order: list(parts.get(order, [str(order)])) for order in mentions}
    for order in orders:
        mentions[order] -= 1
        taken = 1 if mentions[order] else None
        by_row.append(left[order][:taken])
        del left[order][:taken]
    for index, first_row in table.repeats(orders):
        if orders[index] in order_ids and not by_row[index]:
            table.fault(index, "order", f'"{orders[index]}" is also in {table.row_word} {first_row}; serve it once')
    return [ids or [str(order)] for ids, order in zip(by_row, orders, strict=True)]


def _rows_by_van(table: Table) -> dict[str, list[int]]:
    """In driving order."""
    vehicles, sequence = table.texts("vehicle"), table.amounts("sequence")
    routes: dict[str, list[int]] = {}
    for index, vehicle in enumerate(vehicles):
        routes.setdefault(vehicle, []).append(index)
    if not table.given("sequence").any():
        return routes
    table.faults(~table.given("sequence"), "sequence", "is empty; number every stop, or none")
    for index, first_row in table.repeats(zip(vehicles, sequence.tolist(), strict=True)):
        table.fault(index, "sequence", f"this van has the same number in row {first_row}; give each stop its own")
    return {vehicle: sorted(rows, key=lambda index: sequence[index]) for vehicle, rows in routes.items()}


def _depot_departures_s(
    table: Table, routes: list[list[int]], at_depot: list[bool], start_s: Floats, leave_s: Floats
) -> Iterator[float]:
    """A departure column may hold when the van leaves the depot, or when it leaves each stop."""
    stops = [[index for index in route if not at_depot[index]] for route in routes]
    varies = any(len({time for time in leave_s[route].tolist() if not np.isnan(time)}) > 1 for route in stops)
    of_stops = varies or bool(np.any((leave_s > start_s) & ~np.array(at_depot, dtype=bool)))
    if of_stops:
        table.notes.append(f'{table.source}: "{table.heading("depart")}" is when each stop is left, and is not used')
    for route, stop_rows in zip(routes, stops, strict=True):
        from_depot_row = [leave_s[route[0]], start_s[route[0]]] if at_depot[route[0]] else []
        stated = [*from_depot_row, *([] if of_stops else leave_s[stop_rows])]
        yield next((float(time) for time in stated if not np.isnan(time)), np.nan)


def _vehicle_type(table: Table, index: int, fleet: GivenFleet) -> int:
    """By its own column, by a vehicle's name such as `truck 2`, or by its number in the fleet, type after type."""
    if len(fleet.names) == 1:
        return 0
    names, vehicle = [words_of(name) for name in fleet.names], table.texts("vehicle")[index]
    if stated := table.values("vehicle_type")[index]:
        if words_of(stated) in names:
            return names.index(words_of(stated))
        table.fault(index, "vehicle_type", f'no type is called "{stated}"; use one of {quoted(fleet.names)}')
    elif (named := words_of(vehicle.rstrip("0123456789"))) in names:
        return names.index(named)
    elif vehicle.isascii() and vehicle.isdigit() and 0 < int(vehicle[:10]) <= sum(fleet.counts):
        return int(np.searchsorted(np.cumsum(fleet.counts), int(vehicle)))
    return NOT_CHOSEN


def _reloaded(table: Table, route: list[int], at_depot: list[bool], *, may_reload: bool) -> list[int]:
    """The rows of the orders that follow a return to the depot."""
    for index in route[1:-1]:
        if at_depot[index] and not may_reload:
            fix = "give each tour its own vehicle, or let it reload with reload_min"
            table.fault(index, "order", f"the van returns to the depot on its way; {fix}")
    return [later for earlier, later in pairwise(route[1:]) if at_depot[earlier] and not at_depot[later]]


def _stops(table: Table, route: list[int], at_depot: list[bool], start_s: Floats) -> list[int]:
    """The route without its depot rows, checked to go forward in time."""
    stops = [index for index in route if not at_depot[index]]
    timed = [index for index in stops if not np.isnan(start_s[index])]
    for earlier, later in pairwise(timed):
        if start_s[later] < start_s[earlier]:
            clocks = f"{format_clock(start_s[later])} is before the previous stop's {format_clock(start_s[earlier])}"
            table.fault(later, "start", f"{clocks}; list the stops in driving order, or number them under sequence")
    return stops
