"""The plan to send out, in the few figures that a manager asks for first. The report and the terminal lead with it."""

from collections.abc import Mapping
from dataclasses import dataclass

from twin.clock import HOUR_S
from twin.comparison.records import RecommendedPlan
from twin.report.summary import Summary
from twin.report.wording import counted, money, number, percent


@dataclass(frozen=True)
class Tile:
    figure: str
    words: str
    detail: str


@dataclass(frozen=True)
class Dispatch:
    headline: str
    tiles: list[Tile]


def dispatch_of(summary: Summary) -> Dispatch | None:
    """There is none if no van goes out."""
    if not (recommendation := summary.recommendation):
        return None
    name, plan, currency = recommendation.policy, recommendation.plan, summary.currency
    policy = summary.policies[name]
    orders = counted(summary.orders, "order")
    later = len(policy.not_yet_known)
    if later:
        orders = f"{counted(policy.served, 'order')}, with {later:,} more to come during the day"
    elif policy.served < summary.orders:
        orders = f"{policy.served:,} of the {orders}"
    tiles = tiles_of(plan, policy.served + later, policy.vehicles_by_type, policy.tested.late_share, currency)
    return Dispatch(f"Send out “{name}”: {counted(plan.vehicles, _noun(policy.vehicles_by_type))} for {orders}.", tiles)


def tiles_of(
    plan: RecommendedPlan, stops: int, vehicles_by_type: Mapping[str, int], late_share: float, currency: str
) -> list[Tile]:
    a_stop = money(plan.cost / stops, currency)
    kinds = ", ".join(f"{count} × {kind}" for kind, count in vehicles_by_type.items() if kind)
    vans = _noun(vehicles_by_type) + "s" * (plan.vehicles != 1)
    waiting = percent(plan.wait_s / plan.duty_s if plan.duty_s else 0)
    unit = "" if currency else "in cost "
    return [
        Tile(str(plan.vehicles), vans, kinds or f"{number(plan.distance_m / 1000)} km in all"),
        Tile(f"{number(plan.duty_s / HOUR_S, 1)} h", "on duty", f"{waiting} of it waiting"),
        Tile(money(plan.cost, currency), f"{unit}on a mean day", f"{a_stop} a stop"),
        Tile(percent(plan.on_time_share, 1), "of stops on time", _off_time(plan.on_time_share, late_share)),
        Tile(money(plan.bad_day_cost, currency), f"{unit}on a bad day", "1 day in 20 costs this or more"),
    ]


def _noun(vehicles_by_type: Mapping[str, int]) -> str:
    return "vehicle" if any(vehicles_by_type) else "van"


def _off_time(on_time_share: float, late_share: float) -> str:
    shares = {"late": late_share, "early": round(1 - on_time_share - late_share, 9)}
    return ", ".join(f"{percent(share, 1)} {side}" for side, share in shares.items() if share) or "within their windows"
