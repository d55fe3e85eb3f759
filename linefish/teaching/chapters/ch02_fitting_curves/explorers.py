"""Chapter 02."""

from __future__ import annotations

import warnings
from functools import cache

import numpy as np
from matplotlib.axes import Axes
from numpy.polynomial import Polynomial

from .... import datasets, growth, stats, style
from ...._common._types import Array
from ....errors import AssumptionWarning
from ...widgets.controls import Slider
from ...widgets.explorer import Explorer


@cache
def _hake() -> stats.CurveFit:
    hake = datasets.load("hake_catch_effort")
    return stats.linear(hake["year"], hake["cpue"])


@Explorer.of(
    middle=Slider("height in 1974 (t per boat-day)", np.arange(5.5, 9.1, 0.5), 8.5),
    slope=Slider("slope (change per year)", np.arange(-0.6, 0.11, 0.05), 0.0),
)
def line_by_eye(ax: Axes, middle: float, slope: float) -> str:
    """Hake catch rates by year, with a straight line set by the sliders and a vertical stroke
    from each point to the line."""
    best = _hake()
    line = middle + slope * (best.x - 1974)
    ax.vlines(best.x, best.y, line, color=style.GREY, linewidth=1)
    style.points(ax, best.x, best.y)
    ax.plot(best.x, line, color=style.RED)
    ax.set(xlim=(1963, 1985), ylim=(0, 16), xticks=range(1964, 1985, 4))
    ax.set(xlabel="year", ylabel="catch rate (t per boat-day)")
    rss = ((best.y - line) ** 2).sum()
    return f"Your sum of squares is {rss:.1f}. The smallest possible is {best.rss:.1f}."


@Explorer.of(
    depth=Slider("depth of the extra haul (m)", [15, 25, 35, 45, 60, 80, 100], 100),
    shift=Slider("its distance from the true line (cm)", np.arange(-12, 13, 3), 12),
)
def stray_point(ax: Axes, depth: float, shift: float) -> str:
    """Simulated mean lengths against depth, with one extra point that the sliders move. A solid
    line is fitted with that point and a dashed line without it."""
    x = np.linspace(10, 40, 16)
    y = 25 + 0.3 * x + np.random.RandomState(4).normal(0, 1.5, len(x))
    extra = 25 + 0.3 * depth + shift
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):  # the caption tells
        without, fit = stats.linear(x, y), stats.linear([*x, depth], [*y, extra])
    point, ends = fit.diagnostics().points.iloc[-1], np.array([0.0, 105])
    style.points(ax, x, y)
    ax.plot(depth, extra, "X", color=style.RED, markersize=10)
    ax.plot(ends, fit.predict(ends), color=style.RED, label="with the cross")
    ax.plot(ends, without.predict(ends), "--", color=style.BLUE, label="without it")
    ax.set(xlim=ends, ylim=(10, 70), xlabel="depth (m)", ylabel="simulated mean length (cm)")
    ax.legend(loc="upper left")
    return (
        f"The cross lies {abs(point['studentised']):.1f} standard deviations from the line that "
        f"the others give, and its Cook's distance is {point['cooks_distance']:.2f}. It moves the "
        f"slope from {without.params['slope']:.2f} to {fit.params['slope']:.2f} cm per metre."
    )


SCATTER = 6  # cm


def _true_length(age: Array) -> Array:
    return growth.von_bertalanffy(age, 60, 0.3, 0)


@cache
def _discrepancies(fish: int) -> Array:
    """The expected squared error of polynomials with 1 to 9 parameters: from shape, from noise."""
    age, grid = np.linspace(1, 12, fish), np.linspace(1, 12, 100)
    rows = []
    for count in range(1, 10):
        at_age, at_grid = (np.vander((x - 6.5) / 5.5, count) for x in (age, grid))
        smoother = at_grid @ np.linalg.pinv(at_age)
        shape = np.mean((smoother @ _true_length(age) - _true_length(grid)) ** 2)
        rows.append((shape, SCATTER**2 * np.mean((smoother**2).sum(axis=1))))
    table = np.array(rows)
    table.flags.writeable = False
    return table


@Explorer.of(
    panels=2,
    parameters=Slider("parameters", range(1, 10), 2),
    fish=Slider("fish in each sample", [10, 20, 50, 500], 10),
)
def how_many_parameters(left: Axes, right: Axes, parameters: int, fish: int) -> str:
    """On the left, polynomials fitted to twelve simulated samples, around the true growth curve.
    On the right, their error against the number of parameters: it falls, then rises again."""
    age, grid = np.linspace(1, 12, fish), np.linspace(1, 12, 60)
    samples = _true_length(age) + np.random.RandomState(2).normal(0, SCATTER, (12, fish))
    curves = [Polynomial.fit(age, lengths, parameters - 1)(grid) for lengths in samples]
    left.plot(grid, np.transpose(curves), color=style.SKY, linewidth=1)
    left.plot(grid, _true_length(grid), color="black", label="truth")
    left.set(xlim=(0, 13), ylim=(0, 80), xlabel="age (years)", ylabel="length (cm)")
    left.set_title("Fits to 12 simulated samples")
    left.legend(loc="lower right")

    shape, noise = _discrepancies(fish).T
    counts, total = np.arange(1, 10), shape + noise
    right.plot(counts, shape, "--", color=style.BLUE, label="wrong shape")
    right.plot(counts, noise, ":", color=style.GREEN, label="noise")
    right.plot(counts, total, color=style.RED, label="total")
    right.plot(parameters, total[parameters - 1], "o", color=style.RED, markersize=9)
    right.set(yscale="log", xlim=(0.6, 9.4), ylim=(0.05, 3000), xticks=counts)
    right.yaxis.set_major_formatter("{x:g}")
    right.set_title("Error on average")
    right.set(xlabel="parameters", ylabel="mean squared error (cm²)")
    right.legend(loc="upper right")
    return (
        f"The mean squared error is {total[parameters - 1]:.1f}: {shape[parameters - 1]:.1f} from "
        f"the wrong shape and {noise[parameters - 1]:.1f} from noise. With {fish} fish it is "
        f"least with {counts[total.argmin()]} parameters."
    )
