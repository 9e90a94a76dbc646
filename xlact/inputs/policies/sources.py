"""A policy file or DataFrame as batches of columns, which can be read more than once."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, zip_longest
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from xlact.errors import XlactError, show
from xlact.inputs.files.limits import LARGE, OLE, SMALL, ZIP, corrupt, opening_bytes
from xlact.inputs.files.text import SEPARATORS, decode, encoding_of, split_at, split_text
from xlact.inputs.policies.headers import field_of, is_header_row
from xlact.inputs.sheet import letters, words_of
from xlact.words import fold

BATCH_ROWS = 1 << 18
SURPLUS_CELLS = "cells_past_the_header"
_HEADER_SEARCH = 50
Column = Any
"""An Arrow array, or a NumPy array of objects where a column mixes numbers, dates and text."""


@dataclass
class Source:
    name: str
    headers: list[str]
    batches: Callable[[], Iterator[list[Column]]]
    separator: str = ""
    fallback: "Callable[[], Source] | None" = None
    """The same text by a slower reader, which takes rows of any length."""


def _no_header(name: str) -> XlactError:
    return XlactError(f"{name} has no header row. It needs columns such as plan, age, duration, benefit and term.")


def _named(cells: Iterable[Any]) -> list[str]:
    return [str(cell) if cell not in (None, "") else f"column_{letters(place)}" for place, cell in enumerate(cells)]


def as_column(cells: Sequence[Any]) -> Column:
    kinds = set(map(type, cells)) - {type(None)}
    if len(kinds) <= 1 or kinds == {int, float}:
        try:
            return pa.array(cells, None if kinds else pa.string())
        except (pa.ArrowException, OverflowError):
            pass
    return np.fromiter(cells, object, len(cells))


def _in_memory(name: str, headers: list[str], columns: list[Column]) -> Source:
    starts = range(0, len(columns[0]), BATCH_ROWS)
    return Source(
        name, headers, lambda: ([column[start : start + BATCH_ROWS] for column in columns] for start in starts)
    )


def _header_place(rows: Iterable[Sequence[Any]]) -> int | None:
    return next((place for place, row in enumerate(islice(rows, _HEADER_SEARCH)) if is_header_row(row)), None)


def _from_rows(name: str, rows: list[list[Any]]) -> Source:
    if (top := _header_place(rows)) is None:
        raise _no_header(name)
    columns = [
        [
            None if cell == "" else int(cell) if type(cell) is float and abs(cell) < 1e15 and cell % 1 == 0 else cell
            for cell in column
        ]
        for column in zip_longest(*rows[top:])
    ]
    headers = _named(column[0] for column in columns)
    kept = [place for place, column in enumerate(columns) if any(cell is not None for cell in column)]
    return _in_memory(name, [headers[place] for place in kept], [as_column(columns[place][1:]) for place in kept])


def _pad_ids(path: Path, sheet: str, rows: list[list[Any]]) -> None:
    """A number shown as 00042 by its format is that id."""
    top = _header_place(rows) or 0
    place = next((place for place, cell in enumerate(rows[top]) if field_of(cell) == "policy_id"), None)
    numbered = (
        [] if place is None else [row for row in range(top + 1, len(rows)) if isinstance(rows[row][place], float)]
    )
    if place is None or not numbered or path.suffix.lower() == ".ods":
        return
    from openpyxl import load_workbook

    with path.open("rb") as file:
        try:
            shown = load_workbook(file, read_only=True)[sheet].cell(numbered[0] + 1, place + 1).number_format
        except Exception:
            return
    for row in numbered if re.fullmatch("00+", shown or "") else ():
        rows[row][place] = words_of(rows[row][place]).zfill(len(shown))


def _from_workbook(path: Path, head: bytes, sheet: str | None) -> Source:
    from xlact.inputs.files.workbooks import read_workbook

    sheets = read_workbook(path, head, LARGE)
    found = [
        name
        for name, rows in sheets.items()
        if (fold(name) == fold(sheet) if sheet else _header_place(rows) is not None)
    ]
    if len(found) > 1 or (sheet and not found):
        raise XlactError(
            f"Choose the sheet of {path.name} with --policies-sheet: {', '.join(map(show, found or sheets))}."
        )
    if not found:
        raise _no_header(path.name)
    if head.startswith(ZIP):
        _pad_ids(path, found[0], sheets[found[0]])
    return _from_rows(path.name, sheets[found[0]])


def _from_parquet(path: Path) -> Source:
    import pyarrow.parquet as pq

    def batches() -> Iterator[list[Column]]:
        try:
            with pq.ParquetFile(path) as file:
                yield from (batch.columns for batch in file.iter_batches(BATCH_ROWS))
        except (pa.ArrowException, OSError):
            raise corrupt(path) from None

    try:
        return Source(path.name, pq.read_schema(path).names, batches)
    except (pa.ArrowException, OSError):
        raise corrupt(path) from None


def _ragged_text(path: Path, separator: str, encoding: str, top: int, headers: list[str]) -> Source:
    def rows() -> Iterator[list[str]]:
        # Bytes that the start of the file did not foretell are most likely Windows' own.
        with path.open(encoding=encoding, errors="xlact_windows", newline="") as file:
            try:
                yield from filter(None, islice(csv.reader(file, delimiter=separator, strict=True), top + 1, None))
            except csv.Error as error:
                raise XlactError(
                    f"{path.name} has a quotation mark that is not closed where its cell ends ({error})."
                ) from None

    width = len(headers)
    has_surplus = any(any(row[width:]) for row in rows())

    def batches() -> Iterator[list[Column]]:
        lines = rows()
        while batch := list(islice(lines, BATCH_ROWS // 4)):
            columns = [[row[place] if place < len(row) else "" for row in batch] for place in range(width)]
            surplus = [[separator.join(row[width:]).rstrip(separator) for row in batch]] if has_surplus else []
            yield [pa.array(column, pa.string()) for column in columns + surplus]

    return Source(path.name, headers + [SURPLUS_CELLS] * has_surplus, batches, separator)


def _from_text(path: Path, head: bytes) -> Source:
    import pyarrow.csv

    encoding, text = encoding_of(head, path.name), decode(head, path.name)
    start = "\n".join(text.split("\n")[:_HEADER_SEARCH])
    for separator in SEPARATORS:
        if (top := _header_place(rows := split_at(start, separator, path.name))) is not None:
            break
    else:
        if path.stat().st_size > SMALL.file_bytes:
            raise _no_header(path.name)
        return _from_rows(path.name, split_text(decode(path.read_bytes(), path.name), path.name))
    headers, places = _named(rows[top]), list(map(str, range(len(rows[top]))))

    def batches() -> Iterator[list[Column]]:
        coding = encoding.removesuffix("-sig")
        with pyarrow.csv.open_csv(
            path,
            pyarrow.csv.ReadOptions(skip_rows=top + 1, column_names=places, encoding=coding, block_size=1 << 20),
            pyarrow.csv.ParseOptions(delimiter=separator, newlines_in_values=True),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(places, pa.string())),
        ) as reader:
            while blocks := list(islice(reader, 16)):
                yield pa.concat_batches(blocks).columns

    def slowly() -> Source:
        return _ragged_text(path, separator, encoding, top, headers)

    # Arrow counts skipped lines, not rows, and would let an unclosed quote swallow the rest of the file.
    is_simple = not any("\n" in cell for row in rows[: top + 1] for cell in row) and _quotes_pair_up(path)
    return Source(path.name, headers, batches, separator, slowly) if is_simple else slowly()


def _quotes_pair_up(path: Path) -> bool:
    with path.open("rb") as file:
        return sum(block.count(b'"') for block in iter(lambda: file.read(io.DEFAULT_BUFFER_SIZE << 8), b"")) % 2 == 0


def open_policies(path: Path, sheet: str | None = None) -> Source:
    head = opening_bytes(path, LARGE)
    if head.startswith((ZIP, OLE)):
        return _from_workbook(path, head, sheet)
    if sheet:
        raise XlactError(f"--policies-sheet is for a workbook, but {path.name} is not one. Leave it out.")
    return _from_parquet(path) if head.startswith(b"PAR1") else _from_text(path, head)


def from_frame(frame: Any) -> Source:
    def column(series: Any) -> Column:
        try:
            found = pa.array(series, from_pandas=True)
        except (pa.ArrowException, OverflowError):
            return series.to_numpy(dtype=object)
        return found.combine_chunks() if isinstance(found, pa.ChunkedArray) else found

    if not hasattr(frame, "columns") or not hasattr(frame, "iloc") or not len(frame.columns):
        raise XlactError("policies must be a pandas DataFrame with a row for each policy.")
    return _in_memory(
        "policies", _named(frame.columns), [column(frame.iloc[:, place]) for place in range(frame.shape[1])]
    )
