"""Reads back the inputs of a report that a user edited."""

import math
from typing import Any

from xlact.errors import XlactError
from xlact.expense import Expenses
from xlact.inputs.cells import read_number
from xlact.inputs.choice import Choice
from xlact.inputs.expense_lists import read_listed_rows
from xlact.inputs.named_cells import NamedCells
from xlact.inputs.sheet import Sheet
from xlact.inputs.table_text import FRACTIONAL_WORDS, STATUS_WORDS, table_from_text
from xlact.inputs.tables import read_table
from xlact.inputs.varying import read_interest, read_pattern
from xlact.interest import Interest, check_rate
from xlact.mortality import Mortality
from xlact.mortality.adjusted import Adjusted
from xlact.mortality.joint import Joint
from xlact.mortality.table import Table
from xlact.pattern import LEVEL, Pattern
from xlact.reports.policy.case import TABLE_NAMES

_PLAIN_INPUTS = ("age", "benefit", "plan", "term", "pay_term", "premium_m", "benefit_m", "premium", "loss_time")


def _same(one: Sheet, other: Sheet) -> bool:
    """Spreadsheets save 15 digits."""
    ours, theirs = ([cell for row in sheet.rows for cell in row if cell is not None] for sheet in (one, other))
    return len(ours) == len(theirs) and all(
        isinstance(a, int | float) and math.isclose(a, b, rel_tol=1e-13) for a, b in zip(ours, theirs, strict=True)
    )


def _held(sheet: Sheet, before: Any) -> list[float]:
    """Each typed figure holds until the next; `before` gives what holds before the first."""
    typed = [row for row, cells in enumerate(sheet.rows) if cells[-1] is not None]
    figures: list[float] = []
    for row in range(typed[-1] + 1 if typed else 0):
        figures.append(sheet.number(row, 0) if row in typed else figures[-1] if figures else before())
    return figures


class Template:
    """Each input is read only when asked for, so a flag can stand in for one that is wrong."""

    def __init__(self, cells: NamedCells) -> None:
        self.cells = cells

    def get(self, name: str) -> Any:
        return self.cells.value(name) if name in _PLAIN_INPUTS else getattr(self, f"_{name}")()

    def _interest(self) -> Interest:
        flat = self.cells.value("interest_rate")
        rates = self.cells.sheet("forward_rates")
        if rates.rows[0][0] is not None and flat is not None:
            raise rates.refusal(0, 0, "year 1 has a forward rate here and interest_rate on the Summary. Clear one.")
        forwards = _held(rates, lambda: check_rate(read_number(flat, "interest_rate"), "interest_rate"))
        return Interest(tuple(forwards)) if forwards else read_interest(flat, "interest_rate")

    def _pattern(self) -> Pattern:
        text, sheet = self.cells.value("pattern"), self.cells.sheet("multipliers")
        pattern, entries = LEVEL if text is None else read_pattern(text, "pattern"), _held(sheet, lambda: 1.0)
        if entries and pattern != LEVEL:
            raise XlactError(f"{sheet.title} has multipliers, but the pattern is {pattern.text}. Clear one of them.")
        return Pattern("range", entries=tuple(entries)) if entries else pattern

    def _expenses(self) -> Expenses:
        return read_listed_rows(self.cells.sheet("expense_list"))

    def _life(self, name: str) -> Mortality:
        cells = self.cells
        parts = ["ages", "q", *(["select"] if cells.has(f"{name}_select") else [])]
        text, label = cells.value(f"{name}_text"), cells.value(f"{name}_label")
        if text and all(_same(cells.sheet(f"{name}_{part}"), cells.sheet(f"{name}_{part}_given")) for part in parts):
            table = table_from_text.__wrapped__(text)
            if table.name != label:
                table.label = label
            return table
        table = read_table([cells.sheet_under(("age", "qx"), f"{name}_ages", f"{name}_q")], Choice()).table
        assert isinstance(table, Table)
        select = {}
        if "select" in parts:
            ages, rows = cells.sheet(f"{name}_select_ages"), cells.sheet(f"{name}_select")
            for row, rates in enumerate(rows.rows):
                years = max((year + 1 for year, q in enumerate(rates) if q is not None), default=1)
                select[int(ages.number(row, 0))] = [rows.number(row, year) for year in range(years)]
        given = table.rates[: -1 if table.closed_at else None]
        typed = Table(table.first_age, given, select, label=f"Rates typed into {cells.source}")
        within = FRACTIONAL_WORDS.match(cells.value(f"{name}_within"), "fractional")
        return typed if within == "udd" else Adjusted(typed, fractional=within)

    def _table(self) -> Mortality:
        lives = [self._life(name) for name in TABLE_NAMES if self.cells.has(f"{name}_q") or name == "table"]
        if len(lives) == 1:
            return lives[0]
        status = STATUS_WORDS.match(self.cells.value("joint_status") or "first", "joint_status")
        return Joint(lives[0], lives[1], read_number(self.cells.value("age_gap") or 0, "age_gap"), status)
