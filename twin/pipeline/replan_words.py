"""What a dispatcher reads after a re-plan, in the terminal and in the workbench."""

from collections.abc import Iterator

from twin.pipeline.real_day import Replanned
from twin.report.wording import counted, percent

Section = tuple[str, list[str]]  # a heading and its lines


def sections_of(day: Replanned) -> list[Section]:
    """Who must be rung, what to change, and what that costs."""
    costs = [("What it costs, against carrying on as planned:", day.handout.costs)] if day.handout.costs else []
    return [_late(day), _changes(day), *costs]


def grounds_of(day: Replanned) -> Iterator[str]:
    yield from (f"Warning: {note}" for note in day.notes)
    for vehicle in day.frozen:
        yield f"Warning: van {vehicle} cannot be re-planned, since its route breaks a rule of the scenario."
    if day.handout.plan.skipped:
        yield f"Skipped at their price: {', '.join(day.handout.plan.skipped)}"
    if day.unseen:
        yield f"Without a row, and so taken to have left as planned: van {', '.join(map(str, day.unseen))}."
    yield f"Driving is taken to need {percent(day.pace)} of its usual time today."


def _late(day: Replanned) -> Section:
    lines = [
        f"{'' if row.ring else 'At risk: '}{row.order}{f' ({row.name})' if row.name not in ('', row.order) else ''}: "
        f"due by {row.window_end}, now expected {row.promise_from}-{row.promise_until} on van {row.vehicle} "
        f"({percent(row.late_share)} late)"
        for row in day.handout.late.sort_values("ring", ascending=False, kind="stable").itertuples()
    ]
    rung = int(day.handout.late["ring"].sum())
    return (
        f"Ring {counted(rung, 'customer')}, who will be late:" if rung else "No customer is likely to be late.",
        lines,
    )


def _changes(day: Replanned) -> Section:
    if day.handout.instructions:
        return "What to change:", day.handout.instructions
    is_by_choice = not (day.frozen or day.handout.plan.unserved)
    return "Change nothing: no change would repay its price." if is_by_choice else "No van's route changes.", []
