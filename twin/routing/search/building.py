"""From a problem to the search's model, and from a model to that of some of its stops."""

from collections.abc import Sequence
from math import inf
from statistics import NormalDist

import numpy as np

from twin.arrays import Bools, Floats, Ints
from twin.routing.problem import OPEN, Problem, Uncertainty, VehicleType
from twin.routing.search import model as layouts
from twin.routing.search.compiled import Records
from twin.routing.search.model import FAR_S, NONE, SLACK, Days, Features, PeriodTimes, SearchModel

_NEAR_LEGS = 5  # the legs to a stop from this many neighbours stand for the one that will be driven
_CAUTION = 0.7  # of the newsvendor's margin, since a draft's lateness starts at once and a day's only by and by


def build_model(problem: Problem, uncertainty: Uncertainty | None = None) -> SearchModel:
    builder = _Builder(problem)
    nodes, vans = builder.nodes, builder.vans
    windows = _windows(problem, builder)
    legs = _legs(problem, nodes, vans, typical=uncertainty is not None)
    can_load = _can_load(problem, nodes, vans)
    size = None if vans["has_battery"].any() else 0
    model = SearchModel(
        nodes,
        windows,
        _goods(problem, builder.first_stop),
        can_load,
        legs,
        legs.transpose(0, 2, 1).copy(),
        np.array([travel.distance_m for travel in problem.travels], float),
        np.array([travel.for_energy_s()[:size, :size] for travel in problem.travels], float),
        _zone_charges(problem.fleet),
        _neighbours(legs, builder.first_stop),
        vans,
        np.array([van.capacity for van in problem.fleet], float) + SLACK,
        np.array(builder.breaks, layouts.BREAK),
        _periods(problem, wanted=bool(problem.changes_s or uncertainty)),
        Days(np.zeros((0, 0, 0, 0), np.float32), np.zeros((0, 0), np.float32), 0, True, 0.0),
        builder.first_stop,
        _features(problem, nodes, windows, vans, can_load),
    )
    return model if uncertainty is None else _with_days(model, uncertainty)


def submodel(model: SearchModel, stops: Ints, counts: Ints) -> SearchModel:
    """The model of these nodes alone, with so many vans of each type. Shipments must be whole.

    The terminals keep their numbers, and the stops follow in the order given.
    """
    members = [*range(model.first_stop), *stops]
    renumbered = np.full(len(model.nodes) + 1, NONE)  # NONE indexes the extra entry
    renumbered[members] = np.arange(len(members))
    nodes, legs = model.nodes[members], model.legs.take(members, axis=1).take(members, axis=2)
    for field in ("source", "head", "follower"):
        nodes[field] = renumbered[nodes[field]]
    return with_fleet(model, counts)._replace(
        nodes=nodes,
        goods=model.goods[members],
        can_load=model.can_load[members],
        legs=legs,
        legs_into=legs.transpose(0, 2, 1).copy(),
        neighbours=_neighbours(legs, model.first_stop),
    )


def with_prizes_times(model: SearchModel, factor: float) -> SearchModel:
    nodes = model.nodes.copy()
    nodes["prize"] *= factor
    return model._replace(nodes=nodes)


def with_fleet(model: SearchModel, counts: Ints) -> SearchModel:
    vans = model.vans.copy()
    vans["count"] = counts
    return model._replace(vans=vans)


def as_sketch(model: SearchModel) -> SearchModel:
    return model._replace(has=model.has._replace(sketch=True))


