"""Plans with a hub, against vans alone and against a fixed radius round the hub with each level solved by PyVRP.

    twin simulate DATA/krakow/green.toml --out DIR
    python benchmarks/hubs.py DATA DIR [DRAWS]

Windows are hard for all, since PyVRP has no others, and our checker prices every plan. Draw 0 is the file's own orders;
the others deal its windows and loads out anew among its doors. Orders that only a bike can reach even without the zone
are left out for all, so that vans alone can do the same work.
"""

import sys
import time
import tomllib
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pyvrp

import twin
from twin.routing import Plan, Problem, Reload, Route, Visit, Windows, solve
from twin.routing.hubs.choosing import as_late_as_is_free, whole_plan
from twin.routing.hubs.levels import Levels, Opening
from twin.routing.hubs.lots import is_lot, loading_late, lots_of
from twin.routing.scheduling import timed_routes
from twin.routing.screening import impossible_orders
from twin.routing.search.building import build_model

RADII_M = (500, 800, 1100, 1500)
LEVEL_S = 3, 9  # PyVRP's CPU time for the bikes and for the vans, at each radius
SCALE, FAR, PRIZE = 8000, 10**6, 10**7  # a second of duty costs 100


def fleets(keys: dict) -> dict[str, list[dict]]:
    diesel, electric, bike = keys["fleet"]["type"]
    more = diesel | {"vehicles": 6}
    return {
        "as written": [diesel, electric, bike],
        "no electric vans": [more, bike],
        "no zone": [diesel | {"vehicles": 0}, more | {"name": "unbarred diesel van"}, bike],
    }


def with_hard_windows(problem: Problem) -> Problem:
    def hardened(window: Windows) -> Windows:
        return Windows(*[window.wanted_s if window.wanted_s[0] <= window.wanted_s[1] else window.hard_s] * 2)

    stops = []
    for stop in problem.stops:
        first, *others = map(hardened, stop.windows)
        stops.append(replace(stop, window_s=first.soft_s, hard_window_s=first.hard_s, other_windows=tuple(others)))
    return replace(problem, stops=tuple(stops))


