"""The whole catch curve, and the fits to lengths, against random starts."""

import numpy as np
import pytest
from scipy import special

import linefish as lf
from linefish.datasets import load
from tests.searches import starts

COURSE = {"elf": 0.3, "hake": 0.3, "pilchard": 0.5, "whiting": 0.2}


def at_age(ages, M, F, a50, delta):
    fishing = F * special.expit((ages - a50) / delta)
    Z = M + fishing
    caught = fishing / Z * -np.expm1(-Z) * np.exp(Z - Z.cumsum())
    return caught / caught.sum()


def catches(seed):
    if isinstance(seed, str):
        total = load(f"{seed}_catch_at_age").sum().iloc[:-1]
        return total.index.to_numpy(dtype=float), total.to_numpy(), COURSE[seed]
    rng = np.random.default_rng([9, seed])
    ages, M = np.arange(1.0, rng.integers(8, 22)), rng.uniform(0.1, 0.4)
    mean = at_age(
        ages, M, rng.uniform(0.1, 1), rng.uniform(1, len(ages) / 2), rng.uniform(0.2, 1.5)
    )
    luck = rng.lognormal(0, rng.uniform(0.1, 0.8), len(ages))
    return ages, rng.poisson(rng.choice([80, 300, 2000]) * mean * luck), M


@pytest.mark.parametrize("seed", [*COURSE, *starts.seeds(10, 77, 145)])
def test_the_whole_catch_curve(seed):
    ages, catch, M = catches(seed)
    share = catch / catch.sum()

    def residuals(x):
        return starts.poisson(share, at_age(ages, M, np.exp(x[0]), x[1], np.exp(x[2])))

    limits = [np.log([1e-4, 10]), (ages[0] - 5, ages[-1] + 5), np.log([0.02, 20])]
    found = starts.ends(residuals, [(-3, 1.5), ages[[0, -2]], (-2, 1)], limits=limits)
    fit = starts.attempt(lf.mortality.whole_catch_curve, ages, catch, M=M)
    if fit is None:
        _, a50, delta = found[0].at
        selected = special.expit((ages[catch > 0][-1] - a50) / np.exp(delta)) > 0.9
        if selected and np.count_nonzero(catch) > 4 and catch.argmax() < len(ages) - 2:
            starts.refusal_stands(found, found[0].depth / len(ages))
        return
    fitted = fit.table["fitted"].to_numpy() / catch.sum()
    depth = (starts.poisson(share, fitted) ** 2).sum()
    unit = ((share - fitted) ** 2 / fitted).sum() / fit.df
    starts.none_better(depth, found, unit)
    starts.rivals_told(fit, depth, found, lambda x: {"F": np.exp(x[0]), "a50": x[1]}, unit)


def lengths(seed, **changes):
    rng = np.random.default_rng([10, seed])
    life = {"linf": 70, "k": 0.1, "t0": 0, "cv": rng.uniform(0.03, 0.15), "width": 2.5}
    gear = {"l50": rng.uniform(28, 38), "steepness": rng.uniform(0.25, 1)}
    fish = lf.mortality.simulate_lengths(**life, **gear, **changes)
    mean = fish["count"] / fish["count"].sum() * rng.choice([300, 1000, 5000])
    return fish["lower"], rng.poisson(mean * rng.lognormal(0, rng.uniform(0, 0.4), len(mean)))


@pytest.mark.parametrize("seed", ["goatfish", *starts.seeds(6, 44)])
def test_the_ogive_of_a_length_converted_curve(seed):
    if seed == "goatfish":
        fish, life = load("goatfish_lengths").to_numpy().T, (23.1, 0.59, (13, 20))
    else:
        fish, life = lengths(seed, M=0.3), (70, 0.1, (42.5, 57.5))
    settings = dict(zip(("linf", "k", "between"), life, strict=True))
    curve = starts.attempt(lf.mortality.length_converted, *fish, **settings)
    if not (fit := curve and starts.attempt(curve.selection)):
        pytest.skip("these lengths give no ogive")
    box, limits = [fit.x[[0, -1]], (-2, 2.5)], [(0, 100), (-4, 5)]
    found = starts.ends(
        lambda x: special.expit((fit.x - x[0]) / np.exp(x[1])) - fit.y, box, limits=limits
    )
    starts.judge_curve(fit, found, fit.n, lambda x: {"x50": x[0], "delta": np.exp(x[1])})


@pytest.mark.parametrize("seed", starts.seeds(6))
def test_one_asymptote_straightens_the_curve(seed):
    """This is a root, not a minimum, so a fine grid takes the place of the starts."""
    lower, count = lengths(seed, M_inf=0.25)
    used = (lower >= 42.5) & (lower < 62.5) & (count > 0)
    if used.sum() < 6:
        pytest.skip("too few classes hold fish")
    length, top = lower[used].to_numpy() + 1.25, lower[used].max() + 2.5
    y, half = np.log(count[used] * length), (len(length) + 1) // 2
    grid = np.geomspace(top, 3 * top, 200)
    bends = [
        np.polyfit(x[:half], y[:half], 1)[0] - np.polyfit(x, y, 1)[0]
        for x in np.log(grid[:, None] / length - 1)
    ]
    roots = grid[1:][np.diff(np.sign(bends)) != 0]
    fit = starts.attempt(lf.mortality.straight_line_linf, lower, count, between=(42.5, 62.5))
    assert len(roots) <= 1
    if fit:
        assert [fit.params["linf"]] == pytest.approx(roots, rel=0.01)
    else:
        assert all(np.polyfit(np.log(root / length - 1), y, 1)[0] < -0.99 for root in roots)
