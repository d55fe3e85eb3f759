import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.optimize import minimize

import linefish as lf


def sample(seed, n=200):
    rng = np.random.default_rng(seed)
    length = rng.uniform(15, 50, n)
    return length, rng.random(n) < 1 / (1 + np.exp(-(length - 32) / 3))


@given(st.integers(0, 10**6), st.integers(-3, 4))
def test_it_maximises_the_binomial_likelihood_in_any_unit(seed, power):
    length, mature = sample(seed)

    def cost(params):
        return -stats.bernoulli.logpmf(mature, stats.logistic.cdf(length, *params)).sum()

    best = minimize(cost, [32, 3], method="Nelder-Mead", options={"xatol": 1e-5})
    fit = lf.growth.maturity(length * 10.0**power, mature)
    assert (fit.params / 10.0**power).tolist() == pytest.approx(best.x, rel=1e-4)
    assert fit.aic == pytest.approx(2 * best.fun + 4)


def test_errors_and_checks_behave_as_claimed():
    fits = [lf.growth.maturity(*sample(seed)) for seed in range(300)]
    spread = np.std([fit.params for fit in fits], axis=0)
    assert np.mean([fit.se for fit in fits], axis=0) == pytest.approx(spread, rel=0.1)
    for resample in (lambda fit: fit.jackknife(), lambda fit: fit.bootstrap(200, 1)):
        assert np.mean([resample(fit).se for fit in fits[:30]], axis=0) == pytest.approx(
            spread, rel=0.15
        )
    assert np.mean([bool(fit.diagnostics().problems) for fit in fits]) < 0.15


def test_the_checks_find_a_misrecorded_fish_and_a_wrong_shape():
    length, mature = sample(1, 600)
    checks = lf.growth.maturity([*length, 75], [*mature, False]).diagnostics()
    assert "x = 75, mature = 0" in checks.checks["outliers"].verdict
    assert len(checks.plot().figure.axes) == 4
    skipping = mature & (np.arange(600) % 2 == 0)  # half of the adults never look mature
    assert "lack_of_fit" in lf.growth.maturity(length, skipping).diagnostics().problems


@pytest.mark.parametrize(
    ("mature", "kind", "words"),
    [
        ([0, 0, 0, 1, 1, 1], lf.FitError, "no overlap.*from 30 to 40"),
        ([1] * 6, lf.FitError, "All 6 are mature"),
        ([0] * 6, lf.FitError, "All 6 are immature"),
        ([1, 1, 0, 1, 0, 0], lf.FitError, "does not rise"),
        ([1, 1, 2, 3, 4, 5], lf.DataError, "must be 1 or 0"),
        ([0, 0.2, 0.4, 0.8, 1, 1], lf.DataError, "a row for each individual"),
        (["M"] * 3 + ["F"] * 3, lf.DataError, "'M' in row 0"),
    ],
)
def test_data_that_give_no_ogive(mature, kind, words):
    with pytest.raises(kind, match=words):
        lf.growth.maturity([10, 20, 30, 40, 50, 60], mature)


def test_an_extrapolated_midpoint_warns():
    length, mature = sample(1, 2000)
    with pytest.warns(lf.AssumptionWarning, match="extrapolation"):
        lf.growth.maturity(length[length < 29], mature[length < 29])
