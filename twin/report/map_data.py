"""What the report's map plays: the plans, their test runs, and the congestion."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from twin.arrays import Floats
from twin.evaluation import Log
from twin.report.findings import Findings
from twin.report.map_layers import place_layers, point, route_line, stop_marker, street_layers
from twin.report.replans import replan_words
from twin.report.sheet_notes import charges_kwh, walk_m
from twin.report.stop_record import StopRecord
from twin.report.vans import Records, RouteSheet, vans_of
from twin.report.wording import counted

_MOST_RUNS = 40  # that can be played; the figures cover them all
SLOWDOWNS = (1.25, 1.5, 2, 3)  # a link's mean time over its time on the empty network
_LEAST_DELAY_S = 3  # a very short link doubles its time without holding anyone up
_LEAST_PAUSE_S = 30


class _Run(NamedTuple):
    """One draw on one test day."""

    day: int
    draw: int
    logs: list[Log]  # of all policies


def map_data(findings: Findings, records: Records, vans_by_policy: dict[str, list[RouteSheet]]) -> dict[str, Any]:
    network, fleet, runs = findings.network, findings.fleet, _runs_to_play(findings)
    draws = findings.scenario.evaluation.draws
    layers = street_layers(network, findings.waters) | place_layers(network, fleet, findings.orders)
    layers["streets"]["congestion"] = congestion_levels(
        *(findings.cube[name].to_numpy() for name in ("mean_s", "free_s"))
    )
    return layers | {
        "slowdowns": SLOWDOWNS,
        "hoursS": fleet.span_s,
        "runs": [f"day {run.day}" + f", draw {run.draw + 1}" * (draws > 1) for run in runs],
        "plans": [
            {
                "policy": policy,
                "vans": [_van(findings, van, runs) for van in vans],
                "unserved": _unserved(findings, policy),
                "runs": _changed_runs(findings, records, policy, runs),
            }
            for policy, vans in vans_by_policy.items()
        ],
    }


def _runs_to_play(findings: Findings) -> list[_Run]:
    """Where there are too many, every day's first draw is taken before any second one."""
    routes = findings.tested.routes
    journal_of = dict(zip(sorted(set(routes["day"])), findings.journals, strict=False))
    chosen = sorted(set(zip(routes["draw"], routes["day"], strict=True)))[:_MOST_RUNS]
    return [
        _Run(day, draw, [log for log in journal_of[day].logs if log.tour.draw == draw])
        for day, draw in sorted((day, draw) for draw, day in chosen)
    ]


def congestion_levels(mean_s: Floats, free_s: Floats) -> list[str]:
    """For each hour, a digit for each link: how many of the SLOWDOWNS it reaches."""
    free_s = free_s[:, None]
    levels = sum(mean_s >= np.maximum(slowdown * free_s, free_s + _LEAST_DELAY_S) for slowdown in SLOWDOWNS)
    return ["".join(map(str, hour)) for hour in np.transpose(levels).tolist()]


def _changed_runs(findings: Findings, records: Records, policy: str, runs: list[_Run]) -> list[dict[str, Any]] | None:
    """If the plan may change: for each run, the routes that were driven and the changes that led to them."""
    if not findings.summary.policies[policy].during_the_day:
        return None
    replans = findings.tested.replans.to_dict("records")

    def driven(run: _Run) -> dict[str, Any]:
        vans = vans_of(findings, records, [log.tour for log in run.logs if log.tour.policy == policy])
        changes = [row for row in replans if (row["policy"], row["day"], row["draw"]) == (policy, run.day, run.draw)]
        return {"vans": [_van(findings, van, [run]) for van in vans], "replans": list(map(replan_words, changes))}

    return list(map(driven, runs))


def _van(findings: Findings, van: RouteSheet, runs: Sequence[_Run]) -> dict[str, Any]:
    """Its lists by run have None where the van stayed in."""
    tour = van.tour
    log_of = [{(log.tour.policy, log.tour.vehicle): log for log in run.logs} for run in runs]
    logs = [of_run.get((tour.policy, tour.vehicle)) for of_run in log_of]
    breaks_down = any(event.vehicle == tour.vehicle for event in findings.scenario.evaluation.breakdown)
    routes = _in_runs(van.runs, runs)
    return {
        "label": van.label,
        "colour": van.colour,
        **route_line(findings.network, van.legs_lonlat),
        "departS": [route and _seconds(route["depart_s"]) for route in routes],
        "returnS": [route and _seconds(route["return_s"]) for route in routes],
        "stops": [_on_the_way(findings, van, visit, _stop(visit, runs)) for visit in van.visits],
        "pauses": [log and list(_pauses(log, breaks_down)) for log in logs],
    }


