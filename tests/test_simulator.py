"""Whatever befalls SUMO's programs ends in a right result or in one message, and leaves nothing behind."""

import gc
import gzip
import os
import select
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from tests.evaluation.tours import DEPART_S, ring_tour
from tests.full_disk import files_limited_to, limit_files
from tests.streets import city_with, own_city
from twin import simulator
from twin.evaluation import Replication, replay
from twin.files import scratch_folder
from twin.network import convert_net, convert_osm, read_network
from twin.network.osm import prepare_osm
from twin.network.osm_read import Node, RoadMap, Way
from twin.network.osm_write import write_roads
from twin.simulator import SumoError, run_program
from twin.traffic import Day, simulate_day

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's signals and limits")

NO_ROOM = "could not write all of its output in .*disk is full.*TMPDIR"
MAP = """<osm version="0.6"><node id="1" lon="19.91" lat="50.01"/><node id="2" lon="19.92" lat="50.01"/>
    <way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="secondary"/><tag k="name" v="Żółta"/></way></osm>"""
WAITING_RUN = """
import sys
from twin import files, simulator

with files.scratch_folder() as folder:
    options = {"net-file": sys.argv[1]}
    print(simulator._start("sumo", simulator._LIBSUMO, options, folder).pid, flush=True)
    sys.stdin.read()
"""


@pytest.fixture(autouse=True)
def temp(tmp_path, monkeypatch):
    """Every test here runs in a temporary folder with an awkward name, and must leave it empty."""
    folder = tmp_path / "Zażółć gęślą, jaźń"
    folder.mkdir()
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setattr(tempfile, "tempdir", None)
    yield folder
    assert not list(folder.iterdir())


@pytest.fixture
def started(monkeypatch):
    """The programs started so far. None may be running at the test's end."""
    processes, start = [], simulator._start
    monkeypatch.setattr(simulator, "_start", lambda *given: processes.append(start(*given)) or processes[-1])
    yield processes
    assert all(process.poll() is not None for process in processes)


def before_each_program(monkeypatch, action):
    monkeypatch.setattr(simulator, "_die_with", lambda _: action())


def a_day(ring, **options):
    return simulate_day(city_with(ring, {"ab bc cd": 300}), Day(1), window_s=(0, 10 * 3600), **options).totals


def a_replay(ring, **options):
    tours = [ring_tour(ring[0], 100, [(600, 1000), (1500, 0)])] * 20
    return [
        log.arrivals_s for log in replay([Replication(tours, 12 * 3600)], city_with(ring), Day(1), **options)[0].logs
    ]


def at_ten_past_eight(action):
    return lambda now_s: now_s == DEPART_S + 600 and action()


@pytest.mark.parametrize("run", [a_day, a_replay])
def test_a_killed_sumo_gives_one_message(ring, started, run):
    with pytest.raises(SumoError, match=r"sumo was killed by signal 9.*resume"):
        run(ring, on_time=at_ten_past_eight(lambda: started[-1].kill()))


@pytest.mark.parametrize("run", [a_day, a_replay])
def test_a_sumo_that_is_asked_to_stop_never_passes_off_part_of_a_day(ring, started, run):
    with pytest.raises(SumoError, match=r"sumo was killed by signal 15.*resume"):
        run(ring, on_time=at_ten_past_eight(lambda: started[-1].terminate()))


@pytest.mark.parametrize("run", [a_day, a_replay])
def test_ctrl_c_stops_sumo(ring, started, run):
    with pytest.raises(KeyboardInterrupt):
        run(ring, on_time=at_ten_past_eight(lambda: signal.default_int_handler(signal.SIGINT, None)))
    assert started[-1].returncode == -signal.SIGKILL


def test_a_killed_netconvert_is_not_blamed_on_the_map(grid, tmp_path, monkeypatch):
    before_each_program(monkeypatch, lambda: signal.setitimer(signal.ITIMER_REAL, 0.01))
    with pytest.raises(SumoError, match=f"netconvert was killed by signal {signal.SIGALRM:d}.*resume"):
        convert_net(grid[1], tmp_path / "city.net.xml")
    assert not (tmp_path / "city.net.xml").exists()


@pytest.mark.parametrize("size_bytes", [0, 3000])
def test_an_output_cut_short_by_a_full_disk_is_never_taken_for_a_day(ring, monkeypatch, size_bytes):
    before_each_program(monkeypatch, lambda: limit_files(size_bytes))
    with pytest.raises(SumoError, match=f"sumo {NO_ROOM}"):
        a_day(ring)


def test_a_replay_reads_its_times_from_no_file_so_a_full_disk_does_not_change_them(ring, monkeypatch):
    expected_s = a_replay(ring)
    before_each_program(monkeypatch, lambda: limit_files(0))
    assert a_replay(ring) == expected_s


