import pytest

from twin import InputError
from twin.cores import core_count


def test_the_variable_sets_the_number_of_cores(monkeypatch):
    monkeypatch.setenv("TWIN_CORES", "3")
    assert core_count() == 3


@pytest.mark.parametrize("value", ["abc", "0", "-1", "1.5"])
def test_a_value_that_is_no_number_of_cores_is_refused(monkeypatch, value):
    monkeypatch.setenv("TWIN_CORES", value)
    with pytest.raises(InputError, match="TWIN_CORES"):
        core_count()
