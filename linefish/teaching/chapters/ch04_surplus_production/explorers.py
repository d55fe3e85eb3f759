"""Chapter 04."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .... import production, style
from ...widgets.controls import Choice, Slider
from ...widgets.explorer import Explorer

STOCK = production.Stock(r=0.4, K=1000)
CURVES = {
    "critical depensation": replace(STOCK, critical=150),
    "predator pit": replace(STOCK, pit=(80, 250)),
    "Schaefer": STOCK,
}
CAPS = {"none": None, "15%": 0.15, "10%": 0.1, "5%": 0.05}
BIOMASS = np.linspace(0, 1000, 101)


def _path(stock: production.Stock, start: float, years: int, **rule: Any) -> np.ndarray:
    run = production.simulate(stock, start_depletion=start / stock.K, years=years, n=1, **rule)
    return run.biomass[0].to_numpy()


def _fate(path: np.ndarray) -> str:
    return f"is gone in year {path.argmin()}" if path[-1] == 0 else f"ends at {path[-1]:.0f} t"


@Explorer.of(
    panels=2,
    start=Slider("starting biomass (t)", [100, 200, 250, 350, 450, 500, 600, 800, 1000], 450),
    catch=Slider("constant catch (t a year)", [40, 60, 75, 84, 90, 100, 110, 120], 100),
)
def two_rules(left: Axes, right: Axes, start: float, catch: float) -> str:
    """On the left, the dome of production is crossed by a level line for a constant catch and a
    rising line for a constant share. On the right, the simulated stock is followed under each
    rule. The constant share always leads to 500 tonnes; the constant catch can lead to zero."""
    left.plot(BIOMASS, STOCK.production(BIOMASS), color=style.GREY, label="production")
    left.plot([0, 1000], [catch, catch], color=style.RED, label="constant catch")
    left.plot([0, 1000], [0, 1000 * STOCK.F_msy], "--", color=style.BLUE, label="constant F, 0.2")
    left.plot(start, STOCK.production(start), "o", color="black", label="start")
    left.set(xlim=(0, 1030), ylim=(0, 200), xlabel="biomass (t)", ylabel="tonnes a year")
    left.legend(loc="upper left")
    fixed, share = (
        _path(STOCK, start, 50, quota=catch),
        _path(STOCK, start, 50, harvest_share=STOCK.F_msy),
    )
    right.plot(fixed, color=style.RED)
    right.plot(share, "--", color=style.BLUE)
    right.set(xlim=(0, 50), ylim=(-20, 1030), xlabel="year", ylabel="simulated biomass (t)")
    return (
        f"At a constant catch of {catch:g} t the stock {_fate(fixed)}. "
        f"At a constant F of 0.2 it {_fate(share)}."
    )


@Explorer.of(
    noise=Slider("size of good and bad years", [0.05, 0.1, 0.15, 0.2], 0.1),
    cap=Choice("cap on yearly change", *CAPS),
)
def risk_and_reward(ax: Axes, noise: float, cap: str) -> str:
    """Two curves of mean catch against risk, one for constant catches and one for constant F.
    Each rises steeply and then bends over. The curve for constant F lies above the other, and
    sinks towards it as the cap on yearly change is tightened."""
    world: dict[str, Any] = {"start_depletion": 0.5, "noise": noise, "rng": 1}
    fixed = production.trade_off(STOCK, quota=[50, 70, 80, 85, 90, 95, 100], **world)
    share = production.trade_off(
        STOCK,
        harvest_share=[0.08, 0.12, 0.15, 0.18, 0.2, 0.23, 0.26],
        survey_error=0.2,
        max_change=CAPS[cap],
        **world,
    )
    for table, marks, colour, name in (
        (share, "s--", style.BLUE, "constant F, 0.08 to 0.26"),
        (fixed, "o-", style.RED, "constant catch, 50 to 100 t"),
    ):
        ax.plot(100 * table["risk"], table["mean_catch"], marks, color=colour, label=name)
    ax.set(xlim=(-2, 100), ylim=(40, 105))
    ax.set(xlabel="risk: simulated futures that fall below 200 t (%)")
    ax.set(ylabel="reward: mean catch (t a year)")
    ax.legend(loc="upper right")
    one, other = fixed.loc[90.0], share.loc[0.2]
    return (
        f"A constant 90 t yields {one['mean_catch']:.0f} t a year at a risk of {one['risk']:.1%}. "
        f"F = 0.2 yields {other['mean_catch']:.0f} t at a risk of {other['risk']:.1%}, and its "
        f"catch changes by {other['catch_change']:.0%} in an average year."
    )


@Explorer.of(
    panels=2,
    curve=Choice("the true curve", *CURVES),
    years=Slider("years of overfishing", range(1, 11), 8),
)
def closing_too_late(left: Axes, right: Axes, curve: str, years: float) -> str:
    """On the left is the true production curve, which with depensation dips below zero at low
    biomass. On the right a simulated stock is overfished and then left alone. Schaefer's stock
    always recovers. The others, if taken low enough, die out or stay low."""
    stock, years = CURVES[curve], int(years)
    for shown, marks, colour, name in (
        (stock, "-", style.RED, "true"),
        (STOCK, "--", style.GREY, "assumed"),
    ):
        down = _path(shown, 1000, years, harvest_share=0.4)
        path = np.concatenate([down, _path(shown, down[-1], 50 - years, harvest_share=0)[1:]])
        left.plot(BIOMASS, shown.production(BIOMASS), marks, color=colour, label=name)
        right.plot(path, marks, color=colour)
        if name == "true":
            low, last = down[-1], path[-1]
    left.axhline(0, color=style.GREY, linewidth=1)
    left.plot(low, stock.production(low), "o", color="black", label="at the closure")
    left.set(xlim=(0, 1030), ylim=(-25, 145))
    left.set(xlabel="biomass (t)", ylabel="surplus production (t a year)")
    left.legend(loc="upper left")
    right.plot(years, low, "o", color="black")
    right.set(xlim=(0, 50), ylim=(-20, 1030), xlabel="year", ylabel="simulated biomass (t)")
    return f"Fishing stops at {low:.0f} t. In year 50 the stock is {last:.0f} t."
