"""One small scenario, run through the whole pipeline, whose words would all do harm if they did not stay text."""

import copy
from dataclasses import replace
from types import SimpleNamespace

import pytest

from tests.project import POLICIES, write_project
from tests.report.pages import text_of
from twin import report
from twin.pipeline import Twin

ORDERS = (
    ("<script>", 200, -15, 30, 0, "08:00", "08:30"),
    ("</script>", 815, 200, 20, 10, "08:00", "08:30"),
    ("=1+1", 600, 815, 40, 0, "08:30", "09:00"),
    ('a"&b', -15, 600, 10, 50, "09:00", "09:30"),
    ("<!--", 600, 385, 30, 0, "08:15", "08:45"),
    ("<b>piano", 200, 815, 500, 0, "08:00", "09:00"),  # heavier than a van
)
# One van takes 130 where it holds 100, and comes to <script> last, and so late on every day.
OWN_PLAN = 'vehicle,order\n<i>,</script>\n<i>,<!--\n<i>,=1+1\n<i>,"a""&b"\n<i>,<script>\n'
GIVEN = '[[policy]]\nname = "own plan"\nkind = "given"\nfile = "own.csv"\n'


@pytest.fixture(scope="session")
def project(grid, tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    rest = f"[evaluation]\nsampled_days = 40\n{POLICIES}\n{GIVEN}"
    scenario = write_project(folder, grid, orders=ORDERS, traffic="trips_per_day = 1000", rest=rest)
    scenario.write_text(scenario.read_text(encoding="utf-8").replace('"Grid"', '"</title><script>"'), encoding="utf-8")
    (folder / "own.csv").write_text(OWN_PLAN, encoding="utf-8")
    runs, write_report = [], report.write_report

    def keep_run(run, out):
        runs.append(replace(run, cube=run.cube.load()))
        write_report(run, out)

    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TWIN_CORES", "1")
        patch.setattr(report, "write_report", keep_run)
        Twin(scenario, folder / "out").run()
    return SimpleNamespace(out=folder / "out", run=runs[0])


@pytest.fixture
def run(project):
    """A copy that a test may alter."""
    run = project.run
    results = replace(run.results, stops=run.results.stops.copy(), routes=run.results.routes.copy())
    return replace(run, summary=copy.deepcopy(run.summary), settings=copy.deepcopy(run.settings), results=results)


@pytest.fixture
def words(tmp_path):
    """Write a run's report, and return its text."""

    def write(run):
        report.write_report(run, tmp_path)
        return text_of(tmp_path / "report.html")

    return write
