"""How long vans stand at each place, and need to park there. A place with few visits is like the fleet's."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from twin.arrays import Floats
from twin.clock import HOUR_S
from twin.network import Network

LEAST_VISITS = 20
_SAME_PLACE_M, _DEPOT_M = 40, 100
_SHORTEST_S, _LONGEST_S = 15, 2 * HOUR_S
_BETWEEN_PLACES_SHARE = 0.4  # of the variance, until places are seen twice
_PRIOR_VISITS = 10
_PARKING_SD_S = 40


class Services(NamedTuple):
    by_order: pd.DataFrame  # visits, planned_s, standing_s, parking_s, and service_s, which is the sum of those two
    visits: int
    mean_s: float
    cv: float  # about an order's own mean


def learn_services(
    network: Network, stops: pd.DataFrame, arrivals: pd.DataFrame, orders: pd.DataFrame, depots_lonlat: Floats
) -> Services | None:
    """None with too few visits. `arrivals` holds the `excess_s` and `sd_s` of the journeys that ended at `lon, lat`."""
    standing_s = stops["departure_s"] - stops["arrival_s"]
    stops = stops.assign(standing_s=standing_s)[standing_s.between(_SHORTEST_S, _LONGEST_S) & stops["lon"].notna()]
    stops = stops[KDTree(network.to_metres(depots_lonlat)).query(_metres(network, stops))[0] > _DEPOT_M]
    if len(stops) < LEAST_VISITS:
        return None
    taken_s, orders_m = stops["standing_s"].to_numpy(), _metres(network, orders.fillna({"lon": 0, "lat": 0}))
    within, between = _variances(np.log(taken_s), _metres(network, stops))
    visits, total_s = _sums_near(orders_m, _metres(network, stops), np.ones(len(stops)), taken_s)
    planned_s, prior_visits = orders["service_s"].to_numpy(float), within / between
    # Times that differ by order say something of their own, so only their level is corrected.
    level = (total_s.sum() + _PRIOR_VISITS * taken_s.mean()) / (visits @ planned_s + _PRIOR_VISITS * taken_s.mean())
    prior_s = level * planned_s if len(set(planned_s.tolist())) > 1 else np.full(len(orders), taken_s.mean())
    mean_s = (total_s + prior_visits * prior_s) / (visits + prior_visits)
    excess_s, precision = arrivals["excess_s"].to_numpy(), np.maximum(arrivals["sd_s"].to_numpy(), 1) ** -2.0
    pull, weight = _sums_near(orders_m, _metres(network, arrivals), excess_s * precision, precision)
    parking_s = np.maximum(pull / (weight + _PARKING_SD_S**-2), -mean_s / 2)
    by_order = {"visits": visits.astype(int), "planned_s": planned_s, "standing_s": mean_s, "parking_s": parking_s}
    doubt = np.mean(within / (visits + prior_visits)) if len(orders) else between
    table = pd.DataFrame(by_order).assign(service_s=mean_s + parking_s).round()
    return Services(table, len(stops), float(taken_s.mean()), round(min(float(np.expm1(within + doubt)) ** 0.5, 2), 3))


def _metres(network: Network, table: pd.DataFrame) -> Floats:
    return network.to_metres(table[["lon", "lat"]].to_numpy(float).reshape(-1, 2))


def _sums_near(places_m: Floats, points_m: Floats, *values: Floats) -> list[Floats]:
    near = KDTree(points_m).query_ball_point(places_m, _SAME_PLACE_M)
    return [np.array([each[own].sum() for own in near], float) for each in values]


def _variances(log_s: Floats, metres: Floats) -> tuple[float, float]:
    """Within a place and between places. Each visit is compared with the nearest other one, if that is at its place."""
    distance_m, other = KDTree(metres + np.random.default_rng(0).normal(0, 1, metres.shape)).query(metres, 2)
    other = np.where(other[:, 0] == np.arange(len(log_s)), other[:, 1], other[:, 0])
    is_repeat, total = distance_m[:, 1] < _SAME_PLACE_M / 2, max(float(log_s.var(ddof=1)), 1e-6)
    squares = np.sum((log_s - log_s[other])[is_repeat] ** 2) / 2 + _PRIOR_VISITS * (1 - _BETWEEN_PLACES_SHARE) * total
    within = float(np.clip(squares / (is_repeat.sum() + _PRIOR_VISITS), 0.02 * total, 0.98 * total))
    return within, total - within
