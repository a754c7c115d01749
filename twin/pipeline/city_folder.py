"""The folder `city` of the results. With the cube, it holds all that a `City` needs, and so outlasts the cache."""

import os
from dataclasses import asdict
from pathlib import Path
from typing import Any

import pandas as pd
from pydantic import TypeAdapter

from twin.arrays import Floats
from twin.cube import Alignment
from twin.errors import InputError, TwinError
from twin.files import copy_file, read_json, read_record, write_json, write_record
from twin.network import Network
from twin.pipeline.city_steps import CitySteps
from twin.pipeline.step import Build, Step, stored
from twin.pipeline.steps.streets import NET_FILE
from twin.traffic import Day, Demand, LinkTimes, OwnModel, TrafficModel
from twin.traffic.own_model import DOCUMENT

FORMAT = 1
FOLDER = "city"
_DAYS = TypeAdapter(list[Day])
_KEPT_OF_TRAFFIC = ("day", "holidays", "region", "roadwork", "mode", "fidelity", "parking")


def wire_city_folder(city: CitySteps, out: Path) -> list[Step]:
    """The settings are apart from the large files, since they change far more often."""
    days, times, scenario = city.days, city.times, city.scenario
    simulated = city.traffic.model, days.test_draws, days.test_days, days.first_test_day
    files = export_city(city.map, city.network, *simulated, times.cube, times.alignment, city.logs.stops, times.learned)
    without_files = {"network": True, "orders": {"file", "date", "volume_factor"}, "traffic": True}
    settings = scenario.model_dump(mode="json", exclude_unset=True, exclude=without_files)  # type: ignore[arg-type]
    settings["traffic"] = scenario.traffic.model_dump(mode="json", include=set(_KEPT_OF_TRAFFIC))
    settings["policy"] = [policy for policy in settings.get("policy", ()) if policy["kind"] != "given"]
    if scenario.network.zone:
        settings["network"] = scenario.network.model_dump(mode="json", include={"zone"})
    source = scenario.network.pick("bbox", "overpass_url") if scenario.network.bbox else {}
    source |= scenario.network.model_dump(include={"driving_side"}, exclude_none=True)
    if (osm := scenario.network.osm) and osm.drive == out.drive:  # a folder that is passed on shows no user's name
        source["osm"] = Path(os.path.relpath(osm, out.resolve())).as_posix()
    return [files, export_settings(settings, source)]


@stored("city", "Saving the city")
def export_city(
    build: Build,
    map_folder: Path,
    network: Network,
    model: TrafficModel,
    test_draws: list[Day],
    test_days: list[Path],
    first_test_day: int,
    _cube: object,
    alignment: Alignment | None,
    logged_stops: pd.DataFrame | None,
    learned: Path | None,
) -> None:
    folder = build.folder / "out" / FOLDER
    copy_file(map_folder / NET_FILE, folder / NET_FILE)
    write_record(folder / "network.npz", network)
    if learned:
        write_record(folder / "simulated-network.npz", model.network)
    for index, day in enumerate(test_days):
        copy_file(day / "times.npz", folder / f"test-day-{index + 1}.npz")
    for name, record in {"demand": model.demand, "settled": model.settled, "alignment": alignment}.items():
        if isinstance(record, OwnModel):
            record.copy_to(folder)
        elif record:
            write_record(folder / f"{name}.npz", record)
    if logged_stops is not None and learned:
        logged_stops.to_parquet(folder / "stops.parquet")
        copy_file(learned / "arrivals.parquet", folder / "arrivals.parquet")
    contents = {"key": build.folder.stem, "files": sorted(file.name for file in folder.iterdir())}
    days = {"is_quick": model.quick, "first_test_day": first_test_day, "test_days": list(map(asdict, test_draws))}
    write_json(folder / "city.json", {"format": FORMAT, **contents, **days})


@stored("city", "Saving the city")
def export_settings(build: Build, settings: dict[str, Any], addresses: dict[str, Any]) -> None:
    write_json(
        build.folder / "out" / FOLDER / "settings.json",
        {"format": FORMAT, "scenario": settings, "addresses": addresses},
    )


class CityFolder:
    """Reads the large files when they are wanted, provided that no later run has replaced them."""

    def __init__(self, out: Path) -> None:
        self.path = out / FOLDER
        self._contents, self.settings = self._read("city.json"), self._read("settings.json")
        self.first_test_day: int = self._contents["first_test_day"]
        self.test_draws = _DAYS.validate_python(self._contents["test_days"])

    def file(self, name: str) -> Path:
        if self._read("city.json")["key"] != self._contents["key"]:
            raise TwinError(f"{self.path}: a later run has replaced this city; open it again")
        if not (self.path / name).is_file():
            raise InputError(f"{self.path / name}: this file is missing; run twin simulate to have it written again")
        return self.path / name

    def has(self, name: str) -> bool:
        return name in self._contents["files"]

    def network_keys(self) -> dict[str, Any]:
        """Those of a scenario on this city."""
        return dict(self.settings["scenario"].get("network", {})) | {"net": self.file(NET_FILE)}

    def network(self) -> Network:
        return read_record(self.file("network.npz"), Network)

    def test_day_s(self, index: int) -> Floats:
        return read_record(self.file(f"test-day-{index + 1}.npz"), LinkTimes).slot_s

    def alignment(self) -> Alignment | None:
        return read_record(self.file("alignment.npz"), Alignment) if self.has("alignment.npz") else None

    def logged_stops(self) -> pd.DataFrame | None:
        return pd.read_parquet(self.file("stops.parquet")) if self.has("stops.parquet") else None

    def traffic_model(self) -> TrafficModel:
        traffic = self.settings["scenario"]["traffic"]
        demand = read_record(self.file("demand.npz"), Demand) if self.has("demand.npz") else self._own_model()
        settled = read_record(self.file("settled.npz"), Demand) if self.has("settled.npz") else None
        network = read_record(
            self.file("simulated-network.npz" if self.has("simulated-network.npz") else "network.npz"), Network
        )
        return TrafficModel(
            network,
            self.file(NET_FILE),
            demand,
            traffic["mode"],
            self._contents["is_quick"],
            settled,
            traffic["parking"],
        )

    def _own_model(self) -> OwnModel:
        self._read(self.file(DOCUMENT).name)  # which refuses a newer format
        return OwnModel.read(self.path)

    def _read(self, name: str) -> dict[str, Any]:
        try:
            if (document := read_json(self.path / name))["format"] <= FORMAT:
                return dict(document)
        except (OSError, ValueError, KeyError, TypeError):
            raise InputError(f"{self.path.parent}: this folder holds no city; write one with twin simulate") from None
        raise InputError(f"{self.path / name}: this city has a newer format; upgrade freight-twin")
