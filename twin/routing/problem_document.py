"""Between a problem and its JSON form, where what is infinite is null."""

from collections.abc import Iterable
from dataclasses import asdict
from math import inf, isfinite
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, Field, FiniteFloat

from twin.arrays import Floats
from twin.errors import InputError
from twin.routing.documents import FORMAT, Amount, Count, Document, Id, Index
from twin.routing.problem import Hub, Load, Problem, Stop, Travel, VehicleType, Windows
from twin.routing.rule import Battery, Break, Consumption, Shift, UnitCosts, Window

_REQUIRED = "vehicles", "capacity", "depot_window_s", "unit_costs"  # of each type of vehicle, or as their default


Sides = Annotated[list[float | None], Field(min_length=2, max_length=2)]  # null is an open side


def _listed(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


Amounts = Annotated[list[float | None], BeforeValidator(_listed)]  # one number, or one for each dimension
Matrix = list[list[float | None]]


class WindowsDocument(Document):
    window_s: Sides | None = None
    hard_window_s: Sides | None = None
    barred_travels: list[Count] = []
    charged_zones: list[Index] = []


class StopDocument(WindowsDocument):
    id: Id
    delivery: Annotated[list[float], BeforeValidator(_listed)] = []
    pickup: Annotated[list[float], BeforeValidator(_listed)] = []
    service_s: float = 0
    source: Id | None = Field(None, alias="from")
    place: Count | None = None
    other_windows: list[WindowsDocument] = []
    skills: list[Id] = []
    skip_cost: float | None = None
    depot: Count | None = None
    goods_ready_s: float | None = None
    vehicle: Count | str | None = None


class UnitCostsDocument(Document):
    time_s: float = 0
    distance_m: float = 0
    early_s: float = 0
    late_s: float = 0
    vehicle: float = 0
    duty_s: float = 0
    overtime_s: float = 0
    missed_stop: float = 0


class BreakDocument(Document):
    duration_s: float
    within_s: float | None = None
    windows_s: list[Sides] = []
    unconditional: bool = False


class ConsumptionDocument(Document):
    per_m: Amount = 0
    per_s: Amount = 0
    drag: Amount = 0
    per_load_m: Amount = 0
    per_stop: Amount = 0


class BatteryDocument(Document):
    capacity_kwh: Amount
    use: ConsumptionDocument
    reserve_kwh: Amount = 0
    charge_kw: Amount = 0
    margin: Annotated[FiniteFloat, Field(gt=0)] = 1
    kwh_cost: Amount = 0
    dimension: Index = 0
    used_kwh: Amount = 0


class HubDocument(Document):
    place: Index
    capacity: Amounts = []
    handling_s: Amount = 0
    rent: Amount = 0
    name: str = ""
    zones: list[Index] = []


class VehicleDocument(Document):
    """The problem's own keys describe its one type of vehicle, or are the defaults of its `vehicle_types`."""

    name: str = ""
    vehicles: Count = 1
    capacity: Amounts = []
    depot_window_s: Sides = [None, None]
    unit_costs: UnitCostsDocument = Field(default_factory=UnitCostsDocument)
    max_duty_s: float | None = None
    regular_duty_s: float | None = None
    min_paid_s: float = 0
    latest_departure_s: float | None = None
    breaks: list[BreakDocument] = []
    start: Count | None = 0
    end: Count | None = 0
    travel: Count = 0
    skills: list[Id] = []
    reload_places: list[Count] = []
    reload_s: float = 0
    max_distance_m: float | None = None
    max_drive_s: float | None = None
    max_stops: Count | None = None
    turnaround_s: Amount | None = None
    battery: BatteryDocument | None = None
    zone_charges: list[Amount] = []
    depot_zones: list[Index] = []


class PeriodDocument(Document):
    from_s: FiniteFloat
    time_s: Matrix


class TravelDocument(Document):
    time_s: Matrix
    distance_m: Matrix
    periods: list[PeriodDocument] = []
    driving_s: Matrix | None = None


class ProblemDocument(VehicleDocument, TravelDocument):
    format: Count
    stops: list[StopDocument]
    dimensions: list[str] | None = None
    vehicle_types: list[VehicleDocument] = []
    other_travels: list[TravelDocument] = []
    hubs: list[HubDocument] = []


def problem_of(document: ProblemDocument) -> Problem:
    vans = document.vehicle_types or [document]
    fleet = tuple(_van(document, van, number) for number, van in enumerate(vans))
    dimensions = ("",) * len(fleet[0].capacity) if document.dimensions is None else tuple(document.dimensions)
    priced = ({*van.unit_costs.model_fields_set, *document.unit_costs.model_fields_set} for van in vans)
    waits = not all("early_s" in criteria for criteria in priced)
    stops = tuple(_stop(stop, number, len(dimensions), waits) for number, stop in enumerate(document.stops, start=1))
    changes_s = tuple(period.from_s for period in document.periods)
    others = enumerate(document.other_travels)
    travels = [_travel(travel, f"other_travels[{number}].", changes_s) for number, travel in others]
    hubs = tuple(_hub(hub, len(dimensions)) for hub in document.hubs)
    return Problem((_travel(document, "", changes_s), *travels), fleet, stops, changes_s, dimensions, hubs)


def _hub(hub: HubDocument, dimensions: int) -> Hub:
    capacity = tuple(map(or_unlimited, hub.capacity)) or (inf,) * dimensions
    return Hub(hub.place, capacity, hub.handling_s, hub.rent, hub.name, frozenset(hub.zones))


def _battery(battery: BatteryDocument) -> Battery:
    return Battery(**battery.model_dump(exclude={"use"}), use=Consumption(**battery.use.model_dump()))


def _van(defaults: ProblemDocument, stated: VehicleDocument, number: int) -> VehicleType:
    given = stated.model_fields_set | defaults.model_fields_set
    if missing := [key for key in _REQUIRED if key not in given]:
        prefix = f"vehicle_types[{number}]." if defaults.vehicle_types else ""
        raise InputError(*(f"{prefix}{key} is missing; add it" for key in missing))
    van = defaults.model_copy(update={key: getattr(stated, key) for key in stated.model_fields_set})
    prices = defaults.unit_costs.model_dump() | stated.unit_costs.model_dump(exclude_unset=True)
    breaks = tuple(
        Break(rule.duration_s, or_unlimited(rule.within_s), tuple(map(_window, rule.windows_s)), rule.unconditional)
        for rule in van.breaks
    )
    duties_s = or_unlimited(van.max_duty_s), or_unlimited(van.regular_duty_s), van.min_paid_s
    return VehicleType(
        count=van.vehicles,
        capacity=tuple(map(or_unlimited, van.capacity)),
        shift=Shift(_window(van.depot_window_s), *duties_s, breaks, or_unlimited(van.latest_departure_s)),
        costs=UnitCosts(**prices),
        name=van.name,
        start=van.start,
        end=van.end if "end" in given else van.start,
        travel=van.travel,
        skills=frozenset(van.skills),
        reload_places=tuple(dict.fromkeys(van.reload_places)),
        reload_s=van.reload_s,
        max_distance_m=or_unlimited(van.max_distance_m),
        max_drive_s=or_unlimited(van.max_drive_s),
        max_stops=or_unlimited(van.max_stops),
        turnaround_s=van.turnaround_s,
        battery=_battery(van.battery) if van.battery else None,
        zone_charges=tuple(van.zone_charges),
        depot_zones=frozenset(van.depot_zones),
    )


def _stop(stop: StopDocument, number: int, dimensions: int, waits: bool) -> Stop:
    every = [stop, *stop.other_windows]
    windows, barred = map(_windows, every), tuple(frozenset(window.barred_travels) for window in every)
    charged = tuple(frozenset(window.charged_zones) for window in every)
    first, *others = map(Windows.without_earliness, windows) if waits else windows
    return Stop(
        stop.id,
        number if stop.place is None else stop.place,
        tuple(stop.delivery) or (0.0,) * dimensions,
        tuple(stop.pickup) or (0.0,) * dimensions,
        stop.service_s,
        *first,
        source=stop.source,
        other_windows=tuple(others),
        skills=frozenset(stop.skills),
        skip_cost=stop.skip_cost,
        depot=stop.depot,
        goods_ready_s=-inf if stop.goods_ready_s is None else stop.goods_ready_s,
        barred_travels=barred if any(barred) else (),
        vehicle=stop.vehicle,
        charged_zones=charged if any(charged) else (),
    )


def _travel(travel: TravelDocument, key: str, changes_s: tuple[float, ...]) -> Travel:
    time_s, distance_m = _matrix(f"{key}time_s", travel.time_s), _matrix(f"{key}distance_m", travel.distance_m)
    if travel.periods and tuple(period.from_s for period in travel.periods) != changes_s:
        raise InputError(f"{key}periods begin at other times than periods; give all the same from_s")
    later_s = [_matrix(f"{key}periods[{number}].time_s", period.time_s) for number, period in enumerate(travel.periods)]
    for number, matrix in enumerate(later_s):
        if matrix.shape != time_s.shape:
            raise InputError(f"{key}periods[{number}].time_s has {len(matrix)} rows; give {len(time_s)}, as in time_s")
    driving_s = None if travel.driving_s is None else _matrix(f"{key}driving_s", travel.driving_s)
    return Travel(time_s, distance_m, np.array(later_s) if later_s else None, driving_s)


def or_unlimited(value: float | None) -> float:
    return inf if value is None else value


def _windows(windows: WindowsDocument) -> Windows:
    return Windows(_window(windows.window_s), _window(windows.hard_window_s))


def _window(sides: list[float | None] | None) -> Window:
    start_s, end_s = sides or (None, None)
    return -inf if start_s is None else start_s, or_unlimited(end_s)


def _matrix(name: str, rows: Matrix) -> Floats:
    for number, row in enumerate(rows):
        if len(row) != len(rows):
            raise InputError(f"{name}[{number}] has {len(row)} entries; give {len(rows)}, one for each row")
    return np.array([[inf if entry is None else entry for entry in row] for row in rows], float)


def problem_content(problem: Problem) -> dict[str, Any]:
    vans = [_van_content(van) for van in problem.fleet]
    travel, *others = (_travel_content(travel, problem.changes_s) for travel in problem.travels)
    stops = [_stop_content(stop, number) for number, stop in enumerate(problem.stops, start=1)]
    content = (vans[0] if len(vans) == 1 else {"vehicle_types": vans}) | {"stops": stops} | travel
    content |= _unless(dimensions=(list(problem.dimensions), [""]), other_travels=(others, []))
    hubs = [asdict(hub) | {"capacity": _amounts(hub.capacity), "zones": sorted(hub.zones)} for hub in problem.hubs]
    content |= _unless(hubs=(hubs, []))
    return {"format": FORMAT} | content


def _van_content(van: VehicleType) -> dict[str, Any]:
    shift = van.shift
    breaks = [
        {"duration_s": rule.duration_s}
        | _unless(within_s=(rule.within_s, inf), windows_s=(list(map(_finite, rule.windows_s)), []))
        | _unless(unconditional=(rule.unconditional, False))
        for rule in shift.breaks
    ]
    return {
        "vehicles": int(van.count),
        "capacity": _amounts(van.capacity),
        "depot_window_s": _finite(shift.hours_s),
        "unit_costs": asdict(van.costs),
    } | _unless(
        name=(van.name, ""),
        max_duty_s=(shift.max_duty_s, inf),
        regular_duty_s=(shift.regular_duty_s, inf),
        min_paid_s=(shift.min_paid_s, 0),
        latest_departure_s=(shift.latest_departure_s, inf),
        breaks=(breaks, []),
        start=(van.start, 0),
        end=(van.end, van.start),
        travel=(van.travel, 0),
        skills=(sorted(van.skills), []),
        reload_places=(list(van.reload_places), []),
        reload_s=(van.reload_s, 0),
        max_distance_m=(van.max_distance_m, inf),
        max_drive_s=(van.max_drive_s, inf),
        max_stops=(van.max_stops, inf),
        turnaround_s=(van.turnaround_s, None),
        battery=(van.battery and asdict(van.battery) | {"use": van.battery.use._asdict()}, None),
        zone_charges=(list(van.zone_charges), []),
        depot_zones=(sorted(van.depot_zones), []),
    )


def _stop_content(stop: Stop, number: int) -> dict[str, Any]:
    first, *others = (
        {"window_s": _finite(soft_s), "hard_window_s": _finite(hard_s)}
        | _unless(barred_travels=(sorted(stop.barred_from(window)), []))
        | _unless(charged_zones=(sorted(stop.zones_of(window)), []))
        for window, (soft_s, hard_s) in enumerate(stop.windows)
    )
    loads = {"delivery": _amounts(stop.delivery), "pickup": _amounts(stop.pickup)}
    return {"id": stop.id, **loads, "service_s": stop.service_s, **first} | _unless(
        **{"from": (stop.source, None)},
        place=(stop.place, number),
        other_windows=(others, []),
        skills=(sorted(stop.skills), []),
        skip_cost=(stop.skip_cost, None),
        depot=(stop.depot, None),
        goods_ready_s=(stop.goods_ready_s, -inf),
        vehicle=(stop.vehicle, None),
    )


def _travel_content(travel: Travel, changes_s: tuple[float, ...]) -> dict[str, Any]:
    later = () if travel.later_time_s is None else zip(changes_s, travel.later_time_s, strict=True)
    periods = [{"from_s": from_s, "time_s": _rows(time_s)} for from_s, time_s in later]
    matrices = {"time_s": travel.time_s, "distance_m": travel.distance_m, "driving_s": travel.driving_s}
    content: dict[str, Any] = {name: _rows(matrix) for name, matrix in matrices.items() if matrix is not None}
    return content | _unless(periods=(periods, []))


def _unless(**entries: tuple[Any, Any]) -> dict[str, Any]:
    """Each entry is a value and its default, which is not written."""
    return {key: value for key, (value, default) in entries.items() if value != default}


def _amounts(load: Load) -> float | list[float | None] | None:
    return _finite(load)[0] if len(load) == 1 else _finite(load)


def _rows(matrix: Floats) -> Matrix:
    return [_finite(row) for row in matrix.tolist()]


def _finite(values: Iterable[float]) -> list[float | None]:
    return [value if isfinite(value) else None for value in values]
