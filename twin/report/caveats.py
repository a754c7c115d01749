"""What a reader must know before acting on the answer."""

from collections.abc import Iterator

from twin.comparison import Policies
from twin.report.cost_parts import driving_price
from twin.report.findings import Findings
from twin.report.own_model import own_model_caveats
from twin.report.plan_warnings import Caveat, plan_warnings
from twin.report.summary import CalibrationSummary, LearningSummary, Summary
from twin.report.what_if import error_sentence
from twin.report.wording import counted, number, percent

_SPEED_MISS = 0.1
_RANGE_MISS = 0.07
_MOST_TRIPS_LOST = 0.01
_GOOD_COUNTS = 0.85  # the usual standard for a traffic model: this share of the counts with GEH under 5


def caveats_of(findings: Findings) -> list[Caveat]:
    """The severe ones come first."""
    summary = findings.summary
    of_plans = [*_unserved(summary.policies), *plan_warnings(summary), *_not_made(findings), *_lifted(findings)]
    caveats = [*of_plans, *_inputs(findings), *_traffic(findings), *_calibration(summary), *_prices(summary)]
    return sorted(caveats, key=lambda caveat: not caveat.severe)


def sheet_warnings(summary: Summary, policy: str) -> Iterator[str]:
    is_calibrated = not is_uncalibrated(summary.status, summary.learning)
    return warnings_for_drivers(len(summary.policies[policy].breaches), is_calibrated=is_calibrated)


def warnings_for_drivers(breaches: int, *, is_calibrated: bool) -> Iterator[str]:
    if breaches:
        yield f"This plan breaks {counted(breaches, 'rule')}, which the report lists."
    if not is_calibrated:
        yield "These driving times are not calibrated against counts or real trips."


def is_uncalibrated(status: str, learning: LearningSummary | None) -> bool:
    return status == "uncalibrated" and not (learning and learning.journeys)


def _unserved(policies: Policies) -> Iterator[Caveat]:
    """Policies that leave out the same orders for the same reasons share one notice."""
    names_by_orders: dict[tuple[str, ...], list[str]] = {}
    for name, policy in policies.items():
        if orders := tuple(f"{order.id}: {order.reason}" for order in policy.unserved):
            names_by_orders.setdefault(orders, []).append(f"“{name}”")
    for orders, names in names_by_orders.items():
        title = f"{counted(len(orders), 'order')} unserved under {', '.join(names)}."
        yield Caveat(title, "Unserved orders count in none of the figures.", list(orders), severe=True)


def _lifted(findings: Findings) -> Iterator[Caveat]:
    teleports = findings.tested.routes.groupby("policy", sort=False)["teleports"].sum()
    for name, count in teleports[teleports > 0].items():
        times = counted(count, "time")
        text = f"SUMO teleported a van out of a jam {times} in the test runs, so real delays would be longer."
        yield Caveat(f"Vans got stuck under “{name}”.", text, severe=True)


def _not_made(findings: Findings) -> Iterator[Caveat]:
    stops = findings.tested.stops
    for name, missed in stops[~stops["served"]].groupby("policy", sort=False):
        days = missed.groupby("order", sort=False)["day"]
        causes = ""
        if missed["vehicle"].any():
            causes += "SUMO teleported the van past the stop, or it was still out when the simulation ended. "
        if not missed["vehicle"].all():
            causes += "A new order found no van that could take it. "
        yield Caveat(
            f"{counted(days.ngroups, 'stop')} not made on some test day under “{name}”.",
            f"{causes}Such a stop counts as late.",
            [f"{order}: day {', '.join(map(str, its_days.unique()))}" for order, its_days in days],
            severe=True,
        )


