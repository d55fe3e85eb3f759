"""Each search that is written here, against SciPy's on the same problem.

SciPy is given the same derivatives as ours, and must reach the same answer.
"""

import math
from functools import partial

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, special

import linefish as lf
from linefish.cpue._design import Design
from linefish.cpue._loglinear import quasi_likelihood
from linefish.integrated import search as integrated_search
from linefish.recruitment._family import Family
from linefish.stats.ogive import _Ogive
from tests.integrated import stocks
from tests.projection.stocks import one_future, stock

pytestmark = pytest.mark.filterwarnings("ignore::linefish.AssumptionWarning")


def test_bisection_for_a_bootstrap_of_the_straight_line_asymptote(race):
    fish = lf.mortality.simulate_lengths(
        linf=70, k=0.1, t0=0, cv=0.15, l50=38, steepness=0.5, width=2.5, M_inf=0.3
    )
    fit = lf.mortality.straight_line_linf(fish["lower"], fish["count"], between=(45, 65))
    share = (fish["count"] / fish["count"].sum()).to_numpy()
    counts = np.random.default_rng(1).multinomial(1_000_000, share, 500).astype(float)
    used = fish["lower"].between(45, 62.5).to_numpy()
    length = fish["lower"].to_numpy()[used] + 1.25

    def slope(x, y):
        x = x - x.sum() / len(x)
        return x @ y / (x @ x)

    def bend(linf, y):
        x = np.log(linf / length - 1)
        return slope(x[:4], y[:4]) - slope(x, y)

    def theirs():
        return [optimize.brentq(bend, 65, 195, (y,)) for y in np.log(counts[:, used] * length)]

    assert fit._estimate(counts)[:, 1] == pytest.approx(theirs())
    race("Bisection: 500 straight-line asymptotes", lambda: fit._estimate(counts), theirs, target=2)


def test_bisection_for_the_largest_catch(race):
    """Each future's largest catch is found to the same share of its bracket as ours."""
    model = stock(sigma=0.6)
    start = model.steady_numbers(0.5).to_numpy()
    luck = np.exp(0.6 * np.random.default_rng(1).standard_normal((100, 20)) - 0.18)
    limit = 0.2 * model.steady_numbers(1).to_numpy() @ model._spawning

    def ours():
        settings = {"numbers": start, "threshold": 0.2, "years": 20, "n": 100, "rng": 1}
        return lf.projection.largest_catch(model, **settings).limits

    def margin(quota, row):
        return min(one_future(start, quota, row)) - limit

    def theirs():
        return [optimize.brentq(margin, 1, 2000, (row,), xtol=2000 / 2**16) for row in luck]

    assert ours() == pytest.approx(np.sort(theirs()), rel=2e-3)
    race("Bisection: the largest catch of 100 futures", ours, theirs, target=3, rounds=2)


def test_newton_for_a_bootstrap_of_an_ogive(race):
    rng, x, model = np.random.default_rng(1), np.linspace(-3, 3, 40), _Ogive(0, 1)
    weights = np.full((1000, 40), 8.0)
    y, design = rng.binomial(8, special.expit(2 * x), (1000, 40)) / 8, model.design(x)

    def score(theta, y):
        return design @ (special.expit(theta @ design) - y)

    def information(theta, y):
        share = special.expit(theta @ design)
        return design * (share * (1 - share)) @ design.T

    def theirs():
        return np.array([optimize.root(score, [0, 2], (row,), jac=information).x for row in y])

    ours = partial(model.maximise, x, y, weights)
    assert ours() == pytest.approx(theirs(), abs=1e-6)
    race("Newton: 1,000 refits of an ogive", ours, theirs, target=3)


def test_newton_for_the_true_stocks(race):
    rng, family, theta = np.random.default_rng(1), Family(0.0, 0.5, 0.1, 3), np.array([[1.0, 0]])
    x = rng.uniform(-2, 1, (100, 30))
    y = 1 + x - np.exp(x) + rng.normal(0, 0.3, x.shape)

    def ours():
        return family.distances(x, y, theta.repeat(100, axis=0))[2].ravel()

    def cost(true, x, y):
        return (y - 1 - true + math.exp(true)) ** 2 + (true - x) ** 2 / 0.5

    def theirs():
        points = zip(x.ravel().tolist(), y.ravel().tolist(), strict=True)
        return [optimize.brent(cost, (x, y), brack=(x, x + 0.1)) for x, y in points]

    assert ours() == pytest.approx(theirs(), abs=1e-6)
    race("Newton: the true stocks of 100 series of 30 years", ours, theirs, target=10)


def test_newton_for_an_index(race):
    """SciPy's trust-exact and L-BFGS-B are slower still."""
    rng, n = np.random.default_rng(1), 100_000
    sizes = {"year": 20, "boat": 400, "area": 5}
    factors = {name: (rng.integers(k, size=n), pd.RangeIndex(k)) for name, k in sizes.items()}
    busy = rng.lognormal(0, 1, 400)  # some boats make many more trips than others
    factors["boat"] = rng.choice(400, n, p=busy / busy.sum()), pd.RangeIndex(400)
    design, effort = Design.of(factors), rng.uniform(0.4, 1.6, n)
    mean = effort * np.exp(design.predict(rng.normal(0, 0.4, design.size)))
    catch = rng.negative_binomial(1, 1 / (1 + 5 * mean)) / 5
    likelihood = partial(quasi_likelihood, catch, effort, 1.0)

    def misfit(effects):
        height, slope, _ = likelihood(design.predict(effects))
        return -height, -design.totals(slope)

    def curvature(effects):
        return design.cross(likelihood(design.predict(effects))[2])

    def theirs():
        start = np.zeros(design.size)
        return optimize.minimize(misfit, start, method="Newton-CG", jac=True, hess=curvature)

    ours = partial(design.maximise, likelihood)
    assert theirs().fun == pytest.approx(misfit(ours())[0], abs=0.01)
    race("Newton: an index from 100,000 trips of 400 boats", ours, theirs, target=2, rounds=3)


def test_scoring_for_the_integrated_model(race):
    """SciPy is given our score and information. Its SLSQP and L-BFGS-B are slower still."""
    simulated = stocks.stock(1)
    model = lf.integrated.fit(simulated.fish, simulated.catches, **simulated.told)._found.model
    start, low, high = (
        integrated_search.start(model, 2.0),
        model.parameters.low,
        model.parameters.high,
    )
    free, last = low < high, {}

    def at(values):
        if (key := values.tobytes()) not in last:
            theta = start.copy()
            theta[free] = values
            last.clear()
            last[key] = model.misfit(theta)
        return last[key]

    def curvature(values):
        return 2 * at(values).information[free][:, free]

    def theirs():
        with np.errstate(all="ignore"):
            return optimize.minimize(
                lambda values: at(values).deviance,
                start[free],
                method="trust-constr",
                jac=lambda values: -2 * at(values).score[free],
                hess=curvature,
                bounds=optimize.Bounds(low[free], high[free]),
                tol=1e-2,
            )

    ours = partial(integrated_search.descend, model, start)
    assert theirs().fun == pytest.approx(ours().end.misfit.deviance, abs=0.01)
    race("Scoring: one search of the integrated model", ours, theirs, target=5, rounds=2)
