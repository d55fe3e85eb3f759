"""Chapter 03."""

from __future__ import annotations

from functools import cache

import numpy as np
from matplotlib.axes import Axes

from .... import datasets, growth, stats, style
from ...._common._display import figures
from ...._common._types import Array
from ....errors import FitError
from ....growth.schnute_plane import SHAPES, draw_plane
from ...widgets.controls import Slider
from ...widgets.explorer import Explorer

STEENBRAS = {"linf": 70, "k": 0.083, "t0": -2.4}  # Beyer et al. (1999)
STEENBRAS_CV = 0.116


@cache
def _reef_fish() -> stats.CurveFit:
    fish = datasets.load("simulated_reef_fish")
    return growth.fit(fish["age"], fish["length"])


@Explorer.of(
    linf=Slider("linf (cm)", [50, 53, 56, 59, 62, 65, 70], 70),
    k=Slider("k (per year)", [0.1, 0.14, 0.16, 0.18, 0.2, 0.23, 0.26, 0.4], 0.26),
)
def reef_fish_curve(ax: Axes, linf: float, k: float) -> str:
    """Simulated reef fish lengths at age, with the growth curve that the sliders set and a dashed
    line at its asymptote."""
    fit, grid, t0 = _reef_fish(), np.linspace(0, 17, 60), -0.9
    ax.plot(fit.x, fit.y, ".", color=style.BLUE, alpha=0.4)
    ax.plot(grid, growth.von_bertalanffy(grid, linf, k, t0), color=style.RED, label="your curve")
    ax.plot([0, 17], [linf, linf], "--", color=style.GREY, label="linf")
    ax.set(xlim=(0, 17), ylim=(0, 80), xticks=range(0, 17, 2))
    ax.set(xlabel="age (years)", ylabel="simulated length (cm)")
    ax.legend(loc="lower right")
    rss = ((fit.y - growth.von_bertalanffy(fit.x, linf, k, t0)) ** 2).sum()
    return f"Your sum of squares is {rss:,.0f}. The smallest possible is {fit.rss:,.0f}."


@cache
def _anchovy() -> stats.CurveFit:
    fish = datasets.load("anchovy_age_length")
    return growth.fit(fish["age"] + 0.5, fish["length"])


def _best_t0(linf: Array, k: Array) -> tuple[Array, Array]:
    """The t0 that suits each linf and k best, and the anchovy's sum of squares there."""
    fit = _anchovy()
    # The gap to linf is linf exp(k t0) times exp(-k age): a line through the origin.
    decay, gap = np.exp(-k[..., None] * fit.x), linf[..., None] - fit.y
    factor = (gap * decay).sum(axis=-1) / (decay**2).sum(axis=-1)
    return np.log(factor / linf) / k, ((gap - factor[..., None] * decay) ** 2).sum(axis=-1)


@cache
def _valley() -> tuple[Array, Array, Array]:
    linf, k = np.meshgrid(np.linspace(12.5, 24.5, 60), np.linspace(0.05, 0.7, 70))
    return linf, k, _best_t0(linf, k)[1]


@Explorer.of(
    panels=2,
    linf=Slider("linf (cm)", [13, 14, 15, 16, 17, 18, 20, 22, 24], 14),
    k=Slider("k (per year)", [0.08, 0.1, 0.12, 0.14, 0.17, 0.2, 0.24, 0.3, 0.4, 0.6], 0.14),
)
def growth_by_eye(left: Axes, right: Axes, linf: float, k: float) -> str:
    """On the left, anchovy lengths at age with the chosen growth curve. On the right, a map of the
    sum of squares over linf and k: a long curved valley, with the chosen pair marked."""
    fit, grid = _anchovy(), np.linspace(0, 8, 50)
    t0, rss = _best_t0(np.array(linf), np.array(k))
    pairs, count = np.unique(np.column_stack([fit.x, fit.y]), axis=0, return_counts=True)
    left.scatter(pairs[:, 0], pairs[:, 1], s=2 * count, color=style.BLUE, alpha=0.6, linewidths=0)
    left.plot(grid, growth.von_bertalanffy(grid, linf, k, t0), color=style.RED)
    left.set(xlim=(0, 8), ylim=(4, 20), xlabel="age (years)", ylabel="length (cm)")
    left.set_title("Anchovy (larger dots, more fish)")

    levels = fit.rss * np.array([1, 1.01, 1.05, 1.25])
    right.contourf(*_valley(), levels, colors=[style.BLUE, style.SKY, "#D5EAF7"])
    right.plot(linf, k, "o", color=style.RED, markersize=8, markeredgecolor="white")
    right.set(xlim=(12.5, 24.5), ylim=(0.05, 0.7), xlabel="linf (cm)", ylabel="k (per year)")
    right.set_title("Within 1%, 5% and 25% of the best")
    return (
        f"With t0 at its best value ({t0:.1f}), the sum of squares is {rss:.1f}. That is "
        f"{rss / fit.rss - 1:.1%} above the smallest possible, {fit.rss:.1f}."
    )


