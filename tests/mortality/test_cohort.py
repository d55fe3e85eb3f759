import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

import linefish as lf
from linefish.mortality.catch_equations import a_year_on

RATE = st.one_of(st.just(0.0), st.floats(1e-9, 5))


@given(RATE, RATE, st.floats(0.01, 3))
def test_the_equations_solve_the_differential_equations(F, M, years):
    def change(t, state):
        return [-(F + M) * state[0], state[0]]

    left, fish_years = solve_ivp(change, (0, years), [1, 0], rtol=1e-10, atol=1e-14).y[:, -1]
    assert lf.mortality.survivors(1, F + M, years) == pytest.approx(left, abs=1e-9)
    assert lf.mortality.mean_numbers(1, F + M, years) == pytest.approx(fish_years / years)
    catch = lf.mortality.catch_equation(1, F=F, M=M, years=years)
    assert catch == pytest.approx(F * fish_years)
    assert lf.mortality.fishing_rate(catch, 1, M=M, years=years) == pytest.approx(
        F, rel=1e-8, abs=0
    )


def test_the_fishing_rate_at_its_edges():
    found = lf.mortality.fishing_rate([0, 1e-300, 0.2, np.nan], 1, M=[3, 3, np.nan, 3])
    right = [0, 3e-300 / -np.expm1(-3), np.nan, np.nan]
    assert found == pytest.approx(right, rel=1e-9, abs=0, nan_ok=True)


def test_a_year_on():
    numbers, Z = np.array([[8.0, 4, 2]]), np.log([2, 4, 2])
    assert a_year_on(numbers, Z, plus_group=False)[0] == pytest.approx([0, 4, 1])
    assert a_year_on(numbers, Z, plus_group=True)[0] == pytest.approx([0, 4, 2])


def test_a_plus_group_is_the_sum_of_all_older_ages():
    long = lf.mortality.survivorship([0.2, *[0.5] * 200])
    short = lf.mortality.survivorship([[0.2, 0.5, 0.5]], plus_group=True)
    assert short[0] == pytest.approx([1, np.exp(-0.2), long[2:].sum()])


def test_impossible_values():
    with pytest.raises(lf.DataError, match="M must be finite and zero or more"):
        lf.mortality.catch_equation(10, F=0.2, M=[0.1, -0.1])
    with pytest.raises(lf.DataError, match="smaller than the number"):
        lf.mortality.fishing_rate(10, 10, M=0.2)
    with pytest.raises(lf.DataError, match="plus group"):
        lf.mortality.survivorship([0.2, 0], plus_group=True)
