"""Premiums and reserves. The loss is linear in the benefit and the premium, so each is a gather and a sum."""

from functools import cached_property

import numpy as np

from xlact.arrays import Array, Reals, at
from xlact.basis import Basis
from xlact.batches import spreading
from xlact.errors import require, require_finite, require_not_negative, show
from xlact.frequency import SAME_DATE
from xlact.mortality.base import SCHEDULE_END
from xlact.policy import Policies
from xlact.valuation.streams import BENEFITS, PER_BENEFIT, PER_POLICY, PER_PREMIUM, PREMIUMS, Streams, value_streams

_LATEST_TIME = 10_000


def _net(streams: Array | list[Reals]) -> list[Reals]:
    """Outgo per benefit, and income per premium."""
    return [streams[BENEFITS], streams[PREMIUMS]]


def _gross(streams: Array | list[Reals]) -> list[Reals]:
    """The same with expenses, and then the outgo per policy if there is any."""
    if len(streams) <= PER_BENEFIT:
        return _net(streams)
    return [streams[BENEFITS] + streams[PER_BENEFIT], streams[PREMIUMS] - streams[PER_PREMIUM], streams[PER_POLICY]]


class Priced:
    """Policies on a basis."""

    def __init__(self, policies: Policies, basis: Basis) -> None:
        self.policies, self.basis = policies, basis
        self._reach = -1

    def streams(self, reach: int = 0) -> Streams:
        if reach > self._reach:
            with spreading(self.policies.index), np.errstate(all="ignore"):
                self._streams = value_streams(self.policies.contracts, self.basis, reach)
            self._reach = reach if self.basis.table.is_endless else _LATEST_TIME
        return self._streams

    @cached_property
    @np.errstate(all="ignore")
    def net_premium(self) -> Array:
        return self._equivalence(*_net(self.streams().values[:, 0]))

    @cached_property
    @np.errstate(all="ignore")
    def gross_premium(self) -> Array:
        return self._solve_gross(np.ones(1, dtype=bool))

    @cached_property
    @np.errstate(all="ignore")
    def premium(self) -> Array:
        """What is charged: the given premium, or else the gross premium."""
        given = self.policies.premium
        blank = np.isnan(given)
        if blank.all():
            return self.gross_premium
        return np.where(blank, self._solve_gross(blank), given) if blank.any() else given

    def _solve_gross(self, needed: Array) -> Array:
        at_issue = self.streams().values[:, 0]
        outgo, income, *fixed = map(np.asarray, _gross(at_issue))
        # An income within rounding of 0 would give a premium of any size.
        positive = income > 1e-12 * at_issue[PREMIUMS]
        if not positive.all():
            share, index = 1 - income / at_issue[PREMIUMS], self.policies.index
            require_finite(share.take(index))
            require(
                positive.take(index) | ~needed,
                lambda row: (
                    f"expenses per premium take {share[at(index, row)]:.1%} of the premiums, so no positive "
                    "gross premium can cover the policy. Lower them; for 20%, enter 0.2."
                ),
            )
        return self._equivalence(outgo, np.where(positive, income, 1.0), *fixed)

    def _equivalence(self, outgo: Reals, income: Reals, fixed: Reals | None = None) -> Array:
        premium = np.take(outgo / income, self.policies.index) * self.policies.benefit
        if fixed is not None:
            premium += np.take(fixed / income, self.policies.index)
        return require_finite(premium)

    def net_reserve(self, t: Array, premium: Array | None = None) -> Array:
        return self._reserve(t, False, premium)

    def total_reserve(self, t: Array, premium: Array | None = None) -> Array:
        """The expense-loaded reserve, with `premium` in place of the premium charged if it is given."""
        return self._reserve(t, True, premium)

    @np.errstate(all="ignore")
    def _reserve(self, t: Array, gross: bool, premium: Array | None) -> Array:
        outgo, income, *fixed = self.values_at(t, gross)
        charged = premium if premium is not None else self.premium if gross else self.net_premium
        reserve = outgo * self.policies.benefit - income * charged
        if fixed:
            reserve += fixed[0]
        if premium is None and t.min() <= SAME_DATE:
            # The equivalence premium makes this 0; do not show its rounding error.
            balanced = np.isnan(self.policies.premium) if gross else True
            np.copyto(reserve, 0.0, where=(t <= SAME_DATE) & balanced)
        return require_finite(reserve)

    def values_at(self, t: Array, gross: bool) -> list[Array]:
        """Outgo per benefit, income per premium and any outgo per policy, at any real time."""
        combine = _gross if gross else _net
        k, s = self.split_time(t)
        streams, index = self.streams(int(k.max())), self.policies.index
        tables = combine(streams.values)
        if s is None:
            places = k * streams.values.shape[2] + index
            return [np.take(table, places) for table in tables]
        k, s, index = np.broadcast_arrays(k, s, index)
        inside = s > 0
        places = (k + inside) * streams.values.shape[2] + index
        values = [np.take(table, places) for table in tables]
        rows = slice(None) if inside.all() else np.flatnonzero(inside)
        flows, carry, alive = streams.rest_of_year(index[rows], k[rows], s[rows])
        if not (alive > 0).all():
            inside[rows] = ~(alive > 0)
            require(~inside, lambda row: self._nobody_alive(t, row))
        for value, flow in zip(values, combine(flows), strict=True):
            value[rows] = (flow + carry * value[rows]) / alive
        return values

    def split_time(self, t: Array) -> tuple[Array, Array | None]:
        """Whole years and fractions (None if all are whole), after checking that the policies are in force."""
        if t.min() < -SAME_DATE:
            require_not_negative(np.where(t < -SAME_DATE, t, 0), "t")
        latest = t.max()
        if latest > _LATEST_TIME:
            require(t <= _LATEST_TIME, lambda row: f"t is {show(at(t, row))}. It is the time since issue, in years.")
        streams, index = self.streams(int(latest + SAME_DATE)), self.policies.index
        years, ends = self.policies.contracts.years, streams.lives.ends.take(streams.age_place)
        if not (t <= np.minimum(years + SAME_DATE, ends - SAME_DATE).take(index)).all():
            term = years.take(index)
            require(
                t <= term + SAME_DATE,
                lambda row: f"t is {show(at(t, row))}, past the end of the policy at {show(at(term, row))} years.",
            )
            require(t <= ends.take(index) - SAME_DATE, lambda row: self._nobody_alive(t, row))
        k = t.astype(np.intp, copy=False)
        if k is t or (k == t).all():
            return k, None
        k = (t + SAME_DATE).astype(np.intp)
        s = t - k
        s[s <= SAME_DATE] = 0
        return k, s if s.any() else None

    def _nobody_alive(self, t: Array, row: int) -> str:
        age = at(self.policies.age, row) + at(t, row)
        return (
            f"t is {show(at(t, row))}, but nobody is alive at age {show(age)} on the table "
            f"{show(self.basis.table.name)}."
        )

    def last_time(self) -> int:
        """The last whole time in the schedule of a single policy."""
        streams, contracts = self.streams(), self.policies.contracts
        last = min(contracts.years[0], streams.lives.ends[0] - 1)
        if self.basis.table.is_endless and contracts.years[0] == np.inf:
            last = min(last, max(SCHEDULE_END - contracts.age[0], 0))
        return int(last)