class _Builder:
    """Numbers the nodes, windows and breaks."""

    def __init__(self, problem: Problem) -> None:
        self.first_stop = sum(2 + len(van.reload_places) for van in problem.fleet)
        self.nodes = np.zeros(self.first_stop + len(problem.stops), layouts.NODE)
        self.vans = np.zeros(len(problem.fleet), layouts.VAN)
        self.windows: list[tuple[float, ...]] = []
        self.breaks: list[tuple[float, ...]] = []
        self._added = 0
        for field in ("stop", "source", "follower"):
            self.nodes[field] = NONE
        self.nodes["ready_s"], self.nodes["head"] = -FAR_S, np.arange(len(self.nodes))
        self.nodes["key"] = np.random.default_rng(0).integers(2**62, size=len(self.nodes))
        horizon_s = problem.horizon_s()
        for van, row in zip(problem.fleet, self.vans, strict=True):
            _fill_van(row, van, len(problem.stops))
            self._add_terminals(van, row, max(horizon_s, van.shift.hours_s[0]))
            self._add_breaks(van, row)
        self._add_stops(problem)

    def _add_node(self, place: int | None, service_s: float, windows: Sequence[tuple[float, ...]]) -> int:
        node = self.nodes[self._added]
        node["place"], node["service_s"] = NONE if place is None else place, service_s
        node["first_window"], node["windows"] = len(self.windows), len(windows)
        node["closes_s"] = min(max(window[1] for window in windows), FAR_S)
        self.windows += windows
        self._added += 1
        return self._added - 1

    def _add_terminals(self, van: VehicleType, row: np.void, horizon_s: float) -> None:
        """Duty is priced as the earliness of a start that wants to be last, and the lateness of such an end."""
        shift = van.shift
        opens_s, closes_s = shift.hours_s[0], min(shift.hours_s[1], horizon_s)
        last_s = min(closes_s, shift.latest_departure_s)
        row["start"] = self._add_node(van.start, 0, [(opens_s, last_s, last_s, last_s)])
        row["end"] = self._add_node(van.end, 0, [(opens_s, closes_s, opens_s, opens_s)])
        row["first_reload"], row["reloads"] = self._added, len(van.reload_places)
        for place in van.reload_places:
            self._add_node(place, van.reload_s, [(*OPEN, *OPEN)])

    def _add_breaks(self, van: VehicleType, row: np.void) -> None:
        row["first_break"], row["breaks"] = len(self.breaks), len(van.shift.breaks)
        for rule in van.shift.breaks:
            windows = [(*window_s, *OPEN) for window_s in rule.windows_s or [OPEN]]
            self.breaks.append((rule.duration_s, rule.within_s, len(self.windows), len(windows), rule.unconditional))
            self.windows += windows

    def _add_stops(self, problem: Problem) -> None:
        indices, stops = problem.indices(), self.nodes[self.first_stop :]
        for index, (stop, node) in enumerate(zip(problem.stops, stops, strict=True)):
            self._add_node(stop.place, stop.service_s, [(*hard_s, *soft_s) for soft_s, hard_s in stop.windows])
            node["stop"], node["ready_s"] = index, max(stop.goods_ready_s, -FAR_S)
            node["setup_s"] = stop.setup_s
            node["prize"], node["is_required"] = stop.skip_cost or 0, stop.skip_cost is None
            if stop.source is not None:
                node["source"] = self.first_stop + indices[stop.source]
        for group in problem.groups():
            stops["head"][group] = self.first_stop + group[0]
            stops["follower"][group[:-1]] = self.first_stop + np.array(group[1:], int)


def _windows(problem: Problem, builder: _Builder) -> Records:
    sides_s = np.clip(builder.windows, -FAR_S, FAR_S).tolist()
    windows = np.array([(*window_s, 0, 0, 0) for window_s in sides_s], layouts.WINDOW)
    for stop, first in zip(problem.stops, builder.nodes["first_window"][builder.first_stop :], strict=True):
        for number, travels in enumerate(stop.barred_travels):
            windows["barred"][first + number] = sum(1 << travel for travel in travels)
        for number, zones in enumerate(stop.charged_zones):
            windows["zones"][first + number] = sum(1 << zone for zone in zones)
    return windows


def _zone_charges(fleet: Sequence[VehicleType]) -> Floats:
    """But for those that are part of the fixed cost."""
    charges = np.zeros((len(fleet), max(len(van.zone_charges) for van in fleet)))
    for row, van in zip(charges, fleet, strict=True):
        row[: len(van.zone_charges)] = [
            own * (zone not in van.depot_zones) for zone, own in enumerate(van.zone_charges)
        ]
    return charges


