"""The training days as one xarray dataset of link times. docs/outputs.md lists its variables."""

from twin.cube.build import cube_from_days, cube_from_table
from twin.cube.dataset import open_cube
from twin.cube.folds import without_days
from twin.cube.views import daily_mean_s, peak_deviation_s

__all__ = ["cube_from_days", "cube_from_table", "daily_mean_s", "open_cube", "peak_deviation_s", "without_days"]
