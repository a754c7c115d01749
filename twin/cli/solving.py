"""`twin solve`: a problem file in, a plan file out, in our form or in VROOM's."""

from pathlib import Path
from typing import NamedTuple

import typer

from twin import routing
from twin.arrays import Floats
from twin.cli.ending import UNSERVED
from twin.clock import format_clock
from twin.errors import InputError
from twin.files import keeping_the_former, write_json
from twin.ledger import is_listed
from twin.routing import vroom

_EXACT_SECONDS = 60


class OnCity(NamedTuple):
    """Where a problem without matrices gets them."""

    folder: Path
    depart: str
    quantile: float | None


def run_solve(
    file: Path,
    out: Path,
    seconds: float | None,
    iterations: int | None,
    seed: int,
    exact: bool,
    city: OnCity | None = None,
) -> None:
    if exact and iterations is not None:
        raise InputError("--exact stops by time alone; give --seconds in place of --iterations")
    if out.is_dir() or out.resolve() == file.resolve():
        raise InputError(f"{out}: give --out a file of its own, such as plan.json")
    if is_listed(out):
        raise InputError(f"{out}: this is a result of another command; give --out a file of its own")
    read = _read_on_city(file, city) if city else routing.read_any_problem(file)
    problem = read.problem if isinstance(read, vroom.VroomProblem) else read
    if exact:
        if isinstance(read, vroom.VroomProblem) and len({origin.priority for origin in read.origins.values()}) > 1:
            raise InputError("The exact solver takes the paper's model, which has no priorities; use the search.")
        plan = routing.solve_exact(problem, seconds=_EXACT_SECONDS if seconds is None else seconds)
    elif isinstance(read, vroom.VroomProblem):
        plan = vroom.solve_vroom(read, seconds=seconds, iterations=iterations, seed=seed)
    else:
        plan = routing.solve(problem, seconds=seconds, iterations=iterations, seed=seed)
    if isinstance(read, vroom.VroomProblem):
        if read.unknown_keys:
            _warn(f"{file}: keys not known, and not used: {', '.join(read.unknown_keys)}")
        with keeping_the_former(out, _warn) as scratch:
            write_json(scratch, solution := vroom.solution_content(read, plan))
        _tell(plan, solution["summary"]["cost"], out)
    else:
        with keeping_the_former(out, _warn) as scratch:
            routing.write_plan(plan, scratch)
        _tell(plan, plan.objective, out)


def _read_on_city(file: Path, on: OnCity) -> vroom.VroomProblem:
    import pandas as pd

    from twin.library.city import City, times_of_profile
    from twin.osrm import Timing
    from twin.trips.matrix import kerbs_of, pair_times

    timing, city = Timing.of(on.depart, on.quantile), City.open(on.folder)

    def measure(profile: str, places: dict[str, tuple[float, ...]]) -> tuple[Floats, Floats]:
        times = times_of_profile(city, profile)
        points = pd.DataFrame(list(places.values()), columns=["lon", "lat"]).assign(id=list(places), own_side=False)
        kerbs = kerbs_of(times, points, timing.depart_s)
        return pair_times(times, kerbs, kerbs, *timing)

    read = routing.read_any_problem(file, lambda document: vroom.translate(vroom.with_matrices(document, measure)))
    if not isinstance(read, vroom.VroomProblem):
        raise InputError(f"{file}: --city is for VROOM's problems, and this one has its own times; leave it out")
    kind = "Mean times" if on.quantile is None else f"Times that suffice on a share {on.quantile:g} of days,"
    typer.echo(f"{kind} for setting out at {format_clock(timing.depart_s)}; --depart and --quantile choose others.")
    return read


def _warn(text: str) -> None:
    typer.echo(f"Warning: {text}", err=True)


def _tell(plan: routing.Plan, objective: float, out: Path) -> None:
    gap = "" if plan.gap is None else f", gap {plan.gap:.2%}"
    typer.echo(f"Objective {objective:.10g}, routes {len(plan.routes)}{gap}. Wrote {out}.")
    if plan.skipped:
        typer.echo(f"Skipped at their price: {', '.join(plan.skipped)}")
    for order in plan.unserved:
        typer.echo(f"Unserved: {order.id}: {order.reason}", err=True)
    if plan.unserved:
        raise typer.Exit(UNSERVED)
