"""All that the page shows, as it was read from one revision of the files."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import pandas as pd

from twin import report
from twin.network import Network
from twin.scenario import Scenario
from twin.workbench.draft import Draft, Outlook
from twin.workbench.sheet import OrderSheet


class Streets(NamedTuple):
    key: str
    network: Network
    waters: list


@dataclass(frozen=True, eq=False)
class State:
    """Until it `is_ready`, the parts below the first may still be those of an earlier revision."""

    revision: str = ""
    document: dict[str, Any] = field(default_factory=dict)  # the scenario as it is written
    scenario: Scenario | None = None
    sheet: OrderSheet | None = None
    locked: frozenset[int] = frozenset()
    faults: Sequence[str] = ()
    is_placed: bool = False  # `located` and `warnings` are of this revision
    is_ready: bool = False

    streets: Streets | None = None
    located: pd.DataFrame | None = None  # the orders with their places, before anything is simulated
    fleet: report.Fleet | None = None  # with its places, once those are found
    warnings: Sequence[str] = ()
    is_calibrated: bool = True
    draft: Draft | None = None  # it has no routes before there is a plan
    outlook: Outlook | None = None
    is_plan_outdated: bool = False  # its file names orders or vans that are gone
