"""The service `route`."""

from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from twin.arrays import Floats
from twin.clock import hour_of
from twin.osrm.request import Request, RequestError
from twin.osrm.steps import Stretch, Way, stretches_of, totals
from twin.osrm.waypoints import Waypoints
from twin.traffic import Leg
from twin.trips import TravelTimes, Trips

_SIMPLIFIED = 1 / 500  # of the route's extent: about a pixel, where a map shows it whole


def route_answer(times: TravelTimes, request: Request) -> dict[str, Any]:
    options, count, ends = request.options, len(request.lonlat), request.indices("waypoints")
    if (ends[0], ends[-1]) != (0, count - 1):
        raise RequestError("InvalidValue", "First and last coordinates must be specified as waypoints.")
    if any(earlier >= later for earlier, later in pairwise(ends)):
        raise RequestError("InvalidValue", "Waypoints must be supplied in increasing order")
    if "nodes" in options.get("annotations", ""):
        raise RequestError("NotImplemented", "The city does not keep OpenStreetMap's nodes")
    is_between = np.isin(np.arange(count), [0, count - 1], invert=True)
    is_passed = np.isin(np.arange(count), ends, invert=True)
    points = Waypoints.of(times, request, is_between if options.get("continue_straight") == "true" else is_passed)
    trips, form = _trips(times, request, points), options.get("geometries", "polyline")
    legs = [[stretch for trip in trips[first:last] for stretch in trip] for first, last in pairwise(ends)]
    whole = Way(times.network, [stretch for leg in legs for stretch in leg], form)
    route = totals(whole.stretches) | {"weight_name": "duration"}
    route["legs"] = [_leg(Way(times.network, leg, form), request) for leg in legs]
    if (overview := options.get("overview", "simplified")) in ("simplified", "full"):
        route["geometry"] = whole.geometry(whole.points_m if overview == "full" else _simplified(whole.points_m))
    waypoints = {} if options.get("skip_waypoints") == "true" else {"waypoints": [points.described[at] for at in ends]}
    return {"code": "Ok", "routes": [route], **waypoints}


def _trips(times: TravelTimes, request: Request, points: Waypoints) -> list[list[Stretch]]:
    """From each coordinate to the next. A trip sets out when those before it usually end."""
    (first_s, quantile), kerbs, count = request.timing, points.kerbs, len(request.lonlat) - 1

    def trips_at(departs_s: Floats) -> Trips:
        return Trips(times.network, kerbs.of(np.s_[:-1]), kerbs.of(np.s_[1:]), departs_s)

    [routed] = times.route(trips_at(np.full(count, first_s)))
    if count > 1:
        usual_s = np.nan_to_num(times.times_s(routed, None))
        [routed] = times.route(trips_at(first_s + np.cumsum(usual_s) - usual_s))
    if not routed.paths.exists.all():
        raise RequestError("NoRoute", "Impossible route between points")
    paths, places = np.split(routed.paths.link, routed.paths.starts[1:-1]), kerbs.listed()
    legs = (Leg.along(times.network, links, *ends) for links, ends in zip(paths, pairwise(places), strict=True))
    timed = zip(legs, hour_of(routed.depart_s), times.times_s(routed, quantile), strict=True)
    return [stretches_of(times.network, leg, times.link_s[:, hour], time_s) for leg, hour, time_s in timed]


def _leg(way: Way, request: Request) -> dict[str, Any]:
    options, has_steps = request.options, request.options.get("steps") == "true"
    leg = totals(way.stretches) | {
        "summary": way.summary() if has_steps else "",
        "steps": way.steps() if has_steps else [],
    }
    if options.get("overview") == "by_legs":
        leg["geometry"] = way.geometry(way.points_m)
    if (wanted := options.get("annotations", "false")) != "false":
        leg["annotation"] = {
            name: values for name, values in way.annotation().items() if wanted == "true" or name in wanted
        }
    return leg


def _simplified(points_m: Floats) -> Floats:
    tolerance_m = _SIMPLIFIED * np.ptp(points_m, axis=0).max()
    return shapely.get_coordinates(shapely.simplify(shapely.linestrings(points_m), tolerance_m))
