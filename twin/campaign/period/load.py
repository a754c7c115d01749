"""From a campaign's tables to its options, with every date of their files checked."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product
from typing import Any

from twin.campaign.changes import KeyChange, changes_in
from twin.campaign.grid import Campaign, Study, values_of
from twin.campaign.period.options import MAX_OPTIONS, Option, OptionTable, Period, Questions, Turn
from twin.campaign.report.blocks import plain
from twin.errors import InputError
from twin.inputs.order_file import MAX_DATES
from twin.learning import DayKind
from twin.pipeline.work_files import WorkFiles, on_date
from twin.scenario import Scenario
from twin.tables import did_you_mean, quoted

_SEARCHES_OF_ONE_DATE = 5
_MOST_FAULTS = 25
_NOT_OVER_DATES = {"sumo": "replay one date with twin run", "generate": "give orders.file", "draw": "give orders.file"}


def has_many_dates(campaign: Campaign) -> bool:
    """A file that cannot be read is left to fail its cells."""
    for study in campaign.studies:
        if study.kind == "plans" and not any(change.key.startswith("generate") for change in study.fixed + study.axes):
            of_orders = replace(study, axes=tuple(axis for axis in study.axes if axis.key.startswith("orders")))
            for point in of_orders.points():
                with suppress(InputError):
                    cell = campaign.cell(study, [*next(study.points()), *point])
                    if not cell.orders.date and len(WorkFiles(cell).order_file(cell).dates) > 1:
                        return True
    return False


def period_of(
    campaign: Campaign,
    tables: Sequence[OptionTable],
    questions: Questions,
    traffic_on: Mapping[DayKind, dict[str, Any]],
) -> Period:
    """Each option is tried at each point of the grid, and with each of its policies."""
    _refuse_grids(campaign, max(len(tables), 1))
    options, faults = list[Option](), list[str]()
    for (index, table), study in product(enumerate(tables or [None]), campaign.studies):
        for point in study.points():
            try:
                options += _options(campaign, study, point, index, table, traffic_on)
            except InputError as error:
                faults += error.faults
    if faults := faults or list(_option_faults(campaign, options, questions)):
        raise InputError(*dict.fromkeys(faults))
    may_share = not any(option.scenario.policy[0].replan for option in options)
    work = WorkFiles(options[0].scenario)
    options = [_with_turns(_with_defaults(option, may_share=may_share), work) for option in options]
    _check_dates(options, work)
    files = (file for each in options for file in (each.scenario.orders.file, each.scenario.policy[0].file) if file)
    period = Period(campaign.name, tuple(options), questions, work, tuple(dict.fromkeys(files)))
    van, pinned = period.sized_type() if questions.fleet_size else (None, 0)
    if van and pinned > van.vehicles:
        problem = f'orders are pinned to vans whose numbers would shift with "{van.name}"; make it the last type'
        raise InputError(campaign.file.message(("questions", "fleet_size"), problem))
    return period


def _refuse_grids(campaign: Campaign, named: int) -> None:
    message = campaign.file.message
    for index, study in enumerate(campaign.studies):
        if study.kind != "plans":
            problem = "options and questions compare plans; move this study to a campaign of its own"
            raise InputError(message(("study", index, "kind"), problem))
        for change in study.fixed + study.axes:
            if fix := _NOT_OVER_DATES.get(change.key.split(".")[0]):
                raise InputError(message(change.written_at, f"a campaign over options or dates has no such key; {fix}"))
    if (size := named * campaign.size) > MAX_OPTIONS:
        raise InputError(f"{campaign.file.path}: {size:,} options are too many; keep to {MAX_OPTIONS}")


def _options(
    campaign: Campaign,
    study: Study,
    point: list[KeyChange],
    index: int,
    table: OptionTable | None,
    traffic_on: Mapping[DayKind, dict[str, Any]],
) -> Iterator[Option]:
    """All options meet the same traffic, so a seed of their own is that of the search alone."""
    changes = [*study.fixed, *changes_in(table.model_extra or {}, ("option", index))] if table else [*study.fixed]
    changes += point
    scenario = campaign.settings(Scenario, changes)
    seeds = [campaign.base.get("seed", 1), *(change.value for change in study.fixed if change.key == "seed")]
    by_kind = {}
    for kind, keys in traffic_on.items():
        of_kind = (own._replace(key=f"traffic.{own.key}") for own in changes_in(keys, ("traffic_on", kind)))
        by_kind[kind] = campaign.settings(Scenario, [*changes, *of_kind]).traffic
    values = values_of(point)
    words = [table.name if table else "", study.name * (len(campaign.studies) > 1)]
    words += [f"{key} = {plain(value)}" for key, value in values.items()]
    for policy in scenario.policy:
        name = ", ".join(filter(None, [*words, policy.name * (len(scenario.policy) > 1)])) or policy.name
        alone = scenario.model_copy(update={"policy": (policy,), "seed": seeds[-1]})
        yield Option(name, alone, (), scenario.seed, table.fixed_cost_day if table else 0, by_kind, values)


def _option_faults(campaign: Campaign, options: Sequence[Option], questions: Questions) -> Iterator[str]:
    path, names = campaign.file.path, [option.name for option in options]
    if twice := [name for name in names if names.count(name) > 1]:
        yield f'{path}: two options are named "{twice[0]}"; rename one'
    if weighted := [option.name for option in options if option.scenario.objective.weights]:
        yield f'{path}: "{weighted[0]}" has weights, which mean other prices on each date; give objective.prices'
    if len({option.scenario.objective.currency for option in options}) > 1:
        yield f"{path}: the options differ in their currency; give all prices in one"
    types = [van.name for van in options[0].scenario.fleet.type]
    if isinstance(asked := questions.fleet_size, str) and asked not in types:
        fix = did_you_mean(asked, types, otherwise=f"give one of {quoted(types)}" if types else "write true")
        yield campaign.file.message(("questions", "fleet_size"), f'the fleet has no type "{asked}"; {fix}')


def _with_defaults(option: Option, *, may_share: bool) -> Option:
    """Unless the user says otherwise, vans are counted and not routes, and an order too large for any is split."""
    scenario, sections = option.scenario, {}
    for name, key, value in (("fleet", "share_vans", may_share), ("orders", "split", True)):
        if key not in (section := getattr(scenario, name)).model_fields_set:
            sections[name] = section.model_copy(update={key: value})
    return replace(option, scenario=scenario.model_copy(update=sections))


def _with_turns(option: Option, work: WorkFiles) -> Option:
    """A given plan is driven on the dates that it has."""
    scenario = option.scenario
    dates = [scenario.orders.date] if scenario.orders.date else work.order_file(scenario).dates
    if len(dates) > MAX_DATES:
        raise InputError(f"{scenario.orders.file}: has more than the limit of {MAX_DATES:,} dates; keep fewer")
    if len(dates) < 2:
        date = dates[0] if dates else ""
        return replace(option, turns=tuple(Turn(date, search + 1) for search in range(_SEARCHES_OF_ONE_DATE)))
    if option.is_given:
        planned = work.plan_file(scenario, policy := scenario.policy[0]).dates
        if not (dates := sorted(set(dates) & set(planned))):
            raise InputError(f'{policy.file}: it has none of the orders\' dates; give each row its own under "date"')
    return replace(option, turns=tuple(map(Turn, dates)))


def _check_dates(options: Sequence[Option], work: WorkFiles) -> None:
    """So a slip in the last date's rows is told before anything is simulated."""
    faults, seen = dict[str, None](), set[str]()
    for option in options:
        scenario = option.scenario
        if (terms := repr((scenario.orders.file, scenario.fleet.vans, scenario.policy[0].file))) in seen:
            continue
        seen.add(terms)
        for date in dict.fromkeys(turn.date for turn in option.turns):
            try:
                day = work.orders(dated := on_date(scenario, date))
                if option.is_given:
                    work.given_plan(dated, dated.policy[0], day)
            except InputError as error:
                faults |= dict.fromkeys(error.faults)
            if len(faults) > _MOST_FAULTS:
                raise InputError(*faults, "… and perhaps more on later dates")
    if faults:
        raise InputError(*faults)
