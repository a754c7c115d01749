"""Running a campaign for the command line, and telling what came of it."""

from collections.abc import Iterator
from pathlib import Path

import typer

from twin.campaign import Tally, dask_cluster, load_campaign, preview_campaign, run_campaign
from twin.campaign.results import REPORT, RESULTS
from twin.cli.progress import TerminalProgress
from twin.report.wording import counted

_MOST_LISTED = 20


def run(source: str, out: Path, *, scenario: str | None, scheduler: str | None, workers: int | None) -> Tally:
    campaign, progress = load_campaign(source, scenario=scenario), TerminalProgress()
    with dask_cluster(scheduler=scheduler, workers=workers, tell=progress.note) as cluster:
        tally = run_campaign(campaign, out, cluster, progress)
    typer.echo(f"{campaign.name}: {_cells(tally, 'computed', 'failed')}")
    typer.echo(f"Computed: {_steps(tally)}")
    for line in _failures(tally, "Failed"):
        typer.echo(line, err=True)
    if tally.unserved:
        typer.echo(
            f"Unserved: {counted(tally.unserved, 'cell')} with orders left out; see the column unserved", err=True
        )
    for line in tally.answers:
        typer.echo(line)
    typer.echo(f"Results: {out / RESULTS}\nReport: {out / REPORT}")
    return tally


def preview(source: str, out: Path, *, scenario: str | None) -> Tally:
    campaign = load_campaign(source, scenario=scenario)
    tally = preview_campaign(campaign, out, TerminalProgress())
    typer.echo(f"{campaign.name}: {_cells(tally, 'to run', 'would fail')}")
    for line in _first_few([f"Would run {tally.fresh[number]}" for number in sorted(tally.fresh)]):
        typer.echo(line)
    typer.echo(f"Would compute: {_steps(tally)}")
    for line in tally.answers:
        typer.echo(line)
    for line in _failures(tally, "Would fail"):
        typer.echo(line, err=True)
    return tally


def _cells(tally: Tally, fresh_word: str, failed_word: str) -> str:
    size, fresh, failed = tally.cells, len(tally.fresh.keys() - tally.failed.keys()), len(tally.failed)
    return (
        f"{counted(size, 'cell')}; {fresh} {fresh_word}, {size - fresh - failed} already done, {failed} {failed_word}"
    )


def _steps(tally: Tally) -> str:
    return ", ".join(f"{stage} × {count}" for stage, count in tally.steps.items()) or "nothing"


def _failures(tally: Tally, verb: str) -> Iterator[str]:
    return _first_few([f"{verb}: {label}: {cause}" for _, (label, cause) in sorted(tally.failed.items())])


def _first_few(lines: list[str]) -> Iterator[str]:
    yield from lines[:_MOST_LISTED]
    if len(lines) > _MOST_LISTED:
        yield f"… and {len(lines) - _MOST_LISTED} more"
