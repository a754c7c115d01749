"""`twin replan`: who must be rung, what to change, and what that costs."""

from pathlib import Path

from twin.cli.progress import TerminalProgress, plain_console
from twin.clock import format_clock
from twin.ledger import REPLANNED
from twin.pipeline import Run
from twin.pipeline.publishing import HISTORY
from twin.pipeline.real_day import replan
from twin.pipeline.replan_words import grounds_of, sections_of


def run_replan(scenario: str, out: Path, policy: str, progress: Path, now: str) -> bool:
    """Return whether every known order is served."""
    day, console = replan(Run(scenario, out, TerminalProgress()), policy, progress, now), plain_console()
    for heading, lines in sections_of(day):
        console.print(heading, style="bold")
        for line in lines:
            console.print(f"  {line}")
    for order in day.handout.plan.unserved:
        console.print(f"Unserved: {order.id}: {order.reason}", style="red")
    for line in grounds_of(day):
        console.print(line)
    if day.since_s is not None:
        console.print(
            f"The re-plan of {format_clock(day.since_s)} is taken to be in force; if not, delete {out / HISTORY}."
        )
    console.print(f"The rest of the day from {format_clock(day.now_s)}: {out / REPLANNED}")
    return not day.handout.plan.unserved
