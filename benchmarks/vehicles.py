"""Fit what each class of vehicle uses and how long it takes to microscopic SUMO on one map, and test it on another.

    python benchmarks/vehicles.py FIT_MAP TEST_MAP

Each fit is printed beside the error of the constants that the package has.
"""

import sys
from collections.abc import Sequence
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
from scipy.optimize import nnls
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from twin.evaluation.consumption import CLASSES
from twin.files import scratch_folder
from twin.network import CRUISING_KMH, SIGNAL_DELAY_FACTOR, Kerb, Network, convert_osm, for_bicycles, read_network
from twin.routing.rule import leg_use
from twin.simulator import run_program
from twin.traffic import Leg
from twin.traffic.routes import trace
from twin.traffic.sumo_files import VAN_EMISSION_CLASS

ROUTES, LEGS = 60, 8  # a route is so many legs, and the error is that of its total
CARS_PER_LANE_KM_H = 4  # the other traffic, which makes the vehicles stop and go
DIESEL_CO2_G_KWH = 267
_COMMON = {"constantPowerIntake": 300, "propulsionEfficiency": 0.9, "recuperationEfficiency": 0.75}
# Assumed bodies: a large electric van, a lorry of 12 t, and a cargo bike with its rider.
BODIES = {
    "van": (2300, {"frontSurfaceArea": 4.6, "airDragCoefficient": 0.35, "rollDragCoefficient": 0.01} | _COMMON),
    "truck": (6500, {"frontSurfaceArea": 7.5, "airDragCoefficient": 0.6, "rollDragCoefficient": 0.007} | _COMMON),
    "bicycle": (
        140,
        {"frontSurfaceArea": 0.9, "airDragCoefficient": 1, "rollDragCoefficient": 0.01, "rotatingMass": 2}
        | {"constantPowerIntake": 5, "propulsionEfficiency": 0.75, "recuperationEfficiency": 0},
    ),
}
# HBEFA's emissions ignore the load. So its fuel is the work that it adds, in an engine of this marginal efficiency.
ENGINE = {"constantPowerIntake": 0, "propulsionEfficiency": 0.4, "recuperationEfficiency": 0}
DIESELS = {"van": VAN_EMISSION_CLASS, "truck": "HBEFA4/RT_gt7_5-12t_Euro-VI_A-C"}
DYNAMICS = {
    "van": 'vClass="delivery"',
    "truck": 'vClass="delivery" accel="1.3" decel="4" length="9"',  # SUMO's lorry, on the vans' streets
    "bicycle": f'vClass="bicycle" desiredMaxSpeed="{CRUISING_KMH / 3.6}"',
}


def paths_on(network: Network, count: int, random: np.random.Generator) -> list[np.ndarray]:
    """Quickest paths of one to ten minutes on empty streets."""
    turn_s = network.driving_s[network.turn_to] + network.turn_delay_s
    graph, paths = csr_array((turn_s, (network.turn_from, network.turn_to)), shape=(network.size,) * 2), []
    while len(paths) < count:
        origin = random.choice(np.flatnonzero(network.connected))
        time_s, before = dijkstra(graph, indices=origin, return_predecessors=True, limit=random.uniform(120, 600))
        if len(goals := np.flatnonzero(np.isfinite(time_s) & (time_s > 60) & network.connected)):
            paths += [np.array(trace(before, int(goal))) for goal in random.choice(goals, min(4, count - len(paths)))]
    return [paths[index] for index in random.permutation(count)]


