from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import numpy as np
import pytest
from scipy.optimize import minimize_scalar
from scipy.stats import ks_2samp

import linefish as lf
from linefish.recruitment import Curve, f01_quota, fit, msy
from tests.support import quietly

MASS = np.array([0.05, 0.2, 0.5, 0.9, 1.3, 1.7, 2.0])
SELECTED = np.array([0, 0.3, 0.8, 1, 1, 1, 1])
MATURE = np.array([0, 0, 0.5, 1, 1, 1, 1])
STOCK = np.geomspace(20, 400, 30)
TRUTH = Curve(a=4, b=0.005)


def life(scale=1.0, selected=SELECTED):
    with quietly():
        return lf.per_recruit.AgeStructured(
            range(7), mass=MASS * scale, selectivity=selected, maturity=MATURE, M=0.4
        )


def fitted(seed, sd=0.4, share=0.0):
    errors = np.random.default_rng(seed).lognormal(0, sd, (2, 30))
    with quietly():
        stock = STOCK * errors[0] ** np.sqrt(share)
        return fit(stock, TRUTH(STOCK) * errors[1], measurement_share=share)


def run_until_steady(curve, F):
    numbers, Z = np.full(7, 100.0), 0.4 + F * SELECTED
    for _ in range(600):
        numbers[1:] = (numbers * np.exp(-Z))[:-1]
        stock = numbers @ (MASS * MATURE)
        numbers[0] = curve(stock)
    return stock, numbers * F * SELECTED / Z * (1 - np.exp(-Z)) @ MASS


@pytest.mark.parametrize("gamma", [0, -0.5, -1])
def test_against_a_population_run_until_it_settles(gamma):
    curve = Curve(a=4, b=0.005, model="deriso", gamma=gamma)
    best = msy(curve, life())
    peak = minimize_scalar(lambda F: -run_until_steady(curve, F)[1], bounds=(0.05, 0.7))
    expected = [
        -peak.fun,
        run_until_steady(curve, peak.x)[0],
        run_until_steady(curve, 0)[0],
        peak.x,
    ]
    assert best.params.to_list() == pytest.approx(expected, rel=1e-4)
    assert best.at(0.2).iloc[0][["stock", "catch"]].to_list() == pytest.approx(
        run_until_steady(curve, 0.2)
    )
    assert best.at(8).to_numpy().tolist() == [[0, 0, 0]]
    assert best.plot().lines[0].get_ydata().max() == pytest.approx(-peak.fun, rel=1e-4)


def test_a_fit_is_corrected_to_the_mean():
    found = fitted(1)
    a = found.params["a"] * np.exp(found.sigma**2 / 2)
    by_hand = msy(Curve(a=a, b=found.params["b"]), life())
    assert msy(found, life()).params.to_list() == pytest.approx(by_hand.params.to_list())


@pytest.mark.parametrize("unit", [1e-6, 1e6])
def test_units_do_not_matter(unit):
    one = fitted(1)
    other = msy(fit(one.x * unit, one.y), life(unit)).summary()
    expected = msy(one, life()).summary().mul([unit, unit, unit, 1], axis=0)
    assert other.to_numpy() == pytest.approx(expected.to_numpy(), rel=1e-5)


@pytest.mark.slow
def test_intervals_cover_the_truth():
    model = life()
    true = msy(Curve(a=4 * np.exp(0.4**2 / 2), b=0.005), model).params
    with quietly():
        limits = [msy(fitted(seed), model).confint() for seed in range(300)]
    covered = np.mean([(t["lower"] < true) & (true < t["upper"]) for t in limits], axis=0)
    assert covered == pytest.approx(0.95, abs=0.035)


def test_the_three_standard_errors_agree():
    best = msy(fitted(1, sd=0.25), life())
    assert best.check_bias(600, rng=1).se.to_list() == pytest.approx(best.se.to_list(), rel=0.12)
    assert best.bootstrap(600, rng=1).se.to_list() == pytest.approx(best.se.to_list(), rel=0.3)


@pytest.mark.slow
def test_the_bias_check_matches_series_fitted_one_by_one():
    found, model, random = fitted(2, 0.5, 0.5), life(), np.random.default_rng(3)
    true, sd, estimates = found.true_stock, found.sigma, []
    with quietly():
        trials = msy(found, model).check_bias(1000, rng=1)
        for _ in range(120):
            stock = true * random.lognormal(0, sd / np.sqrt(2), 30)
            recruits = found.predict(true) * random.lognormal(0, sd, 30)
            with suppress(lf.FitError):  # now and then a series shows no bend
                again = fit(stock, recruits, measurement_share=0.5)
                estimates.append(msy(again, model).params["msy"])
    # A curve that barely bends has a huge MSY, so compare whole distributions, not moments.
    assert ks_2samp(trials.samples["msy"], estimates).pvalue > 0.05
    assert f"{trials.bias['msy'] / trials.params['msy']:+.1%}" in trials.notes[-1]


@pytest.mark.parametrize("method", ["bootstrap", "check_bias"])
def test_the_numbers_do_not_depend_on_the_split(method):
    run = getattr(msy(fitted(1), life()), method)
    here = run(120, rng=1).samples
    assert len(here) == 120
    with ThreadPoolExecutor(2) as pool:
        assert run(120, rng=1, workers=pool.map).samples.equals(here)
    assert not run(120, rng=2).samples.equals(here)


@pytest.mark.slow
def test_other_processes_give_the_same_numbers():
    best = msy(fitted(1), life())
    assert best.bootstrap(100, 1, workers=2).samples.equals(best.bootstrap(100, 1).samples)


def test_units_that_do_not_match_are_noticed():
    with pytest.raises(lf.FitError, match="unit of recruits"):
        msy(fitted(1), life(1e-3))
    with pytest.warns(lf.AssumptionWarning) as said:
        msy(fitted(1), life(1e3))
    assert any("hardly credible" in str(warning.message) for warning in said)


def test_extrapolation_is_noticed():
    with pytest.warns(lf.AssumptionWarning, match="where there are no data"):
        msy(fit(STOCK[:12], TRUTH(STOCK[:12])), life())


def test_a_yield_without_a_peak_is_noticed():
    with pytest.warns(lf.AssumptionWarning, match="still rising"):
        assert msy(TRUTH, life(selected=[0, 0, 0, 0, 0, 1, 1])).params["F_msy"] == 10


def test_bad_input():
    with pytest.raises(lf.DataError, match="recruitment must be"):
        msy(life(), TRUTH)
    with pytest.raises(lf.DataError, match="per_recruit must be"):
        msy(TRUTH, 1.2)
    with pytest.raises(lf.DataError, match="without data"):
        msy(TRUTH, life()).bootstrap()
    with pytest.raises(lf.DataError, match="must be above msyl"):
        f01_quota(100, msy=50, msyl=300, K=200)
    with pytest.raises(lf.DataError, match="stock must be"):
        f01_quota(-1, msy=50, msyl=100, K=200)


@pytest.mark.parametrize("tau", [0.5, 1, 2])
def test_the_quota_settles_where_the_slope_is_a_tenth(tau):
    stock = np.linspace(1000, 1, 200_000)
    effort = 0.8 * (1 - stock / 1000) ** tau
    catch = effort * stock
    slope = np.diff(catch) / np.diff(effort)
    at = np.argmax(slope < 0.1 * 1000)
    quota = f01_quota(stock[at], msy=catch.max(), msyl=stock[catch.argmax()], K=1000)
    assert quota == pytest.approx(catch[at], rel=1e-4)
