"""Where a logged day left the plan that was driven: at the start, on the road, at the stops, or by another order."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import linear_sum_assignment

from twin.clock import DAY_S
from twin.earth import crow_distance_m
from twin.evaluation import Tour
from twin.learning.logs import SAME_ADDRESS_M, in_driving_order, logged_s
from twin.network import Network

CAUSES = ("start_s", "road_s", "stop_s", "waiting_s", "reordered_s")
_SAME_PLACE_M = 100
_COLUMNS = ["vehicle", "logged_vehicle", "order", "day", "planned_leave_s", "leave_s", *CAUSES]


def drift_from_plan(
    network: Network,
    tours: Sequence[Tour],
    legs_s: Sequence[Sequence[float]],
    places: pd.DataFrame,
    stops: pd.DataFrame,
) -> pd.DataFrame:
    """A row for each planned stop that the log has, on the date that has most of them, if that is half or more.

    `legs_s` holds each tour's planned driving times, and `places` the orders' `lon, lat` by id. A van's causes, summed
    up to a stop, give how much later than planned it left that stop.
    """
    planned = [call.stop.id for tour in tours for call in tour.calls if call.stop]
    stops = in_driving_order(stops).assign(day=lambda own: logged_s(own) // DAY_S)
    matches = {day: _match(network, places.loc[planned], own) for day, own in stops.dropna(subset="day").groupby("day")}
    visit_of = {order: visit for tour in tours for visit in _visits(tour, places) for order in visit}
    served = {day: set().union(*(visit_of[order] for order in found.values())) for day, found in matches.items()}
    day = max(matches, key=lambda day: (len(served[day]), day), default=0)
    if not matches or 2 * len(served[day]) < max(len(planned), 1):
        return pd.DataFrame(columns=_COLUMNS)
    log = visits_made(network, tours, places, stops[stops["day"] == day], day)
    rows = [row for tour, own in zip(tours, legs_s, strict=True) for row in _along(tour, own, log)]
    return pd.DataFrame(rows).assign(day=int(day)).reindex(columns=_COLUMNS).fillna(dict.fromkeys(CAUSES, 0))


def visits_made(
    network: Network, tours: Sequence[Tour], places: pd.DataFrame, stops: pd.DataFrame, day: float
) -> pd.DataFrame:
    """These logged stops, which are in driving order, each with its planned `order` if any, and times of that day."""
    visit_of = {order: visit for tour in tours for visit in _visits(tour, places) for order in visit}
    log = stops.assign(order=stops.index.map(_match(network, places.loc[list(visit_of)], stops)))
    log = log.assign(arrival_s=log["arrival_s"] - day * DAY_S, departure_s=log["departure_s"] - day * DAY_S)
    return _order_by_order(log, visit_of)


def _visits(tour: Tour, places: pd.DataFrame) -> list[dict[str, float]]:
    """The planned service times by order, for each run of orders at one address."""
    visits: list[dict[str, float]] = []
    before = np.full(2, np.nan)
    for call in tour.calls:
        lonlat = places.loc[call.stop.id].to_numpy(float) if call.stop else np.full(2, np.nan)
        if not crow_distance_m(*before, *lonlat) <= SAME_ADDRESS_M:
            visits.append({})
        if call.stop:
            visits[-1][call.stop.id] = call.service_s
        before = lonlat
    return visits


def _order_by_order(log: pd.DataFrame, visit_of: dict[str, dict[str, float]]) -> pd.DataFrame:
    """A logged visit serves all the orders that were planned together. They share it as their planned times do."""

    def van_and_orders(row: dict[str, Any]) -> tuple[str, tuple[str, ...]]:
        return row["vehicle"], tuple(visit_of.get(row["order"], ()))

    logged, rows = set(log["order"].dropna()), []
    for (_, orders), run in groupby(log.to_dict("records"), van_and_orders):
        made = list(run)
        if len(orders) < 2:
            rows += made
            continue
        elsewhere = logged - {row["order"] for row in made}
        served = [order for order in orders if order not in elsewhere]
        logged.update(served)
        done_s = np.cumsum([0, *(max(visit_of[order][order], 1) for order in served)])
        arrival_s, departure_s = made[0]["arrival_s"], max(row["departure_s"] for row in made)
        spans_s = pairwise(arrival_s + (departure_s - arrival_s) * done_s / done_s[-1])
        for order, (start_s, end_s) in zip(served, spans_s, strict=True):
            rows.append(made[0] | {"order": order, "arrival_s": start_s, "departure_s": end_s})
    return pd.DataFrame(rows)


def _match(network: Network, places: pd.DataFrame, stops: pd.DataFrame) -> dict[Any, str]:
    """The order of each logged stop: by its name, or else the nearest."""
    timed = stops.dropna(subset=["arrival_s", "departure_s"])
    named = timed[timed["order"].isin(places.index)].drop_duplicates("order")
    stops, places = timed.drop(named.index).dropna(subset="lon"), places.drop(named["order"]).dropna()
    stops_m, places_m = (network.to_metres(own[["lon", "lat"]].to_numpy(float)) for own in (stops, places))
    distance_m = np.linalg.norm(stops_m[:, None] - places_m, axis=2).clip(max=_SAME_PLACE_M)
    pairs = [pair for pair in zip(*linear_sum_assignment(distance_m), strict=True) if distance_m[pair] < _SAME_PLACE_M]
    return dict(named["order"].items()) | {stops.index[stop]: places.index[place] for stop, place in pairs}


def _along(tour: Tour, legs_s: Sequence[float], log: pd.DataFrame) -> Iterator[dict[str, Any]]:
    """Along the logged van that made most of the tour's stops."""
    number_of = {call.stop.id: number for number, call in enumerate(tour.calls) if call.stop}
    if (made := log[log["order"].isin(number_of)]).empty:
        return
    van = made["vehicle"].mode().iloc[0]
    made, own = made[made["vehicle"] == van], log[log["vehicle"] == van]
    left_s = own["departure_s"][own.index < made.index[0]].max()
    last, planned_left_s, late_s = -1, tour.depart_s, 0.0
    for row in made.to_dict("records"):
        call = tour.calls[number := number_of[row["order"]]]
        planned_leave_s, causes = call.planned_start_s + call.service_s, {}
        waited_s = float(np.clip(call.not_before_s - row["arrival_s"], 0, row["departure_s"] - row["arrival_s"]))
        causes["stop_s"] = row["departure_s"] - row["arrival_s"] - waited_s - call.service_s
        is_next = last < number and not any(each.stop for each in tour.calls[last + 1 : number])
        if is_next:
            paused = tour.calls[max(last, 0) : number]
            pauses_s = sum(tour.break_s(rest) for each in paused for rest in each.rests)
            pauses_s += sum(each.service_s for each in tour.calls[last + 1 : number])
            planned_arrival_s = planned_left_s + sum(legs_s[last + 1 : number + 1]) + pauses_s
            causes["waiting_s"] = waited_s - (call.planned_start_s - planned_arrival_s)
            if last < 0:
                causes["start_s"] = (
                    (row["arrival_s"] - planned_arrival_s) if np.isnan(left_s) else left_s - tour.depart_s
                )
        rest_s = row["departure_s"] - planned_leave_s - late_s - sum(causes.values())
        causes["road_s" if is_next else "reordered_s"] = rest_s
        names = {"vehicle": tour.vehicle, "logged_vehicle": van, "order": row["order"]}
        yield names | {"planned_leave_s": planned_leave_s, "leave_s": row["departure_s"]} | causes
        last, planned_left_s, late_s = number, planned_leave_s, row["departure_s"] - planned_leave_s
