"""Production models and depletion estimates, against random starts."""

import math

import numpy as np
import pytest

import linefish as lf
from linefish.datasets import load
from linefish.production.state_space_model.density import States
from tests.production import histories
from tests.searches import starts
from tests.support import quietly

OPTIONS = {
    "schaefer": {"start_depletion": 1},
    "fox": {"model": "fox", "start_depletion": 0.7},
    "free start": {"start_depletion": "estimate"},
    "free shape": {"model": "pella_tomlinson", "start_depletion": 1},
}
COURSE = ["hake_catch_effort", "hake_catch_effort_1955", "anchovy_catch_effort", "carpenter"]


def series(seed):
    """Catches and an index: the course's, or a short and noisy history, often a one-way trip."""
    if seed == "carpenter":
        return load("simulated_carpenter_catches")[["catch", "cpue"]].dropna().to_numpy().T
    if isinstance(seed, str):
        table = load(seed)
        return table["catch"].to_numpy(), (table["catch"] / table["effort"]).to_numpy()
    rng = np.random.default_rng([4, seed])
    stock = histories.fishery(
        rng,
        [0.2, 1, 1.6, 2.2] if seed % 2 else str(rng.choice(list(histories.PATTERNS))),
        years=int(rng.choice([10, 15, 25])),
        r=rng.uniform(0.15, 1),
        start=rng.choice([1, 0.6]),
        noise=rng.uniform(0, 0.15),
        error=rng.uniform(0.05, 0.35),
    )
    return stock.catch.to_numpy(), stock.index.to_numpy()


@starts.each(
    [*COURSE, *starts.seeds(4)], OPTIONS, hard=[(4, "fox"), (92, "fox"), (229, "schaefer")]
)
def test_the_dynamic_fit(seed, kind):
    (catch, index), options = series(seed), OPTIONS[kind]
    taken, seen = catch.tolist(), np.log(index)

    def stock(x):
        r, K = math.exp(x[0]), math.exp(x[1]) * catch.max()
        p = x[2] if kind == "free shape" else 1e-8 if kind == "fox" else 1
        path = [math.exp(x[2]) if kind == "free start" else options["start_depletion"]]
        for each in taken:  # an emptied stock lingers, so that a search can find its way back
            left = path[-1] * (1 - r * math.expm1(p * math.log(path[-1])) / p) - each / K
            path.append(left if left > 1e-6 else 1e-6 / (1 + 1e3 * (1e-6 - left)))
        return r, K, p, path

    def residuals(x):
        path = stock(x)[3]
        misfit = seen - np.log(path[:-1])
        return np.append(misfit - misfit.mean(), 10.0 * (min(path) <= 1e-6))

    def story(x):
        r, K, p, path = stock(x)
        return {"r": r, "K": K, "msy": r * K * (1 + p) ** (-1 - 1 / p), "depletion": path[-1]}

    box, limits = [(-3, 0.4), (1, 4)], [(np.log(1e-3), np.log(1.98)), (-1.5, np.log(1e4))]
    if kind == "free start":
        box, limits = [*box, (-2, 0.3)], [*limits, np.log([0.01, 2])]
    if kind == "free shape":
        box, limits = [*box, (-0.7, 4)], [*limits, (-0.95, 10)]
    found = starts.ends(residuals, box, 10, limits=limits)
    fit = starts.attempt(lf.production.fit, 1990 + np.arange(len(catch)), catch, index, **options)
    if fit and any("The fit is flat: a stock that" in note for note in fit.notes):
        # At the largest r the steps zigzag and follow the noise. That is only warned of.
        found = [end for end in found if end.at[0] < np.log(1.97)] or [starts.End(np.inf, 0, False)]
    if fit is None and kind == "free shape":  # p may run away beyond its limit
        box, limits = [(-9, -3), box[1], (-8, -1)], [(-20, 0), limits[1], (-30, -0.95)]
        found += [end._replace(hollow=False) for end in starts.ends(residuals, box, limits=limits)]
    starts.judge_curve(fit, found, len(catch), story)


@pytest.mark.parametrize("seed", starts.seeds(1))
def test_chains_from_scattered_starts_reach_the_same_posterior(seed, monkeypatch):
    """The state-space model has no search for a mode, but its chains could all miss one."""
    stock, usual = histories.varied(seed), States.starts

    def scattered(states, chains, rng):
        position = usual(states, chains, rng)
        free = position[: states.path.start]
        free += rng.normal(0, 1, free.shape)
        np.clip(free, states.joint.low, states.joint.high, out=free)
        position[states.path] += rng.uniform(-1.5, 0.5, chains)
        return position

    with quietly():
        fit = lf.production.state_space(stock.catch, stock.index, n=4000, rng=1)
        monkeypatch.setattr(States, "starts", scattered)
        other = lf.production.state_space(stock.catch, stock.index, n=4000, rng=2)
    for name in ("K", "msy", "B_over_K"):
        for share in (0.1, 0.5, 0.9):
            mark = np.quantile(other.draws[name], share)
            assert fit.chance(name, below=mark) == pytest.approx(share, abs=0.1), name


@pytest.mark.parametrize("model", ["schaefer", "fox"])
@pytest.mark.parametrize("seed", [*COURSE[:3], *starts.seeds(2)])
def test_the_equilibrium_fit(seed, model):
    catch, index = series(seed)
    effort = catch / index

    def residuals(x):
        msy, best = np.exp(x) * [catch.max(), effort.max()]
        if model == "fox":
            return np.log(msy / best / index) + 1 - effort / best
        return msy / best * (2 - effort / best) - index

    found = starts.ends(residuals, [(-2, 2)] * 2, 5, limits=[(-9, 9)] * 2)
    fit = starts.attempt(lf.production.equilibrium, catch, effort, model=model)
    starts.judge_curve(fit, found, len(catch), lambda x: {"msy": np.exp(x[0]) * catch.max()})
