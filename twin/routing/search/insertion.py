"""Putting a stop, or the two ends of a shipment, where it costs least.

A scan shortlists places by their estimates. They are then priced in full, the most promising first, until none of the
rest promises more than the best so far.
"""

import numpy as np

from twin.routing.search.compiled import Record, compiled, inlined
from twin.routing.search.estimates import Request, clear_shortlist, cost_to_beat
from twin.routing.search.model import NONE, SearchModel
from twin.routing.search.pricing import refresh
from twin.routing.search.routes import adopt, append, append_visits, start_trial
from twin.routing.search.shipment_scan import scan_for_shipment
from twin.routing.search.state import Scratch, Solution, Work
from twin.routing.search.stop_scan import scan_for_stop

_MOST_SCANS = 4  # estimates overlook breaks and some limits, so a whole shortlist may turn out to break a rule
_NEAR = 8  # neighbours, among which the first with a van shows the likely route
_ROUNDING = 1e-9  # of a cost


@inlined
def begins_shipment(node: Record) -> bool:
    return node.source == NONE and node.follower != NONE


@compiled
def insert(model: SearchModel, solution: Solution, scratch: Scratch, work: Work, request: Request) -> float:
    """Returns the cost that was added, before any prize: infinite if no place was found."""
    for _ in range(_MOST_SCANS):
        clear_shortlist(work, request.cost_limit)
        if begins_shipment(model.nodes[request.stop]):
            scan_for_shipment(model, solution, scratch, work, request)
        else:
            scan_for_stop(model, solution, scratch, work, request, _likely_row(model, solution, request.stop))
        added = _take_best(model, solution, scratch, work)
        if added < np.inf or work.shortlist[len(work.shortlist) - 1].route == NONE:
            return added
        request = Request(request.stop, cost_to_beat(work), request.cost_limit, request.blink_rate)
    return np.inf


@inlined
def _likely_row(model: SearchModel, solution: Solution, stop: int) -> int:
    for neighbour in model.neighbours[stop, :_NEAR]:
        if solution.places[neighbour].route != NONE:
            return solution.places[neighbour].route
    return 0


@inlined
def _take_best(model: SearchModel, solution: Solution, scratch: Scratch, work: Work) -> float:
    least, best_trial, best_row = np.inf, NONE, NONE
    for entry in work.shortlist:
        if entry.route == NONE or entry.cost >= least - _ROUNDING * abs(entry.cost):
            break
        trial, added = _with_insertion(model, solution, entry), np.inf
        if refresh(model, solution, scratch, trial, False):
            before, after = solution.routes[entry.route], solution.routes[trial]
            added = (after.cost + after.prize) - (before.cost + before.prize)
        beaten = trial
        if added < least:
            least, best_trial, best_row, beaten = added, trial, entry.route, best_trial
        if beaten != NONE:
            solution.routes[beaten].length = 0
    if best_trial != NONE:
        adopt(model, solution, best_trial, best_row)
    return least


@inlined
def _with_insertion(model: SearchModel, solution: Solution, entry: Record) -> int:
    """A trial row with the visits of the entry's route and its new nodes."""
    row, copied = entry.route, entry.after
    trial = start_trial(model, solution, row)
    append_visits(solution, trial, row, 0, entry.after)
    append(solution, trial, entry.node, entry.window)
    if entry.second_node != NONE:
        append_visits(solution, trial, row, entry.after + 1, entry.second_after)
        append(solution, trial, entry.second_node, entry.second_window)
        copied = entry.second_after
    append_visits(solution, trial, row, copied + 1, solution.routes[row].length - 1)
    return trial
