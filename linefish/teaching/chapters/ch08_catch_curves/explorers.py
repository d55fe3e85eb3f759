"""Chapter 08."""

from __future__ import annotations

import warnings

import numpy as np
from matplotlib.axes import Axes

from .... import datasets, mortality, style
from ....errors import AssumptionWarning
from ...widgets.controls import Slider
from ...widgets.explorer import Explorer
from ..ch01_introduction.explorers import ELF_M


def _remark(F: float) -> str:
    return " A negative F is impossible, so an assumption has failed." if F < 0 else ""


@Explorer.of(first=Slider("first age used", range(2, 8), 3))
def first_age_used(ax: Axes, first: int) -> str:
    """The elf catch by age on a logarithmic scale, with two falling lines. The regression passes
    among all the points. The line from the mean age keeps to the young, plentiful ones."""
    total = datasets.load("elf_catch_at_age").sum()
    used = total.loc[first:]
    age = used.index.to_numpy()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", AssumptionWarning)  # the chapter goes through them
        line = mortality.catch_curve(age, used, full_age=first)
        Z, S = mortality.mean_age(age, used, full_age=first).params
    ax.plot(total, "o", color=style.GREY, markerfacecolor="none")
    ax.plot(used, "o", color="black")
    ax.plot(age, line.predict(age), color=style.RED, label="regression")
    steady = mortality.survivors(used.sum() * (1 - S), Z, age - first)
    ax.plot(age, steady, "--", color=style.BLUE, label="mean age")
    ax.set(yscale="log", xlim=(1.6, 10.4), ylim=(2, 60_000))
    ax.yaxis.set_major_formatter("{x:,g}")
    ax.set(xlabel="age (years)", ylabel="elf caught, 1956 to 1976")
    ax.legend(loc="upper right")
    return (
        f"From age {first}, with M = {ELF_M}: F = {line.params['Z'] - ELF_M:.2f} by regression, "
        f"and {Z - ELF_M:.2f} from the mean age.{_remark(line.params['Z'] - ELF_M)}"
    )


@Explorer.of(
    change=Slider("change in recruitment (% a year)", range(-25, 30, 5), -20),
    F=Slider("true F (per year)", [0.14, 0.4, 0.6, 0.8], 0.6),
)
def recruitment_trend(ax: Axes, change: float, F: float) -> str:
    """Grey lines follow simulated year classes, all falling at the same rate. Red points mark the
    age that each has reached this year. They lie on a straight line, which is flatter than the
    grey ones if recruitment is falling, and steeper if it is rising."""
    age = np.arange(3, 11)
    start = 1000 / (1 + change / 100) ** (age - 3)
    now = mortality.survivors(start, F + ELF_M, age - 3)
    ax.plot([np.full(8, 3), age], [start, now], color=style.GREY, linewidth=1)
    ax.lines[0].set_label("each year class, since age 3")
    ax.plot(age, now, "o-", color=style.RED, label="this year's catch curve")
    ax.set(yscale="log", xlim=(2.7, 10.3), ylim=(0.02, 20_000))
    ax.yaxis.set_major_formatter("{x:,g}")
    ax.set(xlabel="age (years)", ylabel="simulated fish")
    ax.legend(loc="lower left")
    found = mortality.catch_curve(age, now).params["Z"] - ELF_M
    words = f"The true F is {F:.2f}. With M = {ELF_M}, the catch curve gives F = {found:.2f}."
    return words + _remark(found)
