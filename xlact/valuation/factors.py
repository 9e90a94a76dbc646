"""What mortality and interest make of the payments within one policy year.

Each factor is a value at the start of the year, for a life then alive, of what falls due from fraction s
of the year to its end. `cells` picks policy years and ages out of a Lifetimes.
"""

from collections.abc import Callable

import numpy as np

from xlact.arrays import Array, Reals
from xlact.frequency import CONTINUOUS, SAME_DATE
from xlact.interest import Interest
from xlact.valuation.lifetimes import Lifetimes
from xlact.valuation.quadrature import integrate_to_year_end


def next_date(s: Reals, m: float) -> Array:
    """The number, from 0 to m, of the first payment date at or after s."""
    return np.ceil((s - SAME_DATE) * m).astype(np.intp)


def _tails(terms: Array) -> Array:
    """Sums from each row to the last, and then a row of zeros."""
    tails = np.zeros((len(terms) + 1, terms.shape[1]))
    np.cumsum(terms[::-1], axis=0, out=tails[-2::-1])
    return tails


class Factors:
    def __init__(self, lives: Lifetimes, interest: Interest) -> None:
        self.lives, self.interest, self.mortality = lives, interest, lives.mortality
        self.v = interest.discount(lives.k, 1.0)
        self.carry = self.v * lives.p
        """The value at the start of each year of 1 at its end, if alive."""

    def alive(self, cells: Array, s: Array) -> Array:
        """The value of 1 at fraction s, if alive."""
        age, k = self.lives.age.take(cells), self.lives.k.take(cells)
        return self.interest.discount(k, s) * self.mortality.surviving(age, k, s)

    def payments(self, m: float, cells: Array, s: Reals = 0.0, arrears: bool = False) -> Reals:
        """1 a year in m instalments while alive."""
        if m == 1:
            return self.carry.take(cells) if arrears else 1.0 * (s <= SAME_DATE)
        if m == CONTINUOUS:
            return self._by_cell(self._continuous_payments, cells, s)
        age, k, dates = self.lives.age, self.lives.k, (np.arange(m)[:, None] + arrears) / m
        terms = self.interest.discount(k, dates) * self.mortality.surviving(age, k, dates) / m
        return _tails(np.nan_to_num(terms)).take(next_date(s, m) * len(k) + cells)

    def claims(self, m: float, cells: Array, s: Reals = 0.0) -> Array:
        """1 on death, paid at the end of its m-th of a year."""
        if m == CONTINUOUS:
            return self._by_cell(self._continuous_claims, cells, s)
        if m == 1 and isinstance(s, float) and s == 0:
            return (self.v * self.lives.q).take(cells)

        def until_next_date(age: Array, k: Array, s: Reals) -> Array:
            date = next_date(s, m) / m
            return self.interest.discount(k, date) * self.mortality.deaths(age, k, s, date)

        age, k, dates = self.lives.age, self.lives.k, np.arange(m + 1)[:, None] / m
        terms = self.interest.discount(k, dates[1:]) * self.mortality.deaths(age, k, dates[:-1], dates[1:])
        later = _tails(np.nan_to_num(terms)).take(next_date(s, m) * len(k) + cells)
        return later + self._by_cell(until_next_date, cells, s)

    def _by_cell(self, factor: Callable[[Array, Array, Reals], Array], cells: Array, s: Reals) -> Array:
        age, k = self.lives.age, self.lives.k
        if isinstance(s, float):
            return np.nan_to_num(factor(age, k, s)).take(cells)
        return factor(age.take(cells), k.take(cells), s)

    def _integrate(self, function: Callable[[Array], Array], s: Reals, size: int) -> Array:
        kinks = self.mortality.kinks + self.interest.kinks
        return integrate_to_year_end(function, s, kinks, self.mortality.is_polynomial, size)

    def _continuous_payments(self, age: Array, k: Array, s: Reals) -> Array:
        return self._integrate(lambda u: self.interest.discount(k, u) * self.mortality.surviving(age, k, u), s, len(k))

    def _continuous_claims(self, age: Array, k: Array, s: Reals) -> Array:
        """By parts, which needs no density and so allows death at once."""
        interest, deaths = self.interest, self.mortality.deaths
        early = self._integrate(
            lambda u: interest.force(k, u) * interest.discount(k, u) * deaths(age, k, s, u), s, len(k)
        )
        return interest.discount(k, 1.0) * deaths(age, k, s, 1.0) + early
