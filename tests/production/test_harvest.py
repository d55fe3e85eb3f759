import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special

import linefish as lf
from tests.production.stocks import fishery

STOCK = lf.production.Stock(r=0.4, K=1000)
simulate = lf.production.simulate


def test_without_noise_it_is_the_plain_recursion():
    catch, biomass = fishery(pressure=np.full(30, 1.5))
    run = simulate(STOCK, F=0.3, n=2)
    assert run.biomass[1].to_numpy() == pytest.approx(biomass)
    change = (catch[0] - catch[-1]) / 29 / catch.mean()
    assert run.summary().tolist() == pytest.approx([catch.mean(), 0, change, biomass[-1] / 1000, 0])
    assert run.plot().get_ylabel() == "simulated biomass"


def test_a_quota_too_large_is_a_shortfall():
    run = simulate(STOCK, catch=200, start_depletion=0.1, years=2, n=1)
    assert run.biomass[0].tolist() == [100, 0, 0]
    assert run.catch[0].tolist() == pytest.approx([136, 0])
    assert run.shortfall[0].tolist() == pytest.approx([64, 200])
    assert "could not give its quota" in repr(run)


def test_one_years_risk_is_the_lognormal_tail_and_the_errors_are_unbiased():
    options = {"start_depletion": 0.5, "years": 1, "n": 100_000, "rng": 1}
    run = simulate(STOCK, catch=100, noise=0.3, threshold=0.4, **options)
    tail = special.ndtr((np.log(400 / 500) + 0.3**2 / 2) / 0.3)
    assert run.summary()["risk"] == pytest.approx(tail, abs=0.005)
    assert run.biomass.loc[1].mean() == pytest.approx(500, rel=0.005)
    quota = simulate(STOCK, F=0.2, survey_error=0.3, **options).quota.loc[0]
    assert (quota.mean(), np.log(quota).std()) == pytest.approx((100, 0.3), rel=0.01)


@given(st.floats(0.01, 1.5), st.floats(0, 0.5), st.floats(1e-6, 1e6))
def test_the_cap_holds_biomass_is_never_negative_and_units_do_not_matter(F, cap, unit):
    options = {"noise": 0.1, "survey_error": 0.3, "max_change": cap, "n": 20, "rng": 1}
    run = simulate(STOCK, F=F, last_quota=50, **options)
    quota = np.vstack([np.full(20, 50), run.quota])
    assert (np.abs(np.diff(quota, axis=0)) <= (cap + 1e-12) * quota[:-1]).all()
    assert min(run.biomass.min(axis=None), run.shortfall.min(axis=None)) >= 0
    stock = lf.production.Stock(r=0.4, K=1000 * unit)
    other = simulate(stock, F=F, last_quota=50 * unit, **options)
    assert np.allclose(other.biomass / unit, run.biomass, atol=1e-5)


def test_constant_f_has_less_risk_for_more_catch():
    options = {"start_depletion": 0.5, "noise": 0.1, "rng": 1}
    fixed = lf.production.trade_off(STOCK, catch=[70, 90, 110], **options)
    share = simulate(STOCK, F=0.2, **options).summary()
    assert fixed.loc[90].equals(simulate(STOCK, catch=90, **options).summary())
    assert share["mean_catch"] > fixed["mean_catch"].max()
    assert share["risk"] < fixed.loc[90, "risk"] < fixed.loc[110, "risk"]


def test_levels_share_their_good_and_bad_years_even_without_a_seed():
    table = lf.production.trade_off(STOCK, F=[0.2, 0.2], noise=0.1, n=5)
    assert table.iloc[0].equals(table.iloc[1])


def test_a_crash_that_is_only_the_yearly_step_is_warned_of():
    with pytest.warns(lf.AssumptionWarning, match="too coarse"):
        simulate(lf.production.Stock(r=1.8, K=1000), F=0, noise=0.3, rng=1)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({}, "either quota"),
        ({"F": 0.1, "catch": 5}, "either quota"),
        ({"F": 20}, "0.2 for 20%"),
        ({"catch": -1}, "at least 0"),
        ({"F": 0.2, "max_change": 15}, "max_change"),
        ({"F": 0.2, "last_quota": 80}, "max_change too"),
        ({"F": 0.2, "start_depletion": 500}, "start_depletion"),
        ({"stock": 0.4, "F": 0.2}, "fit.stock"),
    ],
)
def test_bad_settings(options, words):
    with pytest.raises(lf.DataError, match=words):
        simulate(**{"stock": STOCK, **options})
