import math
from fractions import Fraction

import numpy as np
import pytest
from books import InIronCalc, Values, edit, in_libreoffice, needs_office

from xlact import XlactError
from xlact import functions as f
from xlact.surplus import fund

RATES = [0.1, 0.2, 0.3, 0.5, 1]
TABLE = f"q(0, {', '.join(map(str, RATES))})"


def exact_ruin(alive, held, year, years, claim):
    if year == years:
        return 0
    total, q = 0, RATES[year]
    for deaths in range(alive + 1):
        closing = (held + alive) * 1.05 - claim * deaths
        chance = math.comb(alive, deaths) * q**deaths * (1 - q) ** (alive - deaths)
        total += chance * (1 if closing < 0 else exact_ruin(alive - deaths, closing, year + 1, years, claim))
    return total


@pytest.mark.parametrize(("loading", "capital"), [(0, 0), (0.2, 0), (0.1, 3)])
def test_ruin_against_an_exact_enumeration(loading, capital):
    claim = f.ANNUITY(0, 0.05, TABLE) / f.AX(0, 0.05, TABLE) / (1 + loading)
    exact = [exact_ruin(6, capital, 0, min(years, 5), claim) for years in range(1, 7)]
    assert np.ravel(f.RUIN_PROB(0, 0.05, list(range(1, 7)), 6, TABLE, loading, capital)) == pytest.approx(
        exact, abs=0.003
    )


def test_more_capital_or_loading_never_raises_ruin():
    grid = f.RUIN_PROB(0, 0.05, 5, 50, TABLE, np.linspace(0, 0.1, 6), np.linspace(0, 0.5, 6)[None, :])
    assert (np.diff(grid, axis=0) <= 0).all()
    assert (np.diff(grid, axis=1) <= 0).all()
    assert grid[0, 0] > grid[-1, -1] > 0


def test_the_deaths_do_not_depend_on_the_years_asked():
    found = []
    for order in ((2, 4), (4, 2)):
        fund._deaths.cache_clear()
        fund._ruin_by_year.cache_clear()
        found.append({years: f.RUIN_PROB(0, 0.05, [years], 9, TABLE) for years in order})
    assert found[0] == found[1]


def test_the_yearly_model_far_into_the_tail():
    exact = sum(Fraction(2000**k, math.factorial(k)) for k in range(1001))
    logarithm = math.log(exact.numerator) - math.log(exact.denominator) - 2000
    assert math.log(f.SURPLUS_PROB(0, 0, 1, 10_000_000, "q(0, 0.0002)", benefit=9999)) == pytest.approx(
        logarithm, abs=1e-9
    )


def test_a_surplus_of_nothing_is_neither_surplus_nor_ruin():
    assert f.SURPLUS_PROB(0, 0, 1, 10, TABLE, benefit=10) == pytest.approx(math.exp(-1))
    assert f.RUIN_PROB(4, 0.07, 1, 10, TABLE) == 0
    with pytest.raises(XlactError, match="nobody is alive"):
        f.SURPLUS_PROB(0, 0.05, 6, 10, TABLE)


COMMAND = "surplus --age 60 --interest 5% --lives 2000 --table TMI4-F --years 12 --benefit 60"


def test_targets_are_the_least_that_reach(xlact):
    least = xlact(f"{COMMAND} --target 99% --loading -50% --json").json["cases"][0]["least"]
    chances = {
        "first_year": lambda **case: f.SURPLUS_PROB(60, 0.05, 1, 2000, "TMI4-F", benefit=60, **case),
        "over_years": lambda **case: 1 - f.RUIN_PROB(60, 0.05, 12, 2000, "TMI4-F", benefit=60, **case),
    }
    for model, chance in chances.items():
        capital = least[model]["capital"]
        assert chance(loading=-0.5, capital=capital - 0.01) < 0.99 <= chance(loading=-0.5, capital=capital)
    least = xlact(f"{COMMAND} --target 99% --capital -1500 --json").json["cases"][0]["least"]
    for model, chance in chances.items():
        loading = least[model]["loading"]
        assert chance(loading=loading - 1e-6, capital=-1500) < 0.99 <= chance(loading=loading, capital=-1500)
    assert "no loading can" in xlact(f"{COMMAND} --target 99% --capital -3000").out


def edited(xlact):
    done = xlact(
        "surplus --age 60 --interest 5% --lives 2000 --table TMI4-F --years 40 --capital 0,99999 -o surplus.xlsx"
    )
    assert "certain deficits" in " ".join(done.out.split())
    assert "< 0.000012" in done.out
    assert Values("surplus.xlsx")["checks_ok"]
    return edit("surplus.xlsx", "edited.xlsx", interest_rate=0.04, lives=500, loading_1=0.2, capital_1=30)


def assert_follows(values):
    assert values.column("surplus_1") == pytest.approx(
        np.ravel(f.SURPLUS_PROB(60, 0.04, list(range(1, 41)), 500, "TMI4-F", 0.2, 30))
    )
    assert not values["simulation_ok"]
    assert values.errors() == []


def test_the_yearly_model_is_live_and_the_simulation_goes_stale(xlact):
    assert_follows(InIronCalc(edited(xlact)))
    for check, changes in (
        ("interest_ok", {"interest_rate": 5}),
        ("cases_ok", {"loading_2": -1}),
        ("lives_ok", {"alive_1": {3: 0}}),
    ):
        assert InIronCalc(edit("surplus.xlsx", "broken.xlsx", **changes))[check] is False


@needs_office
def test_the_yearly_model_in_libreoffice(xlact, tmp_path):
    assert_follows(Values(in_libreoffice([edited(xlact)], tmp_path)[0]))


def test_lists_combine_or_pair(xlact):
    assert len(xlact(f"{COMMAND} --loading 0%,5% --capital 0,10 --json").json["cases"]) == 4
    assert len(xlact(f"{COMMAND} --loading 0%,5% --capital 0,10 --json --paired").json["cases"]) == 2
    assert xlact(f"{COMMAND} --capital 1,000,000 --json").json["cases"][0]["capital"] == 1e6
    assert xlact(f"{COMMAND} --capital 80,000").refused("80000")
