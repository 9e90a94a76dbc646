"""The long form: item, per, amount and when."""

import re

from xlact.errors import XlactError, show
from xlact.expense import Expense
from xlact.inputs.expenses.cells import FORMS, amount_at, check_total, expense_at, label_of, require_plain_headers
from xlact.inputs.expenses.words import BASE_WORDS, LONG_HEADERS, is_total_label, read_timing
from xlact.inputs.headers import bare_header, scale_of
from xlact.inputs.numbers import has_unit, is_numeric
from xlact.inputs.sheet import Sheet, words_of

_QUALIFIERS = re.compile(r"(?:product|produk|plan|units?|inflation|inflasi|frequency|frekuensi|scale|skala)\b")


def long_columns(sheet: Sheet) -> tuple[int, dict[str, int]] | None:
    """The first row of items, and the place of each column."""
    for row, cells in enumerate(sheet.rows):
        names = [LONG_HEADERS.find(bare_header(cell)) for cell in cells]
        if {"per", "amount"} <= set(names):
            for name in ("per", "amount", "when"):
                if names.count(name) != 1:
                    raise XlactError(f"{sheet.title} needs one column headed {name}, not {names.count(name)}. {FORMS}")
            for column, cell in enumerate(cells):
                if _QUALIFIERS.match(words_of(cell)) and any(sheet.column(column)[row + 1 :]):
                    raise sheet.refusal(
                        row, column, f"xlact cannot apply {show(cell)}. Give one plain list, without that column."
                    )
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


def _repeats(items: list[Expense], sheet: Sheet, row: int, columns: dict[str, int]) -> bool:
    """Whether earlier items have this row's base and timing."""
    per, when = BASE_WORDS.find(sheet.rows[row][columns["per"]]), sheet.rows[row][columns["when"]]
    return any(item.per == per and item.when == read_timing(when, "when") for item in items)


def read_long(sheet: Sheet, first_row: int, columns: dict[str, int], has_totals: bool = True) -> list[Expense]:
    require_plain_headers(sheet, first_row)
    items: list[Expense] = []
    header = words_of(sheet.rows[first_row - 1][columns["amount"]]) if first_row else ""
    filled = [row for row in range(first_row, len(sheet.rows)) if sheet.rows[row][columns["per"]] is not None]
    for row in range(first_row, len(sheet.rows)):
        cell = {name: sheet.rows[row][column] for name, column in columns.items()}
        given = [name for name in ("per", "amount", "when") if cell[name] is not None]
        is_note = len(given) <= 1 and not is_numeric(cell["amount"]) and not BASE_WORDS.find(cell["per"])
        is_unfinished = cell.get("item") is not None and (given or sheet.is_range) and filled and row < filled[-1]
        if (
            first_row
            and sheet.rows[row] == sheet.rows[first_row - 1]
            and any(sheet.rows[row - 1])
            and row - 1 not in filled
        ):
            raise sheet.refusal(row, columns["per"], "a second list starts here. Put each on a sheet of its own.")
        if (is_note and not is_unfinished) or (first_row and sheet.rows[row] == sheet.rows[first_row - 1]):
            continue
        place = {name: sheet.place(row, column) for name, column in columns.items()}
        # With its own base and timing, "Total acquisition" is an item.
        labels = [one for one in sheet.rows[row][: columns["amount"]] if is_total_label(one)]
        is_bare = bool(labels) and len(words_of(labels[0]).split()) == 1
        if is_bare and not has_totals:
            raise sheet.refusal(row, 0, "the workbook would charge this total as an expense. Delete the row.")
        totals = has_totals and items and labels and (len(given) < 3 or is_bare or _repeats(items, sheet, row, columns))
        per = (
            None
            if totals and not BASE_WORDS.find(cell["per"])
            else BASE_WORDS.match(cell["per"], f"per ({place['per']})")
        )
        when = None if totals and cell["when"] is None else read_timing(cell["when"], f"when ({place['when']})")
        amount = amount_at(sheet, row, columns["amount"], per)
        if per != "policy" and not has_unit(cell["amount"]) and scale_of(header):
            raise sheet.refusal(row, columns["amount"], "the header gives a scale. Write it in the cell, as in 10%.")
        if totals or per is None or when is None:
            parts = [item.amount for item in items if per in (None, item.per) and when in (None, item.when)]
            check_total(sheet, row, columns["amount"], amount, parts)
        else:
            items.append(
                expense_at(sheet, row, columns["amount"], label_of(cell.get("item"), len(items) + 1), per, amount, when)
            )
    return items