def _fill_van(row: np.void, van: VehicleType, stops: int) -> None:
    costs, shift = van.costs, van.shift
    values = {
        "count": min(van.count, stops),
        "travel": van.travel,
        "fixed_cost": costs.vehicle + sum(own for zone, own in enumerate(van.zone_charges) if zone in van.depot_zones),
        "time_cost": costs.time_s,
        "duty_cost": costs.duty_s,
        "overtime_cost": costs.overtime_s,
        "early_cost": costs.early_s,
        "late_cost": costs.late_s,
        "missed_cost": costs.missed_stop,
        "min_paid_s": shift.min_paid_s,
        "regular_duty_s": shift.regular_duty_s,
        "max_duty_s": shift.max_duty_s,
        "closes_s": shift.hours_s[1],
        "max_drive_s": van.max_drive_s,
        "max_distance_m": van.max_distance_m,
        "max_stops": van.max_stops,
    }
    if battery := van.battery:
        full_kwh = battery.capacity_kwh - battery.reserve_kwh
        values |= {"has_battery": 1, "full_kwh": full_kwh, "start_kwh": full_kwh - battery.used_kwh}
        values |= {name: getattr(battery, name) for name in ("charge_kw", "margin", "kwh_cost", "dimension")}
        values |= battery.use._asdict()
    for field, value in values.items():
        row[field] = value


def _goods(problem: Problem, first_stop: int) -> Records:
    goods = np.zeros((first_stop + len(problem.stops), len(problem.dimensions)), layouts.GOODS)
    for stop, row in zip(problem.stops, goods[first_stop:], strict=True):
        row["delivery" if stop.source is None else "shipped"] = stop.delivery
        row["pickup"] = stop.pickup
    return goods


def _can_load(problem: Problem, nodes: Records, vans: Records) -> Bools:
    """Terminals belong to one type of vehicle, so this covers skills too."""
    first_stop = len(nodes) - len(problem.stops)
    can_load = np.ones((len(nodes), first_stop), bool)
    depots = np.array([NONE if stop.depot is None else stop.depot for stop in problem.stops], int)
    for van, row in zip(problem.fleet, vans, strict=True):
        is_skilled = np.array([stop.skills <= van.skills for stop in problem.stops], bool)
        for terminal in (row["start"], *range(row["first_reload"], row["first_reload"] + row["reloads"])):
            can_load[first_stop:, terminal] = is_skilled & np.isin(depots, (NONE, nodes["place"][terminal]))
    return can_load


def _legs(problem: Problem, nodes: Records, vans: Records, *, typical: bool) -> Records:
    """Also gives each of `vans` its tariff."""
    terms = [(van.travel, van.costs.time_s + van.costs.duty_s, van.costs.distance_m) for van in problem.fleet]
    tariffs = list(dict.fromkeys(terms))
    vans["tariff"] = [tariffs.index(tariff) for tariff in terms]
    places = nodes["place"]
    stays = (places[:, None] == places) | (places[:, None] == NONE) | (places == NONE)
    legs = np.zeros((len(tariffs), len(nodes), len(nodes)), layouts.LEG)
    for matrix, (number, time_cost, distance_cost) in zip(legs, tariffs, strict=True):
        travel = problem.travels[number]
        time_s = (travel.mean_time_s() if typical else travel.least_time_s())[np.ix_(places, places)]
        drives = np.isfinite(time_s) & ~stays
        matrix[~drives & ~stays] = inf
        matrix["time_s"][drives] = time_s[drives]
        distance_m = travel.distance_m[np.ix_(places, places)]
        matrix["cost"][drives] = time_cost * time_s[drives] + distance_cost * distance_m[drives]
    return legs


def _neighbours(legs: Records, first_stop: int) -> Ints:
    one_way = (np.abs(legs["cost"]) + 1e-9 * legs["time_s"]).min(axis=0)  # time decides where driving is free
    apart = np.minimum(one_way, one_way.T)
    np.fill_diagonal(apart, -1)  # a stop is its own nearest
    return (_ranked(apart[:, first_stop:]) + first_stop).astype(np.int64)


