"""Chapter 07."""

from __future__ import annotations

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from .... import datasets, mortality, style, vpa
from ...widgets.controls import Choice, Slider
from ...widgets.explorer import Explorer

M = 0.4
TERMINAL = {"no survivors": None, "F = 0.7": 0.7, "F = 0.14": 0.14}


def simulate(
    q: float, *, creep: float = 0, leaving: float = 0
) -> tuple[pd.DataFrame, pd.Series, pd.Series]:
    """A simulated stock's catch at age, its effort, and its true F from age 4 on.

    Effort doubles in 20 years, M is 0.4, and each catch has an error of about 10%. The
    catchability starts at `q`, and grows by the share `creep` each year. Fully exposed fish move
    out of reach at the rate `leaving`.
    """
    rng = np.random.default_rng(1)
    years, ages = pd.RangeIndex(1, 21, name="year"), pd.RangeIndex(2, 9, name="age")
    effort = pd.Series(np.linspace(50, 100, 20), years)  # thousands of angler-days
    true_F = q * effort * (1 + creep) ** np.arange(20)
    exposed = np.array([0.2, 0.7, 1, 1, 1, 1, 1])
    numbers = 5000 * 0.4 ** np.arange(7)  # in the first year, each age has 40% of the one before
    catches = []
    for full_F in true_F:
        F, losses = full_F * exposed, M + leaving * exposed
        error = rng.lognormal(0, 0.1, len(ages))
        catches.append(mortality.catch_equation(numbers, F=F, M=losses) * error)
        recruits = 5000 * rng.lognormal(0, 0.24)
        numbers = np.append(recruits, mortality.survivors(numbers, F + losses)[:-1])
    return pd.DataFrame(catches, years, ages), effort, true_F


@Explorer.of(
    panels=2,
    guess=Slider("terminal F over true F", [0.25, 0.5, 0.75, 1, 1.5, 2, 3], 0.5),
    F=Slider("true F (per year)", [0.05, 0.14, 0.3, 0.5, 0.8], 0.8),
)
def vpa_convergence(left: Axes, right: Axes, guess: float, F: float) -> str:
    """The true and the estimated recruits and F of a simulated stock over 15 years. A wrong
    terminal F pulls the lines apart in the last years, and in all years if fishing is light."""
    years, ages = np.arange(1, 16), np.arange(2, 9)
    recruits = np.random.RandomState(3).lognormal(0, 0.2, len(years) + len(ages) - 1)
    cohort = np.subtract.outer(years - 1, ages - ages[-1])
    numbers = mortality.survivors(1000 * recruits[cohort], F + M, ages - ages[0])
    catch = pd.DataFrame(mortality.catch_equation(numbers, F=F, M=M), years, ages)
    found = vpa.run(catch, M=M, terminal_F=guess * F, method="exact")
    estimate = found.numbers[2].to_numpy()

    left.plot(years, numbers[:, 0], "--", color=style.GREY)
    left.plot(years, estimate, "o-", color=style.BLUE, markersize=3)
    left.set(ylim=(0, 5500), ylabel="simulated recruits (fish)")
    right.plot(years, np.full(len(years), F), "--", color=style.GREY, label="truth")
    right.plot(found.mean_F(between=(2, 4)), "o-", color=style.BLUE, markersize=3, label="VPA")
    right.set(ylim=(0, 2.5), ylabel="F at ages 2 to 4 (per year)")
    right.legend(loc="upper left")
    for ax in (left, right):
        ax.set(xlim=(0.5, 15.5), xticks=[1, 5, 10, 15], xlabel="year")
    ratio = estimate / numbers[:, 0]
    return (
        f"The VPA finds {ratio[-1]:.2f} times the true recruits in year 15, and {ratio[4]:.2f} "
        "times in year 5."
    )


@Explorer.of(
    leaving=Slider("assumed rate of leaving (per year)", np.arange(0, 1.05, 0.1), 0),
    terminal=Choice("terminal assumption", *TERMINAL),
)
def elf_vpa(ax: Axes, leaving: float, terminal: str) -> str:
    """The elf's fishing mortality by year, with level lines at M and at the value from tagging.
    The whole series sinks as more fish are assumed to leave."""
    catch, terminal_F = datasets.load("elf_catch_at_age"), TERMINAL[terminal]
    if terminal_F is None:
        found = vpa.run(catch, M=M + leaving, method="exact", extinct_from=7)
    else:
        catch[7] = catch.loc[:, 7:].sum(axis=1)
        found = vpa.run(
            catch.loc[:, :7], M=M + leaving, method="exact", terminal_F=terminal_F, plus_group=True
        )
    F = found.mean_F(between=(3, 4)).loc[:1972]
    ax.plot(F, "o-", color=style.BLUE, label="VPA")
    ax.axhline(M, color=style.GREY, linestyle="--", linewidth=1, label="assumed M")
    ax.axhline(0.14, color=style.RED, linestyle=":", label="F from tagging")
    ax.set(xlim=(1955.5, 1972.5), ylim=(0, 2), xticks=range(1956, 1973, 4))
    ax.set(xlabel="year", ylabel="F at ages 3 and 4 (per year)")
    ax.legend(loc="upper right")
    return f"From 1956 to 1972, F at ages 3 and 4 averages {F.mean():.2f}."
