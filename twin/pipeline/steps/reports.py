"""The report and the run sheets."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from twin import report
from twin.clock import DAY_S, format_clock
from twin.evaluation import Experiment
from twin.files import read_json
from twin.pipeline.step import Build, stored
from twin.pipeline.steps.calibration import read_scores
from twin.pipeline.steps.places import SnappedPlaces
from twin.scenario import Scenario
from twin.scenario.fleet import FleetType


@stored("report", "Writing the report")
def write_report(
    build: Build,
    outcome: Path,
    scenario: Scenario,
    map_folder: Path,
    calibration: Path,
    experiment: Experiment,
    places: SnappedPlaces,
    **found: Any,
) -> None:
    """`found` holds the rest of the findings, as they are."""
    findings = report.Findings(
        summary=report.Summary.model_validate(read_json(outcome / "out/summary.json")),
        scenario=scenario,
        waters=read_json(map_folder / "map.json")["waters"],
        fleet=fleet_of(scenario, places),
        tours=experiment.tours,
        calibration=read_scores(calibration),
        **found,
    )
    report.write_report(findings, build.folder / "out")


def fleet_of(scenario: Scenario, places: SnappedPlaces) -> report.Fleet:
    fleet, lonlat = scenario.fleet, places.table[["lon", "lat"]].to_numpy()
    at = [0, *range(len(lonlat) - len(fleet.places) + 1, len(lonlat))]
    bases = {k: report.Base(base.name or "Depot", *lonlat[k]) for k, base in zip(at, fleet.places, strict=True)}
    rules = {van.name: list(_zone_rules(scenario, van)) for van in fleet.types}
    zones = [own.zone for own in scenario.network.zone]
    return report.Fleet(fleet.size, fleet.span_s, fleet.dimensions, bases, zones, rules)


def _zone_rules(scenario: Scenario, van: FleetType) -> Iterator[str]:
    for zone in scenario.network.zone:
        is_all_day = zone.hours[1] - zone.hours[0] == DAY_S
        when = "all day" if is_all_day else f"from {format_clock(zone.hours[0])} until {format_clock(zone.hours[1])}"
        if zone.is_barred(van.name, van.vehicle_class):
            yield f"Keep out of the zone {zone.name} {when}."
        elif zone.charge_for(van.name, van.vehicle_class):
            yield f"The zone {zone.name} charges this vehicle {when}; enter it only for a stop there."
