"""How long the workbench takes to answer, and its `table` beside OSRM's own server.

python benchmarks/workbench.py edits --data $TWIN_DATA --run out/workbench --stops 150
python benchmarks/workbench.py table --data $TWIN_DATA --run out/workbench --osrm FOLDER

FOLDER is that of the package osrm-bindings, which holds bin/ and share/. Each time is that of a whole HTTP request to a
server on this computer, beside the CPU seconds of all that server's threads.
"""

import argparse
import re
import shutil
import socket
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import osmium
import pandas as pd
import psutil
import requests
from playwright.sync_api import sync_playwright

from twin.files import read_json

SCENARIO = """
[network]
osm = "centre.osm.gz"
[traffic]
days = 6
test_days = 1
[fleet]
depot = {{ lon = 19.96899, lat = 50.04734 }}
hours = "06:00-20:00"
vehicles = {vans}
capacity = 1200
regular_duty_h = 8
max_duty_h = 10
[orders]
file = "orders.csv"
[objective]
currency = "PLN"
prices = {{ driver_hour = 45, overtime_hour = 22, km = 1.2, van_day = 120, late_minute = 3, missed_stop = 150 }}
[planning]
iterations = 100_000
"""


class Server:
    def __init__(self, process: subprocess.Popen, address: str, token: str = "") -> None:
        self.process, self.address, self.token = psutil.Process(process.pid), address, token
        self.revision = self.news = self.streets = ""

    def timed(self, label: str, works: list[Callable[[], object]], before: Callable[[int], object] = int) -> None:
        walls_s, cpus_s = [], []
        for number, work in enumerate(works):
            before(number)
            began_s, used_s = time.perf_counter(), sum(self.process.cpu_times()[:2])
            work()
            walls_s.append(time.perf_counter() - began_s)
            cpus_s.append(sum(self.process.cpu_times()[:2]) - used_s)
        told = (
            f"{kind} median {statistics.median(s):.3f} s, worst {max(s):.3f} s"
            for kind, s in (("wall", walls_s), ("CPU", cpus_s))
        )
        print(f"{label} ({len(works)}): {'; '.join(told)}", flush=True)

    def ask(self, name: str, terms: dict | None = None) -> dict[str, Any]:
        headers = {"X-Token": self.token, "X-Revision": self.revision}
        answer = requests.request(
            "GET" if terms is None else "POST", f"{self.address}/api/{name}", json=terms, headers=headers
        )
        assert answer.ok, answer.text
        return answer.json()

    def settle(self) -> None:
        while self.ask("status")["job"]:
            time.sleep(0.05)
        view = self.ask(f"view?streets={self.streets}")
        self.streets = view.get("streets", {"key": self.streets})["key"]
        self.revision, self.news = view["revision"], view["news"]["text"]

    def edit(self, name: str, **terms: Any) -> None:
        self.ask(name, terms)
        self.settle()


