"""Chapter 16."""

from __future__ import annotations

from functools import cache

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from .... import datasets, mortality, stats, style, vpa
from ....datasets.generated import simulated_trawl_catches as truth
from ...widgets.controls import Slider
from ...widgets.explorer import Explorer

TRIED = (0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0)


@Explorer.of(
    aged=Slider("fish aged", [50, 200, 1000, 5000], 200),
    F=Slider("true F (per year)", [0, 0.05, 0.1, 0.2, 0.3], 0.1),
)
def oldest_fish(ax: Axes, aged: int, F: float) -> str:
    """A histogram of the M that the oldest fish gives in each of 2,000 simulated samples, with
    lines at the true M and the true Z. It follows Z as fishing rises, and slides down as more
    fish are aged."""
    M, first = 0.2, 2  # fish are sampled and fished from this age
    # All of n fish are younger than t with the chance (1 - exp(-Z t))^n. Solve that for t.
    chance = (np.arange(2000) + 0.5) / 2000
    oldest = first - np.log1p(-(chance ** (1 / aged))) / (M + F)
    found = mortality.natural_mortality(max_age=1).M / oldest
    counts, edges = np.histogram(found, np.arange(0, 0.905, 0.01))
    ax.stairs(100 * counts / len(found), edges, fill=True, color=style.SKY, label="estimates")
    ax.axvline(M, color=style.BLUE, label="true M")
    ax.axvline(M + F, color=style.RED, linestyle="--", label="true Z")
    ax.set(xlim=(0, 0.9), ylim=(0, 32))
    ax.set(xlabel="M from the oldest fish (per year)", ylabel="simulated samples (%)")
    ax.legend(loc="upper right")
    typical = np.median(found)
    return (
        f"The oldest fish is typically {np.median(oldest):.0f}, which gives M = {typical:.2f}. "
        f"Taking that from the true Z leaves F = {M + F - typical:.2f}; the true F is {F:.2f}."
    )


@cache
def _effort() -> pd.Series:
    return datasets.load("hake_catch_effort_1955").set_index("year")["effort"]


@cache
def _mean_F(M: float) -> pd.Series:
    """Each year's F from a VPA that is given the true terminal F."""
    catch = datasets.load("simulated_trawl_catches")
    terminal = pd.DataFrame(dict.fromkeys(catch.columns, truth.Q * _effort()))
    return vpa.run(catch, M=M, terminal_F=terminal, method="exact").fishing_mortality.mean(axis=1)


@Explorer.of(
    panels=2,
    M=Slider("M assumed in the VPA (per year)", TRIED, 0.8),
    creep=Slider("gain in catchability (% a year)", range(5), 0),
)
def m_from_vpa(left: Axes, right: Axes, M: float, creep: float) -> str:
    """On the left, a simulated stock's F from VPA lies close to a straight line against effort,
    whichever M is assumed. On the right, that line's intercept changes only slowly with M, and
    where it crosses zero moves to a lower M if catchability has been rising."""
    # When a day was less deadly, the same catches took more days.
    days = _effort() * (1 + creep / 100) ** (1973 - _effort().index)
    fits = {tried: stats.linear(days, _mean_F(tried)) for tried in TRIED}
    fit = fits[M]
    style.points(left, fit.x, fit.y)
    left.plot([0, 54], fit.predict([0, 54]), color=style.RED)
    left.set(xlim=(0, 54), ylim=(-0.15, 0.7), title="Simulated stock, true M = 0.6")
    left.set(xlabel="effort (thousand trawler-days)", ylabel="mean F from VPA (per year)")
    right.plot(TRIED, [each.params["intercept"] for each in fits.values()], color=style.BLUE)
    right.plot(M, fit.params["intercept"], "o", color=style.RED, markersize=8)
    right.set(xlim=(0.15, 1.05), ylim=(-0.15, 0.2), title="The intercept for each M")
    right.set(xlabel="M assumed (per year)", ylabel="intercept (per year)")
    for ax in (left, right):
        ax.axhline(0, color=style.GREY, linewidth=1)
    return (
        f"With M = {M:g} the intercept is {round(fit.params['intercept'], 3) + 0:.3f}, and the "
        f"correlation is {np.corrcoef(fit.x, fit.y)[0, 1]:.3f}."
    )
