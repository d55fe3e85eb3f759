"""Chapter 17."""

from __future__ import annotations

import warnings
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .... import mortality, style
from ....errors import AssumptionWarning
from ...widgets.controls import Slider
from ...widgets.explorer import Explorer

M_INF = 0.3
GEAR: dict[str, Any] = {"x50": 38, "delta": 2, "width": 2.5}


@Explorer.of(
    panels=2,
    cv=Slider("c.v. of length at age", [0, 0.05, 0.116, 0.15], 0.116),
    linf=Slider("linf assumed (cm)", [65, 70, 75, 80, 85], 70),
    k=Slider("k (per year)", [0.05, 0.083, 0.2], 0.083),
)
def bend_and_straighten(sample: Axes, curve: Axes, cv: float, linf: float, k: float) -> str:
    """On the left, a simulated length frequency of steenbras. On the right, its size-specific
    catch curve, which bends as length at age varies more and straightens as linf is raised."""
    fish = mortality.simulate_lengths(linf=70, k=k, t0=0, cv=cv, M_inf=M_INF, steps=48, **GEAR)
    # With slow growth the larvae are so many that the ogive's tail would catch little else.
    fish = fish[fish["lower"] >= 15].assign(count=lambda f: 100 * f["count"] / f["count"].sum())
    sample.stairs(fish["count"], 15 + np.arange(len(fish) + 1) * 2.5, fill=True, color=style.SKY)
    sample.set(xlim=(15, 90), ylim=(0, 22), xlabel="length (cm)", ylabel="simulated catch (%)")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", AssumptionWarning)
        fit = mortality.size_specific(
            fish["lower"], fish["count"], linf=linf, k=k, between=(45, 55)
        )
    x = np.array([-4.2, 1.2])
    curve.plot(x, fit.predict(x), ":", color=style.RED, linewidth=1)
    fit.plot(curve).set(xlim=tuple(x), ylim=(-3, 10))
    found = fit.params["M_inf"]
    return (
        f"The true M_inf is {M_INF:.2f}, which is {M_INF / k:.1f} times k. The estimate is "
        f"{found:.3f}, an error of {round(100 * (found / M_INF - 1)):+d}%."
    )


@Explorer.of(
    spread=Slider("c.v. of recruitment", [0.25, 0.5, 1], 0.5),
    end=Slider("classes from 45 cm to", [55, 60, 65], 55),
    k=Slider("k (per year)", [0.083, 0.2], 0.083),
)
def uneven_year_classes(ax: Axes, spread: float, end: float, k: float) -> str:
    """Estimates of M_inf from 20 simulated stocks that differ only in the strengths of their
    year classes. They scatter about a dashed line at the true value."""
    found = []
    for seed in range(20):
        fish = mortality.simulate_lengths(
            linf=70, k=k, t0=0, cv=0.1, M_inf=M_INF, recruitment_cv=spread, rng=seed, **GEAR
        )
        lower, count = fish.to_numpy().T
        used = (lower >= 45) & (lower < end)
        length = lower[used] + 1.25
        slope = np.polyfit(np.log(70 / length - 1), np.log(count[used] * length), 1)[0]
        found.append(k * (slope + 1))
    ax.axhline(M_INF, linestyle="--", color=style.RED)
    style.points(ax, np.arange(1, 21), found)
    ax.set(xlim=(0, 21), ylim=(-0.1, 0.7), xticks=[1, 5, 10, 15, 20])
    ax.set(xlabel="simulated stock", ylabel="estimate of M_inf (per year)")
    return (
        f"The true M_inf is {M_INF:.2f}. The estimates run from {min(found):.2f} to "
        f"{max(found):.2f}, with a c.v. of {np.std(found, ddof=1) / np.mean(found):.0%}."
    )
