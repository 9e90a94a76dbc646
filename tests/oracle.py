"""A slow, direct valuation that shares no code with xlact: it walks through every time of death."""

import cmath
import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

NODES, WEIGHTS = np.polynomial.legendre.leggauss(8)


def table_life(rates):
    """Survival with deaths uniform in each year. Like the others it takes complex times, for its derivative."""
    lives = np.cumprod([1, *(1 - q for q in rates)])
    return lambda t: lives[int(t.real)] * (1 - (t - int(t.real)) * rates[int(t.real)]) if t.real < len(rates) else 0j


def makeham_life(age, a, b, c):
    return lambda t: cmath.exp(-a * t - b * c**age * (c**t - 1) / math.log(c))


def first_death(x, y):
    return lambda t: x(t) * y(t)


def last_death(x, y):
    return lambda t: x(t) + y(t) - x(t) * y(t)


@dataclass
class Direct:
    alive: object
    forwards: list
    benefit: float
    plan: str
    term: float = math.inf
    pay_term: float | None = None
    premium_m: object = 1
    benefit_m: object = 1
    expenses: tuple = ()
    """Per, amount, and issue, claim or the first and last policy year."""
    multiplier: object = lambda time: 1
    steps: int = 1
    horizon: int = 60

    def v(self, time):
        rates = [self.forwards[min(year, len(self.forwards) - 1)] for year in range(int(time) + 1)]
        return math.prod(1 / (1 + rate) for rate in rates[:-1]) * (1 + rates[-1]) ** -float(time - int(time))

    def cost(self, premium, when):
        bases = {"premium": premium, "policy": 1, "benefit": self.benefit}
        total = 0
        for per, amount, timing in self.expenses:
            if isinstance(when, str) or isinstance(timing, str):
                total += amount * bases[per] * (when == timing)
            elif timing[0] <= when <= timing[1] and (per != "premium" or when <= (self.pay_term or self.term)):
                total += amount * bases[per]
        return total

    def running(self, premium, start, stop):
        """The value at issue of what a life alive from start to just before stop pays and is paid."""
        year = int(start) + 1
        outgo = self.cost(premium, year) - premium * (year <= (self.pay_term or self.term))
        is_paid = self.plan == "deferred_annuity" and year > self.term
        annuity = self.benefit * self.multiplier(year - 1 - self.term) if is_paid else 0
        total = 0
        for amount, m in ((outgo, self.premium_m), (annuity, self.benefit_m)):
            if m == "continuous":
                half = float(stop - start) / 2
                total += (
                    amount * half * sum(w * self.v(start + half * (1 + x)) for x, w in zip(NODES, WEIGHTS, strict=True))
                )
            elif (start * m).denominator == 1:
                total += amount / m * self.v(start)
        return total

    def outcomes(self, premium, t):
        t = Fraction(t).limit_denominator(10_000)
        end = self.horizon if self.plan in ("whole_life", "deferred_annuity") else self.term
        frequencies = [m for m in (self.premium_m, self.benefit_m, self.steps) if m != "continuous"]
        dates = sorted({t} | {Fraction(n, m) for m in frequencies for n in range(end * m + 1) if Fraction(n, m) > t})
        paid = self.cost(premium, "issue") * (t == 0)
        found = []
        for start, stop in zip(dates, dates[1:], strict=False):  # noqa: RUF007
            half = float(stop - start) / 2
            for node, weight in zip(NODES, WEIGHTS, strict=True):
                death = start + half * (1 + node)
                chance = -self.alive(complex(death, 1e-30)).imag / 1e-30 * weight * half
                m = self.benefit_m
                claim = self.benefit * self.multiplier(death) + self.cost(premium, "claim")
                claim *= self.v(death if m == "continuous" else math.ceil(death * m) / m)
                insured = self.plan in ("whole_life", "term", "endowment")
                found.append((chance, paid + self.running(premium, start, death) + claim * insured))
            paid += self.running(premium, start, stop)
        if self.plan in ("endowment", "pure_endowment"):
            paid += (self.benefit * self.multiplier(end - 0.5) + self.cost(premium, "claim")) * self.v(end)
        found.append((self.alive(complex(end)).real, paid))
        chances, losses = np.array(found, dtype=float).T
        return chances / self.alive(complex(t)).real, losses / self.v(t)

    def reserve(self, premium, t):
        chances, losses = self.outcomes(premium, t)
        return chances @ losses

    def variance(self, premium, t):
        chances, losses = self.outcomes(premium, t)
        return chances @ (losses - chances @ losses) ** 2

    def premium(self):
        free, charged = self.reserve(0, 0), self.reserve(self.benefit, 0)
        return self.benefit * free / (free - charged)
