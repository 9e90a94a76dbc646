"""Installs the add-in where Excel for Windows loads it."""

import json
import os
import sys
from importlib.metadata import files, version
from pathlib import Path

from xlact.errors import XlactError
from xlact.hosts.findings import Finding, functions_finding, interpreter_finding
from xlact.hosts.vba import vba_source
from xlact.hosts.xlam import build_addin, read_addin
from xlact.saving import remove, save_in_place

_INSTALL = "Close Excel, and run: xlact addin install"


def _libraries() -> list[str]:
    return [f"xlwings{bits}-{version('xlwings')}.dll" for bits in (32, 64)]


def _is_beside_interpreter(library: str) -> bool:
    """xlwings looks in the interpreter's folder and the one above."""
    return any((folder / library).is_file() for folder in Path(sys.executable).parents[:2])


def _shipped(library: str) -> Path:
    for file in files("xlwings") or ():
        if file.name == library and (path := Path(str(file.locate()))).is_file():
            return path
    raise XlactError(f"xlwings lacks its {library}. Run: python -m pip install --force-reinstall --no-deps xlwings")


class Excel:
    def __init__(self) -> None:
        if sys.platform != "win32":
            raise XlactError(
                "xlwings functions need Excel for Windows. Here, use the live workbooks of xlact report, which need no "
                "add-in, or LibreOffice: xlact addin install --host libreoffice. To build the add-in only, add -o FILE."
            )
        roaming = Path(os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming")
        self.addin: Path = roaming / "Microsoft" / "Excel" / "XLSTART" / "xlact.xlam"
        # Not in XLSTART, where Excel opens every file.
        self.record: Path = roaming / "xlact" / "copied-libraries.json"

    def _copied(self) -> list[str]:
        try:
            return [path for path in json.loads(self.record.read_bytes()) if Path(path).match("xlwings*.dll")]
        except (OSError, ValueError, TypeError):
            return []

    def _require_ours(self) -> None:
        if self.addin.exists() and read_addin(self.addin) is None:
            raise XlactError(f"{self.addin} was not built by xlact, or is damaged. Move it away first.")

    def install(self) -> list[Path]:
        self._require_ours()
        addin = build_addin(sys.executable)
        lacking = {name: _shipped(name) for name in _libraries() if not _is_beside_interpreter(name)}
        written = [Path(sys.executable).with_name(name) for name in lacking]
        for target in written:
            save_in_place(target, lacking[target.name].read_bytes())
            save_in_place(self.record, json.dumps(sorted({*self._copied(), str(target)})).encode())
        save_in_place(self.addin, addin)
        return [self.addin, *written]

    def uninstall(self) -> list[Path]:
        self._require_ours()
        return [path for path in (self.addin, *map(Path, self._copied()), self.record) if remove(path)]

    def check(self) -> list[Finding]:
        if not self.addin.exists():
            return [Finding("missing", str(self.addin), _INSTALL)]
        if (read := read_addin(self.addin)) is None:
            return [Finding("stale", f"{self.addin} is damaged, or not xlact's", f"Move it away. {_INSTALL}")]
        code, interpreter, bridge = read
        found = [
            functions_finding(code, vba_source(), self.addin, _INSTALL),
            interpreter_finding(interpreter, _INSTALL),
        ]
        if bridge != version("xlwings"):
            found.append(Finding("stale", f"it was built for xlwings {bridge}, not {version('xlwings')}", _INSTALL))
        return found + [
            Finding("present", name) if _is_beside_interpreter(name) else Finding("missing", name, _INSTALL)
            for name in _libraries()
        ]
