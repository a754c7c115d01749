"""How `twin campaign` scales, on the demo's map with light traffic.

python benchmarks/campaign.py speed-up   # two workers against one; needs two idle cores
python benchmarks/campaign.py memory     # the driver's peak memory at 100 and at 1,000 cells
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import pandas as pd
import psutil

CAMPAIGN = """scenario = "krakow-demo"
[set]
traffic = {{ trips_per_day = 2000, days = 1, test_days = 1 }}
evaluation.sampled_days = 0
generate.customers = {customers}
planning.iterations = {iterations}
[grid]
{grid}
"""


def run(folder: Path, out: str, workers: int, **settings: object) -> tuple[float, float]:
    """The whole command's wall time, and the peak memory in MB of the driver, which also holds the scheduler."""
    (folder / "campaign.toml").write_text(CAMPAIGN.format(**settings), encoding="utf-8")
    command = [sys.executable, "-m", "twin", "campaign", "campaign.toml", "--out", out, "--workers", str(workers)]
    started_s, peak = time.perf_counter(), 0
    driver = psutil.Popen(command, cwd=folder, stdout=subprocess.DEVNULL)
    while driver.poll() is None:
        with suppress(psutil.NoSuchProcess):
            peak = max(peak, driver.memory_info().rss)
        time.sleep(0.05)
    if driver.returncode:
        raise SystemExit(f"the campaign ended with status {driver.returncode}")
    return time.perf_counter() - started_s, peak / 1e6


def speed_up(folder: Path, cells: int, iterations: int) -> None:
    """Each cell plans its own order set under two policies. Starting the cluster counts; the shared days do not."""
    run(folder, "1", 1, customers=40, iterations=1, grid="draw = [0]")
    shutil.copytree(folder / "1", folder / "2")
    settings = {"customers": 40, "iterations": iterations, "grid": f"draw = {[*range(1, cells + 1)]}"}
    one_s, two_s = (run(folder, str(workers), workers, **settings)[0] for workers in (1, 2))
    pd.testing.assert_frame_equal(*(pd.read_parquet(folder / out / "results.parquet") for out in "12"))
    print(f"{cells} cells: one worker {one_s:.1f} s, two workers {two_s:.1f} s, {one_s / two_s:.2f} times as fast")


def memory(folder: Path, sizes: list[int]) -> None:
    """Cells differ only in how their plans are driven, which makes them cheap. None is found in the cache."""
    settings = {"customers": 3, "iterations": 100}
    run(folder, "warm", 1, **settings, grid="")
    for cells in sizes:
        shutil.copytree(folder / "warm", folder / str(cells))
        grid = f"evaluation.service_cv = {[number / cells for number in range(1, cells + 1)]}"
        wall_s, peak_mb = run(folder, str(cells), 1, **settings, grid=grid)
        print(f"{cells} cells: the driver's peak is {peak_mb:.0f} MB; {wall_s:.0f} s with one worker", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    modes = parser.add_subparsers(dest="mode", required=True)
    timed = modes.add_parser("speed-up")
    timed.add_argument("--cells", type=int, default=8)
    timed.add_argument("--iterations", type=int, default=200_000, help="of the search, for each plan")
    modes.add_parser("memory").add_argument("--cells", type=int, nargs="+", default=[100, 1000])
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if options.mode == "speed-up":
            speed_up(Path(folder), options.cells, options.iterations)
        else:
            memory(Path(folder), options.cells)


if __name__ == "__main__":
    main()
