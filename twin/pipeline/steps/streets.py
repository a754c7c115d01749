"""The map, as SUMO's network and as ours."""

from pathlib import Path

from twin import network as networks
from twin.bundled import bundled_networks
from twin.files import read_record, scratch_folder, write_json, write_record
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


def cycleways_step(settings: NetworkSettings) -> Step[Network]:
    if settings.osm or settings.bbox:
        url = settings.overpass_url if settings.bbox else ""
        return build_cycleways(settings.osm, settings.bbox, url, settings.driving_side)
    return read_cycleways(map_step(settings))


@stored("cycleways", "Building the bikes' network", read=lambda folder: read_record(folder / "network.npz", Network))
def build_cycleways(
    build: Build,
    osm: Path | None,
    bbox: tuple[float, float, float, float],
    overpass_url: str,
    driving_side: DrivingSide | None,
) -> None:
    source = osm or networks.download_osm(bbox, url=overpass_url)
    with scratch_folder() as folder:
        networks.convert_osm(source, folder / NET_FILE, driving_side, cycled=True)
        ways = networks.read_network(folder / NET_FILE, source=str(source), sumo_class="bicycle")
    write_record(build.folder / "network.npz", ways)


@view
def read_cycleways(map_folder: Path) -> Network:
    """A SUMO network says for itself which lanes admit bicycles."""
    return networks.read_network(map_folder / NET_FILE, source="[network]", sumo_class="bicycle")


@view
def read_network(map_folder: Path, physics: Physics | None = None) -> Network:
    network = read_record(map_folder / "network.npz", Network)
    return networks.with_physics(network, physics) if physics else network
