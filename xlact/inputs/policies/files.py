"""Opens a policy file of any format."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pyarrow as pa

from xlact.errors import XlactError, show
from xlact.inputs.files.limits import LARGE, OLE, ZIP, corrupt, opening_bytes
from xlact.inputs.policies import sources
from xlact.inputs.policies.headers import Header, field_of, find_header
from xlact.inputs.policies.sources import Column, Source, from_rows, no_header
from xlact.inputs.policies.text import from_text
from xlact.inputs.sheet import words_of
from xlact.words import fold


def _pad_ids(path: Path, sheet: str, rows: list[list[Any]], header: Header) -> None:
    """A number shown as 00042 by its format is that id."""
    place = next((place for place, cell in enumerate(header.names) if field_of(cell) == "policy_id"), None)
    numbered = (
        []
        if place is None
        else [row for row in range(header.row + 1, len(rows)) if isinstance(rows[row][place], float)]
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
    found = [name for name, rows in sheets.items() if (fold(name) == fold(sheet) if sheet else find_header(rows))]
    if len(found) > 1 or (sheet and not found):
        raise XlactError(
            f"Choose the sheet of {path.name} with --policies-sheet: {', '.join(map(show, found or sheets))}."
        )
    if not found:
        raise no_header(path.name)
    if head.startswith(ZIP) and (header := find_header(sheets[found[0]])):
        _pad_ids(path, found[0], sheets[found[0]], header)
    return from_rows(path.name, sheets[found[0]])


def _from_parquet(path: Path) -> Source:
    import pyarrow.parquet as pq

    def batches() -> Iterator[list[Column]]:
        try:
            with pq.ParquetFile(path) as file:
                yield from (batch.columns for batch in file.iter_batches(sources.BATCH_ROWS))
        except (pa.ArrowException, OSError):
            raise corrupt(path) from None

    try:
        return Source(path.name, pq.read_schema(path).names, batches)
    except (pa.ArrowException, OSError):
        raise corrupt(path) from None


def open_policies(path: Path, sheet: str | None = None) -> Source:
    head = opening_bytes(path, LARGE)
    if head.startswith((ZIP, OLE)):
        return _from_workbook(path, head, sheet)
    if sheet:
        raise XlactError(f"--policies-sheet is for a workbook, but {path.name} is not one. Leave it out.")
    return _from_parquet(path) if head.startswith(b"PAR1") else from_text(path, head)
