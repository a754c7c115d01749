"""The time zone and the country of a place."""

from functools import cache
from importlib.resources import files


def zone_at(lon: float, lat: float) -> str:
    """Such as Europe/Warsaw."""
    from tzfpy import get_tz

    return str(get_tz(lon, lat))


def country_at(lon: float, lat: float) -> str:
    """Its two letters, or none at sea. Time zones follow borders, so theirs stand in for a map of countries."""
    return _countries().get(zone_at(lon, lat), "")


@cache
def _countries() -> dict[str, str]:
    lines = files("tzdata").joinpath("zoneinfo/zone.tab").read_text(encoding="utf-8").splitlines()
    return {cells[2]: cells[0] for line in lines if not line.startswith("#") for cells in [line.split("\t")]}
