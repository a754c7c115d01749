"""What-ifs in the twin, against published microscopic SUMO models that stand for known cities.

python benchmarks/what_ifs.py --data D --run DIR [--cases development]

The twin gets a city's network, counts at its signals and on 20 more links, and 300 trips. The known city reroutes its
drivers, with and without a change. Trips are timed without their first and last links.
"""

import argparse
import gzip
import re
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import xarray as xr
from scipy.sparse.csgraph import dijkstra
from sumo_models import MODELS, authors_trips

from twin.clock import format_clock
from twin.cube import link_means_s
from twin.network import Network, convert_net, read_network
from twin.pipeline import Progress, Store
from twin.pipeline.city_steps import wire_city
from twin.pipeline.inputs import read_inputs
from twin.scenario import load_city
from twin.traffic.routes import CarRouter

NETS = {"bologna": "acosta_buslanes.net.xml", "ingolstadt": "ingolstadt21.net.xml", "wildau": "wildau.net.xml.gz"}
HOURS = {"bologna": 15, "ingolstadt": 16, "wildau": 15}
SEEDS, COUNTS, JOURNEYS = (1, 2, 3, 4), 20, 300
# For each set of cases, the ranks among the busiest links of each kind, and the factors on the demand.
CASES = {"development": (slice(0, 4), (1.15, 1.25)), "judged": (slice(4, 7), (1.2,))}
REROUTING = "--device.rerouting.probability 1 --device.rerouting.period 120 --ignore-route-errors"


class Case(NamedTuple):
    kind: str  # "base", "close", "lane" or "demand"
    link: str = ""
    factor: float = 1

    def __str__(self) -> str:
        return f"{self.kind} {self.link or self.factor}"


