import contextlib

import numpy as np
import pytest
from scipy import stats

import linefish as lf
from linefish.ageing._normals import Normals
from linefish.stats.optimise import differentiate
from tests.support import bertalanffy, quietly

LOWER = np.arange(10.0, 56)
MEAN, SHARE = np.array([20.0, 31, 41]), np.array([0.25, 0.6, 0.15])


def chances(mean=MEAN, sd=0.08 * MEAN, share=SHARE):
    return np.diff(stats.norm.cdf(LOWER[1:, None], mean, sd) @ share, prepend=0, append=1).clip(0)


def sample(seed, fish=600, **truth):
    return np.random.default_rng(seed).multinomial(fish, chances(**truth))


@pytest.mark.parametrize(
    ("spread", "sd"), [("cv", 0.08 * MEAN), ("equal", [2.5] * 3), ("free", [3, 1.5, 2.5])]
)
def test_exact_shares_give_back_the_truth(spread, sd):
    count = 100 * chances(sd=sd)
    fit = lf.ageing.mixture(LOWER, count, components=3, spread=spread, measured=2000)
    assert pytest.approx(np.array([MEAN, sd, SHARE]), rel=1e-5) == fit.components.to_numpy().T
    assert fit.expected.sum(axis=1).to_numpy() == pytest.approx(count, abs=1e-4)
    assert len(fit.plot().lines) == 4


@pytest.mark.parametrize("spread", ["cv", "equal", "free"])
def test_the_derivatives(spread):
    model = Normals(LOWER[1:] / 30, 100, 2, spread)
    theta = np.log([[0.7, 1.2, 0.4, 0.6, 0.1, 0.2]])[:, : 4 + model.spreads]
    slopes = differentiate(lambda t: model.parts(t)[0].sum(axis=1), theta, np.ones(theta.size))
    assert model.parts(theta)[1] == pytest.approx(slopes, abs=1e-5)


def test_the_unit_does_not_matter():
    cm, mm = (lf.ageing.mixture(LOWER * unit, sample(1), components=3) for unit in (1, 10))
    scale = np.repeat([10, 10, 1], 3)[:, None]
    assert mm.summary().to_numpy() == pytest.approx(cm.summary().to_numpy() * scale, rel=1e-5)


def test_the_search_does_at_least_as_well_as_the_truth():
    rng = np.random.default_rng(2)
    for seed in range(6):
        mean, share = np.array([15, 23, 31, 39, 47]) + rng.uniform(-1, 1, 5), rng.dirichlet([2] * 5)
        truth = {"mean": mean, "sd": 0.06 * mean, "share": share}
        count = sample(seed, 1500, **truth)
        with quietly():
            fit = lf.ageing.mixture(LOWER, count, components=5)
        at_truth = stats.poisson.logpmf(count, 1500 * chances(**truth)).sum()
        assert 11 - fit.aic / 2 > at_truth


def test_intervals_cover_when_the_bumps_are_clear():
    truth, covered = np.concatenate([MEAN, 0.08 * MEAN, SHARE]), []
    for seed in range(25):
        with quietly():
            limits = lf.ageing.mixture(LOWER, sample(seed), components=3).confint()
        covered.append((limits["lower"] <= truth) & (truth <= limits["upper"]))
    assert 0.9 < np.mean(covered) < 0.99


@pytest.mark.slow
def test_intervals_fall_short_when_the_bumps_overlap_and_the_fit_says_so():
    rng, mean, covered, warned = np.random.default_rng(3), bertalanffy(np.arange(1.5, 6)), [], []
    for seed in range(20):
        share = rng.dirichlet([3] * 5)
        count = sample(seed, 800, mean=mean, sd=0.07 * mean, share=share)
        with quietly(), contextlib.suppress(lf.FitError):  # a refusal gives no interval to judge
            fit = lf.ageing.mixture(LOWER, count, components=5)
            low, high = fit.confint().to_numpy()[10:].T
            covered.append((low <= share) & (share <= high))
            warned.append(bool(fit.notes))
    assert len(covered) >= 17
    assert 0.6 < np.mean(covered) < 0.9
    assert np.mean(warned) >= 0.8


def test_doubts_are_raised():
    with pytest.warns(lf.AssumptionWarning, match="miss the counts"):
        lf.ageing.mixture(LOWER, sample(1), components=1)
    close = chances(mean=[20, 33, 37], sd=2.5)
    with quietly():
        fit = lf.ageing.mixture(LOWER, close, components=3, spread="equal", measured=5000)
    assert "(2 with 3)" in fit.notes[0]


def test_data_that_cannot_support_the_mixture():
    with pytest.raises(lf.FitError, match="at least 6 length classes"):
        lf.ageing.mixture([10, 12, 14, 16], [5, 9, 4, 7], components=2)
    with pytest.raises(lf.FitError, match="do not determine 4 components"):
        lf.ageing.mixture(LOWER, chances(), components=4, measured=600)
    with pytest.raises(lf.DataError, match="measured="):
        lf.ageing.mixture(LOWER, chances(), components=3)
    with pytest.raises(lf.DataError, match="components must be at least 1"):
        lf.ageing.mixture(LOWER, sample(1), components=0)
