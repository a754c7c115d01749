"""The training days as one xarray dataset of link times. docs/outputs.md lists its variables."""

from twin.cube.alignment import Alignment, align
from twin.cube.build import cube_from_days, cube_from_table
from twin.cube.calibrated import Corrections, unchanging_cube, write_calibrated_cube
from twin.cube.dataset import open_cube
from twin.cube.folds import without_days
from twin.cube.link_days import LinkDays
from twin.cube.views import (
    daily_mean_s,
    least_s,
    link_means_s,
    network_of,
    peak_deviation_s,
    period_of,
    spread_of,
    spread_source,
)
