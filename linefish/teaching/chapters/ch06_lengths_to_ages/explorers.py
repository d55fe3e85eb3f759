"""Chapter 06."""

from __future__ import annotations

from functools import cache

import numpy as np
from matplotlib.axes import Axes
from scipy import special

from .... import ageing, datasets, growth, style
from ...._common._types import Array
from ...widgets.controls import Slider
from ...widgets.explorer import Explorer


def _pairs(ax: Axes, age: Array, true: Array, found: Array, method: str) -> None:
    ax.bar(age - 0.2, true, 0.4, color=style.SKY, label="true (simulated)")
    ax.bar(age + 0.2, found, 0.4, color=style.RED, label=method)
    ax.set(xticks=age, xlabel="age (years)", ylabel="share of the catch (%)")
    ax.legend(loc="upper right")


@Explorer.of(
    panels=2,
    spread=Slider("spread of length at age (%)", [2, 4, 7, 10, 13], 7),
    strong=Slider("age of the strong year class", [2, 3, 4, 5], 3),
)
def slicing_smears(left: Axes, right: Axes, spread: float, strong: int) -> str:
    """On the left, the simulated lengths of each age, and the cuts that slicing makes. On the
    right, the true and sliced share of each age. As the lengths spread, the strong year class
    loses fish to its neighbours."""
    age, limits = np.arange(1, 8), np.arange(0, 90.1, 0.5)
    true = 0.75**age * np.where(age == strong, 3, 1)
    true *= 100 / true.sum()
    mean = growth.von_bertalanffy(age + 0.5, 60, 0.25, -0.5)
    below = special.ndtr((limits[:, None] / mean - 1) / (spread / 100))
    parts = np.diff(below, axis=0) * true
    sliced = ageing.slicing(
        limits[:-1], parts.sum(axis=1), linf=60, k=0.25, t0=-0.5, plus_age=7, measured=1500
    ).params.reindex(age, fill_value=0)
    middle, per_cm = limits[:-1] + 0.25, 2 * parts
    left.vlines(growth.von_bertalanffy(age[1:], 60, 0.25, -0.5), 0, 30, style.GREY, ":", lw=1)
    left.plot(middle, per_cm, color=style.SKY, linewidth=1)
    left.plot(middle, per_cm.sum(axis=1), color=style.BLUE)
    left.set(xlim=(15, 65), ylim=(0, 30 if spread < 4 else 15), xlabel="length (cm)")
    left.set(ylabel="simulated catch (% per cm)")
    _pairs(right, age, true, sliced.to_numpy(), "by slicing")
    right.set(xlim=(0.4, 7.6), ylim=(0, 60))
    return (
        f"The strong year class is {true[strong - 1]:.0f}% of the catch. "
        f"Slicing makes it {sliced[strong]:.0f}%."
    )


@cache
def _anchovy_key() -> ageing.AgeLengthKey:
    fish = datasets.load("anchovy_age_length")
    return ageing.key(fish["length"], fish["age"], width=0.5)


@Explorer.of(
    times=Slider("relative size of one year class", [0.1, 0.25, 0.5, 1, 2, 4], 2),
    changed=Slider("age of that year class", [0, 1, 2, 3], 1),
)
def borrowed_key(ax: Axes, times: float, changed: int) -> str:
    """Pairs of bars show the true share of each age in a simulated anchovy catch, and the share
    found with another year's key. Black dashes mark the shares in the key's own year, towards
    which the estimates are pulled."""
    key = _anchovy_key()
    age, then = key.counts.columns.to_numpy(), key.counts.to_numpy()
    now = then * np.where(age == changed, times, 1)
    true, old = (100 * counts.sum(axis=0) / counts.sum() for counts in (now, then))
    found = key.apply(key.counts.index, 100 * now.sum(axis=1) / now.sum(), measured=1000).params
    ax.hlines(old, age - 0.45, age + 0.45, "black", "--", lw=1, label="in the key's year", zorder=3)
    _pairs(ax, age, true, found.to_numpy(), "with the borrowed key")
    ax.set(xlim=(-0.6, 4.6), ylim=(0, 75))
    return (
        f"Age {changed} was {old[changed]:.0f}% of the catch in the key's year, and is now "
        f"{true[changed]:.0f}%. The borrowed key says {found[changed]:.0f}%."
    )
