"""Campaigns of options over many dates. Each mode keeps its work in DIR, and resumes there.

python benchmarks/period.py DIR month CAMPAIGN   # wall and CPU time of each study
python benchmarks/period.py DIR verdicts         # equal options with independent searches, and a planted saving
python benchmarks/period.py DIR depot            # the depot search against every site, each planned in full
python benchmarks/period.py DIR year             # time and memory at 20 and at 250 dates

All but `month` use the bundled month, whose orders are invented.
"""

import argparse
import shutil
import subprocess
import sys
import threading
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd
import psutil

from twin.bundled import bundled_campaigns
from twin.campaign.period.date_steps import LEVEL_COSTS
from twin.campaign.period.options import MAX_OPTIONS
from twin.comparison.periods import period_difference

EXAMPLE = bundled_campaigns()["month"]
SETTINGS = """scenario = "krakow-day"
[set]
orders.file = "orders.csv"
policy = [{{ name = "twin", kind = "stochastic" }}]
planning.iterations = {iterations}
evaluation.draws = 1
traffic.test_days = 10
fleet.capacity = 600
"""
PLANTED = 15  # a day, of about 700
SEEDS = 4  # with the planted saving, and as many without


class Usage:
    """Of a process and all below it. Memory is proportional set size, so shared libraries count once."""

    def __init__(self, driver: psutil.Popen) -> None:
        self._cpu_s, self.peak_mb = dict[int, float](), 0.0
        threading.Thread(target=self._watch, args=[driver], daemon=True).start()

    @property
    def cpu_s(self) -> float:
        return sum(self._cpu_s.copy().values())

    def _watch(self, driver: psutil.Popen) -> None:
        while driver.poll() is None:
            with suppress(psutil.Error):
                processes = [driver, *driver.children(recursive=True)]
                self._cpu_s |= {process.pid: sum(process.cpu_times()[:2]) for process in processes}
                self.peak_mb = max(self.peak_mb, sum(process.memory_full_info().pss for process in processes) / 1e6)
            time.sleep(1)


def run(campaign: Path | str, out: Path, workers: int) -> tuple[Counter[str], Counter[str], float]:
    """The wall and CPU seconds of each study, and the peak memory in MB. Start-up and the report count as the rest."""
    command = [sys.executable, "-m", "twin", "campaign", campaign, "--out", out, "--workers", str(workers)]
    driver = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    usage, wall_s, cpu_s, started_s = Usage(driver), Counter[str](), Counter[str](), time.perf_counter()

    def note(study: str) -> None:
        wall_s[study] += time.perf_counter() - started_s - wall_s.total()
        cpu_s[study] += usage.cpu_s - cpu_s.total()

    for line in driver.stderr:
        if ": done in " in line:
            note(line.partition(":")[0].partition(" (")[0])
    if driver.wait() not in (0, 3):
        raise SystemExit(f"the campaign ended with status {driver.returncode}")
    note("The rest")
    return wall_s, cpu_s, usage.peak_mb


def written(folder: Path, orders: pd.DataFrame, iterations: int, rest: str) -> Path:
    orders.to_csv(folder / "orders.csv", index=False)
    (folder / "campaign.toml").write_text(SETTINGS.format(iterations=iterations) + rest, encoding="utf-8")
    return folder / "campaign.toml"


def example(name: str) -> pd.DataFrame:
    return pd.read_csv(EXAMPLE.parent / f"month/{name}.csv")


def month(folder: Path, campaign: str, workers: int) -> None:
    wall_s, cpu_s, peak_mb = run(campaign, folder / "out", workers)
    print(pd.DataFrame({"wall_s": wall_s, "cpu_s": cpu_s}).round(), f"\nPeak memory: {peak_mb:.0f} MB")


def verdicts(folder: Path, workers: int, seed: int) -> None:
    """Every date is searched with several seeds. A case gives each of two options one of them on each date."""
    option = '[[option]]\nname = "{0}"\nseed = {0}\nfixed_cost_day = {1}\n'
    options = "".join(option.format(own, -PLANTED * (own >= SEEDS)) for own in range(2 * SEEDS))
    run(written(folder, example("orders"), 8000, f"seed = {seed}\n{options}"), folder / "out", workers)
    rows = pd.read_parquet(folder / "out/results.parquet").sort_values(["option", "date", "day"])
    costs = rows[["cost", *LEVEL_COSTS]].to_numpy().T.reshape(3, 2 * SEEDS, rows["date"].nunique(), -1)
    equal = costs - rows["fixed_cost"].to_numpy().reshape(costs.shape[1:])
    wildest = equal[0].var(axis=0).sum(axis=0).argmax()
    print("On all test days")
    tell_verdicts(equal, costs)
    print("Without the test day on which the searches differ most")
    tell_verdicts(*(np.delete(tables, wildest, axis=3) for tables in (equal, costs)))


