"""The values of 1 that textbooks tabulate: insurances, endowments and annuities."""

from dataclasses import replace

import numpy as np

from xlact.arrays import Array
from xlact.basis import Basis
from xlact.batches import distinct, spreading
from xlact.errors import require_finite, require_whole
from xlact.interest import Interest
from xlact.mortality import Mortality
from xlact.policy import Contracts
from xlact.valuation.streams import BENEFITS, value_streams

FOR_LIFE = np.array([np.nan])
AT_ONCE = np.zeros(1)


def present_value(
    table: Mortality,
    interest: Interest,
    age: Array,
    term: Array = FOR_LIFE,
    defer: Array = AT_ONCE,
    *,
    on_death: bool = False,
    at_maturity: bool = False,
    annuity: bool = False,
    m: float = 1.0,
    arrears: bool = False,
    moment: int = 1,
) -> Array:
    """The term, blank for life, starts after the deferral."""
    (age, term, defer), index = distinct(age, term, defer)
    if moment != 1:
        interest = replace(interest, moment=moment)
    with spreading(index), np.errstate(all="ignore"):
        require_whole(age, "age", 0, 1000)
        require_whole(term, "term", 0)
        require_whole(defer, "defer", 0)
        columns = np.empty((7, len(age)))
        columns[:3] = age, defer, np.fmin(defer + term, np.inf)
        columns[3:].T[:] = 0, on_death, at_maturity, annuity
        streams = value_streams(Contracts(columns, benefit_m=m, arrears=arrears), Basis(table, interest))
        return require_finite(streams.values[BENEFITS, 0]).take(index)
