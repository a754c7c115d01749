"""Numbers as a reader wants them."""

import math
from collections.abc import Callable, Sequence

from twin.clock import format_clock

MISSING = "–"


def is_finite(value: float | None) -> bool:
    return value is not None and math.isfinite(value)


def number(value: float | None, decimals: int | None = None) -> str:
    """Without `decimals`: three significant digits, or all that stand before the point."""
    if value is None or not math.isfinite(value):
        return MISSING
    if decimals is None and value and abs(value) < 100:
        text = f"{value:.{2 - math.floor(math.log10(abs(value)))}f}".rstrip("0").rstrip(".")
    else:
        text = f"{value:,.{decimals or 0}f}"
    return text.replace("-", "−" if text.strip("-0.") else "")


def money(amount: float | None, currency: str) -> str:
    """To the cent below 100, and whole from there. Without a currency it is a number like any other."""
    if amount is None or not currency:
        return number(amount)
    return f"{number(amount, 2 if 0 < abs(amount) < 100 else 0)}\u00a0{currency}"


def signed(value: float | None, decimals: int | None = None) -> str:
    text = number(value, decimals)
    return f"+{text}" if text[0].isdigit() and text.strip("0.") else text


def percent(share: float | None, decimals: int = 0) -> str:
    """Rounding never turns a small chance into none, or a large one into certainty."""
    if share is None or not math.isfinite(share):
        return MISSING
    step, value = 10**-decimals, 100 * share
    if 0 < value < step or 100 - step < value < 100:
        return f"<{step:g}\u00a0%" if value < step else f">{100 - step:g}\u00a0%"
    return f"{number(value, decimals)}\u00a0%"


def minutes(seconds: float | None) -> str:
    return number(None if seconds is None else seconds / 60, 1)


def delay(seconds: float) -> str:
    """A dash for none. Lateness of a few seconds must not read as 0 minutes."""
    if not seconds > 0:
        return MISSING
    return f"{math.ceil(seconds)}\u00a0s" if seconds < 59 else f"{minutes(seconds)}\u00a0min"


def duration(seconds: float) -> str:
    hours, rest = divmod(round(seconds / 60), 60)
    return f"{hours}\u00a0h\u00a0{rest:02d}\u00a0min" if hours else f"{rest}\u00a0min"


def clock(seconds: float) -> str:
    return clock_or_blank(seconds) or MISSING


def clock_or_blank(seconds: float) -> str:
    return format_clock(seconds) if math.isfinite(seconds) else ""


def window(sides_s: Sequence[float]) -> str:
    start_s, end_s = sides_s
    if start_s > end_s:  # its street opens only after the window has closed
        return f"by {clock(end_s)}, shut until {clock(start_s)}"
    if math.isinf(start_s):
        return "any time" if math.isinf(end_s) else f"by {clock(end_s)}"
    return f"from {clock(start_s)}" if math.isinf(end_s) else f"{clock(start_s)}–{clock(end_s)}"


def counted(count: float, noun: str) -> str:
    return f"{count:,.0f} {noun}{'' if count == 1 else 's'}"


def order_label(order: str, name: str) -> str:
    return order if name in ("", order) else f"{order} · {name}"


FILTERS: dict[str, Callable[..., object]] = {
    function.__name__: function
    for function in (is_finite, number, money, signed, percent, minutes, delay, duration, clock, window, counted)
}
