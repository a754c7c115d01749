"""Columns that several kinds of table share."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

import pandas as pd

from twin.arrays import Ints
from twin.clock import is_clock, split_date, split_span
from twin.errors import InputError
from twin.tables import CURRENCIES, Column, Table, words_of

LON = Column("lon", "longitude lng long długość_geograficzna", "x długość", required=True, numeric=True)
LAT = Column("lat", "latitude szerokość_geograficzna", "y szerokość", required=True, numeric=True)
LINK = Column("link", "link_id edge edge_id")
# A place in two columns or in one. Call `find_points` before reading "lon" and "lat".
PLACE_COLUMNS = (
    replace(LON, required=False),
    replace(LAT, required=False),
    Column(
        "coordinates",
        "coordinate coords gps_coordinates lat_lon lat_lng lat_long latitude_longitude lon_lat lng_lat long_lat "
        "longitude_latitude współrzędne współrzędne_gps koordinaten",
        "gps geolocation location position point geo_point geometry geom the_geom wkt",
        deferred=True,
    ),
)

_MONEY = f"{CURRENCIES} price cost fee cash cod vat tax subtotal discount balance cena kwota wartosc preis betrag"
_CURRENCY_COLUMN = {"currency", "ccy", "waluta", "wahrung"}
_WKT = re.compile(r"(?:srid=4326;)?point ?z? ?\( ?(\S+) (\S+)(?: [^ )]+)? ?\)", re.IGNORECASE)
_DEGREES = re.compile(r"[nsew]? ?[-+−]?\d+(?:[.,]\d+|°)[-\d.,°'′’\"″” ]*[nsew]?", re.IGNORECASE)
_BETWEEN_DEGREES = (r" ?[;/] ?", r", ", r"(?<=[nsewNSEW]) (?=\d)", r" (?=[nsewNSEW] ?\d)", ",", " ")


def _with_labels(things: str) -> str:
    labels = ("", "_id", "_name", "_number", "_no", "_nr", "_code", "_label")
    return " ".join(thing + label for thing in things.split() for label in labels)


VEHICLE = Column(
    "vehicle",
    "van vehicle_id van_id truck pojazd fahrzeug",
    "vehicle_name vehicle_number vehicle_no vehicle_nr vehicle_code vehicle_label van_name van_number van_no van_nr "
    "truck_id truck_name truck_number truck_no vehicle_registration vehicle_reg license_plate licence_plate "
    "number_plate nr_rejestracyjny rejestracja kennzeichen vin "
    f"{_with_labels('registration reg plate lorry car unit device asset tracker')} imei "
    f"{_with_labels('driver courier route')} kierowca",
)


def mostly(fits: Callable[[str], object], cells: Sequence[str]) -> bool:
    """Whether more than half of the cells that are filled in fit."""
    filled = [cell for cell in cells if cell]
    return 2 * sum(bool(fits(cell)) for cell in filled) > len(filled)


def is_money(headings: Sequence[str], place: int) -> bool:
    words = words_of(headings[place])
    has_sign = re.search("[$€£¥₹]", headings[place])
    if has_sign or set(_MONEY.split()) & set(words) or words in (["order", "value"], ["shipping"], ["taxes"]):
        return True
    has_currency = any(_CURRENCY_COLUMN.intersection(words_of(heading)) for heading in headings)
    return has_currency and words in (["amount"], ["collect"], ["total"])


def find_points(table: Table) -> None:
    """Make "lon" and "lat" from a column that holds both. The latitude is first, as web maps copy it."""
    has_axis = table.has("lon") or table.has("lat")
    if has_axis or not table.adopt("coordinates", lambda cells: mostly(_split_point, cells)):
        return
    heading = "".join(words_of(table.heading("coordinates")))
    lon_first = bool(re.search("(lon|lng).*lat|xy", heading))
    points = [_split_point(cell, lon_first=lon_first) for cell in table.texts("coordinates")]
    table.derive("lon", "coordinates", [point[0] if point else "" for point in points])
    table.derive("lat", "coordinates", [point[1] if point else "" for point in points])
    for index, (cell, point) in enumerate(zip(table.texts("coordinates"), points, strict=True)):
        for axis in ("lon", "lat") if cell and not point else ():
            table.fault(index, axis, f'"{cell}" is not a latitude and a longitude; write them like 50.0614, 19.9372')


def _split_point(cell: str, *, lon_first: bool = False) -> tuple[str, str] | None:
    """The longitude and the latitude."""
    if wkt := _WKT.fullmatch(cell):
        return wkt[1], wkt[2]
    for between in _BETWEEN_DEGREES:
        sides = re.split(between, cell.strip("()[] "))
        if len(sides) == 2 and all(_DEGREES.fullmatch(side) for side in sides):
            first, second = sides
            letters = set(first.lower()) & set("nsew")
            return (first, second) if letters & set("ew") or (lon_first and not letters) else (second, first)
    return None


def is_span(cell: str) -> bool:
    """Whether a cell holds two times of day, and not a stamp with its offset from UTC."""
    try:
        start, end = split_span(cell)
    except InputError:
        return False
    has_offset = split_date(cell)[0] and re.search(r"\dT\d|:\d\d:\d\d-", start + "-") and not split_date(end)[0]
    return is_clock(start) and is_clock(end) and not has_offset


def split_spans(
    table: Table, name: str, start: str, end: str, split: Callable[[str], tuple[str, str]] = split_span
) -> None:
    """Make the columns `start` and `end` from one that holds spans such as 08:00-12:00."""
    sides = [("", "")] * len(table)
    for index, (cell, given) in enumerate(zip(table.texts(name), table.given(name), strict=True)):
        try:
            sides[index] = split(cell) if given else ("", "")
        except InputError as error:
            table.fault(index, name, str(error))
    if words_of(table.heading(name))[-1:] == ["hours"] and not table.heading(name).endswith((")", "]")):
        table.match.units[name] = ""  # under "Opening hours", 16.30 is half past four
    table.derive(start, name, [first for first, _ in sides])
    table.derive(end, name, [last for _, last in sides])


def read_vehicles(table: Table) -> tuple[list[str], Ints]:
    """Each row's vehicle by name and by number. `VAN 1` is `Van 1`, and takes the spelling that comes first."""
    cells, spelling = table.values("vehicle"), dict[str, str]()
    names = [spelling.setdefault(cell.casefold(), cell) for cell in cells]
    return names, pd.factorize(pd.Series(names, dtype=object))[0]
