"""xlsx, xlsm, xls and ods."""

import io
import re
import zipfile
from contextlib import suppress
from pathlib import Path
from typing import Any

from openpyxl.utils import column_index_from_string
from python_calamine import CalamineWorkbook, PasswordError

from xlact.errors import XlactError
from xlact.inputs.cells import UNCALCULATED
from xlact.inputs.files.limits import OLE, Limits, corrupt, protected, require_size

Cells = list[list[Any]]
_NO_VALUE = re.compile(rb'<c (r="\w+")(?![^>]*t="str")[^>]*>(<f[^>]*/>|<f[^>]*>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>')
_FAR_CELL = re.compile(rb'<c r="([A-Z]{2,3})\d+"[^>/]*>')
_ODS_ERROR = re.compile(rb'office:string-value=""(?= calcext:value-type="error")')


def _with_errors_as_text(part: bytes) -> bytes:
    """Calamine reads an error value, and a formula never calculated, as a blank. A blank may mean 0."""
    if b"</f>" in part:
        part = _NO_VALUE.sub(rb'<c \1 t="str">\2<v>' + UNCALCULATED.encode() + b"</v></c>", part)
    return _ODS_ERROR.sub(b'office:string-value="#VALUE!"', part.replace(b' t="e"', b' t="str"'))


def _require_compact(part: bytes, path: Path, limits: Limits) -> None:
    """Calamine lays out the whole rectangle, so one stray cell far away could take all the memory."""
    last_row = re.match(
        rb'<c r="[A-Z]+(\d+)', part[max(0, part.rfind(b'<c r="', 0, max(0, part.rfind(b"</c>")))) :][:40]
    )
    columns = [column_index_from_string(name.decode()) for name in set(_FAR_CELL.findall(part))]
    if last_row:
        require_size(path, limits, int(last_row[1]), max(columns, default=1))


def _prepared(path: Path, limits: Limits) -> io.BytesIO:
    with zipfile.ZipFile(path) as package:
        if "META-INF/manifest.xml" in package.namelist() and b"encryption-data" in package.read(
            "META-INF/manifest.xml"
        ):
            raise protected(path)
        with zipfile.ZipFile(copy := io.BytesIO(), "w") as target:
            for name in dict.fromkeys(package.namelist()):
                part = package.read(name)
                if re.fullmatch(r"xl/worksheets/[^/]+\.xml|content\.xml", name):
                    _require_compact(part, path, limits)
                    part = _with_errors_as_text(part)
                target.writestr(name, part)
    copy.seek(0)
    return copy


def _mark_xls_errors(content: bytes, sheets: dict[str, Cells]) -> None:
    import xlrd

    for sheet in xlrd.open_workbook(file_contents=content, logfile=io.StringIO()).sheets():
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind == xlrd.XL_CELL_ERROR:
                    with suppress(KeyError, IndexError):
                        sheets[sheet.name][row][column] = xlrd.error_text_from_code[sheet.cell_value(row, column)]


def read_workbook(path: Path, head: bytes, limits: Limits) -> dict[str, Cells]:
    """The cells of each sheet that has any, from A1."""
    sheets = {}
    try:
        is_old = head.startswith(OLE)
        book = CalamineWorkbook.from_filelike(io.BytesIO(path.read_bytes()) if is_old else _prepared(path, limits))
        for name in book.sheet_names:
            sheet = book.get_sheet_by_name(name)
            if sheet.end:
                require_size(path, limits, sheet.end[0] + 1, sheet.end[1] + 1)
                sheets[name] = sheet.to_python(skip_empty_area=False)
        if is_old:
            _mark_xls_errors(path.read_bytes(), sheets)
    except (XlactError, KeyboardInterrupt):
        raise
    except PasswordError:
        raise protected(path) from None
    except BaseException:  # A panic in calamine is no Exception.
        raise corrupt(path) from None
    return sheets
