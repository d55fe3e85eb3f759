"""Each model's forecast, against a steady state or a cohort that is worked out here."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import linefish as lf
from linefish.integrated.forecast import forecast as by_age
from linefish.lengths.lbspr.forecast import Timed
from linefish.production.state_space_model import forecast as by_biomass
from linefish.projection.forecast import Rule
from tests.support import quietly

STOCK = lf.lengths.SteadyStock(
    linf=100, M_over_k=1.5, maturity=(55, 62), selection=(40, 48), F_over_M=1.5
)


@pytest.fixture(scope="module")
def state():
    stock = lf.integrated.simulate([0.3] * 25, rng=1)
    with quietly():
        return replace(lf.integrated.fit(stock.fish, stock.catches, M=0.2).state(), recruit_sd=0)


def ahead(state, rule, years=300, dying=0.0):
    rng = np.random.default_rng(1)
    found = by_age([state], [rule], years=years, release_mortality=dying, rng=rng)[rule]
    return np.ravel(found)


@pytest.mark.parametrize("effort", [0, 0.3, 1])
def test_an_aged_stock_settles_where_its_steepness_says(state, effort):
    ratio, left, *_ = ahead(state, Rule(effort))
    h = state.steepness
    assert ratio == pytest.approx(state.per_recruit().spawning_ratio(effort * state.F))
    assert left == pytest.approx((4 * h * ratio - (1 - h)) / (5 * h - 1), rel=1e-3)


def test_a_size_limit_spares_only_the_fish_that_survive_release(state):
    usual, limit = ahead(state, Rule(), 1), Rule(1, state.limits[-1])
    assert ahead(state, limit, 1)[[0, 2]].tolist() == pytest.approx([1, 0])
    assert ahead(state, limit, 1, dying=1)[0] == pytest.approx(usual[0])
    assert ahead(state, Rule(1, 1e-9), 1).tolist() == pytest.approx(usual.tolist())


@given(st.floats(0.6, 3), st.floats(0, 4), st.floats(25, 70))
def test_the_coarse_groups_give_the_fits_own_ratio(M_over_k, F_over_M, l50):
    stock = STOCK.replace(M_over_k=M_over_k, F_over_M=F_over_M, selection=(l50, l50 + 8))
    ratio, left, first, last = Timed.of(stock, 0.2).under(Rule(), 10, 0.1)
    assert ratio == pytest.approx(stock.spawning_ratio, abs=0.01)
    assert (left, last) == pytest.approx((ratio, first))


@pytest.mark.parametrize("years", [2, 10, 60])
def test_a_stock_of_lengths_recovers_as_its_cohorts_do(years):
    timed, age = Timed.of(STOCK.replace(cv=0), 0.2), np.arange(0.005, 80, 0.01)
    length = 100 * -np.expm1(-0.2 * age)
    hooked = np.cumsum(0.45 / (1 + 19 ** (-(length - 40) / 8))) * 0.01
    before = np.interp(age - years, age, hooked, left=0)
    eggs = np.exp(-0.3 * age) * length**3 / (1 + 19 ** (-(length - 55) / 7))
    expected = eggs @ np.exp(-before - 0.25 * (hooked - before)) / eggs.sum()
    assert timed.under(Rule(0.25), years, 0)[1] == pytest.approx(expected, abs=0.01)


def test_a_biomass_settles_where_it_was_heading():
    hake = lf.datasets.load("hake_catch_effort").set_index("year")
    with quietly():
        fit = lf.production.state_space(
            hake["catch"], hake["cpue"], model="fox", process_sd=0.005, n=1000, rng=1
        )
    rule = Rule(float(np.median(by_biomass.effort_for(fit, 0.6))))
    found = by_biomass.forecast(fit, [rule], years=150, rng=np.random.default_rng(1))[rule]
    assert np.median(found.spawning_ratio) == pytest.approx(0.6, abs=0.001)
    assert np.median(found.biomass_ratio) == pytest.approx(0.6, abs=0.01)
