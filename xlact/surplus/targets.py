"""The least loading, and the least capital, that reach a probability of solvency. Each holds the other as given."""

import math
from dataclasses import dataclass

import numpy as np

from xlact.surplus.fund import PATHS, cash_flows, shortfall
from xlact.surplus.group import Group

HIGHEST_TARGET = 1 - 25 / PATHS
"""Past this, too few simulated paths lie in the tail to place it."""
_JUST_ABOVE = 1 + 1e-10


@dataclass(frozen=True)
class Least:
    """0 means that none is needed."""

    loading: float | None
    """None if no loading is enough."""
    capital: float

    def rounded_up(self) -> "Least":
        """To the digits that are shown, so that a figure copied from them does reach the target."""
        loading = None if self.loading is None else math.ceil(self.loading * 1e6) / 1e6
        return Least(loading, math.ceil(self.capital * 100) / 100)


def in_first_year(group: Group, target: float) -> Least:
    """On the model of each year on its own."""
    from scipy.stats import poisson

    deaths = float(poisson.ppf(target, group.lives * group.q[0])) if group.q[0] else 0.0
    income, v = group.capital + group.lives, float(group.v[0])
    loading = max(group.benefit * deaths * v / income * _JUST_ABOVE - 1, 0.0) if income > 0 else None
    return Least(loading, max(group.claim * deaths * v * _JUST_ABOVE - group.lives, 0.0))


@np.errstate(all="ignore")
def over_years(group: Group, years: int, target: float) -> Least:
    """With the fund carried over. Each path has its own least loading and capital, so the answer is a percentile."""
    capital, claim = np.full(PATHS, -np.inf), np.full(PATHS, np.inf)
    for premiums, claims, _ in cash_flows(group, years):
        np.maximum(capital, shortfall(group, premiums, claims), out=capital)
        np.fmin(claim, (group.capital + premiums) / claims, out=claim)
    needed = math.ceil(target * PATHS)
    largest_claim = float(np.sort(claim)[-needed])
    loading = max(group.benefit / largest_claim * _JUST_ABOVE - 1, 0.0) if largest_claim > 0 else None
    return Least(loading, max(float(np.sort(capital)[needed - 1]) * _JUST_ABOVE, 0.0))
