"""The orders' file as the user sees it: its rows, how its columns were read, and its faults."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from twin.errors import InputError
from twin.pipeline.inputs import read_scenario_orders
from twin.scenario import Scenario
from twin.tables import Row, Table


@dataclass(frozen=True, eq=False)
class OrderSheet:
    file: Path
    table: Table | None  # None if the file holds none
    rows: list[Row]  # with the cancelled ones
    orders: pd.DataFrame | None  # None if there are faults
    faults: tuple[str, ...]

    def columns_at(self) -> dict[int, str]:
        """The name of our column that each of the file's was read as, by place."""
        names = dict[int, str]()
        for name, place in self.table.match.places.items() if self.table else ():
            names.setdefault(place, name.partition(" under ")[0])  # the first is not derived from another
        return names


def read_sheet(scenario: Scenario) -> OrderSheet:
    file, seen = scenario.orders.file, list[tuple[Table, list[Row]]]()
    orders, faults = None, tuple[str, ...]()
    try:
        orders = read_scenario_orders(scenario, lambda table: seen.append((table, list(table.layout.rows)))).orders
    except InputError as error:
        faults = tuple(fault.replace(str(file), file.name) for fault in error.faults)
    if orders is not None and orders.empty:
        orders, faults = None, (f"{file.name}: there are no orders in it; drop in another sheet",)
    table, rows = seen[0] if seen else (None, [])
    return OrderSheet(file, table, rows, orders, faults)
