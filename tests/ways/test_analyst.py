import pandas as pd

from tests.ways.town import BLOCK_M, write_tracks


def test_an_analyst_sees_the_detour_round_a_closed_bridge(walk, tmp_path):
    walk("what-if.md", lambda page: page.replace("test_days = 8", "test_days = 2"))
    rows = pd.read_parquet(tmp_path / "city/out/results.parquet").query("evaluator == 'simpy'")
    for _, own in rows.groupby("fleet.vehicles"):
        today_m, closed_m = own.groupby("traffic.roadwork", sort=False)["distance_m"].mean()
        assert closed_m > today_m + BLOCK_M
    assert "(road Most Dębnicki, start 06:00, end 20:00)" in (tmp_path / "city/out/report.html").read_text("utf-8")
    assert "of the true change" in (tmp_path / "city/out/report.html").read_text("utf-8")


def test_a_log_moves_an_estimate_towards_what_was_driven(walk, tmp_path):
    """The logged van takes five minutes between any two shops, and these two are close together."""
    write_tracks(tmp_path / "gps")
    walk("calibrate.md")
    before, after = (pd.read_csv(file).iloc[0] for file in ("from-the-map.csv", "city/out/estimates.csv"))
    assert (before["spread"], after["spread"]) == ("assumed", "learned")
    assert abs(after["mean_s"] - 300) < abs(before["mean_s"] - 300)


def test_a_dispatchers_zigzag_is_driven_as_given_and_found_dearer(walk):
    walk("validate.md")
    stops, routes = (pd.read_csv(f"shops/out/{name}.csv").query("evaluator == 'sumo'") for name in ("stops", "routes"))
    assert stops.query("policy == 'dispatcher'")["order"].tolist() == ["A01", "A03", "A04", "A02", "A05"]
    distance_m = routes.groupby("policy")["distance_m"].sum()
    assert distance_m["dispatcher"] > distance_m["stochastic"] + BLOCK_M
