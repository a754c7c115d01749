"""A calibrated city, which gives travel times and makes instances."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import pandas as pd
import xarray as xr

from twin import inputs
from twin.addresses import AddressBook
from twin.cube import network_of, open_cube
from twin.errors import InputError
from twin.library.arguments import as_file, count_from, keys_from, settings_from, with_index
from twin.library.extras import link_frame
from twin.library.instance import Instance
from twin.network import Network
from twin.pipeline import Progress, Store
from twin.pipeline.city_folder import CityFolder
from twin.pipeline.city_steps import sampled_of
from twin.pipeline.inputs import read_scenario_orders
from twin.pipeline.results_folder import CACHE
from twin.pipeline.step import view
from twin.pipeline.steps import estimates, places
from twin.pipeline.steps.streets import NET_FILE, cycleways_step, read_cycleways
from twin.pipeline.store import compute
from twin.pipeline.workload_steps import CityInputs, wire_workload
from twin.scenario import CityScenario, Scenario
from twin.scenario.fleet import FleetSettings
from twin.scenario.traffic import NetworkSettings
from twin.trips import TravelTimes
from twin.trips.matrix import travel_matrix

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

Keys = Mapping[str, Any]


@dataclass(frozen=True, eq=False, repr=False)
class City:
    """A road network with its travel times and their variability. It never changes, and writes nothing.

    Get one from `Twin.city` or `City.open`.
    """

    _cube: xr.Dataset
    _folder: CityFolder
    _network: Network
    _scenario: CityScenario
    _times: dict[str | None, TravelTimes] = field(default_factory=dict)  # by type of vehicle

    @classmethod
    def open(cls, out: str | Path) -> Self:
        """Read the city from a folder of results, which `twin simulate` or any later stage has written.

        >>> city = twin.City.open("out")
        """
        folder = CityFolder(Path(out).absolute())
        with open_cube(folder.path.parent / "cube.nc") as stored:
            cube = stored.load()
        for variable in cube.values():
            variable.to_numpy().flags.writeable = False
        keys = {key: value for key, value in folder.settings["scenario"].items() if key in CityScenario.model_fields}
        scenario = settings_from(CityScenario, keys | {"network": folder.network_keys()}, str(folder.path))
        return cls(cube, folder, network_of(folder.network(), cube), scenario)

    def __repr__(self) -> str:
        return f"<City {self._scenario.name!r} of {self._network.size:,} links>"

    def __reduce__(self) -> tuple:
        """Another process opens the same folder."""
        return self.open, (self._folder.file(NET_FILE).parents[1],)

    @property
    def cube(self) -> xr.Dataset:
        """The dataset of cube.nc. Its arrays are read-only."""
        return self._cube.copy()

    def matrix(
        self,
        origins: pd.DataFrame,
        destinations: pd.DataFrame | None = None,
        *,
        depart: str = "08:00",
        days: int | None = None,
        vehicle: str | None = None,
    ) -> xr.Dataset:
        """The travel times between points, along the quickest paths.

        Args:
            origins: A frame with `lon` and `lat` in degrees. Its `id`, or else its index, labels the points.
            destinations: Likewise; by default the origins.
            depart: The time of day at which every trip sets out.
            days: How many days to sample. All trips of a day share its traffic.
            vehicle: The name of a type in the scenario's fleet, whose size closes some streets to it.

        Returns:
            A dataset over `origin` and `destination`: `mean_s`, `median_s`, `low_s` and `high_s` in seconds, and
            `distance_m` in metres. With `days`, it also has `sample_s` over `day`.

        >>> city.matrix(shops, depart="16:30").high_s.sel(origin="A1", destination="B7")
        """
        starts = _points(origins, "origins")
        ends = starts if destinations is None else _points(destinations, "destinations")
        promise, days = self._scenario.evaluation.promise, count_from(days or 0, "days", least=0)
        return travel_matrix(self._times_of(vehicle), starts, ends, estimates.departure_s(depart), promise, days)

    def instance(
        self,
        orders: pd.DataFrame,
        *,
        fleet: Keys | None = None,
        objective: Keys | None = None,
        planning: Keys | None = None,
        evaluation: Keys | None = None,
    ) -> Instance:
        """One day's orders, ready to be planned. Bad input raises InputError.

        Args:
            orders: A frame with the columns of an orders file, or one that `twin.read_orders` gave.
            fleet: Keys of the scenario's [fleet]. They replace those that the city was made with, one by one.
            objective: Keys of [objective], which replace that whole section.
            planning: Keys of [planning], likewise.
            evaluation: Keys of [evaluation], which are replaced one by one.

        >>> day = city.instance(orders, fleet={"vehicles": 3}, planning={"iterations": 5000})
        """
        keys = {key: value for key, value in self._folder.settings["scenario"].items() if value != []}
        for section, given in (("fleet", fleet), ("evaluation", evaluation)):
            keys |= {section: keys.get(section, {}) | keys_from(given, section)} if given else {}
        for section, given in (("objective", objective), ("planning", planning)):
            keys |= {section: keys_from(given, section)} if given else {}
        with as_file(orders, "orders") as file:
            keys |= {"network": self._folder.network_keys(), "orders": keys.get("orders", {}) | {"file": file}}
            scenario = settings_from(Scenario, keys, "instance")
            if "is_service_typed" in orders:  # `read_orders` gave it
                table = inputs.in_dimensions(with_index(orders), scenario.fleet.dimensions)
            else:
                table = read_scenario_orders(scenario).orders
        book = _address_book(self) if self._folder.settings["addresses"] else None
        snapped = places.places_step(self._network, book, scenario.fleet.places, table)
        from_city = CityInputs(
            self._network, self._cube, self._folder.logged_stops(), self._folder.path, _cycleways(self)
        )
        return Instance(self._folder, self._cube, scenario, table, wire_workload(scenario, table, snapped, from_city))

    def links(self, hour: int = 8) -> "GeoDataFrame":
        """Each link's line, street, length in metres, times in seconds and speed in km/h at this hour.

        It needs the extra `geo`.

        >>> city.links(hour=17).to_file("evening.gpkg")
        """
        return link_frame(self._network, self._cube, hour)

    @cached_property
    def _fleet(self) -> FleetSettings | None:
        keys = self._folder.settings["scenario"].get("fleet")
        return settings_from(FleetSettings, keys, "fleet") if keys else None

    def _times_of(self, vehicle: str | None) -> TravelTimes:
        if vehicle not in self._times:
            fleet, sampled = self._fleet, sampled_of(self._scenario)
            step = estimates.travel_times(
                self._network, self._cube, sampled, self._scenario, fleet, vehicle, _cycleways(self)
            )
            [self._times[vehicle]] = compute(step)
        return self._times[vehicle]

    @cached_property
    def _book(self) -> AddressBook:
        book: AddressBook = self._from_map(places.book_step)
        return book

    @cached_property
    def _cycleways(self) -> Network:
        has_map = self._folder.settings["addresses"]
        network: Network = self._from_map(cycleways_step) if has_map else compute(read_cycleways(self._folder.path))[0]
        return network

    def _from_map(self, step_for: Callable[[NetworkSettings], Any]) -> Any:
        """From the cache if it is there, and otherwise from the map."""
        out, source = self._folder.path.parent, dict(self._folder.settings["addresses"])
        source |= {"osm": out / source["osm"]} if "osm" in source else {}
        step = step_for(settings_from(NetworkSettings, source, "the city's map"))
        store = Store(out / CACHE, workers=1, progress=Progress())
        return store.get(step) if store.holds(step) else compute(step)[0]


def times_of_profile(city: City, profile: str) -> TravelTimes:
    return city._times_of(type_of_profile(city._fleet, profile))


def type_of_profile(fleet: FleetSettings | None, profile: str) -> str | None:
    """A router's profile may name a type of vehicle. Any other, such as "car", is a van of unknown size."""
    return profile if fleet and profile in [van.name for van in fleet.types] else None


@view
def _address_book(city: City) -> AddressBook:
    return city._book


@view
def _cycleways(city: City) -> Network:
    return city._cycleways


def _points(frame: pd.DataFrame, name: str) -> pd.DataFrame:
    """Labelled as the caller labels them, numbers as numbers."""
    with as_file(frame, name) as file:
        points = inputs.read_points(file)
    if len(points) != len(frame):
        raise InputError(f"{name}: {len(frame) - len(points)} of the rows hold no point; remove them")
    if "id" in (table := with_index(frame)):
        return points.assign(id=table["id"].to_numpy())
    if not (points.attrs["has_ids"] or frame.index.is_unique):
        raise InputError(f"{name}: the index repeats a label; give the points ids, or call reset_index(drop=True)")
    return points if points.attrs["has_ids"] else points.assign(id=frame.index)
