"""A small town, and the files that its carrier has."""

from itertools import product

import numpy as np
import pandas as pd

from tests.addresses.maps import LAT, LON, M_PER_DEGREE_EAST, M_PER_DEGREE_NORTH, Map, address

STREETS, BLOCK_M = ("Polna", "Leśna", "Słoneczna", "Krótka"), 400
HOUSES = {f"{name} {n}": (100 * n - 50, BLOCK_M * row + 12) for row, name in enumerate(STREETS) for n in range(1, 13)}
SHOPS = ("Leśna 3", "Słoneczna 6", "Krótka 2", "Polna 11", "Krótka 10", "Leśna 9", "Słoneczna 1")


def write_town(folder):
    """A river runs between the second street and the third. It has two bridges."""
    town = Map()
    corners = {(x, y): town.node(BLOCK_M * x, BLOCK_M * y) for x, y in product(range(4), repeat=2)}
    for y, name in enumerate(STREETS):
        town.way([corners[x, y] for x in range(4)], {"highway": "tertiary", "name": name})
    bridges = {1: "Most Dębnicki", 3: "Most Nowy"}
    for x, y in product(range(4), range(3)):
        if name := bridges.get(x) if y == 1 else f"Przecznica {x + 1}":
            town.way([corners[x, y], corners[x, y + 1]], {"highway": "secondary", "name": name})
    for house, at_m in HOUSES.items():
        town.node(*at_m, address(*house.split()))
    town.write(folder).rename(folder / "city.osm")


def write_orders(path, shops):
    rows = [(f"A{number:02d}", f"ul. {shop}", 40, "8:00-10:00") for number, shop in enumerate(shops, start=1)]
    pd.DataFrame(rows, columns=["id", "Adres", "Waga (kg)", "Okno"]).to_excel(path, index=False)


def write_tracks(folder):
    """Each day a van stands at four shops for about nine minutes, and takes about five between them."""
    folder.mkdir()
    rng = np.random.default_rng(1)
    for date in pd.bdate_range("2025-03-03", periods=15):
        at_m = np.repeat([HOUSES[shop] for shop in ("Polna 2", *rng.permutation(SHOPS)[:4], "Polna 2")], 2, axis=0)
        moments_s = np.cumsum([0, *(np.resize([540, 300], 11) * rng.lognormal(0, 0.1, 11))])
        time_s = np.arange(0, moments_s[-1], 15)
        east_m, north_m = (np.interp(time_s, moments_s, axis) for axis in at_m.T)
        points = {"lon": LON + east_m / M_PER_DEGREE_EAST, "lat": LAT + north_m / M_PER_DEGREE_NORTH}
        stamps = date + pd.to_timedelta(8 * 3600 + time_s, "s")
        pd.DataFrame(points | {"time": stamps}).to_csv(folder / f"{date:%F}.csv", index=False)