def simulate(net: Path, network: Network, kinds: dict[str, tuple[str, str]], cars: int) -> dict[str, pd.DataFrame]:
    """Each kind, given by its class and its emission model, drives the same legs with the same loads."""
    random = np.random.default_rng(0)
    paths, fills = paths_on(network, ROUTES * LEGS, random), random.random(ROUTES * LEGS)
    period_s, types, trips = 7200, [], []
    for name, (vehicle_class, model) in kinds.items():
        mass_kg, body = BODIES[vehicle_class]
        emissions = DIESELS[vehicle_class] if model == "diesel" else "Energy/unknown"
        keys = "".join(
            f'<param key="{k}" value="{v}"/>' for k, v in (body | (ENGINE if model == "engine" else {})).items()
        )
        for number, path in enumerate(paths):
            mass = mass_kg + fills[number] * CLASSES[vehicle_class].payload_kg
            own = f'id="{name}-{number}" {DYNAMICS[vehicle_class]} speedDev="0" mass="{mass:.0f}"'
            types.append(f'<vType {own} emissionClass="{emissions}">{keys}</vType>')
            trips.append((random.uniform(0, period_s), f'id="{name}-{number}" type="{name}-{number}"', path))
    for_cars = [path for path in paths_on(network, cars, random) if network.open_to_cars[path].all()]
    trips += [(random.uniform(0, period_s), f'id="car-{k}" type="car"', path) for k, path in enumerate(for_cars)]
    vehicles = (
        f'<vehicle {who} depart="{at_s:.0f}" departPos="0" arrivalSpeed="0">'
        f'<route edges="{" ".join(network.link_id[path])}"/></vehicle>'
        for at_s, who, path in sorted(trips, key=lambda trip: trip[0])
    )
    routes = f'<routes><vType id="car" vClass="delivery" length="4.5"/>{"".join(types)}{"".join(vehicles)}</routes>'
    net.with_name("trips.xml").write_text(routes, encoding="utf-8")
    files = {"net-file": net.name, "route-files": "trips.xml", "tripinfo-output": "driven.xml"}
    run_program("sumo", files | {"device.emissions.probability": 1, "time-to-teleport": 120}, net.parent)
    rows = [
        (*trip.attrib["id"].rsplit("-", 1), trip.attrib["routeLength"], trip.attrib["duration"], *_emitted(trip))
        for trip in ElementTree.parse(net.with_name("driven.xml")).iter("tripinfo")
    ]
    table = pd.DataFrame(rows, columns=["kind", "leg", "length_m", "time_s", "kwh", "co2_g"])
    table = table[table["kind"] != "car"].astype({"leg": int, "length_m": float, "time_s": float})
    by_kind = {name: own.set_index("leg").sort_index() for name, own in table.groupby("kind")}
    return {
        name: own.assign(
            load_kg=fills[own.index] * CLASSES[kinds[name][0]].payload_kg, path=[paths[k] for k in own.index]
        )
        for name, own in by_kind.items()
    }


def _emitted(trip: ElementTree.Element) -> tuple[float, float]:
    return float(trip[0].attrib["electricity_abs"]) / 1000, float(trip[0].attrib["CO2_abs"]) / 1000


def drive(osm: Path) -> tuple[dict[str, pd.DataFrame], Network]:
    with scratch_folder() as folder:
        convert_osm(osm, folder / "vans.net.xml")
        streets = read_network(folder / "vans.net.xml", source=str(osm))
        cars = int(2 * CARS_PER_LANE_KM_H * (streets.lanes * streets.length_m).sum() / 1000)
        kinds = {f"{own}_{model}": (own, model) for own in DIESELS for model in ("electric", "diesel", "engine")}
        driven = simulate(folder / "vans.net.xml", streets, kinds, cars)
        convert_osm(osm, folder / "bikes.net.xml", cycled=True)
        ways = read_network(folder / "bikes.net.xml", source=str(osm), sumo_class="bicycle")
        bikes = {"bicycle_electric": ("bicycle", "electric")}
        return driven | simulate(folder / "bikes.net.xml", for_bicycles(ways, CRUISING_KMH), bikes, 0), ways


def terms_of(legs: pd.DataFrame) -> np.ndarray:
    """In the order of a Consumption's fields."""
    length_m, time_s, load_kg = (legs[name].to_numpy() for name in ("length_m", "time_s", "load_kg"))
    return np.column_stack(
        [length_m, time_s, length_m**3 / time_s**2, load_kg * length_m, length_m.clip(max=200) / 200]
    )


def fitted(terms: np.ndarray, truth: pd.Series, least: Sequence[float] | float = 0) -> list[float]:
    """No term is below its `least`."""
    scale, floor = np.abs(terms).mean(axis=0).clip(min=1e-9), np.broadcast_to(least, terms.shape[1])
    return [float(f"{value:.3g}") for value in floor + nnls(terms / scale, truth.to_numpy() - terms @ floor)[0] / scale]


