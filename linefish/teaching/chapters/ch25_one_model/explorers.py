"""Chapter 25."""

from __future__ import annotations

import warnings
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from .... import growth, integrated, style
from ....datasets.generated import _carpenter as carpenter
from ....errors import AssumptionWarning
from ....integrated import plots
from ....stats import logistic_ogive
from ...widgets.controls import Choice, Slider
from ...widgets.explorer import Explorer

FAULTS = (
    "half the catch is hidden since the cut",
    "half the catch was always hidden",
    "the boats improve by 4% a year",
    "a bag limit holds the catch rate down",
    "the M given is 1.8 times too high",
    "nothing",
)


@Explorer.of(
    l50=Slider("half are selected at (cm)", [10, 19, 25, 31, 37], 31),
    cv=Slider("c.v. of length at one age", [0.02, 0.05, 0.1, 0.15], 0.1),
)
def bent_growth(ax: Axes, l50: float, cv: float) -> str:
    """Length against age. A grey curve and band show the true growth and its scatter. Blue dots
    show the mean length of each age in the catch, which lies above the truth for young fish. The
    curve fitted to the dots is too flat, and heads for too great a length."""
    ages, scores = np.arange(2, 15) + 0.5, np.linspace(-4, 4, 81)[:, None]
    lengths = growth.von_bertalanffy(ages, 60, 0.14, -0.8) * (1 + cv * scores)
    hooked = np.exp(-(scores**2) / 2) * logistic_ogive(lengths, l50, 1.7)
    seen = (lengths * hooked).sum(axis=0) / hooked.sum(axis=0)
    caught = hooked.sum(axis=0) * np.exp(-0.5 * ages)
    fish = np.round(2000 * caught / caught.sum()).astype(int)  # each age counts as in a sample
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
        alone = growth.fit(ages.repeat(fish), seen.repeat(fish))
    x = np.linspace(0, 25, 101)
    true = growth.von_bertalanffy(x, 60, 0.14, -0.8)
    ax.fill_between(x, true * (1 - 2 * cv), true * (1 + 2 * cv), color=style.GREY, alpha=0.15, lw=0)
    ax.plot(x, true, color=style.GREY, label="in the sea (simulated)")
    ax.plot(ages[fish > 0], seen[fish > 0], "o", color=style.BLUE, label="mean in the catch")
    curve = growth.von_bertalanffy(x, *alone.params)
    ax.plot(x, curve, "--", color=style.BLUE, label="fitted to the catch alone")
    ax.axhline(l50, color=style.RED, linewidth=1, label="half are selected")
    ax.set(xlim=(0, 25), ylim=(0, 80), xlabel="age (years)", ylabel="length (cm)")
    ax.legend(loc="lower right", frameon=True, framealpha=1, edgecolor="white")
    linf, k, _ = alone.params
    return f"The curve fitted alone has linf {linf:.0f} cm and k {k:.2f}. The truth is 60 and 0.14."


@cache
def _stock(effort_creep: float = 0.0) -> integrated.SimulatedStock:
    return carpenter.stock(effort_creep=effort_creep)


def _fit(catches: pd.DataFrame, **settings: Any) -> tuple[integrated.IntegratedFit, int]:
    """The fit to the carpenter's fish and these catches, and how many warnings it gave."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", AssumptionWarning)
        fit = integrated.fit(_stock().fish, catches, **{"M": 0.2, **settings})
    return fit, len(caught)


@cache
def _weighted(sd: float) -> integrated.IntegratedFit:
    catches = _stock().catches.assign(shore_cpue=carpenter.shore_cpue())
    return _fit(catches, index_sd={"cpue": 0.15, "shore_cpue": sd})[0]


def _ratio(ax: Axes, fit: integrated.IntegratedFit, name: str, truth: bool) -> None:
    plots.trajectory(ax, fit.trajectory(name), name)
    if truth:
        ax.plot(_stock().history[name].loc[2000:], "--", color="black", label="simulated truth")
    ax.set(xlim=(1999.5, 2024.5), ylim=(0, 1))


@Explorer.of(panels=2, sd=Slider("error of the shore index", [0.05, 0.1, 0.15, 0.3, 0.8], 0.15))
def tug_of_war(rates: Axes, stock: Axes, sd: float) -> str:
    """On the left, two catch rates: that of the boats rises at the end, and that of the shore
    falls. The fit follows whichever is given the smaller error. On the right, the estimated
    biomass ratio rises or falls with it."""
    fit = _weighted(sd)
    for name, label, look in (("cpue", "boats", "o"), ("shore_cpue", "shore", "s")):
        table, colour = fit.compare(name), style.BLUE if name == "cpue" else style.RED
        table = table / table["fitted"].loc[2013:].mean()
        rates.plot(
            table["observed"], look, color=colour, markersize=4, label=f"{label} (simulated)"
        )
    fitted = fit.compare("cpue")["fitted"]
    rates.plot(fitted / fitted.loc[2013:].mean(), color="black", label="fitted")
    rates.set(xlim=(1999.5, 2024.5), ylim=(0, 3.5), xlabel="year", ylabel="catch rate (relative)")
    rates.legend(loc="upper right")
    _ratio(stock, fit, "biomass_ratio", truth=False)
    ratio, left = fit.params[["spawning_ratio", "biomass_ratio"]]
    return f"The spawning ratio is put at {ratio:.2f}, and the biomass ratio at {left:.2f}."


@cache
def _faulty(fault: str) -> tuple[integrated.IntegratedFit, int]:
    catches = _stock(0.04 if "improve" in fault else 0.0).catches
    since = np.maximum(catches.index - 2018, 0)
    if "hidden" in fault:
        catches["catch"] *= np.where((since > 0) | ("always" in fault), 0.5, 1)
    if "bag" in fault:
        catches["cpue"] *= 0.85**since
    return _fit(catches, M=0.36 if "M given" in fault else 0.2)


@Explorer.of(panels=2, fault=Choice("what is wrong", *FAULTS))
def unmentioned_faults(fishing: Axes, stock: Axes, fault: str) -> str:
    """The estimated spawning ratio and biomass ratio of the simulated carpenter, with 95% bands,
    beside the truth. A fault that changes with time moves the estimates away from the truth."""
    fit, warned = _faulty(fault)
    _ratio(fishing, fit, "spawning_ratio", truth=True)
    _ratio(stock, fit, "biomass_ratio", truth=True)
    stock.legend(loc="upper right")
    estimate, _, lower, upper = fit.summary().loc["spawning_ratio"]
    return (
        f"The spawning ratio is put at {estimate:.2f} ({lower:.2f} to {upper:.2f}), and is truly "
        f"{_stock().truth['spawning_ratio']:.2f}. The fit gives {'a' if warned else 'no'} warning."
    )
