"""The length-based spawning ratio and ELEFAN, against random starts."""

import numpy as np
import pytest
from scipy import optimize

import linefish as lf
from linefish._checking._lengths import length_frequency
from linefish.datasets import load
from linefish.lengths.lbspr.search import Sample
from tests.lengths import aged_stocks, monthly_stocks
from tests.searches import starts
from tests.support import quietly

COURSE = {
    "goatfish_lengths": {"linf": 23.1, "M_over_k": 2.0, "maturity": (12, 14)},
    "simulated_steenbras_lengths": {"linf": 70, "M_over_k": 2.0, "maturity": (35, 42)},
}


def lengths(seed):
    """A small sample. Two in three have a hump, as from a strong year class or a second gear."""
    if isinstance(seed, str):
        return *load(seed)[["lower", "count"]].to_numpy().T, COURSE[seed]
    rng = np.random.default_rng([13, seed])
    life = {"linf": 60, "M_over_k": rng.uniform(0.8, 2.5), "maturity": (32, 38)}
    half = rng.uniform(15, 42)
    gear = half, half * rng.uniform(1.03, 1.5)
    lower, share = aged_stocks.stock(**life, selection=gear, F_over_M=rng.uniform(0, 4)).shares(2)
    hump = np.exp(-(((lower - rng.uniform(12, 50)) / rng.uniform(2, 6)) ** 2))
    share += bool(seed % 3) * rng.uniform(0.05, 0.6) * hump / hump.sum()
    count = rng.multinomial(rng.choice([40, 150, 1000]), share / share.sum())
    return lower, count, life | {"linf": 60 * rng.lognormal(0, 0.07)}


@pytest.mark.parametrize("seed", [*COURSE, *starts.seeds(5)])
def test_the_spawning_ratio(seed):
    """The expected lengths are the library's own: tests/lengths holds them to a simulation."""
    lower, count, life = lengths(seed)
    with quietly():
        fit = lf.lengths.spawning_ratio(lower, count, **life, linf_sd=0, M_over_k_sd=0)
        sample = Sample(length_frequency(lower, count), fit.stock, (0, 0))
    groups = sample.life()

    def residuals(x):
        return starts.poisson(sample.share, sample.expected(x, *groups))

    box = np.log([(0.15, 1), (0.005, 0.5), (1, 15)])
    found = starts.ends(residuals, box, 8, limits=np.log([(0.02, 1.15), (2e-4, 0.7), (0.1, 21)]))
    _, F_over_M, l50, l95 = fit.params
    if F_over_M == 0:  # the best F was below zero, and is reported as none
        assert found[0].at[2] < 0.01
        return
    ours = np.log([l50 / life["linf"], (l95 - l50) / life["linf"], 1 + F_over_M])
    depth, unit = (residuals(ours) ** 2).sum(), 1 / fit.effective_size
    starts.none_better(depth, found, unit)
    for end in found:
        ratio = min(np.exp(sample.logs(end.at, *groups)[0]), 1)
        if end.hollow and end.depth < depth + starts.RIVAL * unit:
            same = abs(ratio - fit.params["spawning_ratio"]) < 0.11
            assert same or any(starts.TOLD in note for note in fit.notes), end


@pytest.mark.parametrize("seed", ["simulated_mackerel_months", *starts.seeds(1)])
def test_elefan(seed):
    """The score has steps and no slope, so SciPy's differential evolution makes the searches.

    A curve must collect 1% more of the points to count as better: plateaus can be minute.
    """
    if isinstance(seed, str):
        table, ranges = load(seed), {"linf": (30, 55), "k": (0.2, 2)}
    else:
        table, ranges, _ = monthly_stocks.varied(seed, k=(0.2, 1.5), seasonal=seed % 4 == 3)
    seasonal = not isinstance(seed, str) and seed % 4 == 3
    box = ranges | dict.fromkeys(["anchor", "C", "ts"][: 3 if seasonal else 1], (0, 1))

    def badness(curves):
        return -np.log10(lf.lengths.elefan_score(table, **dict(zip(box, curves, strict=True))))

    with quietly():
        fit = lf.lengths.elefan(table, **ranges, seasonal=seasonal, skip_nets=False, rng=0)
        options = {"popsize": 60, "maxiter": 25, "tol": 0, "polish": False, "updating": "deferred"}
        found = [
            optimize.differential_evolution(
                badness, list(box.values()), seed=run, vectorized=True, **options
            ).fun
            for run in range(starts.tries(2))
        ]
    assert -np.log10(fit.score) < min(found) + 0.01
