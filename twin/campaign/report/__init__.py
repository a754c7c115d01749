"""The campaign's report: one section for each study, from the table of results alone."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

import pandas as pd

from twin.campaign.grid import Campaign, Label, Study
from twin.campaign.report import deviations, paths, plans
from twin.campaign.report.blocks import Block, Heading, Text, setting_names
from twin.campaign.report.page import UNCALIBRATED, is_uncalibrated, what_if_notices, write_page
from twin.campaign.results import read_study
from twin.errors import InputError
from twin.scenario import Scenario

# Each study of the paper, and the keys of the grid that its own tables run over. Any other key gets a part of its own.
_STUDIES: dict[str, tuple[Callable[[pd.DataFrame], Iterable[Block]], set[str]]] = {
    "path-timing": (paths.timing_blocks, {"graph", "gamma"}),
    "path-pairs": (paths.pair_blocks, set()),
    "deviations": (deviations.blocks, {"generate.customers", "orders.file"}),
    "path-weight": (paths.weight_blocks, set()),
}


def write_report(campaign: Campaign, results: Path, failed: Sequence[tuple[Label, str]], path: Path) -> None:
    notices = [UNCALIBRATED] * is_uncalibrated(campaign.first_cell(campaign.studies[0]))
    notices += what_if_notices(cell for study in campaign.studies for cell in _corners(campaign, study))
    sections = ((study, _blocks(campaign, study, results)) for study in campaign.studies)
    write_page(path, campaign.name, "campaign.html", failed, campaign=campaign, notices=notices, sections=sections)


def _corners(campaign: Campaign, study: Study) -> Iterator[Scenario]:
    """The first cell, and each that differs from it in one setting of the traffic."""
    first = next(study.points())
    yield campaign.cell(study, first)
    for place, axis in enumerate(study.axes):
        for value in axis.value if axis.key.startswith("traffic") else ():
            with suppress(InputError):  # it is among the failed cells
                yield campaign.cell(study, [*first[:place], axis._replace(value=value), *first[place + 1 :]])


def _blocks(campaign: Campaign, study: Study, results: Path) -> Iterator[Block]:
    rows = read_study(results, study.name)
    keys = [axis.key for axis in study.axes if axis.key not in plans.REPEATS]
    if rows.empty:
        yield Text("No cell of this study has finished.")
    elif study.kind not in _STUDIES:
        yield from plans.blocks(rows, keys, campaign.first_cell(study).objective)
    else:
        blocks, tabulated_keys = _STUDIES[study.kind]
        settings = setting_names(rows, [key for key in keys if key not in tabulated_keys])
        for setting, part in rows.groupby(settings, sort=False):
            if setting:
                yield Heading(setting)
            yield from blocks(part)
