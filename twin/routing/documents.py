"""The JSON forms of a problem and a plan."""

from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, FiniteFloat

FORMAT = 2


def _as_whole(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _as_text(value: Any) -> Any:
    return str(_as_whole(value)) if type(value) in (int, float) else value


# Programs write ids as numbers and counts as 5.0; neither is ambiguous.
Id = Annotated[str, BeforeValidator(_as_text), Field(min_length=1)]
Count = Annotated[int, BeforeValidator(_as_whole)]
Index = Annotated[Count, Field(ge=0)]
Amount = Annotated[FiniteFloat, Field(ge=0)]
Sides = Annotated[list[float | None], Field(min_length=2, max_length=2)]  # null is an open side


class Document(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, defer_build=True)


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


class PlanPart(Document):
    """Users edit plans. So only the routes' stops must be there, and keys of their own are passed over."""

    model_config = ConfigDict(extra="ignore")


class VisitDocument(PlanPart):
    id: Id
    start_s: FiniteFloat | None = None
    links: list[str] = []
    window: Index = 0
    on_foot: bool = False


class TransferDocument(PlanPart):
    place: Count
    duration_s: Amount
    leaves: list[Id] = []
    fetches: list[Id] = []


class HandoverDocument(PlanPart):
    vehicle: Count
    orders: list[Id]
    place: Count
    duration_s: FiniteFloat


class PauseDocument(PlanPart):
    """A reload, a transfer or a handover at a place, or a break by its number, after so many of the route's stops."""

    after_stops: Index
    start_s: FiniteFloat | None = None
    reload_at: Count | None = None
    number: Annotated[Count, Field(ge=0, alias="break")] = 0
    links: list[str] = []
    handover: HandoverDocument | None = None
    charge_s: Amount = 0
    transfer: TransferDocument | None = None


class RouteDocument(PlanPart):
    vehicle: Id | None = None  # a number, or a name of the user's
    depart_s: FiniteFloat | None = None
    stops: list[VisitDocument]
    return_links: list[str] = []
    vehicle_type: Index = 0
    pauses: list[PauseDocument] = []
    after: Count = 0


class UnservedDocument(PlanPart):
    id: Id
    reason: str = ""


class PlanDocument(PlanPart):
    format: Count = FORMAT
    objective: FiniteFloat | None = None
    routes: list[RouteDocument]
    unserved: list[UnservedDocument] = []
    gap: FiniteFloat | None = None
    breaches: list[str] = []
    skipped: list[Id] = []
