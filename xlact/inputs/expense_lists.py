"""The reader of expense lists, in the long and the wide form, for ranges and files alike."""

import math
import re
from dataclasses import dataclass
from typing import Any

from xlact.errors import XlactError, show
from xlact.expense import WIDE_COLUMNS, Expense, Expenses, Timing
from xlact.inputs.expense_words import BASE_WORDS, LONG_HEADERS, read_timing, wide_base, wide_timing
from xlact.inputs.headers import is_total, scale_of
from xlact.inputs.numbers import has_unit, is_numeric
from xlact.inputs.sheet import Sheet, words_of
from xlact.words import Words

NAMED_LISTS = Words({"illustrative": "ilustrasi,ilustratif", "none": "tanpa,tanpa biaya,tidak ada"})
_NOTHING = (None, "-", "–", "—")
_FORMS = (
    'Give "illustrative", "none", the columns item, per, amount and when, or each item with its first-year share, '
    "first-year per policy, renewal share and renewal per policy."
)


@dataclass(frozen=True)
class _WideColumn:
    per: str
    when: Timing
    header: str = ""


def named_expenses(word: Any, name: str) -> Expenses:
    found = NAMED_LISTS.find(word)
    if found is None:
        raise XlactError(f"{name} is {show(word)}. {NAMED_LISTS.hint(word)}{_FORMS}")
    return Expenses.illustrative() if found == "illustrative" else Expenses.none()


def _label(cell: Any, row: int) -> str:
    return f"Item {row}" if cell is None else cell if isinstance(cell, str) else words_of(cell)


def _expense(sheet: Sheet, row: int, column: int, label: str, per: str, amount: float, when: Timing) -> Expense:
    if per == "policy" and has_unit(sheet.rows[row][column]):
        raise sheet.refusal(row, column, f"{show(sheet.rows[row][column])} is a share, but the expense is per policy.")
    try:
        return Expense(label, per, amount, when)
    except XlactError as error:
        raise sheet.refusal(row, column, str(error)) from None


def _amount(sheet: Sheet, row: int, column: int, per: str | None) -> float:
    return sheet.number(row, column) if per in ("premium", "benefit") else sheet.amount(row, column)


def _check_total(sheet: Sheet, row: int, column: int, total: float, amounts: list[float]) -> None:
    if not math.isclose(total, math.fsum(amounts), rel_tol=1e-9, abs_tol=1e-12):
        problem = f"the total is {show(total)}, but its items add up to {show(math.fsum(amounts))}."
        raise sheet.refusal(row, column, f"{problem} Mend an item or the total, or remove the total row.")


def _long_columns(sheet: Sheet) -> tuple[int, dict[str, int]] | None:
    """The first row of items, and the place of each column."""
    for row, cells in enumerate(sheet.rows):
        names = [LONG_HEADERS.find(re.sub(r"\(.*\)|[:*]", "", words_of(cell))) for cell in cells]
        if {"per", "amount"} <= set(names):
            for name in ("per", "amount", "when"):
                if names.count(name) != 1:
                    raise XlactError(f"{sheet.title} needs one column headed {name}, not {names.count(name)}. {_FORMS}")
            columns = {name: names.index(name) for name in names if name}
            spare = [column for column in range(columns["per"]) if not names[column]]
            return row + 1, ({"item": spare[-1]} if spare else {}) | columns
        for column, cell in enumerate(cells[:-2]):
            if (
                BASE_WORDS.find(cell)
                and is_numeric(cells[column + 1])
                and not any(map(is_numeric, cells[column + 3 :]))
            ):
                columns = {"per": column, "amount": column + 1, "when": column + 2}
                above = [other for other in range(row) if is_numeric(sheet.rows[other][column + 1])]
                return min([row, *above]), columns | ({"item": column - 1} if column else {})
    return None


