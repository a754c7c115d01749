"""Where the orders are: coordinates, or an address for the map to place."""

from collections.abc import Sequence
from dataclasses import replace

from twin.arrays import Floats
from twin.inputs.columns import find_points
from twin.tables import Column, Table, mapping_hint, words_of

_STREET = Column(
    "street",
    fallbacks="street_name delivery_street shipping_street ship_to_street road ulica ul straße strasse rue calle",
)
_BARE_NUMBERS = (["number"], ["no"], ["nr"], ["numer"], ["num"])
_OF_THE_PLACE = {"lon", "lng", "long", "longitude", "lat", "latitude", "address", "street", "coordinates"}


def is_house_number(headings: Sequence[str], place: int) -> bool:
    """A bare "No" next to the street is the house's, unless it opens the row. Elsewhere it numbers the orders."""
    beside = [*headings[place - 1 : place], *headings[place + 1 : place + 2]] if place else []
    is_by_street = any(_STREET.rank(other) is not None or _ADDRESS.rank(other) is not None for other in beside)
    return words_of(headings[place]) in _BARE_NUMBERS and is_by_street


def _is_other_number(headings: Sequence[str], place: int) -> bool:
    return words_of(headings[place]) in _BARE_NUMBERS and not is_house_number(headings, place)


_ADDRESS = Column(
    "address",
    fallbacks="delivery_address shipping_address ship_to_address dropoff_address destination_address full_address "
    "customer_address street_address address_line_1 address_1 shipping_address_1 addr adres_dostawy adres "
    "lieferadresse adresse anschrift dirección indirizzo",
)
_NUMBER = Column(
    "number",
    fallbacks="house_number house_no house_nr street_number street_no building_number building_no nr_domu numer_domu "
    "nr_budynku numer_budynku hausnummer house no nr numer num",
    unless=_is_other_number,
)
_POSTCODE = Column(
    "postcode", fallbacks="postal_code zip_code zip delivery_postcode shipping_zip kod_pocztowy plz postleitzahl"
)
_TOWN = Column("town", fallbacks="city delivery_city shipping_city locality miejscowość miasto ort stadt ville")
ADDRESS_COLUMNS = tuple(
    replace(column, may_be_mistyped=False) for column in (_ADDRESS, _STREET, _NUMBER, _POSTCODE, _TOWN)
)
ADDRESS_PARTS = tuple(column.name for column in ADDRESS_COLUMNS)


def read_order_places(table: Table) -> tuple[Floats, Floats]:
    """Longitudes and latitudes, which are NaN where only an address is given."""
    find_points(table)
    _refuse_second_place(table)
    if not (table.has("address") or table.has("street")):
        table.require("lon", "lat", otherwise=f'give an "address", with {mapping_hint("address", "its heading")}')
    elif table.has("lon") != table.has("lat"):
        table.require("lon", "lat")
    else:
        has_lon, has_lat = table.given("lon"), table.given("lat")
        table.faults(has_lon & ~has_lat, "lat", "is empty; give both coordinates, or neither to use the address")
        table.faults(has_lat & ~has_lon, "lon", "is empty; give both coordinates, or neither to use the address")
        has_address = table.given("address") | table.given("street")
        name = "address" if table.has("address") else "street"
        table.faults(~(has_lon | has_lat | has_address), name, "is empty; give an address, or lon and lat")
    return table.places("lon", "lat")


def _refuse_second_place(table: Table) -> None:
    """Rows that each have a pickup place of their own are shipments, and must not start at the depot."""
    for heading, cells in table.unused().items():
        first, *rest = words_of(heading.lower().replace("pick up", "pickup").replace("pick-up", "pickup")) or [""]
        is_origin = first in ("pickup", "collection", "origin", "from") and _OF_THE_PLACE.intersection(rest)
        if is_origin and table.match.lacks("from") and len(set(cells) - {""}) > 1:
            table.header_fault(
                f'"{heading}" gives the orders a second place; give each such place a row of its own and name its id '
                f'under "from", or if all goods leave from the depot, set {mapping_hint("from", "")}'
            )
            return
