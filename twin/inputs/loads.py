"""What each order delivers and collects, and the columns that change that."""

import re
import statistics
from collections.abc import Sequence

import numpy as np

from twin.arrays import Bools, Floats
from twin.inputs.columns import is_money, mostly
from twin.inputs.order_types import NO, YES, marked_as_pickups
from twin.tables import SECONDS_IN, UNITS, Column, Table, mapping_hint, nearest, quoted, split_unit, words_of

# The last words of headings whose numbers measure no goods.
_LABELS = (
    "id no nr number numer code phone tel telefon mobile zip postcode pocztowy domu date priority "
    "day window slot zone area order sequence hours time longitude latitude x y"
)
_PACKINGS = ("parcels", "packages", "pallets", "boxes", "cartons", "pieces", "kg", "paczki", "palety", "kartony")
_AMOUNT = re.compile(r"(?!0\d)\d{1,6}(?:[., ]\d+)* ?[a-z]*3?", re.IGNORECASE)


def _is_no_load(headings: Sequence[str], place: int) -> bool:
    """`Amount (EUR)` is money, `Load (min)` a time, and `Pickup?` a question."""
    heading = headings[place]
    return is_money(headings, place) or split_unit(heading)[1] in SECONDS_IN or heading.endswith("?")


LOAD_COLUMNS = (
    Column(
        "delivery",
        "deliveries deliver delivery_amount delivery_quantity delivery_qty delivery_weight delivery_load drop_off "
        "demand needed_amount amount quantity qty weight load dostawa waga ilość",
        numeric=True,
        unless=_is_no_load,
    ),
    Column(
        "pickup",
        "pickups pickup_amount pickup_quantity pickup_qty pickup_weight pickup_load collect collection return returns "
        "odbiór zwrot",
        numeric=True,
        unless=_is_no_load,
    ),
    Column("unit", "units uom unit_of_measure weight_unit load_unit jm jednostka", deferred=True),
)


def load_columns(side: str, dimensions: Sequence[str]) -> list[str]:
    """The names of the columns of deliveries or of pickups. One dimension has a plain name."""
    return [side] if len(dimensions) == 1 else [f"{side}_{dimension}" for dimension in dimensions]


def columns_for_loads(dimensions: Sequence[str]) -> tuple[Column, ...]:
    if len(dimensions) == 1:
        return LOAD_COLUMNS
    names = [*load_columns("delivery", dimensions), *load_columns("pickup", dimensions)]
    return *(Column(name, numeric=True, deferred=True) for name in names), *LOAD_COLUMNS[2:]


def dimensions_in(table: Table) -> list[str]:
    """Those that headings such as `delivery_kg` and `pickup_crates` name, for a file that is read without a fleet."""
    dimensions, headings = [], table.match.headings
    for place, words in enumerate(map(words_of, headings)):
        is_of_side = len(words) == 2 and words[0] in ("delivery", "pickup") and not _is_no_load(headings, place)
        if is_of_side and words[1] not in _LABELS.split() and mostly(_AMOUNT.fullmatch, table.cells_at(place)):
            dimensions.append(words[1])
    is_plain = "delivery" in table.match.mapped or ["delivery"] in map(words_of, headings)
    has_unit = any(map(_unit, dimensions))
    return list(dict.fromkeys(dimensions)) if len(set(dimensions)) > 1 and has_unit and not is_plain else [""]


def read_loads(table: Table, origins: list[int | None], dimensions: Sequence[str] = ("",)) -> dict[str, Floats]:
    """Deliveries and pickups, by column. `origins` has the index of the stop where each delivery is loaded, if any."""
    if len(dimensions) == 1:
        _find_plain_loads(table, dimensions[0])
    else:
        _find_dimensions(table, dimensions)
    loads: dict[str, Floats] = {}
    for names in zip(load_columns("delivery", dimensions), load_columns("pickup", dimensions), strict=True):
        amounts = [np.nan_to_num(table.amounts(name)) for name in names]
        if len(dimensions) == 1:
            _check_units(table, amounts[0] + amounts[1] > 0)
        loads |= dict(zip(names, _as_marked(table, origins, names, *amounts), strict=True))
    for name, dimension in zip(loads, np.repeat(dimensions, 2).tolist(), strict=True):
        unit, wanted = table.match.units.get(name), _unit(dimension)
        if unit and wanted and unit != wanted:
            table.header_fault(f'"{table.heading(name)}" is in {unit}, and the capacity in {wanted}; use one unit')
    return loads


def _find_plain_loads(table: Table, dimension: str) -> None:
    flags = [cell.lower() for cell in table.texts("pickup") if cell]
    if flags and set(flags) <= YES | NO:
        table.derive("is_pickup", "pickup", table.texts("pickup"))
        table.forget("pickup")
    elif "1" in flags and set(flags) <= {"0", "1"} and "pickup" not in table.match.mapped:
        _refuse_ones(table)
    for column in LOAD_COLUMNS[:2] if dimension else ():
        _find_dimension(table, column.name, column, dimension)
    _find_load(table)


def _refuse_ones(table: Table) -> None:
    """Beside "Weight", a 1 under "Return" may be a yes."""
    heading, load = table.heading("pickup"), table.heading("delivery")
    if len(words_of(heading)) == 1 and not re.search("(?i)deliver|demand|drop|dostaw", load):
        table.header_fault(
            f'a 1 under "{heading}" may be a load, or may say that the "{load}" is collected; '
            f"set {mapping_hint('pickup', heading)} or {mapping_hint('is_pickup', heading)}"
        )


