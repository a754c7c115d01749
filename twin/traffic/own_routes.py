"""Checking a user's own SUMO demand before any day is simulated."""

import shutil
from pathlib import Path

from twin.files import scratch_folder
from twin.network import require_xml
from twin.simulator import run_program


def check_routes(net_file: Path, routes: Path) -> None:
    """Have SUMO load the whole file on the network, and raise InputError with what it objects to."""
    require_xml(routes, ("routes", "additional", "flows", "trips"), "a SUMO route file")
    with scratch_folder() as folder:
        shutil.copyfile(net_file, folder / "city.net.xml")
        shutil.copyfile(routes, folder / "own.rou.xml")
        files = {"net-file": "city.net.xml", "route-files": "own.rou.xml"}
        run_program("sumo", files | {"route-steps": 0, "end": 0}, folder, blame=routes)