def by_pyvrp(problem: Problem, seconds: float) -> list[Route]:
    """Each window is a client of its own, and the hub's handling lies on the way into it."""

    def whole(amounts: object) -> list[int]:
        return np.ceil(np.clip(amounts, 0, FAR)).astype(int).tolist()

    kinds = [kind for kind, van in enumerate(problem.fleet) if van.count]
    options = [(stop, window) for stop in problem.stops for window in range(len(stop.windows))]
    if not (kinds and options):
        return []
    vans = [problem.fleet[kind] for kind in kinds]
    places = np.array([*(van.start for van in vans for _ in range(2)), *(stop.place for stop, _ in options)])
    setup_s, first = np.array([*[0] * 2 * len(vans), *(stop.setup_s for stop, _ in options)]), 2 * len(vans)
    depots, types, costs, durations = [], [], [], []
    for number, van in enumerate(vans):
        travel, shift, pairs = problem.travels[van.travel], van.shift, np.ix_(places, places)
        time_s = travel.time_s[pairs] + setup_s * (places[:, None] != places)
        per_m = van.costs.distance_m + (van.battery.kwh_cost * 1.4 * van.battery.use.per_m if van.battery else 0)
        time_s[:, [first + k for k, (stop, window) in enumerate(options) if van.travel in stop.barred_from(window)]] = (
            FAR
        )
        np.fill_diagonal(time_s, 0)
        durations.append(whole(time_s))
        costs.append(whole(np.where(time_s < FAR, SCALE * per_m * travel.distance_m[pairs], FAR)))
        depots += [pyvrp.Depot(2 * number), pyvrp.Depot(2 * number + 1, service_duration=int(van.reload_s))]
        terms = {
            "start_depot": 2 * number,
            "end_depot": 2 * number,
            "fixed_cost": round(SCALE * van.costs.vehicle),
            "unit_duration_cost": round(SCALE * van.costs.duty_s),
            "tw_early": whole(shift.hours_s[0]),
            "tw_late": int(shift.hours_s[1]),
            "shift_duration": int(shift.regular_duty_s),
            "max_overtime": int(shift.max_duty_s - shift.regular_duty_s),
            "unit_overtime_cost": round(SCALE * van.costs.overtime_s),
            "reload_depots": [2 * number + 1] * bool(van.reload_places),
        }
        types.append(pyvrp.VehicleType(van.count, whole(van.capacity), profile=number, **terms))
    clients, members = [], {stop.id: [] for stop in problem.stops}
    for number, (stop, window) in enumerate(options):
        opens_s, closes_s = np.clip(np.add(stop.windows[window].hard_s, stop.setup_s), 0, FAR)
        times_s = whole([stop.service_s, min(opens_s, closes_s // 1), closes_s // 1])
        prize, group = PRIZE * (1 + 10 * is_lot(stop.id)), list(members).index(stop.id)
        loads = whole(stop.delivery), whole(stop.pickup)
        clients.append(pyvrp.Client(first + number, *loads, *times_s, prize=prize, required=False, group=group))
        members[stop.id].append(number)
    groups = [pyvrp.ClientGroup(own, required=False) for own in members.values()]
    data = pyvrp.ProblemData([pyvrp.Location(0, 0)] * len(places), clients, depots, types, costs, durations, groups)
    params = pyvrp.SolveParams(penalty=pyvrp.PenaltyParams(max_penalty=PRIZE))
    routes, until_s = [], time.process_time() + seconds
    for found in pyvrp.solve(data, lambda _: time.process_time() > until_s, params=params).best.routes():
        kind, steps = kinds[found.vehicle_type()], list(found)[1:-1]
        calls = (
            Visit(options[step.idx][0].id, window=options[step.idx][1])
            if step.is_client()
            else Reload(problem.fleet[kind].start)
            for step in steps
        )
        routes.append(Route(0, activities=tuple(calls), vehicle_type=kind))
    return list(filter(None, timed_routes(problem, routes)))


def within_radius(problem: Problem, radius_m: float) -> Plan:
    """What the bikes cannot take stays with the vans. The lots and their windows are worked out as in our own plans."""
    [hub], levels = problem.hubs, Levels(problem)
    [bike] = (van for van in problem.fleet if van.start == hub.place)
    near = {
        stop.id for stop in problem.stops if problem.travels[bike.travel].distance_m[hub.place, stop.place] <= radius_m
    }
    lower = levels.of_couriers(near, [Opening(hub)])
    couriers = by_pyvrp(lower, LEVEL_S[0])
    couriers = as_late_as_is_free(lower, build_model(lower), couriers, False) if couriers else []
    lots = lots_of(problem, couriers := [loading_late(lower, route, 0) for route in couriers])
    upper = levels.of_feeders({visit.id for route in couriers for visit in route.stops}, lots)
    return whole_plan(problem, couriers, by_pyvrp(upper, LEVEL_S[1]), lots)


def in_words(plan: Plan) -> str:
    return (
        "breaks a rule"
        if plan.breaches
        else f"{plan.objective:,.0f}" + f" ({len(plan.unserved)} left out)" * bool(plan.unserved)
    )


def main() -> None:
    data, out = map(Path, sys.argv[1:3])
    city, orders = twin.City.open(out), pd.read_csv(data / "krakow/orders-green.csv")
    keys = tomllib.loads((data / "krakow/green.toml").read_text(encoding="utf-8"))
    for draw in range(int(sys.argv[3]) if len(sys.argv) > 3 else 3):
        doors = orders[["lon", "lat"]].sample(frac=1, random_state=draw).to_numpy() if draw else orders[["lon", "lat"]]
        dealt = orders.assign(lon=np.asarray(doors)[:, 0], lat=np.asarray(doors)[:, 1])
        by_van = city.instance(dealt, fleet={"type": fleets(keys)["no zone"][:2]}).problem("hourly")
        dealt = dealt.drop(index=list(impossible_orders(with_hard_windows(by_van))))
        print(f"draw {draw}: {len(dealt)} orders")
        for name, types in fleets(keys).items():
            day = city.instance(dealt, fleet={"type": types})
            problem, began_s = with_hard_windows(day.problem("hourly")), time.process_time()
            ours = solve(problem, workers=1)
            taken_s, [hub] = time.process_time() - began_s, problem.hubs
            vans = replace(problem, hubs=(), fleet=tuple(van for van in problem.fleet if van.start != hub.place))
            by_bike = sum(
                len(route.stops) for route in ours.routes if problem.fleet[route.vehicle_type].start == hub.place
            )
            rivals = {f"{radius_m} m": within_radius(problem, radius_m) for radius_m in RADII_M}
            rivals |= {"PyVRP's vans": within_radius(problem, -1), "our vans": solve(vans, workers=1)}
            print(f"draw {draw}, {name}: ours {in_words(ours)}, {by_bike} by bike, {taken_s:.0f} CPU-s")
            print("  " + "; ".join(f"{rival} {in_words(plan)}" for rival, plan in rivals.items()), flush=True)


if __name__ == "__main__":
    main()
