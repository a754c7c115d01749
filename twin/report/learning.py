"""What was learned from journeys, and how that fared on those held out."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from twin.clock import HOUR_S
from twin.report.findings import Findings
from twin.report.link_map import LinkMap, link_map
from twin.report.summary import HeldOutBand, LearningSummary
from twin.report.wording import counted, duration, number, percent, signed
from twin.traffic.variability import USUAL_TRIP_M, Variability

_KIND_FROM = (1, 10)  # journeys along a link
_STYLES = ("unknown", "known", "well-known")
_KINDS = {"working": "working days", "saturday": "Saturdays", "sunday": "Sundays and holidays"}


@dataclass(frozen=True)
class LearningSection:
    sentences: list[str]
    tables: dict[str, dict[str, HeldOutBand]]  # the figures by title and band
    map: LinkMap | None
    unknown_share: float  # of the first plan's kilometres, on links that no journey passed


def learning_sentences(learning: LearningSummary) -> Iterator[str]:
    if learning.journeys:
        dates = f" on {counted(learning.dates, 'date')}" if learning.dates > 1 else ""
        yield f"Times are learned from {counted(learning.journeys, 'journey')}{dates}."
    if apart := [f"{count:,} on {_KINDS[kind]}" for kind, count in learning.other_days.items()]:
        yield f"Not used, as they fall on other kinds of day: {', '.join(apart)}."
    if reasons := [f"{count:,} ({reason})" for reason, count in learning.set_aside.items()]:
        yield f"Set aside: {'; '.join(reasons)}."
    if (before := learning.prior_off_share) and (after := learning.corrected_share) and after < before:
        yield (
            f"SUMO’s link times were {percent(before)} off the learned ones. It was recalibrated to those, "
            f"and the {percent(after)} that remains is corrected after the simulation."
        )
    if not (check := learning.check):
        yield "No journey was held out, so nothing checks the times."
        return
    dates = f" on {counted(learning.held_out_dates, 'other date')}" if learning.held_out_dates else ""
    yield (
        f"On {counted(check.journeys, 'journey')} held out{dates}, the mean error is "
        f"{number(check.mean_error_s, 0)} s in {duration(check.mean_observed_s)}, "
        f"the total is off by {signed(100 * check.bias, 1)} %, and the "
        f"{percent(learning.promise)} ranges held on {percent(check.held_share)}."
    )


def learned_of(findings: Findings) -> LearningSection | None:
    if not (learning := findings.summary.learning):
        return None
    sentences, tables = list(learning_sentences(learning)), {}
    if findings.summary.spread != "assumed":
        sentences.append(_spread_sentence(learning.spread))
    if check := learning.check:
        tables["Hours"] = {f"{band.start:02g}–{band.end:02g}": band for band in check.by_hours}
        tables["Length, km"] = {
            f"{band.start:g}–{band.end:g}" if band.end else f"over {band.start:g}": band for band in check.by_length_km
        }
    if "journeys" not in findings.cube:
        return LearningSection(sentences, tables, None, 0)
    network = findings.network
    kind = np.searchsorted(_KIND_FROM, findings.cube["journeys"].to_numpy(), side="right")
    legs = [leg for tour in next(iter(findings.tours.values())) if not tour.roadway.is_ridden for leg in tour.legs]
    unknown_m = sum(leg.driven @ (network.length_m * (kind == 0))[leg.links] for leg in legs)
    return LearningSection(
        sentences, tables, link_map(network, kind, _STYLES), unknown_m / max(sum(leg.length_m for leg in legs), 1)
    )


def _spread_sentence(spread: Variability) -> str:
    trip_sd = spread.residual_sd(np.array(USUAL_TRIP_M), HOUR_S * np.arange(6.0, 21)).mean()
    return (
        f"Beyond what the simulation gives, whole days vary by {percent(spread.day_sd)}, hours by "
        f"{percent(spread.hour_sd)}, areas by {percent(spread.area_sd)}, and a single trip of "
        f"{USUAL_TRIP_M / 1000:g} km by {percent(float(trip_sd))} (standard deviations)."
    )
