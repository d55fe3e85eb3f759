"""Chapter 09."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from .... import style
from ....per_recruit import BevertonHolt
from ...widgets.controls import Slider
from ...widgets.explorer import Explorer

F_LABEL = "fishing mortality F (per year)"
NATURAL = Slider("natural mortality M (per year)", [0.1, 0.15, 0.2, 0.3, 0.4, 0.5], 0.4)


def _steenbras(M: float = 0.4, tc: float = 7) -> BevertonHolt:
    """Growth from Beyer et al. (1999). The final mass and the age at maturity are assumed."""
    return BevertonHolt(winf=6860, k=0.083, t0=-2.4, M=M, tc=tc, maturity_age=10)


def _rate(F: float) -> str:
    return f"{F:.2f}" if np.isfinite(F) else "infinite"


@Explorer.of(panels=2, tc=Slider("age at first capture (years)", range(1, 9), 3))
def letting_them_grow(left: Axes, right: Axes, tc: float) -> str:
    """Yield per recruit and the spawning ratio of an invented fish, against fishing mortality.
    Dashed curves are for first capture at age 2. With a later age the peak of the yield moves to
    the right, and more spawners are left at every F."""
    F = np.linspace(0, 1, 101)
    for age, line, colour, name in ((2, "--", style.GREY, "today"), (tc, "-", style.BLUE, "new")):
        model = BevertonHolt(winf=4320, k=0.2, t0=-0.5, M=0.2, tc=age, maturity_age=4)
        for ax, curve in ((left, model.yield_per_recruit), (right, model.spawning_ratio)):
            ax.plot(F, curve(F), line, color=colour, label=f"{name}: from age {age:g}")
            ax.plot(0.4, curve(0.4), "o", color=colour)
    right.axhline(0.5, color=style.GREY, linestyle=":", linewidth=1)
    left.set(xlim=(0, 1), ylim=(0, 520), xlabel=F_LABEL, ylabel="yield per recruit (g)")
    right.set(xlim=(0, 1), ylim=(0, 1), xlabel=F_LABEL, ylabel="spawning ratio")
    left.set_title("An invented fish")
    right.legend(loc="upper right")
    return (
        f"At F = 0.4 the yield is {model.yield_per_recruit(0.4):.0f} g, and the spawning ratio is "
        f"{model.spawning_ratio(0.4):.2f}. F max is {_rate(model.reference_points()['F_max'])}."
    )


@Explorer.of(
    panels=2, tc=Slider("age at first capture (years)", [1, 3, 5, 7, 10, 12, 14], 7), M=NATURAL
)
def per_recruit_curves(left: Axes, right: Axes, tc: float, M: float) -> str:
    """Yield per recruit rises with fishing mortality on the left, and spawning biomass per recruit
    falls on the right. The yield has a peak only if the fish are first caught young enough."""
    model, F = _steenbras(M, tc), np.linspace(0, 1.5, 151)
    peak, tenth, half = model.reference_points()
    # The most that any rule could give is the mass of an unfished year class at its greatest.
    best = _steenbras(M).isopleths(F=[0, 1e6], tc=np.linspace(0, 20, 201)).yield_per_recruit
    scale = 100 / best.to_numpy().max()
    left.plot(F, scale * model.yield_per_recruit(F), color=style.BLUE)
    right.plot(F, 100 * model.spawning_ratio(F), color=style.RED)
    for at, marker, name in ((peak, "^", "F max"), (tenth, "o", "F 0.1"), (half, "s", "F SB50")):
        at = at if at <= F[-1] else np.nan
        left.plot(at, scale * model.yield_per_recruit(at), marker, color="black")
        right.plot(at, 100 * model.spawning_ratio(at), marker, color="black", label=name)
    left.set(xlim=(0, 1.5), ylim=(0, 105), xlabel=F_LABEL, ylabel="yield (% of best possible)")
    right.set(xlim=(0, 1.5), ylim=(0, 105), xlabel=F_LABEL, ylabel="spawners (% of unfished mass)")
    left.set_title("Per recruit, from partly assumed values")
    right.legend(loc="upper right", ncols=3, columnspacing=0.8, handletextpad=0)
    return (
        f"F max is {_rate(peak)}. F 0.1 is {tenth:.2f}, and leaves "
        f"{model.spawning_ratio(tenth):.0%} of the spawning biomass. F SB50 is {_rate(half)}."
    )


@Explorer.of(M=NATURAL)
def isopleth_map(ax: Axes, M: float) -> str:
    """A map with fishing mortality across and age at first capture up. Contours join equal yields
    per recruit, and shading marks where half the spawning biomass is left. As natural mortality
    falls, the highest yields move up the map towards the shading."""
    F, tc = np.linspace(0, 1.5, 100), np.linspace(0, 20, 100)
    grid = _steenbras(M).isopleths(F=F, tc=tc)
    yields, safe = grid.yield_per_recruit.to_numpy(), grid.spawning_ratio.to_numpy()
    yields = 100 * yields / yields.max()
    ax.contourf(F, tc, safe, levels=[0.5, 2], colors=[style.ORANGE], alpha=0.3)
    for level, dashes in ((95, "-"), (75, "--"), (50, "-."), (25, ":")):
        ax.contour(F, tc, yields, levels=[level], colors=style.BLUE, linestyles=dashes)
        ax.plot([], [], dashes, color=style.BLUE, label=f"yield {level}%")
    ax.plot([], [], color=style.ORANGE, alpha=0.3, linewidth=8, label="half the spawners")
    ax.plot(0.4, 7, "o", color="black", label="assumed today")
    ax.set(xlim=(0, 1.5), ylim=(0, 20), xlabel=F_LABEL, ylabel="age at first capture (years)")
    ax.set_yticks(range(0, 21, 5))
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return (
        f"The highest yield on the map has first capture at {tc[yields.max(axis=1).argmax()]:.0f} "
        f"years. Leaving half the spawning biomass, the best is {yields[safe >= 0.5].max():.0f}% "
        "of that."
    )


@Explorer.of(steepness=Slider("steepness", [0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 1], 0.7))
def fewer_recruits(ax: Axes, steepness: float) -> str:
    """Yield per recruit keeps rising with fishing mortality. The true yield of a simulated stock,
    whose recruits depend on its spawners, peaks and falls to nothing: the sooner, the lower the
    steepness."""
    model, F = _steenbras(), np.linspace(0, 1, 201)
    yields, left = model.yield_per_recruit(F), model.spawning_ratio(F)
    # Beverton and Holt's recruitment curve, at the stock that just replaces itself.
    recruits = np.maximum(4 * steepness - (1 - steepness) / left, 0) / (5 * steepness - 1)
    true, tenth = yields * recruits, model.reference_points()["F_01"]
    ax.plot(F, yields, "--", color=style.BLUE, label="if recruitment never fell", zorder=3)
    ax.plot(F, true, color=style.RED, label="simulated truth")
    ax.axvline(tenth, color=style.GREY, linestyle=":", label="F 0.1")
    ax.set(xlim=(0, 1), ylim=(0, 60), xlabel=F_LABEL)
    ax.set(ylabel="yield (g for each recruit of the unfished stock)")
    ax.legend(loc="upper left")
    if true.argmax() == len(F) - 1:
        return "Recruitment does not depend on the spawners, so the two curves agree."
    end = f"at F = {F[recruits == 0][0]:.2f}" if recruits[-1] == 0 else "only beyond this picture"
    return f"The true yield is greatest at F = {F[true.argmax()]:.2f}. The stock dies out {end}."
