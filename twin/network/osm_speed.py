"""Speed limits in OpenStreetMap tags, including the zones that netconvert does not know."""

import re
from collections.abc import Mapping
from functools import cache

WALKING_KMH = 7

_KMH_PER_MPH = 1.609344
_ZONE_KEYS = ("zone:maxspeed", "maxspeed:type", "source:maxspeed", "zone:traffic")
_NUMBER = re.compile(r"(\d+(?:[.,]\d+)?) ?(mph|km/?h|kph)?")
_ZONE = re.compile(r"(?:(?P<country>[a-z]{2})(?P<region>-[a-z]+)?:)?(?P<kind>[a-z_:]*?):?(?P<limit>\d+)?(?: ?mph)?")
_IN_MPH = ("gb", "uk", "us")
# A zone's usual limit for cars in km/h, and where a country's or a region's differs.
_ZONES = {
    "urban": (50, {"gb": 48, "uk": 48, "gb-wls": 32, "us": 40, "be-bru": 30, "ru": 60, "by": 60, "cn": 60}),
    "rural": (
        90,
        dict.fromkeys(("ch", "dk", "fi", "fr", "nl", "no", "ie"), 80)
        | {"at": 100, "de": 100, "gb": 97, "uk": 97, "se": 70, "be-vlg": 70, "be-bru": 70},
    ),
    "living_street": (20, {"de": WALKING_KMH, "at": WALKING_KMH, "se": WALKING_KMH, "nl": 15, "dk": 15}),
    "motorway": (
        130,
        dict.fromkeys(("be", "ch", "es", "fi", "ie", "pt"), 120)
        | {"pl": 140, "bg": 140, "gb": 113, "uk": 113, "se": 110, "no": 110, "ru": 110},
    ),
    "expressway": (110, {"pl": 120}),
    "trunk": (100, {"it": 110, "hu": 110, "cz": 110}),
    "bicycle_road": (30, {}),
    "cyclestreet": (30, {}),
    "walk": (WALKING_KMH, {}),
    "none": (130, {}),  # no limit: the speed that is advised on such roads
    "nsl_restricted": (48, {"gb-wls": 32}),
    "nsl_single": (97, {}),
    "nsl_dual": (113, {}),
}


def speed_tags(tags: Mapping[str, str]) -> dict[str, str | None]:
    """The limits to write as plain km/h, by key. None removes a value that gives no speed, such as `signals`."""
    changes: dict[str, str | None] = {}
    for side in ("", ":forward", ":backward"):
        key = f"maxspeed{side}"
        stated = tags.get(key, "")
        if stated.isascii() and stated.isdigit() and int(stated):
            continue
        zones = [] if side and "maxspeed" in tags else [tags.get(f"{zone}{side}", "") for zone in _ZONE_KEYS]
        speed_kmh = next(filter(None, map(_lowest_kmh, (stated, *zones))), None)
        if speed_kmh or stated:
            changes[key] = f"{round(speed_kmh, 1):g}" if speed_kmh else None
    return changes


@cache
def _lowest_kmh(value: str) -> float | None:
    return min(filter(None, (_kmh(part.strip()) for part in re.split("[;|]", value.lower()))), default=None)


def _kmh(value: str) -> float | None:
    if number := _NUMBER.fullmatch(value):
        return float(number[1].replace(",", ".")) * (_KMH_PER_MPH if number[2] == "mph" else 1)
    zone = _ZONE.fullmatch(value)
    if not zone:
        return None
    country = zone["country"] or ""
    if zone["limit"]:  # PL:zone30, DE:zone:30, DE:30
        return int(zone["limit"]) * (_KMH_PER_MPH if country in _IN_MPH else 1)
    if zone["kind"] not in _ZONES:
        return None
    usual, exceptions = _ZONES[zone["kind"]]
    return exceptions.get(country + (zone["region"] or ""), exceptions.get(country, usual))
