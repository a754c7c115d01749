"""The cube of a published SUMO model, against SUMO run as the model's authors run it.

python benchmarks/sumo_models.py --data D --run DIR
"""

import argparse
import gzip
import subprocess
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd

import twin
from twin.cube import open_cube
from twin.evaluation.sampling import CorrelatedDays
from twin.network import Kerb
from twin.pipeline.city_folder import CityFolder
from twin.simulator import _launcher
from twin.traffic import SLOT_S, Leg

# The scenario's keys, SUMO's arguments, and the time of day at SUMO's second 0.
MODELS = {
    "bologna": ('sumocfg = "{}/run.sumocfg"\n[traffic]\nstarts_at = "15:00"', "-c run.sumocfg", 54000),
    "ingolstadt": ('sumocfg = "{}/ingolstadt21.sumocfg"\n[traffic]', "-c ingolstadt21.sumocfg", 0),
    "wildau": (
        'net = "{0}/wildau.net.xml.gz"\n[traffic]\nroutes = "{0}/flows.rou.xml"',
        "-n wildau.net.xml.gz -r flows.rou.xml",
        0,
    ),
}
SEEDS, SAMPLED_DAYS, SAMPLED_CARS = range(101, 121), 100, 600


def authors_trips(folder: Path, arguments: str, output: Path, more: str = "") -> pd.DataFrame:
    """Of the cars and vans that arrived without a stop, by id: their links, and when they left each."""
    if not output.exists():
        output.parent.mkdir(parents=True, exist_ok=True)
        partial = output.with_name(f"partial-{output.name}")
        recording = f"--vehroute-output {partial.name} --vehroute-output.exit-times --vehroute-output.last-route"
        copy = output.parent / "model"
        copy.mkdir(exist_ok=True)
        for file in folder.iterdir():
            (copy / file.name).write_bytes(file.read_bytes())
        command = f"{arguments} {recording} {more} --xml-validation never --no-step-log --no-warnings"
        subprocess.run([*_launcher("sumo"), *command.split()], cwd=copy, check=True, stdout=subprocess.DEVNULL)
        (copy / partial.name).rename(output)
    with gzip.open(output) as xml:
        vehicles = list(ElementTree.parse(xml).iter("vehicle"))
    rows = {
        vehicle.attrib["id"]: {
            "links": tuple(route.attrib["edges"].split()),
            "exits_s": np.array(route.attrib["exitTimes"].split(), float),
            "depart_s": float(vehicle.attrib["depart"]),
            "is_car": not vehicle.get("type", "").startswith(("bus", "truck", "pt_", "ignoring")),
        }
        for vehicle in vehicles
        if (route := vehicle.find(".//route[@exitTimes]")) is not None
    }
    return pd.DataFrame.from_dict(rows, orient="index")


def compare(name: str, data: Path, run: Path) -> dict[str, float]:
    keys, arguments, offset_s = MODELS[name]
    (run / name).mkdir(parents=True, exist_ok=True)
    (run / name / "scenario.toml").write_text("[network]\n" + keys.format((data / name).resolve().as_posix()))
    twin.Twin(run / name, run / name / "out").simulate()
    cube, network = open_cube(run / name / "out/cube.nc"), CityFolder(run / name / "out").network()
    network = replace(network, trip_ends_s=0)  # the cars do not stop
    trips = pd.concat(
        authors_trips(data / name, arguments, run / name / f"seed-{seed}.xml.gz", f"--seed {seed}") for seed in SEEDS
    )
    # A trip's first and last links are driven in part.
    trips = trips[trips["is_car"] & trips["links"].map(lambda ids: len(ids) > 2 and {*ids} <= network.index_of.keys())]
    trips["entry_s"] = trips["exits_s"].str[0] + offset_s
    trips["taken_s"] = trips["exits_s"].str[-2] - trips["exits_s"].str[0]
    mean_s = cube["mean_s"].to_numpy()

    def by_the_hour_s(ids: tuple[str, ...], entry_s: float) -> float:
        now_s = entry_s
        for link in ids[1:-1]:
            now_s += mean_s[network.index_of[link], int(now_s // 3600) % 24]
        return now_s - entry_s

    def leg_of(ids: tuple[str, ...]) -> Leg:
        links = np.array([network.index_of[link] for link in ids[1:]])
        return Leg.along(network, links, Kerb(int(links[0]), 0), Kerb(int(links[-1]), 0))

    by_car = trips.groupby(level=0).agg(
        links=("links", "first"), entry_s=("entry_s", "mean"), runs=("taken_s", "size"), sd_s=("taken_s", "std")
    )
    cars = by_car[by_car["runs"] == len(SEEDS)].sample(SAMPLED_CARS, random_state=0)
    # A car that sets out in the same second meets the same signal phases in each run, which a van does not.
    alike = trips.groupby(["links", trips["entry_s"] // SLOT_S])["taken_s"]
    sampler, legs = CorrelatedDays(cube, None, 1, 0), list(map(leg_of, cars["links"]))
    days = [sampler.roads(day) for day in range(SAMPLED_DAYS)]
    sampled_s = np.array(
        [[day(leg, at_s) - at_s for leg, at_s in zip(legs, cars["entry_s"], strict=True)] for day in days]
    )
    return {
        "trips": len(trips) / len(SEEDS),
        "total time": sum(map(by_the_hour_s, trips["links"], trips["entry_s"])) / trips["taken_s"].sum(),
        "total of sampled days": sampled_s.mean() / trips.loc[cars.index, "taken_s"].mean(),
        "author's deviation of one car, s": np.sqrt((cars["sd_s"] ** 2).mean()),
        "of a route in one slot, s": np.sqrt(alike.transform("var").mean()),
        "our deviation, s": np.sqrt(sampled_s.var(axis=0, ddof=1).mean()),
    }


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--run", type=Path, required=True)
    parser.add_argument("--models", nargs="+", default=list(MODELS))
    options = parser.parse_args()
    print(pd.DataFrame({name: compare(name, options.data, options.run) for name in options.models}).round(3))
