import numpy as np
import pytest

from tests.cube.days import cube_of, every_slot
from twin.cube import without_days


def test_a_cube_without_a_day_is_close_to_one_that_never_had_it(ring, tmp_path):
    days = [every_slot("ab", 8, mean_s - 15, mean_s + 15) for mean_s in (150, 400, 160, 170, 180, 190)]
    fold = without_days(cube_of(ring[0], days, tmp_path), [1])
    (tmp_path / "rest").mkdir()
    rest = cube_of(ring[0], days[:1] + days[2:], tmp_path / "rest")
    assert "day_s" not in fold
    for name in ("mean_s", "max_s"):
        np.testing.assert_allclose(fold[name], rest[name], rtol=1e-5)
    assert fold["std_s"].to_numpy() == pytest.approx(rest["std_s"].to_numpy(), rel=1e-3, abs=0.05)
