"""Machine code on disk is reused only while it is sound and current."""

import importlib
import sys

import pytest

from tests.full_disk import files_limited_to

ENTRY = """
from twin.compiling import compile_and_keep
from helper import step

@compile_and_keep
def answer():
    return step() + 1
"""


@pytest.fixture
def call(tmp_path, monkeypatch):
    """Loads and calls a function as a new process would. Returns its answer, and whether it came from the disk."""
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    (tmp_path / "entry.py").write_text(ENTRY)
    write_helper(tmp_path, 1)

    def call():
        answer = importlib.import_module("entry").answer
        try:
            return answer(), bool(answer.stats.cache_hits)
        finally:
            del sys.modules["entry"], sys.modules["helper"]

    return call


def write_helper(folder, value):
    (folder / "helper.py").write_text(f"from numba import njit as compiled\n@compiled\ndef step(): return {value}")


def test_an_edit_to_a_called_file_compiles_again(call, tmp_path):
    assert [call(), call()] == [(2, False), (2, True)]
    write_helper(tmp_path, 5)
    assert call() == (6, False)


@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"])
def test_a_cut_off_file_is_made_again(call, tmp_path, pattern):
    call()
    (file,) = tmp_path.rglob(pattern)
    file.write_bytes(file.read_bytes()[:40])
    assert [call(), call()] == [(2, False), (2, True)]


def test_a_full_disk_only_keeps_the_code_from_being_stored(call):
    with files_limited_to(0):
        assert call() == (2, False)
