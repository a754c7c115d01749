"""From coordinates and addresses to places on the streets."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from twin import addresses
from twin.errors import InputError
from twin.inputs import ADDRESS_PARTS
from twin.network import Network, Positions, download_osm, place_stops
from twin.pipeline.step import Build, Step, stored, view
from twin.policies import Sites
from twin.scenario.fleet import PlaceSettings
from twin.scenario.traffic import NetworkSettings

FAR_M = 100  # from the street; worth a warning
TOO_FAR_M = 500
FOUND = ("typed_address", "matched_address", "address_status", "address_reason")


@dataclass(frozen=True, eq=False)
class SnappedPlaces:
    """By place: the first depot, each order, and the fleet's other places."""

    table: pd.DataFrame  # lon, lat, FOUND, and why no van can be sent there, under `lost`
    positions: Positions  # that of the depot, where a place is lost


def places_step(
    network: Step[Network] | Network, book: Step | None, bases: list[PlaceSettings], orders: pd.DataFrame
) -> Step[SnappedPlaces]:
    depots = pd.DataFrame([place.pick("lon", "lat", "address") for place in bases]).astype({"lon": float, "lat": float})
    parts = depots[:1], orders[["lon", "lat", *ADDRESS_PARTS]], depots[1:]
    rows = pd.DataFrame({name: np.concatenate([_column(part, name) for part in parts]) for name in parts[1]})
    if rows["lon"].notna().all():
        return snap_places(network, rows[["lon", "lat"]].assign(**dict.fromkeys(FOUND, "")), len(orders))
    return snap_places(network, addresses_step(book, rows), len(orders))


def book_step(settings: NetworkSettings) -> Step[addresses.AddressBook] | None:
    if not (settings.osm or settings.bbox):
        return None
    return gather_addresses(settings.osm, settings.bbox, settings.overpass_url if settings.bbox else "")


def addresses_step(book: Step | None, rows: pd.DataFrame) -> Step[pd.DataFrame]:
    if not book:
        raise InputError("[network]: addresses are found in an OpenStreetMap map; give osm or bbox, or lon and lat")
    return find_addresses(book, rows)


def _column(rows: pd.DataFrame, name: str) -> np.ndarray:
    if name in ("lon", "lat"):
        return rows[name].to_numpy()
    return rows.reindex(columns=[name])[name].astype(object).fillna("").to_numpy()


@stored("address-book", "Reading the map's addresses", read=addresses.read_book)
def gather_addresses(
    build: Build, osm: Path | None, bbox: tuple[float, float, float, float], overpass_url: str
) -> None:
    book = addresses.build_book(osm or download_osm(bbox, url=overpass_url))
    if not book.house_count:
        name = osm.name if osm else "[network] bbox"
        raise InputError(
            f"{name}: the map has no house numbers; use a whole extract with buildings, or give lon and lat"
        )
    addresses.write_book(book, build.folder)


@stored("addresses", "Finding addresses", read=lambda folder: pd.read_parquet(folder / "found.parquet"))
def find_addresses(build: Build, book: addresses.AddressBook, rows: pd.DataFrame) -> None:
    addresses.locate_rows(rows, book)[["lon", "lat", *FOUND]].to_parquet(build.folder / "found.parquet")


@view
def snap_places(network: Network, found: pd.DataFrame, orders: int) -> SnappedPlaces:
    """A depot must be found. An order whose address is not, or lies far from any street, is only lost."""
    is_depot = ~np.isin(np.arange(len(found)), np.arange(1, orders + 1))
    if len(missing := found[is_depot & found["lon"].isna()]):
        faults = zip(missing["typed_address"], missing["address_reason"], strict=True)
        raise InputError(
            *(f'[fleet]: "{typed}": {reason}; correct it, or give lon and lat' for typed, reason in faults)
        )
    lonlat = found[["lon", "lat"]].fillna(found[["lon", "lat"]].iloc[0]).to_numpy(float)
    positions, lost = place_stops(network, lonlat), [""] * len(found)
    for place, row in enumerate(found.to_dict("records")):
        address, offset_m = f'its address "{row["typed_address"]}"', positions.offset_m[place]
        if np.isnan(row["lon"]):
            lost[place] = f"{address} is {row['address_status']}: {row['address_reason']}"
        elif row["address_status"] and offset_m > TOO_FAR_M and not is_depot[place]:
            lost[place] = f"{address} lies {offset_m:,.0f} m from any street that a van can reach; give lon and lat"
    return SnappedPlaces(found.assign(lost=lost), positions)


@view
def describe_orders(orders: pd.DataFrame, sites: Sites, places: SnappedPlaces) -> pd.DataFrame:
    """The orders with all that is known of their places. One that is lost is on no link."""
    of_orders, positions, network = slice(1, len(orders) + 1), sites.positions, sites.network
    link, found = positions.link[of_orders], places.table[of_orders].reset_index(drop=True)
    on_street = pd.DataFrame(
        {
            "link": network.link_id[link],
            "street": network.name[link],
            "position_m": (positions.fraction[of_orders] * network.length_m[link]).round(1),
            "to_street_m": positions.offset_m[of_orders].round(1),
        }
    )
    return orders.assign(**found, **on_street.where(found["lost"] == ""))
