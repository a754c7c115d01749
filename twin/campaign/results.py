"""All cells' rows as one table, written and read in pieces so that it never has to fit in memory."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from twin.campaign.grid import Label
from twin.errors import InputError
from twin.files import atomic

FORMAT = 1
RESULTS, REPORT = "results.parquet", "report.html"
_FORMAT_KEY = b"freight-twin-format"
_ROWS_AT_ONCE = 10_000
_CELLS_AT_ONCE = 50
_LAST = "option", "date", "search"


@dataclass(frozen=True, slots=True)
class CellResult:
    """What came of one cell, or of its replay: a file of rows, or the cause of its failure."""

    label: Label
    rows_file: str | None = None
    cause: str | None = None
    orders_file: str | None = None


def write_results(outcomes: Sequence[CellResult], path: Path) -> None:
    """A column that a row's study lacks is null. One that mixes numbers and words, such as 5 and "max", is text."""
    types: dict[str, set[pa.DataType]] = {}
    for outcome in outcomes:
        of_rows = pq.read_schema(outcome.rows_file) if outcome.rows_file else []
        for field in (*pa.table(_labels(outcome, 1)).schema, *of_rows):
            types.setdefault(field.name, set()).add(field.type)
    names = [*(name for name in types if name not in _LAST), *(name for name in _LAST if name in types)]
    fields = [(name, _common_type(types[name])) for name in names]
    schema = pa.schema(fields, metadata={_FORMAT_KEY: str(FORMAT)})
    with atomic(path) as scratch, pq.ParquetWriter(scratch, schema, compression="zstd") as writer:
        for tables in _batches(outcomes, schema):
            writer.write_table(pa.concat_tables(tables))


def refuse_newer_results(path: Path) -> None:
    """A missing or damaged table is simply written again, but a newer one may hold what this version cannot make."""
    try:
        version = int((pq.read_schema(path).metadata or {}).get(_FORMAT_KEY, FORMAT))
    except (OSError, ValueError):
        return
    if version > FORMAT:
        raise InputError(
            f"{path}: the table has the newer format {version}, and this version writes {FORMAT}; "
            "upgrade freight-twin, or choose another folder"
        )


def read_study(path: Path, study: str) -> pd.DataFrame:
    """The rows of a study's finished cells, with the columns that it uses. Sampled days are left out."""
    parts = []
    with pq.ParquetFile(path) as file:
        for group in range(file.num_row_groups):
            table = file.read_row_group(group, use_threads=False)
            wanted = pc.and_(pc.equal(table["study"], study), pc.is_null(table["error"]))
            if "evaluator" in table.column_names:
                wanted = pc.and_(wanted, pc.not_equal(table["evaluator"], "sampled").fill_null(True))
            parts.append(table.filter(wanted))
    table = pa.concat_tables(parts)
    used = [name for name in table.column_names if table[name].null_count < len(table)]
    return table.select(used).to_pandas(use_threads=False)


def count_unserved(path: Path) -> int:
    """The cells in which some plan leaves an order out."""
    cells = set()
    with pq.ParquetFile(path) as file:
        if "unserved" in file.schema_arrow.names:
            for batch in file.iter_batches(_ROWS_AT_ONCE, columns=["cell", "unserved"], use_threads=False):
                cells.update(batch["cell"].filter(pc.greater(batch["unserved"], 0)).to_pylist())
    return len(cells)


def _labels(outcome: CellResult, count: int) -> dict[str, pa.Array]:
    label = outcome.label
    values = {"study": label.study, "cell": label.number, **label.values, "error": outcome.cause}
    values |= {"orders_file": outcome.orders_file} if outcome.orders_file else {}
    return {name: pa.repeat(value, count) for name, value in values.items()}


def _common_type(types: set[pa.DataType]) -> pa.DataType:
    types = types - {pa.null()}
    for common in ({pa.bool_()}, {pa.int64()}):
        if types == common:
            return common.pop()
    return pa.float64() if types and types <= {pa.int64(), pa.float64()} else pa.string()


def _batches(outcomes: Sequence[CellResult], schema: pa.Schema) -> Iterator[list[pa.Table]]:
    tables: list[pa.Table] = []
    for outcome in outcomes:
        tables.append(_table(outcome, schema))
        if len(tables) >= _CELLS_AT_ONCE or sum(map(len, tables)) >= _ROWS_AT_ONCE:
            yield tables
            tables = []
    if tables:
        yield tables


def _table(outcome: CellResult, schema: pa.Schema) -> pa.Table:
    columns, count = {}, 1
    if outcome.rows_file:
        with pq.ParquetFile(outcome.rows_file) as file:
            rows = file.read(use_threads=False)
        columns, count = dict(zip(rows.column_names, rows.columns, strict=True)), len(rows)
    columns |= _labels(outcome, count)
    return pa.table([columns.get(field.name, pa.nulls(count)).cast(field.type) for field in schema], schema=schema)
