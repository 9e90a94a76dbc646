"""Tables and expense lists from files, for the command line and the Python door."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from xlact.errors import SexNeededError, XlactError, show
from xlact.expense import Expenses
from xlact.inputs.cells import read_number, read_whole
from xlact.inputs.columns import as_grid
from xlact.inputs.expenses.reader import has_expense_header, read_expenses, read_listed_rows
from xlact.inputs.files.limits import SMALL, opening_bytes
from xlact.inputs.files.named_cells import NamedCells, own_kind
from xlact.inputs.files.sheets import names_a_file, read_sheets
from xlact.inputs.frames import frame_rows, is_frame
from xlact.inputs.sheet import Sheet
from xlact.inputs.table_text import NAMES, PAIRS, build_table
from xlact.inputs.tables.choice import SEX_WORDS, Choice, choose_sheets, listed
from xlact.inputs.tables.named import named_table
from xlact.inputs.tables.reader import Reading, read_table
from xlact.inputs.tables.society import numbered_table, society_table
from xlact.inputs.tables.society_formats import from_export, from_xtbml
from xlact.mortality import Mortality
from xlact.mortality.builtin import builtin
from xlact.words import Words, fold

_MARK_WORDS = Words({"point": "dot,titik", "comma": "koma"})


def read_decimal(word: object) -> str | None:
    if word is None or word in (".", ","):
        return None if word is None else str(word)
    return "," if _MARK_WORDS.match(word, "--decimal") == "comma" else "."


def make_choice(first_age: object = None, per: object = None, decimal: object = None, **words: object) -> Choice:
    scale = None if per is None else read_number(per, "--per", amount=True)
    if scale is not None and scale < 1:
        raise XlactError(f"--per is {show(scale)}. Give the lives that each rate is per, such as 1, 100 or 1000.")
    age = None if first_age is None else read_whole(first_age, "--first-age", 0, 200)
    chosen = {name: str(word) for name, word in words.items() if word is not None}
    return Choice(**chosen, first_age=age, per=scale, decimal=read_decimal(decimal))


def table_from_file(path: Path, choice: Choice) -> Reading:
    if b"<xtbml" in opening_bytes(path, SMALL).replace(b"\0", b"").lower() or path.suffix.lower() in (".xml", ".xtbml"):
        return society_table(from_xtbml(path.read_bytes(), path.name), choice)
    if (kind := own_kind(path)) in ("report", "table") and not choice.flags():
        return Reading(named_table(NamedCells(path, kind)), (f"{path.name}: the table of this xlact workbook.",))
    sheets = read_sheets(path)
    if len(sheets) == 1 and (export := from_export(sheets[0])):
        return society_table(export, choice)
    chosen = choose_sheets(sheets, choice.sheet)
    if len(chosen) == 1 and (export := from_export(chosen[0])):
        return society_table(export, replace(choice, sheet=None))
    return read_table(sheets, choice)


class TableLoader:
    """Reads table text in which a word may be a file, and keeps account of the files and the notes."""

    def __init__(self, choice: Choice) -> None:
        self.choice = choice
        self.files: list[Path] = []
        self.readings: list[Reading] = []
        self._used_sex = False

    def load(self, text: str, name: str) -> Mortality:
        # A file's own name may have brackets.
        whole = None if NAMES.find(text) or not names_a_file(text) else self._other(text)
        return whole or build_table(text, name, self._other)

    def load_for(self, sex: str, text: str, name: str) -> Mortality:
        """Of a pair, or of a file with both sexes, the table for this one."""
        try:
            return self.load(text, name)
        except SexNeededError:
            if self.choice.sex:
                raise
        choice, self.choice = self.choice, replace(self.choice, sex=sex)
        try:
            return self.load(text, name)
        finally:
            self.choice = choice

    def _other(self, word: str) -> Mortality | None:
        if (pair := PAIRS.find(word)) and self.choice.sex:
            self._used_sex = True
            return builtin(f"{pair}-{SEX_WORDS.match(self.choice.sex, '--sex')[0].upper()}")
        if names_a_file(word):
            self.files.append(Path(word))
            self.readings.append(table_from_file(Path(word), self.choice))
        elif fold(word).startswith("soa:"):
            self.readings.append(numbered_table(word.partition(":")[2], self.choice))
        else:
            return None
        return self.readings[-1].table

    def require_flags_used(self, *used_elsewhere: str) -> None:
        used = {*used_elsewhere, *["--sex"] * self._used_sex}
        if not self.readings and (unused := [flag for flag in self.choice.flags() if flag not in used]):
            raise XlactError(f"{unused[0]} chooses within a table's file, but the table is not a file. Leave it out.")


def table_from_python(source: Any, choice: Choice) -> Reading:
    if isinstance(source, os.PathLike):
        return table_from_file(Path(source), choice)
    if isinstance(source, str):
        loader = TableLoader(choice)
        table = loader.load(source, "table")
        loader.require_flags_used()
        return Reading(table, tuple(note for reading in loader.readings for note in reading.notes))
    rows = (
        frame_rows(source, by_age=choice.first_age is None) if is_frame(source) else as_grid(source, "table").tolist()
    )
    reading = read_table([Sheet.from_range(rows, "table")], choice)
    if type(getattr(source, "index", None)).__name__ == "RangeIndex" and source.ndim == 1 and source.index[0] == 0:
        return Reading(reading.table, (*reading.notes, "Warning: The Series' index, from 0, is taken as its ages."))
    return reading


def expenses_from_file(path: Path, sheet_name: str | None = None, decimal: str | None = None) -> Expenses:
    if own_kind(path) == "report" and sheet_name is None:
        return read_listed_rows(NamedCells(path, "report").sheet("expense_list"))
    sheets = choose_sheets(read_sheets(path), sheet_name, "--expenses-sheet")
    sheets = [sheet for sheet in sheets if has_expense_header(sheet)] or sheets
    if len(sheets) > 1:
        names = listed(show(sheet.name) for sheet in sheets)
        raise XlactError(
            f"{path.name} has several sheets that may be the expenses. Choose with --expenses-sheet: {names}."
        )
    return read_expenses(replace(sheets[0], stated_decimal=decimal))