class KnownCity:
    def __init__(self, name: str, data: Path, run: Path) -> None:
        self.name, self.data, self.folder = name, data / name, run / name
        self.folder.mkdir(parents=True, exist_ok=True)
        text = (self.data / NETS[name]).read_bytes()
        self.net_text = gzip.decompress(text) if NETS[name].endswith(".gz") else text
        if not (self.folder / "city.net.xml").exists():
            convert_net(self.data / NETS[name], self.folder / "city.net.xml")
        self.network = read_network(self.folder / "city.net.xml", source=name)
        self.base = [self.trips(Case("base"), seed) for seed in SEEDS]
        every = (self._all_trips(Case("base"), seed) for seed in SEEDS)
        self.flow = pd.concat(every)["links"].explode().value_counts() / len(SEEDS)

    def _all_trips(self, case: Case, seed: int) -> pd.DataFrame:
        folder = self.folder / re.sub(r"[^\w.-]", "_", str(case))
        if not (changed := folder / "changed").exists():
            changed.mkdir(parents=True)
            for file in self.data.iterdir():  # `via` would keep Wildau's drivers from rerouting
                (changed / file.name).write_bytes(re.sub(rb' via="[^"]*"', b"", file.read_bytes()))
            (changed / NETS[self.name]).write_bytes(self._changed_net(case))
        end_s = 3600 * (HOURS[self.name] + 4) - MODELS[self.name][2]
        more = f"{REROUTING} --seed {seed} --scale {case.factor} --end {end_s}"
        return authors_trips(changed, MODELS[self.name][1], folder / f"seed-{seed}.xml.gz", more)

    def trips(self, case: Case, seed: int) -> pd.DataFrame:
        trips = self._all_trips(case, seed)
        trips = trips[trips["is_car"] & trips["links"].map(lambda ids: {*ids} <= self.network.index_of.keys())]
        trips = trips[trips["links"].map(len) > 2]
        return trips.assign(
            links=[np.array([self.network.index_of[link] for link in ids]) for ids in trips["links"]],
            taken_s=trips["exits_s"].str[-2] - trips["exits_s"].str[0],
        )

    def true_change(self, case: Case) -> tuple[float, float]:
        """In the total time of the cars that drove in both, and its standard error."""
        pairs = (
            base.join(self.trips(case, seed).add_suffix("_new"), how="inner")
            for seed, base in zip(SEEDS, self.base, strict=True)
        )
        changes = [pair["taken_s_new"].sum() / pair["taken_s"].sum() - 1 for pair in pairs]
        return np.mean(changes), np.std(changes, ddof=1) / len(changes) ** 0.5

    def cases(self, ranks: slice, demand_factors: tuple[float, ...]) -> list[Case]:
        """The busiest links of each kind, no two of which carry mostly the same cars."""
        network, routes = self.network, self.base[0]["links"]
        cases = []
        for kind, is_fit in (("close", self._has_detour), ("lane", self._spare_lane)):
            taken: dict[str, set[str]] = {}
            for link in self.flow.index[
                self.flow.index.isin(network.link_id[np.intersect1d(network.turn_from, network.turn_to)])
            ]:
                cars = set(routes.index[[network.index_of[link] in links for links in routes.str[1:-1]]])
                is_new = all(len(cars & other) < len(cars | other) / 3 for other in taken.values())
                if (
                    len(taken) < ranks.stop
                    and network.length_m[network.index_of[link]] > 60
                    and is_new
                    and is_fit(link)
                ):
                    taken[link] = cars
            cases += [Case(kind, link) for link in list(taken)[ranks]]
        return [*cases, *(Case("demand", factor=factor) for factor in demand_factors)]

    def quickest_s(self, network: Network, cube: xr.Dataset, closed: str = "") -> np.ndarray:
        """Between the ends of the known city's trips, on the cube's means of its hour."""
        link_s = link_means_s(cube)[:, HOURS[self.name]]
        return self._quickest_s(network, np.where(network.link_id == closed, np.inf, link_s))

    def write_inputs(self) -> None:
        rng, network, hour = np.random.default_rng(0), self.network, HOURS[self.name]
        flow = self.flow.reindex(network.link_id, fill_value=0)
        others = flow[~network.has_signal]
        more = rng.choice(others.index, COUNTS, replace=False, p=others / others.sum())
        counted = flow[network.has_signal | flow.index.isin(more)]
        period = {"start": f"{hour}:00", "end": f"{hour + 1}:00", "use": "fit"}
        pd.DataFrame({"link": counted.index, "vehicles": counted.round().to_numpy(), **period}).to_csv(
            self.folder / "counts.csv", index=False
        )
        pd.DataFrame({"hour": range(24), "share": 1 * (np.arange(24) == hour)}).to_csv(
            self.folder / "profile.csv", index=False
        )
        # A van cannot stop on a link that it could not leave, or not reach.
        inner = self.base[0]["links"].map(lambda links: np.flatnonzero(network.connected[links][1:-1]) + 1)
        rows, trips = [], self.base[0].assign(inner=inner)[inner.map(len) > 2]
        for trip in trips.sample(JOURNEYS, random_state=rng).itertuples():
            ends = trip.links[trip.inner[[0, -1]]]
            from_s, until_s = trip.exits_s[trip.inner[[0, -1]] - 1] + network.driving_s[ends] / 2
            depart = format_clock(min(from_s + MODELS[self.name][2], hour * 3600 + 3540))
            rows.append([*network.to_lonlat(network.middles_m[ends]).ravel(), depart, until_s - from_s, "fit"])
        columns = ["from_lon", "from_lat", "to_lon", "to_lat", "depart", "duration_s", "use"]
        pd.DataFrame(rows, columns=columns).to_csv(self.folder / "journeys.csv", index=False)

    def twin(self, case: Case) -> tuple[Network, xr.Dataset]:
        net = (self.data / NETS[self.name]).resolve().as_posix()
        text = f'[network]\nnet = "{net}"\n[traffic]\ndemand_factor = {case.factor}\n'
        text += "".join(f'{key} = "{key}.csv"\n' for key in ("counts", "journeys", "profile"))
        if case.link:
            text += f'[[traffic.roadwork]]\nroad = "{case.link}"\nstart = "{HOURS[self.name] - 1}:00"\nend = "20:00"\n'
            text += "lanes_closed = 1\n" * (case.kind == "lane")
        (self.folder / "scenario.toml").write_text(text)
        scenario = load_city(self.folder)
        times = wire_city(scenario, read_inputs(scenario)).times
        store = Store(self.folder / "cache", workers=1, progress=Progress())
        store.complete([times.cube])
        return store.get(times.network), store.get(times.cube)

    def _quickest_s(self, network: Network, link_s: np.ndarray) -> np.ndarray:
        first, last = (self.base[0]["links"].str[end].to_numpy(int) for end in (0, -1))
        origins, row = np.unique(first, return_inverse=True)
        to_end_s = dijkstra(CarRouter(network, link_s).graph, indices=origins)[row, last]
        return np.where(np.isinf(link_s[first] + link_s[last]), np.inf, to_end_s - np.nan_to_num(link_s[last]))

    def _has_detour(self, link: str) -> bool:
        closed_s = np.where(self.network.link_id == link, np.inf, self.network.driving_s)
        stranded = np.isinf(self._quickest_s(self.network, closed_s)).sum()
        return (
            stranded - np.isinf(self._quickest_s(self.network, self.network.driving_s)).sum() < 0.02 * self.flow[link]
        )

    def _spare_lane(self, link: str) -> str | None:
        """One without which every turn into and out of the link is still possible."""
        root = ElementTree.fromstring(self.net_text)
        ways = [(c.get("fromLane"), c.get("to")) for c in root.iterfind(f"connection[@from='{link}']")]
        ways += [
            (c.get("toLane"), f"from {c.get('from')}")
            for c in root.iterfind(f"connection[@to='{link}']")
            if c.get("from")[0] != ":"
        ]
        index = self.network.index_of[link]
        lanes = map(str, self.network.kerb_lane[index] + np.arange(self.network.lanes[index]))
        every = {way for _, way in ways}
        spare = (lane for lane in lanes if {way for other, way in ways if other != lane} == every)
        return next(spare, None) if self.network.lanes[index] > 1 else None

    def _changed_net(self, case: Case) -> bytes:
        root = ElementTree.fromstring(self.net_text)
        for lane in root.iterfind(f"edge[@id='{case.link}']/lane"):
            if case.kind == "close" or lane.get("index") == self._spare_lane(case.link):
                lane.attrib.pop("disallow", None)
                lane.set("allow", "bus pedestrian" if case.kind == "close" else "pedestrian")
        return ElementTree.tostring(root)


