"""The checks of a fit in chapter II of Butterworth et al. (1989), each with a verdict in words."""

from __future__ import annotations

import math

import numpy as np
import pandas as pd
from scipy import special

from .._checking import _inputs
from .._common._types import Array
from .diagnostics import Check, Diagnostics
from .fitted_points import FittedPoints
from .model import Pooled, leverages, pool
from .moments import moments
from .serial import durbin_watson, runs_test
from .significance import LEVEL, OUTLYING, FTest, p_text


def examine(fit: FittedPoints) -> Diagnostics:
    """See `CurveFit.diagnostics`."""
    x, fitted, slopes = fit._linearised()
    root = np.sqrt(fit.weights)
    errors = fit.residuals * root
    leverage = leverages(slopes * root[:, None])
    with np.errstate(all="ignore"):  # a point with a leverage of 1 has no residual to judge
        standard = errors / (fit.sigma * np.sqrt(1 - leverage))
        studentised = standard * np.sqrt((fit.df - 1) / np.maximum(fit.df - standard**2, 0))
    exact = fit.rss <= 1e-20 * (fit.weights @ fit._observed**2)
    if fit.df < 2 or exact:
        standard = studentised = np.full(fit.n, np.nan)
    points = point_table(fit, x, fitted, standard, studentised, leverage)
    if fit.df < 2 or exact:
        why = "The curve fits exactly" if exact else "There are too few points"
        names = ("runs", "durbin_watson", "lack_of_fit", "outliers", "influence")
        checks = dict.fromkeys((*names, "spread", "normality"), Check(None, f"{why}."))
        return Diagnostics(checks=checks, points=points, _fit=fit)

    means = pool(x, fit.residuals, fit.weights)
    design = np.column_stack([pool(x, slope, fit.weights).mean for slope in slopes.T])
    checks = {
        "runs": _runs(means, len(fit._theta), fit.sigma),
        "durbin_watson": _neighbours(means, design),
        "lack_of_fit": _lack_of_fit(fit, means),
        "outliers": _outliers(fit, points),
        "influence": influence(fit, points),
        "spread": _spread(fit, fitted, np.abs(errors)),
        "normality": _normality(standard[np.isfinite(standard)]),
    }
    return Diagnostics(checks=_with_causes(checks), points=points, _fit=fit)


def _with_causes(checks: dict[str, Check]) -> dict[str, Check]:
    """Point each failure that may be only a symptom to the one that should be mended first."""
    failed = {name for name, check in checks.items() if check.passed is False}
    cause, symptoms = "Unequal scatter", {"lack_of_fit", "outliers", "normality"}
    if failed & {"runs", "durbin_watson"}:
        cause, symptoms = "A wrong shape", {"outliers", "spread", "normality"}
    elif "spread" not in failed:
        return checks
    for name in failed & symptoms:
        words = f"{checks[name].verdict} {cause} can cause this, so mend that first."
        checks[name] = checks[name]._replace(verdict=words)
    return checks


def point_table(
    fit: FittedPoints, x: Array, fitted: Array, standard: Array, studentised: Array, leverage: Array
) -> pd.DataFrame:
    """The table `Diagnostics.points`."""
    alone = leverage == 1
    distance = standard**2 * leverage / np.where(alone, np.nan, 1 - leverage) / len(fit._theta)
    columns = {
        "x": fit.x if fit.x.ndim == 1 else x,
        "y": fit.y,
        "fitted": fitted,
        "residual": fit.residuals,
        "studentised": np.where(alone, np.nan, studentised),
        "leverage": leverage,
        "cooks_distance": np.where(alone, np.inf, distance),
    }
    return pd.DataFrame(columns, index=fit._data.rows)


def influence(fit: FittedPoints, points: pd.DataFrame) -> Check:
    """The check of influence."""
    distance = points["cooks_distance"]
    largest, count = float(distance.max()), int((distance > fit._influence_limit).sum())
    if not count:
        words = f"No single point decides the fit (largest Cook's distance {largest:.2f})."
        return Check(True, words, largest)
    words = (
        f"The estimates lean on {_inputs.counted(count, 'point')}, most of all on "
        f"{worst(fit, points, distance)} (Cook's distance {largest:.2f}). More data near there "
        "would help most."
    )
    return Check(False, words, largest)


def worst(fit: FittedPoints, points: pd.DataFrame, badness: pd.Series) -> str:
    """Name the worst point by its values, which do not depend on the order of the rows."""
    tied = points[(badness >= badness.max() * (1 - 1e-9)).to_numpy()]
    x, y = max(zip(tied["x"], tied["y"], strict=True))
    return f"{fit._labels[0]} = {x:g}, {fit._labels[1]} = {y:g}"


