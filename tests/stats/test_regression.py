import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import linefish as lf
from tests import slips


def cloud(seed, n=60, slope=1.5, sd=(1.0, 2.0)):
    rng = np.random.default_rng(seed)
    true = rng.normal(10, 2.5, n)
    return true + rng.normal(0, sd[0], n), 3 + slope * true + rng.normal(0, sd[1], n)


@given(st.integers(0, 10**6), st.sampled_from([0, 1980]))
def test_the_line_is_scipys(seed, offset):
    x, y = cloud(seed)
    ours, theirs = lf.stats.linear(x + offset, y), stats.linregress(x + offset, y)
    assert ours.params.tolist() == pytest.approx([theirs.intercept, theirs.slope])
    assert ours.se.tolist() == pytest.approx([theirs.intercept_stderr, theirs.stderr])
    upper = theirs.slope + stats.t.ppf(0.95, 58) * theirs.stderr
    assert ours.confint(0.9).loc["slope", "upper"] == pytest.approx(upper)


@given(st.integers(0, 10**6), st.floats(1e-6, 1e6))
def test_the_weighted_line_is_numpys_at_any_scale_of_weights(seed, scale):
    x, y = cloud(seed)
    weights = np.random.default_rng(seed).uniform(0.1, 5, len(x))
    params, cov = np.polyfit(x, y, 1, w=np.sqrt(weights), cov=True)
    fit = lf.stats.linear(x, y, weights=scale * weights)
    assert fit.params.tolist() == pytest.approx(params[::-1])
    assert fit.se.tolist() == pytest.approx(np.sqrt(np.diag(cov))[::-1])
    assert fit.aic == pytest.approx(lf.stats.linear(x, y, weights=weights).aic)


def test_lines_that_cannot_be_fitted():
    with pytest.raises(lf.FitError, match="at least 2 different values"):
        lf.stats.linear([3, 3, 3], [1, 2, 3])
    with pytest.raises(lf.DataError, match="weights must be above zero, but it is -1 in row 1"):
        lf.stats.linear([1, 2, 3], [1, 2, 3], weights=[1, -1, 1])
    with pytest.raises(lf.FitError, match="uncorrelated"):
        lf.stats.functional([1, 2, 3], [1, 2, 1])
    with pytest.raises(lf.DataError, match="ratio must be at least 0"):
        lf.stats.functional([1, 2, 3], [1, 2, 4], ratio=-1)


def test_two_points_give_a_line_but_no_precision():
    with pytest.warns(lf.AssumptionWarning, match="as many parameters as points"):
        fit = lf.stats.linear([0, 2], [1, 5])
    assert fit.predict(1) == pytest.approx(3)
    assert fit.se.isna().all()
    with pytest.raises(lf.FitError):
        fit.bootstrap()
    with pytest.raises(lf.FitError):
        fit.jackknife()


@pytest.mark.parametrize("slope", [1.5, -1.5])
def test_the_functional_line_lies_between_the_two_predictive_ones(slope):
    x, y = cloud(1, slope=slope)
    y_on_x, x_on_y = stats.linregress(x, y).slope, 1 / stats.linregress(y, x).slope

    def ours(ratio):
        return lf.stats.functional(x, y, ratio=ratio).params["slope"]

    assert ours(1e18) == pytest.approx(y_on_x)
    assert ours(0) == pytest.approx(x_on_y)
    assert ours(None) == pytest.approx(np.sign(slope) * np.sqrt(y_on_x * x_on_y))
    major_axis = np.linalg.eigh(np.cov(x, y))[1][:, -1]
    assert ours(1) == pytest.approx(major_axis[1] / major_axis[0])


@pytest.mark.slow
@pytest.mark.parametrize("ratio", [1.0, None])
def test_functional_standard_errors_match_the_spread_between_samples(ratio):
    samples = [cloud(seed, 200, slope=1, sd=(2, 2)) for seed in range(400)]
    fits = [lf.stats.functional(x, y, ratio=ratio) for x, y in samples]
    estimates = np.array([fit.params for fit in fits])
    assert estimates[:, 1].mean() == pytest.approx(1, abs=0.02)
    claimed = np.mean([fit.se for fit in fits], axis=0)
    assert claimed == pytest.approx(estimates.std(axis=0), rel=0.1)
    resampled = np.mean([fit.bootstrap(200, 1).se for fit in fits[:30]], axis=0)
    assert resampled == pytest.approx(claimed, rel=0.15)
    assert np.mean(["runs" in fit.diagnostics().problems for fit in fits[:100]]) < 0.12


def test_a_functional_line_through_noise_warns():
    with pytest.warns(lf.AssumptionWarning, match="could be chance"):
        lf.stats.functional(*cloud(3, slope=0))


@pytest.mark.parametrize("column", [0, 1])
@pytest.mark.parametrize(
    "method",
    [
        lf.stats.linear,
        lf.stats.functional,
        lambda x, y: lf.stats.linear(x, y, weights=1 / np.arange(5, 25)),
        lambda x, y: lf.stats.fit_curve(lambda x, a, b: a + b * x, x, y, start={"a": 1, "b": 1}),
    ],
)
def test_a_regression_names_a_mistyped_point(method, column):
    x = np.arange(5.0, 25)
    columns = [x, 3 + 2 * x + np.tile([-0.5, 0.5], 10)]
    columns[column][12] *= 10
    assert "follow: row 12 (" in slips.alarms(lambda: method(*columns))[0]
