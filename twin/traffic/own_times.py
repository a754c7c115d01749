"""Link times in a user's own model, which has its own turns and covers only some hours."""

from dataclasses import replace

import numpy as np

from twin.arrays import Bools
from twin.clock import HOUR_S
from twin.network import Network
from twin.traffic.counts import overlap_s
from twin.traffic.link_times import SLOTS, LinkTimes

_FEW_PASSAGES = 5


def modelled_hours(period_s: tuple[float, float]) -> Bools:
    return overlap_s(np.array(period_s[:1]), np.array(period_s[1:]), HOUR_S)[0] > 0


def with_measured_turns(network: Network, times: LinkTimes) -> Network:
    """On the links that the model's cars drove, each turn takes what it took them beyond the link's quickest turn.

    The formula for a signal's wait knows nothing of green waves, detectors or the programs that the model loads.
    """
    link, passages = network.turn_from, np.bincount(network.turn_from, times.turn_flow, network.size)
    mean_s = np.bincount(link, times.turn_total_s, network.size) / np.maximum(passages, 1)
    expected_s = (
        mean_s[link] + network.turn_wait_s - network.mean_over_turns(network.turn_wait_s, times.turn_flow)[link]
    )
    taken_s = (times.turn_total_s + _FEW_PASSAGES * expected_s) / (times.turn_flow + _FEW_PASSAGES)
    quickest_s = np.full(network.size, np.inf)
    np.minimum.at(quickest_s, link[times.turn_flow > 0], taken_s[times.turn_flow > 0])
    measured_s = np.maximum(taken_s - quickest_s[link], 0)
    return replace(network, turn_delay_s=np.where(passages[link] >= _FEW_PASSAGES, measured_s, network.turn_delay_s))


def held_beyond(times: LinkTimes, period_s: tuple[float, float]) -> LinkTimes:
    """Outside the period, links keep the mean of its nearest hour, so that a van that overruns gains nothing by it.

    Within it, a link that nobody drove in some hour takes the mean of its quickest hour, which holds its signal's wait.
    """
    slot_s = times.slot_s.reshape(24, SLOTS // 24, -1).copy()
    is_modelled, is_driven = modelled_hours(period_s), times.passages > 0
    quickest_s = np.where(is_driven, slot_s.mean(axis=1), np.inf).min(axis=0)
    slot_s = np.maximum(slot_s, np.where(~is_driven & is_driven.any(axis=0), quickest_s, 0)[:, None])
    hours = np.flatnonzero(is_modelled)
    for hour in np.flatnonzero(~is_modelled):
        slot_s[hour] = slot_s[hours[np.abs((hours - hour + 12) % 24 - 12).argmin()]].mean(axis=0)
    return replace(times, slot_s=slot_s.reshape(SLOTS, -1).astype(np.float32))
