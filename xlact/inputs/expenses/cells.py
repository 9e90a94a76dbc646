"""What both forms of an expense list share: amounts, totals and headers."""

import math
import re
from typing import Any

from xlact.errors import XlactError, show
from xlact.expense import Expense, Timing
from xlact.inputs.headers import amounts_are_scaled
from xlact.inputs.numbers import has_unit
from xlact.inputs.sheet import Sheet, words_of

FORMS = (
    'Give "illustrative", "none", the columns item, per, amount and when, or each item with its first-year share, '
    "first-year per policy, renewal share and renewal per policy."
)


def label_of(cell: Any, row: int) -> str:
    return f"Item {row}" if cell is None else cell if isinstance(cell, str) else words_of(cell)


def is_money(cell: Any) -> bool:
    return bool(re.search(r"rp|idr|usd|[$€£]", words_of(cell)))


def expense_at(sheet: Sheet, row: int, column: int, label: str, per: str, amount: float, when: Timing) -> Expense:
    if per == "policy" and has_unit(sheet.rows[row][column]):
        raise sheet.refusal(row, column, f"{show(sheet.rows[row][column])} is a share, but the expense is per policy.")
    if per != "policy" and is_money(sheet.rows[row][column]):
        raise sheet.refusal(
            row, column, f"{show(sheet.rows[row][column])} is money, but the expense is a share of the {per}."
        )
    try:
        return Expense(label, per, amount, when)
    except XlactError as error:
        raise sheet.refusal(row, column, str(error)) from None


def amount_at(sheet: Sheet, row: int, column: int, per: str | None) -> float:
    return sheet.number(row, column) if per in ("premium", "benefit") else sheet.amount(row, column)


def check_total(sheet: Sheet, row: int, column: int, total: float, *parts: list[float]) -> None:
    """It may be the total of any of `parts`: all the items, or those of its own section."""
    if not any(math.isclose(total, math.fsum(amounts), rel_tol=1e-9, abs_tol=1e-12) for amounts in parts):
        problem = f"the total is {show(total)}, but its items add up to {show(math.fsum(parts[0]))}."
        raise sheet.refusal(row, column, f"{problem} Mend it or an item. If it is no total, give it another label.")


def require_plain_headers(sheet: Sheet, first_row: int) -> None:
    """What stands above the items must not change what their amounts mean."""
    for row, cells in enumerate(sheet.rows[:first_row]):
        for column, text in enumerate(map(words_of, cells)):
            if amounts_are_scaled(text) or re.search(r"per (?:month|bulan)|monthly|bulanan", text):
                raise sheet.refusal(row, column, f"it says {show(cells[column])}. Give yearly amounts, in full.")