def _inputs(findings: Findings) -> Iterator[Caveat]:
    for name, policy in findings.summary.policies.items():
        if policy.breaches:
            title = f"“{name}” breaks {counted(len(policy.breaches), 'rule')}."
            yield Caveat(title, "It was replayed as it stands.", policy.breaches, severe=True)
    if len(doubtful := findings.doubtful_orders()):
        yield Caveat(
            f"Check the place of {counted(len(doubtful), 'order')}.",
            "The map rings each doubtful address, and places.csv shows its match.",
            [f"{row.id}: {row.typed_address}: {row.address_reason}" for row in doubtful.itertuples()],
        )
    if notes := findings.summary.notes:
        yield Caveat(f"{counted(len(notes), 'warning')} about the input.", "See the notes under “How far to trust it”.")
    for warning in findings.summary.warnings:
        yield Caveat("Waiting is not paid for.", warning)


def _traffic(findings: Findings) -> Iterator[Caveat]:
    if not findings.summary.replayed:
        text = (
            "The plans were driven through the test days in SimPy alone. Run without --no-replay to check them there."
        )
        yield Caveat("Not replayed in SUMO.", text)
    status = findings.summary.status
    if findings.scenario.network.bundled:
        title = "Schematic map, uncalibrated traffic." if status == "uncalibrated" else "Schematic map."
        yield Caveat(title, "The streets are a sketch, so this shows the method and not the real city.")
    elif is_uncalibrated(status, findings.summary.learning):
        yield Caveat(
            "Uncalibrated traffic.", "The driving times are not calibrated against this city’s counts or trips."
        )
    yield from own_model_caveats(findings.summary)
    if error := findings.summary.what_if_error:
        yield Caveat("This is a what-if.", error_sentence(error))
    if locked := findings.summary.traffic.locked_days:
        text = "Such a day was simulated again without spillback between links, so its delays are understated."
        yield Caveat(f"Traffic gridlocked on {counted(locked, 'day')}.", text, severe=True)
    if (lost := findings.summary.traffic.lost_share_worst or 0) > _MOST_TRIPS_LOST:
        text = f"On the worst day, {percent(lost, 1)} of the trips were teleported out of a jam or never departed."
        yield Caveat("The simulation jammed.", text, severe=True)


def misses_speed(calibration: CalibrationSummary) -> bool:
    target_kmh, reached_kmh = calibration.target_speed_kmh, calibration.mean_speed_kmh
    return bool(target_kmh and abs((reached_kmh or 0) / target_kmh - 1) > _SPEED_MISS)


def _calibration(summary: Summary) -> Iterator[Caveat]:
    calibration, learning, target_kmh = summary.calibration, summary.learning, summary.calibration.target_speed_kmh
    if misses_speed(calibration):
        reached = f"Traffic runs at {number(calibration.mean_speed_kmh, 1)} km/h, not at {target_kmh:g}."
        yield Caveat("The target speed was missed.", reached)
    if learning and (check := learning.check) and check.held_share < learning.promise - _RANGE_MISS:
        held = f"They contained {percent(check.held_share)} of {counted(check.journeys, 'journey')} held out"
        yield Caveat("The promised ranges are too narrow.", f"{held}, and should contain {percent(learning.promise)}.")
    held_out = calibration.counts.check if calibration.counts else None
    if held_out and not (learning and learning.journeys) and held_out.geh_under_5 < _GOOD_COUNTS:
        yield Caveat(
            "Traffic is uncertain away from the fitted counts.",
            f"GEH is under 5 on {percent(held_out.geh_under_5)} of the {held_out.counts} counts that "
            f"it was not fitted to; the usual standard is {percent(_GOOD_COUNTS)}.",
        )


def _prices(summary: Summary) -> Iterator[Caveat]:
    prices = summary.unit_costs
    if prices.late_s < driving_price(prices):
        yield Caveat(
            "Lateness is priced low.",
            f"A late minute costs {percent(prices.late_s / driving_price(prices))} of a minute of driving, so the "
            "cheapest plan may not be the most punctual. Raise its price under [objective] if you do not mean that.",
        )
