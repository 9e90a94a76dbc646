"""Functions that return text for other functions to take."""

from xlact.functions.arguments import LAW_KIND
from xlact.functions.registry import worksheet_function
from xlact.mortality import Mortality
from xlact.mortality.adjusted import Adjusted
from xlact.mortality.laws import LAWS
from xlact.version import __version__


@worksheet_function("makeham", [[0.00022, 2.7e-6, 1.124]], kind=LAW_KIND)
def LAW(kind: str, parameters: list[float]) -> str:
    """The table text of a mortality law."""
    return LAWS[kind](parameters).text


@worksheet_function("TMI4-M", 1.25, 3, optional="factor age_shift fractional")
def ADJUST(table: Mortality, factor: float, age_shift: float, fractional: str) -> str:
    """The table text of a table whose rates are scaled and shifted."""
    return Adjusted(table, factor, age_shift, fractional).text


@worksheet_function()
def XLACT_VERSION() -> str:
    """The version of xlact that answers."""
    return __version__
