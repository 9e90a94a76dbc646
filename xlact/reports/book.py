"""A workbook under construction: its pages, names and language."""

import gc
import io
import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import numpy as np
from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.formatting.rule import FormulaRule
from openpyxl.packaging.custom import StringProperty
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties

from xlact.reports import styles
from xlact.reports.cached_values import CellError, Values, calculate, with_values
from xlact.version import FORMAT_VERSION, __version__

if TYPE_CHECKING:
    from xlact.reports.grid import Grid

LANGUAGES = ("en", "id")
_REFERENCE = re.compile(r"\{(?:(\w+)\.)?(\w+)([-+:^<]?)\}")
Words = tuple[str, str] | str
"""English and Indonesian, or text that is the same in both."""


def say(lang: str, words: Words) -> str:
    return words if isinstance(words, str) else words[LANGUAGES.index(lang)]


def english(words: Words) -> str:
    return say("en", words)


class Formula(str):
    """Only this is stored as a formula, so users' text always stays text. It has no leading "="."""


class _SharedFormula(ArrayFormula):
    """A formula filled down, stored once as Excel stores it. That halves the time to calculate a report."""

    def __init__(self, attributes: dict[str, str], text: str | None = None) -> None:
        self.attributes, self.text = {"t": "shared", **attributes}, text

    def __iter__(self) -> Iterator[tuple[str, str]]:
        return iter(self.attributes.items())


def quoted(text: str) -> str:
    """Text as a literal in a formula."""
    return '"' + text.replace('"', '""') + '"'


