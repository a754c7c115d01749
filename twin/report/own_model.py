"""What a user's own SUMO model and a microscopic replay have to tell."""

from collections.abc import Iterator

from twin.clock import format_clock
from twin.evaluation.parking import QUEUE_REACH_M
from twin.report.plan_warnings import Caveat
from twin.report.summary import OwnModelSummary, Summary
from twin.report.wording import counted, number


def period_sentence(model: OwnModelSummary) -> str:
    begin, end = map(format_clock, model.period_s)
    return f"Your SUMO model ran {model.mode}scopically from {begin} to {end}. Other hours are not modelled."


def overrun_sentences(summary: Summary) -> Iterator[str]:
    for van in summary.overruns:
        until = "" if van.last_s is None else f", until {format_clock(van.last_s)} at the latest"
        days = counted(van.days, "test day")
        yield f"Under {van.policy}, van {van.vehicle} was out after the model’s period on {days}{until}."


def delay_sentences(summary: Summary) -> Iterator[str]:
    for policy, delay in summary.delay_to_others.items():
        low, high = (None if side_s is None else number(side_s / 60) for side_s in (delay.low_s, delay.high_s))
        interval = f" (95 % interval {low} to {high})" if low != high else ""
        amount = f"{number(delay.mean_s / 60)} vehicle-minutes a day{interval}"
        unproven = " That may be chance alone." * (delay.low_s is not None and delay.low_s < 0)
        yield f"Under {policy}, the vans delay other traffic by {amount}.{unproven}"


def own_model_caveats(summary: Summary) -> Iterator[Caveat]:
    if model := summary.calibration.own_model:
        yield Caveat("Your own traffic.", f"{period_sentence(model)} Nothing was fitted to counts.")
        if model.warnings:
            yield Caveat("SUMO warned about your model.", "These are its words on the first run.", model.warnings)
    if overruns := list(overrun_sentences(summary)):
        text = "They finished on streets that your model no longer describes, so their last legs are uncertain."
        yield Caveat("Vans overran the model’s period.", text, overruns, severe=True)
    if delays := list(delay_sentences(summary)):
        text = (
            f"This is the time lost within {QUEUE_REACH_M} m behind standing vans, against the same days without them."
        )
        yield Caveat("Delay to other traffic.", text, delays)
