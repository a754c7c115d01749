"""The commands, their arguments and their exit statuses. Each imports its libraries only when it runs."""

import atexit
import gc
import importlib.metadata
import shlex
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

from twin.cli.ending import BAD_INPUT, FAILED, UNSERVED, clean_ending
from twin.errors import InputError

app = typer.Typer(
    help="Plan city deliveries on simulated traffic, then drive the plans through days that they never saw.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
ScenarioArgument = Annotated[
    str, typer.Argument(help="A scenario file, its folder, or a bundled name: krakow-day, krakow-demo, krakow.")
]
OutOption = Annotated[Path, typer.Option(help="The folder for the results. What it already holds is reused.")]
NoReplayOption = Annotated[bool, typer.Option("--no-replay", help="Judge the plans in SimPy alone, which is quicker.")]
DepartOption = Annotated[str, typer.Option(help="The time of day at which trips set out.")]
QuantileOption = Annotated[
    float | None, typer.Option(help="Times that suffice on this share of days, such as 0.9, in place of means.")
]
_USUAL_DEPARTURE = "08:00"

_STAGES = {
    "run": "Run every stage, from the map to the report.",
    "calibrate": "Fit the traffic to the counts, learn from the journeys, and score both.",
    "simulate": "Simulate the days and build the cube of link times.",
    "plan": "Plan the orders under each policy.",
    "evaluate": "Drive the plans through the test days in SimPy.",
    "replay": "Drive the plans through the test days in SUMO too.",
    "report": "Write the report, after any stage that it still needs.",
}


def _print_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"freight-twin {importlib.metadata.version('freight-twin')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Show the version.")] = False,
) -> None: ...


def _run_stage(stage: str, scenario: str, out: Path) -> None:
    from twin.cli.stages import run_stage

    if not run_stage(stage, scenario, out):
        raise typer.Exit(UNSERVED)


def _stage_command(stage: str) -> Callable[..., None]:
    def command(scenario: ScenarioArgument, out: OutOption) -> None:
        _run_stage(stage, scenario, out)

    def with_report(scenario: ScenarioArgument, out: OutOption, no_replay: NoReplayOption = False) -> None:
        _run_stage("fast report" if no_replay else "report", scenario, out)

    return with_report if stage in ("run", "report") else command


for _stage, _help in _STAGES.items():
    app.command(_stage, help=_help)(_stage_command(_stage))


@app.command()
def estimate(
    scenario: ScenarioArgument,
    trips: Annotated[Path, typer.Argument(help="A table of trips: from where, to where, and when.")],
    out: OutOption,
) -> None:
    """Estimate the time of each trip, and the range that holds with the promised chance."""
    from twin.cli.stages import run_estimate

    run_estimate(scenario, trips, out)


@app.command()
def matrix(
    scenario: ScenarioArgument,
    points: Annotated[Path, typer.Argument(help="A table of points: lon, lat, and perhaps id.")],
    out: OutOption,
    depart: DepartOption = _USUAL_DEPARTURE,
    days: Annotated[int, typer.Option(min=0, help="Add this many jointly sampled days to matrix.nc.")] = 0,
    vehicle: Annotated[str | None, typer.Option(help="The name of a type of vehicle in the scenario.")] = None,
) -> None:
    """Write the travel times between all points, with their ranges."""
    from twin.cli.stages import run_matrix

    run_matrix(scenario, points, out, depart, days, vehicle)


@app.command()
def replan(
    scenario: ScenarioArgument,
    out: Annotated[Path, typer.Option(help="The folder that holds the morning's plan.")],
    policy: Annotated[str, typer.Option(help="The policy whose plan was sent out.")],
    progress: Annotated[
        Path, typer.Option(help="A table of vehicle, order, arrival, departure, and perhaps lon, lat.")
    ],
    now: Annotated[str, typer.Option(help="The time of day, such as 11:30.")],
) -> None:
    """Plan the rest of a real day again, from what has happened so far."""
    from twin.cli.replanning import run_replan

    if not run_replan(scenario, out, policy, progress, now):
        raise typer.Exit(UNSERVED)


@app.command()
def clean(folder: Annotated[Path, typer.Argument(help="The folder of a run's or a campaign's results.")]) -> None:
    """Drop from the cache what the last run does not need."""
    from twin.pipeline.cleaning import clean_cache

    results, freed_bytes, kept_bytes = clean_cache(folder)
    typer.echo(
        f"Stored results dropped: {results:,}. Freed {freed_bytes / 1e6:,.1f} MB, kept {kept_bytes / 1e6:,.1f} MB."
    )