def _read_long(sheet: Sheet, first_row: int, columns: dict[str, int]) -> list[Expense]:
    items: list[Expense] = []
    header = words_of(sheet.rows[first_row - 1][columns["amount"]]) if first_row else ""
    filled = [row for row in range(first_row, len(sheet.rows)) if sheet.rows[row][columns["per"]] is not None]
    for row in range(first_row, len(sheet.rows)):
        cell = {name: sheet.rows[row][column] for name, column in columns.items()}
        given = [name for name in ("per", "amount", "when") if cell[name] is not None]
        is_note = len(given) <= 1 and not is_numeric(cell["amount"]) and not BASE_WORDS.find(cell["per"])
        is_unfinished = sheet.is_range and cell.get("item") is not None and filled and row < filled[-1]
        if (is_note and not is_unfinished) or (first_row and sheet.rows[row] == sheet.rows[first_row - 1]):
            continue
        place = {name: sheet.place(row, column) for name, column in columns.items()}
        totals = items and any(map(is_total, sheet.rows[row][: columns["amount"]]))
        per = (
            None
            if totals and not BASE_WORDS.find(cell["per"])
            else BASE_WORDS.match(cell["per"], f"per ({place['per']})")
        )
        when = None if totals and cell["when"] is None else read_timing(cell["when"], f"when ({place['when']})")
        amount = _amount(sheet, row, columns["amount"], per)
        if per != "policy" and not has_unit(cell["amount"]) and scale_of(header):
            raise sheet.refusal(row, columns["amount"], "the header gives a scale. Write it in the cell, as in 10%.")
        if totals or per is None or when is None:
            parts = [item.amount for item in items if per in (None, item.per) and when in (None, item.when)]
            _check_total(sheet, row, columns["amount"], amount, parts)
        else:
            items.append(
                _expense(sheet, row, columns["amount"], _label(cell.get("item"), len(items) + 1), per, amount, when)
            )
    return items


def _wide_columns(sheet: Sheet, first_row: int) -> dict[int, _WideColumn]:
    """From one or two header rows; with none, the last four columns in their usual order."""
    above = [[words_of(cell) for cell in cells] for cells in sheet.rows[:first_row] if any(cells)][-3:]
    used = [c for c in range(sheet.width) if any(is_numeric(cell) for cell in sheet.column(c)[first_row:])]
    timings: dict[int, Timing] = {}
    bases: dict[int, str] = {}
    for line in above:
        if sum(map(bool, line)) < 2:
            continue
        for found, reader in ((timings, wide_timing), (bases, wide_base)):
            marks: dict[int, Any] = {column: value for column, text in enumerate(line) if (value := reader(text))}
            for column in range(min(marks, default=sheet.width), sheet.width):
                # A merged header covers the blank cells to its right.
                if column in marks or (not line[column] and column - 1 in marks):
                    found[column] = marks[column] = marks.get(column) or marks[column - 1]
    columns = {
        column: _WideColumn(bases[column], timings[column], " ".join(line[column] for line in above))
        for column in timings.keys() & bases.keys()
        if column in used or any(line[column] for line in above)
    }
    named = [column for column in range(sheet.width) if above and sum(map(bool, above[-1])) > 1 and above[-1][column]]
    if not columns and not (set(used) & set(named)) and used:
        start = sheet.width - 4 if sheet.is_range or len(used) < 4 else used[-1] - 3
        if 0 <= start <= used[0]:
            return {start + place: _WideColumn(*column) for place, column in enumerate(WIDE_COLUMNS)}
    for column in used:
        name = above[-1][column] if above else ""
        if column not in columns and not (
            columns and re.fullmatch(r"no\.?|#|nomor|index|", name) and column < min(columns)
        ):
            row = next(row for row in range(first_row, len(sheet.rows)) if is_numeric(sheet.rows[row][column]))
            raise sheet.refusal(row, column, f"it is not clear what this column of expenses is. {_FORMS}")
    if len({(one.per, one.when) for one in columns.values()}) < len(columns):
        raise XlactError(f"{sheet.title} has two columns for the same expense base and years. {_FORMS}")
    return dict(sorted(columns.items()))


