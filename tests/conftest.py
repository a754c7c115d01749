import os
import signal
from pathlib import Path

import pytest

from tests import streets

# A shell's background job ignores Ctrl-C, and the tests that send one would wait for ever.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def outside_data():
    """The folder of public maps, counts and benchmarks, which the repository may not hold."""
    folder = Path(os.environ.get("TWIN_DATA", Path(__file__).parents[2] / "shared" / "data"))
    if not folder.is_dir():
        pytest.skip(f"no outside data in {folder}; set TWIN_DATA to its folder")
    return folder


@pytest.fixture(scope="session")
def ring(tmp_path_factory):
    return streets.ring(tmp_path_factory.mktemp("ring"))


@pytest.fixture(scope="session")
def grid(tmp_path_factory):
    return streets.grid(tmp_path_factory.mktemp("grid"))


def pytest_collection_modifyitems(items):
    """The walks through the manual are the longest tests. Run last, they would leave one worker idle."""
    items.sort(key=lambda item: item.path.parent.name != "ways")