def error(ours: np.ndarray, truth: pd.Series) -> str:
    routes = pd.DataFrame({"ours": ours, "truth": truth}).groupby(truth.index // LEGS).sum()
    off = (routes["ours"] / routes["truth"] - 1).abs()
    total = routes["ours"].sum() / routes["truth"].sum()
    spread = f"median {off.median():.1%}, 90th percentile {off.quantile(0.9):.1%}, most {off.max():.1%}"
    return f"total {total:.3f}, a route's error: {spread}"


def report_use(fit: dict[str, pd.DataFrame], test: dict[str, pd.DataFrame]) -> None:
    def ours(use: object, legs: pd.DataFrame, laden: bool) -> np.ndarray:
        sizes = legs["length_m"], legs["time_s"], legs["load_kg"] * laden
        return np.array([leg_use(use, *leg) for leg in zip(*sizes, strict=True)])

    for name, terms in CLASSES.items():
        legs, unseen = fit[f"{name}_electric"], test[f"{name}_electric"]
        # Short legs lie on slow streets, which would hide what a stop takes: at least the loss of braking from 30 km/h.
        mass_kg, body = BODIES[name]
        lost_share = 1 / body["propulsionEfficiency"] - body["recuperationEfficiency"]
        stop_j = lost_share * mass_kg * ((CRUISING_KMH if name == "bicycle" else 30) / 3.6) ** 2 / 2
        least = [0, body["constantPowerIntake"] / 3.6e6, 0, 0, stop_j / 3.6e6]
        speed_kmh, wh_km = (
            3.6 * legs["length_m"].sum() / legs["time_s"].sum(),
            1e6 * legs["kwh"].sum() / legs["length_m"].sum(),
        )
        print(f"{name}, kWh ({speed_kmh:.0f} km/h, {wh_km:.0f} Wh/km): {fitted(terms_of(legs), legs['kwh'], least)}")
        print(f"  on the other map: {error(ours(terms.kwh, unseen, True), unseen['kwh'])}")
    for name in DIESELS:
        legs, work, unseen = fit[f"{name}_diesel"], fit[f"{name}_engine"], test[f"{name}_diesel"]
        constants = fitted(terms_of(legs) * (1, 1, 1, 0, 1), legs["co2_g"])
        constants[3] = fitted(terms_of(work), DIESEL_CO2_G_KWH * work["kwh"])[3]
        print(f"{name}, g of CO₂: {constants}")
        print(f"  on the other map, empty: {error(ours(CLASSES[name].co2_g, unseen, False), unseen['co2_g'])}")


def report_times(runs: list[tuple[dict[str, pd.DataFrame], Network]]) -> None:
    for name, (driven, _) in zip(("fitted", "other"), runs, strict=True):
        vans, lorries = (
            sum(own["time_s"].mean() for kind, own in driven.items() if kind.startswith(k)) for k in DIESELS
        )
        print(f"lorries over vans on the {name} map: {lorries / vans:.3f}")
    (fit, ways), (test, other_ways) = runs
    legs, steady_s, terms = fit["bicycle_electric"], ways.length_m / np.minimum(ways.speed_m_s, CRUISING_KMH / 3.6), []
    for path in legs["path"]:
        turns = ways.turn_index(path[:-1], path[1:])
        delay_s, is_signalled = ways.turn_delay_s[turns], ~np.isnan(ways.turn_green_share[turns])
        at_red_s = delay_s[is_signalled].sum() / SIGNAL_DELAY_FACTOR
        terms.append((steady_s[path].sum(), at_red_s, (delay_s[~is_signalled] > 0).sum(), 1))
    print(f"bicycle: riding, waits at red, giving way, ends: {fitted(np.array(terms), legs['time_s'])}")
    legs, network = test["bicycle_electric"], for_bicycles(other_ways, CRUISING_KMH)
    ridden = [Leg.along(network, path, Kerb(path[0], 0), Kerb(path[-1], 1)) for path in legs["path"]]
    ours_s = [leg.driven @ network.driving_s[leg.links] + leg.turn_s[:-1].sum() for leg in ridden]
    print(f"  on the other map, without parking: {error(np.array(ours_s), legs['time_s'])}")


if __name__ == "__main__":
    results = [drive(Path(file)) for file in sys.argv[1:3]]
    report_use(results[0][0], results[1][0])
    report_times(results)
