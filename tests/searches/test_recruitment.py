"""Stock-recruit curves, against random starts."""

import itertools

import numpy as np

import linefish as lf
from linefish.datasets import load
from tests.searches import starts

GAMMAS = {"ricker": -1e-9, "beverton_holt": -1, "deriso": None}


def series(seed):
    if isinstance(seed, str):
        table = load("pilchard_stock_recruit")
        ending = "_bergh_settings" * (seed == "bergh")
        return table[[f"stock{ending}", f"recruits{ending}"]].dropna().to_numpy().T
    rng = np.random.default_rng([7, seed])
    stock = rng.lognormal(0, rng.uniform(0.3, 1.2), rng.choice([7, 12, 20]))
    crowding = stock * rng.uniform(0.3, 2)
    recruits = 3 * stock * (np.exp(-crowding) if seed % 2 else 1 / (1 + 2 * crowding))
    errors = rng.lognormal(0, rng.uniform(0.2, 0.8), (2, len(stock)))
    return stock * errors[0] ** 0.6, recruits * errors[1]


@starts.each(
    ["pilchard", "bergh", *starts.seeds(3)],
    list(itertools.product(GAMMAS, [0, 0.5])),
    hard=[(24, ("deriso", 0.5)), (29, ("ricker", 0.5)), (43, ("ricker", 0.5))],
)
def test_the_curves(seed, kind):
    """With error in the stock, each year's error is one more parameter of the search."""
    (stock, recruits), (model, share) = series(seed), kind
    units = np.median(stock), np.median(recruits)
    x, y, size = np.log(stock / units[0]), np.log(recruits / units[1]), 2 + (model == "deriso")

    def residuals(p):
        gamma, errors = GAMMAS[model] or p[2], p[size:]
        true = x - errors if share else x
        misfit = y - p[0] - true - np.log1p(-gamma * np.exp(p[1] + true)) / gamma
        return np.append(misfit, errors / np.sqrt(share)) if share else misfit

    def story(p):
        return {"a": np.exp(p[0]) * units[1] / units[0], "b": np.exp(p[1]) / units[0]}

    box = [(-1, 4), (-3, 2), (-3, 0)][:size] + [(-0.7, 0.7)] * len(x) * bool(share)
    limits = [(-5, 25), (-12, 12), (-100, 0 if share else 1)][:size] + [(-6, 6)] * (len(box) - size)
    found = starts.ends(residuals, box, 6, limits=limits, steps=60)
    fit = starts.attempt(lf.recruitment.fit, stock, recruits, model=model, measurement_share=share)
    starts.judge_curve(fit, found, len(x), story)
