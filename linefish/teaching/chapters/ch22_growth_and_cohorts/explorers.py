"""Chapter 22."""

from __future__ import annotations

import warnings
from dataclasses import replace
from functools import cache

import numpy as np
from matplotlib.axes import Axes

from .... import datasets, growth, lengths, style
from ...._common._types import Array
from ....datasets.generated._mackerel import STEENBRAS
from ....errors import AssumptionWarning
from ....lengths.elefan_method._dated import Dated, dated
from ....lengths.elefan_method.plots import cohort_lines, draw_samples
from ...widgets.controls import Slider
from ...widgets.explorer import Explorer

_ANCHORS = np.arange(100) / 100


@cache
def _mackerel() -> tuple[Dated, Array]:
    table = datasets.load("simulated_mackerel_months")
    return dated(table, None), lengths.restructure(table).to_numpy().T


@Explorer.of(
    k=Slider("k (per year)", [0.3, 0.4, 0.5, 0.6, 0.8, 1], 0.8),
    linf=Slider("linf (cm)", [35, 40, 45, 50], 40),
)
def thread_the_peaks(ax: Axes, k: float, linf: float) -> str:
    """Twelve monthly samples of simulated mackerel, with peaks in blue and troughs in grey. Red
    lines show each year class on the chosen growth curve. A good curve runs through the peaks."""
    samples, points = _mackerel()
    scores = lengths.elefan_score(samples.table(samples.counts), linf=linf, k=k, anchor=_ANCHORS)
    curve = np.array([linf, k, _ANCHORS[scores.argmax()]])
    ends = draw_samples(ax, samples, points)
    ax.plot(*cohort_lines(curve, *ends, None), color=style.RED, linewidth=1.3)
    return f"This curve scores Rn = {scores.max():.2f}, with its best anchor, {curve[2]:.2f}."


@Explorer.of(
    panels=2,
    M=Slider("assumed M", [0.4, 0.6, 0.8, 1, 1.2], 0.8),
    minimum_size=Slider("minimum size (cm)", [6, 18, 22, 26], 6),
)
def less_fishing(yields: Axes, spawning: Axes, M: float, minimum_size: float) -> str:
    """The long-term yield and spawning ratio of the simulated mackerel, against the amount of
    fishing. The yield has a broad top, which moves to the right as the assumed M rises. The
    spawning ratio falls steeply whatever M is."""
    catch, times = datasets.load("simulated_mackerel_catch"), np.linspace(0, 2, 41)
    stock = lengths.cohort_analysis(
        catch["lower"], catch["count"], linf=40, k=0.6, M=M, pool_from=32, terminal_E_sd=0.1, n=20
    )
    rule = {"minimum_size": minimum_size, "release_mortality": 0.2}
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
        table = stock.predict(times, mass=(1e-8, 3), maturity=22, relative=True, **rule)
    for ax, values in ((yields, 100 * table["yield"]), (spawning, table["spawning_ratio"])):
        ax.plot(times, values, color=style.BLUE)
        ax.plot([0.5, 1], values.iloc[[10, 20]], "o", color=style.RED, label="half, and today's")
        ax.set(xlim=(0, 2), xlabel="fishing, as a multiple of today's")
    yields.axhline(100, color=style.GREY, linewidth=0.8)
    yields.set(ylim=(0, 140), ylabel="simulated yield (% of today's)")
    spawning.set(ylim=(0, 1), ylabel="spawning ratio")
    yields.legend(loc="lower right")
    half, now = table.iloc[10], table.iloc[20]
    return (
        f"With today's fishing the yield is {now['yield']:.0%} and the spawning ratio "
        f"{now['spawning_ratio']:.2f}. With half, they are {half['yield']:.0%} and "
        f"{half['spawning_ratio']:.2f}."
    )


@cache
def _studies(k: float) -> tuple[Dated, Array]:
    """The samples of one simulated study, and the linf and k that each of ten studies finds."""
    stock = replace(STEENBRAS, cv=0.07, k=k, M=1.5 * k, F=1.5 * k)
    tables = [stock.monthly(400, seed) for seed in range(10)]
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
        fits = [lengths.elefan(table, linf=(50, 100), k=(k / 3, 3 * k), rng=1) for table in tables]
    return dated(tables[0], None), np.array([fit.params[["linf", "k"]] for fit in fits]).T


@Explorer.of(panels=2, k=Slider("true k (per year)", [0.1, 0.2, 0.4, 0.8], 0.8))
def slower_and_slower(months: Axes, curves: Axes, k: float) -> str:
    """On the left, monthly samples of a simulated fish. Its peaks move when it grows fast, and
    merge into one still hump when it grows slowly. On the right, the growth curves from ten such
    studies, which then scatter far from the true curve."""
    samples, (linfs, ks) = _studies(k)
    draw_samples(months, samples, samples.counts)
    months.set(ylim=(0, 90), ylabel="simulated length (cm)")
    age = np.linspace(0, 1.5 / k, 50)
    lines = curves.plot(
        k * age, growth.von_bertalanffy(age[:, None], linfs, ks, 0), color=style.RED, linewidth=0.8
    )
    (truth,) = curves.plot(k * age, growth.von_bertalanffy(age, 70, k, 0), color="black")
    curves.legend([truth, lines[0]], ["true", "ten studies"], loc="upper left")
    curves.set_xticks([0, 0.4, 0.8, 1.2], [f"{x / k:g}" for x in (0, 0.4, 0.8, 1.2)])
    curves.set(xlim=(0, 1.5), ylim=(0, 90), xlabel="age (years)", ylabel="length (cm)")
    at_age = growth.von_bertalanffy(0.8 / k, linfs, ks, 0)
    return (
        f"At age {0.8 / k:g} the fish are truly {growth.von_bertalanffy(0.8 / k, 70, k, 0):.0f} cm "
        f"long. The ten studies give {at_age.min():.0f} to {at_age.max():.0f} cm."
    )
