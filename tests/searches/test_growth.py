"""Growth curves, against random starts."""

import numpy as np
import pytest

import linefish as lf
from linefish.datasets import load
from tests.searches import starts
from tests.support import bertalanffy

POWERS = {"von_bertalanffy": 1, "putter": 1 / 3, "gompertz": 1e-7, "logistic": -1, "richards": None}
MODELS = [*POWERS, "schnute"]
TABLES = {
    "cisco_weights": "mass",
    "anchovy_age_length": "length",
    "simulated_steenbras": "length",
    "simulated_reef_fish": "mass",
}


def awkward(seed):
    """Few fish and much scatter. Some samples lack the middle ages, and some have a spurt."""
    rng = np.random.default_rng([1, seed])
    n, oldest = rng.choice([7, 10, 16, 40]), rng.choice([6, 12, 30])
    age = rng.uniform(0.5, oldest, n)
    if seed % 3 == 1:
        age = np.where(age < oldest / 2, age / 2, age / 2 + oldest / 2)
    size = bertalanffy(age, k=rng.uniform(1, 6) / oldest)
    if seed % 3 == 2:
        size += 25 / (1 + np.exp(20 * (0.7 - age / oldest)))
    size = size ** rng.choice([1, 3]) * rng.lognormal(0, rng.uniform(0.03, 0.3), n)
    return age.round(1), size, ["additive", "multiplicative"][rng.integers(2)]


def schnute(along, y1, y2, bend, b):
    share = np.expm1(-bend * along) / np.expm1(-bend)
    return np.exp(np.logaddexp(b * y1 + np.log1p(-share), b * y2 + np.log(share)) / b)


def judge(fit, age, size, model, error):
    """The search is in ln linf, ln k and the logarithm of the gap below linf at the first age."""
    first, span, top = age.min(), np.ptp(age), size.max()
    scale = np.log if error == "multiplicative" else np.asarray
    along, seen = (age - first) / span, scale(size)

    def curve(x):
        if model == "schnute":  # ln y1, ln(y2 / y1), a and b
            return top * schnute(along, x[0], x[0] + x[1], *x[2:])
        b, gap = POWERS[model] or x[3], np.exp(x[2] - np.exp(x[1]) * along)
        if model in ("von_bertalanffy", "putter"):
            return top * np.exp(x[0]) * (1 - gap) ** round(1 / b)
        return top * np.exp(x[0] + np.log1p(-b * gap) / b)

    def story(x):
        if model == "schnute":
            return {"a": x[2] / span, "b": x[3]}
        return {"linf": top * np.exp(x[0]), "k": np.exp(x[1]) / span}

    box, limits = [(-0.5, 1), (-1, 3.5), (-1.5, 0)], [(-3, 9), (-7, 7), (-9, 2)]
    if model in ("gompertz", "logistic", "richards"):
        box[2], limits[2] = (-1, 4), (-9, 250)
    if model == "richards":
        box, limits = [*box, (-4, 0.3)], [*limits, (-60, 30)]
    if model == "schnute":
        box, limits = (
            [(-4, 0), (0.2, 4), (-8, 15), (-5, 5)],
            [(-30, 2), (0, 30), *[(-150, 150)] * 2],
        )
    found = starts.ends(lambda x: scale(curve(x)) - seen, box, 8, limits=limits)
    if fit is None and len(box) == 4:  # corners, which those starts seldom reach
        box[3], limits[2:] = (-400, -100), [(-900, 900)] * 2
        box[1:3] = [box[1], (100, 400)] if model == "schnute" else [(5.5, 6.5), (200, 600)]
        found += starts.ends(lambda x: scale(curve(x)) - seen, box, 8, limits=limits)
    starts.judge_curve(fit, found, len(age), story)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("name", TABLES)
def test_the_course(name, model):
    age, size = load(name)[["age", TABLES[name]]].dropna().to_numpy(dtype=float).T
    error = "additive" if TABLES[name] == "length" else "multiplicative"
    fit = starts.attempt(lf.growth.fit, age, size, model=model, error=error)
    judge(fit, age, size, model, error)


@starts.each(starts.seeds(4), MODELS, hard=[(18, "schnute"), (23, "logistic"), (76, "gompertz")])
def test_awkward_samples(seed, kind):
    age, size, error = awkward(seed)
    fit = starts.attempt(lf.growth.fit, age, size, model=kind, error=error)
    judge(fit, age, size, kind, error)


@pytest.mark.parametrize("seed", starts.seeds(1))
def test_groups_and_their_common_curve(seed):
    parts = [(age, size / size.mean()) for age, size, _ in map(awkward, (3 * seed, 3 * seed + 3))]
    age, size = np.hstack(parts)
    group = np.repeat([0, 1], [len(part[0]) for part in parts])
    fit = starts.attempt(lf.growth.fit_groups, age, size, group)
    for name, part in enumerate(parts):
        judge(fit and fit.fits.get(name), *part, "von_bertalanffy", "additive")
    if fit and fit.common:
        starts.none_better(fit.common.rss, _common(age, size), fit.common.sigma**2)


