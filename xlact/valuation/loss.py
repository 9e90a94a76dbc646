"""The distribution of one policy's loss: by year of death, and within that year."""

from dataclasses import dataclass, replace

import numpy as np

from xlact.arrays import Array, at, exprel
from xlact.basis import Basis
from xlact.errors import XlactError, require, require_finite
from xlact.expense import CLAIM, ISSUE, Expenses, once, yearly
from xlact.frequency import CONTINUOUS, SAME_DATE
from xlact.policy import Contracts
from xlact.valuation.factors import next_date
from xlact.valuation.pricing import Priced
from xlact.valuation.quadrature import rule
from xlact.valuation.streams import value_streams

PREMIUM_TIMED, BENEFIT_TIMED, CLAIM_OF_ONE, CLAIM_OF_PATTERN = range(4)
"""What depends on the time of death within a year: 1 a year paid until then at either frequency, and the claim."""


@dataclass(frozen=True)
class DeathYears:
    """The four quantities above, valued at the start of each year (the last axis)."""

    chance: Array
    """Of dying in the year, if alive at its start."""
    mean: Array
    covariance: Array
    if_alive: Array
    """The two running quantities, for a life that outlives the year."""


def _paid_until(m: float, s: float, delta: Array, stops: Array, u: Array) -> tuple[Array, Array]:
    """1 a year from s until death at u, within the pieces that end at `stops`; and its slope in u."""
    if m == CONTINUOUS:
        return np.exp(-delta * s) * (u - s) * exprel(-delta * (u - s)), np.exp(-delta * u)
    first = next_date(s, m) / m
    span = np.maximum(next_date(stops, m) / m - first, 0)
    return np.exp(-delta * first) * span * exprel(-delta * span) / exprel(-delta / m), np.zeros(1)


def _quantities(contract: Contracts, k: Array, s: float, delta: Array, stops: Array, u: Array) -> Array:
    """Values and slopes (axis 0) of the four quantities (axis 1), by year, piece and node."""
    m, pattern = contract.benefit_m, contract.pattern
    claim = np.exp(-delta * (u if m == CONTINUOUS else next_date(stops, m) / m))
    slope = -delta * claim * (m == CONTINUOUS)
    amount = pattern.multiplier(k, contract.years, np.maximum(next_date(stops, pattern.steps) - 1, 0))
    pairs = (
        _paid_until(contract.premium_m, s, delta, stops, u),
        _paid_until(m, s, delta, stops, u),
        (claim, slope),
        (amount * claim, amount * slope),
    )
    result = np.empty((2, 4, len(k), *u.shape))
    for place, pair in enumerate(pairs):
        result[0, place], result[1, place] = pair
    return result


def death_years(contract: Contracts, basis: Basis, years: Array, s: float = 0.0) -> DeathYears:
    """For deaths after fraction s of each of these policy years."""
    table, frequencies = basis.table, (contract.premium_m, contract.benefit_m, contract.pattern.steps)
    dates = np.concatenate([table.kinks, *(np.arange(m + 1) / m for m in frequencies if m != CONTINUOUS)])
    edges = np.unique(np.append(dates[dates > s + SAME_DATE], [s, 1.0]))
    starts, stops = edges[:-1, None], edges[1:, None]
    k = years[:, None, None]
    delta = basis.interest.force(k)
    chance = table.deaths(contract.age, k, s, 1.0)
    scale = 1 / np.where(chance > 0, chance, 1.0)
    shares = table.deaths(contract.age, k, starts, stops) * scale
    values = _quantities(contract, k, s, delta, stops, stops)[0]
    if_alive = values[:2, :, -1, 0].copy()
    mean = np.einsum("ayph,yph->ay", values, shares)
    covariance = 0.0
    if CONTINUOUS in frequencies:
        # E g = g(end) F(end) less the integral of g' F over each piece.
        nodes, weights = rule(table.is_polynomial)
        u = starts + (stops - starts) * nodes
        inner, slopes = _quantities(contract, k, s, delta, stops, u)
        slopes *= table.deaths(contract.age, k, starts, u) * scale * (stops - starts) * weights
        mean -= slopes.sum(axis=(2, 3))
        cross = np.einsum("aypn,bypn->aby", inner - mean[:, :, None, None], slopes)
        covariance = -cross - cross.transpose(1, 0, 2)
    values -= mean[:, :, None, None]
    return DeathYears(
        chance[:, 0, 0], mean, covariance + np.einsum("ayph,byph->aby", values * shares, values), if_alive
    )


