"""A week of orders on the small grid, with a dispatcher's poor routes for them."""

import numpy as np
import pandas as pd

from tests.project import write_project
from tests.streets import lonlat

DATES = ["2025-03-03", "2025-03-04", "2025-03-05", "2025-03-06"]
TRAFFIC = "trips_per_day = 1000\nvariation.lane_closures = 3\nvariation.slow_links = 5"
FLEET = """[[fleet.type]]
name = "own"
vehicles = 3
prices = { van_day = 5, owned_day = 20 }
[[fleet.type]]
name = "hired"
vehicles = 3
prices = { van_day = 60 }"""
REST = """[objective]
currency = "PLN"
prices = { driver_hour = 36, km = 4, late_minute = 3, missed_stop = 100 }
[[policy]]
name = "twin"
kind = "hourly"
"""
GIVEN = 'policy = [{ name = "today", kind = "given", file = "plans.csv" }]'
# Metres east and north. All but the last lie in the north-east, far from the depot.
CUSTOMERS = [(600, 815), (815, 600), (815, 700), (700, 815), (600, 385), (415, 600), (-15, 700)]


def orders_of(dates=DATES, seed=0):
    """Each date needs one van, except the first, which needs two at once."""
    random, rows = np.random.default_rng(seed), []
    for date in dates:
        for number in sorted({6, *random.choice(6, 4, replace=False)}):
            lon, lat = lonlat(*CUSTOMERS[number])
            order = {"date": date, "id": f"o{number}", "customer": f"C{number}", "name": f"Shop {number}"}
            order |= {"lon": round(lon, 6), "lat": round(lat, 6), "delivery": 30 if date == dates[0] else 15}
            window = "08:00-08:30" if date == dates[0] else "08:00-10:00"
            rows.append(order | {"service_min": 20 if number == 6 and date != dates[0] else 4, "window": window})
    return pd.DataFrame(rows)


def write_month(folder, grid, orders=None, traffic="", fleet=FLEET):
    """The dispatcher sends two vans every day, and deals the orders out between them."""
    orders = orders_of() if orders is None else orders
    write_project(folder, grid, traffic=f"{TRAFFIC}\n{traffic}", fleet=fleet, rest=REST)
    orders.to_csv(folder / "orders.csv", index=False)
    plans = orders[["date"]].assign(vehicle=orders.groupby("date").cumcount() % 2 + 1, order=orders["id"])
    plans.to_csv(folder / "plans.csv", index=False)
    return folder
