"""Columns that several kinds of table share."""

from twin.clock import split_span
from twin.errors import InputError
from twin.tables import Column, Table

LON = Column("lon", "longitude lng long długość_geograficzna", "x długość", required=True, numeric=True)
LAT = Column("lat", "latitude szerokość_geograficzna", "y szerokość", required=True, numeric=True)
LINK = Column("link", "link_id edge edge_id")


def split_spans(table: Table, name: str, start: str, end: str) -> None:
    """Make the columns `start` and `end` from one that holds spans such as 08:00-12:00."""
    sides = [("", "")] * len(table)
    for index, (cell, given) in enumerate(zip(table.texts(name), table.given(name), strict=True)):
        try:
            sides[index] = split_span(cell) if given else ("", "")
        except InputError as error:
            table.fault(index, name, str(error))
    table.derive(start, name, [first for first, _ in sides])
    table.derive(end, name, [last for _, last in sides])
