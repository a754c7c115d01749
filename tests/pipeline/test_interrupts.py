"""Ctrl-C and kills: one message, and a rerun that gives the results of a run that was never stopped."""

import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from contextlib import contextmanager

import pytest

from tests.command import TWIN, twin
from tests.pipeline.folders import contents, edit, published
from twin.cli import main
from twin.pipeline import Progress, Run


class CtrlC(Progress):
    """Interrupts the main thread, as the terminal does, once a step is part of the way through."""

    def __init__(self):
        self._once = threading.Lock()

    @contextmanager
    def task(self, label, total):
        yield lambda done: done % 1 and self.press()

    def press(self):
        if self._once.acquire(blocking=False):
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)


def test_a_run_stopped_again_and_again_resumes_to_the_same_result(finished, project):
    shutil.rmtree(project / "out")
    (temp := project / "temp, ż").mkdir()
    command, environment = ["run", ".", "--out", "out"], {"TMPDIR": str(temp)}
    stops = {"network": signal.SIGKILL, "days": signal.SIGINT, "cube": signal.SIGKILL, "paths": signal.SIGTERM}
    for stage, how in stops.items():
        process = subprocess.Popen(
            [*TWIN, *command], cwd=project, env=os.environ | environment, stderr=subprocess.PIPE, text=True
        )
        while not any((project / "out/cache" / stage).glob("*.partial")):
            assert process.poll() is None
            time.sleep(0.002)
        process.send_signal(how)
        errors = process.communicate()[1]
        ending = (-how, False) if how == signal.SIGKILL else (1, True)
        assert (process.returncode, errors.endswith("the same command resumes.\n")) == ending, f"{stage}: {errors}"
        assert "Traceback" not in errors
    assert twin(project, *command, **environment).returncode == 0
    assert published(project) == published(finished)


@pytest.mark.parametrize(("stage", "cores"), [("simpy", "1"), ("replay", "2")])
def test_ctrl_c_within_a_step_leaves_no_thread_and_no_half_result(finished, project, monkeypatch, stage, cores):
    monkeypatch.setenv("TWIN_CORES", cores)
    shutil.rmtree(project / "out/cache/outcome")
    shutil.rmtree(project / "out/cache" / stage)
    before, threads = contents(project), threading.active_count()
    with pytest.raises(KeyboardInterrupt), Run(project, project / "out", CtrlC()).up_to("report"):
        pass
    assert threading.active_count() == threads
    assert before.items() <= contents(project).items() <= contents(finished).items()


def test_ctrl_c_ends_the_command_while_the_compiled_search_runs(project, monkeypatch, capsys):
    def press_once_searching():
        while not any(frame.f_code.co_name == "_iterate" for frame in sys._current_frames().values()):
            if ended.wait(0.01):
                return
        CtrlC().press()

    edit(project, "iterations = 500", "seconds = 60")
    monkeypatch.setattr(sys, "argv", ["twin", "plan", str(project), "--out", str(project / "out")])
    monkeypatch.setattr(signal, "signal", lambda *_: None)  # the test's process keeps its handlers
    ended, plans = threading.Event(), set((project / "out/cache/routing").glob("*/"))
    threading.Thread(target=press_once_searching).start()
    with pytest.raises(SystemExit) as ending:
        main()
    ended.set()
    assert (ending.value.code, capsys.readouterr().err.strip()[:12]) == (1, "Interrupted.")
    assert set((project / "out/cache/routing").glob("*/")) == plans


COMMAND = """
import contextlib, signal, sys, time
from twin.cli.ending import clean_ending

def press():
    signal.raise_signal(signal.SIGTERM)

class HalfMade:
    def __init__(self):
        press()
        self.file = None

    def __del__(self):
        self.file

class PressedInFinaliser:
    def __del__(self):
        press()

def swallow():
    with contextlib.suppress(KeyboardInterrupt):
        press()

def fail_with_another_error():
    swallow()
    raise ImportError

def print_the_error():  # as an extension does that cannot import numpy
    try:
        press()
    except KeyboardInterrupt:
        sys.excepthook(*sys.exc_info())

with clean_ending():
    try:
        {library}()
        for _ in range(1000):
            time.sleep(0.01)
    finally:
        time.sleep(0 if isinstance(sys.exception(), ImportError) else 0.35)  # interrupts repeat meanwhile
        print("tidied")
"""


@pytest.mark.parametrize(
    "library", ["swallow", "HalfMade", "PressedInFinaliser", "fail_with_another_error", "print_the_error"]
)
def test_whatever_a_library_makes_of_an_interrupt_the_command_tidies_up_and_ends_with_one_line(library):
    ended = subprocess.run([sys.executable, "-c", COMMAND.format(library=library)], capture_output=True, text=True)
    assert (ended.returncode, ended.stdout) == (1, "tidied\n")
    assert ended.stderr == "Interrupted. What is finished is kept; the same command resumes.\n"
