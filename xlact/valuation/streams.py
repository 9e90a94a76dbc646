"""The one routine that values contracts: yearly amounts times factors, summed backwards from the end."""

from collections import OrderedDict
from threading import Lock

import numpy as np

from xlact.arrays import Array, Reals
from xlact.basis import Basis
from xlact.errors import require, show
from xlact.expense import CLAIM, ISSUE, once, yearly
from xlact.policy import Contracts
from xlact.valuation.factors import Factors
from xlact.valuation.lifetimes import Lifetimes, lifetimes, whole_lifetimes

BENEFITS, PREMIUMS, PER_BENEFIT, PER_POLICY, PER_PREMIUM = range(5)
"""The streams: benefits and premiums of 1, and the expenses on each base. Unused ones are left off the end."""
EXPENSE_STREAMS = {"benefit": PER_BENEFIT, "policy": PER_POLICY, "premium": PER_PREMIUM}
_CACHE_BYTES = 128 << 20
_CACHE_ENTRIES = 2048


def sum_backwards(values: Array, carry: Array) -> None:
    """Adds to each year's values those of the next year times `carry`, in place. Years are axis 1.

    No term is subtracted or divided, so negative interest and tiny survival lose no digits.
    """
    if carry.shape[1] > 16:
        for year in range(len(carry) - 1, -1, -1):
            values[:, year] += carry[year] * values[:, year + 1]
        return
    # With few contracts the loop itself is the cost, so double the span that each pass covers.
    span = 1
    while len(carry):
        values[:, :-span] += carry * values[:, span:]
        carry = carry[:-span] * carry[span:]
        span *= 2


