"""Chapter 18."""

from __future__ import annotations

import warnings
from functools import cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .... import datasets, mortality, style, vpa
from ....errors import AssumptionWarning
from ...widgets.controls import Choice, Slider
from ...widgets.explorer import Explorer

_load = cache(datasets.load)


def assess(stock: str, **settings: Any) -> vpa.StatisticalPopulation:
    """The chapter's fit to the anchovy or the hake, with settings changed and no warnings."""
    totals = _load(f"{stock}_catch_effort").set_index("year")
    ages, mass = _load(f"{stock}_catch_at_age"), _load(f"{stock}_mass_at_age")["mid_year"]
    usual: dict[str, Any] = {"M": 0.3, "sample_size": 50, "selectivity": "drifting"}
    if stock == "anchovy":
        ages, usual = ages.loc[1968:], {"M": 1, "sample_size": 60}
    settings = {"effort": totals["effort"], **usual, **settings}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", AssumptionWarning)
        return vpa.statistical(ages, totals["catch"], mass=mass, **settings)


_assessed = cache(assess)  # a learner moves back and forth, and a fit tries many starts


@Explorer.of(
    panels=2,
    cause=Choice(
        "the cause", "heavy fishing", "rising recruitment", "emigration", "falling selectivity"
    ),
    extra=Slider("its strength (per year)", [0, 0.1, 0.2, 0.3, 0.4], 0.3),
)
def four_readings(left: Axes, right: Axes, cause: str, extra: float) -> str:
    """On the left, the shares of each age in a simulated catch, which are the same for all four
    causes. On the right, the numbers alive at each age, which are not."""
    age, M, F = np.arange(1, 9), 0.3, 0.1

    def year(cause: str) -> tuple[Any, Any]:
        fishing = np.full(len(age), F + extra * (cause == "heavy fishing"))
        other = M + extra * (cause == "emigration")
        born = np.exp(-extra * (cause == "rising recruitment") * (age - 1))
        within_reach = born * mortality.survivorship(fishing + other)
        if cause == "falling selectivity":  # each age's F is what gives the same fall in the catch
            first = mortality.catch_equation(1, F=F, M=M)
            for a in range(1, len(age)):
                within_reach[a] = mortality.survivors(within_reach[a - 1], fishing[a - 1] + M)
                wanted = first * np.exp(-(F + M + extra) * a)
                fishing[a] = mortality.fishing_rate(wanted, within_reach[a], M=M)
        catch = mortality.catch_equation(within_reach, F=fishing, M=other)
        alive = within_reach
        if cause == "emigration":  # those that have left die of natural causes only
            unfished = mortality.survivorship(np.full(len(age), M))
            alive = alive + extra / (F + extra) * (unfished - alive)
        return 1000 * catch / catch.sum(), 1000 * alive / catch.sum()

    catch, alive = year(cause)
    left.bar(age, catch / 10, color=style.SKY)
    left.set(xlim=(0.4, 8.6), ylim=(0, 60), xlabel="age (years)")
    left.set(ylabel="share of the simulated catch (%)")
    right.bar(age, alive, color=style.BLUE)
    right.set(xlim=(0.4, 8.6), ylim=(0, 8500), xlabel="age (years)")
    right.set(ylabel="fish alive for every 1,000 caught")
    return (
        f"The catch curve gives Z = {np.log(catch[0] / catch[-1]) / 7:.2f}. "
        f"The fishery takes {1000 / alive.sum():.0%} of the fish each year."
    )


@Explorer.of(
    sample_size=Slider("sample size Q", [20, 50, 200, 1000], 50),
    effort_sd=Slider("s.d. of effort", [0.05, 0.1, 0.2, 0.3, 0.5, 1], 0.3),
)
def hake_weights(ax: Axes, sample_size: float, effort_sd: float) -> str:
    """The fitted hake biomass with its 95% band. Its last years fall towards zero as the
    ages gain weight and the effort loses it."""
    fit = _assessed("hake", sample_size=sample_size, effort_sd=effort_sd)
    band = fit.biomass(time=0.5)
    ax.fill_between(
        band.index, band["lower"], band["upper"], color=style.BLUE, alpha=0.25, linewidth=0
    )
    ax.plot(band["estimate"], color=style.BLUE)
    ax.set(xlim=(1964, 1984), ylim=(0, 1400), xticks=range(1964, 1985, 4))
    ax.set(xlabel="year", ylabel="hake biomass at mid-year (thousand t)")
    last = band.loc[1984]
    return (
        f"1984: {last['estimate']:.0f} thousand t ({last['lower']:.0f} to {last['upper']:.0f}). "
        f"The dispersion of the ages is {fit.dispersion:.1f}."
    )
