"""Rebuilds the ready workbooks: python workbooks/rebuild.py [FOLDER]"""

import shlex
import subprocess
import sys
from pathlib import Path

from xlact.reports.tour import build_tour

HERE = Path(__file__).parent
_TEXTBOOK = "report --age 20 --interest 6% --benefit 100000 --expenses illustrative"
COMMANDS = {
    "endowment-3-years": "report --age 0 --interest 15% --benefit 1000 --plan endowment --term 3 "
    "--expenses illustrative --table 'q(0, 0.1, 0.1111111111111111, 0.5)'",
    "endowment-30-years": f"{_TEXTBOOK} --plan endowment --term 30",
    "whole-life": _TEXTBOOK,
}
TOUR = "function-tour"
NAMES = [*COMMANDS, TOUR]


def rebuild(name: str, folder: Path) -> Path:
    target = folder.absolute() / f"{name}.xlsx"
    if name == TOUR:
        target.write_bytes(build_tour())
        return target
    command = [sys.executable, "-m", "xlact", *shlex.split(COMMANDS[name]), "-o", str(target), "--force"]
    subprocess.run(command, cwd=HERE, check=True, stdout=subprocess.DEVNULL)
    return target


if __name__ == "__main__":
    for workbook in NAMES:
        rebuild(workbook, Path(sys.argv[1]) if sys.argv[1:] else HERE)
