"""The steps that make the city: its network, its demand, and the score of that demand."""

import io
from collections.abc import Callable
from dataclasses import asdict
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from twin import network as networks
from twin import traffic
from twin.bundled import bundled_networks
from twin.files import read_json, read_record, write_json, write_record
from twin.network import Network
from twin.pipeline.inputs import Inputs
from twin.pipeline.progress import share_of_day
from twin.pipeline.store import Stage, Step, Store
from twin.scenario import Scenario
from twin.tables import write_csv
from twin.traffic import City, Day, DayTotals, Demand, LinkTimes, SimulatedDay

_NETWORK = Stage("network", "Building the network", ("network", "simulator.py", "files.py", "pipeline/city.py"))
_DEMAND = Stage("demand", "Fitting the demand", ("traffic",))
_CALIBRATION = Stage("calibration", "Scoring the demand", ("traffic",))
NET_FILE = "city.net.xml"


class CitySteps:
    def __init__(self, scenario: Scenario, inputs: Inputs, store: Store) -> None:
        self.scenario, self.inputs, self.store = scenario, inputs, store

    @cached_property
    def network_step(self) -> Step:
        settings = self.scenario.network
        source = settings.osm or settings.net or bundled_networks().get(settings.bundled or "")
        return self.store.step(_NETWORK, source or [settings.bbox, settings.overpass_url], (), self._build_network)

    @cached_property
    def demand_step(self) -> Step:
        settings, inputs = self.scenario.traffic, self.inputs
        tables = [_without_rows(inputs.counts), _without_rows(inputs.population), inputs.profile]
        fitted = [
            tables,
            settings.mean_speed_kmh,
            settings.signal_saturation,
            settings.trips_per_day,
            self.scenario.seed,
        ]
        return self.store.step(_DEMAND, [settings.routes or fitted, settings.mode], [self.network_step], self._fit)

    @cached_property
    def calibration_step(self) -> Step:
        scored = [self.inputs.counts, self.inputs.journeys, self.scenario.seed]
        return self.store.step(_CALIBRATION, scored, [self.network_step, self.demand_step], self._score)

    @cached_property
    def network(self) -> Network:
        return read_record(self.network_step.folder / "network.npz", Network)

    @cached_property
    def city(self) -> City:
        return self._city(self.scenario.traffic.routes or read_record(self.demand_step.folder / "demand.npz", Demand))

    @cached_property
    def located_counts(self) -> pd.DataFrame | None:
        """All counts, with their link or -1."""
        return None if self.inputs.counts is None else traffic.match_counts(self.network, self.inputs.counts)

    @cached_property
    def counts(self) -> pd.DataFrame | None:
        """The counts that match a link, each with its use."""
        if self.located_counts is None:
            return None
        matched = self.located_counts[self.located_counts["link_index"] >= 0]
        if self.scenario.traffic.routes:
            return matched.assign(use="check")  # the user's own demand is not fitted
        return traffic.assign_use(self.network, matched, self.scenario.seed)

    @property
    def status(self) -> str:
        if self.scenario.traffic.routes:
            return "own demand"
        return "calibrated" if self.counts is not None and (self.counts["use"] == "fit").any() else "uncalibrated"

    def scores(self) -> pd.DataFrame:
        return pd.read_parquet(self.calibration_step.folder / "scores.parquet")

    def _city(self, demand: Demand | Path) -> City:
        return City(self.network, self.network_step.folder / NET_FILE, demand, self.scenario.traffic.mode)

    def _build_network(self, folder: Path, _: Callable[[float], None]) -> None:
        settings, changes, waters = self.scenario.network, [], []
        if source := settings.net:
            networks.convert_net(source, folder / NET_FILE)
        elif settings.bundled:
            source = bundled_networks()[settings.bundled]
            networks.convert_plain(source, folder / NET_FILE)
            waters = networks.read_waters(source)
        else:
            source = settings.osm or networks.download_osm(settings.bbox or (0, 0, 0, 0), url=settings.overpass_url)
            changes = networks.convert_osm(source, folder / NET_FILE)
        write_record(folder / "network.npz", networks.read_network(folder / NET_FILE, source=str(source)))
        write_json(folder / "map.json", {"changes": changes, "waters": waters})

    def _fit(self, folder: Path, report: Callable[[float], None]) -> None:
        settings, network, trials = self.scenario.traffic, self.network, iter(range(traffic.MOST_TRIALS))
        if settings.routes:
            traffic.check_routes(self.network_step.folder / NET_FILE, settings.routes)
            return
        pool = traffic.build_pool(network, traffic.find_trip_ends(network, self.inputs.population), self.scenario.seed)
        demand = traffic.fit_demand(
            network,
            pool,
            self.inputs.profile,
            self.counts,
            saturation=settings.signal_saturation,
            trips_per_day=settings.trips_per_day,
        )

        def simulate(tried: Demand) -> SimulatedDay:
            left = 0.3 ** next(trials)  # most fits end after a trial or two
            return self._typical_day(self._city(tried), lambda share: report(1 - left + 0.7 * left * share))

        if settings.mean_speed_kmh:
            trial = traffic.fit_speed(demand, settings.mean_speed_kmh, simulate)
            demand = trial.demand
            write_day(folder, trial.day)
        write_record(folder / "demand.npz", demand)

    def _typical_day(self, city: City, report: Callable[[float], None]) -> SimulatedDay:
        links = None if self.counts is None else np.unique(self.counts["link_index"])
        day = Day(self.scenario.seed)
        return traffic.simulate_day(city, day, counted_links=links, on_time=lambda now_s: report(share_of_day(now_s)))

    def _score(self, folder: Path, report: Callable[[float], None]) -> None:
        settings, journeys, out = self.scenario.traffic, self.inputs.journeys, folder / "out"
        figures: dict[str, Any] = {"status": self.status, "target_speed_kmh": settings.mean_speed_kmh}
        scores = pd.DataFrame(columns=["site", "start", "use", "observed", "simulated", "geh", "end"])
        if settings.mean_speed_kmh or settings.counts or settings.journeys:
            day = read_day(self.demand_step.folder) if settings.mean_speed_kmh else self._typical_day(self.city, report)
            figures["mean_speed_kmh"] = day.totals.mean_speed_kmh
        if self.counts is not None and self.located_counts is not None:
            scores = traffic.score_counts(self.counts, day)
            write_csv(_unmatched(self.located_counts), out / "unmatched_counts.csv")
            figures["counts"] = {"given": len(self.located_counts), "matched": len(self.counts)} | _geh_shares(scores)
        if journeys is not None:
            timed = traffic.score_journeys(self.network, day.times, journeys)
            write_csv(timed, out / "journeys.csv")
            figures["journeys"] = _journey_shares(timed)
        repairs = traffic.list_repairs(self.city)
        figures["map_changes"] = read_json(self.network_step.folder / "map.json")["changes"]
        figures["map_changes"] += traffic.describe_repairs(self.city, repairs)
        scores.to_parquet(folder / "scores.parquet")
        write_csv(scores, out / "calibration.csv")
        write_csv(repairs, out / "repairs.csv")
        write_json(out / "calibration.json", {"format": 1, **figures})


