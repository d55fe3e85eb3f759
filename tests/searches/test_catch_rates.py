"""Standardised catch rates and depletion estimates, against random starts."""

import numpy as np
import pytest
from scipy import optimize, special

import linefish as lf
from tests.searches import starts
from tests.support import quietly


@pytest.mark.parametrize("method", ["leslie", "delury"])
@pytest.mark.parametrize("seed", starts.seeds(3))
def test_depletion(seed, method):
    rng = np.random.default_rng([5, seed])
    effort = rng.uniform(0.03, 0.2, rng.integers(4, 12))
    catch = 1000 * effort * np.exp(-effort.cumsum()) * rng.lognormal(0, 0.25, len(effort))

    def residuals(x):
        stock, q = np.exp(x)
        if method == "leslie":
            return q * (stock - catch.cumsum() + catch) - catch / effort
        return np.log(q * stock * effort / catch) - q * (effort.cumsum() - effort)

    found = starts.ends(residuals, [(5, 9), (-2, 2)], 5, limits=[(0, 16), (-9, 5)])
    fit = starts.attempt(getattr(lf.cpue, method), catch, effort)
    starts.judge_curve(fit, found, len(catch), lambda x: {"N0": np.exp(x[0])})


def trips(seed):
    """Three years of lumpy catches. In every other data set the fish are nearly of one mass."""
    rng = np.random.default_rng([6, seed])
    year = np.arange(rng.choice([30, 60])) % 3
    effort = rng.uniform(0.5, 2, len(year))
    fish = rng.poisson(effort * rng.lognormal(0.5, 0.5, 3)[year] * rng.gamma(4, 0.25, len(year)))
    fish[:3] += 1
    shape = rng.uniform(8, 40) if seed % 2 else rng.uniform(0.3, 4)
    return year, rng.gamma(shape * fish, 1 / shape), effort


@pytest.mark.parametrize("seed", starts.seeds(2))
def test_the_tweedie_power(seed):
    year, catch, effort = trips(seed)
    lumps, caught = np.arange(1, 120)[:, None], catch > 0

    def deviance(x):
        """A Poisson number of lumps, each with a gamma distribution."""
        mean, dispersion, p = effort * np.exp(x[:3])[year], np.exp(x[3]), x[4]
        rate, shape = mean ** (2 - p) / dispersion / (2 - p), lumps * (2 - p) / (p - 1)
        scaled = (catch / (dispersion * (p - 1) * mean ** (p - 1)))[caught]
        terms = lumps * np.log(rate[caught]) - special.gammaln(lumps + 1)
        terms += shape * np.log(scaled) - scaled - special.gammaln(shape)
        return 2 * (rate.sum() - np.logaddexp.reduce(terms).sum())

    def search(start, powers):
        limits = [(-4, 4)] * 3 + [(-3, 3), powers]
        return optimize.minimize(deviance, start, method="L-BFGS-B", bounds=limits)

    box = np.array([(-1, 2)] * 3 + [(-1.5, 1.5), (1.05, 1.7)])
    points = np.random.default_rng(0).uniform(*box.T, (starts.tries(5), 5))
    best = min((search(start, (1.05, 1.95)) for start in points), key=lambda end: end.fun)
    with quietly():
        fit = lf.cpue.standardise(
            2001 + year, catch, effort, family="tweedie", variance_power="estimate"
        )
    ours = search(best.x, (fit.variance_power - 1e-3, fit.variance_power + 1e-3))
    starts.none_better(ours.fun, [starts.End(best.fun, best.x, True)])
    index = np.exp(ours.x[:3])
    assert fit.params.to_numpy() == pytest.approx(index / index.mean(), rel=0.01)
