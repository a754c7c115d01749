import pandas as pd


def test_a_researcher_gets_all_four_studies(walk, tmp_path):
    """The whole campaign takes a quarter of an hour, so it is only checked."""
    walk("paper.md", lambda page: page.replace("campaign paper ", "campaign paper --dry-run "))
    rows = pd.read_parquet(tmp_path / "centre/out/results.parquet")
    assert (rows["study"].nunique(), rows["error"].count()) == (4, 0)
