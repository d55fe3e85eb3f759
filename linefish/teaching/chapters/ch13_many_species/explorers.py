"""Chapter 13."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from scipy import special

from .... import foodweb, production, stats, style
from ...._common._types import Array
from ...widgets.controls import Slider
from ...widgets.explorer import Explorer

SEALS, PREY_FISHED, PREDATOR_FISHED = 0.2, 0.2, 0.1  # assumed shares taken each year


def sea(attack: float) -> foodweb.PredatorPrey:
    """The chapter's simulated pair of stocks, in thousands of tonnes."""
    prey, predator = production.Stock(r=1, K=1000), production.Stock(r=0.4, K=100)
    return foodweb.PredatorPrey(prey=prey, predator=predator, attack=attack, conversion=0.1)


def taken(cull: float) -> dict[str, float]:
    """The share of each stock that seals and boats take, after a share of the seals has gone."""
    seals = SEALS * (1 - cull)
    return {"prey_taken": PREY_FISHED + seals, "predator_taken": PREDATOR_FISHED + seals}


@Explorer.of(
    panels=2,
    attack=Slider("attack rate a", np.arange(0.002, 0.0061, 0.0004), 0.002),
    cull=Slider("seals removed (%)", [25, 50, 75, 100], 50),
)
def seal_cull(left: Axes, right: Axes, attack: float, cull: float) -> str:
    """Two panels follow simulated prey and predatory fish for 30 years after a seal cull. The prey
    rise at first, then fall back as the predators increase, at high attack rates to a loss."""
    model = sea(attack)
    before, after = model.equilibrium(**taken(0)), taken(cull / 100)
    path = model.project(before, years=30, **after)
    change = 100 * (path / before - 1)
    left.axhline(0, color=style.GREY, linewidth=1)
    left.plot(change["prey"], color=style.RED)
    left.set(title="Prey fish, and their catch", ylim=(-32, 35))
    right.plot(change["predator"], color=style.BLUE)
    right.set(title="Predatory fish", ylim=(0, 125))
    for ax in (left, right):
        ax.set(xlim=(0, 30), xlabel="years since the cull", ylabel="simulated change (%)")
    end = round(100 * (model.equilibrium(**after)["prey"] / before["prey"] - 1), 1)
    ending = f"{abs(end):.1f}% {'higher' if end > 0 else 'lower'}" if end else "where it began"
    return f"The catch of prey rises by up to {change['prey'].max():.0f}%, and ends {ending}."


@Explorer.of(loss=Slider("loss of carrying capacity (%)", range(0, 55, 5), 20))
def shrinking_habitat(ax: Axes, loss: float) -> str:
    """Two lines follow a simulated stock whose carrying capacity drops in year 10. Under a fixed
    share it settles lower. Under a fixed quota it collapses once the loss is large enough."""
    share, old = 0.1, production.Stock(r=0.4, K=1000)
    new = production.Stock(r=old.r, K=old.K * (1 - loss / 100))
    start = old.equilibrium_biomass(share)
    quota, path = share * start, [np.array([start, start])]
    for year in range(80):
        now, stock = path[-1], old if year < 10 else new
        path.append(np.maximum(now + stock.production(now) - [share * now[0], quota], 0))
    by_share, by_quota = np.transpose(path)
    ax.plot([0, 10, 10, 80], [old.K, old.K, new.K, new.K], ":", color=style.GREY, label="K")
    ax.plot(by_share, "--", color=style.BLUE, label="fixed share, 10% a year")
    ax.plot(by_quota, color=style.RED, label=f"fixed quota, {quota:.0f} t a year")
    ax.set(xlim=(0, 80), ylim=(0, 1150), xlabel="year", ylabel="simulated biomass (t)")
    ax.legend(loc="upper right", ncols=3)
    fate = f"the stock is at {by_quota[-1]:.0f} t in year 80"
    if not by_quota[-1]:
        fate = f"the stock is gone {(by_quota == 0).argmax() - 10} years after the loss"
    return (
        f"MSY is now {new.msy:.0f} t. With the fixed share the catch settles at "
        f"{share * new.equilibrium_biomass(share):.1f} t. With the fixed quota {fate}."
    )


@Explorer.of(
    candidates=Slider("series tried", [1, 2, 5, 10, 20, 40], 5),
    persistence=Slider("persistence", [0, 0.3, 0.6, 0.9], 0),
)
def lucky_correlation(ax: Axes, candidates: float, persistence: float) -> str:
    """A histogram of the strongest correlation in simulated searches among unrelated series. It
    moves past the usual threshold of significance as more series are tried, or as they persist."""
    years, trials = 20, 1000
    best = foodweb.chance_correlations(
        years, candidates=int(candidates), autocorrelation=persistence, n=trials, rng=1
    )
    t = special.stdtrit(years - 2, 0.975)
    threshold = t / np.sqrt(years - 2 + t**2)
    counts, edges = np.histogram(best, 20, (0, 1))
    ax.stairs(100 * counts / trials, edges, fill=True, color=style.SKY)
    ax.axvline(threshold, color=style.RED, linestyle="--", label="significant beyond this line")
    ax.set(xlim=(0, 1), ylim=(0, 36), ylabel="simulated searches (%)")
    ax.set(xlabel="strongest correlation found in 20 years, without its sign")
    ax.legend(loc="upper left")
    return (
        f"{np.mean(best > threshold):.0%} of the searches find a 'significant' correlation. "
        f"To be surprising, it would have to exceed {np.quantile(best, 0.95):.2f}."
    )


def then_and_later(weather: Array, recruits: Array) -> None:
    """Plot the two halves of a simulated record, each with the line fitted to the first half."""
    from matplotlib import pyplot as plt

    half, ends = len(weather) // 2, np.array([weather.min(), weather.max()])
    line = stats.linear(weather[:half], recruits[:half])
    _, axes = plt.subplots(1, 2, figsize=style.WIDE, sharex=True, sharey=True)
    for ax, first in zip(axes, [0, half], strict=True):
        x, y = weather[first : first + half], recruits[first : first + half]
        style.points(ax, x, y)
        ax.plot(ends, line.predict(ends), color=style.RED)
        ax.set(title=f"Years {first + 1} to {first + half}")
        ax.set(xlabel="simulated weather index", ylabel="simulated recruitment index")
        print(f"from year {first + 1}: correlation {np.corrcoef(x, y)[0, 1]:.2f}")
    plt.show()
