"""A few invented orders on a map's own streets, for a first run."""

import numpy as np
import pandas as pd

from twin.clock import HOUR_S, format_clock
from twin.network import Network, snap

_SHOPS = (
    "Bakery",
    "Newsagent",
    "Café",
    "Grocer",
    "Butcher",
    "Florist",
    "Pharmacy",
    "Hotel",
    "Canteen",
    "Bookshop",
    "Laundry",
    "Restaurant",
)
_FIRST_WINDOW_S, _NEXT_WINDOW_S, _WINDOW_S = 7.5 * HOUR_S, 600, 1200  # short windows, through the morning peak
_REACH_M = 3000


def invent_orders(network: Network) -> pd.DataFrame:
    """A table as a user would write it. The same map always gives the same orders."""
    rng, count = np.random.default_rng(1), len(_SHOPS)
    middles_m = network.middles_m[network.connected]
    away_m = np.linalg.norm(middles_m - np.median(middles_m, axis=0), axis=1)
    central_m = middles_m[away_m <= max(_REACH_M, away_m.min())]
    kerbs = snap(network, network.to_lonlat(rng.choice(central_m, count, replace=len(central_m) < count)))
    lon, lat = network.to_lonlat(network.along_m(kerbs.link, kerbs.fraction)).round(5).T
    opens_s = _FIRST_WINDOW_S + _NEXT_WINDOW_S * np.arange(count)
    streets = network.name[kerbs.link]
    return pd.DataFrame(
        {
            "id": [f"A{number:02d}" for number in range(1, count + 1)],
            "name": [f"{shop}, {street}" if street else shop for shop, street in zip(_SHOPS, streets, strict=True)],
            "lon": lon,
            "lat": lat,
            "delivery": 10 * rng.integers(2, 10, count),
            "pickup": 10 * rng.choice([0, 0, 1, 3], count),
            "service_min": rng.choice([5, 8, 10], count),
            "window_start": map(format_clock, opens_s),
            "window_end": map(format_clock, opens_s + _WINDOW_S),
        }
    )
