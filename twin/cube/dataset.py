"""The cube's file: its variables, their units, and its version."""

import mmap
import sys
from collections.abc import Mapping
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any, Literal

import netCDF4
import numpy as np
import xarray as xr
from xarray.backends import CachingFileManager, NetCDF4DataStore
from xarray.backends.netCDF4_ import NETCDF4_PYTHON_LOCK

from twin.arrays import Floats
from twin.errors import InputError
from twin.network import Network
from twin.traffic import SLOT_S, SLOTS

FORMAT = 1
SOURCES = ("driven", "empty", "blocked", "given", "not_modelled")
# On Windows the netCDF library finds no folder with a letter such as ł, so there Python writes such a file for it.
_ASCII_PATHS_ONLY = sys.platform == "win32"
_NAME_IN_MEMORY = "cube.nc"
_PLACE = "lon lat"
_CELL = ("link", "hour")
_VARIABLES = {
    "mean_s": (_CELL, "s", "mean time of a van that enters the link in this hour, the turn at its end included"),
    "std_s": (_CELL, "s", "standard deviation of one van's time, over days, moments and traffic"),
    "max_s": (_CELL, "s", "longest time seen"),
    "scatter_s": (_CELL, "s", "the part of std_s that remains when the day and the slot are known"),
    "observations": (_CELL, "1", "passages that the cell rests on"),
    "blocked_share": (_CELL, "1", "share of slots in which nobody entered a closed, slowed or queued link"),
    "source": (_CELL, "1", "what the cell rests on"),
    "free_s": (("link",), "s", "time on the empty network, the turn included"),
    "turn_s": (("link",), "s", "mean delay of the turn at the link's end on the empty network"),
    "length_m": (("link",), "m", "length"),
}
# The squares of these three add up to that of std_s.
_PARTS = {
    "simulated_std_s": (_CELL, "s", "the part of std_s that SUMO's days or the given link times have"),
    "learned_std_s": (_CELL, "s", "the part of std_s that was measured on real journeys"),
    "assumed_std_s": (_CELL, "s", "the part of std_s that is assumed, with what is not known of the city's level"),
}
_LEARNED = {
    "journeys": (("link",), "1", "journeys learned from that pass the link"),
    "turn_delay_s": (("turn",), "s", "what each turn adds to its link's time, in the order of first link, then second"),
}


def link_coordinates(network: Network) -> xr.Coordinates:
    lon, lat = network.to_lonlat(network.middles_m).T
    return xr.Coordinates(
        {
            "link": ("link", network.link_id.astype(object), {"long_name": "id of the edge in SUMO"}),
            "lon": (
                "link",
                lon,
                {"standard_name": "longitude", "units": "degrees_east", "long_name": "middle of the link"},
            ),
            "lat": (
                "link",
                lat,
                {"standard_name": "latitude", "units": "degrees_north", "long_name": "middle of the link"},
            ),
        }
    )


class CubeWriter:
    """Takes one day at a time, so that memory does not grow with their number."""

    def __init__(self, path: Path, links: xr.Coordinates) -> None:
        self.path = path
        coordinates = {
            **links,
            "hour": ("hour", np.arange(24), {"units": "h", "long_name": "start of the hour, after local midnight"}),
            "slot": (
                "slot",
                np.arange(SLOTS) * SLOT_S,
                {"units": "s", "long_name": "start of the slot, after local midnight"},
            ),
        }
        self._in_memory = None if _netcdf_can_open(path) else netCDF4.Dataset(_NAME_IN_MEMORY, "w", memory=1)
        with self._opened("w") as file:
            head = xr.Dataset(coords=coordinates, attrs={"format": FORMAT, "Conventions": "CF-1.11"})
            head.dump_to_store(NetCDF4DataStore(file))
            file.delncattr("coordinates")  # CF names them on each variable
            file.createDimension("day", None)
            file.createVariable("day", "i4", ("day",)).long_name = "number of the training day"
            chunks = (1, SLOTS, min(links.sizes["link"], 512))
            times = file.createVariable("day_s", "f4", ("day", "slot", "link"), "zlib", complevel=1, chunksizes=chunks)
            times.setncatts({"units": "s", "long_name": "each training day's times by slot of entry, without turn_s"})
            times.coordinates = _PLACE

    def add_day(self, slot_s: Floats) -> None:
        with self._opened("a") as file:
            day = len(file.dimensions["day"])
            file["day"][day] = day + 1
            file["day_s"][day] = slot_s

    def finish(self, values: Mapping[str, np.ndarray], attributes: Mapping[str, Any]) -> None:
        """`values` holds every variable, by hour and link or by link; a learned cube has more."""
        cube = xr.Dataset(attrs=dict(attributes))
        values = dict.fromkeys(_PARTS, 0 * values["std_s"]) | {"simulated_std_s": values["std_s"], **values}
        variables = _VARIABLES | _PARTS | {name: own for name, own in _LEARNED.items() if name in values}
        for name, (dimensions, units, meaning) in variables.items():
            array = values[name].T.astype(np.float32) if values[name].dtype.kind == "f" else values[name].T
            cube[name] = (dimensions, array, {"units": units, "long_name": meaning})
            cube[name].attrs |= {"coordinates": _PLACE} if "link" in dimensions else {}
        del cube["source"].attrs["units"]
        cube["source"].attrs |= {"flag_values": np.arange(len(SOURCES), dtype="i1"), "flag_meanings": " ".join(SOURCES)}
        encoding = {name: {"zlib": True, "complevel": 1} for name in variables}
        with self._opened("a") as file:
            cube.dump_to_store(NetCDF4DataStore(file), encoding=encoding)
        if self._in_memory is not None:
            self.path.write_bytes(self._in_memory.close())

    def _opened(self, mode: Literal["w", "a"]) -> AbstractContextManager[netCDF4.Dataset]:
        return netCDF4.Dataset(self.path, mode) if self._in_memory is None else nullcontext(self._in_memory)


def hourly_values(cube: xr.Dataset) -> dict[str, np.ndarray]:
    """As `CubeWriter.finish` takes them."""
    return {name: cube[name].to_numpy().T for name in _VARIABLES}


def open_cube(path: Path) -> xr.Dataset:
    """The cube, read lazily: the days stay on disk until they are used."""
    file = CachingFileManager(_open_mapped, path.absolute(), mode="r", lock=NETCDF4_PYTHON_LOCK)
    cube = xr.open_dataset(NetCDF4DataStore(file), decode_timedelta=False)
    if cube.attrs.get("format") != FORMAT:
        cube.close()
        raise InputError(f"{path}: not a cube of format {FORMAT}. If a newer Freight Twin made it, upgrade.")
    return cube


def _netcdf_can_open(path: Path) -> bool:
    return not _ASCII_PATHS_ONLY or str(path.absolute()).isascii()


def _open_mapped(path: Path, mode: Literal["r"]) -> Any:
    """HDF5 shares its state among the handles of one path, and then crashes on strings once any is closed."""
    with path.open("rb") as file:
        return netCDF4.Dataset(_NAME_IN_MEMORY, mode, memory=mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ))
