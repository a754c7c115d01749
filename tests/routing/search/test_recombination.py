from math import inf

from tests.routing.small_problems import stop, street
from twin.routing.search.model import build_model
from twin.routing.search.pool import new_pool
from twin.routing.search.recombination import recombine
from twin.routing.search.run import Outcome

ROUTES = {(1, 2): 10, (3, 4): 30, (2, 1): 12, (3,): 7, (4,): 8, (1, 2, 3): 29}


def recombined(vehicles, best):
    model = build_model(street(*(stop(name) for name in "abcd"), vehicles=vehicles))
    pool = new_pool(model, 10)
    for row, (tour, cost) in enumerate(ROUTES.items()):
        pool.entries[row], pool.stops[row, : len(tour)] = (sum(2**node for node in tour), cost, 0, len(tour)), tour
    found = recombine(model, [pool], best, inf)
    return found.cost, sorted(found.tours)


def test_the_cheapest_partition_within_the_fleet_is_found():
    best = Outcome(0, 40, [[1, 2], [3, 4]])
    assert recombined(3, best) == (25, [[1, 2], [3], [4]])
    assert recombined(2, best) == (37, [[1, 2, 3], [4]])


def test_a_cheaper_plan_never_serves_fewer_orders():
    assert recombined(1, Outcome(2, 30, [[3, 4]])) == (10, [[1, 2]])
    assert recombined(1, Outcome(1, 29, [[1, 2, 3]])) == (29, [[1, 2, 3]])