def _ranked(values: Floats) -> Ints:
    """Each row's columns from its least value on, ties by column. Sorting whole numbers is several times quicker."""
    bits = values.astype(np.float32).view(np.int32).astype(np.int64)  # those of a positive float rise with it
    return np.sort(bits << 32 | np.arange(values.shape[1]), axis=1) & 0xFFFFFFFF


def _periods(problem: Problem, *, wanted: bool) -> PeriodTimes:
    ends_s = np.array([*problem.changes_s, inf], float)
    places = len(problem.travels[0].time_s) if wanted else 0
    time_s = np.empty((len(problem.travels), places, places, len(ends_s)))
    for travel_s, travel in zip(time_s, problem.travels if wanted else (), strict=False):
        travel_s[:, :, 0] = travel.time_s
        if travel.later_time_s is not None:
            travel_s[:, :, 1:] = travel.later_time_s.transpose(1, 2, 0)
    return PeriodTimes(ends_s, time_s)


def _features(problem: Problem, nodes: Records, windows: Records, vans: Records, can_load: Bools) -> Features:
    first_stop = len(nodes) - len(problem.stops)
    of_stops = windows[nodes["first_window"][first_stop] :] if problem.stops else windows[:0]
    can_be_early = vans["early_cost"].any() and (of_stops["early_s"] > of_stops["open_s"]).any()
    can_be_late = vans["late_cost"].any() and (of_stops["late_s"] < of_stops["close_s"]).any()
    return Features(
        soft_windows=bool(can_be_early or can_be_late),
        duty=bool(vans["duty_cost"].any() or vans["overtime_cost"].any() or np.isfinite(vans["max_duty_s"]).any()),
        shipments=bool((nodes["source"] != NONE).any()),
        restrictions=bool(not can_load.all() or windows["barred"].any()),
        releases=bool((nodes["ready_s"] > -FAR_S).any()),
        limits=bool(np.isfinite([vans["max_stops"], vans["max_distance_m"], vans["max_drive_s"]]).any()),
        reloads=bool(vans["reloads"].any()),
        breaks=bool(vans["breaks"].any()),
        setups=bool(nodes["setup_s"].any()),
        batteries=bool(vans["has_battery"].any()),
        zones=bool(windows["zones"].any()),
        prizes=not nodes["is_required"][first_stop:].all(),
        changes=False,
        periods=bool(problem.changes_s),
        days=False,
        sketch=False,
    )


def _with_days(model: SearchModel, uncertainty: Uncertainty) -> SearchModel:
    factors = np.ascontiguousarray(uncertainty.leg_factors, np.float32)
    service_s = np.ascontiguousarray(uncertainty.service_s, np.float32)
    stops = model.nodes[model.first_stop :]
    stops["service_variance_s2"], stops["leg_variance_s2"] = service_s.var(axis=1), _leg_variance_s2(model, factors)
    # The newsvendor's rule: be early by so much that the chance of being late falls to this.
    van = model.vans[0]
    early_cost = max(van["early_cost"], van["duty_cost"])
    late_chance = np.clip(early_cost / (early_cost + van["late_cost"] or 1), 0.01, 0.5)
    late_chance *= max(uncertainty.worst_days / service_s.shape[1], 0.1)
    margin = -_CAUTION * NormalDist().inv_cdf(late_chance)
    return model._replace(
        days=Days(factors, service_s, uncertainty.worst_days, uncertainty.waits, margin),
        has=model.has._replace(soft_windows=True, periods=True, days=True),
    )


def _leg_variance_s2(model: SearchModel, factors: Floats) -> Floats:
    stops = np.arange(model.first_stop, len(model.nodes))[:, None]
    near, places = model.neighbours[model.first_stop :, : _NEAR_LEGS + 1], model.nodes["place"]
    time_s = np.nan_to_num(model.legs[0]["time_s"][near, stops], posinf=0)
    variance_s2 = time_s**2 * factors[0, places[near], places[stops]].var(axis=2)
    return variance_s2.sum(axis=1) / max(near.shape[1] - 1, 1)
