"""The kinds of cell: a scenario's plans, and the paper's four studies."""

from twin.campaign.kinds.cell import Cell
from twin.campaign.kinds.deviations import Deviations
from twin.campaign.kinds.path_pairs import PathPairs
from twin.campaign.kinds.path_timing import PathTiming
from twin.campaign.kinds.path_weight import PathWeight
from twin.campaign.kinds.plans import Plans

KINDS: dict[str, type[Cell]] = {
    "plans": Plans,
    "path-timing": PathTiming,
    "path-pairs": PathPairs,
    "deviations": Deviations,
    "path-weight": PathWeight,
}
