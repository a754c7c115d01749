"""Seeded problems that mix every feature. All times are whole seconds, so some best timing is too."""

from dataclasses import replace
from math import inf

import numpy as np

from tests.routing.small_problems import with_pace
from twin.routing import (
    OPEN,
    Battery,
    Break,
    Consumption,
    Problem,
    Shift,
    Stop,
    Travel,
    UnitCosts,
    VehicleType,
    Windows,
)

DAY_S = 48
DEPOTS = 0, 1


class _Dice:
    def __init__(self, seed):
        self.random = np.random.default_rng(seed)

    def between(self, low, high):
        return int(self.random.integers(low, high + 1))

    def one_of(self, *choices):
        return choices[self.random.integers(len(choices))]

    def sometimes(self, rate, value, otherwise):
        return value if self.random.random() < rate else otherwise


def mixed_problem(seed, *, stops=4, breaks=False, periods=False, soft=True):
    """Two depots, and stops that may share a place. The fleet grows with the stops."""
    dice, places = _Dice(seed), len(DEPOTS) + stops
    dimensions = dice.one_of(("",), ("kg", "pallets"))
    travels = tuple(_travel(dice, places) for _ in range(dice.between(1, 2)))
    fleet = tuple(_van(dice, stops, len(dimensions), len(travels), breaks) for _ in range(dice.between(1, 3)))
    orders = tuple(_stop(dice, number, places, len(dimensions), soft) for number in range(stops))
    orders = tuple(_with_bars(_Dice([seed, number]), order, len(travels)) for number, order in enumerate(orders))
    problem = Problem(travels, fleet, orders, dimensions=dimensions)
    return with_pace(problem, {dice.between(5, 20): 2, dice.between(21, 35): 1}) if periods else problem


def with_batteries_and_zones(problem, seed):
    """A second at a reload charges 1 kWh, and every leg takes whole kWh."""
    dice = _Dice([seed, 99])

    def equipped(van):
        use = Consumption(per_m=1, per_s=dice.between(0, 1), per_load_m=dice.one_of(0, 0, 1))
        battery = Battery(dice.between(12, 45), use, 2, dice.one_of(0, 3600, 3600), kwh_cost=dice.one_of(0, 0.5))
        charges = dice.one_of((), (5, 0), (3, 12))
        at_depot = frozenset(dice.sometimes(0.2, [0], []))
        return replace(van, battery=dice.sometimes(0.8, battery, None), zone_charges=charges, depot_zones=at_depot)

    def zoned(stop):
        return replace(
            stop, charged_zones=tuple(frozenset(dice.one_of([], [], [0], [1], [0, 1])) for _ in stop.windows)
        )

    return replace(problem, fleet=tuple(map(equipped, problem.fleet)), stops=tuple(map(zoned, problem.stops)))


def _travel(dice, places):
    """No triangle inequality, and now and then no path."""
    time_s, distance_m = dice.random.integers(1, 6, (2, places, places)).astype(float)
    time_s[dice.random.random(time_s.shape) < dice.one_of(0, 0, 0.1)] = inf
    np.fill_diagonal(time_s, 0)
    return Travel(time_s, distance_m)


def _van(dice, stops, dimensions, travels, breaks):
    start = dice.one_of(0, 0, 0, 1, None)
    return VehicleType(
        count=dice.between(1, 1 + stops // 4),
        capacity=tuple(dice.between(4, 9) for _ in range(dimensions)),
        shift=_shift(dice, breaks),
        costs=UnitCosts(*(dice.one_of(0, 0.3, 1, 4) for _ in range(7))),
        start=start,
        end=dice.one_of(start, start, 1, None),
        travel=dice.between(0, travels - 1),
        skills=frozenset(dice.sometimes(0.6, ["cold"], [])),
        reload_places=dice.one_of((), (), (0,), DEPOTS),
        reload_s=dice.between(0, 2),
        max_distance_m=dice.sometimes(0.25, dice.between(8, 16), inf),
        max_drive_s=dice.sometimes(0.15, dice.between(8, 16), inf),
        max_stops=dice.sometimes(0.2, dice.between(2, 3), inf),
    )


def _shift(dice, breaks):
    opens_s = dice.between(10, 25)
    timely = Break(dice.between(1, 4), within_s=dice.between(7, 16))
    lunch = Break(dice.between(1, 4), windows_s=((opens_s, opens_s + 2 * dice.between(2, 6)),))
    rules = dice.one_of((timely,), (lunch,), *[(timely, lunch)] * (breaks == "several"))
    return Shift(
        hours_s=(dice.one_of(0, 0, 4), dice.one_of(DAY_S, DAY_S, 40)),
        max_duty_s=dice.sometimes(0.5, dice.between(12, 30), inf),
        regular_duty_s=dice.sometimes(0.5, dice.between(8, 20), inf),
        min_paid_s=dice.sometimes(0.4, dice.between(5, 20), 0),
        breaks=rules if breaks else (),
        latest_departure_s=dice.sometimes(0.15, dice.between(4, 15), inf),
    )


def _stop(dice, number, places, dimensions, soft):
    first, *others = (_windows(dice, soft) for _ in range(dice.one_of(1, 1, 1, 2)))
    return Stop(
        f"s{number}",
        dice.sometimes(0.15, dice.between(0, places - 1), len(DEPOTS) + number),
        tuple(dice.between(0, 4) for _ in range(dimensions)),
        tuple(dice.one_of(0, 0, 1, 3) for _ in range(dimensions)),
        dice.between(0, 3),
        *first,
        source=dice.sometimes(0.15, f"s{dice.between(0, number - 1)}", None) if number else None,
        other_windows=tuple(others),
        skills=frozenset(dice.sometimes(0.15, ["cold"], [])),
        skip_cost=dice.sometimes(0.2, dice.between(0, 40), None),
        depot=dice.sometimes(0.15, dice.one_of(*DEPOTS), None),
        goods_ready_s=dice.sometimes(0.2, dice.between(0, 20), -inf),
    )


def _with_bars(dice, stop, travels):
    """Of several windows, some may be barred to the vehicles of one travel."""
    barred = tuple(frozenset(dice.sometimes(0.4, [dice.between(0, 1)], [])) for _ in stop.windows)
    return replace(stop, barred_travels=barred) if travels > 1 and stop.other_windows and any(barred) else stop


def _windows(dice, soft):
    opens_s = dice.between(3, 35)
    closes_s = opens_s + dice.between(0, 6)
    hard_s = dice.sometimes(0.6, (opens_s - dice.between(0, 6), closes_s + dice.between(0, 10)), OPEN)
    return Windows((opens_s, closes_s) if soft else OPEN, hard_s)
