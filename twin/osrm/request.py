"""From a URL to a checked request, with OSRM's code for each fault."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import polyline

from twin.arrays import Floats
from twin.clock import DAY_S, parse_clock
from twin.errors import InputError

MAX_COORDINATES = {"table": 2000, "route": 500}
MAX_PAIRS = 1_000_000

_URL = re.compile(r"/(\w+)/v(\d+)/([^/]+)/(.+?)(?:\.(json|flatbuffers))?")
_POLYLINE = re.compile(r"polyline(6?)\(([?-~]+)\)")
_NUMBER = r"[-+]?(?:\d{1,20}(?:\.\d{0,30})?|\.\d{1,30})(?:[eE][-+]?\d{1,2})?"
_INDEX, _BOOLEAN = r"\d{1,9}", "true|false"


def _listed(element: str, separator: str = ";") -> str:
    return f"(?:{element})(?:{separator}(?:{element}))*"


# The form of each option's value. In those that have an element for each coordinate, an element may be empty.
_BY_COORDINATE = {
    "bearings": _listed(r"-?\d{1,5},-?\d{1,5}|"),
    "radiuses": _listed(f"{_NUMBER}|unlimited|"),
    "hints": r"[\w=;-]*",
    "approaches": _listed("curb|opposite|unrestricted|"),
}
_GENERAL = _BY_COORDINATE | {
    "generate_hints": _BOOLEAN,
    "skip_waypoints": _BOOLEAN,
    "snapping": "default|any",
    "exclude": _listed(r"\w+", ","),
    "depart": ".+",
    "quantile": _NUMBER,
}
_FORMS = {
    "table": _GENERAL
    | dict.fromkeys(("sources", "destinations"), f"all|{_listed(_INDEX)}")
    | dict.fromkeys(("fallback_speed", "scale_factor"), _NUMBER)
    | {"annotations": _listed("duration|distance", ","), "fallback_coordinate": "input|snapped"},
    "route": _GENERAL
    | {
        "alternatives": f"{_BOOLEAN}|{_INDEX}",
        "steps": _BOOLEAN,
        "annotations": f"{_BOOLEAN}|{_listed('nodes|distance|duration|datasources|weight|speed', ',')}",
        "geometries": "polyline|polyline6|geojson",
        "overview": "simplified|full|false|by_legs",
        "continue_straight": f"default|{_BOOLEAN}",
        "waypoints": _listed(_INDEX),
    },
}


class RequestError(Exception):
    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


class Timing(NamedTuple):
    """When trips set out, and the share of days on which their times must suffice. Without one, times are means."""

    depart_s: float
    quantile: float | None

    @classmethod
    def of(cls, depart: str, quantile: float | None) -> "Timing":
        if quantile is not None and not 0 < quantile < 1:
            raise InputError(f"quantile: {quantile:g} is not a share; give one between 0 and 1, such as 0.9")
        try:
            return cls(parse_clock(depart) % DAY_S, quantile)
        except InputError as error:
            raise InputError(f"depart: {error}") from None


@dataclass(frozen=True, eq=False)
class Request:
    service: str
    profile: str
    lonlat: Floats
    options: Mapping[str, str]
    timing: Timing

    def by_coordinate(self, option: str) -> list[str]:
        return self.options[option].split(";") if option in self.options else [""] * len(self.lonlat)

    def indices(self, option: str) -> list[int]:
        """Of coordinates; by default all."""
        listed = self.options.get(option, "all")
        indices = list(range(len(self.lonlat)) if listed == "all" else map(int, listed.split(";")))
        if max(indices) >= len(self.lonlat):
            raise RequestError("InvalidOptions", f"{option} has the index {max(indices)}, beyond the last coordinate")
        return indices

    def positive(self, option: str) -> float | None:
        if option in self.options and float(self.options[option]) <= 0:
            raise RequestError("InvalidOptions", f"{option} must be > 0")
        return float(self.options[option]) if option in self.options else None


def read_request(path: str, options: Mapping[str, str], usual: Mapping[str, str]) -> Request:
    """`usual` has the `depart`, and perhaps the `quantile`, of a request that gives none."""
    if not (url := _URL.fullmatch(path)):
        raise RequestError("InvalidUrl", "The URL is malformed; write /table/v1/PROFILE/LON,LAT;LON,LAT")
    service, version, profile, coordinates, form = url.groups()
    if service not in _FORMS:
        raise RequestError("InvalidService", f"Service {service} not found; use table or route")
    if version != "1":
        raise RequestError("InvalidVersion", f"Version {version} not found; use v1")
    if form == "flatbuffers":
        raise RequestError("NotImplemented", "Answers are in JSON only")
    lonlat, options = _coordinates(coordinates, service), {**usual, **options}
    _check_options(options, _FORMS[service], len(lonlat))
    try:
        timing = Timing.of(options["depart"], float(options["quantile"]) if "quantile" in options else None)
    except InputError as error:
        raise RequestError("InvalidValue", str(error)) from None
    return Request(service, profile, lonlat, options, timing)


def _coordinates(text: str, service: str) -> Floats:
    malformed = RequestError("InvalidQuery", "The coordinates are malformed; write LON,LAT;LON,LAT or polyline(…)")
    if encoded := _POLYLINE.fullmatch(text):
        try:
            lonlat = np.array(polyline.decode(encoded[2], int(encoded[1] or 5), geojson=True))
        except (IndexError, OverflowError):
            raise malformed from None
    elif re.fullmatch(_listed(f"{_NUMBER},{_NUMBER}"), text):
        lonlat = np.array(re.split("[,;]", text), float).reshape(-1, 2)
    else:
        raise malformed
    if len(lonlat) < 2:
        raise RequestError("InvalidOptions", "Number of coordinates needs to be at least two.")
    if len(lonlat) > MAX_COORDINATES[service]:
        raise RequestError("TooBig", f"The limit is {MAX_COORDINATES[service]} coordinates")
    if (np.abs(lonlat) > (180, 90)).any():
        # OSRM's two services differ in this code.
        raise RequestError("InvalidOptions" if service == "table" else "InvalidValue", "Invalid coordinate value.")
    return lonlat


def _check_options(options: Mapping[str, str], forms: Mapping[str, str], coordinates: int) -> None:
    for option, value in options.items():
        if option not in forms:
            raise RequestError("InvalidQuery", f"There is no option {option[:40]}; use any of {', '.join(forms)}")
        if not re.fullmatch(forms[option], value):
            raise RequestError("InvalidQuery", f"The value of {option} is malformed")
        if option in _BY_COORDINATE and (size := value.count(";") + 1) != coordinates:
            message = f"Number of elements in {option} size {size} does not match coordinate size {coordinates}"
            raise RequestError("InvalidOptions", message)
    if options.get("exclude", "none") != "none":
        raise RequestError("InvalidValue", "Exclude flag combination is not supported.")
