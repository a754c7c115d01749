"""Finding the turns of a SUMO network that the map's restrictions and gates bear on.

SUMO knows only turns from one edge to the next. They often suffice for a restriction across several roads too.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from xml.etree.ElementTree import Element, SubElement

from twin.network.access import Rule
from twin.network.net_marks import ways_of
from twin.network.osm_read import Gate, RoadMap, TurnBan
from twin.network.osm_roads import MapChange

Turn = tuple[str, str]  # from one edge to the next


def settle_turns(net: Element, roads: RoadMap, boundaries: set[int]) -> tuple[Element, dict[Turn, list[Rule]]]:
    """The connections for netconvert to change, and the rules of the turns that stay.

    A vehicle may turn round at the `boundaries`: the nodes at which the rules change along a street.
    """
    graph, connections = _EdgeGraph(net, roads), Element("connections")
    rules, deleted = defaultdict[Turn, list[Rule]](list), set[Turn]()
    for ban in roads.turn_bans:
        turns, is_exact = graph.banned_turns(ban)
        roads.changes[MapChange.TURN_VIA_ROAD] += not is_exact
        if is_exact and ban.binds_all:
            deleted |= turns
            continue
        for turn in turns:  # where more is closed than the map asks, cars go on as before
            rules[turn].append(ban.rule if is_exact else ban.rule._replace(kind="long turn"))
    for node, gate in roads.gates.items():
        for turn in graph.turns_through(node, gate):
            rules[turn].append(gate.rule)
    for start, end in sorted(deleted):
        SubElement(connections, "delete", {"from": start, "to": end})
    for start, end in sorted(set(graph.missing_turnarounds(boundaries)) - deleted):
        lanes = {"fromLane": str(graph.lanes[start] - 1), "toLane": str(graph.lanes[end] - 1)}
        SubElement(connections, "connection", {"from": start, "to": end, **lanes})
    return connections, rules


class _EdgeGraph:
    """A SUMO network's edges, by the map's ways that they were made of."""

    def __init__(self, net: Element, roads: RoadMap) -> None:
        self._roads = roads
        self.ways = {edge.attrib["id"]: ways_of(edge) for edge in net.iter("edge")}
        self.lanes = {edge.attrib["id"]: len(edge.findall("lane")) for edge in net.iter("edge")}
        self.ends = {edge.attrib["id"]: (edge.attrib["from"], edge.attrib["to"]) for edge in net.iter("edge")}
        self.edges = defaultdict[int, list[str]](list)
        self.arriving = defaultdict[str, list[str]](list)
        self.leaving = defaultdict[str, list[str]](list)
        for edge, ways in self.ways.items():
            self.leaving[self.ends[edge][0]].append(edge)
            self.arriving[self.ends[edge][1]].append(edge)
            for way in ways:
                self.edges[way].append(edge)
        self.exits: dict[str, set[str]] = defaultdict(set)
        self.entries: dict[str, set[str]] = defaultdict(set)
        for connection in net.iter("connection"):
            start, end = connection.attrib["from"], connection.attrib["to"]
            self.exits[start].add(end)
            if not self._turns_round(start, end):
                self.entries[end].add(start)
        self._joined = {junction.attrib["id"]: _nodes_of(junction) for junction in net.iter("junction")}

    def turns_through(self, node: int, gate: Gate) -> Iterator[Turn]:
        for start in self.arriving[str(node)]:
            for end in self.exits[start]:
                if gate.barred_ways & (self.ways[start] | self.ways[end]) and not self._turns_round(start, end):
                    yield start, end

    def missing_turnarounds(self, nodes: set[int]) -> Iterator[Turn]:
        for node in map(str, nodes):
            for start in self.arriving[node]:
                yield from (
                    (start, end) for end in set(self.leaving[node]) - self.exits[start] if self._turns_round(start, end)
                )

    def banned_turns(self, ban: TurnBan) -> tuple[set[Turn], bool]:
        """The turns whose closing enforces the restriction, and whether that bars nobody else."""
        middle = {ban.via, *(node for way in ban.between for node in self._roads.ways[way].nodes)}
        starts, ends = (self._with_edges(way, middle) for way in (ban.start, ban.end))
        firsts = sorted({edge for way in starts for edge in self.edges[way]})
        if ban.via is None:
            paths = [path for first in firsts for path in self._paths([first], ban.between, ends)]
        else:
            paths = [path for first in firsts for path in self._at_junction(first, ban, ends)]
        if ban.is_only:
            paths = [banned for path in paths for banned in self._departures(path) if banned not in paths]
        telling = [self._telling_turn(path) for path in paths]
        turns = {turn or (path[-2], path[-1]) for turn, path in zip(telling, paths, strict=True)}
        return turns, None not in telling

    def _at_junction(self, first: str, ban: TurnBan, ends: set[int]) -> Iterator[list[str]]:
        for edge in sorted(self.exits[first]) if ban.via in self._joined[self.ends[first][1]] else ():
            if self.ways[edge] & ends and (ban.start != ban.end or self._turns_round(first, edge)):
                yield [first, edge]

    def _with_edges(self, way: int, passed: set[int | None]) -> set[int]:
        """The way itself or, if it has vanished in a joined junction, those that lie beyond it."""
        if self.edges[way]:
            return {way}
        beyond = set(self._roads.ways[way].nodes) - passed
        others = [
            other for other, road in self._roads.ways.items() if other != way and not beyond.isdisjoint(road.nodes)
        ]
        return set().union(*(self._with_edges(other, passed | beyond) for other in others))

    def _turns_round(self, start: str, end: str) -> bool:
        return self.ends[start] == self.ends[end][::-1] and self.ways[start] == self.ways[end]

    def _paths(self, path: list[str], between: set[int], ends: set[int]) -> Iterator[list[str]]:
        """A short way between two junctions has no edge if netconvert has joined them."""
        for edge in sorted(self.exits[path[-1]] - set(path)):
            if self._turns_round(path[-1], edge):
                continue
            driven = set().union(*(self.ways[each] for each in (*path, edge)))
            if ends & self.ways[edge] and all(way in driven or not self.edges[way] for way in between):
                yield [*path, edge]
            elif self.ways[edge] & between:
                yield from self._paths([*path, edge], between, ends)

    def _departures(self, path: list[str]) -> Iterator[list[str]]:
        for place in range(1, len(path)):
            yield from ([*path[:place], edge] for edge in sorted(self.exits[path[place - 1]] - {path[place]}))

    def _telling_turn(self, path: list[str]) -> Turn | None:
        """One that only drivers of the whole path take: nobody joins before it, and nobody leaves after it."""
        for place in reversed(range(1, len(path))):
            nobody_joins = all(len(self.entries[edge]) == 1 for edge in path[1:place])
            if nobody_joins and all(len(self.exits[edge]) == 1 for edge in path[place:-1]):
                return path[place - 1], path[place]
        return None


def _nodes_of(junction: Element) -> set[int]:
    """The map's nodes that netconvert made it of."""
    names = [param.attrib["value"] for param in junction.iter("param") if param.get("key") == "origId"]
    return set(map(int, re.findall(r"-?\d+", " ".join(names) or junction.attrib["id"])))
