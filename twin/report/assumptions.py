"""What the twin takes for granted, in the terms of this scenario."""

import math
from collections.abc import Iterator

from twin.report.findings import Findings
from twin.report.level import level_sentences
from twin.report.summary import ServiceSummary, Summary
from twin.report.wording import counted, minutes, percent
from twin.scenario import Scenario
from twin.scenario.fleet import FleetSettings
from twin.scenario.traffic import TrafficSettings

_PARKING = {
    "double": "A van stands in the lane where the street has another, and elsewhere pulls off it.",
    "in_lane": "A van always stands in the lane, where traffic may be unable to pass it.",
    "off_street": "A van stands off the street, and holds nobody up.",
}
_SAMPLING = {
    "correlated": "Sampled days mix the training days, and keep the way in which delays come together.",
    "upward": "Sampled days add independent delays to each link, so whole days never run slow together.",
    "symmetric": "Sampled days vary each link up or down on its own, so whole days never run slow together.",
}


def assumptions_of(findings: Findings) -> list[tuple[str, str]]:
    """Each has a short title and its explanation."""
    level = " ".join(level_sentences(findings.summary))
    return [
        *[("The city’s overall speed is uncertain.", level)] * bool(level),
        *_traffic(findings.scenario.traffic, findings.summary),
        *_spread(findings.scenario.traffic, findings.summary),
        *_days(findings.scenario),
        *_vans(findings.scenario, findings.summary.services, _before_window(findings)),
        *_other_vehicles(findings.scenario.fleet),
    ]


def _before_window(findings: Findings) -> str:
    """What a van does that comes before its window."""
    if findings.scenario.evaluation.waiting == "never":
        return "starts service at once, unless the window is hard"
    calls = [call for tours in findings.tours.values() for tour in tours for call in tour.calls]
    serves_early = any(call.stop and call.not_before_s < call.stop.wanted_s[0] for call in calls)
    return "waits, unless the plan starts early" if serves_early else "waits"


def _traffic(traffic: TrafficSettings, summary: Summary) -> Iterator[tuple[str, str]]:
    if traffic.link_times:
        text = f"Plans rest on {traffic.link_times.name}, while the test days are simulated. The two may differ."
        yield "Link times are given.", text
    if traffic.mode == "micro":
        yield "Parking is an assumption.", f"{_PARKING[traffic.parking]} [traffic] parking changes that."
    if summary.calibration.own_model:
        return
    if traffic.street_physics and not (summary.learning and summary.learning.journeys):
        text = "Speeds and waits are those of real trips in five other cities, applied to this map."
        yield "Travel times are not checked against local trips.", text
    if target_kmh := traffic.mean_speed_kmh:
        text = f"The simulation was tuned towards {target_kmh:g} km/h, so reaching that speed is no evidence."
        yield "Mean speed is fitted, not validated.", text
    elif not (traffic.street_physics or (summary.learning and summary.learning.journeys)):
        yield "Mean speed is not validated.", "No observed speed was given; it follows from the map and the demand."
    if traffic.mode == "meso":
        text = (
            "Each signal passes about its peak flow, and a queue blocks the link before at three times its real length."
        )
        yield "Signal capacities are fitted, and queues block back late.", f"{text} Gridlock is understated."
    source = traffic.profile.name if traffic.profile else "a built-in profile"
    hours = "Hours without counts follow" if summary.status == "calibrated" else "Traffic by hour follows"
    yield "The daily profile is an assumption.", f"{hours} {source}."
    if traffic.tide:
        text = "Trips lean towards the centre in the morning and outwards later, where no count says otherwise."
        yield "Directional peaking is an assumption.", text
    if (sample := summary.traffic.sample) > 1:
        text = f'One vehicle in {sample} stands for all. Set fidelity = "full" to simulate each one.'
        yield "Only a sample of the traffic is simulated.", text