@app.command()
def check(scenario: ScenarioArgument) -> None:
    """Find every fault in a scenario and its files, without simulating."""
    from twin.cli.stages import run_check

    run_check(scenario)


@app.command()
def init(
    folder: Annotated[Path, typer.Argument(help="The folder for the new project.")],
    orders: Annotated[Path | None, typer.Option(help="Your own orders; the map's area is taken from them.")] = None,
    osm: Annotated[Path | None, typer.Option(help="Your own map file, in place of a download.")] = None,
    sumocfg: Annotated[Path | None, typer.Option(help="Your own SUMO model, in place of a map.")] = None,
) -> None:
    """Write a commented starter project."""
    from twin.scenario.starter import CAMPAIGN_FILE, write_starter

    scenario = write_starter(folder, orders=orders, osm=osm, sumocfg=sumocfg)
    command = shlex.join(["twin", "run", str(scenario), "--out", str(folder / "out")])
    typer.echo(f"Wrote {scenario}. Read it, then run:\n  {command}")
    if (campaign := folder / CAMPAIGN_FILE).exists():
        command = shlex.join(["twin", "campaign", str(campaign), "--out", str(folder / "out")])
        typer.echo(f"That plans the busiest date. To ask about all the dates, read {campaign}, then run:\n  {command}")


@app.command()
def solve(
    problem: Annotated[Path, typer.Argument(help="A problem in our JSON or VROOM's, or a VRPLIB file.")],
    out: Annotated[Path, typer.Option(help="The file for the plan.")],
    seconds: Annotated[float | None, typer.Option(help="Stop after this long, compilation aside.")] = None,
    iterations: Annotated[int | None, typer.Option(help="Stop after this many steps, so that runs repeat.")] = None,
    seed: Annotated[int, typer.Option(min=0, help="The search's random seed.")] = 0,
    exact: Annotated[bool, typer.Option("--exact", help="Solve the mixed-integer programme with HiGHS.")] = False,
    city: Annotated[
        Path | None, typer.Option(help="A folder of results, whose city times a VROOM problem that has no matrices.")
    ] = None,
    depart: DepartOption = _USUAL_DEPARTURE,
    quantile: QuantileOption = None,
) -> None:
    """Plan routes on given matrices, or on a city's times."""
    from twin.cli.solving import OnCity, run_solve

    if not city and (depart, quantile) != (_USUAL_DEPARTURE, None):
        raise InputError("--depart and --quantile choose among a city's times; give --city too")
    run_solve(problem, out, seconds, iterations, seed, exact, OnCity(city, depart, quantile) if city else None)


@app.command()
def serve(
    scenario: ScenarioArgument,
    out: OutOption,
    port: Annotated[int, typer.Option(min=0, max=65535, help="On this computer alone; 0 takes any free one.")] = 8642,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Print the address, and open nothing.")] = False,
    depart: DepartOption = _USUAL_DEPARTURE,
    quantile: QuantileOption = None,
) -> None:
    """Open the workbench in a browser, and answer OSRM's table and route requests."""
    from twin.cli.serving import run_server

    run_server(scenario, out, port, not no_browser, depart, quantile)


@app.command()
def campaign(
    campaign: Annotated[str, typer.Argument(help="A campaign file, or a bundled name such as paper-quick.")],
    out: OutOption,
    scheduler: Annotated[
        str | None, typer.Option(help="A running Dask scheduler, such as tcp://HOST:8786, in place of a local cluster.")
    ] = None,
    scenario: Annotated[str | None, typer.Option(help="A scenario to use in place of the campaign's own.")] = None,
    workers: Annotated[int | None, typer.Option(min=1, help="Local workers; by default one for each core.")] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Check the cells and show what would run.")] = False,
) -> None:
    """Run a scenario over a grid of settings, on Dask."""
    from twin.cli.campaign import preview, run

    if dry_run:
        if preview(campaign, out, scenario=scenario).failed:
            raise typer.Exit(BAD_INPUT)
        return
    tally = run(campaign, out, scenario=scenario, scheduler=scheduler, workers=workers)
    if tally.failed or tally.unserved:
        raise typer.Exit(FAILED if tally.failed else UNSERVED)


def main() -> None:
    atexit.register(gc.freeze)  # every file is closed by then, and a last look for garbage would take a second
    gc.set_threshold(20_000)  # imports, compiling and SimPy make millions of objects, and little of it is garbage
    with clean_ending():
        app()
