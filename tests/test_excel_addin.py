"""The Excel add-in as far as it can be tested without Excel: its file, its VBA and its installation."""

import sys
import zipfile
from pathlib import Path

import pytest
from oletools.olevba import VBA_Parser
from pyopenvba.apps.excel import ExcelApplication

from xlact.functions.registry import REGISTRY
from xlact.hosts import excel
from xlact.hosts.vba import vba_source

BRIDGE = """
Public Function CallUDF(where, called, request)
    If Failures > 0 Then
        Failures = Failures - 1
        Err.Raise 1000, , "gone"
    End If
    Asked = request
    CallUDF = Reply
End Function
"""
HARNESS = """
Public Asked As Variant, Reply As Variant, Result As Variant, Failures As Long
Function XLPy()
    Set XLPy = New Bridge
End Function
"""


@pytest.fixture
def vba():
    """Runs statements beside our wrappers, against a bridge that gives `Reply`."""
    app = ExcelApplication()
    app.add_workbook()
    # The interpreter lacks Application.Caller.
    app.add_module(vba_source().replace("Application.Caller", 'Range("C3")'), name="wrappers")
    app.add_module(HARNESS, name="harness")
    app.add_module(BRIDGE, name="Bridge", kind="class")
    steps = iter(range(1000))

    def run(statements, expression):
        name = f"Step{next(steps)}"
        app.add_module(f"Function {name}()\n{statements}\n{name} = {expression}\nEnd Function", name=f"In{name}")
        return app.run(name)

    return run


def test_every_wrapper_passes_its_name_and_arguments(vba):
    for name, function in REGISTRY.items():
        count = len(function.parameters)
        call = f"Reply = Array(1, 1, 2.5)\nResult = {name}({', '.join(map(str, range(count)))})"
        sent = " & ".join(["Asked(0)", *(f"Asked({place + 2})" for place in range(count))])
        assert vba(call, f"{sent} & Result") == f"{name}{''.join(map(str, range(count)))}2.5"


def test_wrappers_send_values_omissions_and_the_cell(vba):
    call = 'Range("A1:A2").Value = 40\nReply = Array(1, 1, 0)\nResult = AX(Range("A1:A2"), 0.06, , 12)'
    assert vba(call, "Asked(2)(2, 1) & Asked(4) & Asked(5) & Asked(7)") == "40#xlact:omitted12#xlact:omitted"
    assert vba("", "Asked(1)").endswith("!C3")


def test_a_refusal_is_an_error_value_in_its_own_cell(vba):
    assert vba("Reply = Array(1, 1, False)", "IsError(AX(40, 6))") is True
    grid = 'Reply = Array(2, 2, 0, False, "a", 4)\nResult = AX(40, 0.06)'
    assert vba(grid, "Result(0, 0) & IsError(Result(0, 1)) & Result(1, 0) & Result(1, 1)") == "0Truea4"


def test_long_text_comes_back_whole(vba):
    assert vba('Reply = Array(1, 1, String(3000, "q"))', 'Len(ADJUST("ILT"))') == 3000
    assert vba('Reply = Array(2, 1, String(3000, "q"), "b")', 'TypeName(ADJUST("ILT"))') == "String()"


def test_a_lost_bridge_is_reopened_once_and_then_reported(vba):
    assert vba("Reply = Array(1, 1, 7)\nResult = AX(40, 0.06)\nFailures = 1", "AX(40, 0.06)") == 7
    assert vba("Failures = 9", "IsError(AX(40, 0.06))") is True
    assert "xlact addin check. gone" in vba("", "XLACT_ERRORS()")


def test_the_built_add_in_reads_back(xlact):
    assert xlact("addin install -o xlact.xlam").status == 0
    parser = VBA_Parser("xlact.xlam")
    modules = {name: code for _, _, name, code in parser.extract_macros()}
    parser.close()
    ours = modules["xlact_functions.bas"]
    assert all(f"Public Function {name}(" in ours and f"'!{name}\"" in ours for name in REGISTRY)
    assert "Volatile" not in ours
    assert max(map(len, ours.splitlines())) < 1024
    assert 'PROJECT_NAME As String = "xlact"' in modules["xlwings.bas"]
    assert "Workbook_Open" in modules["ThisWorkbook.cls"]
    with zipfile.ZipFile("xlact.xlam") as package:
        assert 'name="xlact.conf"' in package.read("xl/workbook.xml").decode()
        assert sys.executable in package.read("xl/worksheets/sheet1.xml").decode()
    assert xlact("addin install -o xlact.xlam").refused("--force")


def test_install_check_and_uninstall_on_a_made_up_windows(xlact, monkeypatch, tmp_path):
    interpreter = tmp_path / "venv" / "Scripts" / "python.exe"
    start = tmp_path / "Microsoft" / "Excel" / "XLSTART"
    for path in (interpreter, start / "mine.xlam", tmp_path / "shipped", tmp_path / "venv" / excel._libraries()[0]):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("theirs")
    before = {path for path in tmp_path.rglob("*") if path.is_file()}
    monkeypatch.setattr(excel, "_shipped", lambda _: tmp_path / "shipped")
    monkeypatch.setattr(excel, "sys", type("Windows", (), {"platform": "win32", "executable": str(interpreter)}))
    monkeypatch.setattr(sys, "executable", str(interpreter))
    monkeypatch.setenv("APPDATA", str(tmp_path))
    assert xlact("addin check").out.startswith("missing")
    assert [xlact(f"addin {step}").status for step in ("install", "install", "check")] == [0, 0, 0]
    assert interpreter.with_name(excel._libraries()[1]).exists()
    interpreter.rename("elsewhere")
    assert "has moved" in xlact("addin check").out
    Path("elsewhere").rename(interpreter)
    xlact("addin uninstall")
    assert {path for path in tmp_path.rglob("*") if path.is_file()} == before


def test_a_mac_is_told_what_works_there(xlact, monkeypatch):
    monkeypatch.setattr(excel, "sys", type("Mac", (), {"platform": "darwin"}))
    assert xlact("addin install").refused("Windows", "live workbooks", "--host libreoffice")
