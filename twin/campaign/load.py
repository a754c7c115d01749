"""From a path or a bundled name to a checked campaign."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field

from twin.bundled import bundled_campaigns, bundled_scenarios
from twin.campaign.changes import KeyChange, changes_in, document_of
from twin.campaign.grid import Campaign, Study
from twin.campaign.kinds import KINDS, Cell, Plans
from twin.campaign.period.load import has_many_dates, period_of
from twin.campaign.period.options import MAX_OPTIONS, OptionTable, Period, Questions
from twin.errors import InputError
from twin.learning import DayKind
from twin.scenario import load_scenario
from twin.scenario.reading import open_settings, validate
from twin.scenario.toml_file import TomlFile
from twin.scenario.values import Section
from twin.tables import did_you_mean

FORMAT = 1
MAX_CELLS = 100_000
Keys = Annotated[dict[str, Any], Field(default_factory=dict)]


class StudyTable(Section):
    name: str | None = None
    kind: str = "plans"
    set: Keys
    grid: Keys


class CampaignTable(Section):
    format: Literal[1] = 1
    name: str | None = None
    scenario: str | None = None
    cells_per_replay: Annotated[int, Field(ge=1)] = 1
    set: Keys
    grid: Keys
    study: tuple[StudyTable, ...] = ()
    option: Annotated[tuple[OptionTable, ...], Field(max_length=MAX_OPTIONS)] = ()
    questions: Questions | None = None
    traffic_on: dict[DayKind, dict[str, Any]] = Field(default_factory=dict)


def load_campaign(source: str | Path, *, scenario: str | Path | None = None) -> Campaign | Period:
    """Read a campaign file, or a bundled one by name. `scenario` replaces the one that it names.

    One with options, with questions or with orders of several dates is a `Period`.
    Raises InputError with every setting that a scenario file would refuse, in any cell.
    """
    file = open_settings(source, bundled_campaigns(), noun="campaign", newest_format=FORMAT)
    if "network" in file.document and "fleet" in file.document:
        raise InputError(f"{file.path}: this is a scenario; give it to twin run, or to --scenario beside a campaign")
    table = validate(CampaignTable, file.document, file)
    if not (scenario := scenario or _named_scenario(table, file)):
        raise InputError(file.message(("scenario",), 'is missing; add scenario = "scenario.toml", or give --scenario'))
    base = load_scenario(scenario)
    written = table.study or [StudyTable(set={}, grid={})]
    studies = tuple(_study(study, index, table) for index, study in enumerate(written))
    campaign = Campaign(
        table.name or file.path.stem, file, base.name, studies, table.cells_per_replay, document_of(base)
    )
    is_period = table.option or table.questions or table.traffic_on
    if faults := list(_study_faults(campaign)) or ([] if table.option else list(_cell_faults(campaign))):
        raise InputError(*dict.fromkeys(faults))
    if is_period or has_many_dates(campaign):
        return period_of(campaign, table.option, table.questions or Questions(), table.traffic_on)
    return campaign


def _named_scenario(table: CampaignTable, file: TomlFile) -> str | Path | None:
    if not table.scenario:
        return None
    beside = file.path.parent / table.scenario.replace("\\", "/")
    return table.scenario if table.scenario in bundled_scenarios() and not beside.is_file() else beside


def _study(study: StudyTable, index: int, table: CampaignTable) -> Study:
    """The file's own [set] and [grid] hold for every study, unless the study names the same key."""
    fixed = [*changes_in(study.set, ("study", index, "set"))]
    axes = [*changes_in(study.grid, ("study", index, "grid"))]
    taken = {change.key for change in fixed + axes}
    fixed[:0] = [change for change in changes_in(table.set, ("set",)) if change.key not in taken]
    axes[:0] = [change for change in changes_in(table.grid, ("grid",)) if change.key not in taken]
    return Study(study.name or study.kind, study.kind, tuple(fixed), tuple(axes))


def _study_faults(campaign: Campaign) -> Iterator[str]:
    names: set[str] = set()
    message = campaign.file.message
    for index, study in enumerate(campaign.studies):
        if study.kind not in KINDS:
            fix = did_you_mean(study.kind, KINDS, otherwise=f"give one of {', '.join(KINDS)}")
            yield message(("study", index, "kind"), f'"{study.kind}" is not a kind of study; {fix}')
        if study.name in names:
            yield message(("study", index), f'another study is called "{study.name}"; give this one its own name')
        names.add(study.name)
        yield from (message(change.written_at, problem) for change, problem in _key_faults(study))


def _key_faults(study: Study) -> Iterator[tuple[KeyChange, str]]:
    keys = [change.key for change in study.fixed + study.axes]
    generates = any(key.split(".")[0] == "generate" for key in keys)
    for change in study.fixed + study.axes:
        if change.key == "orders.file" and generates:
            yield change, "orders are either generated or read; remove generate or orders.file"
        if change.key == "draw" and not generates and issubclass(KINDS.get(study.kind, Cell), Plans):
            yield change, "draw picks an order set; add generate.customers, or vary seed"
    for axis in study.axes:
        if not isinstance(axis.value, list) or not axis.value:
            yield axis, "give a list of values, such as [3, 4, 5], or move the key to [set]"
        elif len(axis.value) <= MAX_CELLS and any(value in axis.value[:k] for k, value in enumerate(axis.value)):
            yield axis, "a value is given twice; keep one"
        elif keys.count(axis.key) > 1:
            yield axis, "this key is given twice; keep it in either [set] or [grid]"


def _cell_faults(campaign: Campaign) -> Iterator[str]:
    if campaign.size > MAX_CELLS:
        yield f"{campaign.file.path}: {campaign.size:,} cells are too many; keep to {MAX_CELLS:,}"
        return
    for study in campaign.studies:
        for point in study.points():
            try:
                campaign.cell(study, point)
            except InputError as error:
                yield from error.faults
