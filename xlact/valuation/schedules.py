"""Tables of results: each is a mapping from column name to column."""

import numpy as np

from xlact.arrays import Array
from xlact.basis import Basis
from xlact.errors import require_finite
from xlact.expense import CLAIM, ISSUE
from xlact.interest import Interest
from xlact.mortality import Mortality
from xlact.policy import Policies
from xlact.valuation.loss import loss
from xlact.valuation.pricing import Priced
from xlact.valuation.probabilities import survivors

Columns = dict[str, Array]


def reserve_schedule(priced: Priced) -> Columns:
    t = np.arange(priced.last_time() + 1.0)
    net, total = priced.net_reserve(t), priced.total_reserve(t)
    return {"t": t, "age": priced.policies.age + t, "net": net, "expense": total - net, "total": total}


def loss_table(priced: Priced, t: float) -> Columns:
    net, total = loss(priced, t, gross=False), loss(priced, t)
    outcomes = [f"death in year {year}" for year in total.policy_years] + ["survival"]
    require_finite(np.array([net.mean.sum() + total.mean.sum()]))
    return {
        "outcome": np.array(outcomes),
        "probability": total.probability,
        "net": net.mean,
        "expense": total.mean - net.mean,
        "total": total.mean,
    }


def expense_schedule(priced: Priced) -> list[tuple[str, Array]]:
    """By label, what a policy that stays in force through each year pays; claim items are for one claim."""
    contract = priced.policies.contracts
    k = np.arange(min(priced.last_time() + 1, contract.years[0]))
    bases = {"premium": priced.premium * (k < contract.pay_years), "policy": 1, "benefit": priced.policies.benefit}
    claimable = np.maximum(contract.on_death, contract.at_maturity * (k == contract.years - 1))
    columns: Columns = {}
    for item in priced.basis.expenses.items:
        paid = {ISSUE: k == 0, CLAIM: claimable}.get(item.when, item.when.covers(k))
        label = f"{item.item} (per claim)" if item.when == CLAIM else item.item
        columns[label] = columns.get(label, 0.0) + item.amount * paid * bases[item.per]
    return [("policy_year", k + 1.0), *columns.items()]


@np.errstate(all="ignore")
def life_table(table: Mortality, i: float) -> Columns:
    """One cohort from the first age, on the ultimate rates."""
    table = table.ultimate
    first = np.array([float(table.first_age)])
    whole_life = Policies(np.zeros(1), first, np.ones(1))
    priced = Priced(whole_life, Basis(table, Interest.flat(i)))
    k = np.arange(priced.last_time() + 1)
    insurance, annuity = priced.values_at(k, gross=False)
    second = Priced(whole_life, Basis(table, Interest((i,), moment=2))).values_at(k, gross=False)[0]
    age, q = first + k, table.dying(first, k)
    lives = survivors(table, first) * np.cumprod([1, *table.surviving(first, k[:-1])])
    discounted = lives * (1 + i) ** -age
    columns = {"age": age, "l": lives, "d": lives * q, "q": q, "A": insurance, "2A": second, "annuity-due": annuity}
    columns |= {"D": discounted, "N": discounted * annuity, "C": discounted * q / (1 + i), "M": discounted * insurance}
    require_finite(np.array([sum(values.sum() for values in columns.values())]))
    return columns
