"""The cube, from the training days or from a table of link times."""

import importlib.metadata
from pathlib import Path

import pandas as pd

from twin import cube
from twin.network import Network
from twin.pipeline.step import Build, stored
from twin.pipeline.steps.demand import read_day
from twin.simulator import SUMO_VERSION
from twin.traffic import TrafficModel

CUBE_FILE = "out/cube.nc"
stored_cube = stored("cube", "Building the cube", read=lambda folder: cube.open_cube(folder / CUBE_FILE))


@stored_cube
def from_days(
    build: Build, model: TrafficModel, days: list[Path], status: str, seed: int, mode: str, keys: str
) -> None:
    """`keys` are those of [traffic] that shaped the days, as JSON."""
    provenance = _provenance(f"SUMO {SUMO_VERSION}, {mode}", calibration=status, seed=str(seed), traffic=keys)
    times = (read_day(day).times for day in days)
    cube.cube_from_days(model.network, times, provenance, build.folder / CUBE_FILE, model.period_s)


@stored_cube
def from_table(build: Build, network: Network, link_times: pd.DataFrame) -> None:
    cube.cube_from_table(network, link_times, _provenance("a table of measured link times"), build.folder / CUBE_FILE)


def _provenance(source: str, **more: str) -> dict[str, str]:
    software = f"freight-twin {importlib.metadata.version('freight-twin')}"
    return {
        "title": "Link travel times",
        "software": software,
        "history": f"Written by {software}",
        "source": source,
        **more,
    }
