"""Chapter 21."""

from __future__ import annotations

import warnings

import numpy as np
from matplotlib.axes import Axes

from .... import datasets, projection, style
from ....errors import AssumptionWarning
from ...widgets.controls import Choice, Slider
from ...widgets.explorer import Explorer
from . import _hake

AGES = {"3 and 4": [3, 4], "5 to 9": [5, 6, 7, 8, 9]}
CLOSED = {"none": [], "May and June": [5, 6], "August and September": [8, 9]}
RUNS = {"at random": 0.0, "in runs": 0.7}


@Explorer.of(discards=Choice("discards", *_hake.PATTERNS), ages=Choice("ages", *AGES))
def hake_hindcast(ax: Axes, discards: str, ages: str) -> str:
    """Points show the hake landed from 1964 to 1974. Three lines show the hindcast of 1978, a
    reconstruction that lies close to it, and our own model, which is lower. Heavier discards lower
    the lines for young fish, and leave those for old fish alone."""
    tables = _hake.hindcast(discards), _hake.reconstruction(discards), _hake.printed(discards)
    ours, rebuilt, theirs = (table[AGES[ages]].sum(axis=1) for table in tables)
    seen = datasets.load("hake_landed_numbers")[AGES[ages]].sum(axis=1)
    ax.plot(theirs, "--", color=style.GREY, label="Mertens's table")
    ax.plot(rebuilt, ":", color=style.GREEN, label="reconstruction, inferred from it")
    ax.plot(ours, color=style.RED, label="our model")
    style.points(ax, seen.index, seen, label="landed")
    ax.set(xlim=(1963.5, 1974.5), ylim=(0, 470), xlabel="year", ylabel="fish landed (millions)")
    ax.legend(loc="upper left")
    early, late = (
        [line.loc[part].sum() / seen.loc[part].sum() for line in (ours, rebuilt)]
        for part in (slice(1968), slice(1969, None))
    )
    return (
        f"Our model lands {early[0]:.2f} times the observed number from 1964 to 1968, and "
        f"{late[0]:.2f} times from 1969 to 1974. The reconstruction lands {early[1]:.2f} and "
        f"{late[1]:.2f} times."
    )


@Explorer.of(
    mesh=Slider("mesh (mm)", [102, 110, 120, 130, 140], 130), closed=Choice("closed", *CLOSED)
)
def hake_mesh(ax: Axes, mesh: float, closed: str) -> str:
    """Two lines project hake landings at the effort of 1974, with the old rules and with new ones
    from 1980. A wider mesh makes the landings dip at first, and then settle higher."""
    rules = {"selectivity": _hake.selection(mesh), "closed": CLOSED[closed]}
    old, new = (
        projection.project(
            _hake.model("moderate"),
            numbers=_hake.start("moderate"),
            effort=_hake.effort()[1974],
            first_year=1975,
            years=15,
            changes=changes,
        ).catch[0]
        for changes in ({}, {1980: rules})
    )
    ax.plot(old, "--", color=style.GREY, label="102 mm, open all year")
    ax.plot(new, "o-", color=style.BLUE, label="new rules from 1980")
    ax.set(xlim=(1974.5, 1989.5), ylim=(0, 230), xlabel="year")
    ax.set(ylabel="projected landings (thousand t)")
    ax.legend(loc="lower right")
    change = new / old - 1
    return f"Landings change by {change[1980]:+z.0%} in 1980, and by {change[1989]:+z.0%} in 1989."


@Explorer.of(
    panels=2,
    mesh=Slider("mesh (mm)", [102, 110, 120, 130], 102),
    quota=Slider("quota (thousand t)", np.arange(100, 170, 10), 160),
    recruits=Choice("good and bad years", *RUNS),
)
def hake_game(left: Axes, right: Axes, mesh: float, quota: float, recruits: str) -> str:
    """Two fans show the spawning biomass and the landings in 500 simulated futures of the hake.
    Under a small quota the stock grows. Under a large one it falls below its lowest known level,
    and the landings fall short."""
    model = _hake.uncertain("moderate").replace(
        selectivity=_hake.selection(mesh), recruit_correlation=RUNS[recruits]
    )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", AssumptionWarning)  # the caption gives the shortfall
        future = projection.project(
            model, numbers=_hake.start("moderate"), quota=quota, first_year=1975, rng=1
        )
    lowest = _hake.lowest("moderate")
    future.plot(left)
    left.axhline(lowest, color=style.RED, linestyle="--", linewidth=1.5, label="lowest known")
    left.set(ylim=(0, 3000), ylabel="simulated spawners (thousand t)")
    left.legend(loc="upper left")
    future.plot(right, show="catch")
    right.set(ylim=(0, 170), ylabel="simulated landings (thousand t)")
    right.legend(loc="lower left")
    for ax in (left, right):
        ax.set(xlim=(1975, 1995), xticks=range(1975, 1996, 5))
    risk = future.risk(lowest / model.K)
    return (
        f"Landings average {future.params['catch']:.0f} thousand t a year, and the quota is "
        f"missed in {future.shortfall.any().mean():.0%} of the futures. The risk is {risk:.1%}: "
        f"{'within' if risk <= 0.1 else 'over'} the limit of 10%."
    )