def _on_the_way(findings: Findings, van: RouteSheet, visit: StopRecord, marker: dict[str, Any]) -> dict[str, Any]:
    """With the door of a stop that is walked to, and the battery's charge."""
    if away_m := walk_m(van.tour, visit.leg):
        marker["door"] = point(findings.network, visit.order["lon"], visit.order["lat"])
        marker["facts"].append(f"On foot, {away_m:.0f} m from the vehicle")
    marker["facts"] += [f"Battery: about {kwh:.1f} kWh" for kwh in charges_kwh(van)[visit.leg + 1 : visit.leg + 2]]
    return marker


def _in_runs(rows: list[dict[str, Any]], runs: Sequence[_Run]) -> list[dict[str, Any] | None]:
    row_of = {(row["day"], row["draw"]): row for row in rows}
    return [row_of.get((run.day, run.draw)) for run in runs]


def _pauses(log: Log, breaks_down: bool) -> Iterator[dict[str, Any]]:
    """Where the van stood for something other than a stop."""
    standing = "On a break"
    if breaks_down:
        standing = "On a break, or broken down" if log.break_s else "Standing, broken down"

    def pause(leg: int, label: str, doing: str, *times_s: float) -> dict[str, Any]:
        times = dict(zip(("arrivalS", "startS", "leaveS"), map(round, times_s), strict=True))
        return {"leg": leg, "label": label, "doing": doing, **times}

    calls = log.tour.calls
    times_s = zip(calls, log.arrivals_s, log.starts_s, log.departures_s[1:], strict=False)
    for leg, (call, arrival_s, start_s, leave_s) in enumerate(times_s):
        done_s = start_s + call.service_s
        if call.handover:
            other = f"van {call.handover.vehicle}"
            yield pause(leg, other, f"Fetching goods from {other}", arrival_s, start_s, done_s)
        elif call.transfer:
            yield pause(leg, "the hub", "Handling goods at the hub", arrival_s, start_s, done_s)
        elif call.is_reload:
            doing = "Reloading" + " and charging" * bool(log.tour.van.battery and log.tour.van.battery.charge_kw)
            yield pause(leg, "the hub" if log.tour.hub else "the depot", doing, arrival_s, start_s, done_s)
        if leave_s > done_s + _LEAST_PAUSE_S:
            yield pause(leg, "", standing, done_s, done_s, leave_s)
    # A break that fell due on the last leg is taken at its end, and the duty ends only after it.
    if math.isfinite(log.end_s) and log.end_s > (back_s := log.arrivals_s[-1]) + _LEAST_PAUSE_S:
        yield pause(len(calls), "the end of the route", standing, back_s, back_s, log.end_s)


def _stop(visit: StopRecord, runs: Sequence[_Run]) -> dict[str, Any]:
    """`times` has, for each run that served it, its arrival, start, leaving and lateness."""
    tested = f"late in {visit.late_runs + visit.missed_runs} of {counted(len(visit.runs), 'test run')}"
    return stop_marker(visit, f"; {tested}") | {
        "times": [
            [round(row["arrival_s"]), round(row["start_s"]), round(row["leave_s"]), math.ceil(row["overdue_s"])]
            if row and row["served"]
            else None
            for row in _in_runs(visit.runs, runs)
        ],
    }


def _unserved(findings: Findings, policy: str) -> list[dict[str, Any]]:
    places = findings.orders.set_index("id")[["lon", "lat"]].dropna()
    return [
        {
            "id": order.id,
            "lines": [order.id, f"Unserved: {order.reason}"],
            "at": point(findings.network, *places.loc[order.id]),
        }
        for order in findings.summary.policies[policy].unserved
        if order.id in places.index
    ]


def _seconds(value: float) -> int | None:
    return round(value) if math.isfinite(value) else None
