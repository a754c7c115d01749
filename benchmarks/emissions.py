"""Fit the two constants of the CO₂ model to vans driven in microscopic SUMO, and test them on other trips."""

from xml.etree import ElementTree

import numpy as np

from twin.bundled import bundled_networks
from twin.files import scratch_folder
from twin.network import convert_plain, read_network
from twin.simulator import run_program
from twin.traffic.sumo_files import VAN_EMISSION_CLASS

TRIPS = 1200


def main() -> None:
    with scratch_folder() as folder:
        convert_plain(bundled_networks()["krakow-schematic"], folder / "city.net.xml")
        network = read_network(folder / "city.net.xml", source="the demo")
        ends = np.random.default_rng(0).choice(network.link_id[network.connected], (TRIPS, 2))
        trips = [f'<trip id="{k}" type="van" depart="{2 * k}" from="{a}" to="{b}"/>' for k, (a, b) in enumerate(ends)]
        van = f'<vType id="van" vClass="delivery" emissionClass="{VAN_EMISSION_CLASS}" speedDev="0"/>'
        (folder / "vans.xml").write_text(f"<routes>{van}{''.join(trips)}</routes>", encoding="utf-8")
        files = {"net-file": "city.net.xml", "route-files": "vans.xml", "tripinfo-output": "trips.xml"}
        run_program("sumo", files | {"device.emissions.probability": 1}, folder)
        rows = [
            (trip.attrib["routeLength"], trip.attrib["duration"], trip[0].attrib["CO2_abs"])
            for trip in ElementTree.parse(folder / "trips.xml").iter("tripinfo")
        ]
    table = np.array(rows, float)
    drivers, co2_g = table[:, :2], table[:, 2] / 1000
    per_m, per_s = constants = np.linalg.lstsq(drivers[::2], co2_g[::2])[0]
    error = np.median(np.abs(drivers[1::2] @ constants / co2_g[1::2] - 1))
    print(f"{per_m:.4f} g a metre + {per_s:.3f} g a second; median error on the other trips {error:.1%}")


if __name__ == "__main__":
    main()
