"""Chapter 19."""

from __future__ import annotations

from functools import cache

import numpy as np
from matplotlib.axes import Axes

from .... import datasets, projection, recruitment, seabirds, style
from ....datasets.generated._pilchard import assess
from ....stats.spectra import _shares
from ...widgets.controls import Choice, Slider
from ...widgets.explorer import Explorer

CURVES = {"Ricker": "ricker", "Beverton-Holt": "beverton_holt"}

_assessed = cache(assess)  # a learner moves back and forth, and a fit tries many starts


def unfished_pilchard(gain: float, curve: str = "ricker", mature: int = 2) -> projection.Model:
    """A model with the assumed masses, whose steady spawning biomass is 1."""
    mass = datasets.load("pilchard_mass_at_age")["mass"]
    maturity = 1.0 * (mass.index.to_numpy() >= mature)
    one = projection.Model(
        mass.index, mass=mass, maturity=maturity, selectivity=1, M=0.5, recruitment=1
    )
    b = np.log(gain) if curve == "ricker" else gain - 1
    return one.replace(recruitment=recruitment.Curve(a=gain / one.K, b=b, model=curve))


@Explorer.of(
    r=Slider("young per adult, r", [0.25, 0.5, 0.75, 1, 1.25, 1.5, 2], 1.5),
    T=Slider("age at maturity T (years)", [2, 3, 4, 5], 3),
)
def colony_cycles(ax: Axes, r: float, T: int) -> str:
    """The adults and young of a simulated seabird colony over 60 years. They settle if the birds
    breed slowly, and swing in lasting cycles if they breed fast or mature late."""
    birds = seabirds.colony(r=r, T=T, M=0.1, years=61, start=0.6)
    period, amplitude = seabirds.cycle(r=r, T=T, M=0.1)
    ax.plot(birds["adults"], color=style.BLUE, label="adults")
    ax.plot(birds["young"], "--", color=style.RED, label="young")
    ax.set(xlim=(0, 60), ylim=(0, 2.8), xlabel="year", ylabel="simulated birds, as a share of K")
    ax.legend(loc="upper right", ncols=2)
    if not amplitude:
        return "The colony settles in the end, with no lasting cycle."
    return f"A lasting cycle of {period:.0f} years, in which adults swing by ±{amplitude:.2f} K."


@Explorer.of(
    panels=2,
    gain=Slider("gain A", [2, 4.76, 10, 20, 40, 80], 4.76),
    sigma=Slider("noise in the recruits", [0, 0.2, 0.6], 0.2),
    curve=Choice("curve", *CURVES),
)
def pilchard_cycles(left: Axes, right: Axes, gain: float, sigma: float, curve: str) -> str:
    """On the left, recruits against spawners, with the steady state marked. On the right, 78 years
    of simulated recruits on a logarithmic scale. Their swings grow larger and more regular as
    Ricker's curve falls more steeply through the steady state."""
    model = unfished_pilchard(gain, CURVES[curve]).replace(recruit_sd=sigma, centre="median")
    slope, factor, period = projection.stability(model).iloc[0]
    numbers = model.steady_numbers()
    steady = numbers[0]
    numbers[0] *= 1.5
    runs = projection.project(
        model, numbers=numbers, effort=0, years=77, n=1000 if sigma else 1, rng=1
    )
    recruits = runs.recruits / steady
    spawners = np.linspace(0, 2, 300)
    left.plot(spawners, model._recruits(spawners) / steady, color=style.BLUE)
    style.points(left, [1], [1], color=style.RED, label="steady state")
    left.set(xlim=(0, 2), ylim=(0, 7), xlabel="spawners (steady = 1)")
    left.set(ylabel="recruits (steady = 1)")
    left.legend(loc="upper right")
    right.plot(recruits[0], color=style.BLUE)
    right.set(yscale="log", xlim=(0, 77), ylim=(0.01, 30), xlabel="year")
    right.set(ylabel="simulated recruits (steady = 1)")
    right.yaxis.set_major_formatter("{x:g}")
    right.minorticks_off()
    swings = "without swinging" if np.isnan(period) else f"with a period of {period:.1f} years"
    change = f"{'grows' if factor > 1 else 'fades'} by {abs(factor - 1):.0%} a year"
    words = f"The slope is {slope:.2f}. A small disturbance {change}, {swings}.".replace("-", "−")
    if not sigma:
        return words
    highest = 78 / (_shares((recruits - recruits.mean()).to_numpy().T).argmax(axis=1) + 1)
    share = np.mean((highest >= 5.5) & (highest <= 7))
    return f"{words} The highest wave is of 5.5 to 7 years in {share:.0%} of 1,000 such records."


@Explorer.of(
    panels=2,
    recruit_sd=Slider("error allowed in the guano", [0.2, 0.3, 0.5, 1, 3], 0.3),
    sample_size=Slider("sample size of the ages", [20, 100, 1000], 20),
    selectivity=Choice("selectivity", "logistic", "asymptotic"),
)
def refit_pilchard(
    left: Axes, right: Axes, recruit_sd: float, sample_size: int, selectivity: str
) -> str:
    """On the left, the pilchard's fitted spawning biomass with its 95% band, on a logarithmic
    scale. On the right, fitted recruitment and the scaled guano. Recruitment follows the guano
    more closely as the error allowed in the guano shrinks."""
    fit, stock = _assessed(recruit_sd=recruit_sd, sample_size=sample_size, selectivity=selectivity)
    biomass, recruits = stock["estimate"], fit.recruits()["estimate"]
    guano = datasets.load("guano_lamberts_bay")["guano"]
    scale = np.exp(np.log(recruits / guano).mean())
    left.fill_between(stock.index, stock["lower"], stock["upper"], color=style.SKY, linewidth=0)
    left.plot(biomass, color=style.BLUE)
    left.set(ylim=(2, 40_000), ylabel="spawning biomass (thousand t)")
    right.plot(recruits, color=style.BLUE, label="fitted")
    style.points(right, guano.index, scale * guano, color=style.RED, label="guano, scaled")
    right.set(ylim=(0.3, 1000), ylabel="recruits (thousand million)")
    right.legend(loc="upper right")
    for ax in (left, right):
        ax.set(yscale="log", xlim=(1942, 1984), xlabel="year")
        ax.yaxis.set_major_formatter("{x:,g}")
        ax.minorticks_off()
    return (
        f"Spawners: {biomass[1950]:,.0f} thousand t in 1950 and {biomass[1960]:,.0f} in 1960, then "
        f"a fall of {1 - biomass[1965] / biomass[1960]:.0%} by 1965. The dispersion of the ages is "
        f"{fit.dispersion:.1f}. The masses and a steady F from 1972 are assumed."
    )