def _wide_scale(sheet: Sheet, rows: list[int], columns: dict[int, _WideColumn], column: int) -> float:
    """A header with % may stand over 10, or over 0.1 shown as 10%."""
    per = columns[column].per
    scale = 1.0 if per == "policy" else scale_of(columns[column].header) or 1.0
    cells = [(row, other) for row in rows for other in columns if columns[other].per == per]
    bare = [
        (row, other)
        for row, other in cells
        if is_numeric(sheet.rows[row][other]) and not has_unit(sheet.rows[row][other])
    ]
    if scale != 100 or not bare:
        return scale
    row, other = max(bare, key=lambda place: sheet.number(*place))
    largest = sheet.number(row, other)
    if largest > 1:
        return 100.0
    if largest == 0 or (per == "premium" and (largest <= 0.3 or not isinstance(sheet.rows[row][other], str))):
        return 1.0
    problem = f"{show(largest)} under a % header may be {show(largest)}% or {show(largest * 100)}%."
    raise sheet.refusal(row, other, f"{problem} Write the % sign in each cell, or take it out of the header.")


def _wide_header(sheet: Sheet) -> int:
    timings = ([wide_timing(words_of(cell)) for cell in cells] for cells in sheet.rows)
    return next((row for row, found in enumerate(timings) if sum(map(bool, found)) > 1), -1)


def has_expense_header(sheet: Sheet) -> bool:
    return _wide_header(sheet) >= 0 or _long_columns(sheet) is not None


def _read_wide(sheet: Sheet) -> list[Expense]:
    numeric = [row for row, cells in enumerate(sheet.rows) if any(map(is_numeric, cells))]
    header = _wide_header(sheet)
    numeric = [row for row in numeric if row > header]
    columns = _wide_columns(sheet, numeric[0]) if numeric else {}
    if not columns:
        raise XlactError(f"{sheet.title} is not a list of expenses. {_FORMS}")
    start = numeric[0]
    while (
        start > header + 1 and header >= 0 and not any(wide_base(words_of(sheet.rows[start - 1][c])) for c in columns)
    ):
        start -= 1
    rows = [
        row
        for row in range(start, len(sheet.rows))
        if any(sheet.rows[row][column] not in _NOTHING for column in columns)
        and sheet.rows[row] not in sheet.rows[:start]
    ]
    scales = {column: _wide_scale(sheet, rows, columns, column) for column in columns}
    items: list[Expense] = []
    lines: list[dict[int, float]] = []
    for row in rows:
        cells = sheet.rows[row]
        amounts = {
            column: _amount(sheet, row, column, kind.per) / (1 if has_unit(cells[column]) else scales[column])
            for column, kind in columns.items()
            if cells[column] not in _NOTHING
        }
        label = next(
            (
                cell
                for cell in (*reversed(cells[: min(columns)]), *cells[max(columns) + 1 :])
                if isinstance(cell, str) and not is_numeric(cell)
            ),
            None,
        )
        sums = {column: [line.get(column, 0.0) for line in lines] for column in amounts}
        adds_up = len(lines) > 1 and all(math.isclose(amounts[c], math.fsum(sums[c])) for c in amounts)
        if lines and (is_total(label) or (label is None and adds_up and row == rows[-1])):
            for column, total in amounts.items():
                _check_total(sheet, row, column, total, sums[column])
            continue
        lines.append(amounts)
        name = label or ("Expenses" if len(rows) == 1 else _label(None, len(lines)))
        items += [
            _expense(sheet, row, c, name, columns[c].per, amount, columns[c].when)
            for c, amount in amounts.items()
            if amount
        ]
    return items


def read_expenses(sheet: Sheet) -> Expenses:
    if not any(cell is not None for row in sheet.rows for cell in row):
        raise XlactError(f"{sheet.title} is blank. {_FORMS}")
    if sheet.width == 1 and len(sheet.rows) == 4:
        sheet = sheet.turned()
    long = _long_columns(sheet)
    items = _read_long(sheet, *long) if long else _read_wide(sheet)
    if long and not items:
        raise XlactError(f'{sheet.title} has a header but no expenses. For no expenses, give "none".')
    return Expenses(tuple(items))


def read_listed_rows(sheet: Sheet) -> Expenses:
    """Rows known to be item, per, amount and when, with no header."""
    return Expenses(tuple(_read_long(sheet, 0, {"item": 0, "per": 1, "amount": 2, "when": 3})))
