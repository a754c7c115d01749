"""One day's link times, from the passages of its probes."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from twin.arrays import Floats, Ints
from twin.clock import DAY_S
from twin.network import Network
from twin.traffic.day import Day
from twin.traffic.incidents import speed_steps
from twin.traffic.probes import Passages

SLOT_S = 300
SLOTS = int(DAY_S // SLOT_S)
_SLOTS_PER_HOUR = SLOTS // 24
_ROUNDING_VARIANCE_S2 = 1 / 6  # SUMO reports entry and exit in whole seconds
_SAMPLED_TRIPS_PER_BATCH = 300


@dataclass(frozen=True, eq=False)
class LinkTimes:
    """Times run from entering a link to leaving it, less the network's fixed delay for the turn taken."""

    slot_s: Floats  # [slot of entry, link]
    variance_s2: Floats  # [hour, link]: of one vehicle's time about the hour's mean
    scatter_s2: Floats  # [hour, link]: the part of that which lies within slots
    max_s: Floats  # [hour, link]
    passages: Ints  # [hour, link]
    blocked_slots: Ints  # [hour, link]: nobody entered, but the link was closed, slowed or still held a queue
    turn_flow: Floats
    turn_total_s: Floats  # of the passages that ended in each turn, with its delay
    # A sample of whole trips, to see how the times of consecutive links go together.
    sample_trip: Ints
    sample_link: Ints
    sample_entry_s: Floats
    sample_exit_s: Floats
    sample_turn_s: Floats


def measure_link_times(network: Network, day: Day, shares: Floats, batches: Iterable[Passages]) -> LinkTimes:
    """A lone vehicle drives at these `shares` of the empty speed, by hour and link."""
    tally, lone_s = _Tally(network), (network.driving_s / shares).astype(np.float32)
    for batch in batches:
        tally.add(batch)
    driven = tally.count > 0
    mean_s = tally.total_s / np.maximum(tally.count, 1)
    least_s = np.maximum(_slowed_s(network, day, shares), tally.queue_left_s())
    is_held = least_s > _each_slot(lone_s) * 1.01 + 1e-3
    blocked = ~driven & is_held
    # An empty slot is like the rest of its hour, and in an hour that nobody drove a van would be alone.
    usual_s = _hourly_mean(mean_s, driven & ~is_held, empty=lone_s)
    slot_s = np.where(driven, mean_s, np.where(blocked, least_s, _each_slot(usual_s)))
    within_s2 = tally.square_s2 / np.maximum(tally.count, 1) - mean_s**2
    between_s2 = (slot_s - _each_slot(_hours(slot_s).mean(axis=1))) ** 2
    variance_s2 = _hourly_mean(within_s2 + between_s2, driven | blocked, empty=0) - _ROUNDING_VARIANCE_S2
    scatter_s2 = _hourly_mean(within_s2, driven, empty=0) - _ROUNDING_VARIANCE_S2
    trip, link, entry_s, exit_s, turn_s = np.concatenate(tally.sample, axis=1)
    return LinkTimes(
        slot_s=first_in_first_out(np.maximum(slot_s, 0.01)),
        variance_s2=variance_s2.clip(min=0).astype(np.float32),
        scatter_s2=scatter_s2.clip(min=0).astype(np.float32),
        max_s=_hours(np.maximum(tally.longest_s, slot_s)).max(axis=1).astype(np.float32),
        passages=_hours(tally.count).sum(axis=1).astype(np.int32),
        blocked_slots=_hours(blocked).sum(axis=1).astype(np.int8),
        turn_flow=tally.turn_flow,
        turn_total_s=tally.turn_total_s,
        sample_trip=trip.astype(np.int32),
        sample_link=link.astype(np.int32),
        sample_entry_s=entry_s,
        sample_exit_s=exit_s,
        sample_turn_s=turn_s,
    )


