"""Mixtures of normal curves, against random starts."""

import numpy as np
from scipy import special

import linefish as lf
from linefish.datasets import load
from tests.searches import starts

COURSE = {"goatfish_lengths": 2, "simulated_steenbras_lengths": 3, "anchovy_age_length": 3}


def lengths(seed):
    """Year classes that overlap, and a number of components that may be wrong by one."""
    if seed == "anchovy_age_length":
        return *lf.ageing.frequency(load(seed)["length"], width=0.5).to_numpy().T[:2], COURSE[seed]
    if isinstance(seed, str):
        return *load(seed)[["lower", "count"]].to_numpy(dtype=float).T, COURSE[seed]
    rng = np.random.default_rng([8, seed])
    classes = rng.integers(2, 6)
    age = rng.choice(classes, rng.choice([80, 300, 1500]), p=rng.dirichlet([1.5] * classes))
    mean = 60 * -np.expm1(-rng.uniform(0.15, 0.4) * (age + 1.2))
    fish = rng.normal(mean, rng.uniform(0.05, 0.12) * np.sqrt(mean * mean.mean()))
    count, edges = np.histogram(fish, 28)
    return edges[:-1], count, int(max(classes + rng.integers(-1, 2), 2))


@starts.each(
    [*COURSE, *starts.seeds(3)], ["cv", "equal", "free"], hard=[(16, "equal"), (42, "free")]
)
def test_the_mixture(seed, kind):
    (lower, count, size), spread = lengths(seed), kind
    width, held = lower[1] - lower[0], lower[count > 0]
    edges = np.r_[-np.inf, lower[1:], np.inf][:, None]

    def parts(x):
        mean, amount, sd = x[:size], np.exp(x[size : 2 * size]), width * np.exp(x[2 * size :])
        return mean, sd * (mean / held.mean() if spread == "cv" else np.ones(size)), amount

    def residuals(x):
        mean, sd, amount = parts(x)
        z = (edges - mean) / sd
        side = np.where(z[:-1] > 0, -1, 1)
        inside = np.abs(special.ndtr(side * z[1:]) - special.ndtr(side * z[:-1]))
        return starts.poisson(count, count.sum() * inside @ amount)

    def story(x):
        order, (mean, _, amount) = np.argsort(x[:size]), parts(x)
        values = {"mean": mean[order], "share": amount[order] / amount.sum()}
        return {f"{name}_{i + 1}": values[name][i] for name in values for i in range(size)}

    spreads = size if spread == "free" else 1
    box = [(held[0], held[-1] + width)] * size + [(-3, 0)] * size + [(0, 1.5)] * spreads
    limits = [(0, 2 * held[-1])] * size + [(-12, 2)] * size + [(-3, 4)] * spreads
    found = starts.ends(residuals, box, 10, limits=limits, steps=60)
    fit = starts.attempt(lf.ageing.mixture, lower, count, components=size, spread=spread)
    if fit is None:
        mean, sd, _ = parts(found[0].at)
        merged = np.diff(np.sort(mean)).min() < 1.5 * sd.min() or sd.min() < 0.6 * width
        return None if merged else starts.refusal_stands(found, 1)
    # A curve within one class is no year class, though with free spreads it often fits best.
    found = [end for end in found if parts(end.at)[1].min() > 0.4 * width] or found
    starts.none_better(fit.deviance, found)
    starts.rivals_told(fit, fit.deviance, found, story)
