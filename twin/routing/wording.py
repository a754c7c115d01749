"""Numbers as they appear in breaches and reasons."""

from math import isfinite


def moment(time_s: float) -> str:
    """Hours, minutes and seconds after midnight."""
    if not isfinite(time_s) or time_s < 0:
        return f"{amount(time_s)} s"
    minutes, seconds = divmod(round(time_s), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"


def amount(value: float) -> str:
    return f"{value:.10g}"
