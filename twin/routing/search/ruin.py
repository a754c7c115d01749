"""Taking part of a solution apart: string removal (Christiaens and Vanden Berghe 2020), sometimes after a rewiring.

Strings alone rarely exchange the tails of long routes or turn a stretch around. A rewiring does so blindly, and the
removal and reinsertion around it then mend the joints.
"""

from twin.routing.search.compiled import below, compiled, inlined, uniform
from twin.routing.search.model import Model
from twin.routing.search.routes import close_gaps, empty_route, locate, refresh, settle, touch
from twin.routing.search.state import ABSENT, Solution, Workspace

_NEAR = 10  # a rewiring joins a stop to one of this many neighbours


@compiled
def ruin(model: Model, solution: Solution, work: Workspace) -> bool:
    """Remove strings of stops around a random one. Returns False if a rewiring left a route infeasible."""
    centre = 1 + below(work.random, len(model.nodes) - 1)
    rewired = uniform(work.random) < work.tuning.rewire_rate and _rewire(model, solution, work, centre)
    _mark_strings(model, solution, work, centre)
    for route in range(solution.totals[0].span):
        if not solution.routes[route].touched:
            continue
        if not rewired:
            settle(model, solution, work, route)
            continue
        close_gaps(model, solution, route)
        if not refresh(model, solution, work, route):
            return False
    return True


@inlined
def _mark_strings(model: Model, solution: Solution, work: Workspace, centre: int) -> None:
    used = 0
    for route in range(solution.totals[0].span):
        work.trial[route] = solution.routes[route].count > 0  # routes that can still lose a string
        used += work.trial[route]
    served = len(model.nodes) - 1 - solution.totals[0].absent
    longest = min(work.tuning.longest_string, served / max(used, 1))
    strings = min(used, int(1 + uniform(work.random) * (4 * work.tuning.mean_removed / (1 + longest) - 1)))
    for stop in model.neighbours[centre]:
        if strings == 0:
            break
        route = solution.places[stop].route
        if route != ABSENT and work.trial[route]:
            _mark_string(solution, work, stop, longest)
            work.trial[route] = 0
            strings -= 1


@inlined
def _mark_string(solution: Solution, work: Workspace, stop: int, longest: float) -> None:
    route, position = solution.places[stop].route, solution.places[stop].position
    count = solution.routes[route].count
    removed, spared = min(count, int(1 + uniform(work.random) * min(count, longest))), 0
    if 1 < removed < count and uniform(work.random) < work.tuning.split_rate:
        spared = 1
        while removed + spared < count and uniform(work.random) > work.tuning.split_end_rate:
            spared += 1
    lowest, highest = max(1, position - removed - spared + 1), min(position, count - removed - spared + 1)
    first = lowest + below(work.random, highest - lowest + 1)
    before_gap = 1 + below(work.random, removed - 1)
    for step in range(removed):
        solution.places[solution.stops[route, first + step + (spared if step >= before_gap else 0)]].route = ABSENT
    touch(solution, route)


@compiled
def _rewire(model: Model, solution: Solution, work: Workspace, stop: int) -> bool:
    """Join `stop` to a neighbour, or to the depot. Returns whether anything changed."""
    here = solution.places[stop]
    other = model.neighbours[stop, below(work.random, min(_NEAR, len(model.nodes) - 1))]
    there = solution.places[other]
    if here.route == ABSENT or there.route == ABSENT:
        return False
    route, cut, other_route, other_cut = here.route, here.position, there.route, there.position - 1
    if other == stop:
        other_route, other_cut = empty_route(solution), 0
    if other_route == ABSENT or uniform(work.random) < 0.1:
        _reverse(solution, route, 1, solution.routes[route].count)
    elif other_route == route:
        _reverse(solution, route, min(cut, there.position) + 1, max(cut, there.position))
    else:
        _swap_tails(solution, work, route, cut, other_route, other_cut)
    return True


@inlined
def _reverse(solution: Solution, route: int, first: int, last: int) -> None:
    stops = solution.stops[route]
    for step in range((last - first + 1) // 2):
        stops[first + step], stops[last - step] = stops[last - step], stops[first + step]
    locate(solution, route)
    touch(solution, route)


@inlined
def _swap_tails(solution: Solution, work: Workspace, one: int, one_cut: int, other: int, other_cut: int) -> None:
    """Exchange what follows position `one_cut` of one route with what follows `other_cut` of the other."""
    one_tail, other_tail = solution.routes[one].count - one_cut, solution.routes[other].count - other_cut
    for step in range(1, one_tail + 2):
        work.trial[step] = solution.stops[one, one_cut + step]
    for step in range(1, other_tail + 2):
        solution.stops[one, one_cut + step] = solution.stops[other, other_cut + step]
    for step in range(1, one_tail + 2):
        solution.stops[other, other_cut + step] = work.trial[step]
    solution.routes[one].count, solution.routes[other].count = one_cut + other_tail, other_cut + one_tail
    for route in (one, other):
        locate(solution, route)
        touch(solution, route)
