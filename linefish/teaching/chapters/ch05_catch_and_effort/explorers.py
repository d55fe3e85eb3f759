"""Chapter 05."""

from __future__ import annotations

import warnings
from functools import cache

import numpy as np
from matplotlib.axes import Axes

from .... import cpue, production, style
from ....datasets.generated import simulated_targets
from ....errors import AssumptionWarning
from ...widgets.controls import Choice, Slider
from ...widgets.explorer import Explorer


@Explorer.of(
    panels=2,
    years=Slider("years taken to build the fleet", [10, 15, 20, 30, 50, 100], 20),
    r=Slider("the stock's growth rate r (per year)", [0.2, 0.3, 0.4, 0.6, 0.8], 0.4),
)
def fishing_down(left: Axes, right: Axes, years: int, r: float) -> str:
    """On the left, simulated catch rates against effort lie above the line on which the stock
    would settle, and so does the line fitted to them. On the right, the fitted curve of
    sustainable catch peaks higher than the true one, and at more effort."""
    stock = production.Stock(r=r, K=400 / r)
    effort, biomass = np.linspace(0, 1.5, years + 1)[1:], [stock.K]
    for each in effort[:-1]:
        now = biomass[-1]
        biomass.append(now + stock.production(now) - each * stock.F_msy * now)
    catch = effort * stock.F_msy * np.array(biomass)
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
        fit = production.equilibrium(catch, effort)
    grid = np.linspace(0, 4, 81)
    true = stock.F_msy * stock.equilibrium_biomass(grid * stock.F_msy)
    for ax, points, times in ((left, catch / effort, 1), (right, catch, grid)):
        ax.plot(grid, true * times, "--", color=style.GREY, label="true, once settled")
        ax.plot(grid, fit.predict(grid) * times, color=style.RED, label="fitted")
        ax.plot(effort, points, ".", color=style.BLUE, label="simulated years")
        ax.set(xlim=(0, 4), xlabel="effort (1 gives the true MSY)")
    left.set(ylim=(0, 240), ylabel="catch rate (t per unit of effort)")
    right.set(ylim=(0, 300), ylabel="catch (t a year)")
    left.legend(loc="upper right")
    return (
        f"The true MSY is {stock.msy:.0f} t. The line says {fit.params['msy']:.0f} t, at "
        f"{fit.params['effort_msy']:.1f} times the right effort."
    )


@Explorer.of(
    panels=2,
    beta=Slider("exponent beta", [0.3, 0.5, 0.7, 1, 1.3, 1.6], 0.7),
    creep=Slider("gain in efficiency (% a year)", [0, 1, 2, 3, 4], 2),
)
def hidden_decline(left: Axes, right: Axes, beta: float, creep: float) -> str:
    """On the left, a simulated stock falls to a quarter in 20 years, and its catch rate falls by
    less as beta drops or efficiency grows. On the right, the catch rate against the stock bends
    away from the diagonal of strict proportion."""
    year = np.arange(21)
    stock = np.linspace(1, 0.25, len(year))
    rate = stock**beta * (1 + creep / 100) ** year
    left.plot(year, 100 * stock, "--", color=style.GREY, zorder=3, label="simulated stock")
    left.plot(year, 100 * rate, color=style.RED, label="catch rate")
    left.set(xlim=(0, 20), xticks=year[::5], xlabel="year", ylabel="% of the first year")
    right.plot([0, 100], [0, 100], "--", color=style.GREY)
    right.plot(100 * stock, 100 * rate, color=style.RED)
    right.set(xlim=(0, 104), xlabel="stock (% of the first year)")
    right.set(ylabel="catch rate (% of the first year)")
    for ax in (left, right):
        ax.set(ylim=(0, 155))
    left.legend(loc="lower left")
    return (
        f"The stock falls by {1 - stock[-1]:.0%}. The catch rate "
        f"{'falls' if rate[-1] < 1 else 'rises'} by {abs(1 - rate[-1]):.0%}."
    )


@cache
def _targeted(share: float, decline: float, recorded: str) -> cpue.StandardisedIndex:
    trips = simulated_targets.make(share / 100, decline / 100)
    species = simulated_targets.SPECIES if recorded == "all six" else ["kob", "snoek"]
    columns = trips["year"], trips["kob"], trips["effort"]
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
        return cpue.standardise(*columns, family="tweedie", composition=trips[species])


@Explorer.of(
    share=Slider("trips for kob in the last year (%)", [20, 40, 60, 80], 20),
    decline=Slider("true decline of the kob (%)", [0, 25, 50], 0),
    recorded=Choice("species in the logbooks", "all six", "kob and snoek"),
)
def turning_away(ax: Axes, share: float, decline: float, recorded: str) -> str:
    """A simulated kob stock and two indices of it. The index that ignores targeting follows the
    share of the trips that seek kob. The one that uses the catch composition stays near the truth,
    unless few species are recorded."""
    index = _targeted(share, decline, recorded)
    assert index.targeting is not None
    year, words = index.params.index.to_numpy(), []
    truth = np.linspace(1, 1 - decline / 100, len(year))
    ax.plot(year, truth / truth.mean(), "--", color=style.GREY, zorder=3, label="simulated stock")
    for values, label, look, colour in (
        (index.targeting.ignored, "ignoring targeting", "s-", style.RED),
        (index.params, "with the composition", "o-", style.BLUE),
    ):
        ax.plot(year, values, look, color=colour, label=label)
        first, last = np.polyval(np.polyfit(year, values, 1), year[[0, -1]])
        words.append(f"{round(100 * (last / first - 1)):+}%")
    ax.set(xlim=(2010.5, 2022.5), ylim=(0, 2.2), xlabel="year")
    ax.set(ylabel="index, relative to its mean")
    ax.legend(loc="upper right")
    weak = any("weak guide" in note for note in index.notes)
    return (
        f"The stock changes by {-round(decline)}%. Ignoring targeting, the index changes by "
        f"{words[0]}. With the composition it changes by {words[1]}."
        + " The library warns that this composition is a weak guide."
        * weak
    )
