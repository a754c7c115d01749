"""From rows of stops and routes to figures per stop, route, day and policy."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from twin.evaluation.replication import CAUSES
from twin.evaluation.tables import COST_PARTS, ZONE_COLUMN, ResultTables

_SPREAD = {"p05": 0.05, "median": 0.5, "p95": 0.95}
_PLAN = ["policy", "evaluator"]
_ROUTE_TOTALS = ["cost", "drive_s", "distance_m", "duty_s", "overtime_s", "co2_kg", "teleports"]
_LAST_TOTALS = ["energy_cost", "zone_cost", "hub_cost", "energy_kwh", "below_reserve", "walk_s"]
_FLEET_TOTALS = ["wait_s", "break_s", "reloads", "over_max_duty"]
_FLEET_TOTALS += [part for part in COST_PARTS.values() if part not in _LAST_TOTALS]
_STOP_TOTALS = ["late_s", "early_s", "hard_miss"]
_BAD_DAY_SHARE = 0.05  # a bad day is the one that so many days are dearer than


def _last_totals(results: ResultTables) -> list[str]:
    return [*_LAST_TOTALS, *(name for name in results.routes if name.startswith(ZONE_COLUMN))]


def stop_figures(results: ResultTables) -> pd.DataFrame:
    keys = [*_PLAN, "vehicle", "order"]
    rows = by_planned_van(results.stops)
    stops = rows.groupby(keys, sort=False)
    arrivals = {f"arrival_{name}_s": stops["arrival_s"].quantile(share) for name, share in _SPREAD.items()}
    times = pd.DataFrame({"planned_start_s": stops["planned_start_s"].first(), **arrivals})
    return times.join(_punctuality(rows, keys)).reset_index()


def by_planned_van(stops: pd.DataFrame) -> pd.DataFrame:
    """Where plans change, an order is on different vans on different days. It goes by that of the morning, or by 0."""
    return stops.assign(vehicle=stops["planned_vehicle"])


def route_figures(results: ResultTables) -> pd.DataFrame:
    keys = [*_PLAN, "vehicle"]
    routes = results.routes.groupby(keys, sort=False)
    means = routes[_ROUTE_TOTALS].mean().join(_punctuality(results.stops, keys))
    return means.join(routes[[*_FLEET_TOTALS, "charge_left_kwh", *_last_totals(results)]].mean()).reset_index()


def policy_figures(results: ResultTables, skip_costs: Mapping[str, float]) -> pd.DataFrame:
    """Totals are means over days; lateness and earliness are per stop."""
    draws = draw_totals(results, skip_costs).groupby(_PLAN, sort=False)
    means = draws[[*_ROUTE_TOTALS, *_STOP_TOTALS, *_FLEET_TOTALS, *_last_totals(results)]].mean()
    means = means.assign(
        days=draws["day"].nunique(),
        below_reserve_share=draws["below_reserve"].agg(lambda vans: (vans > 0).mean()),
        over_max_duty_share=draws["over_max_duty"].agg(lambda vans: (vans > 0).mean()),
        bad_day_cost=draws["cost"].quantile(1 - _BAD_DAY_SHARE, interpolation="higher"),
        departure_delay_s=_departure_delays_s(results.routes).groupby(_PLAN).mean(),
    )
    return means.join(_punctuality(results.stops, _PLAN)).reset_index()


def _departure_delays_s(routes: pd.DataFrame) -> pd.Series:
    """Over each run's vans. Duty begins at the planned departure, so a van that returned shows when that was."""
    delays_s = (routes["depart_s"] - (routes["return_s"] - routes["duty_s"])).round(3).clip(lower=0)
    return routes.assign(delay_s=delays_s).groupby([*_PLAN, "day", "draw"])["delay_s"].sum()


def replan_figures(results: ResultTables, policy: str) -> dict[str, Any]:
    """For a mean day of one evaluator."""
    stops, routes, replans = (table[table["policy"] == policy] for table in results.tables())
    days, later = len(routes.drop_duplicates(["day", "draw"])) or 1, stops[stops["planned_vehicle"] == 0]
    return {
        "replans": {cause: (replans["cause"] == cause).sum() / days for cause in CAUSES},
        "moved": replans["moved"].sum() / days,
        "reordered": replans["reordered"].sum() / days,
        "vehicles": (routes["vehicle"] > 0).sum() / days,
        "later_served": later["served"].sum() / days,
        "later_missed": (~later["served"]).sum() / days,
        "later_on_time_share": is_on_time(later).mean(),
    }


def day_totals(results: ResultTables, skip_costs: Mapping[str, float]) -> pd.DataFrame:
    """A day's draws share its traffic, so they count as one day: their mean."""
    totals = draw_totals(results, skip_costs).drop(columns="draw")
    return totals.groupby([*_PLAN, "day"], sort=False).mean().reset_index()


def draw_totals(results: ResultTables, skip_costs: Mapping[str, float]) -> pd.DataFrame:
    """Over each plan's vans. The cost includes what the policy pays for the orders that it skips."""
    keys = [*_PLAN, "day", "draw"]
    routes = results.routes.groupby(keys, sort=False)
    of_stops = results.stops.groupby(keys, sort=False)[_STOP_TOTALS].sum()
    totals = routes[[*_ROUTE_TOTALS, *_FLEET_TOTALS]].sum().join(of_stops)
    totals = totals.join(routes[_last_totals(results)].sum()).reset_index()
    return totals.assign(cost=totals["cost"] + totals["policy"].map(skip_costs).astype(float).fillna(0))


def is_on_time(stops: pd.DataFrame) -> pd.Series:
    return ~is_late(stops) & (stops["early_s"] == 0)


def is_late(stops: pd.DataFrame) -> pd.Series:
    """No van starts before a hard window, so one that misses it is late, or never came."""
    return (stops["late_s"] != 0) | stops["hard_miss"]


def overdue_s(stops: pd.DataFrame) -> pd.Series:
    """How long after its window's end each stop was served. Unlike `late_s`, it counts a window that is only hard."""
    return (stops["start_s"] - stops["due_s"]).clip(lower=0).where(is_late(stops), 0)


def _punctuality(stops: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """Times are over the stops made."""
    marked = stops.assign(on_time=is_on_time(stops), late=is_late(stops), missed=~stops["served"])
    groups = marked.groupby(keys, sort=False)
    figures = {f"{name}_share": groups[name].mean() for name in ("on_time", "late", "hard_miss", "missed")}
    for side in ("late", "early"):
        seconds = groups[f"{side}_s"]
        figures |= {
            f"{side}_mean_s": seconds.mean(),
            f"{side}_p95_s": seconds.quantile(0.95),
            f"{side}_worst_s": seconds.max(),
        }
    return pd.DataFrame(figures)
