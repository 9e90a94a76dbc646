"""The assumptions on which policies are valued."""

from dataclasses import dataclass

from xlact.expense import Expenses
from xlact.interest import Interest
from xlact.mortality import Mortality

NO_EXPENSES = Expenses()


@dataclass(frozen=True)
class Basis:
    table: Mortality
    interest: Interest
    expenses: Expenses = NO_EXPENSES
