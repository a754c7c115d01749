"""What SUMO sums up for each link and slot: counts, and lost time."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

import numpy as np

from twin.arrays import Floats, Ints
from twin.traffic.demand import Demand, TrafficModel
from twin.traffic.link_times import SLOT_S, SLOTS
from twin.traffic.sumo_files import write_additions


class LinkRecord(NamedTuple):
    name: str
    attributes: tuple[str, ...]  # of SUMO's edgeData; they are added up
    vehicle_type: str = ""  # by default, of all vehicles

    def read(self, city: TrafficModel, links: Ints, folder: Path) -> Floats:
        """By slot and link."""
        totals = np.zeros((SLOTS, len(links)), np.float32)
        column = {link_id: number for number, link_id in enumerate(city.network.link_id[links].tolist())}
        for _, interval in ElementTree.iterparse(folder / f"{self.name}.xml") if column else ():
            if interval.tag == "interval":
                slot = int((float(interval.attrib["begin"]) + city.offset_s) // SLOT_S) % SLOTS
                for edge in interval.iter("edge"):
                    totals[slot, column[edge.attrib["id"]]] += sum(float(edge.get(name, 0)) for name in self.attributes)
                interval.clear()
        return totals


def recording(city: TrafficModel, links_by_record: Mapping[LinkRecord, Ints], folder: Path) -> dict[str, str]:
    """Write the file that asks for the records, and return the option that loads it."""
    begin_s = 0 if isinstance(city.demand, Demand) else city.demand.begin_s - city.offset_s
    elements = [
        ElementTree.Element(
            "edgeData",
            {"vTypes": record.vehicle_type} if record.vehicle_type else {},
            id=f"twin-{record.name}",
            file=f"{record.name}.xml",
            begin=f"{begin_s:.3f}",
            period=str(SLOT_S),
            edges=" ".join(city.network.link_id[links]),
            writeAttributes=" ".join(record.attributes),
            excludeEmpty="true",
        )
        for record, links in links_by_record.items()
        if len(links)
    ]
    write_additions(folder / "records.add.xml", elements)
    return {"additional-files": "records.add.xml"}
