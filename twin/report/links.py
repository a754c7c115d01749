"""The links on a run sheet. They hold numbers alone, so nothing that a user wrote can steer them."""

import re
from collections.abc import Iterator

_PHONE_NUMBER = re.compile(r"(\(?\+?\d[\d ().-]*\d)", re.ASCII)
_PHONE_DIGITS = range(6, 16)  # E.164 allows 15


def directions_url(lon: float, lat: float, mode: str) -> str:
    """Opens Google Maps, in its app where there is one, with the way from where the phone is."""
    return f"https://www.google.com/maps/dir/?api=1&destination={lat:.6f}%2C{lon:.6f}&travelmode={mode}"


def phone_parts(text: str) -> Iterator[tuple[str, str]]:
    """The text in pieces, each with a tel: address if it is a number to dial, and with "" if not."""
    for part in filter(None, _PHONE_NUMBER.split(text)):
        # In +44 (0)20 …, the 0 is dialled only without the country's code.
        dialled = re.sub(r"[^+\d]", "", part.replace("(0)", "") if "+" in part else part)
        is_number = _PHONE_NUMBER.fullmatch(part) and len(dialled.removeprefix("+")) in _PHONE_DIGITS
        yield part, f"tel:{dialled}" if is_number else ""
