"""Chapter 12."""

from __future__ import annotations

from functools import cache

import numpy as np
from matplotlib.axes import Axes

from .... import datasets, growth, per_recruit, selectivity, stats, style
from ...widgets.controls import Choice, Slider
from ...widgets.explorer import Explorer

GROUPS = {"slow": ["A", "B", "C"], "medium": ["D", "E", "F"], "fast": ["G", "H", "I"]}
HOOKS = (10, 13, 16, 19, 22, 25)
GAPE_PER_CM = 0.9
# Assumed: linf, k (which is also M) and the length at which half are mature.
LIVES = {"large": (70, 0.2, 35), "small": (35, 0.3, 20)}


@cache
def experiment() -> selectivity.HookFit:
    """The 16-parameter model of the simulated experiment."""
    catches = datasets.load("simulated_hook_experiment")
    return selectivity.fit_hooks(catches, groups=GROUPS, power="equal")


@cache
def stock(species: str, hook: float) -> per_recruit.LengthBased:
    """One of the two assumed species, fished with one size of hook."""
    linf, k, mature = LIVES[species]
    return per_recruit.LengthBased(
        growth=lambda age: growth.von_bertalanffy(age, linf, k, 0),
        mass=lambda length: 0.015 * length**3,
        selectivity=lambda length: experiment().selectivity(GAPE_PER_CM * length, hook),
        maturity=lambda length: stats.logistic_ogive(length, mature, 2),
        M=k,
    )


@Explorer.of(
    panels=2,
    decline=Slider("decline M′ (per mm)", np.arange(0, 0.17, 0.02), 0.04),
    power=Choice("the hooks' power", "equal", "free"),
)
def hook_ridge(left: Axes, right: Axes, decline: float, power: str) -> str:
    """On the left, a population that falls with gape and the selection curves of two hooks. On
    the right, the catches that they predict and the true ones. As the decline steepens the curves
    move right, and the predicted catches keep their shape."""
    gape, spread = np.arange(5, 66), np.array([[5], [8]])
    true_best, true_decline = np.array([[22], [38]]), 0.08
    true = np.exp(-true_decline * (gape - 22)) * selectivity.dome(gape, true_best, spread)
    best = true_best + (decline - true_decline) * spread**2
    fish, curves = np.exp(-decline * (gape - 22)), selectivity.dome(gape, best, spread)
    needed = true.sum(axis=1) / (fish * curves).sum(axis=1)
    height = needed / needed[0] if power == "free" else np.ones(2)
    catch = needed[0] * height[:, None] * fish * curves
    left.plot(gape, fish, "--", color=style.GREY, label="fish present")
    for i, (name, colour) in enumerate([("10 mm hook", style.BLUE), ("20 mm hook", style.RED)]):
        left.plot(gape, height[i] * curves[i], color=colour, label=name)
        right.plot(gape[::2], 100 * true[i, ::2], "o", color=colour, markersize=4, alpha=0.6)
        right.plot(gape, 100 * catch[i], color=colour)
    left.set(xlim=(5, 65), ylim=(0, 5.5), xlabel="gape (mm)", ylabel="relative number or power")
    right.set(xlim=(5, 65), ylim=(0, 140), xlabel="gape (mm)", ylabel="simulated catch (fish)")
    left.set_title("The explanation")
    right.set_title("Predicted (lines) and true (points)")
    left.legend(loc="upper right")
    return (
        f"The best gapes are {best[0, 0]:.1f} and {best[1, 0]:.1f} mm. The large hook has "
        f"{height[1]:.2f} times the power of the small one, and is predicted to catch "
        f"{catch[1].sum() / true[1].sum():.0%} of what it really does."
    )


@Explorer.of(
    panels=2,
    species=Choice("species", *LIVES),
    hook=Slider("hook width (mm)", HOOKS, 13),
    F=Slider("F at the best gape (per year)", [0.2, 0.4, 0.6, 0.8], 0.4),
)
def hook_rule(left: Axes, right: Axes, species: str, hook: float, F: float) -> str:
    """On the left, a hook's selection curve against the length of an assumed species, with the
    share that is mature. On the right, yield and spawning biomass per recruit for each size of
    hook. Larger hooks lower the large species' spawning biomass and raise the small one's."""
    linf, _, mature = LIVES[species]
    length = np.linspace(0, linf, 100)
    selected = 100 * experiment().selectivity(GAPE_PER_CM * length, hook)
    left.fill_between(length, selected, color=style.SKY, label="selected")
    ripe = 100 * stats.logistic_ogive(length, mature, 2)
    left.plot(length, ripe, "--", color=style.RED, label="mature")
    left.set(xlim=(0, 70), ylim=(0, 125), xlabel="length (cm)", ylabel="share of the fish (%)")
    left.set_title("Assumed species, simulated hooks")
    left.legend(loc="upper left", ncols=2)

    yields = np.array([stock(species, size).yield_per_recruit(F) for size in HOOKS])
    ratios = np.array([stock(species, size).spawning_ratio(F) for size in HOOKS])
    right.plot(HOOKS, 100 * yields / yields.max(), "o-", color=style.BLUE, label="yield, of best")
    right.plot(HOOKS, 100 * ratios, "s--", color=style.RED, label="spawners, of unfished")
    right.vlines(hook, 0, 105, color=style.GREY, linewidth=1)
    right.set(xlim=(9, 26), ylim=(0, 125), xticks=HOOKS)
    right.set(xlabel="hook width (mm)", ylabel="mass per recruit (%)")
    right.legend(loc="upper left", ncols=2, columnspacing=1)
    at = HOOKS.index(int(hook))
    return (
        f"With {hook:g} mm hooks a recruit of the {species} species yields {yields[at]:.0f} g, "
        f"and spawning biomass is {ratios[at]:.0%} of the unfished level."
    )
