"""What is left of each van's day, as a route to hand out and as a tour to drive through sampled days."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

from twin.arrays import Floats
from twin.evaluation import Doing, Tour
from twin.evaluation.tours import is_rest
from twin.policies.replanning.dispatcher import Replanner
from twin.policies.replanning.goods import load_now
from twin.policies.replanning.projection import Projection
from twin.policies.replanning.visits import without_rests
from twin.routing import Rest, Route


class RestOfRoute(NamedTuple):
    """Both are at the times that are now expected, and so is `whole`, which has the past too."""

    route: Route
    tour: Tour
    whole: Tour
    first_leg: int | None  # of the whole tour; None if the van has not left
    first_rests: tuple[Rest, ...]  # the breaks to be taken before that leg
    on_board: Floats


def remainder_of(dispatcher: Replanner, van: Projection) -> RestOfRoute | None:
    """There is none for a van that has only to go home. A visit that has begun counts as made."""
    ahead = van.expected()
    past, start, depart_s = list(van.past), van.place, van.ready_s + van.busy_s
    if van.visit and van.state.doing in (Doing.DRIVING, Doing.WAITING):
        if not van.is_depot_bound:
            past = past[: past.index(van.visit)]
            ahead.insert(0, replace(van.visit, start_s=van.ready_s))
        start = van.last_place()
        depart_s = max(van.arrival_s + van.state.owed_s, van.state.held_until_s)
        depart_s -= van.leg_s(start, van.place, van.state.since_s)
    route = replace(van.route, depart_s=depart_s, activities=tuple(ahead))
    if not route.has_work:
        return None
    whole = dispatcher.tour(
        replace(van.route, depart_s=van.route.depart_s if van.is_out else depart_s, activities=(*past, *ahead))
    )
    first_leg = len(without_rests(past)) if van.is_out else None
    rests = tuple(filter(is_rest, takewhile(is_rest, ahead)))
    tour = _tour(dispatcher, van, route, start, rests)
    return RestOfRoute(route, tour, whole, first_leg, rests, load_now(van, dispatcher.maker.stops))


def _tour(dispatcher: Replanner, van: Projection, route: Route, start: int | None, rests: Sequence[Rest]) -> Tour:
    """The breaks at its beginning put off the departure."""
    depart_s = max([route.depart_s, *(rest.start_s + van.duration_s(rest) for rest in rests)])
    shift = van.rest_of_shift(depart_s, {rest.number for rest in rests}) if van.is_out else van.van.shift
    route = replace(route, depart_s=depart_s, activities=route.activities[len(rests) :])
    return dispatcher.maker.tour(dispatcher.policy, route, replace(van.van, start=start, shift=shift))
