"""Chapter 20."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .... import datasets, per_recruit, projection, recruitment, style, vpa
from ....errors import AssumptionWarning
from ...widgets.controls import Choice, Slider
from ...widgets.explorer import Explorer

AGE = np.arange(10)
CURVES = {"Ricker": "ricker", "Beverton-Holt": "beverton_holt"}
STOCK_LABEL = "spawning biomass (thousand t)"


@contextmanager
def _quietly() -> Iterator[None]:
    """The chapter gives these fits' doubts in its text."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", AssumptionWarning)
        yield


@cache
def _hake(model: str) -> tuple[recruitment.RecruitmentFit, recruitment.SustainableYield, Any]:
    """The chapter's curve, its sustainable yield, and the life of a hake."""
    totals = datasets.load("hake_catch_effort").set_index("year")
    mass = datasets.load("hake_mass_at_age")["mid_year"] / 1000
    with _quietly():
        hake = vpa.statistical(
            datasets.load("hake_catch_at_age"),
            totals["catch"],
            mass=mass,
            M=0.3,
            sample_size=50,
            effort=totals["effort"],
            effort_sd=0.1,
            selectivity="drifting",
        )
        mature, selected = np.where(AGE >= 4, 1, 0), hake.selectivity.loc[1984]
        life: dict[str, Any] = {"mass": mass, "selectivity": selected, "maturity": mature, "M": 0.3}
        stock, recruits = hake.biomass(mass * mature)["estimate"], hake.recruits()["estimate"]
        fit = recruitment.fit(stock.loc[1964:1981], recruits.loc[1964:1981], model=model)
        return fit, recruitment.msy(fit, per_recruit.AgeStructured(AGE, **life)), life


@Explorer.of(
    panels=2,
    F=Slider("fishing mortality F (per year)", np.arange(0, 0.85, 0.05), 0.1),
    curve=Choice("curve", *CURVES),
)
def replacement_line(left: Axes, right: Axes, F: float, curve: str) -> str:
    """On the left, a straight line from the origin crosses the hake's recruitment curve. It
    steepens as F rises, and the crossing slides towards zero. On the right, the catch at that
    crossing rises to a peak and falls again."""
    fit, best, _ = _hake(CURVES[curve])
    grid, (stock, recruits, catch) = np.linspace(0, 1200, 121), best.at(F).iloc[0]
    style.points(left, fit.x, fit.y)
    left.plot(grid, best.curve(grid), color=style.RED, label="recruits produced")
    needed = np.array([0, 1200]) / best.per_recruit.spawning_biomass(F)
    left.plot([0, 1200], needed, "--", color=style.GREY, label="recruits needed")
    left.plot(stock, recruits, "o", color="black", markersize=9)
    left.set(xlim=(0, 1200), ylim=(0, 1700), xlabel=STOCK_LABEL, ylabel="recruits (millions)")
    left.legend(loc="upper right")
    right.plot(best.at(np.linspace(0, 0.82, 83))["catch"], color=style.BLUE)
    right.plot(F, catch, "o", color="black", markersize=9)
    right.set(xlim=(-0.02, 0.82), ylim=(-4, 125), xlabel="F (per year)")
    right.set(ylabel="steady catch (thousand t)")
    if not stock:
        return f"At F = {F:g} the line lies above the whole curve, and the stock dies out."
    return (
        f"At F = {F:g} the stock settles at {stock:.0f} thousand t, and yields {catch:.0f} "
        "thousand t a year."
    )


@Explorer.of(
    catch=Slider("constant catch (thousand t)", [60, 70, 80, 90, 100, 110, 120], 100),
    sigma=Slider("scatter in recruitment, sigma", [0.1, 0.24, 0.4, 0.6, 0.8], 0.6),
)
def lucky_and_unlucky(ax: Axes, catch: float, sigma: float) -> str:
    """Thirty simulated futures of the hake fan out from half of K. Those that cross a level line
    at a fifth of K are drawn in red and end there. More do so as the catch or the scatter rises."""
    _, best, life = _hake("ricker")
    with _quietly():
        model = projection.Model(AGE, **life, recruitment=best.curve, recruit_sd=sigma)
        futures = projection.project(model, start_depletion=0.5, quota=catch, n=300, rng=1)
    paths = futures.spawning_biomass.to_numpy()[:, :30].T / best.params["K"]
    low = paths < 0.2
    paths = np.where(low.cumsum(axis=1) > low, np.nan, paths)
    for chosen, colour, width, name in (
        (~low.any(axis=1), style.SKY, 1, "stays above 0.2 K"),
        (low.any(axis=1), style.RED, 1.6, "falls below"),
    ):
        # One line with gaps draws far faster than thirty.
        joined = np.pad(paths[chosen], ((0, 0), (0, 1)), constant_values=np.nan).ravel()
        year = np.tile(np.arange(22), chosen.sum())
        ax.plot(year, joined, color=colour, linewidth=width, label=name)
    ax.plot([0, 20], [0.2, 0.2], "--", color="black", linewidth=1)
    ax.set(xlim=(0, 20), ylim=(0, 1.5), xticks=range(0, 21, 5), xlabel="year")
    ax.set(ylabel="simulated spawning biomass (share of K)")
    ax.legend(loc="upper left")
    return (
        f"At {catch:g} thousand t a year, {futures.risk(0.2):.0%} of 300 simulated futures fall "
        "below 0.2 K. The first 30 are drawn."
    )


@Explorer.of(error=Slider("error in measuring the stock", np.arange(0, 0.85, 0.1), 0.8))
def blurred_stock(ax: Axes, error: float) -> str:
    """Simulated recruits rise with the stock along a true curve. As error is added to the stock,
    the points spread sideways, and the fitted curve rises too steeply and turns over too soon."""
    truth, stock = recruitment.Curve(a=4, b=0.002), np.geomspace(60, 300, 40)
    luck, blur = np.random.default_rng(1).standard_normal((2, 40))
    seen, recruits = stock * np.exp(error * blur), truth(stock) * np.exp(0.25 * luck)
    with _quietly():
        fit = recruitment.fit(seen, recruits)
    grid = np.linspace(0, 900, 91)
    style.points(ax, seen, recruits, label="simulated years")
    ax.plot(grid, truth(grid), "--", color=style.GREY, label="true curve")
    ax.plot(grid, fit.predict(grid), color=style.RED, label="fitted curve")
    ax.set(xlim=(0, 900), ylim=(0, 1200), xlabel=f"measured {STOCK_LABEL}")
    ax.set(ylabel="recruits (millions)")
    ax.legend(loc="upper right")
    a, b = fit.params
    return (
        f"The fit has a = {a:.1f}, and peaks at a stock of {1 / b:.0f}. "
        f"The truth is a = {truth.a:g}, with the peak at {1 / truth.b:.0f}."
    )
