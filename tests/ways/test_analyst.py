import pandas as pd

from tests.ways.town import BLOCK_M


def test_an_analyst_sees_the_detour_round_a_closed_bridge(walk, tmp_path):
    walk("what-if.md", lambda page: page.replace("test_days = 8", "test_days = 2"))
    rows = pd.read_parquet(tmp_path / "city/out/results.parquet").query("evaluator == 'simpy'")
    for _, own in rows.groupby("fleet.vehicles"):
        today_m, closed_m = own.groupby("traffic.roadwork", sort=False)["distance_m"].mean()
        assert closed_m > today_m + BLOCK_M
    assert "(road Most Dębnicki, start 06:00, end 20:00)" in (tmp_path / "city/out/report.html").read_text("utf-8")
    assert "of the true change" in (tmp_path / "city/out/report.html").read_text("utf-8")
