"""The service `table`."""

from typing import Any

import numpy as np

from twin.arrays import Floats
from twin.earth import crow_distance_m
from twin.osrm.request import MAX_PAIRS, Request, RequestError
from twin.osrm.waypoints import Waypoints
from twin.trips import TravelTimes
from twin.trips.matrix import pair_times


def table_answer(times: TravelTimes, request: Request) -> dict[str, Any]:
    options, sources, destinations = request.options, request.indices("sources"), request.indices("destinations")
    speed_m_s, factor = request.positive("fallback_speed"), request.positive("scale_factor") or 1
    if len(sources) * len(destinations) > MAX_PAIRS:
        raise RequestError("TooBig", f"The limit is {MAX_PAIRS:,} pairs")
    points, answer = Waypoints.of(times, request), dict[str, Any](code="Ok")
    ends = points.kerbs.of(np.array(sources)), points.kerbs.of(np.array(destinations))
    time_s, distance_m = pair_times(times, *ends, *request.timing)
    if speed_m_s:
        lonlat = points.lonlat if options.get("fallback_coordinate") == "snapped" else request.lonlat
        row, column = cells = np.nonzero(np.isnan(time_s))
        distance_m[cells] = crow_distance_m(*lonlat[sources][row].T, *lonlat[destinations][column].T)
        time_s[cells] = distance_m[cells] / speed_m_s
        answer["fallback_speed_cells"] = np.transpose(cells).tolist()
    tables = {"duration": factor * time_s, "distance": distance_m}
    answer |= {f"{name}s": _with_nulls(tables[name]) for name in options.get("annotations", "duration").split(",")}
    if options.get("skip_waypoints") != "true":
        answer["sources"] = [points.described[index] for index in sources]
        answer["destinations"] = [points.described[index] for index in destinations]
    return answer


def _with_nulls(values: Floats) -> list[list[float | None]]:
    cells = values.round(1).astype(object)
    cells[np.isnan(values)] = None
    return list(cells.tolist())
