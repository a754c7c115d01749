"""Giving matrices to a VROOM problem that has only coordinates."""

from collections.abc import Callable, Iterator

import numpy as np

from twin.arrays import Floats
from twin.errors import InputError
from twin.routing.vroom.documents import Matrices, VroomDocument, VroomEntry
from twin.routing.vroom.faults import tasks_by_key

# For a profile, and the places by the key that first names each: seconds and metres, NaN where no path leads.
Measure = Callable[[str, dict[str, tuple[float, ...]]], tuple[Floats, Floats]]

_MOST_TOLD = 20


def with_matrices(document: VroomDocument, measure: Measure) -> VroomDocument:
    if document.matrices or document.matrix is not None:
        raise InputError("it has matrices of its own; remove them, or leave out --city")
    document, index_of, places = document.model_copy(deep=True), dict[tuple[float, ...], int](), {}
    located = list(_located(document))
    if faults := [
        f"{key} is not a place; give [lon, lat]" for key, entry, name in located if not _is_place(entry, name)
    ]:
        raise InputError(*faults[:_MOST_TOLD])
    for key, entry, name in located:
        if (lonlat := tuple(getattr(entry, name))) not in index_of:
            index_of[lonlat], places[key] = len(index_of), lonlat
        setattr(entry, f"{name}_index", index_of[lonlat])
    for profile in dict.fromkeys(vehicle.profile for vehicle in document.vehicles):
        time_s, distance_m = (table.round() for table in measure(profile, places))
        if (lacking := np.isnan(time_s)).any():
            key = list(places)[np.argmax(lacking.sum(axis=0) + lacking.sum(axis=1))]
            raise InputError(f"{key}: no open street joins it to all the other places; move it, or remove it")
        document.matrices[profile] = Matrices.model_construct(durations=time_s.tolist(), distances=distance_m.tolist())
    return document


def _located(document: VroomDocument) -> Iterator[tuple[str, VroomEntry, str]]:
    for number, vehicle in enumerate(document.vehicles):
        sides = [side for side in ("start", "end") if vehicle.model_fields_set & {side, f"{side}_index"}]
        yield from ((f"vehicles[{number}].{side}", vehicle, side) for side in sides or ["start"])
    yield from ((f"{key}.location", task, "location") for key, task in tasks_by_key(document).items())


def _is_place(entry: VroomEntry, name: str) -> bool:
    lonlat = getattr(entry, name) or []
    return len(lonlat) == 2 and abs(lonlat[0]) <= 180 and abs(lonlat[1]) <= 90