@Explorer.of(
    panels=2,
    a=Slider("a (per year)", [-0.4, -0.25, -0.1, 0, 0.15, 0.3, 0.45, 0.6, 0.8], 0.3),
    b=Slider("b", [-2, -1.5, -1, -0.5, -0.2, 0, 0.33, 0.7, 1, 1.5, 2], 1),
)
def schnute_shapes(left: Axes, right: Axes, a: float, b: float) -> str:
    """On the left, the plane of Schnute's a and b, cut into eight numbered regions, with the
    chosen pair marked. On the right, the curve for that pair over the cisco masses."""
    cisco, grid = datasets.load("cisco_weights"), np.linspace(0, 16, 161)
    ends = {"y1": 98, "y2": 538, "t1": 2, "t2": 11}
    draw_plane(left, np.log(538 / 98) / 9, (-0.55, 0.9), (-2.3, 2.3))
    left.plot(a, b, "o", color=style.RED, markersize=8)
    style.points(right, cisco["age"], cisco["mass"])
    right.plot(grid, growth.schnute(grid, a=a, b=b, **ends).clip(max=2000), color=style.RED)
    right.set(xlim=(0, 16), ylim=(0, 900), xticks=range(0, 17, 4))
    right.set(xlabel="age (years)", ylabel="cisco mass (g)")
    region = growth.schnute_region(a, b, **ends)
    rss = ((cisco["mass"] - growth.schnute(cisco["age"], a=a, b=b, **ends)) ** 2).sum()
    return f"Region {region}: the curve {SHAPES[region]}. The sum of squares is {rss:,.0f}."


@Explorer.of(
    oldest=Slider("oldest age sampled (years)", [6, 8, 12, 20, 30], 30),
    smallest=Slider("smallest fish kept (cm)", [0, 20, 25, 30, 35], 35),
)
def biased_sample(ax: Axes, oldest: int, smallest: float) -> str:
    """Simulated steenbras lengths at age, with the true growth curve and the curve fitted to the
    fish that were sampled. Fish that are too old or too small are greyed out."""
    age, grid = np.repeat(np.arange(1, 31), 12), np.linspace(0, 31, 60)
    length = growth.von_bertalanffy(age, **STEENBRAS)
    length *= np.random.RandomState(11).normal(1, STEENBRAS_CV, len(age))
    kept = (age <= oldest) & (length >= smallest)
    ax.plot(age[~kept], length[~kept], ".", color="#CCCCCC", markersize=4)
    ax.plot(age[kept], length[kept], ".", color=style.BLUE, markersize=4)
    ax.plot(grid, growth.von_bertalanffy(grid, **STEENBRAS), "--", color="black", label="truth")
    try:
        fit = growth.fit(age[kept], length[kept], error="multiplicative")
        ax.plot(grid, fit.predict(grid), color=style.RED, label="fit")
        found = ", ".join(
            f"{n} = {figures(fit.params[n], 3)} (s.e. {figures(fit.se[n], 2)})" for n in STEENBRAS
        )
        words = f"From {fit.n} fish: {found}."
    except FitError as reason:
        words = f"No fit. {reason}"
    ax.set(xlim=(0, 31), ylim=(0, 100), xlabel="age (years)", ylabel="simulated length (cm)")
    ax.legend(loc="upper left")
    return f"The truth is linf = 70, k = 0.083, t0 = -2.4. {words}"
