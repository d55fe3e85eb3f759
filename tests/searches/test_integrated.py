"""The integrated model, against random starts, at the weights on which its fit settled.

With 80 parameters SciPy is too slow, so the library's own descent runs from each start. SciPy then
tries to improve on the library's answer.
"""

from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize

import linefish as lf
from linefish.datasets import load
from linefish.integrated import search
from tests.integrated import stocks
from tests.searches import starts


def fitted(seed):
    """The course's stock; or a simulated one with few fish, and often without some of its data."""
    if seed == "carpenter":
        data = load("simulated_carpenter"), load("simulated_carpenter_catches")
        return starts.attempt(lf.integrated.fit, *data, M=0.2)
    rng = np.random.default_rng([14, seed])
    stock = stocks.varied(
        seed,
        M=(0.25, 0.5),
        measured=int(rng.choice([60, 200])),
        aged=int(rng.choice([0, 15, 40])),
        sampled_years=int(rng.choice([1, 3, 8])),
        noise=rng.uniform(0.1, 0.4),
        dome=rng.choice([1, 0.3]),
    )
    catches = [stock.catches, stock.catches[["year", "catch"]], None][rng.integers(3)]
    told = stock.told | {"selection": str(rng.choice(["logistic", "domed"]))}
    if not stock.design.aged:
        told |= {"linf": stock.truth["linf"], "k": stock.truth["k"]}
    return starts.attempt(lf.integrated.fit, stock.fish, catches, **told)


def random_start(model, rng):
    """Any level and trend of F, with growth, M, selection and the year classes all disturbed."""
    at, theta = model.parameters.at, search.start(model, np.exp(rng.uniform(-2.5, 1.8)))
    theta[at["F"]] += rng.normal(0, 0.7) * np.linspace(-1, 1, len(model.data.years))
    spreads = {"linf": 0.15, "k": 0.3, "M": 0.4, "l50": 0.25, "delta": 0.6, "dome_spread": 0.8}
    for name, sd in (spreads | {"earlier": 0.7, "luck": 0.3}).items():
        theta[at[name]] += rng.normal(0, sd, len(theta[at[name]]))
    return theta


def status(found):
    ratio = search.natural("spawning_ratio", search.headline(found.guess)["spawning_ratio"][0])
    return np.array([ratio, found.guess.stock.biomass[-1]])


@pytest.mark.parametrize("seed", ["carpenter", *starts.seeds(1, 19, 56)])
def test_the_fit(seed, request):
    starts.known_miss(request, seed in (13, 59), "only one random start in twelve finds it")
    fit, rng = fitted(seed), np.random.default_rng(0)
    ours = fit._found
    model, depth = ours.model, ours.end.misfit.deviance
    # The tilt is a slope that holds only near the fit, so hollows are compared without it.
    level = model._replace(weights=replace(model.weights, tilt=0 * model.weights.tilt))
    home = search.descend(level, ours.end.theta)
    told = any("different stories" in note for note in fit.notes)
    for _ in range(starts.tries(4)):
        other = search.descend(level, random_start(level, rng))
        gap = other.end.misfit.deviance - home.end.misfit.deviance
        if gap < -0.2:  # unless the tilt makes one hollow of the two
            back = search.descend(model, other.end.theta)
            assert status(back) == pytest.approx(status(ours), abs=0.01), f"missed by {-gap:.3g}"
        elif other.end.converged and gap < starts.RIVAL:
            apart = min(np.abs(status(other) - status(each)).max() for each in (home, ours))
            assert told or apart < 0.11, f"untold rival: {status(other)}, not {status(ours)}"

    scale = np.sqrt(np.diag(ours.end.misfit.information) + 1)

    def deviance(scaled):
        misfit = model.misfit(scaled / scale)
        return misfit.deviance, -2 * misfit.score / scale

    limits = optimize.Bounds(model.parameters.low * scale, model.parameters.high * scale)
    with np.errstate(all="ignore"):
        polished = optimize.minimize(
            deviance, ours.end.theta * scale, jac=True, bounds=limits, options={"maxiter": 15}
        )
    assert polished.fun > depth - 0.1 or any("did not settle" in note for note in fit.notes)
