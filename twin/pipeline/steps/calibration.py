"""How well the simulated city meets what was observed."""

from pathlib import Path
from typing import Any

import pandas as pd

from twin import learning, traffic
from twin.files import read_json, write_json
from twin.pipeline.step import Build, stored
from twin.pipeline.steps.demand import matched, read_day, typical_day
from twin.tables import write_csv
from twin.traffic import TrafficModel

_UNMATCHED = ["row", "site", "link", "lon", "lat", "heading_deg"]


@stored("calibration", "Scoring the demand")
def score_demand(
    build: Build,
    map_folder: Path,
    demand: Path,
    city: TrafficModel,
    status: str,
    counts: pd.DataFrame | None,
    journeys: pd.DataFrame | None,
    target_kmh: float | None,
    seed: int,
    own_model: dict[str, Any] | None,
) -> None:
    out = build.folder / "out"
    figures: dict[str, Any] = {"status": status, "target_speed_kmh": target_kmh}
    figures |= {"own_model": own_model} if own_model else {}
    scores = pd.DataFrame(columns=["site", "start", "use", "observed", "simulated", "geh", "end"])
    if target_kmh or counts is not None or journeys is not None:
        day = read_day(demand) if target_kmh else typical_day(city, counts, seed, build.report)
        figures["mean_speed_kmh"] = day.mean_speed_kmh
    if counts is not None:
        scores = traffic.score_counts(matched(counts), day)
        write_csv(counts.loc[counts["link_index"] < 0, _UNMATCHED], out / "unmatched_counts.csv")
        figures["counts"] = {"given": len(counts), "matched": len(matched(counts))} | _geh_shares(scores)
        figures["counts"] |= {why: int(counts[why].sum()) for why in ("impossible", "dead") if counts[why].any()}
    if journeys is not None:
        timed = learning.score_day(city.network, day.times.slot_s, journeys)
        write_csv(timed, out / "journeys.csv")
        figures["journeys"] = _journey_shares(timed)
    repairs = traffic.list_repairs(city)
    figures["map_changes"] = read_json(map_folder / "map.json")["changes"] + traffic.describe_repairs(city, repairs)
    scores.to_parquet(build.folder / "scores.parquet")
    write_csv(scores, out / "calibration.csv")
    write_csv(repairs, out / "repairs.csv")
    write_json(out / "calibration.json", {"format": 1, **figures})


def read_scores(calibration: Path) -> pd.DataFrame:
    return pd.read_parquet(calibration / "scores.parquet")


def _journey_shares(timed: pd.DataFrame) -> dict[str, Any]:
    close = timed["close"][timed["simulated_s"].notna()]
    return {"given": len(timed), "on_map": len(close), "close_share": close.mean() if len(close) else None}


def _geh_shares(scores: pd.DataFrame) -> dict[str, Any]:
    return {
        str(use): {"counts": len(geh), "geh_under_5": (geh < 5).mean(), "geh_under_10": (geh < 10).mean()}
        for use, geh in scores.groupby("use")["geh"]
    }
