"""The map, as SUMO's network and as ours."""

from pathlib import Path

from twin import network as networks
from twin.bundled import bundled_networks
from twin.files import read_record, write_json, write_record
from twin.network import DrivingSide, Network, Physics
from twin.pipeline.step import Build, Step, stored, view
from twin.scenario.traffic import NetworkSettings
from twin.traffic.sumocfg import read_configuration

NET_FILE = "city.net.xml"


def map_step(settings: NetworkSettings) -> Step[Path]:
    if settings.bbox:
        return build_map(bbox=settings.bbox, overpass_url=settings.overpass_url, driving_side=settings.driving_side)
    if settings.osm:
        return build_map(osm=settings.osm, driving_side=settings.driving_side)
    if settings.sumocfg:
        return build_map(net=read_configuration(settings.sumocfg).files["net-file"][0])
    return build_map(net=settings.net, plain=bundled_networks().get(settings.bundled or ""))


@stored("network", "Building the network")
def build_map(
    build: Build,
    osm: Path | None = None,
    net: Path | None = None,
    plain: Path | None = None,
    bbox: tuple[float, float, float, float] = (0, 0, 0, 0),
    overpass_url: str = "",
    driving_side: DrivingSide | None = None,
) -> None:
    net_file, changes, waters = build.folder / NET_FILE, [], []
    if source := net:
        networks.convert_net(source, net_file)
    elif source := plain:
        networks.convert_plain(source, net_file)
        waters = networks.read_waters(source)
    else:
        source = osm or networks.download_osm(bbox, url=overpass_url)
        changes = networks.convert_osm(source, net_file, driving_side)
    write_record(build.folder / "network.npz", networks.read_network(net_file, source=str(source)))
    write_json(build.folder / "map.json", {"changes": changes, "waters": waters})


@view
def read_network(map_folder: Path, physics: Physics | None = None) -> Network:
    network = read_record(map_folder / "network.npz", Network)
    return networks.with_physics(network, physics) if physics else network
