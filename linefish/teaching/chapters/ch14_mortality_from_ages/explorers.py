"""Chapter 14."""

from __future__ import annotations

import warnings

import numpy as np
from matplotlib.axes import Axes

from .... import mortality, stats, style
from ....errors import AssumptionWarning
from ...widgets.controls import Slider
from ...widgets.explorer import Explorer

M = 0.3


@Explorer.of(
    recruitment=Slider("change in recruitment (% a year)", range(-20, 21, 10), 20),
    effort=Slider("change in effort (% a year)", range(-20, 21, 10), 20),
)
def year_or_cohort(ax: Axes, recruitment: float, effort: float) -> str:
    """Three simulated catch curves on a logarithmic scale: one year's catch, one year class's
    catch, and that year class's catch rate. A trend in recruitment tilts only the first, and a
    trend in effort tilts the second."""
    step = np.arange(5)  # five years, in which the year class passes from age 3 to age 7
    F = 0.5 * (1 + effort / 100) ** (step - 2.0)
    alive = mortality.survivorship(F + M)
    cohort = mortality.catch_equation(alive, F=F, M=M)
    # In the last year, the fish of each age have come through that many of the years before.
    last_year = alive[-1] / alive[::-1] / (1 + recruitment / 100) ** step
    curves = {
        "one year's catch": (last_year, "o-", style.RED),
        "a year class's catch": (cohort, "s--", style.BLUE),
        "a year class's catch rate": (cohort / F, "^:", style.GREEN),
    }
    found = []
    for name, (values, marks, colour) in curves.items():
        ax.plot(step + 3, 100 * values / values[0], marks, color=colour, label=name)
        found.append(f"{-stats.linear(step, np.log(values)).params['slope']:.2f} from {name}")
    ax.set(yscale="log", xlim=(2.8, 7.2), ylim=(0.7, 130), xticks=step + 3)
    ax.yaxis.set_major_formatter("{x:g}")
    ax.set(xlabel="age (years)", ylabel="simulated value (% of that at age 3)")
    ax.legend(loc="lower left")
    return f"The true Z averages {F.mean() + M:.2f}. The slopes give {', '.join(found)}."


@Explorer.of(
    growth=Slider("last year's effort over the first's", [1.5, 2, 3, 5], 2),
    creep=Slider("gain in catchability (% a year)", range(0, 9, 2), 0),
)
def z_against_effort(ax: Axes, growth: float, creep: float) -> str:
    """Twelve simulated values of Z against effort, and a line extended back to zero effort, where
    a bar shows the interval for M. A narrow range of effort lengthens the bar, and rising
    catchability pushes it below the true M."""
    year = np.arange(12)
    effort = np.linspace(100 / growth, 100, len(year))
    noise = np.random.default_rng(14).normal(0, 0.04, len(year))
    # With the noise's own trend taken out, whatever moves the line is the sliders' doing.
    Z = (
        M
        + 0.008 * effort * (1 + creep / 100) ** (year - 11.0)
        + stats.linear(year, noise).residuals
    )
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
        fit = mortality.z_on_effort(effort, Z)
    found, _, lower, upper = fit.summary().loc["M"]
    style.points(ax, effort, Z, label="simulated years")
    ax.plot([0, 100], fit.predict([0, 100]), color=style.RED, label="fitted line")
    ax.vlines(0, lower, upper, color=style.RED, linewidth=6, alpha=0.5)
    ax.axhline(M, color=style.GREY, linestyle="--", linewidth=1, label="true M")
    ax.set(xlim=(-3, 103), ylim=(-1, 1.3))
    ax.set(xlabel="effort (% of the last year's)", ylabel="Z (per year)")
    ax.legend(loc="lower right")
    return f"The true M is {M:.2f}. The line gives {found:.2f} ({lower:.2f} to {upper:.2f})."
