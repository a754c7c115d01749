"""The compiled loop: ruin, recreate, and keep or undo. Serving one more required order outweighs any cost."""

from typing import NamedTuple

import numpy as np

from twin.arrays import Ints
from twin.routing.search.compiled import Records, below, compiled, entry_point, inlined, uniform
from twin.routing.search.model import NONE, SearchModel
from twin.routing.search.pool import Pool, remember
from twin.routing.search.recreate import recreate
from twin.routing.search.routes import copy_touched, enter_row
from twin.routing.search.ruin import ruin
from twin.routing.search.state import Scratch, Solution, Work, first_route


class Best(NamedTuple):
    visits: Records  # of one route after another, until a node of NONE
    totals: Records


class Solutions(NamedTuple):
    trial: Solution
    kept: Solution  # equal to `trial` between iterations
    best: Best


class TemperatureStep(NamedTuple):
    """So many iterations at one temperature. A squeeze ignores cost, and ends as soon as every order is served."""

    iterations: int
    temperature: float
    is_squeeze: bool


@entry_point
def iterate(
    model: SearchModel, solutions: Solutions, scratch: Scratch, work: Work, pool: Pool, step: TemperatureStep, row: int
) -> None:
    """With a `row`, only enter that in the trial solution. A second entry point would compile all pricing again."""
    if row == NONE:
        _anneal(model, solutions, scratch, work, pool, step)
    else:
        enter_row(model, solutions.trial, scratch, row)


@compiled
def _anneal(
    model: SearchModel, solutions: Solutions, scratch: Scratch, work: Work, pool: Pool, step: TemperatureStep
) -> None:
    trial, kept = solutions.trial, solutions.kept
    before, after = kept.totals[0], trial.totals[0]
    for _ in range(step.iterations):
        cost_limit = before.cost - step.temperature * np.log(1 - uniform(work.random))
        centre = model.first_stop + below(work.random, len(model.nodes) - model.first_stop)
        accepted = ruin(model, trial, scratch, work, centre)
        accepted = accepted and recreate(model, trial, kept, scratch, work, centre, cost_limit)
        if accepted and after.absent >= before.absent:
            if step.is_squeeze:
                accepted = _leaves_out_easier_stops(model, trial, kept, work.absences)
            else:
                accepted = after.absent == before.absent and after.cost <= cost_limit
        if accepted:
            _note_if_best(model, trial, solutions.best)
            if len(pool.entries) and after.cost != before.cost:
                remember(model, trial, pool)
        copy_touched(model, trial, trial if accepted else kept, kept if accepted else trial)
        if step.is_squeeze and before.absent == 0:
            break


@compiled
def _leaves_out_easier_stops(model: SearchModel, trial: Solution, kept: Solution, absences: Ints) -> bool:
    """Required stops that are often left out gain weight, until they push out others that are easier to fit in."""
    balance = 0
    for stop in range(model.first_stop, len(model.nodes)):
        if kept.places[stop].route == NONE:
            absences[stop] += model.nodes[stop].is_required
            balance -= absences[stop]
        if trial.places[stop].route == NONE:
            balance += absences[stop]
    return balance <= 0


@inlined
def _note_if_best(model: SearchModel, solution: Solution, best: Best) -> None:
    totals, record = solution.totals[0], best.totals[0]
    if totals.absent < record.absent or (totals.absent == record.absent and totals.cost < record.cost):
        best.totals[0], count = totals, 0
        for row in range(first_route(model), totals.span):
            for position in range(solution.routes[row].length):
                best.visits[count] = solution.visits[row, position]
                count += 1
        best.visits[count].node = NONE