def _find_dimensions(table: Table, dimensions: Sequence[str]) -> None:
    for dimension in dimensions:
        names = [f"{column.name}_{dimension}" for column in LOAD_COLUMNS[:2]]
        for name, column in zip(names, LOAD_COLUMNS, strict=False):
            _find_dimension(table, name, column, dimension)
        if all(map(table.match.lacks, names)):
            table.header_fault(
                f'the vans have a capacity in {dimension}, but there is no column "{names[0]}" or "{names[1]}"; add '
                f"one, or set {mapping_hint(names[0], 'its heading')}; for no such loads, set "
                f"{mapping_hint(names[0], '')}"
            )
    for heading in table.unused():
        if words_of(heading) in (["delivery"], ["pickup"]):
            table.header_fault(f'"{heading}" does not say what it counts; rename it, as in "{heading}_{dimensions[0]}"')


def _find_dimension(table: Table, name: str, side: Column, dimension: str) -> None:
    """Under `delivery_kg`, `Pickup (kg)` or `Weight kg`. A bare `kg` is delivered."""
    ending = [_unit(word) or word for word in words_of(dimension)]
    for heading in table.unused():
        words = [word for word in words_of(heading) if word != "in"]
        rest = " ".join(words[: -len(ending)])
        is_of_side = side.rank(rest) is not None or (side.name == "delivery" and rest in ("", "volume", "mass"))
        if table.match.lacks(name) and is_of_side and [_unit(word) or word for word in words[-len(ending) :]] == ending:
            table.use(name, heading)


def _as_marked(
    table: Table, origins: list[int | None], names: tuple[str, str], delivery: Floats, pickup: Floats
) -> tuple[Floats, Floats]:
    """In a row that is marked as a pickup, the one load is collected."""
    has_one_load = (delivery > 0) & (pickup == 0)
    moved = marked_as_pickups(table, has_one_load, has_pickups=table.has(names[1])) & has_one_load
    if table.has(names[1]):
        fix = f'move it to "{table.heading(names[1])}", or ignore the marks with {mapping_hint("type", "")}'
        table.faults(moved, names[0], f"{{cell}} is a delivery, in a row marked as a pickup; {fix}")
    elif moved.any():
        marks = table.heading("type" if table.has("type") else "is_pickup")
        table.notes.append(f'{table.source}: "{marks}" makes {moved.sum()} of the loads pickups')
    pickup, delivery = np.where(moved, delivery, pickup), np.where(moved, 0, delivery)
    # What a marked row collects for other stops is counted with their deliveries.
    for origin, load in zip(origins, delivery, strict=True):
        if origin is not None and moved[origin]:
            pickup[origin] = max(round(pickup[origin] - load, 9), 0)
    return delivery, pickup


def _find_load(table: Table) -> None:
    """Take the one column that plainly counts goods, and refuse to overlook any that may."""
    headings = table.match.headings
    if words_of(table.heading("delivery")) == ["amount"] and "delivery" not in table.match.mapped:
        table.notes.append(f'{table.source}: "{table.heading("delivery")}" is read as the load, not as money')
    has_money = any(is_money(headings, place) for place in table.match.free() if "amount" in words_of(headings[place]))
    if not table.match.lacks("delivery") or not (table.match.lacks("pickup") or has_money):
        return
    numeric = [
        heading
        for heading, cells in table.unused().items()
        if mostly(_AMOUNT.fullmatch, cells)
        and not _is_no_load(headings, headings.index(heading))
        and set(words_of(heading)[-1:]).isdisjoint(_LABELS.split())
    ]
    packings = [heading for heading in numeric if set(_PACKINGS).intersection(words_of(heading))]
    if len(numeric) == 1 and " ".join(words_of(numeric[0])) in _PACKINGS:
        table.use("delivery", numeric[0])
        table.notes.append(f'{table.source}: "{numeric[0]}" is read as the load to deliver')
    elif numeric:
        likely = nearest("delivery", numeric) or (packings or numeric)[0]
        table.header_fault(
            f'there is no column "delivery", but there are numbers under {quoted(numeric)}; if those are the loads, '
            f"rename the column or set {mapping_hint('delivery', likely)}; "
            f"for no loads, set {mapping_hint('delivery', '')}"
        )


def _check_units(table: Table, is_loaded: Bools) -> None:
    units = [table.match.units[name] for name in ("delivery", "pickup")]
    if all(units) and units[0] != units[1]:
        table.header_fault(f"deliveries are in {units[0]} and pickups in {units[1]}; give both in the vans' unit")
    # A load whose heading names its unit is not what such a column measures.
    if not any(units) and is_loaded.any() and table.adopt("unit", lambda cells: mostly(_unit, cells)):
        units = [
            _unit(cell) or cell.lower() if loaded else ""
            for cell, loaded in zip(table.texts("unit"), is_loaded, strict=True)
        ]
        usual = statistics.mode([*filter(None, units)] or [""])
        fix = f"give all loads in the vans' unit, or ignore the column with {mapping_hint('unit', '')}"
        table.faults(
            [unit not in ("", usual) for unit in units], "unit", f"{{cell}} is not {usual} like the rest; {fix}"
        )


def _unit(cell: str) -> str:
    return UNITS.get("".join(words_of(cell)), "")
