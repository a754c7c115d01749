"""The plans as files for other programs."""

from pathlib import Path

import pandas as pd

from twin import evaluation
from twin.evaluation import Experiment
from twin.files import copy_file, write_json
from twin.network import Network
from twin.pipeline.plan_basis import write_basis
from twin.pipeline.step import Build, stored
from twin.pipeline.steps.streets import NET_FILE
from twin.policies import Policy, Workload


@stored("export", "Exporting plans")
def export_plans(
    build: Build,
    map_folder: Path,
    network: Network,
    plans: dict[str, Path],
    experiment: Experiment,
    names: dict[str, str],
) -> None:
    out = build.folder / "out"
    for policy, folder in plans.items():
        copy_file(folder / "plan.json", out / f"plans/{policy}.json")
        copy_file(folder / "problem.json", out / f"problems/{policy}.json")
        write_json(out / f"geojson/{policy}.geojson", evaluation.geojson(experiment.tours[policy], names))
        evaluation.write_sumo_config(network, experiment.tours[policy], out / f"sumo/{policy}.sumocfg", NET_FILE)
    copy_file(map_folder / NET_FILE, out / "sumo" / NET_FILE)


@stored("basis", "Noting what the plans rest on")
def export_basis(build: Build, workload: Workload, orders: pd.DataFrame, policies: dict[str, Policy]) -> None:
    for name, policy in policies.items():
        write_basis(build.folder / f"out/basis/{name}.json", policy, workload, orders)
