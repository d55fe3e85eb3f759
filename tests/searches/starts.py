"""Searches from random starts with SciPy, and what a fit must do to stand up to them.

`LINEFISH_SWEEP=15 pytest tests/searches` tries 15 times as many simulated data sets, each from
three times as many starts.
"""

import itertools
import os
from typing import NamedTuple

import numpy as np
import pytest
from scipy import optimize, special

import linefish as lf
from tests.support import quietly

SWEEP = int(os.environ.get("LINEFISH_SWEEP", "1"))
CLOSE = 0.02  # deviances that differ by less are the same
RIVAL = 3.5  # a little inside the 95% limit of 3.84, so that no test hangs on rounding
TOLD = "fits about as well"


def seeds(count, *hard):
    """The seeds of the simulated data sets. The `hard` ones have more than one optimum."""
    return sorted({*range(count * SWEEP), *hard})


def each(data, kinds, hard=()):
    """Run a test on each kind of fit to each data set, and on `hard` pairs of seed and kind."""
    pairs = dict.fromkeys([*itertools.product(data, kinds), *hard])
    return pytest.mark.parametrize(("seed", "kind"), list(pairs), ids=str)


def tries(count):
    return count * (3 if SWEEP > 1 else 1)


def known_miss(request, applies, why):
    """Mark a data set of the wider sweep on which the library's search is known to fall short."""
    if applies:
        request.applymarker(pytest.mark.xfail(reason=why, raises=AssertionError))


class End(NamedTuple):
    """Where a search ended. A `hollow` is a true minimum: not a limit, a slope or a plateau."""

    depth: float
    at: np.ndarray
    hollow: bool


def ends(residuals, box, count=12, *, limits=None, steps=100):
    """Minimise the sum of squares from random starts in `box`. The best end comes first.

    `box` and `limits` have a (low, high) for each parameter. MINPACK knows no limits, so it moves
    angles whose sines stay within them.
    """
    box = np.array(box, dtype=float)
    low, high = (box if limits is None else np.array(limits, dtype=float)).T
    middle, half, found = (high + low) / 2, (high - low) / 2, []

    def misfit(angle):
        values = residuals(middle + half * np.sin(angle))
        return np.where(np.abs(values) < 1e9, values, 1e9)

    with np.errstate(all="ignore"):
        for start in np.random.default_rng(0).uniform(*box.T, (tries(count), len(box))):
            angle = np.arcsin((start - middle) / half) + 2 * np.pi  # steps are in proportion to it
            most = steps * (len(box) + 1)
            angle, _, info, *_ = optimize.leastsq(
                misfit, angle, full_output=True, ftol=1e-11, maxfev=most, factor=0.05
            )
            depth = float(info["fvec"] @ info["fvec"])
            hollow = np.abs(np.sin(angle)).max() < 0.999 and _is_hollow(misfit, angle)
            found.append(End(depth, middle + half * np.sin(angle), bool(hollow)))
    return sorted(found, key=lambda end: end.depth)


def _is_hollow(misfit, at):
    here = misfit(at)
    slopes = np.array([misfit(at + h) - misfit(at - h) for h in 1e-6 * np.eye(len(at))]).T / 2e-6
    directions, sizes, _ = np.linalg.svd(slopes, full_matrices=False)
    gain = ((directions.T @ here) ** 2).sum()
    return sizes[-1] > 1e-6 * sizes[0] and gain < 1e-6 * (here @ here) + 1e-16


def poisson(count, mean):
    """The residuals whose squares add up to the deviance of counts."""
    mean = np.maximum(mean, 1e-200)
    return np.sign(count - mean) * np.sqrt(2 * np.abs(special.kl_div(count, mean)))


def attempt(method, *data, **settings):
    """The library's fit, or None if it finds that the data cannot support one."""
    with quietly():
        try:
            return method(*data, **settings)
        except lf.FitError:
            return None


def refusal_stands(found, unit):
    """No fit may be refused that has a true minimum, clearly below every limit of its family."""
    edge = min((end.depth for end in found if not end.hollow), default=np.inf)
    best = min(found, key=lambda end: end.depth)
    assert not best.hollow or edge < best.depth + CLOSE * unit, f"refused, but there is {best}"


def none_better(depth, found, unit=1.0):
    """No start may end below the library's `depth`. One of deviance is a rise of `unit`."""
    gap = (depth - found[0].depth) / unit
    assert gap < CLOSE, f"missed by a deviance of {gap:.3g}: {found[0]}"


def rivals_told(fit, depth, found, story, unit=1.0, *, words=(TOLD,)):
    """A minimum that is nearly as good, with a `story` outside the intervals, must be in a note."""
    if any(word in note for word in words for note in fit.notes):
        return
    limits = fit.confint()
    for end in found:
        if end.hollow and CLOSE < (gap := (end.depth - depth) / unit) < RIVAL:
            for name, value in story(end.at).items():
                low, high = limits.loc[name]
                slack = 0.02 * abs(fit.params[name])
                assert not (value < low - slack or value > high + slack), (
                    f"untold rival, {gap:.2g} worse: {name} = {value:.4g}, not {low:g} to {high:g}"
                )


def judge_curve(fit, found, points, story, **options):
    """All three checks, for a least-squares fit or for its refusal."""
    if fit is None:
        return refusal_stands(found, found[0].depth / points)
    unit = fit.rss / max(fit.df, 1) + 1e-20
    none_better(fit.rss, found, unit)
    rivals_told(fit, fit.rss, found, story, unit, **options)