def slot_of(time_s: Floats) -> Ints:
    return (time_s // SLOT_S).astype(int) % SLOTS


def first_in_first_out(slot_s: Floats) -> Floats:
    """Raise the times, by slot and link, wherever a later entry would leave earlier."""
    entry_s = np.arange(2 * SLOTS, dtype=float)[:, None] * SLOT_S
    raised_s = slot_s.astype(np.float32)
    slow = slot_s.max(axis=0) > SLOT_S
    exit_s = np.maximum.accumulate(np.tile(slot_s[:, slow], (2, 1)) + entry_s, axis=0)  # twice, to wrap round midnight
    raised_s[:, slow] = (exit_s - entry_s)[SLOTS:]
    return raised_s


class _Tally:
    def __init__(self, network: Network) -> None:
        self.network = network
        self.count, self.total_s, self.square_s2, self.longest_s, self.last_exit_s = np.zeros(
            (5, SLOTS, network.size), np.float32
        )
        self.turn_flow, self.turn_total_s = np.zeros((2, len(network.turn_from)))
        self.sample = [np.empty((5, 0), np.float32)]

    def add(self, batch: Passages) -> None:
        turn_s = self.network.turn_wait_s[batch.turn]
        time_s = (batch.exit_s - batch.entry_s - turn_s).astype(np.float32)
        cell = slot_of(batch.entry_s) * self.network.size + batch.link
        np.add.at(self.count.ravel(), cell, np.float32(1))
        np.add.at(self.total_s.ravel(), cell, time_s)
        np.add.at(self.square_s2.ravel(), cell, time_s**2)
        np.maximum.at(self.longest_s.ravel(), cell, time_s)
        np.maximum.at(self.last_exit_s.ravel(), cell, (batch.entry_s % DAY_S + time_s).astype(np.float32))
        self.turn_flow += np.bincount(batch.turn, minlength=len(self.turn_flow))
        self.turn_total_s += np.bincount(batch.turn, time_s + turn_s, len(self.turn_flow))
        kept = batch.trip % (batch.trip.max(initial=0) // _SAMPLED_TRIPS_PER_BATCH + 1) == 0
        trip = batch.trip + self.sample[-1][0].max(initial=-1) + 1
        self.sample.append(np.array([trip, batch.link, batch.entry_s, batch.exit_s, turn_s], np.float32)[:, kept])

    def queue_left_s(self) -> Floats:
        """From the middle of each slot until all who entered in earlier slots have left: nobody overtakes a queue."""
        cleared_s = np.maximum.accumulate(self.last_exit_s, axis=0)
        return np.vstack([np.zeros_like(cleared_s[:1]), cleared_s[:-1] - _slot_middles_s()[1:, None]])


def _slowed_s(network: Network, day: Day, shares: Floats) -> Floats:
    """The time of a lone vehicle in each slot of the slowed links; 0 on the others."""
    time_s = np.zeros((SLOTS, network.size), np.float32)
    for link in day.slowed_links:
        steps = speed_steps(network, day, link, shares[:, link])
        changes_s = np.array([-1, *(change_s for change_s, _ in steps), 3 * DAY_S])
        speeds_m_s = np.array([network.speed_m_s[link], *(speed for _, speed in steps)])
        odometer_m = np.concatenate([[0], np.cumsum(np.diff(changes_s) * speeds_m_s)])
        at_entry_m = np.interp(_slot_middles_s(), changes_s, odometer_m)
        time_s[:, link] = np.interp(at_entry_m + network.length_m[link], odometer_m, changes_s) - _slot_middles_s()
    return time_s


def _slot_middles_s() -> Floats:
    return (np.arange(SLOTS, dtype=np.float32) + 0.5) * SLOT_S


def _hours(by_slot: np.ndarray) -> np.ndarray:
    return by_slot.reshape(24, _SLOTS_PER_HOUR, -1)


def _each_slot(by_hour: Floats) -> Floats:
    return np.repeat(by_hour, _SLOTS_PER_HOUR, axis=0)


def _hourly_mean(by_slot: Floats, counted: np.ndarray, *, empty: Floats | float) -> Floats:
    slots = _hours(counted).sum(axis=1)
    mean = _hours(by_slot * counted).sum(axis=1) / np.maximum(slots, 1)
    return np.where(slots > 0, mean, empty).astype(np.float32)
