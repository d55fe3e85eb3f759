"""The pictures that go with the checks of a fit."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy import special

from .. import style
from .fitted_points import FittedPoints
from .model import pool
from .moments import line
from .significance import OUTLYING

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw(fit: FittedPoints, points: pd.DataFrame, tested: dict[str, bool], ax: Axes | None) -> Axes:
    """See `Diagnostics.plot`. Returns the axes of the residuals.

    `tested` says, for each check that suits the fit, whether the data were enough for it.
    """
    if ax is not None:
        _trend(fit, points, ax)
        return ax
    rows = 3 if "spread" in tested else 2
    axes = style.panels(rows, 2, size=(8.0, 2.5 * rows)).ravel()
    with style.context():
        fit.plot(axes[0]).set_title("The fit")
        _trend(fit, points, axes[1])
        _outliers(fit, points, axes[2])
        _influence(fit, points, axes[3])
        if "spread" in tested:
            _spread(fit, points, tested["spread"], axes[4])
            _normality(points, axes[5])
    return axes[1]


def _label(fit: FittedPoints, ax: Axes, title: str, y: str) -> None:
    ax.set(title=title, xlabel=style.literal(fit._labels[0]), ylabel=y)


def _scale(fit: FittedPoints) -> str:
    name = style.literal(fit._labels[1])
    return f"ln {name}" if fit.error == "multiplicative" else name


def _trend(fit: FittedPoints, points: pd.DataFrame, ax: Axes) -> None:
    ax.axhline(0, color=style.GREY, linewidth=1)
    style.points(ax, points["x"], points["residual"])
    means = pool(points["x"].to_numpy(), points["residual"].to_numpy(), fit.weights)
    shared = len(means.x) <= len(points) / 2
    if shared:
        ax.plot(means.x, means.mean, "D-", color=style.RED, linewidth=1, markersize=4)
    title = "Trend (diamonds are means)" if shared else "Trend"
    _label(fit, ax, title, f"residual, {_scale(fit)}")


def _outliers(fit: FittedPoints, points: pd.DataFrame, ax: Axes) -> None:
    far = points[points["studentised"].abs() > OUTLYING]
    for limit in (-OUTLYING, OUTLYING):
        ax.axhline(limit, color=style.GREY, linewidth=1, linestyle="--")
    style.points(ax, points["x"], points["studentised"])
    ax.plot(far["x"], far["studentised"], "X", color=style.RED, markersize=8)
    _label(fit, ax, "Outliers", "standard deviations")


def _influence(fit: FittedPoints, points: pd.DataFrame, ax: Axes) -> None:
    distance, limit = points["cooks_distance"], fit._influence_limit
    # A point that alone fixes a parameter has an infinite distance, and is drawn at the top.
    distance = distance.clip(upper=2 * max(distance[np.isfinite(distance)].max(), limit))
    ax.axhline(limit, color=style.GREY, linewidth=1, linestyle="--")
    style.points(ax, points["x"], distance)
    high = (distance > limit).to_numpy()
    ax.plot(points["x"][high], distance[high], "X", color=style.RED, markersize=8)
    _label(fit, ax, "Influence", "Cook's distance")


def _spread(fit: FittedPoints, points: pd.DataFrame, tested: bool, ax: Axes) -> None:
    fitted = points["fitted"].to_numpy()
    size = np.abs(fit.residuals) * np.sqrt(fit.weights)
    style.points(ax, fitted, size)
    if tested:
        intercept, slope = line(fitted, size, np.ones(len(size)))
        ends = np.array([fitted.min(), fitted.max()])
        ax.plot(ends, intercept + slope * ends, color=style.RED)
    ax.set(title="Spread", xlabel=f"fitted {_scale(fit)}", ylabel="absolute residual")


def _normality(points: pd.DataFrame, ax: Axes) -> None:
    ordered = np.sort(points["studentised"].dropna())
    expected = special.ndtri((np.arange(len(ordered)) + 0.625) / (len(ordered) + 0.25))
    ax.axline((0, 0), slope=1, color=style.GREY, linewidth=1)
    style.points(ax, expected, ordered)
    ax.set(title="Normality", xlabel="expected if normal", ylabel="standard deviations")