class Streams:
    """`values[stream, t, contract]` is the value at whole time t, for a policy then in force."""

    def __init__(self, contracts: Contracts, basis: Basis, reach: int) -> None:
        self.contracts, self.basis = contracts, basis
        self.has_premiums = bool(contracts.pay_years[0])
        self.lives, self.age_place = self._follow_lives(reach)
        self.factors = Factors(self.lives, basis.interest)
        years, k = self.lives.years, np.arange(self.lives.years)[:, None]
        cells = k * len(self.lives.ages) + self.age_place
        flows = self._flows(contracts, k, cells, 0.0)
        self.values = np.zeros((len(flows), years + 1, len(self.age_place)))
        for stream, flow in enumerate(flows):
            self.values[stream, :-1] = flow
        self._add_maturities()
        sum_backwards(self.values, self.factors.carry.take(cells) * (k < contracts.years))
        if basis.expenses.items:
            for per, stream in EXPENSE_STREAMS.items():
                self.values[stream, 0] += once(basis.expenses, per, ISSUE)

    def _follow_lives(self, reach: int) -> tuple[Lifetimes, Array]:
        contracts, table = self.contracts, self.basis.table
        ages = tuple(sorted(set(contracts.age.tolist())))
        if ages[0] < table.first_age or ages[-1] > table.last_age:
            table.require_ages(contracts.age)
        place = np.searchsorted(ages, contracts.age)
        longest = contracts.years.max()
        if longest < np.inf:
            lives = lifetimes(table, ages, max(int(longest), 1))
        else:
            spans = contracts.columns[1:4]
            reach = int(max(reach, spans[spans < np.inf].max(), len(self.basis.interest.forwards)))
            growth = contracts.pattern.growth_force * self.basis.interest.moment
            lives, converges = whole_lifetimes(table, ages, self.basis.interest, growth, -(-reach // 64) * 64)
            if converges is not None:
                require(
                    converges[place] | (contracts.years < np.inf),
                    lambda _: (
                        f"The lifelong sum diverges, or is too slow to converge, on {show(table.name)} at "
                        f"interest of {self.basis.interest.text}. Use a higher rate of interest, or a term."
                    ),
                )
        if lives.known.min() < np.inf:
            # The last payment of a yearly annuity in advance needs no rate for its own year.
            spare = contracts.annuity * (contracts.benefit_m == 1 and not contracts.arrears)
            known = lives.known[place]
            require(contracts.years - spare <= known, lambda row: table.lacks(contracts.age[row], known[row]))
        return lives, place

    def _flows(self, contracts: Contracts, k: Array, cells: Array, s: Reals) -> list[Reals]:
        """By stream, the value at the start of year k of what falls due from fraction s to its end."""
        factors, pattern, expenses = self.factors, contracts.pattern, self.basis.expenses
        in_force = k < contracts.years
        covered = in_force & (k >= contracts.start)
        benefits: Reals = 0.0
        claims: Reals = 0.0
        if self.contracts.on_death.any():
            insured = covered * contracts.on_death
            benefits = claims = insured * factors.claims(contracts.benefit_m, cells, s)
        if self.contracts.annuity.any():
            paid = factors.payments(contracts.benefit_m, cells, s, contracts.arrears)
            benefits = benefits + covered * contracts.annuity * paid
        if pattern.kind != "level":
            amount = pattern.multiplier(k - contracts.start, contracts.years)
            benefits = benefits * amount
            for step in range(1, pattern.steps):
                amount, before = pattern.multiplier(k, contracts.years, step), amount
                since = max(s, step / pattern.steps) if isinstance(s, float) else np.maximum(s, step / pattern.steps)
                benefits = benefits + covered * (amount - before) * factors.claims(contracts.benefit_m, cells, since)
        if not self.has_premiums:
            return [benefits]
        running = in_force * factors.payments(contracts.premium_m, cells, s)
        premiums = running * (k < contracts.pay_years)
        if not expenses.items:
            return [benefits, premiums]
        per_benefit, per_policy = (
            yearly(expenses, per, k) * running + once(expenses, per, CLAIM) * claims for per in ("benefit", "policy")
        )
        return [benefits, premiums, per_benefit, per_policy, yearly(expenses, "premium", k) * premiums]

    def _add_maturities(self) -> None:
        contracts = self.contracts
        if not contracts.at_maturity.any():
            return
        due = np.flatnonzero((contracts.at_maturity > 0) & (contracts.years <= self.lives.years))
        term = contracts.years[due]
        year = term.astype(np.intp)
        self.values[BENEFITS, year, due] = contracts.pattern.multiplier(term - 1, term)
        if self.basis.expenses.items:
            for per in ("benefit", "policy"):
                self.values[EXPENSE_STREAMS[per], year, due] = once(self.basis.expenses, per, CLAIM)

    def cells(self, index: Array, k: Array) -> Array:
        return k * len(self.lives.ages) + self.age_place.take(index)

    def rest_of_year(self, index: Array, k: Array, s: Array) -> tuple[list[Reals], Array, Array]:
        """For times k + s inside a year: the flows, the carry to its end, and the divisor that moves both to s."""
        cells = self.cells(index, k)
        flows = self._flows(self.contracts.take(index), k, cells, s)
        return flows, self.factors.carry.take(cells), self.factors.alive(cells, s)


_cache: OrderedDict[object, Streams] = OrderedDict()
_cache_lock = Lock()
_cached_bytes = 0


def value_streams(contracts: Contracts, basis: Basis, reach: int = 0) -> Streams:
    """Values the contracts, or finds them in a bounded cache. `reach` is the latest time that will be read."""
    global _cached_bytes
    reach = -(-reach // 64) * 64 if basis.table.is_endless else 0
    timing = contracts.premium_m, contracts.benefit_m, contracts.arrears, contracts.pattern
    key = contracts.columns.tobytes(), timing, basis, reach
    streams = _cache.get(key)
    if streams is None:
        streams = Streams(contracts, basis, reach)
        with _cache_lock:
            if _cache.setdefault(key, streams) is streams:
                _cached_bytes += _size(streams)
            while _cached_bytes > _CACHE_BYTES or len(_cache) > _CACHE_ENTRIES:
                _cached_bytes -= _size(_cache.popitem(last=False)[1])
    return streams


def _size(streams: Streams) -> int:
    return streams.values.nbytes + 6 * streams.lives.q.nbytes


def clear_cache() -> None:
    global _cached_bytes
    with _cache_lock:
        _cache.clear()
        _cached_bytes = 0
