"""The xlact command."""

import atexit
import gc
import os
import signal
import sys
from typing import Annotated

import typer

from xlact.cli import addin, care, fit, rates, report, surplus, table, value
from xlact.errors import XlactError
from xlact.version import __version__

app = typer.Typer(add_completion=False, no_args_is_help=True, rich_markup_mode=None, pretty_exceptions_enable=False)
for command in (report.report, rates.rates, value.value, table.table, fit.fit, care.care, surplus.surplus):
    app.command()(command)
app.add_typer(addin.app, name="addin")


def _print_version(asked: bool) -> None:
    if asked:
        print(f"xlact {__version__}")
        raise typer.Exit


@app.callback()
def xlact(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """Life insurance premiums and reserves, with expenses.

    \b
    Example:
      xlact report --age 40 --interest 6% --benefit 100000 -o policy.xlsx
    """


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A console that lacks a character must not stop a run.
        getattr(stream, "reconfigure", lambda **_: None)(errors="replace")
    # So that a run which is told to stop removes its temporary file.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    # Python would spend a fifth of a second searching the libraries' objects for garbage as it ends.
    atexit.register(gc.freeze)
    try:
        app(prog_name="xlact")
    except XlactError as error:
        print(f"xlact: {error}", file=sys.stderr)
        sys.exit(2)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
