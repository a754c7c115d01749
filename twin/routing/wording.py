"""Numbers as they appear in breaches and reasons."""

from math import isfinite

from twin.clock import format_stopwatch


def moment(time_s: float) -> str:
    """Hours, minutes and seconds after midnight."""
    if not isfinite(time_s) or time_s < 0:
        return f"{amount(time_s)} s"
    return format_stopwatch(time_s)


def amount(value: float) -> str:
    return f"{value:.10g}"


def amount_of(value: float, unit: str) -> str:
    return f"{amount(value)} {unit}".rstrip()


def duration(time_s: float) -> str:
    if not isfinite(time_s):
        return f"{amount(time_s)} s"
    hours, rest_s = divmod(round(time_s), 3600)
    minutes, seconds = divmod(rest_s, 60)
    parts = ((hours, "h"), (minutes, "min"), (seconds, "s"))
    return " ".join(f"{count} {unit}" for count, unit in parts if count) or "0 s"


def vehicle_name(type_name: str, number: int) -> str:
    """Such as "Cargo bike 7", to begin a sentence."""
    kind = type_name or "van"
    return f"{kind[0].upper()}{kind[1:]} {'no. ' * kind[-1].isdigit()}{number}"


def pin_words(pin: int | str) -> str:
    return f"van {pin}" if isinstance(pin, int) else f'the type "{pin}"'
