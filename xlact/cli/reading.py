"""Turning the text of flags into values."""

from typing import Any

import numpy as np

from xlact.cli.flags import flag
from xlact.errors import XlactError
from xlact.functions.arguments import ARGUMENTS
from xlact.functions.calling import Parameter
from xlact.inputs.cells import plain
from xlact.policy import Policies

POLICY_FIELDS = ("plan", "age", "benefit", "term", "pay_term", "premium", "premium_m", "benefit_m")
_REQUIRED = ("age", "benefit")


def required(value: Any, name: str, example: str) -> Any:
    if value is None:
        raise XlactError(f"{flag(name)} is required, as in {flag(name)} {example}.")
    return value


def read_field(name: str, value: Any, label: str) -> Any:
    """As the worksheet argument of that name, with 0 and blank for the default."""
    value = 0 if value == "0" else plain(value)
    return Parameter(label, ARGUMENTS[name], name not in _REQUIRED).read(value, alone=True)


def make_policies(fields: dict[str, Any]) -> Policies:
    columns: dict[str, Any] = {
        name: np.atleast_1d(fields[name]) for name in fields if ARGUMENTS[name].passed == "column"
    }
    return Policies(**fields | columns)
