"""Flags that may be text or a file."""

from typing import Any

from xlact.cli.output import Run
from xlact.expense import Expenses
from xlact.inputs.expense_lists import named_expenses
from xlact.inputs.table_text import table_from_text
from xlact.inputs.varying import read_interest, read_pattern
from xlact.interest import Interest
from xlact.mortality import Mortality
from xlact.pattern import Pattern


class Sources:
    def __init__(self, run: Run, given: dict[str, Any]) -> None:
        self.run = run

    def table(self, text: str) -> Mortality:
        return table_from_text(text, "--table")

    def expenses(self, text: str) -> Expenses:
        return named_expenses(text, "--expenses")

    def interest(self, text: str) -> Interest:
        return read_interest(text, "--interest")

    def pattern(self, text: str) -> Pattern:
        return read_pattern(text, "--pattern")
