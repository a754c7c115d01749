"""How `twin campaign` scales.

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

PLANS = """scenario = "krakow-demo"
[set]
traffic = {{ trips_per_day = 2000, days = 1, test_days = 1 }}
evaluation.sampled_days = 0
generate.customers = 40
planning.iterations = {iterations}
policy = [{{ name = "deterministic", kind = "deterministic" }}, {{ name = "robust", kind = "robust", gamma = 5 }}]
[grid]
draw = {draws}
"""
TINY_CELLS = """scenario = "krakow-demo"
[[study]]
kind = "path-timing"
set = {{ graph = 4 }}
grid = {{ draw = {draws} }}
"""


def run(folder: Path, campaign: str, out: str, workers: int) -> tuple[float, float]:
    """The whole command's wall time, and the peak memory in MB of the driver, which also holds the scheduler."""
    (folder / "campaign.toml").write_text(campaign, encoding="utf-8")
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
    run(folder, PLANS.format(iterations=1, draws=[0]), "1", 2)
    shutil.copytree(folder / "1", folder / "2")
    campaign = PLANS.format(iterations=iterations, draws=[*range(1, cells + 1)])
    one_s, two_s = (run(folder, campaign, str(workers), workers)[0] for workers in (1, 2))
    pd.testing.assert_frame_equal(*(pd.read_parquet(folder / out / "results.parquet") for out in "12"))
    print(f"{cells} cells: one worker {one_s:.1f} s, two workers {two_s:.1f} s, {one_s / two_s:.2f} times as fast")


def memory(folder: Path, sizes: list[int]) -> None:
    """Each cell solves one path on a grid of four nodes."""
    for cells in sizes:
        _, peak_mb = run(folder, TINY_CELLS.format(draws=[*range(cells)]), str(cells), 1)
        print(f"{cells} cells: the driver's peak is {peak_mb:.0f} MB", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    modes = parser.add_subparsers(dest="mode", required=True)
    timed = modes.add_parser("speed-up")
    timed.add_argument("--cells", type=int, default=8)
    timed.add_argument("--iterations", type=int, default=190_000, help="of the search, for each plan")
    modes.add_parser("memory").add_argument("--cells", type=int, nargs="+", default=[100, 1000])
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if options.mode == "speed-up":
            speed_up(Path(folder), options.cells, options.iterations)
        else:
            memory(Path(folder), options.cells)


if __name__ == "__main__":
    main()
