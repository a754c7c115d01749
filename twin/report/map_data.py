"""What the map's script draws, in whole metres east and north of the map's centre."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import shapely

from twin.arrays import Floats
from twin.evaluation import Journal, Log
from twin.network import Network
from twin.report.findings import Findings
from twin.report.replans import replan_words
from twin.report.vans import Records, StopRecord, Van, vans_of
from twin.report.wording import clock, percent, window

MOST_DAYS = 30  # test days that are drawn; the figures cover them all
SLOWDOWNS = (1.25, 1.5, 2, 3)  # a link's mean time over its time on the empty network
_LEAST_DELAY_S = 3  # a very short link doubles its time without holding anyone up
_SIMPLIFY_M = 1.5
_LEAST_PAUSE_S = 30


def map_data(findings: Findings, records: Records, vans_by_policy: dict[str, list[Van]]) -> dict[str, Any]:
    network, fleet = findings.network, findings.fleet
    names, name_of_link = np.unique(network.name, return_inverse=True)
    return {
        "streets": {
            "lines": [_packed(shapely.get_coordinates(line)) for line in shapely.simplify(network.lines, _SIMPLIFY_M)],
            "roadClass": network.road_class.tolist(),
            "names": names.tolist(),
            "name": name_of_link.tolist(),
            "congestion": congestion_levels(findings.cube["mean_s"].to_numpy(), findings.cube["free_s"].to_numpy()),
        },
        "slowdowns": SLOWDOWNS,
        "waters": [_packed(network.to_metres(np.array(line))) for line in findings.waters],
        "bases": [{"label": base.name, "at": _point(network, base.lon, base.lat)} for base in fleet.bases.values()],
        "doubts": _doubtful_addresses(findings),
        "hoursS": fleet.span_s,
        "days": sorted(set(findings.results.of(findings.judge).routes["day"].tolist()))[:MOST_DAYS],
        "plans": [
            {
                "policy": policy,
                "vans": [_van(network, van, findings.journals[:MOST_DAYS]) for van in vans],
                "unserved": _unserved(findings, policy),
            }
            | {"days": _changed_days(findings, records, policy)}
            for policy, vans in vans_by_policy.items()
        ],
    }


def congestion_levels(mean_s: Floats, free_s: Floats) -> list[str]:
    """For each hour, a digit for each link: how many of the SLOWDOWNS it reaches."""
    free_s = free_s[:, None]
    levels = sum(mean_s >= np.maximum(slowdown * free_s, free_s + _LEAST_DELAY_S) for slowdown in SLOWDOWNS)
    return ["".join(map(str, hour)) for hour in np.transpose(levels).tolist()]


def _changed_days(findings: Findings, records: Records, policy: str) -> list[dict[str, Any]] | None:
    """If the plan may change: for each test day, the routes that were driven and the changes that led to them."""
    if not findings.summary["policies"][policy].get("during_the_day"):
        return None
    results, days = findings.results.of(findings.judge).first_draw(), []
    for day, journal in zip(sorted(set(results.routes["day"]))[:MOST_DAYS], findings.journals, strict=False):
        tours = [log.tour for log in journal.logs if (log.tour.policy, log.tour.draw) == (policy, 0)]
        vans = [_van(findings.network, van, [journal]) for van in vans_of(findings, records.on_day(day), tours)]
        replans = results.replans[(results.replans["policy"] == policy) & (results.replans["day"] == day)]
        days.append({"vans": vans, "replans": list(map(replan_words, replans.to_dict("records")))})
    return days


def _van(network: Network, van: Van, journals: Sequence[Journal]) -> dict[str, Any]:
    own = van.tour.policy, van.tour.vehicle, 0
    logs = [log for day in journals for log in day.logs if (log.tour.policy, log.tour.vehicle, log.tour.draw) == own]
    legs = [shapely.simplify(shapely.linestrings(network.to_metres(leg)), _SIMPLIFY_M) for leg in van.legs_lonlat]
    points = [shapely.get_coordinates(leg) for leg in legs]
    return {
        "label": van.label,
        "colour": van.colour,
        "line": _packed(np.concatenate(points)),
        "legEnds": (np.cumsum([len(leg) for leg in points]) - 1).tolist(),
        "departS": [_seconds(day["depart_s"]) for day in van.replayed[:MOST_DAYS]],
        "returnS": [_seconds(day["return_s"]) for day in van.replayed[:MOST_DAYS]],
        "stops": [_stop(visit) for visit in van.visits],
        "pauses": [list(_pauses(log)) for log in logs],
    }


def _pauses(log: Log) -> Iterator[dict[str, Any]]:
    """Where the van stood for something other than a stop."""
    times_s = zip(log.tour.calls, log.arrivals_s, log.starts_s, log.departures_s[1:], strict=False)
    for leg, (call, arrival_s, start_s, leave_s) in enumerate(times_s):
        if call.stop:
            label, doing = call.stop.id, "On a break, or broken down"
            arrival_s = start_s = start_s + call.service_s
        elif call.handover:
            label, doing = f"van {call.handover.vehicle}", f"Fetching goods from van {call.handover.vehicle}"
        else:
            label, doing = "the depot", "Reloading"
        if not call.stop or leave_s > start_s + _LEAST_PAUSE_S:
            times = {"arrivalS": round(arrival_s), "startS": round(start_s), "leaveS": round(leave_s)}
            yield {"leg": leg, "label": label, "doing": doing, **times}


def _stop(visit: StopRecord) -> dict[str, Any]:
    times = {"arrivalS": "arrival_s", "startS": "start_s", "leaveS": "leave_s"}
    return {
        "id": visit.stop.id,
        "label": visit.label,
        "leg": visit.leg,
        "facts": [
            f"Window {window(visit.window_s)}, planned for {clock(visit.planned_start_s)}",
            f"Chance of being late: {percent(visit.figures['late_share'])}",
        ],
        "days": [
            {key: _seconds(day[column]) for key, column in times.items()} | {"lateS": math.ceil(day["late_s"])}
            if day["served"]
            else None
            for day in visit.replayed[:MOST_DAYS]
        ],
    }


def _unserved(findings: Findings, policy: str) -> list[dict[str, Any]]:
    places = findings.orders.set_index("id")[["lon", "lat"]].dropna()
    return [
        {"label": order["id"], "reason": order["reason"], "at": _point(findings.network, *places.loc[order["id"]])}
        for order in findings.summary["policies"][policy]["unserved"]
        if order["id"] in places.index
    ]


def _doubtful_addresses(findings: Findings) -> list[dict[str, Any]]:
    return [
        {
            "lines": [f"Check the address: {row['typed_address']}", f"Taken as {row['matched_address']}"],
            "at": _point(findings.network, row["lon"], row["lat"]),
        }
        for row in findings.doubtful_orders().to_dict("records")
    ]


def _seconds(value: float) -> int | None:
    return round(value) if math.isfinite(value) else None


def _point(network: Network, lon: float, lat: float) -> list[int]:
    return _packed(network.to_metres(np.array([[lon, lat]])))


def _packed(points_m: Floats) -> list[int]:
    """x, y, x, y, …, each point as a step from the one before, which halves the file."""
    return np.diff(points_m.round().astype(int), axis=0, prepend=0).ravel().tolist()
