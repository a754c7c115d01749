"""Changing a solution's rows, and keeping true what is noted about them.

Between moves every route has a stop and is refreshed, `places` says where each stop is, and each blank row counts the
vans of its type that have no route. A row that changes is marked as touched.
"""

from twin.routing.search.compiled import Record, below, compiled, inlined
from twin.routing.search.model import NONE, SearchModel
from twin.routing.search.pricing import refresh
from twin.routing.search.state import Scratch, Solution, Work, first_route


@compiled
def enter_row(model: SearchModel, solution: Solution, scratch: Scratch, row: int) -> None:
    """Fill in everything else from a new row's visits, length and type. If its route breaks a rule, free it again."""
    route = solution.routes[row]
    if row < first_route(model):
        refresh(model, solution, scratch, row, True)
        route.spare_vans = model.vans[row].count
    elif refresh(model, solution, scratch, row, True):
        adopt(model, solution, row, route.van)
    else:
        route.length = 0
    add_up(model, solution)


@inlined
def touch(solution: Solution, row: int) -> None:
    solution.routes[row].touched = True
    solution.totals[0].span = max(solution.totals[0].span, row + 1)


@inlined
def locate(solution: Solution, row: int) -> None:
    """Reloads get a place too, which nothing reads."""
    for position in range(1, solution.routes[row].length - 1):
        place = solution.places[solution.visits[row, position].node]
        place.route, place.position = row, position
    touch(solution, row)


@inlined
def free_row(model: SearchModel, solution: Solution) -> int:
    row = first_route(model)
    while solution.routes[row].length:
        row += 1
    return row


@inlined
def count_van(solution: Solution, van: int, change: int) -> None:
    """One more van of this type is in use, or one fewer."""
    solution.routes[van].spare_vans -= change
    solution.routes[van].touched = True


@inlined
def start_trial(model: SearchModel, solution: Solution, row: int) -> int:
    """A free row for a changed copy of this route or blank row. Its visits are yet to be appended."""
    trial = free_row(model, solution)
    solution.routes[trial].van, solution.routes[trial].saving = solution.routes[row].van, solution.routes[row].saving
    return trial


@inlined
def append(solution: Solution, row: int, node: int, window: int) -> None:
    visit = solution.visits[row, solution.routes[row].length]
    visit.node, visit.window = node, window
    solution.routes[row].length += 1


@inlined
def append_visits(solution: Solution, row: int, source: int, first: int, last: int) -> None:
    """Those of the `source` row from `first` to `last`."""
    length = solution.routes[row].length
    for position in range(first, last + 1):
        solution.visits[row, length + position - first] = solution.visits[source, position]
    solution.routes[row].length = length + last + 1 - first


@inlined
def adopt(model: SearchModel, solution: Solution, trial: int, row: int) -> None:
    """The refreshed trial takes the place of the route that it came from, or one of a blank row's vans."""
    if row < first_route(model):
        count_van(solution, row, 1)
    else:
        solution.routes[row].length, solution.routes[row].touched = 0, True
    locate(solution, trial)


@compiled
def open_route(model: SearchModel, solution: Solution, work: Work) -> int:
    """The row of a new route with no stops yet, for a spare van drawn at random by type, or NONE."""
    types = len(model.vans)
    first = below(work.random, types)
    for step in range(types):
        van = (first + step) % types
        if solution.routes[van].spare_vans:
            row = start_trial(model, solution, van)
            append_visits(solution, row, van, 0, 1)
            adopt(model, solution, row, van)
            return row
    return NONE


@compiled
def close_gaps(model: SearchModel, solution: Solution, row: int) -> None:
    """Take out the stops whose place says NONE, those whose source is not before them, and reloads that begin no trip.

    The terminals become those of the route's type. A refresh must follow, unless this has freed the row.
    """
    route, visits = solution.routes[row], solution.visits[row]
    van, length, reload = model.vans[route.van], 1, NONE
    for position in range(1, route.length - 1):
        node, window = visits[position].node, visits[position].window
        if node < model.first_stop:
            reload = _matching_reload(model, van, node)
        elif _stays(model, solution, row, node):
            if reload != NONE and (length > 1 or not _start_will_do(model, van, reload, node)):
                _set_terminal(model, visits[length], reload)
                length += 1
            visits[length].node, visits[length].window = node, window
            solution.places[node].position = length
            length, reload = length + 1, NONE
    _set_terminal(model, visits[0], van.start)
    _set_terminal(model, visits[length], van.end)
    route.length = length + 1 if length > 1 else 0
    if length == 1:
        count_van(solution, route.van, -1)


@inlined
def _stays(model: SearchModel, solution: Solution, row: int, stop: int) -> bool:
    place, source = solution.places[stop], model.nodes[stop].source
    if source != NONE and (solution.places[source].route != row or solution.places[source].position > place.position):
        place.route = NONE
    return place.route != NONE


@inlined
def _start_will_do(model: SearchModel, van: Record, reload: int, stop: int) -> bool:
    """In place of a reload that would begin the route. One elsewhere is left for a move to drop."""
    return model.nodes[reload].place == model.nodes[van.start].place and model.can_load[stop, van.start]


@inlined
def _matching_reload(model: SearchModel, van: Record, reload: int) -> int:
    """This van's reload at the same place as some van's, or else any of its own, or NONE."""
    found = NONE
    for node in range(van.first_reload, van.first_reload + van.reloads):
        if found == NONE or model.nodes[node].place == model.nodes[reload].place:
            found = node
    return found


@inlined
def _set_terminal(model: SearchModel, visit: Record, node: int) -> None:
    visit.node, visit.window = node, model.nodes[node].first_window


@compiled
def settle(model: SearchModel, solution: Solution, scratch: Scratch, work: Work, row: int) -> None:
    """Refresh a route that has lost stops or changed its van. While it breaks a rule, it sheds ever more stops."""
    route, shed = solution.routes[row], 1
    close_gaps(model, solution, row)
    while route.length and not refresh(model, solution, scratch, row, False):
        for _ in range(shed):
            solution.places[solution.visits[row, 1 + below(work.random, route.length - 2)].node].route = NONE
        close_gaps(model, solution, row)
        shed += 1


@inlined
def add_up(model: SearchModel, solution: Solution) -> None:
    totals = solution.totals[0]
    cost, served, absent = 0.0, 0, totals.required
    for route in solution.routes[first_route(model) : totals.span]:
        if route.length:
            cost += route.cost
            served += route.stops
            absent -= route.required
    totals.cost, totals.served, totals.absent = cost, served, absent


@compiled
def copy_touched(model: SearchModel, changed: Solution, source: Solution, target: Solution) -> None:
    """Make `target` equal to `source`, given that they differ only in the rows touched in `changed`."""
    for row in range(changed.totals[0].span):
        if changed.routes[row].touched:
            changed.routes[row].touched = False
            target.routes[row] = source.routes[row]
            _copy_row(source, target, row)
    for node in range(len(model.nodes)):
        target.places[node] = source.places[node]
    target.totals[0] = source.totals[0]


@inlined
def _copy_row(source: Solution, target: Solution, row: int) -> None:
    length = source.routes[row].length
    for position in range(length):
        target.visits[row, position] = source.visits[row, position]
        target.slots[row, position] = source.slots[row, position]
        for dimension in range(source.loads.shape[2]):
            target.loads[row, position, dimension] = source.loads[row, position, dimension]
    for side in range(2):
        for position in range(min(length, source.breakpoints.shape[2])):
            for rank in range(source.breakpoints.shape[3]):
                target.breakpoints[row, side, position, rank] = source.breakpoints[row, side, position, rank]