@contextmanager
def _without_collection() -> Iterator[None]:
    """Thousands of new cells set off the garbage collector again and again, and none is garbage."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class Page:
    def __init__(self, book: "Book", name: str, landscape: bool) -> None:
        self.book, self.name, self.index = book, name, len(book.pages)
        self.sheet = sheet = book.workbook.create_sheet(name)
        self.prefix = f"{name if name.isalpha() else quote_sheetname(name)}!"
        sheet.sheet_view.showGridLines = False
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.paperSize, sheet.page_setup.fitToHeight = 9, 0
        sheet.page_setup.orientation = "landscape" if landscape else "portrait"
        sheet.page_margins.left = sheet.page_margins.right = sheet.page_margins.top = 0.5
        sheet.oddFooter.left.text, sheet.oddFooter.right.text = f"xlact {__version__} | &A", "&P / &N"
        sheet.oddFooter.left.size = sheet.oddFooter.right.size = 8
        self.widths: dict[int, float] = {}
        self.corner = (1, 1)
        """The last row and column to print."""
        self._shared_formulas = 0
        self.printed_rows = 0
        """If set, later rows are not printed."""
        self._paragraphs: list[tuple[int, range, int]] = []

    def put(self, row: int, column: int, value: Any, style: str = "label", name: str = "") -> None:
        cell = self.sheet.cell(row, column)
        cell.style = self.book.style(style)
        if isinstance(value, Formula):
            cell.value = "=" + (self.book.resolve(value, self) if "{" in value else value)
            self.book.formula_cells.append((self.index, row, column))
        elif isinstance(value, str | tuple):
            cell.value = text = ILLEGAL_CHARACTERS_RE.sub(" ", self.book.say(value))
            cell.data_type = "s"
            if text.startswith(("=", "+", "-", "@")):
                cell.quotePrefix = True
        elif value is None or (isinstance(value, float) and math.isnan(value)):
            # Typed as a number, an empty cell would read as 0 in IronCalc.
            cell.data_type = "s"
        else:
            cell.value = value.item() if isinstance(value, np.generic) else value
        self.reach(row, column)
        if name:
            self.define(name, row, column)

    def fill_down(self, rows: range, column: int, formula: str, style: str) -> None:
        """`formula` is that of the first row."""
        letter, number = get_column_letter(column), {"si": str(self._shared_formulas)}
        self._shared_formulas += 1
        first = _SharedFormula({"ref": f"{letter}{rows[0]}:{letter}{rows[-1]}", **number}, f"={formula}")
        later, name = _SharedFormula(number), self.book.style(style)
        for row in rows:
            self.sheet.cell(row, column, first if row == rows[0] else later).style = name
            self.book.formula_cells.append((self.index, row, column))
        self.reach(rows[-1], column)

    def reach(self, row: int, column: int) -> None:
        if row > self.corner[0] or column > self.corner[1]:
            self.corner = max(row, self.corner[0]), max(column, self.corner[1])

    def define(self, name: str, row: int, column: int, rows: int = 1, columns: int = 1) -> None:
        area = f"${get_column_letter(column)}${row}"
        if rows * columns > 1:
            area += f":${get_column_letter(column + columns - 1)}${row + rows - 1}"
        self.book.workbook.defined_names[name] = DefinedName(name, attr_text=self.prefix + area)
        self.book.places[name] = (self.index, row, column, rows)

    def set_widths(self, *widths: float, left: int = 1) -> None:
        for column, width in enumerate(widths, left):
            self.widths[column] = max(width, self.widths.get(column, 0))

    def section(self, row: int, words: Words, span: int, left: int = 1) -> None:
        for column in range(left, left + span):
            self.put(row, column, words if column == left else None, "section")

    def paragraph(self, row: int, words: Any, span: int, style: str = "note", left: int = 1, length: int = 0) -> None:
        """Text wrapped over merged cells. `length` is the most that a formula may show."""
        self.put(row, left, words, style)
        if span > 1:
            self.sheet.merge_cells(start_row=row, start_column=left, end_row=row, end_column=left + span - 1)
        self.reach(row, left + span - 1)
        self._paragraphs.append((row, range(left, left + span), length or len(self.book.say(words))))

    def heading(self, title: Words, note: Words, span: int) -> None:
        self.put(1, 1, title, "title")
        self.paragraph(2, note, span)

    def validate(self, area: str, kind: Any, message: Words, *bounds: Any, strict: bool = True) -> None:
        """A list takes its entries as bounds, a range its name, and a number its least and greatest."""
        formulas = [quoted(",".join(map(str, bounds))), None] if kind == "list" else list(map(str, bounds))
        if kind == "range":
            kind, formulas = "list", [bounds[0], None]
        rule = DataValidation(type=kind, formula1=formulas[0], formula2=formulas[1], allow_blank=True)
        rule.showErrorMessage, rule.errorStyle = True, "stop" if strict else "warning"
        rule.errorTitle, rule.error = "xlact", self.book.say(message)[:250]
        rule.add(area)
        self.sheet.add_data_validation(rule)

    def signal(self, area: str, passes: str) -> None:
        """Green where the formula `passes` holds, and red otherwise."""
        for test, ink, paper in ((passes, styles.GREEN, "E2F0D9"), (f"NOT({passes})", "FFFFFF", styles.RED)):
            rule = FormulaRule(formula=[test], font=Font(color=ink), fill=styles.fill(paper))  # type: ignore[no-untyped-call]
            self.sheet.conditional_formatting.add(area, rule)

    def break_before(self, row: int) -> None:
        self.sheet.row_breaks.append(Break(id=row - 1))

    def fit_one_page(self) -> None:
        self.sheet.page_setup.fitToHeight = 1

    def finish(self) -> None:
        sheet = self.sheet
        for column, width in self.widths.items():
            sheet.column_dimensions[get_column_letter(column)].width = width
        # Merged cells do not grow to fit their text.
        for row, columns, length in self._paragraphs:
            lines = math.ceil(length / sum(self.widths.get(column, 9) for column in columns) / 1.1)
            sheet.row_dimensions[row].height = max(sheet.row_dimensions[row].height or 0, min(400, 3 + 13 * lines))
        sheet.print_area = f"A1:{get_column_letter(self.corner[1])}{self.printed_rows or self.corner[0]}"


class Book:
    def __init__(self, kind: str, lang: str = "en") -> None:
        self.workbook, self.lang = Workbook(), lang
        self.workbook.remove(self.workbook.worksheets[0])
        self.workbook.properties.creator = f"xlact {__version__}"
        for name, value in (("xlact_kind", kind), ("xlact_format", str(FORMAT_VERSION))):
            self.workbook.custom_doc_props.append(StringProperty(name=name, value=value))  # type: ignore[attr-defined]
        self.kind = kind
        self.pages: list[Page] = []
        self.grids: dict[str, Grid] = {}
        self.places: dict[str, tuple[int, int, int, int]] = {}
        self.formula_cells: list[tuple[int, int, int]] = []
        self.values: Values = {}
        self._styles: dict[str, str] = {}

    def say(self, words: Words | tuple[Any, ...]) -> str:
        return say(self.lang, words)

    def literal(self, words: Words) -> str:
        return quoted(self.say(words))

    def page(self, name: Words, landscape: bool = False) -> Page:
        self.pages.append(Page(self, self.say(name), landscape))
        return self.pages[-1]

    def style(self, name: str) -> str:
        if name not in self._styles:
            self.workbook.add_named_style(style := styles.make_style(name))
            self._styles[name] = style.name
        return self._styles[name]

    def resolve(self, formula: str, page: Page, home: "Grid | None" = None, row: int = 0) -> str:
        """The formula with cell references, as it stands in this row (from 0) of its grid."""

        def reference(match: re.Match[str]) -> str:
            grid = self.grids[match[1]] if match[1] else home
            assert grid is not None
            return ("" if grid.page is page else grid.page.prefix) + grid.reference(match[2], match[3], row)

        return _REFERENCE.sub(reference, formula)

    def stamp(self, page: Page, row: int) -> int:
        """States the versions, and returns the next free row."""
        page.put(row, 1, ("Written by", "Dibuat oleh"))
        page.put(row, 2, f"xlact {__version__}", "plain")
        page.put(row + 1, 1, ("Workbook kind", "Jenis buku kerja"))
        page.put(row + 1, 2, self.kind, "plain", "xlact_kind")
        page.put(row + 2, 1, ("Format version", "Versi format"))
        page.put(row + 2, 2, FORMAT_VERSION, "whole", "xlact_format")
        return row + 3

    def value(self, name: str) -> Any:
        """What a named formula came to, once the book is finished."""
        return self.values[self.places[name][:3]]

    def column_values(self, name: str) -> Sequence[Any]:
        sheet, top, column, rows = self.places[name]
        return [self.values[sheet, row, column] for row in range(top, top + rows)]

    def finish(self, known: Values | None = None) -> bytes:
        """The saved workbook. Its formulas are calculated, unless their values are `known`."""
        with _without_collection():
            for grid in self.grids.values():
                grid.write()
            for page in self.pages:
                page.finish()
            self.workbook.save(package := io.BytesIO())
        if not self.formula_cells:
            return package.getvalue()
        self.values = known if known is not None else calculate(package.getvalue(), self.formula_cells)
        return with_values(package.getvalue(), self.values)

    def error_cells(self) -> list[str]:
        return [
            f"{self.pages[sheet].prefix}{get_column_letter(column)}{row}"
            for (sheet, row, column), value in self.values.items()
            if isinstance(value, CellError)
        ]
