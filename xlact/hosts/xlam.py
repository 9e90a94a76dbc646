"""Builds the Excel add-in from the template of the installed xlwings, and reads one back."""

import io
import re
import tempfile
import zipfile
from importlib.metadata import distribution
from pathlib import Path
from xml.sax.saxutils import escape, unescape

from pyopenvba import ExcelFile

from xlact.errors import XlactError
from xlact.hosts.answers import MODULE
from xlact.hosts.findings import stamp
from xlact.hosts.vba import VBA_EVENTS, vba_source

_CONFIG = "xl/worksheets/sheet1.xml"


def _replaced(pattern: str, new: str, text: str) -> str:
    changed, count = re.subn(pattern, lambda _: new, text, flags=re.DOTALL)
    if count != 1:
        raise XlactError("This xlwings has an add-in template that xlact does not know. Install xlwings 0.37.8.")
    return changed


def _crlf(code: str) -> str:
    return code.replace("\r\n", "\n").replace("\n", "\r\n")


def _with_code(target: Path) -> None:
    with ExcelFile(str(distribution("xlwings").locate_file("xlwings/quickstart_addin.xlam"))) as book:
        bridge = _replaced(
            r'PROJECT_NAME As String = "\w+"', 'PROJECT_NAME As String = "xlact"', book.get_module("xlwings")
        )
        book.set_module("xlwings", bridge)
        book.set_module("ThisWorkbook", _crlf(book.get_module("ThisWorkbook") + VBA_EVENTS))
        source = vba_source()
        book.vba_project().delete_module("Module1")
        book.vba_project().add_module(MODULE, _crlf(f'Attribute VB_Name = "{MODULE}"\n{stamp(source)}{source}'))
        book.save(target)


def _config_rows(interpreter: str) -> str:
    # Off the path, a file beside a user's workbook cannot stand in for one of our modules.
    settings = {"Interpreter_Win": interpreter, "ADD_WORKBOOK_TO_PYTHONPATH": "false"}
    rows = []
    for row, setting in enumerate(settings.items(), 1):
        cells = (
            f'<c r="{column}{row}" t="inlineStr"><is><t>{escape(text)}</t></is></c>'
            for column, text in zip("AB", setting, strict=True)
        )
        rows.append(f'<row r="{row}">{"".join(cells)}</row>')
    return f"<sheetData>{''.join(rows)}</sheetData>"


def build_addin(interpreter: str) -> bytes:
    output = io.BytesIO()
    with tempfile.TemporaryDirectory() as folder:
        _with_code(path := Path(folder, "xlact.xlam"))
        with zipfile.ZipFile(path) as source, zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as target:
            for name in source.namelist():
                part = source.read(name)
                if name == "xl/workbook.xml":
                    part = _replaced(r'name="_?\w+\.conf"', 'name="xlact.conf"', part.decode()).encode()
                elif name == _CONFIG:
                    part = _replaced("<sheetData>.*</sheetData>", _config_rows(interpreter), part.decode()).encode()
                target.writestr(name, part)
    return output.getvalue()


def read_addin(path: Path) -> tuple[str, str, str] | None:
    """Its wrappers, its interpreter and its version of xlwings; None if xlact did not build it."""
    try:
        with ExcelFile(path) as book, zipfile.ZipFile(path) as package:
            code, bridge = book.get_module(MODULE), book.get_module("xlwings")
            config = package.read(_CONFIG).decode()
    except Exception:
        return None
    interpreter = re.search(r'r="B1"[^>]*><is><t>([^<]*)', config)
    version = re.search(r"xlwings64-([\w.]+)\.dll", bridge)
    return code, unescape(interpreter[1]) if interpreter else "", version[1] if version else ""
