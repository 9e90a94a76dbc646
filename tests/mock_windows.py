"""Runs xlwings' real Windows code with its COM modules mocked. It must have a process to itself.

Reads calls as JSON from standard input, and prints the outcomes and the stock wrappers.
"""

import atexit
import ctypes
import datetime
import importlib
import io
import json
import sys
from types import SimpleNamespace
from unittest.mock import MagicMock, patch

import xlwings as xw


def mock_com():
    names = "pythoncom pywintypes win32api win32con win32gui win32process win32timezone win32event win32com"
    names += " win32com.client win32com.server win32com.server.util win32com.server.dispatcher win32com.server.policy"
    for name in names.split():
        sys.modules[name] = MagicMock()
        sys.modules[name].__file__ = name
        parent, _, child = name.rpartition(".")
        if parent:
            setattr(sys.modules[parent], child, sys.modules[name])
    sys.modules["pywintypes"].TimeType = type("TimeType", (datetime.datetime,), {})
    sys.modules["pywintypes"].com_error = sys.modules["pythoncom"].com_error = type("com_error", (Exception,), {})
    for name in ("CDispatch", "CoClassBaseClass", "DispatchBaseClass"):
        setattr(sys.modules["win32com.client"], name, type(name, (), {}))
    sys.modules["win32com.server.util"].unwrap.side_effect = ValueError
    with (
        patch.multiple(ctypes, oledll=MagicMock(), windll=MagicMock(), PyDLL=MagicMock(), create=True),
        patch.object(atexit, "register"),
    ):
        windows = importlib.import_module("xlwings._xlwindows")
    xw.engines.add(xw.Engine(impl=windows.engine))
    xw.engines.active = xw.engines["excel"]
    udfs = importlib.import_module("xlwings.udfs")
    xw.func, xw.arg, xw.ret = udfs.xlfunc, udfs.xlarg, udfs.xlret
    return udfs, importlib.import_module("xlwings.com_server").XLPython()


def as_com(value):
    return tuple(map(as_com, value)) if isinstance(value, list) else value


def outcome(server, module, name, arguments):
    try:
        return server.CallUDF(module, name, as_com(arguments))
    except ValueError as error:
        return f"raised: {error}"


if __name__ == "__main__":
    xlwings_udfs, bridge = mock_com()
    outcomes = [outcome(bridge, *call) for call in json.load(sys.stdin)]
    top_level, vba = importlib.import_module("udfs"), io.StringIO()
    xlwings_udfs.generate_vba_wrapper("udfs", top_level, vba, SimpleNamespace(Name="book.xlsm"))
    declared = {name: value.__xlfunc__ for name, value in vars(top_level).items() if hasattr(value, "__xlfunc__")}
    print(json.dumps({"outcomes": outcomes, "vba": vba.getvalue(), "declared": declared}))
