"""What the three readers share."""

import re
from typing import Any

from xlact.errors import XlactError, show
from xlact.inputs.headers import age_in
from xlact.inputs.sheet import Sheet, words_of

_TOTALS = ("total", "totals", "grand total", "jumlah", "sum", "average", "all ages")


def read_state(cell: Any, name: str) -> str:
    if isinstance(cell, bool) or not isinstance(cell, str | int | float):
        raise XlactError(f"{name} is {show(cell)}. Give the name of a state.")
    return cell.strip() if isinstance(cell, str) else show(cell)


def is_note(cells: tuple[Any, ...]) -> bool:
    """A blank row, a footnote or a total."""
    filled = [cell for cell in cells if cell is not None]
    return (
        not filled
        or words_of(filled[0]).rstrip(":") in _TOTALS
        or (len(filled) == 1 and isinstance(filled[0], str) and age_in(filled[0]) is None)
    )


def has_figures(sheet: Sheet, top: int, column: int) -> bool:
    """Row numbers do not count."""
    cells = [cell for cell in sheet.column(column)[top + 1 :] if re.match(r"(?:rp\.? ?|[$€£])?\d", words_of(cell))]
    return bool(cells) and words_of(sheet.rows[top][column]) not in (
        "",
        "no",
        "no.",
        "#",
        "index",
        "id",
        "row",
        "nomor",
    )
