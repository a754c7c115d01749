"""Annealing a large problem in parts: neighbouring routes, regrouped after every round.

The parts share no stop, so their gains add up. They run on separate cores, and each fits in a core's cache.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from twin.routing.search.budget import Budget
from twin.routing.search.model import Model, submodel
from twin.routing.search.run import COLD, HOT, Outcome, Run, Tour, draw_seed

_PART_STOPS = 300  # larger sets of routes are halved
_PART_ROUTES = 6  # unless a half would have fewer routes than this
_ROUND_ITERATIONS_PER_STOP = 40  # enough to repay the cost of regrouping
_FEWEST_ROUNDS, _MOST_ROUNDS = 3, 80


@dataclass(frozen=True)
class _Part:
    tours: list[Tour]
    absent: list[int]
    vehicles: int
    seed: int


def is_divisible(tours: list[Tour]) -> bool:
    return sum(map(len, tours)) > _PART_STOPS and len(tours) >= 2 * _PART_ROUTES


def anneal_in_parts(model: Model, start: Outcome, scale: float, budget: Budget, random: np.random.Generator) -> Outcome:
    best = current = start
    affordable = budget.expected_iterations() / (_ROUND_ITERATIONS_PER_STOP * len(model.nodes))
    rounds = int(np.clip(affordable, _FEWEST_ROUNDS, _MOST_ROUNDS))
    heats = np.geomspace(HOT, COLD, rounds + 1).tolist()
    for done in range(rounds):
        if budget.is_over():
            break
        task = partial(_anneal_part, model, scale, heats[done], heats[done + 1])
        this_round = budget.rest(1 - done / rounds).share(1 / (rounds - done))
        currents, bests = zip(*this_round.spread(task, _parts(model, current.tours, random)), strict=True)
        current, best = _joined(currents), min(best, _joined(bests))
    return best


def _parts(model: Model, tours: list[Tour], random: np.random.Generator) -> list[_Part]:
    """Spare vans are dealt out evenly, and absent stops at random, a shipment's stops together."""
    groups = _halves(model, tours, random)
    absent = np.setdiff1d(np.arange(1, len(model.nodes)), np.concatenate(tours))
    owner = random.integers(len(groups), size=len(model.nodes))[model.nodes["head"][absent]]
    spare = random.permutation([len(vans) for vans in np.array_split(range(model.vehicles - len(tours)), len(groups))])
    return [
        _Part(group, absent[owner == index].tolist(), len(group) + int(spare[index]), draw_seed(random))
        for index, group in enumerate(groups)
    ]


def _halves(model: Model, tours: list[Tour], random: np.random.Generator) -> list[list[Tour]]:
    """Split the routes by which of two random stops they are nearer to, again and again."""
    if not is_divisible(tours):
        return [tours]
    one, other = np.minimum(model.legs["time_s"][random.choice(np.concatenate(tours), 2, replace=False)], 1e9)
    leaning = one - other
    ordered = sorted(tours, key=lambda tour: leaning[tour].mean())
    half = len(ordered) // 2
    return _halves(model, ordered[:half], random) + _halves(model, ordered[half:], random)


def _anneal_part(
    model: Model, scale: float, hot: float, cold: float, part: _Part, budget: Budget
) -> tuple[Outcome, Outcome]:
    """Where the part's chain ended and the best that it saw, both in the whole problem's numbering."""
    members = [0, *(node for tour in part.tours for node in tour), *part.absent]
    local = {node: index for index, node in enumerate(members)}
    tours = [[local[node] for node in tour] for tour in part.tours]
    run = Run(submodel(model, members, part.vehicles), tours, part.seed)
    run.anneal(budget, scale, hot, cold)
    return run.current.renumbered(members), run.best.renumbered(members)


def _joined(parts: tuple[Outcome, ...]) -> Outcome:
    tours = [tour for part in parts for tour in part.tours]
    return Outcome(sum(part.absent for part in parts), sum(part.cost for part in parts), tours)
