"""The Python door: describe a policy and a basis, and value them."""

import os
import re
import warnings
from dataclasses import KW_ONLY, dataclass, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from xlact.basis import Basis as EngineBasis
from xlact.errors import XlactError
from xlact.expense import Expenses
from xlact.functions.arguments import ARGUMENTS
from xlact.functions.calling import Parameter, call
from xlact.functions.policies import priced
from xlact.inputs.cells import plain
from xlact.inputs.columns import is_range
from xlact.inputs.frames import is_frame
from xlact.interest import Interest
from xlact.mortality import Mortality
from xlact.policy import Policies
from xlact.valuation import schedules
from xlact.valuation.loss import variances
from xlact.valuation.pricing import Priced

if TYPE_CHECKING:
    import pandas as pd

_OPTIONAL = ("term", "pay_term", "premium_m", "benefit_m", "pattern", "premium")


def _evaluate(body: Any, given: dict[str, Any], spills: bool = False) -> Any:
    """Runs `body` under the rules of the worksheet functions, but with flat arrays giving flat arrays."""
    parameters = [Parameter(name, ARGUMENTS[name], name in _OPTIONAL) for name in given]
    result = call(body, parameters, list(given.values()), spills, strict=True)
    if spills or not is_range(result):
        return result
    grid = np.asarray(result)
    is_flat = all(np.ndim(value) < 2 for name, value in given.items() if name != "pattern")
    return grid[:, 0] if is_flat else grid


def _read(name: str, value: Any) -> Any:
    return _evaluate(lambda **read: [[read[name]]], {name: value}, spills=True)[0][0]


def _rate(value: Any, name: str) -> Interest:
    return Parameter(name, ARGUMENTS["i"], optional=False).read(plain(value))


def table(
    source: Any,
    *,
    sheet: str | None = None,
    column: str | None = None,
    sex: str | None = None,
    year: int | str | None = None,
    first_age: int | None = None,
    per: float | None = None,
    decimal: str | None = None,
) -> Mortality:
    """A mortality table: from table text such as "TMI4-M", a file, rows, a DataFrame, a Series or a mapping.

    The keywords choose within a file, as the command's flags do. What is odd about it comes as a warning.
    """
    chosen = {
        "sheet": sheet,
        "column": column,
        "sex": sex,
        "year": year,
        "first_age": first_age,
        "per": per,
        "decimal": decimal,
    }
    is_plain = isinstance(source, str) and not re.search(r"[./\\]", source) and not os.path.exists(source)
    if (is_plain and set(chosen.values()) == {None}) or not (
        isinstance(source, str | os.PathLike) or is_frame(source) or is_range(source)
    ):
        return _read("table", source)
    from xlact.inputs.loading import make_choice, table_from_python

    reading = table_from_python(source, make_choice(**chosen))
    for warning in reading.warnings:
        warnings.warn(warning.removeprefix("Warning: "), stacklevel=2)
    return reading.table


def expenses(source: Any, *, sheet: str | None = None) -> Expenses:
    """A list of expenses: "illustrative", "none", or a file, rows or a DataFrame in the long or the wide form."""
    if isinstance(source, os.PathLike) or (isinstance(source, str) and ("." in source or os.path.isfile(source))):
        from xlact.inputs.loading import expenses_from_file

        return expenses_from_file(Path(source), sheet)
    return _read("expenses", source)


# Basis has parameters of the same names.
_table, _expenses = table, expenses


@dataclass(frozen=True)
class Policy:
    """One policy, or many: each field may be an array. Fields mean what the worksheet arguments do."""

    plan: Any
    age: Any
    benefit: Any
    term: Any = None
    pay_term: Any = None
    _: KW_ONLY
    premium_m: Any = 1
    benefit_m: Any = 1
    pattern: Any = "level"
    premium: Any = None

    def __post_init__(self) -> None:
        _evaluate(lambda **terms: Policies(**terms).benefit, _fields(self))


def _fields(policy: Policy) -> dict[str, Any]:
    return {field.name: getattr(policy, field.name) for field in fields(policy)}


class Basis(EngineBasis):
    """A table, an effective yearly rate of interest (or the text of a curve), and expenses."""

    def __init__(self, table: Any, interest: Any, expenses: Any = "none") -> None:
        super().__init__(_table(table), _rate(interest, "interest"), _expenses(expenses))


