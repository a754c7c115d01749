"""What each type of vehicle does on a mean test day."""

from typing import NamedTuple

from twin.evaluation import ZONE_COLUMN, is_on_time
from twin.report.findings import Findings
from twin.report.wording import MISSING, number, percent


class TypeTable(NamedTuple):
    headings: list[str]
    rows: list[list[str]]  # the first cell is the type's name


def by_type(findings: Findings) -> dict[str, TypeTable]:
    """By policy. There are none for a fleet of one type, without a battery or a zone."""
    types, routes, stops = findings.scenario.fleet.types, findings.tested.routes, findings.tested.stops
    zones = [name for name in routes if name.startswith(ZONE_COLUMN)]
    has_battery, run = any(van.battery_kwh for van in types), ["policy", "day", "draw", "vehicle"]
    if not (len(types) > 1 or zones or has_battery):
        return {}
    routes = routes[routes["vehicle"] > 0]
    stops = stops.assign(on_time=is_on_time(stops)).merge(routes[[*run, "vehicle_type"]], on=run)
    tables = {}
    for policy, own in routes.groupby("policy", sort=False):
        runs, rows = len(own.drop_duplicates(["day", "draw"])), []
        for kind, driven in own.groupby("vehicle_type", sort=False):
            served = stops[(stops["policy"] == policy) & (stops["vehicle_type"] == kind)]
            day, charges_kwh = driven.sum(numeric_only=True) / runs, driven["charge_left_kwh"].dropna()
            cells = {
                "Routes": number(len(driven) / runs),
                "Stops": number(len(served) / runs),
                "On time": percent(served["on_time"].mean(), 1) if len(served) else MISSING,
                "Cost": number(day["cost"]),
                "km": number(day["distance_m"] / 1000, 1),
                **{f"km in {name.removeprefix(ZONE_COLUMN)}": number(day[name] / 1000, 1) for name in zones},
                "CO₂, kg": number(day["co2_kg"], 1),
            }
            of_battery = {
                "kWh": number(day["energy_kwh"], 1),
                "Least kWh on return": number(charges_kwh.min(), 1),
                "Routes below the reserve": percent(driven["below_reserve"].mean()),
            }
            cells |= (of_battery if len(charges_kwh) else dict.fromkeys(of_battery, MISSING)) if has_battery else {}
            rows.append([kind or "van", *cells.values()])
        tables[str(policy)] = TypeTable(list(cells), rows)
    return tables
