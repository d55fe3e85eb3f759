"""Chapter 01."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from .... import datasets, stats, style
from ...widgets.controls import Choice, Slider
from ...widgets.explorer import Explorer

ELF_M = 0.4


@Explorer.of(
    F=Slider("fishing mortality F (per year)", [0, 0.14, *np.arange(0.3, 1.55, 0.1)], 0.14),
    scale=Choice("vertical scale", "ordinary", "logarithmic"),
)
def elf_ages(ax: Axes, F: float, scale: str) -> str:
    """Bars show the share of each age in the elf catch. A line shows the shares that the chosen
    fishing mortality would leave, which fall off faster as it rises."""
    catch = datasets.load("elf_catch_at_age").loc[:, 3:].sum()
    age, seen = catch.index.to_numpy(), 100 * catch.to_numpy() / catch.sum()
    left = np.exp(-(F + ELF_M) * age)
    expected = 100 * left / left.sum()
    ax.bar(age, seen, color=style.SKY, label="caught, 1956 to 1976")
    ax.plot(age, expected, "o-", color=style.RED, label="expected at this F")
    if scale == "ordinary":
        ax.set(yscale="linear", ylim=(0, 90))
    else:
        ax.set(yscale="log", ylim=(0.02, 200))
    ax.yaxis.set_major_formatter("{x:g}")
    ax.set(xlim=(2.4, 10.6), xlabel="age (years)", ylabel="share of the fish aged 3 and over (%)")
    ax.legend(loc="upper right")
    return (
        f"At F = {F:g}, {np.exp(-F - ELF_M):.0%} of the fish survive each year, and "
        f"{expected[age >= 6].sum():.1f}% of the catch would be aged 6 or more. "
        f"In the real catch {seen[age >= 6].sum():.1f}% were."
    )


@Explorer.of(
    F=Slider("true F (per year)", [0, 0.14, 0.3, 0.55, 0.8], 0.14),
    leaving=Slider("rate of leaving (per year)", np.arange(0, 0.85, 0.1), 0.2),
)
def fish_that_leave(ax: Axes, F: float, leaving: float) -> str:
    """Two lines on a logarithmic scale follow a simulated year class: all the fish alive, and
    those still within the anglers' reach. The second falls faster as more fish leave."""
    age = np.arange(3, 11)
    Z = F + ELF_M + leaving
    inshore = 1000 * np.exp(-Z * (age - 3))
    # The fish that have left die of natural causes only.
    away = leaving / (F + leaving) * (1000 * np.exp(-ELF_M * (age - 3)) - inshore) if leaving else 0
    ax.plot(age, inshore + away, "s--", color=style.BLUE, label="alive")
    ax.plot(age, inshore, "o-", color=style.RED, label="within reach of anglers")
    ax.set(yscale="log", xlim=(2.7, 10.3), ylim=(0.1, 2000))
    ax.yaxis.set_major_formatter("{x:g}")
    ax.set(xlabel="age (years)", ylabel="simulated fish, of 1,000 at age 3")
    ax.legend(loc="upper right")
    apparent = -stats.linear(age, np.log(inshore)).params["slope"] - ELF_M
    return f"The true F is {F:.2f}. The ages in the anglers' catch suggest F = {abs(apparent):.2f}."
