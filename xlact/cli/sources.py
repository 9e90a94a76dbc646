"""Flags that may be text or a file."""

from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from xlact.cli.output import Run
from xlact.errors import XlactError, show
from xlact.expense import Expenses
from xlact.inputs.expenses.reader import NAMED_LISTS, named_expenses
from xlact.inputs.files.sheets import names_a_file, read_sheets
from xlact.inputs.loading import TableLoader, expenses_from_file, make_choice
from xlact.inputs.sheet import Sheet
from xlact.inputs.tables.choice import Choice, listed
from xlact.inputs.varying import read_interest, read_pattern
from xlact.inputs.yearly_files import curve_from_sheet, pattern_from_sheet
from xlact.interest import Interest
from xlact.mortality import Mortality
from xlact.pattern import Pattern
from xlact.reports.wording import expense_note


class Sources:
    """Reads a command's flags, and tells its run which files were read and what was noticed."""

    def __init__(self, run: Run, given: dict[str, Any]) -> None:
        self.run, self.given = run, given
        self.loader = TableLoader(make_choice(**{field.name: given.get(field.name) for field in fields(Choice)}))
        self.used_flags: list[str] = []

    def table(self, text: str, name: str = "--table") -> Mortality:
        return self._noted(self.loader.load(text, name))

    def table_for(self, sex: str, text: str | None, name: str) -> Mortality | None:
        return None if text is None else self._noted(self.loader.load_for(sex, text, name))

    def _noted(self, table: Mortality) -> Mortality:
        self.run.inputs += self.loader.files
        self.run.notes += [note for reading in self.loader.readings for note in reading.notes]
        self.run.notes += [english for english, _ in table.remarks]
        return table

    def _file(self, text: str) -> Path:
        self.run.inputs.append(Path(text))
        return Path(text)

    def sheet(self, text: str, name: str) -> Sheet:
        sheets = read_sheets(self._file(text))
        named = [sheet for sheet in sheets if sheet.name.casefold() == name[2:]]
        if len(sheets) > 1 and not named:
            names = listed(show(sheet.name) for sheet in sheets)
            raise XlactError(f'{name} is {text}, which has the sheets {names}. Name the one to read "{name[2:]}".')
        self.used_flags.append("--decimal")
        return replace((named or sheets)[0], stated_decimal=self.loader.choice.decimal)

    def expenses(self, text: str | None) -> Expenses:
        if text is None:
            self.run.notes.append("No --expenses were given, so the gross premium is the net premium.")
            return Expenses()
        if NAMED_LISTS.find(text) or not names_a_file(text):
            return named_expenses(text, "--expenses")
        self.used_flags.append("--decimal")
        sheet = self.given.get("expenses_sheet") or ("policies" not in self.given and self.spare_sheet()) or None
        expenses = expenses_from_file(self._file(text), sheet, self.loader.choice.decimal)
        self.run.notes.append(f"{Path(text).name}: {expense_note('en', expenses)}")
        return expenses

    def spare_sheet(self) -> str | None:
        """--sheet serves the command's other file, if no table's file needs it."""
        self.used_flags.append("--sheet")
        return None if self.loader.readings else self.loader.choice.sheet

    def interest(self, text: str, name: str = "--interest") -> Interest:
        if not names_a_file(text):
            return read_interest(text, name)
        curve, note = curve_from_sheet(self.sheet(text, name))
        self.run.notes.append(note)
        return curve

    def pattern(self, text: str) -> Pattern:
        return (
            pattern_from_sheet(self.sheet(text, "--pattern")) if names_a_file(text) else read_pattern(text, "--pattern")
        )

    def close(self, *also_used: str) -> None:
        """A flag that chose nothing would leave its user believing that it had."""
        self.loader.require_flags_used(*self.used_flags, *also_used)
