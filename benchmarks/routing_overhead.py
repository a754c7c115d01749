"""How much longer than `--seconds` the command `twin solve` takes, once compiled.

python benchmarks/routing_overhead.py
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from routing_instances import hard_windows, soft_city

from twin.routing import write_problem

SECONDS = 1
REPEATS = 5


def overhead_s(problem_file: Path) -> float:
    arguments = ["solve", problem_file, "--seconds", str(SECONDS), "--out", problem_file.with_name("plan.json")]
    began_s = time.perf_counter()
    subprocess.run([sys.executable, "-m", "twin", *arguments], check=True, capture_output=True)
    return time.perf_counter() - began_s - SECONDS


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        problem_file = Path(folder) / "problem.json"
        for problem in (soft_city(80, 100), hard_windows(1000, 100, long_routes=False)):
            write_problem(problem, problem_file)
            overhead_s(problem_file)  # compiles
            print(f"{len(problem.stops)} stops: {median(overhead_s(problem_file) for _ in range(REPEATS)):.2f} s")


if __name__ == "__main__":
    main()
