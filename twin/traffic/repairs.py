"""Where the simulated roads depart from the map."""

import numpy as np
import pandas as pd

from twin.traffic.capacity import map_capacity_per_h
from twin.traffic.demand import Demand, TrafficModel


def list_repairs(city: TrafficModel) -> pd.DataFrame:
    """Every link whose simulated capacity is not the map's."""
    network, demand = city.network, city.demand
    columns = ["link", "street", "repair", "map", "simulated"]
    if not isinstance(demand, Demand) or city.mode != "meso":
        return pd.DataFrame(columns=columns)
    lanes = demand.lanes(network)
    repairs = (
        ("lanes", lanes > network.lanes, network.lanes, lanes),
        ("signal capacity per hour", network.has_signal, map_capacity_per_h(network), demand.capacity_per_h(network)),
    )
    rows = [
        (network.link_id[link], network.name[link], repair, round(before[link]), round(after[link]))
        for repair, changed, before, after in repairs
        for link in np.flatnonzero(changed)
    ]
    return pd.DataFrame(rows, columns=columns)


def describe_repairs(city: TrafficModel, repairs: pd.DataFrame) -> list[str]:
    """`list_repairs` in a few sentences, with the changes that hold for the whole map."""
    if not isinstance(city.demand, Demand) or city.mode != "meso":
        return []
    sentences = ["A link blocks those behind it once it holds three real queues; roundabouts act as plain junctions."]
    if widened := (repairs["repair"] == "lanes").sum():
        sentences.append(f"{widened} links have more lanes than on the map, which had too few for their flow.")
    if len(signals := repairs[repairs["repair"] != "lanes"]):
        share = (signals["simulated"] / signals["map"]).median()
        sentences.append(
            f"{len(signals)} signal approaches have a capacity fitted to their flow "
            f"({city.demand.saturation:.0%} used in the peak hour): a median of {share:.0%} of what their green allows."
        )
    return sentences