@pytest.mark.parametrize("size_bytes", [0, 110])
def test_a_log_cut_short_hides_no_teleport(ring, tmp_path, monkeypatch, size_bytes):
    """110 bytes hold the line that tells of the teleport, but not the one that tells where it ended."""
    routes = tmp_path / "own.rou.xml"
    routes.write_text(f"""<routes><vType id="lorry" length="199" minGap="1"/>
        <vehicle id="wall" type="lorry" depart="{DEPART_S - 600}" departPos="199"><route edges="bc cd"/>
        <stop edge="bc" endPos="199" duration="9000"/></vehicle></routes>""")
    before_each_program(monkeypatch, lambda: limit_files(size_bytes))
    with pytest.raises(SumoError, match=NO_ROOM):
        replay([Replication([ring_tour(ring[0], 100, [(1100, 0)])], 36000)], own_city(ring, routes, "meso"), Day(1))


@pytest.mark.parametrize("survives", [True, False])
def test_a_network_cut_short_is_never_kept(grid, tmp_path, monkeypatch, survives):
    """On a full disk netconvert carries on; at a limit on file size it is killed."""

    def limit():
        limit_files(3000)
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN if survives else signal.SIG_DFL)

    before_each_program(monkeypatch, limit)
    with pytest.raises(SumoError, match=f"netconvert {NO_ROOM}"):
        convert_net(grid[1], tmp_path / "city.net.xml")
    assert not (tmp_path / "city.net.xml").exists()


def test_no_room_for_sumos_inputs_names_the_temporary_folder(ring, temp):
    with pytest.raises(OSError, match="too large") as caught, files_limited_to(1000):
        a_day(ring)
    assert str(caught.value).startswith(f"{temp}: ")


def test_no_room_for_the_prepared_map_names_the_temporary_folder(tmp_path, temp):
    (tmp_path / "map.osm").write_text(MAP, encoding="utf-8")
    with pytest.raises(OSError, match="too large") as caught, files_limited_to(50), scratch_folder() as folder:
        prepare_osm(tmp_path / "map.osm", folder / "map.osm")
    assert str(caught.value).startswith(f"{folder / 'map.osm'}: ")
    assert folder.parent == temp


def test_a_disk_that_fills_early_in_a_large_map_does_not_abort_the_process(tmp_path):
    """The map outgrows a native writer's buffers, whose destructor would then meet the fault again."""
    street = Way([1, 2], {"name": "a" * 900})
    roads = RoadMap({1: Node(19.91, 50.01, {}), 2: Node(19.92, 50.01, {})}, dict.fromkeys(range(1, 20_000), street))
    with pytest.raises(OSError, match="too large"), files_limited_to(50):
        write_roads(roads, tmp_path / "map.osm")
    gc.collect()
    assert not list(tmp_path.glob("*map.osm"))


def test_maps_and_routes_may_lie_anywhere(tmp_path):
    """SUMO splits a file option at commas, and fills in ${HOME}."""
    folder = tmp_path / "Łódź, ul. ${HOME} 5%"
    folder.mkdir()
    osm, net, copy, routes = (folder / f"mój, {name}" for name in ("a.osm", "b.net.xml", "c.net.xml", "d.rou.xml.gz"))
    osm.write_text(MAP, encoding="utf-8")
    routes.write_bytes(gzip.compress('<routes><flow id="ż" from="1" to="-1" end="600" number="7"/></routes>'.encode()))
    convert_osm(osm, net)
    convert_net(net, copy)
    network = read_network(copy, source="")
    assert set(network.name) == {"Żółta"}
    assert simulate_day(own_city((network, copy), routes, "meso"), Day(1)).totals.trips == 7


def test_a_killed_run_takes_sumo_with_it_and_the_next_run_clears_its_folder(ring, temp):
    command = [sys.executable, "-c", WAITING_RUN, ring[1]]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as run:
        sumo = os.pidfd_open(int(run.stdout.readline()))
        [left] = temp.glob("*/")
        with scratch_folder():
            assert left.exists(), "a folder in use is left alone"
        run.kill()
    assert select.select([sumo], [], [], 30)[0], "SUMO has ended"
    os.close(sumo)
    with scratch_folder():
        assert not left.exists()


def test_a_folder_in_use_by_this_very_run_is_left_alone():
    with scratch_folder() as first:
        run_program("netgenerate", {"grid": True, "output-file": "grid.net.xml"}, first)
        with scratch_folder():
            assert (first / "grid.net.xml").exists()


def test_a_simulation_has_no_socket_at_all(ring, started):
    def look(_):
        opened.extend(str(file.readlink()) for file in Path(f"/proc/{started[-1].pid}/fd").iterdir())

    opened = []
    a_replay(ring, on_time=look)
    assert any(file.endswith("sumo.log") for file in opened)
    assert [file for file in opened if file.startswith("socket")] == []
