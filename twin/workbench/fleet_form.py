"""The form for the fleet and the prices. Each field stands for a key of the scenario."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from typing import Any, Literal, NamedTuple

from twin.errors import InputError
from twin.library.arguments import settings_from
from twin.scenario import Scenario
from twin.scenario.fleet import FleetSettings
from twin.scenario.objective import ObjectiveSettings
from twin.scenario.toml_edits import with_keys
from twin.scenario.toml_file import Location
from twin.workbench.bench import Workbench
from twin.workbench.order_edits import lonlat_at
from twin.workbench.plan_edits import retimed

Kind = Literal["number", "text", "list", "place"]

_OF_VANS: tuple[tuple[Location, str, Kind], ...] = (
    (("depot",), "Depot: an address, a hub, or latitude, longitude", "place"),
    (("hours",), "Hours, such as 07:00-17:00", "text"),
    (("vehicles",), "Vans", "number"),
    (("capacity",), "Capacity", "number"),
    (("regular_duty_h",), "Duty before overtime, h", "number"),
    (("max_duty_h",), "Longest duty, h", "number"),
    (("breaks", 0, "minutes"), "Break, min", "number"),
    (("breaks", 0, "within_h"), "Break is due within, h", "number"),
    (("reload_min",), "Reload at the depot, min", "number"),
    (("max_stops",), "Most stops", "number"),
    (("max_km",), "Most km", "number"),
    (("skills",), "Skills, with commas between", "list"),
)
_PRICES = {
    "driver_hour": "An hour on duty",
    "overtime_hour": "An hour of overtime, on top",
    "km": "A kilometre",
    "van_day": "A van that goes out",
    "late_minute": "A minute late",
    "early_minute": "A minute early",
    "missed_stop": "A missed stop",
}
_OF_ORDERS = {"service_min": "Service where none is given, min", "late_tolerance_min": "Most lateness in a plan, min"}
_POINT = re.compile(r"(-?\d{1,3}\.\d+)[,; ]+(-?\d{1,3}\.\d+)")


class Field(NamedTuple):
    location: Location
    label: str
    kind: Kind
    text: str
    otherwise: str  # what holds if it is empty

    @property
    def name(self) -> str:
        return ".".join(map(str, self.location))


class Group(NamedTuple):
    title: str
    fields: list[Field]
    vehicle_type: int | None = None


def groups_of(document: dict[str, Any]) -> list[Group]:
    """From the scenario as it is written, so that a faulty one can be mended."""

    def field(location: Location, label: str, kind: Kind) -> Field:
        inherited = _at(document, ("fleet", *location[3:])) if location[:2] == ("fleet", "type") else None
        return Field(location, label, kind, _text(_at(document, location)), _text(inherited))

    def of_vans(*section: str | int) -> Iterator[Field]:
        for keys, label, kind in _OF_VANS:
            if keys == ("capacity",) and dimensions:
                yield from (field((*section, *keys, name), f"{label}, {name}", kind) for name in dimensions)
            else:
                yield field((*section, *keys), label, kind)

    types = [("fleet", "type", number) for number, _ in enumerate(_listed(_at(document, ("fleet", "type"))))]
    capacities = [_at(document, (*section, "capacity")) for section in (("fleet",), *types)]
    dimensions = list(dict.fromkeys(name for capacity in capacities if isinstance(capacity, dict) for name in capacity))
    groups = [Group("All types" if types else "Vans", list(of_vans("fleet")))]
    for number, section in enumerate(types):
        prices = (
            field((*section, "prices", key), f"Price: {_PRICES[key].lower()}", "number") for key in ("km", "van_day")
        )
        name = field((*section, "name"), "Name", "text")
        groups.append(Group(f"Type “{name.text}”", [name, *of_vans(*section), *prices], number))
    prices = (field(("objective", "prices", key), label, "number") for key, label in _PRICES.items())
    groups.append(Group("Prices", [field(("objective", "currency"), "Currency", "text"), *prices]))
    of_orders = [field(("orders", key), label, "number") for key, label in _OF_ORDERS.items()]
    of_orders.append(field(("orders", "date"), "Date, if the sheet has several", "text"))
    return groups + [Group("Orders", of_orders)] * ("orders" in document)


def save_fleet(bench: Workbench, texts: dict[str, str]) -> None:
    document, keys = bench.state.document, dict[Location, Any]()
    hubs = [_text(_at(hub, ("name",))).casefold() for hub in _listed(_at(document, ("fleet", "hub")))]
    for field in (field for group in groups_of(document) for field in group.fields):
        if (text := texts.get(field.name, field.text).strip()) != field.text:
            is_place = field.kind == "place" and text and text.casefold() not in hubs
            keys |= _place_keys(field.location, text) if is_place else {field.location: _value(field, text)}
    if any(location[:2] == ("objective", "prices") and value is not None for location, value in keys.items()):
        keys |= {("objective", other): None for other in ("weights", "unit_costs")}
    if keys:
        _save(bench, "Changed the fleet and the prices", keys)


def place_depot(bench: Workbench, field: str, at: tuple[float, float], texts: dict[str, str]) -> None:
    lon, lat = lonlat_at(bench, at)
    save_fleet(bench, texts | {field: f"{lat:.6f}, {lon:.6f}"})


def add_type(bench: Workbench) -> None:
    """The vans so far become the first type."""
    types = _listed(_at(bench.state.document, ("fleet", "type")))
    keys: dict[Location, Any] = {} if types else {("fleet", "type", 0, "name"): "van"}
    number, names = len(types) or 1, [_at(each, ("name",)) for each in types]
    name = next(name for count in range(number + 1, 2 * number + 3) if (name := f"type {count}") not in names)
    _save(
        bench,
        "Added a type of van",
        keys | {("fleet", "type", number, "name"): name, ("fleet", "type", number, "vehicles"): 1},
    )


def remove_type(bench: Workbench, number: int) -> None:
    _save(bench, "Removed a type of van", {("fleet", "type", abs(number)): None})


def _save(bench: Workbench, label: str, keys: Mapping[Location, Any]) -> None:
    content = with_keys(bench.project.scenario, keys)
    document = tomllib.loads(content.decode())
    if scenario := bench.state.scenario:
        sections = {name: document[name] for name in ("fleet", "objective", "evaluation") if name in document}
        orders = document["orders"] | {"file": scenario.orders.file}
        settings_from(Scenario, sections | {"network": scenario.network, "orders": orders}, "Not saved")
    else:  # it has other faults, or is not yet whole
        for name, model in (("fleet", FleetSettings), ("objective", ObjectiveSettings)):
            if any(location[0] == name for location in keys):
                settings_from(model, document.get(name, {}), "Not saved")
    bench.save(label, {bench.project.scenario: content}, refit=retimed)


def _place_keys(location: Location, text: str) -> dict[Location, Any]:
    point = _POINT.fullmatch(text)
    keys = (
        {"lon": float(point[2]), "lat": float(point[1]), "address": None}
        if point
        else {"address": text, "lon": None, "lat": None}
    )
    return {(*location, key): value for key, value in keys.items()}


def _value(field: Field, text: str) -> Any:
    if field.kind == "number" and text:
        if not re.fullmatch(r"-?\d{0,12}\.?\d{1,12}", text):
            raise InputError(f'{field.label}: "{text[:40]}" is not a number; write it like 12.5')
        return float(text) if "." in text else int(text)
    return ([word.strip() for word in text.split(",") if word.strip()] if field.kind == "list" else text) or None


def _at(value: Any, location: Location) -> Any:
    for key in location:
        entries: Any = dict(enumerate(value)) if isinstance(value, list) else value
        value = entries.get(key) if isinstance(entries, dict) else None
    return value


def _listed(value: Any) -> list:
    return value if isinstance(value, list) else []


def _text(value: Any) -> str:
    if isinstance(value, dict):
        return f"{value['lat']}, {value['lon']}" if {"lon", "lat"} <= value.keys() else str(value.get("address", ""))
    return ", ".join(map(str, value)) if isinstance(value, list) else "" if value is None else str(value)
