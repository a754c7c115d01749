"""A problem as the arrays that compiled code reads. Node 0 is the depot."""

from collections.abc import Sequence
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from twin.arrays import Floats, Ints
from twin.routing.days import Uncertainty
from twin.routing.problem import TOLERANCE, Problem
from twin.routing.search.compiled import Records

FAR_S = 1e15  # stands for an open side of a window, so that differences of times are never NaN
SLACK = TOLERANCE / 10  # well inside what the checker allows
_CHAINED_LEGS = 3  # about this many legs' delays add up between a wait and a deadline

NODE = np.dtype(
    [
        ("open_s", "f8"),  # the hard window
        ("close_s", "f8"),
        ("early_s", "f8"),  # the soft window
        ("late_s", "f8"),
        ("service_s", "f8"),
        ("delivery", "f8"),
        ("pickup", "f8"),
        ("key", "i8"),  # random: a route's keys combine to a hash of its set of stops
        ("source", "i8"),  # where the delivery is loaded; 0 is the depot
        ("head", "i8"),  # the first of the stops that shipments tie to this one; itself if there is none
        ("follower", "i8"),  # the next of those stops, sources first; 0 after the last
        ("column", "i8"),  # in the days' times, which a submodel shares
        ("first_row", "i8"),
        ("rows", "i8"),
        ("first_row_s", "f8"),
    ],
    align=True,
)
LEG = np.dtype([("cost", "f8"), ("time_s", "f8")], align=True)


class Days(NamedTuple):
    """`time_s` has no days when the problem's own times are taken as certain."""

    time_s: Floats  # [row, column, day]
    step_s: float
    time_cost: float
    worst_days: int
    waits: bool


class Model(NamedTuple):
    nodes: Records
    legs: Records  # [from, to]
    legs_into: Records  # [to, from], so that both legs of an insertion are read along a row
    cautious_legs: Records  # with a margin for the days' spread; routes on days are first timed by these
    days: Days
    neighbours: Ints  # for each node the stops, nearest first; a stop's list begins with itself
    vehicles: int
    capacity: float
    vehicle_cost: float
    early_cost: float
    late_cost: float
    has_soft_windows: bool
    has_shipments: bool
    has_days: bool


def build_model(problem: Problem, uncertainty: Uncertainty | None = None) -> Model:
    costs, nodes, legs = problem.unit_costs, _nodes(problem), _legs(problem)
    can_be_early = costs.early_s > 0 and (nodes["early_s"] > nodes["open_s"]).any()
    can_be_late = costs.late_s > 0 and (nodes["late_s"] < nodes["close_s"]).any()
    model = Model(
        nodes,
        legs,
        legs.T.copy(),
        legs,
        Days(np.zeros((0, 0, 0), np.float32), 1.0, float(costs.time_s), 0, True),
        _neighbours(legs),
        int(min(problem.vehicles, len(problem.stops))),
        float(problem.capacity + SLACK),
        float(costs.vehicle),
        float(costs.early_s),
        float(costs.late_s),
        bool(can_be_early or can_be_late),
        bool(nodes["source"].any()),
        has_days=False,
    )
    return model if uncertainty is None else _with_days(model, uncertainty)


def _with_days(model: Model, uncertainty: Uncertainty) -> Model:
    days, nodes, cautious_legs = uncertainty.days, model.nodes, model.legs.copy()
    nodes["column"], nodes["first_row_s"] = np.arange(len(nodes)), days.first_s
    nodes["first_row"], nodes["rows"] = days.first_row[:-1], np.diff(days.first_row)
    # The newsvendor's rule: start early until the chance of being late falls to this.
    late_chance = np.clip(model.early_cost / (model.early_cost + model.late_cost or 1), 0.01, 0.5)
    late_chance *= max(uncertainty.worst_days / days.time_s.shape[2], 0.1)
    cautious_legs["time_s"] -= NormalDist().inv_cdf(late_chance) / np.sqrt(_CHAINED_LEGS) * days.spread_s
    times_s = np.ascontiguousarray(days.time_s, np.float32)
    return model._replace(
        cautious_legs=cautious_legs,
        days=Days(times_s, float(days.step_s), model.days.time_cost, uncertainty.worst_days, uncertainty.waits),
        has_soft_windows=True,
        has_days=True,
    )


def without_days(model: Model) -> Model:
    """The model that takes the cautious times as certain. Its routes are feasible on mean times too."""
    return model._replace(legs=model.cautious_legs, legs_into=model.cautious_legs.T.copy(), has_days=False)


def submodel(model: Model, members: Sequence[int], vehicles: int) -> Model:
    """The model of some nodes alone, renumbered in the order given: the depot first, and only whole shipments."""
    renumbered = np.zeros(len(model.nodes), np.int64)
    renumbered[members] = np.arange(len(members))
    nodes, legs = model.nodes[members], model.legs.take(members, axis=0).take(members, axis=1)
    for field in ("source", "head", "follower"):
        nodes[field] = renumbered[nodes[field]]
    return model._replace(
        nodes=nodes,
        legs=legs,
        legs_into=legs.T.copy(),
        cautious_legs=model.cautious_legs.take(members, axis=0).take(members, axis=1) if model.has_days else legs,
        neighbours=_neighbours(legs),
        vehicles=min(vehicles, len(members) - 1),
    )


def _nodes(problem: Problem) -> Records:
    nodes = np.zeros(len(problem.stops) + 1, NODE)
    windows = [(*problem.depot_window_s, *problem.depot_window_s)]
    windows += [(*stop.hard_window_s, *stop.window_s) for stop in problem.stops]
    nodes["open_s"], nodes["close_s"], nodes["early_s"], nodes["late_s"] = np.clip(windows, -FAR_S, FAR_S).T
    for field in ("service_s", "delivery", "pickup"):
        nodes[field][1:] = [getattr(stop, field) for stop in problem.stops]
    nodes["key"] = np.random.default_rng(0).integers(2**62, size=len(nodes))
    nodes["source"] = problem.sources()
    for group in problem.groups():
        nodes["head"][group] = group[0]
        nodes["follower"][group[:-1]] = group[1:]
    return nodes


def _legs(problem: Problem) -> Records:
    legs = np.full(problem.time_s.shape, np.inf, LEG)
    costs, has_path = problem.unit_costs, problem.has_path()
    legs["time_s"][has_path] = problem.time_s[has_path]
    legs["cost"][has_path] = costs.time_s * problem.time_s[has_path] + costs.distance_m * problem.distance_m[has_path]
    np.fill_diagonal(legs, 0)
    return legs


def _neighbours(legs: Records) -> Ints:
    one_way = np.abs(legs["cost"]) + 1e-9 * legs["time_s"]  # time decides where driving is free
    apart = np.minimum(one_way, one_way.T)
    np.fill_diagonal(apart, -1)
    return (np.argsort(apart[:, 1:], axis=1, kind="stable") + 1).astype(np.int64)
