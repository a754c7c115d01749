"""`twin init`."""

import shlex
from pathlib import Path
from typing import Annotated

import typer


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