def write_day(folder: Path, day: SimulatedDay) -> None:
    write_json(folder / "totals.json", asdict(day.totals))
    write_record(folder / "times.npz", day.times)
    np.save(counted := io.BytesIO(), day.counted)  # straight to a file, numpy would not notice a full disk
    (folder / "counted.npy").write_bytes(counted.getvalue())


def read_day(folder: Path) -> SimulatedDay:
    totals = DayTotals(**read_json(folder / "totals.json"))
    return SimulatedDay(totals, read_record(folder / "times.npz", LinkTimes), np.load(folder / "counted.npy"))


def _unmatched(counts: pd.DataFrame) -> pd.DataFrame:
    return counts.loc[counts["link_index"] < 0, ["row", "site", "link", "lon", "lat", "heading_deg"]]


def _journey_shares(timed: pd.DataFrame) -> dict[str, Any]:
    close = timed["close"][timed["simulated_s"].notna()]
    return {"given": len(timed), "on_map": len(close), "close_share": close.mean() if len(close) else None}


def _geh_shares(scores: pd.DataFrame) -> dict[str, Any]:
    return {
        str(use): {"counts": len(geh), "geh_under_5": (geh < 5).mean(), "geh_under_10": (geh < 10).mean()}
        for use, geh in scores.groupby("use")["geh"]
    }


def _without_rows(table: pd.DataFrame | None) -> pd.DataFrame | None:
    """Saving a table again may move its rows without changing what it says."""
    return None if table is None else table.drop(columns="row")
