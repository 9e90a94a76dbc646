"""Recalculates 10,000 RESERVE_E cells in headless LibreOffice, with a named table and with a range."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from openpyxl import Workbook, load_workbook

from xlact.functions import QX, RESERVE_E
from xlact.functions.calling import read_range
from xlact.hosts.answers import flat_answer

CELLS = [(20 + n % 40, n // 40 % 10, 1000.0 + n, 10 + n // 400) for n in range(10_000)]
RATES = [[age, QX(age, "TMI4-M")] for age in range(112)]


def recalculate(folder: Path, table: str, cells: list[tuple[int, int, float, int]]) -> float:
    book = Workbook()
    for age, t, benefit, term in cells:
        book.active.append([f'=RESERVE_E({age},0.06,{t},{benefit},"illustrative","endowment",{term},,{table})'])
    rates = book.create_sheet("Rates")
    for row in RATES:
        rates.append(row)
    book.save(folder / "cells.xlsx")
    office = ["soffice", f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]
    start = time.perf_counter()
    subprocess.run(
        [*office, "--convert-to", "xlsx", "--outdir", folder / "out", folder / "cells.xlsx"],
        check=True,
        capture_output=True,
    )
    seconds = time.perf_counter() - start
    shown = list(load_workbook(folder / "out" / "cells.xlsx", data_only=True).worksheets[0].values)
    ages, times, benefits, terms = map(np.array, zip(*cells, strict=True))
    np.testing.assert_allclose(
        shown, RESERVE_E(ages, 0.06, times, benefits, "illustrative", "endowment", terms, 0, "TMI4-M"), atol=1e-8
    )
    return seconds


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        install = ["addin", "install", "--host", "libreoffice", "--profile", f"{name}/profile"]
        subprocess.run([sys.executable, "-m", "xlact", *install], check=True, capture_output=True)
        print(f"One cell, with starting and saving: {recalculate(Path(name), '0', CELLS[:1]):.1f} s")
        for kind, table in (("a named table", '"TMI4-M"'), ("a range of 112 rows", "Rates!$A$1:$B$112")):
            print(f"10,000 cells on {kind}: {recalculate(Path(name), table, CELLS):.1f} s")
    for age, t, benefit, term in CELLS:
        flat_answer("RESERVE_E", [age, 0.06, t, benefit, "illustrative", "endowment", term, 0, [*map(list, RATES)]])
    print(f"The worker's code builds that range {read_range.cache_info().misses} time(s) for the 10,000 calls")
