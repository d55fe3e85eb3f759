"""Chapter 24."""

from __future__ import annotations

import warnings
from functools import cache

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from .... import datasets, production, style
from ....errors import AssumptionWarning
from ....production.schaefer_fox import step
from ...widgets.controls import Choice, Slider
from ...widgets.explorer import Explorer


@cache
def _hake() -> pd.DataFrame:
    return datasets.load("hake_catch_effort").set_index("year")


@Explorer.of(
    median=Slider("prior's median", [0.15, 0.25, 0.45, 0.7], 0.25),
    sd=Slider("prior's sd", [0.1, 0.2, 0.6], 0.2),
    error=Slider("error of the data", [0.05, 0.2, 0.6], 0.2),
)
def weighing_the_evidence(ax: Axes, median: float, sd: float, error: float) -> str:
    """Three humps over the share of the stock that is left: the prior, the likelihood and the
    posterior. The posterior lies between the other two, and nearer to the narrower of them."""
    left = np.geomspace(0.08, 1, 400)
    prior = np.exp(-((np.log(left / median) / sd) ** 2) / 2)
    likelihood = np.exp(-((np.log(6.67 / (14.6 * left)) / error) ** 2) / 2)
    posterior = prior * likelihood / (prior * likelihood).max()
    ax.fill_between(left, posterior, color=style.SKY, alpha=0.6, linewidth=0, label="posterior")
    ax.plot(left, prior, "--", color="black", label="prior")
    ax.plot(left, likelihood, color=style.ORANGE, label="likelihood")
    ax.set(xlim=(0.05, 1), ylim=(0, 1.25), yticks=[0, 0.5, 1])
    ax.set(xlabel="share of the stock that is left", ylabel="weight, as a share of the greatest")
    ax.legend(loc="upper center", ncols=3)
    middle = np.interp(0.5, posterior.cumsum() / posterior.sum(), left)
    return (
        f"The prior points to {median:.2f} and the data to 0.46. The posterior's median is "
        f"{middle:.2f}."
    )


@cache
def _fooled(fault: str) -> tuple[pd.Series, production.StateSpaceFit]:
    """A simulated stock with r = 0.4 and K = 1,000, and the fit to its faulty records."""
    rng, years = np.random.default_rng(5), pd.RangeIndex(1, 31, name="year")
    low = "began" in fault
    F = np.full(30, 0.27) if low else np.interp(years, [1, 14, 20, 30], [0.04, 0.38, 0.22, 0.25])
    left = [0.33 if low else 1.0]
    for share, shock in zip(F[:-1], rng.lognormal(0, 0.05, 29), strict=True):
        left.append(float(step(left[-1], 0.4, 1, share * left[-1])) * shock)
    truth = pd.Series(left, years)
    catch, index = 1000 * F * truth, truth * rng.lognormal(0, 0.12, 30)
    index *= 1.03 ** np.arange(30) if "improve" in fault else 1
    catch *= 0.5 if "reported" in fault else 1
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
        fit = production.state_space(
            catch, index.rename("cpue"), r=(0.4, 0.5), start_depletion=(0.9, 0.15), n=8000, rng=1
        )
    return truth, fit


@Explorer.of(
    fault=Choice(
        "what is wrong",
        "boats improve by 3% a year",
        "the stock began low",
        "half of the catch is reported",
        "nothing",
    )
)
def fooling_the_posterior(ax: Axes, fault: str) -> str:
    """A simulated stock's true biomass over 30 years, with the model's estimate and its 95% band.
    When the boats improve, or the stock began lower than the prior says, the band lies far above
    the truth."""
    truth, fit = _fooled(fault)
    table = fit.trajectory()
    ax.fill_between(truth.index, table["lower"], table["upper"], color=style.SKY, alpha=0.3, lw=0)
    ax.plot(table["median"], color=style.BLUE, label="estimate and 95% band")
    ax.plot(truth, "--", color="black", label="simulated truth")
    ax.set(xlim=(1, 30), ylim=(0, 1.5), xlabel="year", ylabel="biomass, as a share of K")
    ax.legend(loc="upper right", ncols=2)
    said = "warns that the prior decides" if fit.decided_by_prior else "gives no warning"
    return (
        f"The stock ends at {truth.iloc[-1]:.1f} of K, and is put at {fit.params['B_over_K']:.1f}. "
        f"Its MSY is 100 t, and is put at about {round(fit.params['msy'], -1):.0f} t. The library "
        f"{said}."
    )


@Explorer.of(panels=2, middle=Slider("assumed share left", [0.15, 0.3, 0.45, 0.6, 0.75], 0.15))
def status_in_status_out(paths: Axes, yields: Axes, middle: float) -> str:
    """On the left, histories of the hake stock that could all have given the real catches. They
    end wherever they were assumed to end. On the right, their values of MSY."""
    catch, low, high = _hake()["catch"], middle - 0.1, middle + 0.1
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
        fit = production.catch_only(
            catch,
            r=(0.2, 0.8),
            K=(250, 5000),
            start_depletion=(0.6, 1),
            end_depletion=(low, high),
            n=200_000,
            rng=1,
        )
    r, K, start = (fit.draws[name][0, :25] for name in ("r", "K", "start_depletion"))
    left = [start]
    for taken in catch:
        left.append(step(left[-1], r, 1, taken / K))
    paths.plot(range(1964, 1986), left, color=style.BLUE, linewidth=0.6, alpha=0.7)
    paths.plot([1985.5] * 2, [low, high], color=style.RED, linewidth=5, label="assumed end")
    paths.set(xlim=(1963, 1987), ylim=(0, 1.05), xlabel="year", ylabel="biomass, as a share of K")
    paths.set_xticks([1965, 1975, 1985])
    paths.legend(loc="lower left")
    counts, edges = np.histogram(fit.draws["msy"], np.arange(80, 265, 5))
    yields.stairs(100 * counts / fit.kept, edges, fill=True, color=style.SKY)
    yields.set(xlim=(80, 260), ylim=(0, 25), xlabel="MSY (thousand t)", ylabel="% of stocks kept")
    return (
        f"Assumed: {low:.2f} to {high:.2f} of K. The stocks that were kept end at about "
        f"{np.median(fit.draws['end_depletion']):.2f}, and their MSY is about "
        f"{5 * round(fit.params['msy'] / 5):.0f} thousand t."
    )
