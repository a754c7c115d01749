"""The edited plan beside the original, on the test days in SUMO."""

from pathlib import Path
from typing import NamedTuple

from twin import routing
from twin.errors import InputError
from twin.files import read_json, scratch_folder
from twin.pipeline import wire_graph
from twin.report import Summary
from twin.scenario.settings import PolicySettings
from twin.workbench.bench import Workbench
from twin.workbench.jobs import Job
from twin.workbench.plan_files import plan_bytes
from twin.workbench.routes import fitted


class Replay(NamedTuple):
    revision: str
    summary: Summary
    report: Path


def replay(bench: Workbench) -> None:
    draft, project, revision = bench.draft(), bench.project, bench.state.revision
    if not draft.routes:
        raise InputError("There is no plan to replay yet.")
    day, original = draft.day, routing.read_plan(project.original).routes if project.original.is_file() else ()
    plans = {"original": fitted(day.problem, original), "edited": draft.routes}

    def work(_: Job) -> None:
        with scratch_folder() as folder:
            policies = list[PolicySettings]()
            for name, routes in plans.items():
                (file := folder / f"{name}.json").write_bytes(plan_bytes(routes))
                policies += [day.scenario.policy[0].model_copy(update={"name": name, "file": file})] if routes else []
            outputs = wire_graph(day.scenario.model_copy(update={"policy": tuple(policies)})).outputs
            outcome, report = map(bench.loader.store.get, (outputs.outcome, outputs.report))
        summary = Summary.model_validate(
            read_json(outcome / "out/summary.json"), context={"cost_unit": day.cost_unit[1]}
        )
        bench.answers["replay"] = Replay(revision, summary, report / "out/report.html")
        bench.tell("Replayed the plans in SUMO.")

    bench.jobs.start("Replaying in SUMO", work)
