"""What VROOM itself would refuse in a problem, and what we do not support."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from twin.routing.vroom.documents import Matrices, VroomDocument, VroomTask, VroomVehicle


def tasks_by_key(document: VroomDocument) -> dict[str, VroomTask]:
    """Jobs first, then each shipment's two ends."""
    tasks: dict[str, VroomTask] = {f"jobs[{number}]": job for number, job in enumerate(document.jobs)}
    for number, shipment in enumerate(document.shipments):
        tasks |= {f"shipments[{number}].{end}": getattr(shipment, end) for end in ("pickup", "delivery")}
    return tasks


def matrices_of(document: VroomDocument) -> dict[str, Matrices]:
    """Those of the vehicles' profiles; VROOM does not look at the others."""
    if document.matrices or document.matrix is None:
        profiles = {vehicle.profile for vehicle in document.vehicles}
        return {profile: matrices for profile, matrices in document.matrices.items() if profile in profiles}
    return {"car": Matrices.model_construct(durations=document.matrix)}


def places_in(matrices: dict[str, Matrices]) -> int:
    return min(len(of_profile.durations) for of_profile in matrices.values())


def find_faults(document: VroomDocument) -> Iterator[str]:
    matrices = matrices_of(document)
    if not matrices and not document.matrices:
        yield "matrices is missing; add each profile's durations, or give twin solve a city with --city"
    elif shapes := [*_profile_faults(document, matrices), *_shape_faults(matrices)]:
        yield from shapes
    else:
        yield from _id_faults(document)
        yield from _amount_faults(document)
        for number, vehicle in enumerate(document.vehicles):
            yield from (f"vehicles[{number}].{fault}" for fault in _vehicle_faults(vehicle, matrices))
        if len({vehicle.costs.per_task_hour for vehicle in document.vehicles}) > 1:
            yield "a per_task_hour that differs between vehicles is not supported; give all the same"
        types = {vehicle.type for vehicle in document.vehicles}
        for key, task in tasks_by_key(document).items():
            yield from (f"{key}.{fault}" for fault in _task_faults(task, places_in(matrices), types))


def _profile_faults(document: VroomDocument, matrices: dict[str, Matrices]) -> Iterator[str]:
    fix = f"add them, or use {' or '.join(document.matrices or matrices)}"
    for number, vehicle in enumerate(document.vehicles):
        if vehicle.profile not in matrices:
            yield f"vehicles[{number}].profile is {vehicle.profile!r}, which has no matrices; {fix}"


def _shape_faults(matrices: dict[str, Matrices]) -> Iterator[str]:
    for profile, of_profile in matrices.items():
        size = len(of_profile.durations)
        for name in ("durations", "distances", "costs"):
            key, rows = f"matrices.{profile}.{name}", getattr(of_profile, name)
            if rows is None:
                continue
            if not size or {len(rows), *map(len, rows)} != {size}:
                yield f"{key} is not {max(size, 1)} × {max(size, 1)}; give a row and a column for each location"
            elif (place := next((place for place in range(size) if rows[place][place]), None)) is not None:
                yield f"{key}[{place}][{place}] is not 0; travel within a location is not supported, so use setup"


def _id_faults(document: VroomDocument) -> Iterator[str]:
    kinds = {
        "vehicles": [vehicle.id for vehicle in document.vehicles],
        "jobs": [job.id for job in document.jobs],
        "pickups": [shipment.pickup.id for shipment in document.shipments],
        "deliveries": [shipment.delivery.id for shipment in document.shipments],
    }
    for kind, ids in kinds.items():
        yield from (f"{n} {kind} have the id {id_}; give each its own" for id_, n in Counter(ids).items() if n > 1)


def _amount_faults(document: VroomDocument) -> Iterator[str]:
    size = len(document.vehicles[0].capacity)
    amounts = {f"vehicles[{number}].capacity": van.capacity for number, van in enumerate(document.vehicles)}
    loads = {f"shipments[{number}].amount": entry.amount for number, entry in enumerate(document.shipments)}
    for number, job in enumerate(document.jobs):
        loads |= {f"jobs[{number}].delivery": job.delivery, f"jobs[{number}].pickup": job.pickup}
    for key, amount in (amounts | {key: load for key, load in loads.items() if load}).items():
        if len(amount) != size:
            yield f"{key} has {len(amount)} amounts; give {size}, as in the first vehicle's capacity"


def _vehicle_faults(vehicle: VroomVehicle, matrices: dict[str, Matrices]) -> Iterator[str]:
    for side in ("start", "end"):
        if getattr(vehicle, side) is not None or getattr(vehicle, f"{side}_index") is not None:
            yield from _index_faults(f"{side}_index", getattr(vehicle, f"{side}_index"), places_in(matrices))
    if vehicle.start_index is None and vehicle.end_index is None and not (vehicle.start or vehicle.end):
        yield "start_index and end_index are both missing; give one"
    yield from _window_faults("time_window", [vehicle.time_window] if vehicle.time_window else [])
    yield from _tariff_faults(vehicle, matrices[vehicle.profile])
    if vehicle.steps:
        yield "steps is not supported; remove it, and the search starts from nothing"
    yield from _break_faults(vehicle)


def _break_faults(vehicle: VroomVehicle) -> Iterator[str]:
    for pause in vehicle.breaks:
        yield from _window_faults(f"breaks (id {pause.id}): time_windows", pause.time_windows or [])
        if pause.max_load is not None:
            yield f"breaks (id {pause.id}): max_load is not supported; remove it"
    if not all(vehicle.usable_break_windows()):
        yield "breaks do not fit in its time_window one after another; widen their time_windows, or remove one"


def _tariff_faults(vehicle: VroomVehicle, matrices: Matrices) -> Iterator[str]:
    is_priced_by_km = vehicle.costs.per_km and matrices.costs is None
    if matrices.distances is None and (is_priced_by_km or vehicle.max_distance is not None):
        name = "costs.per_km" if is_priced_by_km else "max_distance"
        yield f"{name} needs distances; add them to matrices.{vehicle.profile}"
    if matrices.costs is not None and vehicle.costs.per_hour != 3600:
        yield "costs.per_hour contradicts the matrix of costs; remove one of them"
    if matrices.costs is not None and vehicle.max_distance is not None:
        yield "max_distance is not supported beside a matrix of costs; use per_hour and per_km"


def _task_faults(task: VroomTask, places: int, types: set[str]) -> Iterator[str]:
    yield from _index_faults("location_index", task.location_index, places)
    yield from _window_faults("time_windows", task.time_windows or [])
    for name in ("setup", "service"):
        if len({getattr(task, f"{name}_per_type").get(kind, getattr(task, name)) for kind in types}) > 1:
            yield f"{name}_per_type is not supported where it differs between the vehicles; give one {name}"


def _index_faults(name: str, index: int | None, places: int) -> Iterator[str]:
    if index is None or index >= places:
        yield f"{name} is {'missing' if index is None else index}; give a row of the matrices, from 0 to {places - 1}"


def _window_faults(name: str, windows: list[list[float]]) -> Iterator[str]:
    if any(start > end for start, end in windows):
        yield f"{name} ends before it starts; give [start, end]"
    elif any(earlier[1] >= later[0] for earlier, later in pairwise(sorted(windows))):
        yield f"{name} overlap; join them"
