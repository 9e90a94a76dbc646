"""Ages or bands, beside the share in care."""

import re

from xlact.errors import XlactError, show
from xlact.inputs.care.rows import is_note
from xlact.inputs.headers import age_in, is_age_header, scale_of
from xlact.inputs.numbers import has_unit, is_numeric
from xlact.inputs.sheet import Sheet, words_of
from xlact.multistate.prevalence import Prevalence

_UNIT = r" ?(?:years?(?: old)?|yrs?|tahun|thn?)?\.?"
_BAND = re.compile(
    rf"'?(?:ages? |usia |umur )?(>=|≥|over )? ?(\d+)(?:[.,]0+)?(?: ?(?:[-–—]|to|sampai|s/?\.?d\.?) ?(\d+))?{_UNIT}"
    rf" ?(\+|plus|(?:and|or) (?:over|older|above|more)|ke ?atas|atau lebih)?{_UNIT}\*?"
)


def _bands(sheet: Sheet, rows: list[int], column: int) -> list[tuple[int, int]]:
    """The first and last age of each row."""
    bands: list[tuple[int, int]] = []
    for row in rows:
        found = _BAND.fullmatch(words_of(sheet.rows[row][column]))
        first, last = (int(found[2]), int(found[3] or found[2])) if found else (0, -1)
        if found and bands and (found[1] or found[4]):
            last += bands[-1][1] - bands[-1][0]
        if not first <= last <= 200 or (bands and first <= bands[-1][1]):
            problem = "Give whole ages or bands such as 60-64 or 85+, rising and not overlapping."
            raise sheet.refusal(row, column, f"the age is {show(sheet.rows[row][column])}. {problem}")
        bands.append((first, last))
    return bands


def read_prevalence(sheet: Sheet) -> Prevalence:
    rows = [
        row
        for row, cells in enumerate(sheet.rows)
        if not is_note(cells) and any(age_in(cell) is not None for cell in cells)
    ]
    columns = [
        c
        for c in range(sheet.width)
        if any(is_numeric(sheet.rows[r][c]) or age_in(sheet.rows[r][c]) is not None for r in rows)
    ]
    if len(columns) != 2:
        raise XlactError(
            f"{sheet.title} needs two columns of figures, not {len(columns)}: ages or bands, and the share in care."
        )
    if (
        not _BAND.fullmatch(first := words_of(sheet.rows[rows[0]][columns[0]]))
        or "%" in first
        or any(map(is_age_header, sheet.column(columns[1])))
    ):
        columns.reverse()
    rows = [row for row in range(rows[0], rows[-1] + 1) if row in rows or any(map(is_numeric, sheet.rows[row]))]
    header = next((words_of(cell) for cell in reversed(sheet.column(columns[1])[: rows[0]]) if cell), "")
    bands, shares = _bands(sheet, rows, columns[0]), [sheet.number(row, columns[1]) for row in rows]
    bare = [not has_unit(sheet.rows[row][columns[1]]) for row in rows]
    scale = scale_of(header) or 1
    if scale == 100 and any(bare) and max(shares) < 1:
        raise XlactError(
            f"{sheet.title}: {show(max(shares))} under a % header has two readings. Write % in each cell; or, for "
            "shares of 1, take it out of the header."
        )
    shares = [share / scale if is_bare else share for share, is_bare in zip(shares, bare, strict=True)]
    for row, share, (age, _) in zip(rows, shares, bands, strict=True):
        if not 0 <= share < 1:
            raise sheet.refusal(
                row,
                columns[1],
                f"the share at age {age} is {show(share)}. It lies from 0 to below 1: for 5%, enter 0.05.",
            )
    return Prevalence(bands[0][0], tuple((first + last) / 2 for first, last in bands), tuple(shares))