@dataclass(frozen=True)
class Loss:
    """One entry for each policy year of death, and a last for survival."""

    policy_years: Array
    probability: Array
    mean: Array
    variance_within: Array

    @property
    @np.errstate(all="ignore")
    def variance(self) -> float:
        overall = self.probability @ self.mean
        possible = self.probability > 0
        spread = ((self.mean - overall) ** 2 + self.variance_within)[possible]
        return max(0.0, float(require_finite(np.array([self.probability[possible] @ spread]))[0]))


@np.errstate(all="ignore")
def loss(priced: Priced, t: float, *, gross: bool = True, whole_tail: bool = False) -> Loss:
    """The loss at time t. Survivors at the end of the schedule count at their reserve, unless `whole_tail`."""
    contract, basis, benefit = priced.policies.contracts, priced.basis, priced.policies.benefit[0]
    reserve = priced.total_reserve if gross else priced.net_reserve
    reserve(np.array([t]))
    whole, fraction = priced.split_time(np.array([t]))
    first, s = int(whole[0]), 0.0 if fraction is None else float(fraction[0])
    lives = priced.streams(first).lives
    end = max(priced.last_time() + 1, first + 1)
    if whole_tail:
        squared = value_streams(contract, replace(basis, interest=replace(basis.interest, moment=2)), first)
        end = max(lives.years, squared.lives.years)
    end = int(min(end, contract.years[0], lives.ends[0]))
    k = np.arange(first, end)
    if not len(k):
        return Loss(k, np.ones(1), reserve(np.array([t])), np.zeros(1))

    parts = [death_years(contract, basis, years, start) for years, start in ((k[:1], s), (k[1:], 0.0)) if len(years)]
    chance, mean, covariance, if_alive = (
        np.concatenate([getattr(part, name) for part in parts], axis=-1)
        for name in ("chance", "mean", "covariance", "if_alive")
    )
    expenses = basis.expenses if gross else Expenses()
    premium = (priced.premium if gross else priced.net_premium)[0]
    amounts = _amounts(contract, expenses, k, benefit, premium)
    bases = {"premium": premium, "policy": 1.0, "benefit": benefit}
    at_issue = sum(once(expenses, per, ISSUE) * base for per, base in bases.items()) * (first + s == 0)

    table = basis.table
    alive = np.cumprod([1, *table.surviving(contract.age, k)]) / table.surviving(contract.age, k[:1], s)
    discount = np.cumprod([1, *basis.interest.discount(k, 1.0)]) / basis.interest.discount(k[:1], s)
    so_far = at_issue + np.cumsum([0, *(discount[:-1] * (amounts[:2] * if_alive).sum(axis=0))])
    remaining = reserve(np.array([end]))[0] if end < lives.ends[0] else 0.0
    return Loss(
        k + 1,
        alive * np.append(chance, 1),
        so_far + discount * np.append((amounts * mean).sum(axis=0), remaining),
        discount**2 * np.append(np.einsum("ay,aby,by->y", amounts, covariance, amounts), 0),
    )


def _amounts(contract: Contracts, expenses: Expenses, k: Array, benefit: float, premium: float) -> Array:
    """What multiplies each of the four quantities, by year."""
    running = benefit * yearly(expenses, "benefit", k) + yearly(expenses, "policy", k)
    running -= premium * (1 - yearly(expenses, "premium", k)) * (k < contract.pay_years)
    covered = k >= contract.start
    annuity = covered * contract.annuity * contract.pattern.multiplier(k - contract.start, contract.years)
    settlement = benefit * once(expenses, "benefit", CLAIM) + once(expenses, "policy", CLAIM)
    insured = covered * contract.on_death
    return np.array([running, benefit * annuity, settlement * insured, benefit * insured])


def variances(priced: Priced, t: Array) -> Array:
    """The variance of each policy's loss."""
    size = len(priced.total_reserve(t))
    found, reasons = np.zeros(size), {}
    for row in range(size):
        try:
            one = Priced(priced.policies.take(slice(row, row + 1)), priced.basis)
            found[row] = loss(one, float(at(t, row)), whole_tail=True).variance
        except XlactError as error:
            reasons[row] = f"The variance cannot be found. {error}"
    require(~np.isin(np.arange(size), list(reasons)), reasons.__getitem__)
    return found
