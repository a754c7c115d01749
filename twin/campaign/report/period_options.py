"""The named options, side by side."""

from collections.abc import Iterator

from twin.campaign.period.findings import Findings, footprint
from twin.campaign.period.trials import Difference, Trial, against
from twin.campaign.report.amounts import Action, Amounts, Part, bar_of, day_words, figures_of, quoted
from twin.campaign.report.blocks import Bars, Block, Figure, TableBlock, Text, difference
from twin.evaluation import ZONE_COLUMN
from twin.report.wording import number, percent

_MOST_TOLD = 3


def option_parts(findings: Findings, amounts: Amounts) -> Iterator[Part]:
    """If the baseline is a given plan, the twin's options are set against the twin's plan for it.

    Otherwise every one of them would be credited with the better planning too.
    """
    base = findings.present if findings.present.folders else findings.baseline
    others = [trial for trial in findings.trials if trial is not base]
    choices = against(base, [trial for trial in others if trial.option.is_choice_beside(base.option)])
    choices.sort(key=lambda pair: pair[1].cost.difference)
    savings = [pair for pair in choices if pair[1].is_saving and _may_replace(pair[0], base)]
    actions = [Action(f"Choose {quoted(trial.option.name)}", compared) for trial, compared in savings[:1]]
    told = [f"{quoted(trial.option.name)} {amounts.outcome(compared)}" for trial, compared in choices]
    yield Part(
        "Which option?",
        _answer(base, told),
        [*_blocks(findings, base, choices, amounts), *_fleets(findings, amounts)],
        actions,
    )

    what_ifs = [trial for trial in others if not trial.option.is_choice_beside(base.option)]
    of_given = [trial for trial in what_ifs if trial.option.is_given and base is not findings.baseline]
    for own_base, trials in ((base, [own for own in what_ifs if own not in of_given]), (findings.baseline, of_given)):
        if compared := against(own_base, trials):
            told = [_what_if(trial, own, own_base, amounts) for trial, own in compared]
            yield Part("What if?", _answer(own_base, told), list(_what_if_blocks(own_base, compared, amounts)))


def _may_replace(trial: Trial, base: Trial) -> bool:
    """It has every date, and is not the cheaper for breaking rules."""
    return trial.dates == base.dates and trial.rows["breaches"].mean() <= base.rows["breaches"].mean()


def _answer(base: Trial, told: list[str]) -> str:
    if not told:
        return ""
    more = f" The table has {len(told) - _MOST_TOLD} more." * (len(told) > _MOST_TOLD)
    return f"Against {quoted(base.option.name)}, {'. '.join(told[:_MOST_TOLD])}.{more}"


def _left_out_cost(trial: Trial) -> float:
    return float(trial.by_date("left_out_cost").sum())


def _what_if(trial: Trial, compared: Difference, baseline: Trial, amounts: Amounts) -> str:
    words, stop = f"{quoted(trial.option.name)} {amounts.outcome(compared)}", compared.per_stop
    if trial.dates == baseline.dates and (charged := _left_out_cost(trial) - _left_out_cost(baseline)) > 1e-6:
        return f"{words}, which includes a charge of {amounts.about(charged)} for the orders that it leaves out"
    if trial.option.has_orders_of(baseline.option) or stop.verdict not in ("lower", "higher"):
        return words
    return (
        f"{words}, and a stop costs {amounts.about(abs(stop.difference))} {'less' if stop.difference < 0 else 'more'}"
    )


def _blocks(
    findings: Findings, baseline: Trial, choices: list[tuple[Trial, Difference]], amounts: Amounts
) -> Iterator[Block]:
    if choices:
        yield Text(f"These options serve the same orders at the same prices as {quoted(baseline.option.name)}.")
        yield _bars(choices, amounts)
    headings = ["Option", "Dates", amounts.heading("Cost a day"), "Of which fixed", "Difference a day"]
    headings += ["Over the period", "Cheaper on dates", "Vans a day", "On time", "Orders left out"]
    rows = [
        [
            trial.option.name,
            str(len(trial.dates)),
            number(trial.rows["cost"].mean(), 0),
            number(trial.option.fixed_cost_day),
            *figures_of(compared),
            f"{compared.cheaper_dates} of {compared.dates}" if compared else "",
            *service_figures(trial),
        ]
        for trial, compared in [(baseline, None), *choices]
    ]
    yield TableBlock("Each option against the first row, with the 95 % range under each difference.", headings, rows)
    costs = {trial.option.name: trial.by_date("cost") for trial in findings.trials if trial.folders}
    rows = [[day_words(date), *(number(own.get(date), 0) for own in costs.values())] for date in baseline.dates]
    yield TableBlock(amounts.heading("The cost of every option on each date"), ["Date", *costs], rows, folded=True)


def _fleets(findings: Findings, amounts: Amounts) -> Iterator[Block]:
    """Where some option has a battery, a bike or a zone."""
    figures = {trial: footprint(trial) for trial in findings.trials if trial.folders}
    zones = list(dict.fromkeys(name for own in figures.values() for name in own if name.startswith(ZONE_COLUMN)))
    types = (van for trial in figures for van in trial.option.scenario.fleet.types)
    if not (zones or any(van.battery_kwh or van.vehicle_class == "bicycle" for van in types)):
        return
    headings = ["Option", amounts.heading("Cost a day"), "On time", "Orders left out", "kWh", "CO₂, kg", "km"]
    headings += [f"km in {name.removeprefix(ZONE_COLUMN)}" for name in zones]
    rows = [
        [
            trial.option.name,
            number(trial.rows["cost"].mean(), 0),
            *service_figures(trial)[1:],
            *(number(own[name], 1) for name in ("energy_kwh", "co2_kg")),
            *(number(own[name] / 1000, 1) if name in own else "" for name in ("distance_m", *zones)),
        ]
        for trial, own in figures.items()
    ]
    yield TableBlock(
        "What each option uses and emits on a mean day. The kilometres are of all its vehicles.", headings, rows
    )


def _what_if_blocks(baseline: Trial, what_ifs: list[tuple[Trial, Difference]], amounts: Amounts) -> Iterator[Block]:
    yield Text(
        "These options change the orders, the prices or the traffic, so none is recommended for being cheaper. "
        "Where the number of orders differs, the cost of a stop is the fairer measure."
    )
    yield _bars(what_ifs, amounts)
    headings = ["Option", "Stops a day", amounts.heading("Cost a day"), "Difference a day", "Over the period"]
    headings += ["Cost a stop", "Difference a stop", "Vans a day", "On time", "Orders left out"]
    rows = [
        [
            trial.option.name,
            number(trial.rows["whole_orders"].mean(), 0),
            number(trial.rows["cost"].mean(), 0),
            *figures_of(compared),
            number(trial.rows["cost"].sum() / trial.rows["whole_orders"].sum(), 2),
            difference(compared.per_stop, 2) if compared else "",
            *service_figures(trial),
        ]
        for trial, compared in [(baseline, None), *what_ifs]
    ]
    yield TableBlock("Each what-if against the first row.", headings, rows)


def _bars(compared: list[tuple[Trial, Difference]], amounts: Amounts) -> Bars:
    caption = f"{amounts.heading('What each adds to the cost of the period')}. The lines are the 95 % ranges."
    return Bars(caption, [bar_of(trial.option.name, own) for trial, own in compared])


def service_figures(trial: Trial) -> list[str | Figure]:
    unserved = trial.unserved
    left_out = Figure(number(unserved), tone="bad" if unserved else "")
    return [number(trial.rows["vans"].mean(), 1), percent(trial.on_time_share, 1), left_out]
