"""What a driver must know of breaks and of the length of the day, whether or not the plan holds a break."""

import math
from collections.abc import Iterator

from twin.report.vans import RouteSheet
from twin.report.wording import clock, duration, percent, window
from twin.routing import Break

_GRACE_S = 60  # the sheet tells whole minutes


def duty_rules(van: RouteSheet) -> Iterator[str]:
    tour = van.tour
    if tour.after and van.is_at_base:
        yield f"Take over the van of route {tour.after} once it is back and loaded."
    rests = [(leg, rest) for leg, call in enumerate(tour.calls) for rest in call.rests]
    for number, rule in enumerate(tour.shift.breaks):
        planned = next(((leg, rest.start_s) for leg, rest in rests if rest.number == number), None)
        if planned and planned[0] < van.first_leg:
            plan = f"It was planned for {clock(planned[1])}; take it now if you have not."
        elif planned and planned[1] > _latest_start_s(rule, tour.depart_s) + _GRACE_S:
            plan = f"It is planned for {clock(planned[1])}, which is too late; take it sooner if you can."
        elif planned:
            plan = f"It is planned for {clock(planned[1])}."
        elif math.isfinite(due_s := rule.due_s(tour.depart_s)):
            plan = f"None is planned. Take it if you will still be on duty at {clock(due_s)}{_chance(van, due_s)}"
            plan += "." if van.is_at_base else ", unless you have had it."
        else:
            continue  # its windows are over before this van leaves
        yield f"Break of {_length(rule.duration_s)}, to start {_when(rule, tour.depart_s)}. {plan}"
    if math.isfinite(limit_s := tour.shift.max_duty_s):
        yield f"Be off duty by {clock(tour.depart_s + limit_s)}, after at most {_length(limit_s)}."


def _when(rule: Break, depart_s: float) -> str:
    limits = [" or ".join(map(window, rule.windows_s))] if rule.windows_s else []
    if math.isfinite(rule.within_s):
        limits.append(f"within {_length(rule.within_s)} of leaving, so by {clock(depart_s + rule.within_s)}")
    return " and ".join(limits)


def _latest_start_s(rule: Break, depart_s: float) -> float:
    return min(depart_s + rule.within_s, max((last_s for _, last_s in rule.windows_s), default=math.inf))


def _chance(van: RouteSheet, due_s: float) -> str:
    long_runs = sum(run["return_s"] > due_s for run in van.runs)
    return f" (as on {percent(long_runs / len(van.runs))} of the simulated days)" if long_runs else ""


def _length(seconds: float) -> str:
    return duration(seconds).removesuffix("\u00a000\u00a0min")
