"""A real scheduler and worker processes, all on loopback."""

import importlib
import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pandas as pd
import psutil
import pytest
from distributed import Client, LocalCluster

from tests.campaign.campaigns import run, write_campaign
from tests.campaign.months import write_month
from twin.campaign import cluster as clusters
from twin.campaign import dask_cluster
from twin.campaign.tasks import StepTask
from twin.errors import DiskError, InputError, TwinError
from twin.pipeline.step import stored

# The new test day is a long step that all cells share.
GRID = "[set]\ntraffic.test_days = 4\n[grid]\nfleet.vehicles = [2, 3]\npolicy.robust.gamma = [1, 3, 'max']"


@pytest.fixture(scope="module")
def serial_rows(warm_project, tmp_path_factory):
    return run(write_campaign(shutil.copytree(warm_project, tmp_path_factory.mktemp("serial") / "project"), GRID))[1]


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "allowed_failures": 1},
            local_directory=tmp_path_factory.mktemp("dask"),
            env={"TWIN_CORES": "1"},
        ) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


@pytest.fixture
def twin_campaign(project):
    """Starts the command in a process group of its own, as a shell does."""
    started = []

    def start(*options):
        command = [sys.executable, "-m", "twin", "campaign", write_campaign(project, GRID), "--out", project / "out"]
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        started.append(subprocess.Popen([*command, *options], **streams, start_new_session=True))
        return started[-1]

    yield start
    for process in started:
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)


def wait_for(condition, process=None):
    deadline = time.monotonic() + 300
    while not (found := condition()):
        assert time.monotonic() < deadline
        assert process is None or process.poll() is None, process.communicate()[0]
        time.sleep(0.005)
    return found


def finished_cells(project):
    return len(list((project / "out/cache/rows").glob("*/checksums.json")))


def alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


def test_two_workers_give_the_rows_of_a_serial_run_though_one_is_killed(project, client, twin_campaign, serial_rows):
    workers = [psutil.Process(pid) for pid in client.run(os.getpid).values()]
    driver = twin_campaign("--scheduler", client.scheduler.address)
    [simulating] = wait_for(lambda: [worker for worker in workers if worker.children()], driver)
    simulating.kill()
    output = driver.communicate(timeout=300)[0]
    assert driver.returncode == 0, output
    assert "6 cells; 6 computed, 0 already done, 0 failed" in output
    pd.testing.assert_frame_equal(pd.read_parquet(project / "out/results.parquet"), serial_rows, check_exact=True)


def test_a_period_gives_the_same_tables_though_a_worker_is_killed_midway(grid, client, tmp_path):
    options = '[[option]]\nname = "a"\n[[option]]\nname = "b"\nseed = 2\n[questions]\nfleet_size = "own"'
    run(file := write_campaign(write_month(tmp_path, grid), options), out="serial")
    planned = shutil.ignore_patterns("paths", "routing", "dates")
    shutil.copytree(tmp_path / "serial/cache", tmp_path / "out/cache", ignore=planned)
    client.wait_for_workers(2)
    worker = psutil.Process(min(client.run(os.getpid).values()))

    def kill_midway():
        wait_for(lambda: len(list((tmp_path / "out/cache/dates").glob("*/checksums.json"))) >= 2)
        worker.kill()

    with (
        ThreadPoolExecutor() as pool,
        dask_cluster(scheduler=client.scheduler.address, workers=None, tell=print) as own,
    ):
        pool.submit(kill_midway)
        tally, rows = run(file, own)
    assert (alive(worker), tally.failed) == (False, {})
    pd.testing.assert_frame_equal(rows, pd.read_parquet(tmp_path / "serial/results.parquet"), check_exact=True)
    for name in ("options.csv", "fleet_size.csv"):
        assert (tmp_path / "out" / name).read_bytes() == (tmp_path / "serial" / name).read_bytes()


class Deadly:
    def __reduce__(self):
        return signal.raise_signal, (signal.SIGKILL,)


def test_a_task_that_kills_every_worker_is_given_up_with_its_cause(client, tmp_path):
    task = StepTask(Deadly(), "rows/a")
    with dask_cluster(scheduler=client.scheduler.address, workers=None, tell=print) as cluster:
        handle = cluster.start(task, tmp_path)
        wait_for(lambda: cluster.finished([handle], 1))
        assert "its worker died 2 times" in cluster.failure(handle)


class Foreign:
    """Unpickles as a step does where the package is missing."""

    def __reduce__(self):
        return importlib.import_module, ("not_installed",)


