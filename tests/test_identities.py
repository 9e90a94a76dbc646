import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlact import functions as f

ages = st.integers(20, 80)
rates = st.sampled_from([-0.05, 0.0, 1e-9]) | st.floats(0.001, 0.3)
tables = st.sampled_from(["ILT", "SSSM", "TMI4-F", "gompertz(0.0003, 1.07)", "adjust(SULT, 1.5, 0, balducci)"])
frequencies = st.sampled_from([1, 2, 12, "continuous"])
terms = st.integers(2, 25)


@given(ages, rates, tables, frequencies)
def test_insurance_is_one_less_discount_times_annuity(age, i, table, m):
    assert f.AX(age, i, table, m) == pytest.approx(1 - f.INTEREST(i, "d(m)", m) * f.ANNUITY(age, i, table, m), rel=1e-9)


@given(ages, rates, tables, terms, st.data())
def test_the_reserve_recursion(age, i, table, term, data):
    t = data.draw(st.integers(1, term - 1))
    policy = (1000, "illustrative", "endowment", term, 0, table)
    q = f.TQX(age, 1, table, t) / f.TPX(age, t, table)
    opening = f.RESERVE_E(age, i, t, *policy) + 0.94 * f.PREMIUM_G(age, i, *policy) - 2
    assert opening * (1 + i) == pytest.approx(1000 * q + (1 - q) * f.RESERVE_E(age, i, t + 1, *policy), rel=1e-9)


@given(ages, rates, tables, frequencies, st.floats(0, 10), st.floats(1, 1e10))
def test_net_figures_scale_with_the_benefit(age, i, table, m, t, benefit):
    policy = ("whole_life", 0, 0, table, m, m)
    assert f.PREMIUM_N(age, i, benefit, *policy) == pytest.approx(benefit * f.PREMIUM_N(age, i, 1, *policy))
    assert f.RESERVE_N(age, i, t, benefit, *policy) / benefit == pytest.approx(
        f.RESERVE_N(age, i, t, 1, *policy), abs=1e-12
    )


@given(
    st.lists(
        st.tuples(
            ages,
            rates,
            st.floats(0, 2),
            st.sampled_from(["term", "endowment", "deferred_annuity"]),
            terms,
            tables,
            frequencies,
        ),
        min_size=2,
        max_size=6,
    )
)
def test_an_array_equals_its_cells(rows):
    def reserve(age, i, t, plan, term, table, m):
        return f.RESERVE_E(age, i, t, 1000, "illustrative", plan, term, 0, table, m)

    together = reserve(*map(list, zip(*rows, strict=True)))
    assert np.ravel(together) == pytest.approx([reserve(*row) for row in rows], rel=1e-10, abs=1e-8)


@given(ages, rates, tables, terms, frequencies)
def test_whole_life_is_term_plus_deferred(age, i, table, term, m):
    assert f.AX(age, i, table, m) == pytest.approx(f.AX_TERM(age, i, term, table, m) + f.AX(age, i, table, m, term))


@given(
    st.floats(20, 80),
    st.floats(0, 10),
    st.floats(0, 10),
    st.sampled_from(["ILT", "demoivre(105.5)", "weibull(1e-9, 4)"]),
)
def test_survival_multiplies(age, first, second, table):
    assert f.TPX(age, first + second, table) == pytest.approx(
        f.TPX(age, first, table) * f.TPX(age + first, second, table)
    )


def test_a_two_row_table_by_hand():
    table = [[0, 0.5], [1, 1]]
    assert f.AX(0, 0.25, table) == pytest.approx(0.5 * 0.8 + 0.5 * 0.64)
    assert f.ANNUITY(0, 0.25, table) == pytest.approx(1.4)
    assert (f.EX(0, table), f.EX(0, table, True), f.MUX(0.5, table), f.LX(1.5, table)) == pytest.approx(
        (0.5, 1, 2 / 3, 25000)
    )