class Valuation:
    """What `value` returns. A figure is a float for one policy, and an array for many."""

    def __init__(self, policy: Policy, basis: Basis) -> None:
        self._given = _fields(policy) | {"i": basis.interest, "table": basis.table, "expenses": basis.expenses}
        self.net_premium = self._each(lambda policies: policies.net_premium)

    def _each(self, figure: Any, **times: Any) -> Any:
        def body(**read: Any) -> Any:
            at = [read.pop(name) for name in times]
            return figure(priced(**read), *at)

        return _evaluate(body, self._given | times)

    def _frame(self, columns: Any, **times: Any) -> "pd.DataFrame":
        import pandas as pd

        if np.size(self.net_premium) > 1 or any(map(np.ndim, times.values())):
            raise XlactError("A schedule is for one policy and one time. Value that policy on its own.")
        found: list[Any] = []

        def keep(*read: Any) -> float:
            found.append(columns(*read))
            return 0.0

        self._each(keep, **times)
        names, values = zip(*found[0], strict=True)
        return pd.DataFrame(dict(enumerate(values))).set_axis(list(names), axis=1)

    @property
    def gross_premium(self) -> Any:
        return self._each(lambda policies: policies.gross_premium)

    @property
    def loading(self) -> Any:
        return self.gross_premium - self.net_premium

    def reserve(self, t: Any) -> Any:
        """The expense-loaded reserve at any real time."""
        return self._each(Priced.total_reserve, t=t)

    def net_reserve(self, t: Any) -> Any:
        return self._each(Priced.net_reserve, t=t)

    def expense_reserve(self, t: Any) -> Any:
        return self.reserve(t) - self.net_reserve(t)

    def loss_variance(self, t: Any = 0) -> Any:
        return self._each(variances, t=t)

    def schedule(self) -> "pd.DataFrame":
        """t, age, and the net, expense and total reserve."""
        return self._frame(lambda policy: schedules.reserve_schedule(policy).items())

    def expense_schedule(self) -> "pd.DataFrame":
        return self._frame(schedules.expense_schedule)

    def loss_table(self, t: float = 0) -> "pd.DataFrame":
        return self._frame(lambda policy, at: schedules.loss_table(policy, float(at[0])).items(), t=t)


def value(policy: Policy, basis: Basis) -> Valuation:
    """Premiums, reserves and the loss of a policy, or of an array of policies."""
    if not isinstance(policy, Policy) or not isinstance(basis, Basis):
        raise XlactError("value takes a Policy and then a Basis.")
    return Valuation(policy, basis)


def value_portfolio(
    policies: "pd.DataFrame",
    *,
    interest: Any,
    date: Any = None,
    table: Any = None,
    table_male: Any = None,
    table_female: Any = None,
    expenses: Any = "none",
    pricing_interest: Any = None,
    age_basis: str = "last",
    date_order: str | None = None,
    decimal: str | None = None,
) -> "pd.DataFrame":
    """The policies with their status, premiums, reserves and message, as `xlact value` gives them.

    A bad row is refused in its own `status`, with a warning, and does not stop the rest.
    """
    from xlact.inputs.loading import read_decimal
    from xlact.inputs.policies.lives import builtin_pair
    from xlact.inputs.policies.rows import make_settings
    from xlact.inputs.policies.sources import from_frame
    from xlact.portfolio.holdings import Assumptions
    from xlact.reports.portfolio.valuation import PortfolioValuation

    def table_for(sex: int, given: Any) -> Mortality | None:
        source = table if given is None else given
        pair = builtin_pair(source) if isinstance(source, str) else None
        return pair[sex] if pair else None if source is None else _table(source)

    rate = _rate(interest, "interest")
    pricing = rate if pricing_interest is None else _rate(pricing_interest, "pricing_interest")
    settings = make_settings(
        (table_for(0, table_male), table_for(1, table_female)), date, age_basis, date_order, read_decimal(decimal)
    )
    valuation = PortfolioValuation(
        from_frame(policies), settings, Assumptions(rate, pricing, _expenses(expenses)), False
    )
    result = valuation.frame(policies)
    for english, _ in valuation.cautions():
        warnings.warn(english, stacklevel=2)
    return result
