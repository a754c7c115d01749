"""GeoJSON points, or a JSON list of records, as rows of text cells."""

import json
import re
from pathlib import Path
from typing import Any

from twin.errors import InputError
from twin.tables.grid import Grid, Row, StoredNumber

MAX_CELLS = 50_000_000  # items times their distinct keys

_OPENING = re.compile(r'\s*(\[\s*)?\{\s*"')


def holds_json(text: str) -> bool:
    return bool(_OPENING.match(text))


def json_grids(text: str, path: Path) -> list[Grid]:
    """The header is row 0, and the items count from 1."""
    try:
        document = json.loads(text, parse_float=StoredNumber, parse_int=StoredNumber, parse_constant=str)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{path}, line {error.lineno}: this is not valid JSON ({error.msg}); export it again"
        ) from None
    except RecursionError:
        document = None
    if isinstance(document, dict):
        document = [document] if document.get("type") == "Feature" else document.get("features")
    if not isinstance(document, list) or not all(isinstance(item, dict) for item in document):
        raise InputError(f"{path}: this JSON is not a table; give GeoJSON points or a list of records, or CSV or xlsx")
    records = [
        _feature_record(item, f"{path}, item {number}") if item.get("type") == "Feature" else item
        for number, item in enumerate(document, 1)
    ]
    headings = list(dict.fromkeys(key for record in records for key in record))
    if len(records) * len(headings) > MAX_CELLS:
        size = f"{len(records):,} items with {len(headings):,} different keys"
        raise InputError(f"{path}: {size} pass the limit of {MAX_CELLS:,} cells; give all items the same keys")
    rows = [Row(number, [_cell(record.get(key)) for key in headings]) for number, record in enumerate(records, 1)]
    return [Grid(iter([Row(0, headings), *rows] if rows else []))]


def _feature_record(feature: dict[str, Any], source: str) -> dict[str, Any]:
    properties = feature.get("properties")
    record = dict(properties) if isinstance(properties, dict) else {}
    if "id" in feature and not any(key.lower() == "id" for key in record):
        record["feature_id"] = feature["id"]
    match feature.get("geometry"):
        case None:
            return record
        case {"type": "Point", "coordinates": [lon, lat, *_]} | {"type": "MultiPoint", "coordinates": [[lon, lat, *_]]}:
            # A point that was moved on the map leaves its old place behind in the properties.
            return {key: value for key, value in record.items() if key.lower() not in ("lon", "lat")} | {
                "lon": lon,
                "lat": lat,
            }
    raise InputError(f"{source}: this is not a single point; replace it with one, or remove it")


def _cell(value: object) -> str:
    if value is None:
        return ""
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
