"""Travel times on a number of days, for planning on the days themselves."""

from dataclasses import dataclass

from twin.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class LegDays:
    """The time of every leg on each day, by the moment at which the van is halfway along it.

    Origin i has the rows from `first_row[i]` up to `first_row[i + 1]`, at least two. They lie `step_s` apart from
    `first_s[i]` on. Times between two rows are interpolated, and the outer rows hold beyond them.
    """

    time_s: Floats  # [row, destination, day], as float32
    first_row: Ints
    first_s: Floats
    step_s: float
    spread_s: Floats  # [origin, destination]: the standard deviation at the leg's likely time


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """A route costs the mean of what it comes to on its `worst_days` dearest days."""

    days: LegDays
    worst_days: int
    waits: bool = True  # or else service starts on arrival
