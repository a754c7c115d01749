"""Running a campaign, or telling what a run would do."""

from dataclasses import replace
from pathlib import Path

from twin.campaign.cluster import Cluster
from twin.campaign.collector import Collector, Tally, collecting
from twin.campaign.fidelity import Leveller
from twin.campaign.grid import Campaign
from twin.campaign.period.options import Period
from twin.campaign.period.run import preview_period, run_period
from twin.campaign.prepare import Preparer
from twin.campaign.report import write_report
from twin.campaign.results import REPORT, RESULTS, count_unserved, refuse_newer_results, write_results
from twin.errors import InputError
from twin.files import scratch_folder
from twin.ledger import CAMPAIGN
from twin.pipeline import Progress, Store
from twin.pipeline.results_folder import CACHE, ResultsFolder, results_in


def run_campaign(campaign: Campaign | Period, out: Path, cluster: Cluster, progress: Progress) -> Tally:
    """Compute what `out` lacks, then write the tables and the report of the cells that the campaign now has."""
    out = out.absolute()
    refuse_newer_results(out / RESULTS)
    folder, store = ResultsFolder(out, progress.note), Store(out / CACHE, workers=1, progress=progress)
    with folder.locked(), folder.workbench() as scratch:
        with collecting(out / CACHE, cluster, progress) as run:
            leveller = Leveller(store, out, run)
            if isinstance(campaign, Period):
                run_period(leveller.period(campaign), store, run, scratch)
            else:
                _run_grid(leveller.grid(campaign), store, run, scratch)
            run.tally.answers += sorted(leveller.notes)
        former = [name for name, entry in folder.ledger().items() if entry.writer == CAMPAIGN]
        inputs = campaign.files if isinstance(campaign, Period) else ()
        folder.publish(results_in(scratch, CAMPAIGN), outdated=former, inputs=inputs)
    return run.tally


def _run_grid(campaign: Campaign, store: Store, run: Collector, scratch: Path) -> None:
    preparer, run.tally.cells = Preparer(campaign, store, store.root.parent), campaign.size
    outcomes = run.complete("Running cells", campaign.size, preparer.cells())
    failed = set(run.tally.failed)
    replayed = sum(getattr(cell, "sumo", False) and label.number not in failed for label, cell in campaign.cells())
    if replayed:
        replays = preparer.replays(lambda cell: cell.number not in failed)
        outcomes += run.complete("Replaying cells in SUMO", replayed, replays)
    outcomes = [replace(cell, orders_file=preparer.orders_files.get(cell.label.number)) for cell in outcomes]
    write_results(sorted(outcomes, key=lambda outcome: outcome.label.number), scratch / RESULTS)
    run.tally.unserved = count_unserved(scratch / RESULTS)
    write_report(campaign, scratch / RESULTS, list(run.tally.failed.values()), scratch / REPORT)


def preview_campaign(campaign: Campaign | Period, out: Path, progress: Progress) -> Tally:
    """Check every cell and count the missing steps. Nothing is simulated, and nothing is written to `out`."""
    if out.exists() and not out.is_dir():
        raise InputError(f"{out}: this is a file; give a folder for the results")
    refuse_newer_results(out / RESULTS)
    store = Store(out.absolute() / CACHE, workers=1, progress=progress)
    with scratch_folder() as scratch:
        leveller = Leveller(store, scratch, None)
        if isinstance(campaign, Period):
            tally = preview_period(leveller.period(campaign), store, scratch)
        else:
            tally = _preview_grid(leveller.grid(campaign), store, scratch)
    tally.answers += sorted(leveller.notes)
    return tally


def _preview_grid(campaign: Campaign, store: Store, scratch: Path) -> Tally:
    tally, seen, preparer = Tally(campaign.size), set[str](), Preparer(campaign, store, scratch)
    tally.foresee(preparer.cells(), seen)
    tally.foresee(preparer.replays(lambda cell: cell.number not in tally.failed), seen)
    return tally
