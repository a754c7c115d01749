"""The road network as arrays: links, and the turns that lead from one link to the next."""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import Literal

import numpy as np
import shapely
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from twin.arrays import Bools, Floats, Ints, Texts
from twin.earth import METRES_PER_DEGREE

# The mesoscopic model has no braking or pulling away, so these two stand for them.
MINOR_TURN_S = 3.0  # to give way at a junction without signals
SIGNAL_DELAY_FACTOR = 1.3  # on the mean wait at red
FULL_ENDS_M = 200
_STREET_WIDTH_M = 20
_TURNING_DEG, _REVERSING_DEG = 45, 150
_MOST_APPROACHES = 5


class RoadClass(IntEnum):
    MOTORWAY = 0
    TRUNK = 1
    PRIMARY = 2
    SECONDARY = 3
    TERTIARY = 4
    LOCAL = 5


class TurnKind(IntEnum):
    STRAIGHT = 0
    RIGHT = 1
    LEFT = 2
    BACK = 3


@dataclass(frozen=True, eq=False)
class Network:
    """A link is a SUMO edge open to vans. Turns are sorted by their first link, then their second."""

    link_id: Texts
    name: Texts
    road_class: Ints
    from_junction: Ints
    to_junction: Ints
    lanes: Ints  # open to vans
    all_lanes: Ints
    kerb_lane: Ints  # the index of the lane open to vans that is nearest to the kerb
    length_m: Floats
    speed_m_s: Floats
    open_to_cars: Bools
    in_tunnel: Bools
    joined_on_foot: Bools  # to the connected links, past a barrier or by a way that is not for vans
    link_rules: Ints  # an index into `rule_lists`
    shape_lonlat: Floats  # the points of all links, one link after another
    shape_link: Ints  # the link of each point
    shape_no_stopping: Bools  # from each point to the next
    turn_from: Ints
    turn_to: Ints
    turn_delay_s: Floats  # on an empty network: the mean wait at red or for giving way, and the manoeuvre
    turn_manoeuvre_s: Floats  # the part of that which SUMO's mesoscopic model cannot be given
    signal_factor: Floats  # by link, on the mean wait at red that its signal's program gives
    turn_green_share: Floats  # NaN without a signal
    turn_open_to_cars: Bools
    turn_reverses: Bools
    turn_rules: Ints  # an index into `rule_lists`
    rule_lists: Texts  # each a JSON list of the rules on who may pass; the first is empty
    trip_ends_s: float = 0  # for pulling out and in

    @property
    def size(self) -> int:
        return len(self.link_id)

    @cached_property
    def index_of(self) -> dict[str, int]:
        return {link_id: link for link, link_id in enumerate(self.link_id.tolist())}

    @cached_property
    def driving_s(self) -> Floats:
        """The time to drive each link when it is empty, without the turn at its end."""
        return self.length_m / self.speed_m_s

    @cached_property
    def turn_wait_s(self) -> Floats:
        """The part of each turn's delay that passes in SUMO."""
        return self.turn_delay_s - self.turn_manoeuvre_s

    @cached_property
    def turn_kind(self) -> Ints:
        start_heading = _heading(self.point_m(1) - self.point_m(0))
        angle_deg = (np.degrees(start_heading[self.turn_to] - self.end_heading[self.turn_from]) + 180) % 360 - 180
        is_back = self.turn_reverses | (np.abs(angle_deg) > _REVERSING_DEG)
        cases = [is_back, angle_deg > _TURNING_DEG, angle_deg < -_TURNING_DEG]
        return np.select(cases, [TurnKind.BACK, TurnKind.RIGHT, TurnKind.LEFT], TurnKind.STRAIGHT)

    @cached_property
    def end_heading(self) -> Floats:
        """In radians, clockwise from north."""
        return _heading(self.point_m(-1) - self.point_m(-2))

    def point_m(self, index: int) -> Floats:
        """That point of each link's line."""
        return shapely.get_coordinates(shapely.get_point(self.lines, index))

    @cached_property
    def approaches(self) -> Ints:
        """By junction, up to five links that lead into it, and then -1."""
        link = np.argsort(self.to_junction, kind="stable")
        junction = self.to_junction[link]
        rank = np.arange(self.size) - np.searchsorted(junction, junction)
        table = np.full((max(junction[-1], self.from_junction.max()) + 1, max(rank.max() + 1, _MOST_APPROACHES)), -1)
        table[junction, rank] = link
        return table[:, :_MOST_APPROACHES]

    @cached_property
    def is_main(self) -> Bools:
        return self.road_class < RoadClass.LOCAL

    @cached_property
    def has_signal(self) -> Bools:
        return np.bincount(self.turn_from, ~np.isnan(self.turn_green_share), self.size) > 0

    @cached_property
    def opposite(self) -> Ints:
        """The link that runs the other way along the same street, or -1."""
        between: dict[tuple[int, int], list[int]] = {}
        for link, ends in enumerate(zip(self.from_junction.tolist(), self.to_junction.tolist(), strict=True)):
            between.setdefault(ends, []).append(link)
        pairs = [
            (link, back) for ends, links in between.items() for link in links for back in between.get(ends[::-1], ())
        ]
        link, back = np.reshape(pairs, (-1, 2)).astype(int).T
        is_beside = (link != back) & (np.hypot(*(self.middles_m[link] - self.middles_m[back]).T) < _STREET_WIDTH_M)
        opposite = np.full(self.size, -1)
        opposite[link[is_beside]] = back[is_beside]
        return opposite

    @cached_property
    def lines(self) -> np.ndarray:
        """Each link's shape, in the metres of `to_metres`."""
        return shapely.linestrings(self.to_metres(self.shape_lonlat), indices=self.shape_link)

    @cached_property
    def middles_m(self) -> Floats:
        return shapely.get_coordinates(shapely.centroid(self.lines))

    def ends_s(self, length_m: Floats | float) -> Floats:
        """The share of `trip_ends_s` that trips of these lengths take. A step to the next door takes little of it."""
        return self.trip_ends_s * np.minimum(np.divide(length_m, FULL_ENDS_M), 1)

    @cached_property
    def kerbs(self) -> np.ndarray:
        """The parts of each link's line at which a van can stop; None if there are none."""
        kerbs = self.lines.copy()
        kerbs[self.in_tunnel | (self.road_class == RoadClass.MOTORWAY)] = None
        for link in np.unique(self.shape_link[self.shape_no_stopping]):
            if kerbs[link] is not None:
                points, first = shapely.get_coordinates(kerbs[link]), np.searchsorted(self.shape_link, link)
                free = np.flatnonzero(~self.shape_no_stopping[first : first + len(points) - 1])
                kerbs[link] = shapely.MultiLineString([points[k : k + 2] for k in free]) if len(free) else None
        return kerbs

    @cached_property
    def connected(self) -> Bools:
        """The largest set of links in which a van can get from any one to any other."""
        return self.largest_part()

    def largest_part(self, used: Bools | None = None) -> Bools:
        """As `connected`, by these turns."""
        component = self.components("strong", used)
        return component == np.bincount(component).argmax()

    def connected_with(self, link: int) -> Bools:
        component = self.components("strong")
        return component == component[link]

    @cached_property
    def land(self) -> Ints:
        """A number that links share if one can drive or walk between them."""
        component = self.components("weak")
        return np.where(self.joined_on_foot, component[self.connected][0], component)

    def turn_index(self, from_link: Ints, to_link: Ints) -> Ints:
        """The turn between each pair of links, or -1 where there is none."""
        wanted = np.asarray(from_link, np.int64) * self.size + to_link
        found = np.searchsorted(self._turn_keys, wanted).clip(max=len(self._turn_keys) - 1)
        return np.where((self._turn_keys[found] == wanted) & (np.asarray(to_link) >= 0), found, -1)

    def mean_over_turns(self, values: Floats, turn_flow: Floats | float = 0.0) -> Floats:
        """Each link's mean of a value of its turns, by their flow. Turns count alike where nothing flows."""
        weight = turn_flow + np.where(self.turn_reverses, 1e-9, 1e-6)
        total = np.bincount(self.turn_from, weight, self.size)
        return np.bincount(self.turn_from, weight * values, self.size) / np.where(total > 0, total, 1)

    def along_m(self, link: Ints | int, fraction: Floats | float) -> Floats:
        """The point at that share of each link, in the metres of `to_metres`."""
        return shapely.get_coordinates(shapely.line_interpolate_point(self.lines[link], fraction, normalized=True))

    def kerb_lane_id(self, link: int) -> str:
        return f"{self.link_id[link]}_{self.kerb_lane[link]}"

    def describe(self, link: int) -> str:
        lon, lat = self.shape_lonlat[self.shape_link == link].mean(axis=0)
        return f"{self.name[link] or 'an unnamed street'} (link {self.link_id[link]}, lon {lon:.5f}, lat {lat:.5f})"

    def to_metres(self, lonlat: Floats) -> Floats:
        """East and north of the map's centre, on a plane that is true to about 0.2 % across a city."""
        return (np.asarray(lonlat, float) - self._centre) * self._metres_per_degree

    def to_lonlat(self, metres: Floats) -> Floats:
        return metres / self._metres_per_degree + self._centre

    def components(self, connection: Literal["weak", "strong"], used: Bools | None = None) -> Ints:
        """A number that links share if these turns connect them. By default all turns are used."""
        return connected_components(self.turn_graph(np.ones(len(self.turn_from)), used), connection=connection)[1]

    def turn_graph(self, turn_cost: Floats, used: Bools | None = None) -> csr_array:
        """For SciPy's searches, with a node for each link. By default all turns are used."""
        some = slice(None) if used is None else used
        return csr_array((turn_cost[some], (self.turn_from[some], self.turn_to[some])), shape=(self.size,) * 2)

    @cached_property
    def _turn_keys(self) -> Ints:
        return self.turn_from.astype(np.int64) * self.size + self.turn_to

    @cached_property
    def _centre(self) -> Floats:
        return (self.shape_lonlat.min(axis=0) + self.shape_lonlat.max(axis=0)) / 2

    @cached_property
    def _metres_per_degree(self) -> Floats:
        return METRES_PER_DEGREE * np.array([np.cos(np.radians(self._centre[1])), 1])


def _heading(steps_m: Floats) -> Floats:
    return np.arctan2(*steps_m.T)
