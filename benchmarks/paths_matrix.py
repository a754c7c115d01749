"""An 81 × 81 matrix of robust paths on real maps, on all cores.

python benchmarks/paths_matrix.py --data DATA                            # both maps, random deviations
python benchmarks/paths_matrix.py --data DATA --maps centre --run DIR    # simulated times, from a run on that map
"""

import argparse
import math
import statistics
import tempfile
import time
from pathlib import Path

import numpy as np
import xarray as xr

from twin.network import Network, convert_osm, read_network
from twin.paths import LinkGraph, Places, robust_legs

PLACES = 81
REPEATS = 3
CASES = [  # Γ, and whether deviations are rounded to 0.1 s, as a run does
    ([20], True),
    ([20], False),
    ([0, 5, 20, math.inf], True),
]


def load_map(file: Path) -> Network:
    with tempfile.TemporaryDirectory() as folder:
        convert_osm(file, Path(folder) / "map.net.xml")
        return read_network(Path(folder) / "map.net.xml", source=file.name)


def random_times(network: Network, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """Means from length and speed limit, and uniform deviations (§4.1) of up to the mean, for 12 hours."""
    mean_s = np.tile(network.driving_s[:, None], 12)
    return mean_s, mean_s * rng.random(mean_s.shape)


def simulated_times(network: Network, run: Path) -> tuple[np.ndarray, np.ndarray]:
    cube = xr.load_dataset(run / "cube.nc").transpose("link", "hour", ...)
    if not np.isin(network.link_id, cube["link"]).all():
        raise SystemExit(f"{run} was simulated on another map; name its map with --maps")
    cube = cube.sel(link=network.link_id)
    return cube["mean_s"].to_numpy().astype(float), cube["std_s"].to_numpy().astype(float)


def time_map(name: str, network: Network, run: Path | None, seed: int) -> None:
    rng = np.random.default_rng(seed)
    mean_s, deviation_s = simulated_times(network, run) if run else random_times(network, rng)
    graph = LinkGraph(network.length_m, network.turn_from, network.turn_to)
    places = Places(rng.choice(np.flatnonzero(network.connected), PLACES), rng.random(PLACES))
    hour = rng.integers(mean_s.shape[1], size=PLACES)
    period = np.tile(hour[:, None], PLACES)
    period[0] = hour  # a leg from the depot takes its destination's hour

    for gammas, rounded in CASES:
        used_s = deviation_s.round(1) if rounded else deviation_s
        wall_s, cpu_s = [], []
        for _ in range(REPEATS):
            wall, cpu = time.perf_counter(), time.process_time()
            robust_legs(graph, places, mean_s, used_s, period, gammas=gammas, time_cost=1, distance_cost=0.02)
            wall_s.append(time.perf_counter() - wall)
            cpu_s.append(time.process_time() - cpu)
        budgets = ", ".join("max" if math.isinf(gamma) else str(gamma) for gamma in gammas)
        cells = [name, f"{network.size:,}", budgets, "to 0.1 s" if rounded else "unrounded"]
        cells += [f"{statistics.median(timings_s):.2f}" for timings_s in (wall_s, cpu_s)]
        print(f"| {' | '.join(cells)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--data", type=Path, required=True, help="the folder that holds krakow/MAP.osm.gz")
    parser.add_argument("--maps", nargs="+", default=["centre", "city"])
    parser.add_argument("--run", type=Path, help="a run's folder, whose cube.nc gives the means and deviations")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    print("| Map | Links | Γ | Deviations | Wall (s) | CPU (s) |\n" + "|---" * 6 + "|")
    for name in options.maps:
        time_map(name, load_map(options.data / "krakow" / f"{name}.osm.gz"), options.run, options.seed)


if __name__ == "__main__":
    main()
