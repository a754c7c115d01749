import pytest


@pytest.fixture(scope="session")
def shared_out(tmp_path_factory):
    return tmp_path_factory.mktemp("days")
