"""Yearly mortality for a set of ages at issue, and how far ahead a lifelong sum must look."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from xlact.arrays import Array
from xlact.interest import Interest
from xlact.mortality import Mortality

USUAL_YEARS = 256
_MOST_YEARS = 1 << 17
_NEGLIGIBLE = -36.0
"""The log of a discounted chance of survival that no longer adds to a sum."""


@dataclass(frozen=True, eq=False)
class Lifetimes:
    """Cells run by policy year, then by age. Rates that are not known are held as certain death."""

    mortality: Mortality
    ages: Array
    years: int
    age: Array
    k: Array
    q: Array
    p: Array
    known: Array
    """By age, the years for which there are rates; infinite if none is lacking."""
    ends: Array
    """By age, the years after which nobody is alive; infinite if that never comes."""


def _first(flags: Array) -> Array:
    return np.where(flags.any(axis=0), flags.argmax(axis=0), np.inf)


def _follow(mortality: Mortality, ages: tuple[float, ...], years: int) -> Lifetimes:
    age, k = np.array(ages), np.arange(years)[:, None]
    q, p = mortality.dying(age, k), mortality.surviving(age, k)
    known, ends = _first(np.isnan(q)), _first(p == 0) + 1
    known, ends = np.where(known < ends, known, np.inf), np.where(known < ends, np.inf, ends)
    years = int(min(years, np.minimum(known + 1, ends).max()))
    q, p = np.nan_to_num(q[:years], nan=1.0).ravel(), np.nan_to_num(p[:years]).ravel()
    return Lifetimes(mortality, age, years, np.tile(age, years), k[:years, 0].repeat(len(age)), q, p, known, ends)


_follow_cached = lru_cache(maxsize=128)(_follow)


def lifetimes(mortality: Mortality, ages: tuple[float, ...], years: int) -> Lifetimes:
    """Follows each age for this many years, or until all are dead or off the table."""
    return (_follow_cached if years * len(ages) <= 1 << 16 else _follow)(mortality, ages, years)


def whole_lifetimes(
    mortality: Mortality, ages: tuple[float, ...], interest: Interest, growth: float, reach: int
) -> tuple[Lifetimes, Array | None]:
    """Follows each age until what lies beyond is negligible, as seen from any time up to `reach`.

    Also says which ages converge, if some do not.
    """
    years = USUAL_YEARS
    while True:
        lives = lifetimes(mortality, ages, years + reach)
        if lives.years < years + reach:
            return lives, None
        with np.errstate(divide="ignore"):
            steps = np.log(lives.p) - interest.force(lives.k) + growth
        logs = np.cumsum(steps.reshape(lives.years, -1)[reach:], axis=0)
        converges = (logs[-1] < logs.max(axis=0, initial=0) + _NEGLIGIBLE) | np.isfinite(lives.ends)
        if converges.all():
            return lives, None
        if years >= _MOST_YEARS:
            return lifetimes(mortality, ages, USUAL_YEARS + reach), converges
        years *= 2
