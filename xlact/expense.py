"""Itemised expenses: each has a label, a base, an amount and a timing."""

import math
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from xlact.arrays import Array
from xlact.errors import XlactError, show

BASES = ("premium", "policy", "benefit")
LAST_YEAR = 150
"""A larger policy year is most likely a date that a spreadsheet made of "2-5"."""
_LARGEST_SHARE = {"premium": 3.0, "policy": math.inf, "benefit": 1.0}


@dataclass(frozen=True)
class Timing:
    """`kind` is issue, claim or years; years run from `first` to `last`, counted from 1."""

    kind: str = "years"
    first: int = 1
    last: float = math.inf

    @property
    def text(self) -> str:
        if self.kind != "years":
            return self.kind
        if self.last == math.inf:
            return {1: "all", 2: "renewal"}.get(self.first, f"{self.first}+")
        if self.last == self.first:
            return "first" if self.first == 1 else str(self.first)
        return f"{self.first}-{int(self.last)}"

    def covers(self, k: Array) -> Array:
        """Whether a yearly item is paid in policy year k + 1."""
        return (k + 1 >= self.first) & (k + 1 <= self.last) & (self.kind == "years")


ISSUE, CLAIM = Timing("issue"), Timing("claim")
FIRST, RENEWAL, ALL = Timing(last=1), Timing(first=2), Timing()
WIDE_COLUMNS = (("premium", FIRST), ("policy", FIRST), ("premium", RENEWAL), ("policy", RENEWAL))

_ILLUSTRATIVE = {
    "Sales commission": (0.10, 0, 0.02, 0),
    "Taxes and licences": (0.02, 0, 0.02, 0),
    "Policy issue": (0.02, 4, 0, 0),
    "Policy maintenance": (0.02, 1, 0.02, 1),
    "General": (0.04, 3, 0, 1),
}


@dataclass(frozen=True)
class Expense:
    item: str
    per: str
    amount: float
    when: Timing

    def __post_init__(self) -> None:
        name = f"The expense {show(self.item)}"
        if not 0 <= self.amount < math.inf:
            raise XlactError(f"{name} has the amount {show(self.amount)}. An expense cannot be negative.")
        if self.amount > _LARGEST_SHARE[self.per]:
            raise XlactError(
                f"{name} is {show(self.amount)} per {self.per}, which is {show(self.amount * 100)}% of the "
                f"{self.per}. For {show(self.amount)}%, enter {show(self.amount / 100)}."
            )
        if self.per == "premium" and self.when == CLAIM:
            raise XlactError(f"{name} is per premium and paid on a claim. Make it per policy or per benefit.")


@dataclass(frozen=True)
class Expenses:
    """A list of expenses. `xlact.expenses(...)` builds one from words, rows or a file."""

    items: tuple[Expense, ...] = ()

    @classmethod
    def none(cls) -> "Expenses":
        return cls()

    @classmethod
    @cache
    def illustrative(cls) -> "Expenses":
        """First year: 20% of premium and 8 a policy. Renewal: 6% and 2."""
        return cls(
            tuple(
                Expense(item, per, amount, when)
                for item, amounts in _ILLUSTRATIVE.items()
                for (per, when), amount in zip(WIDE_COLUMNS, amounts, strict=True)
                if amount
            )
        )

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash(self.items)


def scaled(expenses: Expenses, factor: float) -> Expenses:
    return Expenses(tuple(Expense(e.item, e.per, e.amount * factor, e.when) for e in expenses.items))


def once(expenses: Expenses, per: str, when: Timing) -> float:
    """The total paid at issue, or on a claim."""
    return math.fsum(item.amount for item in expenses.items if item.per == per and item.when == when)


def yearly(expenses: Expenses, per: str, k: Array) -> Array:
    """The total for policy year k + 1."""
    years = np.arange(LAST_YEAR + 1)
    totals = np.zeros(len(years))
    for item in expenses.items:
        if item.per == per:
            totals += item.amount * item.when.covers(years)
    return totals.take(k, mode="clip")