def _runs(means: Pooled, parameters: int, sigma: float) -> Check:
    signed = means.mean[np.abs(means.mean) * np.sqrt(means.weight) > 1e-6 * sigma]
    if len(signed) > parameters:
        test = runs_test(signed)
        if len(signed) > 40 or 2 / math.comb(len(signed), test.negative) < LEVEL:
            return Check.tested(
                test.runs,
                test.p_value,
                f"{_inputs.counted(test.runs, 'run')}, {test.expected:.1f} expected, ",
                "The residuals change sign often enough",
                "The residuals stay on one side for long stretches: try another shape of curve",
            )
    return Check(None, f"{len(means.x)} values of x are too few for the runs test to fail.")


def _neighbours(means: Pooled, design: Array) -> Check:
    if len(means.x) < design.shape[1] + 2 or not means.mean.any():
        return Check(None, f"{len(means.x)} values of x are too few for Durbin and Watson's test.")
    root = np.sqrt(means.weight)
    d, p_value = durbin_watson(means.mean * root, design * root[:, None])
    return Check.tested(
        d,
        p_value,
        f"d = {d:.2f}, ",
        "No sign that neighbouring residuals resemble each other",
        "Neighbouring residuals are alike: the curve misses a pattern or the errors are linked, "
        "and the standard errors are too small",
    )


def _lack_of_fit(fit: FittedPoints, means: Pooled) -> Check:
    within = float(fit.weights @ (fit.residuals - means.mean[means.place]) ** 2)
    extra, df = len(means.x) - len(fit._theta), fit.n - len(means.x)
    if df < 3 or within <= 1e-20 * fit.rss:
        return Check(None, "Too few points share an x to measure the scatter without the curve.")
    if extra < 1:
        return Check(None, "With as many parameters as values of x, any shape would fit the means.")
    test = FTest.of(fit.rss, within, extra, df)
    return Check.tested(
        test.statistic,
        test.p_value,
        f"F = {test.statistic:.2f}, ",
        "The curve passes as near the mean at each x as chance allows",
        "The curve misses the means at each x by more than chance: try another shape",
    )


def _outliers(fit: FittedPoints, points: pd.DataFrame) -> Check:
    size = points["studentised"].abs()
    largest, count = float(size.max()), int((size > OUTLYING).sum())
    p_value = min(1.0, 2 * fit.n * float(special.stdtr(fit.df - 1, -largest)))  # Bonferroni's
    passed = p_value >= LEVEL or not count
    beyond = f"{_inputs.counted(count, 'point lies', 'points lie')} beyond 3 standard deviations"
    if not count:
        words = "No point lies beyond 3 standard deviations."
    elif passed:
        words = f"{beyond}, but no further than chance allows among {fit.n:,} ({p_text(p_value)})."
    else:
        words = (
            f"{beyond}; the furthest is {worst(fit, points, size)} ({p_text(p_value)}). Check "
            "the record, and drop it only if it is an error."
        )
    return Check(passed, words, largest, p_value)


def _spread(fit: FittedPoints, fitted: Array, size: Array) -> Check:
    if fit.n < 5 or np.ptp(fitted) <= 1e-9 * fit.sigma or np.ptp(size) <= 1e-9 * fit.sigma:
        return Check(None, "There is too little here to show a change in the scatter.")
    *_, sxx, sxy, syy = moments(fitted, size, np.ones(fit.n))
    test = FTest.of(float(syy), float(max(syy - sxy**2 / sxx, 1e-16 * syy)), 1, fit.n - 2)
    cure = {
        ("additive", True): "try multiplicative error, or weights",
        ("additive", False): "try weights",
        ("multiplicative", True): "logarithms are not enough, so use the jackknife for precision",
        ("multiplicative", False): "logarithms overdo it, so try additive error",
    }[fit.error, bool(sxy > 0)]
    return Check.tested(
        float(sxy / sxx),
        test.p_value,
        "",
        "The scatter shows no trend with the fitted value",
        f"The scatter {'grows' if sxy > 0 else 'shrinks'} as the fitted value rises: {cure}",
    )


def _normality(standard: Array) -> Check:
    from scipy import stats

    if len(standard) < 8:
        return Check(None, "There are too few points to judge whether the errors are normal.")
    test = stats.shapiro(standard) if len(standard) <= 5000 else stats.normaltest(standard)
    return Check.tested(
        test.statistic,
        test.pvalue,
        "",
        "The residuals could be normal",
        "The residuals are not normal: prefer bootstrap intervals, and distrust close p-values",
    )
