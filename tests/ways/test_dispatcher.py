import re

import pandas as pd
import pytest

from tests.ways.town import SHOPS, write_orders, write_tracks
from twin.files import read_json


def test_a_dispatcher_gets_tomorrows_sheets_with_the_logs_service_times(walk, tmp_path):
    write_tracks(tmp_path / "gps")
    write_orders("tomorrow.xlsx", SHOPS[1:])
    *_, evening, _ = walk("tomorrow.md")
    sheets = pd.concat(map(pd.read_csv, tmp_path.glob("shops/out/run_sheets/stochastic/*.csv"))).dropna(subset="order")
    assert sorted(sheets["address"]) == sorted(f"ul. {shop}" for shop in SHOPS[1:])
    assert sheets["service_min"].tolist() == pytest.approx([9] * 6, abs=1.5)
    assert read_json(tmp_path / "shops/out/summary.json")["services"]["spread"] == "learned"
    assert "Simulating" not in evening
    rest = (tmp_path / "shops/out/replanned/run_sheets/stochastic/print.html").read_text(encoding="utf-8")
    assert sorted(re.findall(r"A0\d", rest)) == ["A02", "A03", "A04", "A05", "A06"]
