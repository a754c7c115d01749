"""The compiled loop: ruin, recreate, and keep or undo. Serving one more order outweighs any cost."""

from typing import NamedTuple

import numpy as np

from twin.arrays import Ints
from twin.routing.search.compiled import Records, compiled, entry_point, inlined, uniform
from twin.routing.search.model import Model
from twin.routing.search.pool import Pool, remember
from twin.routing.search.recreate import recreate
from twin.routing.search.routes import copy_touched
from twin.routing.search.ruin import ruin
from twin.routing.search.state import ABSENT, Solution, Workspace


class Best(NamedTuple):
    places: Records
    totals: Records


class Chain(NamedTuple):
    trial: Solution
    kept: Solution  # equal to `trial` between iterations
    best: Best


@entry_point
def iterate(
    model: Model, chain: Chain, work: Workspace, pool: Pool, iterations: int, temperature: float, squeezing: bool
) -> None:
    """Anneal at one temperature or, when `squeezing`, ignore cost and stop as soon as every order is served."""
    trial, kept = chain.trial, chain.kept
    for _ in range(iterations):
        before = kept.totals[0]
        cost_limit = before.cost - temperature * np.log(1 - uniform(work.random))
        accepted = ruin(model, trial, work) and recreate(model, trial, kept, work, cost_limit)
        after = trial.totals[0]
        if accepted and after.absent >= before.absent:
            if squeezing:
                accepted = _leaves_out_easier_stops(trial, kept, work.absences)
            else:
                accepted = after.absent == before.absent and after.cost <= cost_limit
        if accepted:
            _note_if_best(trial, chain.best)
            if len(pool.entries) and after.cost != before.cost:
                remember(model, trial, pool)
        copy_touched(model, trial, trial if accepted else kept, kept if accepted else trial)
        if squeezing and kept.totals[0].absent == 0:
            break


@compiled
def _leaves_out_easier_stops(trial: Solution, kept: Solution, absences: Ints) -> bool:
    """Stops that are often left out gain weight, until they push out others that are easier to fit in."""
    balance = 0
    for stop in range(1, len(trial.places)):
        if kept.places[stop].route == ABSENT:
            absences[stop] += 1
            balance -= absences[stop]
        if trial.places[stop].route == ABSENT:
            balance += absences[stop]
    return balance <= 0


@inlined
def _note_if_best(solution: Solution, best: Best) -> None:
    totals, record = solution.totals[0], best.totals[0]
    if totals.absent < record.absent or (totals.absent == record.absent and totals.cost < record.cost):
        best.totals[0] = totals
        for node in range(len(solution.places)):
            best.places[node] = solution.places[node]