@pytest.fixture
def threaded(tmp_path):
    """One worker with three threads, as a plain `dask worker` has, inside this process."""
    options = {"dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    options |= {"processes": False, "protocol": "tcp://", "host": "127.0.0.1", "local_directory": tmp_path}
    with LocalCluster(n_workers=1, threads_per_worker=3, **options) as cluster:
        yield cluster


def test_a_worker_without_the_package_is_reported_and_stays_alive(threaded, tmp_path):
    task = StepTask(Foreign(), "rows/a")
    with dask_cluster(scheduler=threaded.scheduler_address, workers=None, tell=print) as cluster:
        handle = cluster.start(task, tmp_path)
        wait_for(lambda: cluster.finished([handle], 1))
        with pytest.raises(TwinError, match=r"not_installed.*Install this version"):
            cluster.failure(handle)
        assert cluster.slots() == 1  # and not one for each thread


@stored("rows", "")
def on_full_disk(build):
    raise DiskError("no room")


def test_a_workers_full_disk_is_not_taken_for_a_lost_scheduler(threaded, tmp_path):
    (marker := tmp_path / "marker").touch()
    task = StepTask(on_full_disk(), on_full_disk().name)
    with dask_cluster(scheduler=threaded.scheduler_address, workers=None, tell=print) as cluster:
        handle = cluster.start(task, marker)
        wait_for(lambda: cluster.finished([handle], 1))
        with pytest.raises(DiskError, match="no room"):
            cluster.failure(handle)


def test_a_scheduler_that_goes_away_gets_a_plain_message(threaded, tmp_path, monkeypatch):
    monkeypatch.setattr(clusters, "_CONNECT_S", 1)
    with dask_cluster(scheduler=threaded.scheduler_address, workers=None, tell=print) as cluster:
        cluster.slots()
        threaded.close()
        wait_for(lambda: cluster._client.status == "closed")
        for call in (cluster.slots, lambda: cluster.start(StepTask(Deadly(), "rows/a"), tmp_path)):
            with pytest.raises(TwinError, match="scheduler was lost"):
                call()


def test_local_workers_that_do_not_come_back_end_the_wait(threaded, monkeypatch):
    monkeypatch.setattr(clusters, "_RESTART_S", 0)
    monkeypatch.setattr(clusters.Cluster, "_local_cluster", lambda self: threaded)
    threaded.scale(0)
    with pytest.raises(TwinError, match="workers died"), dask_cluster(scheduler=None, workers=1, tell=print) as cluster:
        wait_for(lambda: cluster.slots() < 0)


@pytest.mark.parametrize("ending", ["kill", "ctrl-c"])
def test_a_stopped_campaign_leaves_no_process_and_resumes(project, twin_campaign, serial_rows, ending):
    before, driver = finished_cells(project), twin_campaign("--workers", "2")
    wait_for(lambda: finished_cells(project) > before, driver)
    family = [psutil.Process(driver.pid), *psutil.Process(driver.pid).children(recursive=True)]
    sockets = [connection for process in family if alive(process) for connection in process.net_connections()]
    assert {connection.laddr.ip for connection in sockets if connection.status == psutil.CONN_LISTEN} == {"127.0.0.1"}
    if ending == "kill":
        driver.kill()
    else:
        os.killpg(driver.pid, signal.SIGINT)
    output = driver.communicate(timeout=300)[0]
    wait_for(lambda: not any(map(alive, family)))
    if ending == "ctrl-c":
        assert (driver.returncode, "Traceback" in output) == (1, False), output
    done = finished_cells(project) - before
    tally, rows = run(project / "campaign.toml")
    assert 0 < tally.steps["rows"] == 6 - done
    pd.testing.assert_frame_equal(rows, serial_rows, check_exact=True)


def test_a_scheduler_that_does_not_answer_gets_a_plain_message(monkeypatch):
    monkeypatch.setattr(clusters, "_CONNECT_S", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        with (
            pytest.raises(TwinError, match=f"No Dask scheduler answers at {address}"),
            dask_cluster(scheduler=address, workers=None, tell=print) as cluster,
        ):
            cluster.slots()


@pytest.mark.parametrize(
    ("scheduler", "workers"), [("tcp://127.0.0.1:1", 2), ("", None), ("127.0.0.1", None), ("http://127.0.0.1:1", None)]
)
def test_mistaken_options_are_refused_before_anything_is_contacted(scheduler, workers):
    with pytest.raises(InputError, match="--scheduler"), dask_cluster(scheduler=scheduler, workers=workers, tell=print):
        pass