def _common(age, size):
    box = [(0.5, 5), (0.01, 2), (-3, 0.5)]
    return starts.ends(lambda x: bertalanffy(age, *x) - size, box, 8)


@pytest.mark.parametrize("seed", starts.seeds(3))
def test_two_phases_on_logarithms(seed):
    age, size, _ = awkward(seed)
    knots = [age.min(), age.mean(), age.max()]
    fit = lf.growth.fit_two_phase, age, size
    fit = starts.attempt(*fit, change_age=knots[1], error="multiplicative")
    box = [(np.log(size.min()) - 3, np.log(size.max()) + 3)] * 3
    found = starts.ends(lambda x: np.log(np.interp(age, knots, np.exp(x)) / size), box)
    starts.judge_curve(fit, found, len(age), lambda x: {"size_at_change": np.exp(x[1])})


@pytest.mark.parametrize("seed", ["cisco", *starts.seeds(2)])
def test_the_joint_region_refits_both_sizes(seed):
    cisco = load("cisco_weights")
    age, size, error = (*cisco.to_numpy().T, "additive") if seed == "cisco" else awkward(3 * seed)
    fit = starts.attempt(lf.growth.fit, age, size, model="schnute", error=error)
    if fit is None:
        return judge(fit, age, size, "schnute", error)
    scale, span = np.log if error == "multiplicative" else np.asarray, np.ptp(age)
    along, best = (age - age.min()) / span, fit.params[["a", "b"]].to_numpy()
    pairs = np.random.default_rng(0).multivariate_normal(best, 4 * fit.cov.iloc[2:, 2:], 8)
    limit = fit.rss * 20 ** (2 / fit.df)  # the F distribution's 95% point, with 2 on top
    box = [(np.log(size.min()) - 2, np.log(size.max()) + 2)] * 2
    for a, b in pairs:

        def residuals(x, a=a, b=b):
            return scale(schnute(along, *x, a * span, b)) - scale(size)

        if starts.ends(residuals, box, 4)[0].depth < 0.99 * limit:
            assert fit.joint_region(a, b), (a, b)


def tags(seed):
    if seed == "steenbras":
        table = load("steenbras_tags")
        return (
            table["length1"].to_numpy(),
            table["length2"].to_numpy(),
            table["days"].to_numpy() / 365,
        )
    rng = np.random.default_rng([2, seed])
    n = rng.choice([5, 8, 20])
    first, years = rng.uniform(20, 55, n), rng.lognormal(-0.5, 1.4, n).clip(0.02, 15)
    grown = (rng.normal(60, 8, n) - first) * -np.expm1(-rng.lognormal(-1.2, 0.8, n) * years)
    return first, first + grown + rng.normal(0, 1.5, n), years


@pytest.mark.parametrize("linf", [None, 62])
@pytest.mark.parametrize("seed", ["steenbras", *starts.seeds(8, 39, 84)])
def test_tags(seed, linf):
    first, second, years = tags(seed)

    def story(x):
        return {"k": np.exp(x[0])} | ({} if linf else {"linf": np.exp(x[1])})

    def residuals(x):
        return first - ((linf or np.exp(x[1])) - first) * np.expm1(-np.exp(x[0]) * years) - second

    size = 1 if linf else 2
    found = starts.ends(residuals, [(-4, 3), (3.5, 5)][:size], limits=[(-12, 7), (2, 12)][:size])
    fit = starts.attempt(lf.growth.fit_tags, first, second, years, linf=linf)
    if fit or (second - first) @ years > 0:  # fish that shrank on the whole are refused outright
        starts.judge_curve(fit, found, len(first), story)


@pytest.mark.parametrize("seed", ["simulated_kob", "simulated_reef_fish", *starts.seeds(5)])
def test_maturity(seed):
    if isinstance(seed, str):
        fish = load(seed)[["length", "mature"]].dropna()
        length, mature = fish["length"].to_numpy(), fish["mature"].isin([1, "yes"]).to_numpy(float)
    else:
        rng = np.random.default_rng([3, seed])
        length = rng.lognormal(3.4, rng.uniform(0.2, 0.8), rng.choice([10, 30, 200]))
        mature = 1.0 * (length > rng.logistic(rng.uniform(20, 45), rng.uniform(1, 8), len(length)))

    def residuals(x):
        return np.sqrt(2 * np.logaddexp(0, (1 - 2 * mature) * (length - x[0]) / np.exp(x[1])))

    def deviance(x):
        return (residuals(x) ** 2).sum()

    fit = starts.attempt(lf.growth.maturity, length, mature)
    found = starts.ends(residuals, [(10, 60), (-1, 3)], 5, limits=[(-500, 500), (-6, 8)])
    if fit is None:
        return starts.refusal_stands([end for end in found if end.depth > 0.01] or _STEP, 1)
    assert deviance([fit.params["x50"], np.log(fit.params["delta"])]) == pytest.approx(fit.aic - 4)
    starts.none_better(fit.aic - 4, found)


_STEP = [starts.End(0, None, False)]
