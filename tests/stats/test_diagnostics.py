import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import linefish as lf
from tests.support import bertalanffy, fish, quietly

X = np.linspace(1, 10, 80)


def noise(seed=1):
    return np.random.default_rng(seed).normal(size=len(X))


@given(st.integers(0, 10**6))
def test_the_order_of_the_rows_plays_no_part(seed):
    age, length = fish(seed, 200)
    length = length.round()
    orders = [
        np.arange(200),
        np.lexsort((length, age)),
        np.random.default_rng(seed).permutation(200),
    ]
    first, *others = (lf.growth.fit(age[i], length[i]).diagnostics().summary() for i in orders)
    for other in others:
        pd.testing.assert_frame_equal(other, first, rtol=1e-4, atol=1e-7)


@pytest.mark.slow
def test_sound_fits_fail_each_check_about_as_often_as_claimed():
    failures = [lf.growth.fit(*fish(seed)).diagnostics().problems for seed in range(400)]
    rates = pd.Series([name for names in failures for name in names]).value_counts() / 400
    for name in ("durbin_watson", "lack_of_fit", "outliers", "spread", "normality"):
        assert 0.02 < rates[name] < 0.085, name
    assert rates.get("runs", 0) < 0.05  # fitting makes residuals alternate, so it errs on this side
    assert np.mean([bool(names) for names in failures]) == pytest.approx(0.2, abs=0.06)


@pytest.mark.parametrize(
    ("x", "y", "check", "words"),
    [
        (X, (X - 5) ** 2 + noise(), "runs", "another shape"),
        (X, X + np.cumsum(noise()), "durbin_watson", "too small"),
        (X.round(), X.round() ** 2 / 4 + noise(), "lack_of_fit", "misses the means"),
        (X, X + noise() + 9 * (X[40] == X), "outliers", "x = 5.55696"),
        ([*X, 60], [*(X + noise()), 50], "influence", "x = 60, y = 50"),
        (X, X + 0.2 * X * noise(), "spread", "grows.*multiplicative"),
        (X, X + np.exp(noise()), "normality", "not normal"),
    ],
)
def test_each_check_finds_its_fault(x, y, check, words):
    checks = lf.stats.linear(x, y).diagnostics()
    assert check in checks.problems
    assert pd.Series([checks.checks[check].verdict]).str.contains(words).all()
    assert checks.checks[check].verdict in repr(checks)


def test_weights_cure_unequal_scatter():
    fit = lf.stats.linear(X, X + 0.2 * X * noise(), weights=1 / X**2)
    assert fit.diagnostics().problems == []


def test_outliers_and_influence_equal_leaving_each_point_out():
    x, y = X[::8], pd.Series(X[::8] + noise()[::8], index=list("abcdefghij"))
    fit = lf.stats.linear(x, y)
    points = fit.diagnostics().points
    for i, row in enumerate(y.index):
        xs = np.delete(x, i)
        rest = lf.stats.linear(xs, y.drop(row))
        moved = ((rest.predict(x) - fit.predict(x)) ** 2).sum() / (2 * fit.sigma**2)
        sd = rest.sigma * np.sqrt(1 + 1 / 9 + (x[i] - xs.mean()) ** 2 / (9 * xs.var()))
        assert points.loc[row, "cooks_distance"] == pytest.approx(moved)
        assert points.loc[row, "studentised"] == pytest.approx((y[row] - rest.predict(x[i])) / sd)


def test_the_spread_check_is_the_regression_of_absolute_residuals():
    fit = lf.stats.linear(X, X + noise())
    expected = stats.linregress(fit.predict(X), np.abs(fit.residuals))
    check = fit.diagnostics().checks["spread"]
    assert (check.statistic, check.p_value) == pytest.approx((expected.slope, expected.pvalue))


@pytest.mark.parametrize(
    ("x", "y"),
    [([1, 2], [1, 3]), ([1, 2, 3], [1, 3, 2]), (range(9), range(9)), (range(9), [0] * 9)],
)
def test_what_cannot_be_tested_is_not_passed(x, y):
    with quietly():
        checks = lf.stats.linear(x, y).diagnostics()
    assert all(check.passed is None for check in checks.checks.values())
    checks.plot().figure.canvas.draw()


def test_a_point_that_alone_fixes_the_slope_is_influential():
    checks = lf.stats.linear([1, 1, 1, 1, 1, 9], [1, 2, 3, 2.5, 1.5, 7]).diagnostics()
    assert list(checks.influential.index) == [5]
    assert len(checks.plot().figure.axes) == 6


def test_a_wrong_growth_curve_is_caught_with_many_fish_at_few_ages():
    age = np.repeat([1.0, 2, 3, 4, 5], 60)
    length = bertalanffy(age) + 2 * (age == 3) + np.random.default_rng(1).normal(0, 2, 300)
    checks = lf.growth.fit(age, length).diagnostics()
    assert checks.checks["runs"].passed is None
    assert "lack_of_fit" in checks.problems
