"""Small networks whose travel times can be worked out on paper."""

from xml.sax.saxutils import quoteattr

import numpy as np

from twin.network import convert_plain, read_network
from twin.traffic import Demand, TrafficModel, adopt_model, of_routes
from twin.traffic.routes import Routes

LON, LAT = 19.9, 50.0
SPEED_M_S = 10


def lonlat(east_m, north_m):
    return LON + east_m / 71_475, LAT + north_m / 111_195


def build(folder, nodes, edges, signals=()):
    """`nodes` maps a letter to metres east and north; `edges` maps two letters to extra attributes."""
    folder.mkdir(parents=True, exist_ok=True)
    node_lines = [
        '<node id="{}" x="{:.8f}" y="{:.8f}" type="{}"/>'.format(
            name, *lonlat(*place), "traffic_light" if name in signals else "priority"
        )
        for name, place in nodes.items()
    ]
    edge_lines = []
    for name, extra in edges.items():
        length_m = np.hypot(*np.subtract(nodes[name[0]], nodes[name[1]]))
        attributes = {"id": name, "from": name[0], "to": name[1], "length": length_m, "speed": SPEED_M_S}
        attributes |= {"type": "highway.secondary", "numLanes": 1, "name": f"Street {''.join(sorted(name))}"} | extra
        edge_lines.append(
            "<edge " + " ".join(f"{key}={quoteattr(str(value))}" for key, value in attributes.items()) + "/>"
        )
    (folder / "map.nod.xml").write_text(f"<nodes>{''.join(node_lines)}</nodes>", encoding="utf-8")
    (folder / "map.edg.xml").write_text(f"<edges>{''.join(edge_lines)}</edges>", encoding="utf-8")
    convert_plain(folder, folder / "map.net.xml")
    return read_network(folder / "map.net.xml", source="the test map"), folder / "map.net.xml"


def ring(folder, signals=(), lanes=1):
    """One way round a 1,000 m × 200 m block: ab and cd take 100 s, bc and da 20 s, and no turn gives way."""
    nodes = {"a": (0, 0), "b": (1000, 0), "c": (1000, 200), "d": (0, 200)}
    return build(folder, nodes, {name: {"numLanes": lanes} for name in ("ab", "bc", "cd", "da")}, signals)


def grid(folder):
    """Three by three junctions, 400 m apart, on two-way streets, with a signal in the middle."""
    names = "abcdefghi"
    nodes = {name: (400 * (k % 3), 400 * (k // 3)) for k, name in enumerate(names)}
    pairs = [a + b for a in names for b in names if np.abs(np.subtract(nodes[a], nodes[b])).sum() == 400]
    return build(folder, nodes, {pair: {"numLanes": 2 if "e" in pair else 1} for pair in pairs}, signals="e")


def links(network, names):
    return np.array([network.index_of[name] for name in names.split()])


def own_city(streets, routes, mode):
    network, net_file = streets
    (folder := routes.with_name("adopted")).mkdir(exist_ok=True)
    return TrafficModel(network, net_file, adopt_model(of_routes(None, routes), net_file, 0, folder), mode)


def city_with(streets, flows=None, *, hours=(8,), saturation=0.5, mode="meso"):
    """`flows` maps a route, such as "ab bc", to its vehicles in each of `hours`."""
    network, net_file = streets
    flows = flows or {" ".join(network.link_id[:1]): 0}
    routes = Routes.of([links(network, route) for route in flows])
    trips = np.zeros((24, len(routes)))
    trips[list(hours)] = list(flows.values())
    return TrafficModel(network, net_file, Demand(routes.links, routes.starts, trips, saturation), mode)