def write_project(data: Path, folder: Path, stops: int) -> pd.DataFrame:
    """Returns the shops that have no order."""
    folder.mkdir(parents=True, exist_ok=True)
    shutil.rmtree(folder / "workbench", ignore_errors=True)
    shutil.copyfile(data / "krakow/centre.osm.gz", folder / "centre.osm.gz")
    (folder / "scenario.toml").write_text(SCENARIO.format(vans=stops // 15), encoding="utf-8")
    random, shops = np.random.default_rng(1), pd.read_csv(data / "krakow/shops.csv").sample(frac=1, random_state=1)
    opens_h = random.integers(7, 17, stops)
    windows = [
        f"{start}:00-{start + length}:00" for start, length in zip(opens_h, random.integers(1, 4, stops), strict=True)
    ]
    orders = shops[:stops].assign(
        id=[f"S{number}" for number in range(stops)], delivery=random.integers(5, 70, stops), window=windows
    )
    orders[["id", "name", "lon", "lat", "delivery", "window"]].to_csv(folder / "orders.csv", index=False)
    return shops[stops:]


@contextmanager
def serving(folder: Path) -> Iterator[Server]:
    command = [sys.executable, "-m", "twin", "serve", folder, "--out", folder / "out", "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            server = Server(process, *re.search(r"(http://\S+)/#(\S+)", process.stdout.readline()).groups())
            process.stdout.readline()
            server.timed("Reading the project", [server.settle])
            yield server
            print(f"Memory of the server: {server.process.memory_info().rss / 1e6:,.0f} MB")
        finally:
            process.terminate()


def edits(server: Server, folder: Path, shops: pd.DataFrame) -> None:
    server.timed("Planning", [partial(server.edit, "plan")])
    routes = {
        route["vehicle"]: [stop["id"] for stop in route["stops"]]
        for route in read_json(folder / "workbench/plan.json")["routes"]
    }
    print(f"{sum(map(len, routes.values()))} stops on {len(routes)} vans, with up to {max(map(len, routes.values()))}")
    random = np.random.default_rng(2)

    def moves(count: int) -> list[dict[str, Any]]:
        pairs = (random.choice(list(routes), 2, replace=False).tolist() for _ in range(count))
        return [
            {"order": str(random.choice(routes[former])), "vehicle": van, "position": None} for former, van in pairs
        ]

    def priced(some: list[dict[str, Any]]) -> list[Callable[[], object]]:
        return [partial(server.ask, "price_move", move) for move in some]

    server.timed("Pricing a move to another van", priced(moves(30)))
    held = moves(30)
    server.timed(
        "The same, of a stop that was picked up",
        priced(held),
        lambda at: server.ask("price_move", held[at] | {"vehicle": 0}),
    )
    middle = pd.read_csv(folder / "orders.csv")[["lon", "lat"]].mean()
    offsets_m = ((shops[["lon", "lat"]] - middle) * [71_000, 111_000])[:8].clip(-1500, 1500).to_numpy().tolist()
    orders = [{"order": {"at": at, "cells": {"delivery": "20"}}} for at in offsets_m]
    server.timed("A new order's eight windows", [partial(server.ask, "price_order", order) for order in orders])
    kept = moves(5)
    server.timed(
        "Keeping a move that was priced",
        [partial(server.edit, "move", **move) for move in kept],
        lambda at: server.ask("price_move", kept[at]),
    )
    server.timed(
        "Pinning a stop", [partial(server.edit, "pin", orders=[move["order"]], pinned=True) for move in moves(3)]
    )
    server.timed("Improving the rest", [lambda: (server.edit("improve"), print(f"  {server.news}"))] * 3)
    in_the_browser(server)


def in_the_browser(server: Server) -> None:
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page(
            viewport={"width": 1440, "height": 900}
        )

        def drawn(act: Callable[[], object]) -> None:
            act()
            page.wait_for_selector("body[aria-busy=false]")
            page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")

        server.timed(
            "In the browser: opening the page", [partial(drawn, lambda: page.goto(f"{server.address}/#{server.token}"))]
        )
        page.locator(".chip").first.focus()
        for label, key in {"choosing a stop": "ArrowRight", "seeing a move's price": "Shift+ArrowRight"}.items():
            server.timed(f"In the browser: {label}", [partial(drawn, partial(page.keyboard.press, key))] * 5)
        server.timed("In the browser: keeping it", [partial(drawn, partial(page.keyboard.press, "Enter"))])
        server.timed(
            "In the browser: opening the orders", [partial(drawn, partial(page.click, "#top [data-tab=orders]"))]
        )


@contextmanager
def serving_osrm(home: Path, folder: Path) -> Iterator[Server]:
    """With its own profile for cars, on a contraction hierarchy."""
    (folder / "osrm").mkdir(exist_ok=True)
    reader, pbf, graph = osmium.MergeInputReader(), folder / "osrm/map.osm.pbf", folder / "osrm/map.osrm"
    reader.add_file(str(folder / "centre.osm.gz"))
    with osmium.SimpleWriter(str(pbf), overwrite=True) as writer:
        reader.apply(writer, simplify=False)
    for command in (
        [home / "bin/osrm-extract", "-p", home / "share/profiles/car.lua", pbf],
        [home / "bin/osrm-contract", graph],
    ):
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = str(free.getsockname()[1])
    command = [home / "bin/osrm-routed", "--ip", "127.0.0.1", "--port", port, "--max-table-size", "1000", graph]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        try:
            time.sleep(2)
            yield Server(process, f"http://127.0.0.1:{port}")
        finally:
            process.terminate()


def tables(ours: Server, theirs: Server, shops: pd.DataFrame) -> None:
    def table(server: Server, size: int, options: str = "") -> np.ndarray:
        places = ";".join(f"{lon},{lat}" for lon, lat in shops[["lon", "lat"]][:size].to_numpy())
        answer = requests.get(f"{server.address}/table/v1/car/{places}?annotations=duration,distance{options}").json()
        return np.array([answer["durations"], answer["distances"]], float)

    ours.timed("Our first table", [partial(table, ours, 2)])
    for size, repeats in ((10, 9), (100, 5), (500, 3), (1000, 1)):
        for label, server, options in (
            ("OSRM", theirs, ""),
            ("Ours", ours, ""),
            ("Ours, quantile 0.9", ours, "&quantile=0.9"),
        ):
            server.timed(f"{size} × {size}, {label}", [partial(table, server, size, options)] * repeats)
    for label, server in (("OSRM", theirs), ("Ours at 08:00", ours)):
        time_s, distance_m = np.nanmean(table(server, 100), axis=(1, 2))
        print(f"{label}: a mean trip among 100 shops takes {time_s:.0f} s for {distance_m:.0f} m")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("part", choices=("edits", "table"))
    parser.add_argument("--data", type=Path, required=True, help="the folder that holds krakow/")
    parser.add_argument("--run", type=Path, required=True, help="a folder for the project and its results")
    parser.add_argument("--stops", type=int, default=150)
    parser.add_argument("--osrm", type=Path)
    given = parser.parse_args()
    shops = write_project(given.data, given.run, given.stops)
    with serving(given.run) as server:
        if given.part == "edits":
            edits(server, given.run, shops)
        else:
            with serving_osrm(given.osrm, given.run) as theirs:
                tables(server, theirs, pd.read_csv(given.data / "krakow/shops.csv"))


if __name__ == "__main__":
    main()
