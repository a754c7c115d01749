"""Set partitioning in HiGHS: the cheapest plan that can be put together from routes of different runs."""

from collections.abc import Sequence

import highspy
import numpy as np

from twin.arrays import Floats
from twin.routing.search.model import Model
from twin.routing.search.pool import Pool
from twin.routing.search.run import Outcome, Tour

_RELAXED_NONZEROS = 60_000  # the size of the linear programme
_INTEGER_ROUTES = 400  # of its routes, those with the lowest reduced costs go on to the integer programme
_NODES = 50  # of branch and bound: a limit that, unlike time, repeats


def recombine(model: Model, pools: Sequence[Pool], best: Outcome, seconds: float) -> Outcome:
    """A plan that serves as many orders as `best` for less, or else `best` itself."""
    tours, costs = _best_routes(pools)
    if not tours or seconds <= 0 or best.cost == 0:
        return best
    scale = abs(best.cost) / 1000  # keeps costs clear of the solver's tolerances
    costs = costs / scale
    highs = _partitioning(model, tours, costs, best.absent)
    highs.setOptionValue("time_limit", seconds)
    highs.run()
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return best
    cutoff = best.cost / scale - 1e-4
    room, reduced = cutoff - highs.getObjectiveValue(), np.array(highs.getSolution().col_dual)
    if room <= 0:
        return best
    hopeful = np.argsort(reduced, kind="stable")[: min(_INTEGER_ROUTES, int((reduced <= room).sum()))]
    tours, costs, seconds = [tours[column] for column in hopeful], costs[hopeful], seconds - highs.getRunTime()
    chosen = _choose(_partitioning(model, tours, costs, best.absent), cutoff, seconds)
    found = [tours[column] for column in chosen]
    return min(best, Outcome(len(model.nodes) - 1 - sum(map(len, found)), float(costs[chosen].sum() * scale), found))


def _best_routes(pools: Sequence[Pool]) -> tuple[list[Tour], Floats]:
    """The cheapest order of each set of stops, for the sets that were part of the best solutions."""
    entries = np.concatenate([pool.entries for pool in pools])
    filled = np.flatnonzero(entries["count"])
    by_key = filled[np.lexsort((entries["cost"][filled], entries["key"][filled]))]
    _, firsts = np.unique(entries["key"][by_key], return_index=True)
    if not len(firsts):
        return [], np.zeros(0)
    ranked = by_key[firsts][np.argsort(np.minimum.reduceat(entries["plan_cost"][by_key], firsts), kind="stable")]
    ranked = ranked[np.cumsum(entries["count"][ranked]) <= _RELAXED_NONZEROS]
    rows = len(pools[0].entries)
    tours = [pools[index // rows].stops[index % rows, : entries["count"][index]].tolist() for index in ranked]
    return tours, entries["cost"][ranked]


def _partitioning(model: Model, tours: Sequence[Tour], costs: Floats, absent: int) -> highspy.Highs:
    """Row 0 counts vans, row k visits to stop k, and the last row orders served."""
    stops = len(model.nodes) - 1
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("presolve", "off")
    lower = np.r_[0, np.full(stops, 0 if absent else 1), stops - absent if absent else -np.inf]
    upper = np.r_[model.vehicles, np.ones(stops), np.inf]
    nothing = np.zeros(0, np.int32)
    highs.addRows(stops + 2, lower, upper, 0, nothing, nothing, np.zeros(0))
    rows = np.array([row for tour in tours for row in (0, *tour, stops + 1)], np.int32)
    ends = np.cumsum([len(tour) + 2 for tour in tours])
    values = np.ones(len(rows))
    values[ends - 1] = [len(tour) for tour in tours]
    starts, bounds = np.r_[0, ends[:-1]].astype(np.int32), (np.zeros(len(tours)), np.ones(len(tours)))
    highs.addCols(len(tours), costs.tolist(), *bounds, len(rows), starts, rows, values)
    return highs


def _choose(highs: highspy.Highs, cutoff: float, seconds: float) -> list[int]:
    columns = highs.getNumCol()
    highs.changeColsIntegrality(columns, np.arange(columns, dtype=np.int32), np.ones(columns, np.uint8))
    highs.setOptionValue("objective_bound", cutoff)
    highs.setOptionValue("time_limit", max(seconds, 0.0))
    highs.setOptionValue("mip_max_nodes", _NODES)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("mip_pscost_minreliable", 0)
    for heuristic in ("rins", "rens", "root_reduced_cost", "feasibility_jump"):
        highs.setOptionValue(f"mip_heuristic_run_{heuristic}", False)
    highs.run()
    if highs.getInfo().primal_solution_status != highspy.kSolutionStatusFeasible:
        return []
    return np.flatnonzero(np.array(highs.getSolution().col_value) > 0.5).tolist()
