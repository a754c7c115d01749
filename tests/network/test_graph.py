"""The link graph of a converted map, and where points snap to it."""

import numpy as np
import pytest

from tests import streets
from tests.streets import links, lonlat
from twin import InputError
from twin.bundled import bundled_networks
from twin.network import convert_net, convert_osm, convert_plain, read_network, snap
from twin.simulator import run_program


def from_osm(folder, nodes, ways, relations=""):
    """`ways` maps an id to its nodes and tags."""
    lines = ['<node id="{}" lon="{:.7f}" lat="{:.7f}"/>'.format(node, *lonlat(*place)) for node, place in nodes.items()]
    for way, (refs, tags) in ways.items():
        children = [f'<nd ref="{ref}"/>' for ref in refs] + [
            f'<tag k="{key}" v="{value}"/>' for key, value in tags.items()
        ]
        lines.append(f'<way id="{way}">{"".join(children)}</way>')
    (folder / "map.osm").write_text(f'<osm version="0.6">{"".join(lines)}{relations}</osm>')
    convert_osm(folder / "map.osm", folder / "map.net.xml")
    return read_network(folder / "map.net.xml", source="map.osm")


def test_a_turn_ban_on_the_map_is_a_missing_turn(tmp_path):
    nodes = {1: (0, 0), 2: (300, 0), 3: (600, 0), 4: (300, 300)}
    ways = {way: (refs, {"highway": "secondary"}) for way, refs in {11: (1, 2), 12: (2, 3), 13: (2, 4)}.items()}
    ban = """<relation id="9"><member type="way" ref="11" role="from"/><member type="node" ref="2" role="via"/>
        <member type="way" ref="13" role="to"/><tag k="type" v="restriction"/><tag k="restriction" v="no_left_turn"/>
        </relation>"""
    network = from_osm(tmp_path, nodes, ways, ban)
    turns = network.turn_index(links(network, "11 11 -12"), links(network, "12 13 13"))
    assert (turns >= 0).tolist() == [True, False, True]


@pytest.mark.parametrize(
    "tags",
    [
        {"highway": "motorway", "oneway": "no"},
        {"highway": "primary", "tunnel": "yes"},
        {"highway": "residential", "oneway": "yes"},
    ],
)
def test_no_stop_lies_on_a_motorway_in_a_tunnel_or_in_a_dead_pocket(tmp_path, tags):
    nodes = {1: (0, 0), 2: (300, 0), 3: (600, 0), 4: (300, 300)}
    street = {"highway": "secondary", "name": "Długa"}
    network = from_osm(tmp_path, nodes, {11: ((1, 2), street), 12: ((2, 3), street), 13: ((2, 4), tags)})
    position = snap(network, np.array(lonlat(305, 200)))
    assert network.name[position.link].item() == "Długa"
    assert position.offset_m.item() == pytest.approx(200, abs=5)


def test_a_point_snaps_to_its_own_side_of_the_street(grid):
    positions = snap(grid[0], np.array([lonlat(100, -20), lonlat(100, 20), lonlat(-30, -30)]))
    assert grid[0].link_id[positions.link[:2]].tolist() == ["ab", "ba"]
    assert positions.fraction[:2] == pytest.approx([0.25, 0.75], abs=0.02)
    assert 0 < positions.fraction[2] < 1, "never the very end of a link"


def test_own_networks_keep_their_ids_and_turns(outside_data, tmp_path):
    source = outside_data / "wildau" / "wildau.net.xml.gz"
    convert_net(source, tmp_path / "map.net.xml")
    ours, theirs = (read_network(file, source="") for file in (tmp_path / "map.net.xml", source))
    assert ours.link_id.tolist() == theirs.link_id.tolist()
    assert (ours.turn_to == theirs.turn_to).all()
    assert ours.length_m.sum() > theirs.length_m.sum(), "the links take in the junctions' insides"


def test_unusable_networks_are_refused_with_the_reason(tmp_path):
    (tmp_path / "broken.net.xml").write_text("<net><edge")
    with pytest.raises(InputError, match=r"broken\.net\.xml, line 1: broken XML"):
        convert_net(tmp_path / "broken.net.xml", tmp_path / "out.net.xml")
    run_program("netgenerate", {"grid": True, "output-file": "plain.net.xml"}, tmp_path)
    with pytest.raises(InputError, match="no projection"):
        read_network(tmp_path / "plain.net.xml", source="plain.net.xml")
    with pytest.raises(InputError, match="open to vans"):
        streets.build(tmp_path, {"a": (0, 0), "b": (99, 0)}, {"ab": {"allow": "bicycle"}})


def test_the_schematic_city_is_connected_and_its_old_town_is_closed(tmp_path):
    convert_plain(bundled_networks()["krakow-schematic"], tmp_path / "map.net.xml")
    network = read_network(tmp_path / "map.net.xml", source="")
    assert network.connected.all()
    assert (network.name != "").all()
    assert snap(network, np.array([19.9372, 50.0617])).offset_m.item() > 150, "the Main Square"