def _spread(traffic: TrafficSettings, summary: Summary) -> Iterator[tuple[str, str]]:
    variation, spread = traffic.variation, traffic.spread
    text = "Days differ by SUMO’s random seed alone, and real days differ more."
    if variation.demand_sd or variation.hourly_sd or variation.lane_closures != 0 or variation.slow_links != 0:
        incidents = (
            f"{name} in proportion to the traffic" if count is None else f"about {count:g} {name} a day"
            for name, count in (("lane closures", variation.lane_closures), ("slowed links", variation.slow_links))
        )
        text = (
            f"Demand varies by {percent(variation.demand_sd)} a day and {percent(variation.hourly_sd)} an hour "
            f"(standard deviations), with {' and '.join(incidents)}, of {variation.incident_min:g} min each."
        )
    if spread.day_sd or spread.trip_sd:
        text += (
            f" On top of that, whole days vary by {percent(spread.day_sd)} and single trips by "
            f"{percent(spread.trip_sd)}; the defaults are those of taxis in Manhattan."
        )
    if spread.trip_sd and (physics := traffic.street_physics) and summary.spread == "assumed":
        widened = percent(math.hypot(spread.trip_sd, physics.street_sd))
        text += f" Uncertainty about each street’s own speed raises a trip’s variation to {widened}."
    if summary.spread == "assumed":
        yield "The spread of driving times is an assumption.", f"{text} Every chance of being late depends on this."
    elif summary.spread == "simulated":
        yield "The spread of driving times is your model’s.", f"{text} Every chance of being late depends on this."
    elif summary.spread != "learned":
        text = (
            f"Most journeys fall on fewer than five dates, so whole days are taken to vary by {percent(spread.day_sd)}."
        )
        yield "The spread between days is an assumption.", text


def _days(scenario: Scenario) -> Iterator[tuple[str, str]]:
    traffic = scenario.traffic
    if traffic.demand_factor != 1:
        yield "Demand is scaled.", f"Every day carries {traffic.demand_factor:g} times the usual traffic."
    if roadworks := traffic.roadwork:
        roads = ", ".join(roadwork.road for roadwork in roadworks)
        yield f"Every day has {counted(len(roadworks), 'roadwork')}.", f"On {roads}."
    if traffic.is_what_if and scenario.has_own_model:
        yield "Drivers avoid only a closed road.", "They avoid a queue only if your model itself reroutes them."
    elif traffic.is_what_if and not traffic.reaction:
        yield (
            "Drivers do not reroute to avoid queues.",
            "That overstates the effect of a large change. Set reaction = true to reassign the traffic.",
        )
    if scenario.evaluation.sampled_days:
        sampling = _SAMPLING[scenario.evaluation.sampling]
        yield (
            "Only the test days are independent of the planning.",
            f"{sampling} They come from the data that the planners had.",
        )


def _vans(scenario: Scenario, services: ServiceSummary, early: str) -> Iterator[tuple[str, str]]:
    fleet, spread = scenario.fleet, services.cv
    service = f"Service times vary by {percent(spread)}" if spread else "Service takes exactly the stated time"
    live = " and ".join(f"“{policy.name}”" for policy in scenario.policy if policy.replan)
    changes = f"It changes only under {live}, and every driver learns of that at once. " if live else ""
    text = f"{changes}Nobody picks another way or circles to park. A van that comes before its window {early}. "
    text += f"{service}."
    yield "Drivers keep to the plan.", text
    if learned := services.learned:
        text = (
            f"From {counted(learned.visits, 'visit')} of {minutes(learned.mean_s)} min on average; "
            f"{counted(learned.orders_seen, 'order')} of today had been visited. "
            "A log cannot tell serving from waiting. service_times.csv lists each order’s time."
        )
        yield "Service times are learned.", text
    if spread and services.spread == "assumed":
        yield (
            "The spread of service times is an assumption.",
            "It is not estimated from a stop log. Set service_cv to your own figure.",
        )
    if fleet.docks:
        text = f"A depot has {counted(fleet.docks, 'dock')}, at {fleet.loading_min:g} min a van."
        yield "Vans queue to load.", text
    text = "Unless a type has its own figure, it is estimated for a diesel from distance, driving time and load."
    grid = f" Electricity counts with {fleet.grid_co2_g_kwh:g} g a kWh; set [fleet] grid_co2_g_kwh to your own."
    yield "CO₂ is an estimate.", text + grid * any(van.battery_kwh for van in fleet.types)


def _other_vehicles(fleet: FleetSettings) -> Iterator[tuple[str, str]]:
    if any(van.battery_kwh for van in fleet.types):
        text = (
            f"It follows SUMO’s electric model, for an assumed vehicle on flat streets at {fleet.temperature_c:g} °C."
        )
        yield "Energy is an estimate.", f"{text} Every battery sets out full."
    if any(van.vehicle_class == "bicycle" for van in fleet.types):
        text = "They ride their own network at a steady speed and wait at signals, alike in both evaluators."
        yield "No traffic or hill slows the bikes.", text
