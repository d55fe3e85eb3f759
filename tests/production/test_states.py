"""The density of the state-space model, and the posterior that is drawn from it."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import linefish as lf
from linefish.production import _beliefs, _records
from linefish.production.state_space_model.density import States
from tests.production.histories import fishery, varied
from tests.production.stocks import growth
from tests.support import quietly

Prior = lf.stats.Prior
STOCK = fishery(1, years=12)
TWO = pd.DataFrame({"boats": STOCK.index, "shore": 3 * STOCK.index.iloc[4::2] ** 0.8})
PRIORS = ("r", "K", "start_depletion", "process_sd", "observation_sd", "q")
PLAIN = dict.fromkeys([*PRIORS, "p", "process_from", "depletion_limits"]) | {"model": "schaefer"}


def states(catch, indices, se=None, catch_sd=0, **settings):
    data = _records.read(catch, indices, [], se=se, fixed=0, catch_sd=catch_sd, fill=False)
    return States(data, _beliefs.read(data, [], **PLAIN | settings))


@given(
    seed=st.integers(0, 1000),
    shape=st.sampled_from(
        [("schaefer", None), ("fox", None), *(("pella_tomlinson", p) for p in (None, 2))]
    ),
    r=st.sampled_from([None, 0.3, Prior.uniform(0.1, 0.5)]),
    K=st.sampled_from([None, 3000, Prior.lognormal(2000, 1).within(1500, 1e4)]),
    process_sd=st.sampled_from(
        [None, 0.1, Prior.inverse_gamma(4, 0.01, squared=True).within(0, 0.05, soft=True)]
    ),
    q=st.sampled_from([None, Prior.uniform(0, 10), {"boats": 0.01}]),
    observation_sd=st.sampled_from([None, {"shore": 0}]),
    catch_sd=st.sampled_from([0, 0.1, {2010: 0.3, 2019: 0.2}]),
    process_from=st.sampled_from([None, 2012]),
    depletion_limits=st.sampled_from([None, (0.4, 0.6)]),
)
def test_the_gradient_agrees_with_finite_differences(seed, shape, **settings):
    model = states(STOCK.catch, TWO, 0.1, model=shape[0], p=shape[1], **settings)
    rng = np.random.default_rng(seed)
    at = model.starts(1, rng)
    at += rng.normal(0, 0.03, at.shape)
    steps = 1e-6 * np.eye(len(at))
    slopes = (model(at + steps)[0] - model(at - steps)[0]) / 2e-6
    assert model(at)[1][:, 0] == pytest.approx(slopes, rel=1e-5, abs=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize(("model", "p"), [("schaefer", 1), ("fox", 0)])
def test_the_posterior_is_that_of_weighted_draws_from_the_prior(model, p):
    """With few noisy data, a million simulated stocks can be weighted by their likelihood."""
    catch = pd.Series([60, 150, 200, 0, 120, 90], range(2000, 2006))
    index = pd.Series([10, 9, np.nan, 4, 6, 5], catch.index)
    priors = {
        "r": (0.3, 0.4),
        "K": (900, 0.5),
        "start_depletion": (0.7, 0.3),
        "process_sd": (0.15, 0.4),
        "observation_sd": (0.25, 0.3),
    }
    rng, n = np.random.default_rng(1), 1_000_000
    r, K, start, sigma, tau = (rng.lognormal(np.log(m), sd, n) for m, sd in priors.values())
    with np.errstate(invalid="ignore"):
        B = [start * K * rng.lognormal(0, sigma)]
        for taken in catch.iloc[:-1]:
            left = B[-1] + growth(B[-1], r, K, p) - taken
            B.append(np.where(left > 0, left, np.nan) * rng.lognormal(0, sigma))
    misses = np.log(index.to_numpy()[:, None] / B)[index.notna()]
    variance = tau**2 + 0.1**2
    # Adding up over every ln q leaves the scatter about the mean, and takes one variance away.
    weight = np.nan_to_num(variance**-2 * np.exp(-5 * misses.var(axis=0) / (2 * variance)))
    best_B, best_F = K * (0.5 if p else np.exp(-1)), r / (1 + p)
    expected = {
        "K": K,
        "msy": best_B * best_F,
        "B_over_Bmsy": B[-1] / best_B,
        "F_over_Fmsy": 90 / B[-1] / best_F,
        "start_depletion": start,
        "process_sd": sigma,
        "observation_sd": tau,
    }
    with quietly():
        fit = lf.production.state_space(
            catch, index, model=model, index_se=0.1, **priors, n=16_000, rng=1
        )
    for name, values in expected.items():
        points = np.quantile(fit.draws[name], chances := [0.025, 0.25, 0.5, 0.75, 0.975])
        found = [weight[values < point].sum() / weight.sum() for point in points]
        assert found == pytest.approx(chances, abs=0.02), name
        assert found[::4] == pytest.approx(chances[::4], abs=0.008), name


def test_the_default_start_is_high_only_if_the_fishing_grew():
    growing = pd.Series(np.linspace(10, 100, 20), range(2000, 2020))

    def start(catch, index):
        return states(catch, index).beliefs.shared["start_depletion"].quantile(0.5)

    falling = 200 - growing
    assert start(growing, falling) == start(growing, growing.iloc[-5:]) > 0.6
    assert start(growing, growing.iloc[:5]) > 0.6
    assert start(growing, growing / 10) == start(falling, falling) < 0.3


@pytest.mark.slow
def test_more_indices_do_not_shrink_the_stock():
    """An index with a huge error says nothing, unless its prior for q speaks for it."""
    stock = fishery(2, "one way")
    many = pd.DataFrame({"real": stock.index, **dict.fromkeys("abcd", stock.index.iloc[:2])})
    errors = dict.fromkeys("abcd", 3)

    def size(indices, **settings):
        with quietly():
            fit = lf.production.state_space(stock.catch, indices, n=4000, rng=1, **settings)
        return fit.params["K"]

    alone = size(stock.index)
    assert size(many, observation_sd=errors) == pytest.approx(alone, rel=0.08)
    assert size(many, observation_sd=errors, q=Prior.uniform(0, 1e6)) < 0.6 * alone


@pytest.mark.slow
def test_intervals_hold_the_truth_under_process_noise():
    """A short run of the benchmark, with the default priors."""
    held = []
    for seed in range(16):
        stock = varied(seed)
        with quietly():
            limits = lf.production.state_space(stock.catch, stock.index, n=1000, rng=seed).confint()
        truth = pd.Series(stock.truth)[["msy", "B_over_Bmsy", "F_over_Fmsy"]]
        held.append(truth.between(*limits.loc[truth.index].T.to_numpy()))
    assert np.sum(held, axis=0).min() >= stats.binom.ppf(0.1, 16, 0.9)