def judge(city: KnownCity, cases: list[Case]) -> pd.DataFrame:
    city.write_inputs()
    usual = city.twin(Case("base"))
    usual_s, rows = city.quickest_s(*usual), {}
    for case in cases:
        closed = case.link * (case.kind == "close")
        ours_s, routers_s = city.quickest_s(*city.twin(case), closed), city.quickest_s(*usual, closed)
        made = np.isfinite(ours_s)
        ours, routers = (times_s[made].sum() / usual_s[made].sum() - 1 for times_s in (ours_s, routers_s))
        rows[city.name, str(case)] = [*city.true_change(case), ours, routers]
    return 100 * pd.DataFrame(rows, ["true", "standard error", "twin", "router"]).T


def sum_up(table: pd.DataFrame) -> pd.DataFrame:
    clear = table[table["true"].abs() > 2]
    return pd.DataFrame(
        {
            rival: {
                "cases": len(table),
                "over 2 %": len(clear),
                "right sign": (np.sign(clear[rival]) == np.sign(clear["true"])).sum(),
                "median error over the true change": (clear[rival] / clear["true"] - 1).abs().median(),
                "median error, points": (table[rival] - table["true"]).abs().median(),
                "mean error, points": (table[rival] - table["true"]).abs().mean(),
            }
            for rival in ("twin", "router")
        }
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--run", type=Path, required=True)
    parser.add_argument("--cases", choices=CASES, default="judged")
    options = parser.parse_args()
    cities = (KnownCity(name, options.data, options.run) for name in MODELS)
    table = pd.concat(judge(city, city.cases(*CASES[options.cases])) for city in cities)
    print(table.round(1).to_string(), sum_up(table).round(2), sep="\n")