def tell_verdicts(equal: np.ndarray, planted: np.ndarray, cases: int = 4000) -> None:
    """Costs by level, seed, date and test day."""
    random, dates = np.random.default_rng(1), equal.shape[2]

    def case(tables: np.ndarray, ours: np.ndarray, theirs: np.ndarray) -> dict:
        one, other = tables[:, ours, range(dates)], tables[:, theirs, range(dates)]
        return period_difference(one[0], other[0], (one - other)[1:]).model_dump()

    seeds = np.tile(np.arange(2 * SEEDS), (dates, 1))
    null = pd.DataFrame(case(equal, *random.permuted(seeds, axis=1).T[:2]) for _ in range(cases))
    pairs = random.integers(SEEDS, size=(cases, 2, dates))
    found = pd.DataFrame(case(planted, SEEDS + ours, theirs) for ours, theirs in pairs)
    luck = equal[0].mean(axis=2).var(axis=0, ddof=1).mean() ** 0.5
    covered = ((found["low"] <= -PLANTED) & (found["high"] >= -PLANTED)).mean()
    print(f"  A day costs {equal[0].mean():.0f}, and the search's luck has a deviation of {luck:.1f}")
    print(f"  Equal options: no verdict in {(~null['verdict'].isin(['lower', 'higher'])).mean():.1%} of {cases} cases")
    print(
        f"  A saving of {PLANTED}: found as {-found['difference'].mean():.1f} on average, inside the interval in "
        f"{covered:.1%} of the cases, and called a saving in {(found['verdict'] == 'lower').mean():.1%}"
    )


def depot(folder: Path, workers: int, case: int) -> None:
    """Two dates of 15 orders. The rivals are all the sites that the search screened."""
    days = [own[:15] for _, own in example("orders").groupby("date")]
    orders = pd.concat(days[2 * case - 2 : 2 * case])
    run(written(folder, orders, 3000, "[questions]\ndepot = true"), folder / "out", workers)
    chosen, sites = (pd.read_csv(folder / f"out/{name}.csv") for name in ("depots", "depot_screen"))
    present, costs = pd.read_csv(folder / "out/options.csv")["cost_day"][0], []
    option = '[[option]]\nname = "{0.Index}"\nfleet.depot = {{ lon = {0.lon}, lat = {0.lat} }}\n'
    for first in range(0, len(sites), MAX_OPTIONS):
        options = "".join(map(option.format, sites[first : first + MAX_OPTIONS].itertuples()))
        run(written(folder, orders, 3000, options), folder / "out", workers)
        costs += pd.read_csv(folder / "out/options.csv")["cost_day"].tolist()
    cost, best = chosen["cost_day"][0], min(costs)
    print(
        f"{len(costs)} sites. The best costs {best:.1f} a day. The search's choice is {cost / best - 1:.2%} above it, "
        f"and ranks {1 + sum(own < cost - 1e-6 for own in costs)}. Today's depot is {present / best - 1:.1%} above it, "
        f"and the median site {np.median(costs) / best - 1:.1%}."
    )


def year(folder: Path, workers: int) -> None:
    """The month's days over and over. The search is short, so all else weighs more."""
    options = '[[option]]\nname = "twin"\n[[option]]\nname = "today"\n'
    options += 'policy = [{ name = "today", kind = "given", file = "plans.csv" }]'
    for count in (2, 20, 250):  # the first builds the city
        tables = {}
        for name in ("orders", "plans"):
            days = [own for _, own in example(name).groupby("date")]
            dates = pd.bdate_range("2025-01-02", periods=count).strftime("%Y-%m-%d")
            tables[name] = pd.concat(days[k % len(days)].assign(date=date) for k, date in enumerate(dates))
        tables["plans"].to_csv(folder / "plans.csv", index=False)
        for stage in ("paths", "routing", "dates"):
            shutil.rmtree(folder / "out/cache" / stage, ignore_errors=True)
        wall_s, cpu_s, peak_mb = run(written(folder, tables["orders"], 3000, options), folder / "out", workers)
        if count > 2:
            print(f"{count} dates: {wall_s.total():.0f} s, {cpu_s.total():.0f} s of CPU, {peak_mb:.0f} MB", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("mode", choices=["month", "verdicts", "depot", "year"])
    parser.add_argument("campaign", nargs="?", default="month")
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument(
        "--case", type=int, default=2, help="the traffic's seed for verdicts, or the pair of dates for depot"
    )
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    if options.mode == "month":
        month(options.folder, options.campaign, options.workers)
    elif options.mode == "year":
        year(options.folder, options.workers)
    else:
        {"verdicts": verdicts, "depot": depot}[options.mode](options.folder, options.workers, options.case)


if __name__ == "__main__":
    main()
