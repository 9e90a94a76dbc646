"""The valued rows as CSV or Parquet, written a batch at a time."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xlact.inputs.policies.columns import as_text, is_text
from xlact.inputs.policies.rows import Batch
from xlact.inputs.policies.sources import Column
from xlact.reports.portfolio.valuation import PortfolioValuation, added_columns

_DECIMAL_POINT = r"^-?\d+(\.\d+)?([eE][-+]?\d+)?$"


def _with_decimal_points(valuation: PortfolioValuation, batch: Batch) -> list[Column]:
    """The input columns, with numbers written as 1234.5 whatever their marks were."""
    columns, has_commas = list(batch.columns), "," in valuation.reader.decimals.values()
    for place, column in enumerate(columns):
        if isinstance(column, np.ndarray):
            column = columns[place] = as_text(column)
        if not is_text(column):
            continue
        if (
            place in batch.numbers
            and not pc.all(kept := pc.match_substring_regex(column, r"^(\d*|\d+\.(\d\d?|\d{4,}))$")).as_py()
        ):
            understood = as_text(pa.array(batch.numbers[place], from_pandas=True))
            columns[place] = pc.if_else(kept, as_text(column), pc.coalesce(understood, as_text(column)))
        elif has_commas and place not in valuation.survey.places.values():
            columns[place] = pc.replace_substring_regex(column, r"^(-?\d+),(\d+)$", r"\1.\2")
    return columns


def _csv_cells(column: Column) -> Any:
    if pa.types.is_floating(column.type):
        return (
            as_text(column) if column.null_count or pc.max(pc.abs(column)).as_py() >= 1e10 else column.cast(pa.string())
        )
    text = as_text(column)
    if pc.any(is_formula := pc.match_substring_regex(text, r"^(\s*[-+=@]|[\t\r])")).as_py():
        is_formula = pc.and_not(is_formula, pc.match_substring_regex(text, _DECIMAL_POINT))
        text = pc.if_else(is_formula, pc.binary_join_element_wise("'", text, ""), text)
    content = (text.buffers()[2] or pa.py_buffer(b"")).to_pybytes()
    if any(mark in content for mark in (b",", b'"', b"\n", b"\r", b";", b"\t")):
        # Semicolons and tabs too: a spreadsheet that splits at them must not find a formula behind one.
        quoted = pc.binary_join_element_wise('"', pc.replace_substring(text, '"', '""'), '"', "")
        text = pc.if_else(pc.match_substring_regex(text, r'[,";\t\r\n]'), quoted, text)
    return text


def _csv_lines(columns: list[Column]) -> Any:
    cells = [_csv_cells(column) for column in columns]
    cells[-1] = pc.binary_join_element_wise(cells[-1], "\n", "", null_handling="replace")
    lines = pc.binary_join_element_wise(*cells, ",", null_handling="replace")
    return lines.buffers()[2][: np.frombuffer(lines.buffers()[1], np.int32)[len(lines)]]


def write_csv(path: Path, valuation: PortfolioValuation, batches: Iterable[Batch]) -> None:
    with path.open("wb") as file:
        file.write(_csv_lines([pa.array([header]) for header in valuation.headers]))
        for batch in batches:
            file.write(_csv_lines(_with_decimal_points(valuation, batch) + added_columns(batch)))


def write_parquet(path: Path, valuation: PortfolioValuation, batches: Iterable[Batch]) -> None:
    import pyarrow.parquet as pq

    tables = (
        pa.table(_with_decimal_points(valuation, batch) + added_columns(batch), valuation.headers) for batch in batches
    )
    first = next(tables)
    with pq.ParquetWriter(path, first.schema) as writer:
        writer.write_table(first)
        for table in tables:
            writer.write_table(table.cast(first.schema))
