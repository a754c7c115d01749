"""What a run sheet tells of walks, hubs, the battery, breaks and the length of the day."""

import math
from collections.abc import Iterator, Sequence

from twin.clock import format_clock
from twin.evaluation import Call, Tour
from twin.evaluation.tours import Goods
from twin.network import WITHIN_SERVICE_M
from twin.report.vans import RouteSheet
from twin.report.wording import clock, duration, number, percent, window
from twin.routing import Break
from twin.routing.wording import vehicle_name

_WORTH_TELLING_M = 2 * WITHIN_SERVICE_M
_GRACE_S = 60  # the sheet tells whole minutes


def walk_m(tour: Tour, leg: int) -> float:
    """From where the vehicle stands to the door at the end of this leg, if that is worth telling; or else 0."""
    walks, call = tour.roadway.walks, tour.calls[leg]
    parked = next((own.stop for own in reversed(tour.calls[: leg + 1]) if not own.on_foot), None) or call.stop
    away_m = float(walks.from_kerb_m(parked.place, call.stop.place)) if walks and parked and call.stop else 0
    return away_m if call.on_foot or away_m > _WORTH_TELLING_M else 0


def walk_note(tour: Tour, leg: int) -> str:
    calls, away_m = tour.calls, walk_m(tour, leg)
    if calls[leg].on_foot:
        return f"Walk on from the last stop; this door is {away_m:.0f} m from the vehicle."
    street = tour.roadway.network.name[calls[leg].place.link] or "the nearest open street"
    parking = f"Park on {street} and walk {away_m:.0f} m." if away_m else ""
    is_shared = any(call.on_foot for call in calls[leg + 1 : leg + 2])
    return f"{parking} {'Stay parked for the next stop, and take its goods along.' * is_shared}".strip()


def street_note(tour: Tour, leg: int) -> str:
    def in_words(span_s: tuple[float, float]) -> str:
        sides = zip(("from", "until"), span_s, strict=True)
        return " ".join(f"{word} {format_clock(side_s)}" for word, side_s in sides if math.isfinite(side_s))

    stop = tour.calls[leg].stop
    hours = ", ".join(map(in_words, tour.roadway.open_spans_s.get(stop.place, ()))) if stop else ""
    return hours and f"The way here is open only {hours}; wait and rest outside it."


def feeder_note(awaited: Sequence[Goods], tours: Sequence[Tour]) -> str:
    """For a courier that is about to load."""
    calls = [(tour, call) for tour in tours for call in tour.calls if not set(call.brings).isdisjoint(awaited)]
    if not calls:
        return ""
    tour, last = max(calls, key=lambda pair: pair[1].planned_start_s)
    ready = clock(last.planned_start_s + last.service_s)
    return f"{vehicle_name(tour.van.name, tour.vehicle)} should have left the goods by {ready}; wait if it is late."


def transfer_note(call: Call) -> str:
    assert call.transfer, "the call is at a hub"
    leaves, fetches = ", ".join(call.transfer.leaves), ", ".join(call.transfer.fetches)
    sentences = leaves and f"Leave {leaves}.", fetches and f"Fetch the pickups of {fetches}, once they are back."
    return " ".join(filter(None, sentences))


def charges_kwh(van: RouteSheet) -> list[float]:
    """With a battery, the usual charge on setting out on each leg, and at the end. Legs share the energy by length."""
    tour, battery = van.tour, van.tour.van.battery
    if battery is None or math.isnan(used_kwh := van.mean("energy_kwh")):
        return []
    kwh_m, levels = used_kwh / (sum(leg.length_m for leg in tour.legs) or 1), [battery.capacity_kwh - battery.used_kwh]
    for leg, call in zip(tour.legs, (*tour.calls, None), strict=True):
        stay_s = call.service_s + sum(map(tour.break_s, call.rests)) if call and call.is_reload else 0
        levels.append(min(levels[-1] - kwh_m * leg.length_m + battery.charge_kw * stay_s / 3600, battery.capacity_kwh))
    return levels


def charge_note(van: RouteSheet, leg: int) -> str:
    """For a reload."""
    battery, levels = van.tour.van.battery, charges_kwh(van)
    if not (battery and battery.charge_kw and levels):
        return ""
    stay, share = duration(van.tour.calls[leg].service_s), percent(levels[leg + 1] / battery.capacity_kwh)
    return f"Plug in for the whole {stay}, and leave with about {share}."


def battery_rules(van: RouteSheet) -> Iterator[str]:
    if (battery := van.tour.van.battery) and (levels := charges_kwh(van)) and van.is_at_base:
        left, reserve = (percent(kwh / battery.capacity_kwh) for kwh in (levels[-1], battery.reserve_kwh))
        used = number(van.mean("energy_kwh"), 1)
        yield f"Leave fully charged. The day takes about {used} kWh and ends at about {left}; the reserve is {reserve}."


def duty_rules(van: RouteSheet) -> Iterator[str]:
    tour = van.tour
    if tour.after and van.is_at_base:
        yield f"Take over the van of route {tour.after} once it is back and loaded."
    rests = [(leg, rest) for leg, call in enumerate(tour.calls) for rest in call.rests]
    for index, rule in enumerate(tour.shift.breaks):
        planned = next(((leg, rest.start_s) for leg, rest in rests if rest.number == index), None)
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
