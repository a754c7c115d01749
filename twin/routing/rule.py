"""The one rule by which a plan is driven, and the one cost. Planners and evaluators share it; the checker restates it.

A van leaves as planned. Service starts on arrival, but not before `not_before_s`. Duty runs from the planned departure
to the return. The plain functions are also compiled into the search, so they take and return numbers alone.
"""

from dataclasses import asdict, dataclass
from math import inf
from typing import Any, NamedTuple

Window = tuple[float, float]  # an open side is ±inf


@dataclass(frozen=True)
class UnitCosts:
    """The price of each criterion."""

    time_s: float = 0  # driving
    distance_m: float = 0
    early_s: float = 0
    late_s: float = 0
    vehicle: float = 0
    duty_s: float = 0  # a paid second: driving, waiting, service and breaks
    overtime_s: float = 0  # on top of `duty_s`
    missed_stop: float = 0  # never served, or served outside its hard window

    def breakdown(self, **amounts: Any) -> dict[str, Any]:
        """What these amounts of every criterion cost, by criterion. They may be numbers or columns."""
        return {criterion: price * amounts[criterion] for criterion, price in asdict(self).items()}


class Consumption(NamedTuple):
    """The terms of what a leg uses, in kWh or in grams of CO₂."""

    per_m: float = 0
    per_s: float = 0
    drag: float = 0  # for a metre at a mean speed of 1 m/s; it grows with the square of that speed
    per_load_m: float = 0  # for each unit of load on board
    per_stop: float = 0  # to pull away and to brake; a leg under 200 m takes its share of that


@dataclass(frozen=True)
class Battery:
    """A plan counts `margin` times the usual energy of each leg, and never draws on the reserve.

    A reload charges it, and lasts as much longer as the next trip needs.
    """

    capacity_kwh: float
    use: Consumption
    reserve_kwh: float = 0
    charge_kw: float = 0
    margin: float = 1
    kwh_cost: float = 0
    dimension: int = 0  # of the load, by which it weighs
    used_kwh: float = 0  # before the route begins


@dataclass(frozen=True)
class Break:
    """A break that starts within so long of the departure, or in one of its windows.

    It is due when the duty passes `within_s`, or takes in the middle of a window, and it is taken at a stop. One that
    is `unconditional` is taken by every van that goes out, and may interrupt a leg.
    """

    duration_s: float
    within_s: float = inf
    windows_s: tuple[Window, ...] = ()
    unconditional: bool = False

    def due_s(self, depart_s: float) -> float:
        """A duty that begins then needs this break if it lasts beyond the moment returned."""
        middles_s = ((first_s + last_s) / 2 for first_s, last_s in self.windows_s)
        return min([depart_s + self.within_s, *(middle_s for middle_s in middles_s if middle_s > depart_s)])


@dataclass(frozen=True)
class Shift:
    """When a van may be out, and how its driver is paid."""

    hours_s: Window
    max_duty_s: float = inf
    regular_duty_s: float = inf
    min_paid_s: float = 0
    breaks: tuple[Break, ...] = ()
    latest_departure_s: float = inf


def not_before_s(planned_start_s: float, opens_s: float, hard_opens_s: float, waits: bool) -> float:
    """A van always waits for the hard window. One that `waits` does so for the soft one too, if the plan does."""
    return max(hard_opens_s, min(planned_start_s, opens_s)) if waits else hard_opens_s


def leg_use(use: Any, length_m: Any, time_s: Any, load: float) -> float:
    """`use` has the fields of a `Consumption`."""
    per_m = use.per_m + use.per_load_m * load + use.drag * (length_m / max(time_s, 1.0)) ** 2
    return per_m * length_m + use.per_s * time_s + use.per_stop * min(length_m / 200, 1.0)


def paid_s(duty_s: float, min_paid_s: float) -> float:
    return max(duty_s, min_paid_s)


def overtime_s(duty_s: float, regular_duty_s: float, until_closing_s: float) -> float:
    """Duty past the regular duty or past the fleet's hours, which end `until_closing_s` after the departure."""
    return duty_s - min(duty_s, regular_duty_s, until_closing_s)
