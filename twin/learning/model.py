"""Link and turn times as a function of the effects, and the effects that best explain the journeys."""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import minimize

from twin.arrays import Floats
from twin.learning.effects import link_effects
from twin.learning.path_times import path_times_s, spread_over_paths
from twin.network import Network, TurnKind
from twin.trips import TripPaths

_TAILS = 3  # Student's degrees of freedom: a journey that went astray pulls the fit only a little
# Before any journey is seen, turns by their kind and a trip's ends take at least this long, so that a factor can act.
_LEAST_TURN_S, _LEAST_ENDS_S = np.array([0, 2, 2, 20]), 20
_PART_SD = 0.5  # of the logarithms of the factors on the turns' times and on the ends'
_LEAST_BROAD_SD = 0.2
_ONE_TURN_SD = 0.4
_PATHS_FOR_SCALING = 3000


class Times(NamedTuple):
    link_s: Floats  # [link, hour]: in the middle of the hour, the usual wait at the link's end included
    turn_s: Floats  # on top of that
    ends_s: float  # for pulling out and in


class Seen(NamedTuple):
    """Journeys along their supposed paths."""

    paths: TripPaths
    knot: Floats  # when, as a position between the hours' middles
    ends: Floats  # the share of `ends_s` that it takes
    log_s: Floats  # of its duration, less what is known of its day
    weight: Floats  # 1 / the scale of its error; 0 leaves it out

    def times_s(self, times: Times) -> Floats:
        beside_s = times.ends_s * self.ends + self.paths.walk_s + 1e-3
        return path_times_s(self.paths, self.knot, times.link_s, times.turn_s) + beside_s


class Model:
    """Its weights are standard normal before any journey is seen, and all 0 give the prior's times."""

    def __init__(self, network: Network, queue_s: Floats, level_sd: float) -> None:
        """`queue_s` is the simulated delay, by link and hour, and `level_sd` how far the simulation may be off."""
        self._broad_sd = max(level_sd, _LEAST_BROAD_SD)  # also of the factors on driving, junctions and queues
        self._blocks, self._turn_kind = link_effects(network, level_sd, self._broad_sd), network.turn_kind
        junction_s = network.mean_over_turns(network.turn_wait_s)
        np.minimum.at(junction_s, network.turn_from, network.turn_wait_s)
        self._turn_s = np.maximum(network.turn_delay_s - junction_s[network.turn_from], _LEAST_TURN_S[self._turn_kind])
        self._ends_s = max(network.trip_ends_s, _LEAST_ENDS_S)
        self._parts_s = network.driving_s[:, None], junction_s[:, None], queue_s
        shapes = [(block.links.shape[1], len(block.hours)) for block in self._blocks]
        self._shapes = [*shapes, (len(self._parts_s),), (len(TurnKind),), (len(self._turn_kind),), (1,)]
        self._bounds = np.cumsum([np.prod(shape) for shape in self._shapes])
        self.size = int(self._bounds[-1])

    def times(self, weights: Floats) -> Times:
        return self._unfold(weights)[0]

    def fit(self, seen: Seen, start: Floats, iterations: int) -> Floats:
        """The most probable weights."""
        scale = self._scale(seen, start)

        def cost_and_slope(step: Floats) -> tuple[float, Floats]:
            cost, slope = self.cost_and_slope(seen, start + scale * step)
            return cost, scale * slope

        options = {"maxiter": iterations, "ftol": 1e-7, "maxcor": 5}
        return start + scale * minimize(cost_and_slope, 0 * start, jac=True, method="L-BFGS-B", options=options).x

    def cost_and_slope(self, seen: Seen, weights: Floats) -> tuple[float, Floats]:
        """The negative logarithm of the posterior, up to a constant."""
        times, parts_s = self._unfold(weights)
        time_s = seen.times_s(times)
        miss = seen.weight * (np.log(time_s) - seen.log_s)
        cost = (_TAILS + 1) / 2 * np.log1p(miss**2 / _TAILS).sum() + weights @ weights / 2
        by_path = (_TAILS + 1) * miss / (_TAILS + miss**2) * seen.weight / time_s
        by_link, by_turn = spread_over_paths(seen.paths, seen.knot, by_path, len(times.link_s), len(times.turn_s))
        by_effect, by_turn = by_link * times.link_s, by_turn * times.turn_s
        relative = by_effect / sum(parts_s)
        slopes = [
            *(block.links.T @ (by_effect @ block.hours.T) for block in self._blocks),
            self._broad_sd * np.array([np.sum(relative * part_s) for part_s in parts_s]),
            _PART_SD * np.bincount(self._turn_kind, by_turn, len(TurnKind)),
            _ONE_TURN_SD * by_turn,
            [_PART_SD * times.ends_s * (by_path @ seen.ends)],
        ]
        return float(cost), weights + np.concatenate([np.ravel(slope) for slope in slopes])

    def _unfold(self, weights: Floats) -> tuple[Times, list[Floats]]:
        pieces = zip(np.split(weights, self._bounds[:-1]), self._shapes, strict=True)
        *effects, parts, kinds, turns, ends = (piece.reshape(shape) for piece, shape in pieces)
        effect = sum((block.links @ own) @ block.hours for block, own in zip(self._blocks, effects, strict=True))
        parts_s = [part_s * np.exp(self._broad_sd * own) for part_s, own in zip(self._parts_s, parts, strict=True)]
        turn_s = self._turn_s * np.exp(_PART_SD * kinds[self._turn_kind] + _ONE_TURN_SD * turns)
        link_s = sum(parts_s) * np.exp(np.clip(effect, -5, 5))
        return Times(link_s, turn_s, float(self._ends_s * np.exp(_PART_SD * ends[0]))), parts_s

    def _scale(self, seen: Seen, weights: Floats) -> Floats:
        """About the posterior's deviation of each weight. Steps in those units make the search far shorter."""
        times, paths = self.times(weights), seen.paths
        every = len(seen.knot) // _PATHS_FOR_SCALING + 1
        shape = len(seen.knot), len(times.link_s)
        driven = sparse.csr_array((paths.driven, paths.link, paths.starts), shape)[::every]
        pull = (seen.weight / seen.times_s(times))[::every]
        share = driven.multiply(times.link_s.mean(axis=1)).multiply(pull[:, None]).tocsr()
        curvatures = [
            every * np.outer((share @ block.links).power(2).sum(axis=0), np.mean(block.hours**2, axis=1))
            for block in self._blocks
        ]
        whole = np.sum(seen.weight**2)
        rest = [np.full(len(self._parts_s), 0.1 * self._broad_sd**2 * whole), np.full(len(TurnKind), 2.5e-4 * whole)]
        rest += [np.zeros(len(self._turn_kind)), np.array([0.005 * whole])]
        return 1 / np.sqrt(1 + np.concatenate([each.ravel() for each in (*curvatures, *rest)]))
