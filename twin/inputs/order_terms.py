"""What an order asks of the van and the depot, and what leaving it out costs."""

import re
from collections.abc import Collection
from typing import Any

import numpy as np
import pandas as pd

from twin.arrays import Bools, Floats
from twin.clock import DAY_S, since_in_the_shift
from twin.inputs.order_days import PlannedDay
from twin.inputs.order_types import NO, YES
from twin.tables import Column, Table, did_you_mean, mapping_hint, quoted

MOMENTS = ("goods_ready", "known_at")
OWN_SIDE = Column("own_side", "same_side kerbside curbside kerb_side curb_side", may_be_mistyped=False)
_YES, _NO = [*YES, "1", "1.0"], [*NO, "", "0", "0.0"]
TERM_COLUMNS = (
    Column("skills", "skill required_skills needs_skills", "requirements", may_be_mistyped=False),
    Column("skip_cost", "skip_price outsourcing_cost", numeric=True, may_be_mistyped=False),
    Column("depot", "depot_name", "warehouse magazyn", may_be_mistyped=False),
    Column("goods_ready", "goods_ready_at goods_ready_time release_time", may_be_mistyped=False),
    Column("known_at", "known_from known_since", may_be_mistyped=False),
    OWN_SIDE,
)


def read_terms(
    table: Table, depots: Collection[str] | None, days: dict[str, Floats], day: PlannedDay, closes_s: Floats
) -> dict[str, Any]:
    """`depots` are the names of the fleet's depots, in lower case. `closes_s` is when each order's last window ends."""
    goods_ready_s, known_s = (_moments_s(table, name, days, day, closes_s) for name in MOMENTS)
    return {
        "skills": pd.Series([skills_in(re.split("[,;|]", cell)) for cell in table.values("skills")], dtype=object),
        "skip_cost": table.amounts("skip_cost"),
        "depot": pd.Series(_depots(table, depots), dtype=str),
        "goods_ready_s": goods_ready_s,
        "known_s": known_s,
    }


def read_own_side(table: Table) -> Bools:
    """Whether the van must stop on the door's own side of the street."""
    cells = [cell.casefold() for cell in table.values("own_side")]
    table.faults(~np.isin(cells, _YES + _NO), "own_side", "{cell} is neither yes nor no; write one of them")
    return np.isin(cells, _YES)


def _moments_s(table: Table, name: str, days: dict[str, Floats], day: PlannedDay, closes_s: Floats) -> Floats:
    """A blank is long ago, and so is a time on an earlier date."""
    clocks_s, dates = table.clocks_s(name), days[name]
    moments_s = np.array([since_in_the_shift(clock_s, day.hours_s) for clock_s in clocks_s.tolist()])
    today = day.number
    if not day.date and not np.isnan(dates).all():
        table.notes.append(
            f'{table.source}: the last time under "{table.heading(name)}" is taken to give the orders\' date'
        )
        today = float(np.nanmax(dates - (moments_s > clocks_s)))
    # Where vans work by day and by night, 05:00 is both just before the shift and at its end; the window decides.
    is_this_morning = (moments_s > closes_s) & (day.hours_s[0] - clocks_s < DAY_S / 2)
    moments_s = np.where(is_this_morning, clocks_s, moments_s)
    moments_s = np.where(np.isnan(dates), moments_s, clocks_s + (dates - today) * DAY_S)
    return np.where(moments_s >= 0, moments_s, -np.inf)


def skills_in(names: Collection[str]) -> tuple[str, ...]:
    """Case and spacing do not count."""
    return tuple(sorted({" ".join(name.casefold().split()) for name in names} - {""}))


def _depots(table: Table, depots: Collection[str] | None) -> list[str]:
    names = [cell.casefold() for cell in table.values("depot")]
    if depots is None:
        return names
    if not depots and len(set(names) - {""}) == 1:  # the one depot, by a name that the scenario does not give
        return [""] * len(names)
    otherwise = f"use one of {quoted(list(depots))}" if depots else 'give each depot in [fleet] a name = "…"'
    for index, name in enumerate(names):
        if name and name not in depots:
            fix = did_you_mean(name, depots, otherwise=f"{otherwise}, or set {mapping_hint('depot', '')}")
            table.fault(index, "depot", f'no depot is called "{table.texts("depot")[index]}"; {fix}')
    return names
