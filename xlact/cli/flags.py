"""The flags that commands share, so that each means and reads the same everywhere."""

from pathlib import Path
from typing import Annotated, Any

import typer


def option(help: str, metavar: str, *names: str) -> Any:
    return typer.Option(*names, help=help, metavar=metavar, show_default=False)


Text = str | None
Age = Annotated[Text, option("The whole age at issue.", "AGE", "--age")]
Interest = Annotated[Text, option("Effective yearly, such as 6% or 0.06.", "RATE")]
Benefit = Annotated[Text, option("The sum insured, or an annuity's yearly amount.", "AMOUNT")]
Plan = Annotated[Text, option("whole_life (default), term, endowment, pure_endowment or deferred_annuity.", "NAME")]
Term = Annotated[Text, option("The term; for a deferred annuity, the deferral.", "YEARS")]
PayTerm = Annotated[Text, option("Years of premiums. Default: the term, or life.", "YEARS")]
Table = Annotated[Text, option("A table's name, table text or a file. See xlact table.", "TABLE", "--table")]
Expenses = Annotated[Text, option("illustrative, none, or a file. Default: none.", "LIST")]
PremiumM = Annotated[Text, option("Premiums a year: 1 (default) to 365, or continuous.", "M")]
BenefitM = Annotated[Text, option("1 (default) pays at the end of the year of death; up to 365, or continuous.", "M")]
Premium = Annotated[Text, option("The yearly premium really charged. Default: the gross premium.", "AMOUNT")]
Pattern = Annotated[Text, option("level (default), increasing, decreasing, growth(rate) or loan(rate, m).", "TEXT")]

Output = Annotated[Path | None, option("The workbook to write.", "FILE", "-o", "--output")]
Force = Annotated[bool, typer.Option("--force", help="Replace the output file if it exists.")]
Lang = Annotated[Text, option("The workbook's language: en (default) or id.", "en|id")]
Json = Annotated[bool, typer.Option("--json", help="Print the figures as JSON.")]


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")
