"""Chapter 23."""

from __future__ import annotations

import warnings
from functools import cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .... import datasets, lengths, style
from ...._common._types import Array
from ....datasets.generated import _seabream as bream
from ....errors import AssumptionWarning
from ...widgets.controls import Choice, Slider
from ...widgets.explorer import Explorer

TRUTH = lengths.SteadyStock(**bream.LIFE, selection=bream.SELECTION, F_over_M=bream.F_OVER_M)
DOME = (36, 10)


def _fit(lower: Any, share: Any, **life: Any) -> lengths.SpawningRatio:
    """The fit to a very large sample, without the refits that its intervals would need."""
    settings = {**bream.LIFE, "linf_sd": 0, "M_over_k_sd": 0, "measured": 1e5, **life}
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
        return lengths.spawning_ratio(lower, share, **settings)


def _draw(ax: Axes, lower: Any, share: Any, stock: lengths.SteadyStock, label: str) -> None:
    catch = stock.catch(width=1)
    ax.bar(lower + 1, 100 * share, 1.8, color=style.SKY, label="simulated catch")
    ax.plot(catch["lower"] + 0.5, 200 * catch["share"], color=style.BLUE, label=label)
    ax.set(xlim=(16, 72), ylim=(0, 22), xlabel="length (cm)", ylabel="% of the fish in each class")
    ax.legend(loc="upper right")


def _bars(ax: Axes, true: float, estimated: float) -> None:
    ax.bar([0, 1], [true, estimated], 0.6, color=[style.GREY, style.BLUE])
    ax.axhline(0.4, color=style.GREEN, linestyle="--")
    ax.text(1.45, 0.41, "target", color=style.GREEN, ha="right", va="bottom")
    ax.set_xticks([0, 1], ["true", "from the lengths"])
    ax.set(xlim=(-0.5, 1.5), ylim=(0, 1), xlabel="simulated stock", ylabel="spawning ratio")


@Explorer.of(
    F_over_M=Slider("F/M", [0, 0.5, 1, 1.5, 2, 2.75], 0.5),
    M_over_k=Slider("M/k", [1, 1.5, 2.5], 1.5),
)
def match_the_catch(ax: Axes, F_over_M: float, M_over_k: float) -> str:
    """Bars show the lengths of the simulated seabream, and a line the lengths that the model
    expects. More fishing, or more natural mortality, takes large fish away from the line."""
    fish = datasets.load("simulated_seabream_lengths").query("year == 2024")
    stock = TRUTH.replace(F_over_M=F_over_M, M_over_k=M_over_k)
    _draw(ax, fish["lower"], fish["count"] / fish["count"].sum(), stock, "the model")
    large = fish["count"][fish["lower"] >= 44].sum() / fish["count"].sum()
    expected = stock.catch(width=2).query("lower >= 44")["share"].sum()
    return (
        f"The model has {expected:.0%} of the catch at 44 cm or more, and the sample has "
        f"{large:.0%}. The model's spawning ratio is {stock.spawning_ratio:.2f}."
    )


@Explorer.of(
    panels=2,
    fault=Choice(
        "what is wrong",
        "large fish avoid the hook",
        "linf is 5% too high",
        "linf is 5% too low",
        "a strong year class, aged 5",
        "a strong year class, aged 11",
        "nothing",
    ),
    F_over_M=Slider("true F/M", [0.25, 0.5, 1, 1.5], 0.5),
)
def fooling_the_ratio(catch: Axes, ratios: Axes, fault: str, F_over_M: float) -> str:
    """On the left, a simulated catch and the model fitted to it, which nearly always fits well. On
    the right, the true spawning ratio beside the estimate. They part when an assumption fails."""
    stock = TRUTH.replace(F_over_M=F_over_M, dome=DOME if "hook" in fault else None)
    lower, share = stock.catch(width=2).to_numpy().T
    if "year class" in fault:  # four times the usual number
        recruits = np.r_[4, np.ones(int(fault.split()[-1]))]
        lower, share = bream.LOWER, bream.catches(recruits, np.full(len(recruits), F_over_M))[-1]
    fit = _fit(lower, share, linf=63 if "high" in fault else 57 if "low" in fault else 60)
    _draw(catch, lower, share, fit.stock, "fitted")
    _bars(ratios, stock.spawning_ratio, fit.params["spawning_ratio"])
    return (
        f"The true spawning ratio is {stock.spawning_ratio:.2f}. The lengths give "
        f"{fit.params['spawning_ratio']:.2f}, with F/M = {fit.params['F_over_M']:.2f}."
    )


@cache
def _after(before: float, after: float) -> Array:
    shares = bream.catches(np.ones(16), np.r_[before, np.full(15, after)])
    return np.array([_fit(bream.LOWER, share).params["spawning_ratio"] for share in shares])


@Explorer.of(F_over_M=Slider("new F/M", [0.25, 0.5, 1, 3], 0.5))
def after_the_cut(ax: Axes, F_over_M: float) -> str:
    """The true spawning ratio steps to a new level when the fishing changes. The estimates from
    the lengths creep towards that level over about ten years."""
    true, found = TRUTH.replace(F_over_M=F_over_M).spawning_ratio, _after(bream.F_OVER_M, F_over_M)
    steps = [TRUTH.spawning_ratio] * 2 + [true] * 2
    ax.plot([-0.5, 0.5, 0.5, 15.5], steps, color=style.GREY, label="true, for that year's fishing")
    ax.plot(found, "o", color=style.BLUE, label="from that year's simulated lengths")
    ax.set(xlim=(-0.5, 15.5), ylim=(0, 0.9), xlabel="year of the new rule", ylabel="spawning ratio")
    ax.legend(loc="upper left")
    return (
        f"The new fishing leaves a spawning ratio of {true:.2f}. The lengths give {found[2]:.2f} "
        f"in its second year, {found[5]:.2f} in its fifth and {found[10]:.2f} in its tenth."
    )
