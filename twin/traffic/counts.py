"""Traffic counts: their links, which of them are held out, and how close a simulation comes."""

import numpy as np
import pandas as pd
import shapely
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from twin.arrays import Floats, Ints
from twin.clock import HOUR_S
from twin.network import Network

FOLDS = 5
_REACH_M = 50
_HEADING_TOLERANCE_DEG = 50
_METRES_PER_DEGREE_OFF = 0.4
_LOCAL_STREET_M = 15  # counts are mostly taken on main roads, not on the service road beside them
_JUNCTION_M = 100


def match_counts(network: Network, counts: pd.DataFrame) -> pd.DataFrame:
    """`counts` with a column `link_index`, which is -1 where no link matches."""
    tree = shapely.STRtree(network.lines)
    links = [
        network.index_of.get(count.link, -1)
        if count.link
        else _link_at(network, tree, count.lon, count.lat, count.heading_deg)
        for count in counts.itertuples()
    ]
    return counts.assign(link_index=np.array(links, dtype=int))


def junction_folds(network: Network, matched: pd.DataFrame, seed: int) -> Ints:
    """A fold for each count. All approaches to one junction share a fold, since they predict each other."""
    ends = network.point_m(-1)[matched["link_index"].to_numpy()]
    tree = KDTree(ends)
    _, junction = connected_components(tree.sparse_distance_matrix(tree, _JUNCTION_M).tocsr(), directed=False)
    if (matched["junction"] != "").all():
        junction = pd.factorize(matched["junction"], sort=True)[0]
    return np.random.default_rng(seed).permutation(junction.max() + 1)[junction] % FOLDS


def assign_use(network: Network, matched: pd.DataFrame, seed: int) -> pd.DataFrame:
    """Hold out one junction in five, unless the file says which counts to check."""
    if matched.empty or (matched["use"] != "").any():
        return matched
    return matched.assign(use=np.where(junction_folds(network, matched, seed) == FOLDS - 1, "check", "fit"))


def geh(observed: Floats, simulated: Floats, duration_s: Floats) -> Floats:
    """The GEH statistic, which is defined on hourly flows."""
    total = np.maximum(observed + simulated, 1e-9)
    return np.sqrt(2 * (simulated - observed) ** 2 / total * HOUR_S / duration_s)


def overlap_s(start_s: Floats, end_s: Floats, period_s: float) -> Floats:
    """For each interval, its seconds within each period of a day; an interval past midnight wraps round."""
    periods = round(24 * HOUR_S / period_s)
    edges_s = np.arange(2 * periods + 1) * period_s
    covered_s = np.diff(np.clip(edges_s, np.asarray(start_s)[:, None], np.asarray(end_s)[:, None]))
    return covered_s[:, :periods] + covered_s[:, periods:]


def hours_covered(counts: pd.DataFrame) -> Floats:
    """By count and clock hour."""
    return overlap_s(counts["start_s"].to_numpy(), counts["end_s"].to_numpy(), HOUR_S) / HOUR_S


def _link_at(network: Network, tree: shapely.STRtree, lon: float, lat: float, heading_deg: float) -> int:
    point = shapely.points(network.to_metres(np.array([lon, lat])))
    links = np.sort(tree.query(point, "dwithin", _REACH_M))
    links = links[network.open_to_cars[links]]
    lines = network.lines[links]
    along_m = shapely.line_locate_point(lines, point)
    behind, ahead = (
        shapely.get_coordinates(shapely.line_interpolate_point(lines, np.maximum(along_m + step_m, 0)))
        for step_m in (-10, 10)
    )
    east_m, north_m = (ahead - behind).T
    off_deg = np.abs((np.degrees(np.arctan2(east_m, north_m)) - heading_deg + 180) % 360 - 180)
    miss_m = shapely.distance(lines, point) + _METRES_PER_DEGREE_OFF * off_deg
    miss_m += _LOCAL_STREET_M * ~network.is_main[links]
    fits = off_deg <= _HEADING_TOLERANCE_DEG
    return int(links[fits][miss_m[fits].argmin()]) if fits.any() else -1
