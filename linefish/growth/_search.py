"""Finds a growth curve's least-squares optimum without starting values, or says why there is none.

For a fixed shape only the two end sizes are unknown, and they are easy to fit. So the search lays
a grid over all shapes, from a straight line to a step, and refines each dip in it. The best of
these is the optimum only if no curve on the grid, which includes the family's limits, beats it.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NoReturn

import numpy as np

from .._common._types import Array
from ..errors import FitError
from ..stats.model import Pooled, pool
from ..stats.optimise import Minima, dips, minimise
from ._models import GrowthModel, Schnute

_MOST_AGES = 500  # with more distinct ages than this, the grid is laid over classes of age
_POWERS = np.array([-24, -16, -11, -7, -4.5, -3, -2, -1, -0.4, 0, 0.4, 1, 2, 3, 4.5, 7, 11, 17, 26])


def best(model: GrowthModel, means: Pooled, log: bool, name: str) -> Minima:
    """The optimum, and after it any other true minima. `name` is the curve's, for the error."""
    with np.errstate(all="ignore"):
        coarse = _classes(means)
        probes, ends = _explore(model, coarse, log)
        good = ends.converged & np.isfinite(model.report(ends.theta)).all(axis=1)
        good[good] = _determined(model, coarse, log, ends.theta[good])
        rivals = Minima(*(np.concatenate(pair) for pair in zip(probes, ends, strict=True)))
        rss = np.where(model.admits(rivals.theta), rivals.rss, np.inf)
        if good.any():
            winner = np.flatnonzero(good)[ends.rss[good].argmin()]
            # A limit of the family that fits as well leaves the parameters undetermined.
            limits = model.extreme(rivals.theta) | _straight(model, rivals.theta)
            slack = 1e-9 * ends.rss[winner] + 1e-22 * (coarse.weight @ coarse.mean**2)
            if (ends.rss[winner] + np.where(limits, slack, -100 * slack) <= rss).all():
                minima, theta = ends.ranked(good), ends.theta[winner]
                if coarse is means:
                    return minima
                found = minimise(
                    model.objective(means.x, log), theta, means.mean, means.weight, tolerance=1e-14
                )
                if found.converged[0] and np.isfinite(model.report(found.theta)).all():
                    minima.theta[0] = found.theta[0]
                    return minima
                _explain(model, found.theta, name)
            rss = np.where(limits, rss - 2 * slack, rss)
        _explain(model, rivals.theta[[rss.argmin()]] if np.isfinite(rss).any() else None, name)


def _classes(means: Pooled) -> Pooled:
    if len(means.x) <= _MOST_AGES:
        return means
    place = np.arange(len(means.x)) * _MOST_AGES // len(means.x)
    classes = pool(place, means.mean, means.weight)
    return classes._replace(x=pool(place, means.x, means.weight).mean)


def _explore(model: GrowthModel, means: Pooled, log: bool) -> tuple[Minima, Minima]:
    """The best curve at each point of the grid, and the minima reached from its dips."""
    sizes = np.exp(means.mean) if log else means.mean
    bend, b = _grid(model, sizes)
    objective = model.objective(means.x, log)
    start = model.starts(means.x, sizes, means.weight, bend.ravel(), b.ravel(), log)
    probes = minimise(
        objective, start, means.mean, means.weight, free=[0, 1], tolerance=1e-11, steps=30
    )

    rss = np.where(model.admits(probes.theta), probes.rss, np.inf).reshape(bend.shape)
    start = probes.theta[dips(rss).ravel()]
    ends = minimise(objective, start, means.mean, means.weight, tolerance=1e-15, steps=400)
    if not isinstance(model, Schnute) and (model.b is None or model.b < 0):
        # With b below zero the asymptote is lost along an exponential curve, not along a line.
        line = replace(model, b=None)
        start = line.starts(means.x, sizes, means.weight, np.zeros(1), np.zeros(1), log)
        edge = minimise(
            line.objective(means.x, log),
            start,
            means.mean,
            means.weight,
            free=[0, 1],
            tolerance=1e-11,
        )
        first, last = edge.theta[0, :2]
        theta = np.array([[first, last, (last - first) * (1 + 1e-7), -1.0]])[:, : len(model.names)]
        edge = edge._replace(theta=theta)
        probes = Minima(*(np.concatenate(pair) for pair in zip(probes, edge, strict=True)))
    return probes, ends


def _grid(model: GrowthModel, sizes: Array) -> tuple[Array, Array]:
    """Bends along each row, and a row for each b."""

    def ladder(top: float, per_doubling: int) -> Array:
        return np.geomspace(0.1, 2 * top, 2 + int(per_doubling * np.log2(20 * top)))

    if model.b is not None:
        bends = np.concatenate([[1e-7, 1e-3, 0.02], ladder(model.bends[1], 5)])
        return bends[None], np.full((1, len(bends)), model.b)
    bends = np.concatenate([[1e-7], ladder(model.bends[1], 2)])
    if isinstance(model, Schnute):
        bends = np.concatenate([-ladder(-model.bends[0], 2)[::-1], bends])
    rise = np.log(sizes.max() / max(sizes.min(), 1e-3 * sizes.max()))
    bend, b = np.meshgrid(bends, _POWERS / max(rise, 0.01))
    return bend, b


def _determined(model: GrowthModel, means: Pooled, log: bool, theta: Array) -> np.ndarray:
    """Whether each is a true minimum, and not a point on a plateau that rounding has levelled."""
    if not len(theta):
        return np.zeros(0, dtype=bool)
    slopes = model.objective(means.x, log)(theta)[1] * np.maximum(np.abs(theta), 1)[:, :, None]
    singular = np.linalg.svd(slopes, compute_uv=False)
    return singular[:, -1] > 1e-9 * singular[:, 0]


def _straight(model: GrowthModel, theta: Array) -> np.ndarray:
    """Whether each curve is at the edge of the family where the asymptote is lost."""
    if isinstance(model, Schnute):
        return np.zeros(len(theta), dtype=bool)
    b = theta[:, 3] if model.b is None else model.b
    return theta[:, 2] + np.minimum(b, 0) * (theta[:, 1] - theta[:, 0]) < 1e-5


def _explain(model: GrowthModel, theta: Array | None, name: str) -> NoReturn:
    """Raise the error that describes the best curve found, which is a limit of the family."""
    if theta is None or not model.rises(theta)[0]:
        raise FitError(
            f"Size does not increase with age in these data (ages {model.t1:g} to {model.t2:g}), "
            "so no growth curve fits. Check the columns; if all the fish are old, add young ones."
        )
    if _straight(model, theta)[0]:
        raise FitError(
            f"These data show no asymptote: from age {model.t1:g} to {model.t2:g} growth does not "
            f"slow enough, so the {name} curve fits ever better as linf goes to infinity. Add "
            'older fish; meanwhile the Schnute model (model="schnute") or a straight line '
            "(lf.stats.linear) will serve within these ages."
        )
    if model.b is None:
        raise FitError(
            f"These data cannot fix the four parameters of the {name} curve: it fits ever better "
            "as it sharpens into a corner or a step. Fit a curve with three parameters, or a "
            "straight line (lf.stats.linear)."
        )
    raise FitError(
        f"The {name} curve fits ever better as it sharpens into a step, with k going to "
        "infinity: the data show small fish and full-grown fish, but no growth between them. "
        "Add fish of the ages that are still growing."
    )
