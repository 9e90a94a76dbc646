"""A yield curve, or a benefit's multipliers, from a sheet of years beside figures."""

import re

from xlact.errors import XlactError, show
from xlact.inputs.headers import scale_of
from xlact.inputs.numbers import has_unit, is_numeric, readings
from xlact.inputs.sheet import Sheet, words_of
from xlact.inputs.varying import make_curve
from xlact.interest import Interest, check_rate
from xlact.pattern import Pattern

_YEARS = re.compile(r"(?:years? |tahun )?(\d+(?:[.,]\d+)?) ?(?:y|yrs?|years?|tahun|thn?)?")
_OTHER_RATES = re.compile(r"\bpar\b|coupon|kupon|discount|diskonto|continuous|nominal")
_OTHER_TERMS = re.compile(r"month|bulan|days?\b|hari")


def _year(cell: object) -> float | None:
    found = _YEARS.fullmatch(text := words_of(cell))
    return None if has_unit(cell) else min(readings(found[1] if found else text).values(), default=None)


def _layout(sheet: Sheet) -> tuple[list[int], int, str]:
    """The rows of years 1, 2 and so on, the column of figures, and its header."""
    rows = [row for row, cells in enumerate(sheet.rows) if any(map(is_numeric, cells))]
    starts = [_year(cell) for cell in sheet.rows[rows[0]]] if rows else []
    years = starts.index(1) if 1 in starts else next((c for c, year in enumerate(starts) if year is not None), 0)
    figures = [c for c in range(sheet.width) if c != years and any(is_numeric(sheet.rows[row][c]) for row in rows)]
    if len(figures) != 1:
        raise XlactError(f"{sheet.title} needs two columns: the years 1, 2, 3 and so on, and one figure beside each.")
    above = [[words_of(cell) for cell in cells] for cells in sheet.rows[: rows[0]] if any(cells)]
    if above and _OTHER_TERMS.search(above[-1][years]):
        raise XlactError(f"{sheet.title} has the header {show(above[-1][years])}. Give whole years.")
    rows = [row for row in range(rows[0], len(sheet.rows)) if row in rows or _year(sheet.rows[row][years]) is not None]
    for expected, row in enumerate(rows, 1):
        if _year(sheet.rows[row][years]) != expected:
            problem = f"{show(sheet.rows[row][years])} stands where year {expected} belongs."
            raise sheet.refusal(row, years, f"{problem} Give every whole year from 1: nothing is interpolated.")
    titles = [" ".join(line) for line in above if sum(map(bool, line)) == 1]
    return rows, figures[0], " ".join([*titles, *(line[figures[0]] for line in above)])


def curve_from_sheet(sheet: Sheet) -> tuple[Interest, str]:
    """The curve, and a note on how it was read. Rates are spot rates unless the header says forward."""
    rows, column, header = _layout(sheet)
    if other := _OTHER_RATES.search(header):
        raise XlactError(f"{sheet.title} says {show(other[0])}. Give effective yearly spot or forward rates.")
    kind, rates = "forward" if re.search("forward|fwd", header) else "spot", [sheet.number(row, column) for row in rows]
    is_bare = [not has_unit(sheet.rows[row][column]) for row in rows]
    if scale_of(header) == 100 and any(is_bare):
        largest = max(abs(rate) for rate, bare in zip(rates, is_bare, strict=True) if bare)
        # A cell shown as 6% holds 0.06, whatever its header says.
        if largest < 1 and not (sheet.name and largest < 0.25):
            raise XlactError(
                f"{sheet.title}: {show(largest)} under a % header has two readings. Write the % sign in each cell."
            )
        rates = [rate / 100 if bare and largest >= 1 else rate for rate, bare in zip(rates, is_bare, strict=True)]
    for row, rate in zip(rows, rates, strict=True):
        check_rate(rate, sheet.place(row, column))
    span = f"from {show(rates[0] * 100)}% in year 1 to {show(rates[-1] * 100)}% in year {len(rates)}"
    return make_curve(kind, rates), f"{sheet.title}: {kind} rates, {span}. The last forward rate goes on for ever."


def pattern_from_sheet(sheet: Sheet) -> Pattern:
    if sheet.width == 1:
        first = next((row for row, cells in enumerate(sheet.rows) if is_numeric(cells[0])), 0)
        last = max(row for row, cells in enumerate(sheet.rows) if cells[0] is not None)
        rows, column = list(range(first, last + 1)), 0
    else:
        rows, column, _ = _layout(sheet)
    return Pattern("range", entries=tuple(sheet.number(row, column) for row in rows))
