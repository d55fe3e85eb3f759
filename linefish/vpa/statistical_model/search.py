"""Finds the most likely parameters of a catch-at-age model, and says when there are none."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..._checking import _inputs
from ..._common._display import figures
from ..._common._types import Array
from ...errors import FitError
from ...stats.scoring import Misfit, search, solve
from . import starts
from .likelihood import Model, Stock
from .observations import Series

HIGHEST_F, LOWEST_M, HIGHEST_M, LOWEST_SD = 30.0, 0.01, 5.0, 0.02
BOUNDLESS = 2.0  # a standard error of log biomass that allows a factor of 50 either way
APART = 1.25  # the ratio of some year's biomass from which two optima tell different stories
LOOSE_SD = 3.0  # leaves effort almost no say


@dataclass(frozen=True, eq=False)
class Optimum:
    """Where a search ended. `free` marks the parameters that are not held at a limit.

    `rival` is the best of the other optima that tell a different story, if any was found.
    """

    model: Model
    theta: Array
    misfit: Misfit
    free: Array
    converged: bool
    rival: Optimum | None = None

    @cached_property
    def stock(self) -> Stock:
        """The numbers and rates there, with their derivatives."""
        with np.errstate(all="ignore"):
            return self.model.stock(self.theta)

    def log_biomass(self) -> Array:
        """Each year's, at its start."""
        with np.errstate(all="ignore"):
            return self.stock.log_biomass(self.model.data.mass, 0)[0]

    def log_biomass_se(self) -> Array:
        """The standard error of each of those logarithms."""
        with np.errstate(all="ignore"):
            slopes = self.stock.log_biomass(self.model.data.mass, 0)[1]
            return np.sqrt(self.variance(slopes))

    def excludes(self, other: Optimum) -> Array:
        """The years in which another fit's biomass is `APART`, and outside the 95% interval."""
        gap = np.abs(other.log_biomass() - self.log_biomass())
        return gap > np.fmax(1.96 * self.log_biomass_se(), np.log(APART))

    def dispersion(self) -> float:
        """The deviance of the ages for each degree of freedom. NaN if too few are left."""
        model, data = self.model, self.model.data
        values, size = model.predict(self.theta)[0], data.size[:, None]
        used, larger = model.counted & (size > 0), np.maximum(model.shares(values), data.shares)
        # A cell that expects well under one fish adds less than a degree of freedom.
        cells = np.minimum(np.sqrt(2 * size * larger), 1)[used].sum()
        left = cells - (size > 0).sum() - self.leverage(slice(0, used.size))
        return max(model.age_deviance(values), 0) / left if left > 1 else np.nan

    def badness(self) -> float:
        """The deviance, with the price of its standard deviations (Bergh's equation 4.11)."""
        total = self.misfit.deviance + 2 * np.log(self.model.sd).sum()
        return float(total) if np.isfinite(total) else np.inf

    def variance(self, slopes: Array) -> Array:
        """The variance of each quantity that has a row of derivatives in `slopes`."""
        slopes = slopes[:, self.free]
        solved = solve(self.misfit.information[self.free][:, self.free], slopes.T, 1e-13)
        return np.einsum("ip,pi->i", slopes, solved)

    def leverage(self, rows: slice) -> float:
        """How many parameters' worth of freedom the fit spends on some observations."""
        values, slopes = self.model.predict(self.theta)
        return float(self.model.weights(values)[rows] @ self.variance(slopes[rows]))


def descend(model: Model, theta: Array, *, tolerance: float = 1e-7, steps: int = 400) -> Optimum:
    """Fisher scoring within the limits, until the deviance can fall by under `tolerance`."""
    at, low, high = model.at, np.full(model.size, -np.inf), np.full(model.size, np.inf)
    low[at["F"]], high[at["F"]] = -40, np.log(HIGHEST_F)
    low[at["S"]], high[at["S"]] = model.limits[1:]
    low[at["M"]], high[at["M"]] = np.log([LOWEST_M, HIGHEST_M])
    absent = np.flatnonzero(model.absent)  # their likeliest size is zero
    low[absent] = high[absent] = np.median(theta[at["N"]][~model.absent]) - 30
    return Optimum(model, *search(model.misfit, theta, low, high, tolerance=tolerance, steps=steps))


def best(model: Model, *, fit_sd: bool, near: Array | None = None) -> Optimum:
    """The optimum next to `near`, or else the best from many starts, with its rival."""
    ends = _optima(model) if near is None else [descend(model, near)]
    if not np.isfinite(ends[0].misfit.deviance):
        raise FitError("The model cannot be computed for these data. Check the units of M.")
    if fit_sd and "effort" in model.rows:
        if near is None:  # other weights have other optima
            ends = _settled(ends + _optima(_reweighted(model, LOOSE_SD)))
            ends += _optima(ends[0].model)
        ends = _settled(ends)
    found = ends[0]
    return replace(found, rival=next((end for end in ends[1:] if _is_rival(end, found)), None))


def _optima(model: Model) -> list[Optimum]:
    """The different optima that the starts lead to, best first.

    Every search goes nearly to the end, because the early leader can be in the shallower hollow.
    The further starts are spared only if the first agree, on a model that seldom has two optima.
    """

    def follow(shapes: tuple[starts.Start, ...]) -> list[Optimum]:
        with np.errstate(all="ignore"):
            thetas = {(theta := starts.parameters(model, one)).tobytes(): theta for one in shapes}
        return [descend(model, theta, tolerance=1e-2, steps=100) for theta in thetas.values()]

    def finish(ends: list[Optimum]) -> list[Optimum]:
        return _distinct([descend(model, end.theta) for end in _distinct(ends)])

    ends = finish(follow(starts.FIRST))
    flexible = model.selection.shape in ("free", "drifting") or model.data.M is None
    no_index = all("catch" in name for name in model.rows)
    if len(ends) > 1 or flexible or no_index or runaway(ends[0]):
        ends = finish(ends + follow(starts.FURTHER))
    return ends


def _distinct(ends: list[Optimum]) -> list[Optimum]:
    """One end from each hollow, best first. Of two that are as good, one that settled wins."""
    kept: list[tuple[Optimum, Array]] = []
    for end in sorted(ends, key=lambda end: end.badness() - 1e-3 * end.converged):
        logs = end.log_biomass()
        if not kept or (
            np.isfinite(end.badness())
            and not any(
                end.badness() - other.badness() < 0.2 and np.abs(logs - its).max() < 0.05
                for other, its in kept
            )
        ):
            kept.append((end, logs))
    return [end for end, _ in kept]


def _is_rival(other: Optimum, found: Optimum) -> bool:
    """Two fits that run away in the same direction tell one story, however far apart they end."""
    ours, theirs = found.log_biomass(), other.log_biomass()
    if not other.converged or np.abs(ours - theirs).max() < np.log(APART):
        return False
    if not runaway(found):
        return bool(found.excludes(other).any())
    return (ours[-1] > ours[0]) != (theirs[-1] > theirs[0]) or not runaway(other)


def rivalry(found: Optimum) -> str:
    """What the rival says, and how much worse it fits."""
    if (rival := found.rival) is None:
        return ""
    ours, theirs, years = found.log_biomass(), rival.log_biomass(), found.model.data.years
    at = -1 if abs(ours - theirs)[-1] >= np.log(APART) else int(abs(ours - theirs).argmax())
    boundless = (theirs - ours)[at] > np.log(100) and runaway(rival)
    story = "grows without limit" if boundless else f"is {_figure(theirs[at])}"
    words = (
        f"The search found a second optimum, in which the biomass of year {years[at]} {story}, "
        f"against {_figure(ours[at])} here"
    )
    if "effort" in found.model.rows:
        its, own = (f"{end.model.data.series['effort'].sd:.2f}" for end in (rival, found))
        words += f", and effort_sd is {its} against {own}" if its != own else ""
    return f"{words}. Its deviance is higher by {max(rival.badness() - found.badness(), 0):.1f}."


def _figure(log: float) -> str:
    return figures(float(f"{np.exp(log):.3g}"), 3)


def remedy(model: Model) -> str:
    """The data that would pin a fit down."""
    data, wanted = model.data, []
    for name, words in (
        ("effort", "fishing effort"),
        ("biomass_index", "a biomass survey"),
        ("recruit_index", "a recruitment index"),
    ):
        if name not in model.known or not model.known[name][-2:].any():
            wanted.append(f"{words} ({name}=)")
    helps = [f"Add {', or '.join(wanted)}, up to the last years."] if wanted else []
    catches = [known for name, known in model.known.items() if name.startswith("catch")]
    if (gaps := ~np.any(catches, axis=0)).any():
        helps.append(f"Supply the catch of {_inputs.listed(data.years[gaps])}.")
    if data.M is None:
        helps.append("Fix M from other evidence.")
    if model.selection.shape == "free":
        helps.append("Try a simpler selectivity, or flat_from.")
    return " ".join(helps) or "Only more precise indices, or more years of them, would help."


def _settled(ends: list[Optimum]) -> list[Optimum]:
    """Each optimum with the standard deviation of effort that suits it, best first."""
    if not (settled := [end for end in map(_with_effort_sd, ends) if end is not None]):
        raise FitError("The estimate of effort_sd does not settle. Give it a value.")
    return _distinct(settled)


def _reweighted(model: Model, sd: float) -> Model:
    series = {**model.data.series, "effort": Series(model.data.series["effort"].logs, sd)}
    again = Model(replace(model.data, series=series), model.selection, model.counted)
    again.logs = model.logs
    return again


def _with_effort_sd(found: Optimum) -> Optimum | None:
    """Bergh's equation 4.13, dividing by the degrees of freedom that the fit leaves.

    Dividing by the number of years, the likelihood grows without limit as the variance nears 0.
    """
    for _ in range(200):
        model, rows = found.model, found.model.rows["effort"]
        logs, old = model.data.series["effort"]
        error = logs[model.known["effort"]] - model.predict(found.theta)[0][rows]
        left = max(len(error) - found.leverage(rows), 1e-6)
        sd = max(float(np.sqrt(error @ error / left)), LOWEST_SD)
        if not abs(sd / old - 1) > 1e-3:
            return found
        found = descend(_reweighted(model, sd), found.theta)
    return None


def runaway(found: Optimum) -> str:
    """How a fit runs away, or nothing if it does not."""
    model, years, stock = found.model, found.model.data.years, found.stock
    heaviest = np.maximum(stock.log_F.max(axis=1), found.theta[model.at["F"]])
    if (high := heaviest > np.log(0.99 * HIGHEST_F)).any():
        return f"F grows without limit in {_inputs.listed(years[high])}"
    if not found.free[model.at["M"]].all():
        return f"M heads for {'zero' if stock.M[0, 0] < 1 else 'impossibly high values'}"
    if (loose := ~(found.log_biomass_se() < BOUNDLESS)).any():
        return f"the data put no useful limit on the biomass in {_inputs.listed(years[loose])}"
    return "" if found.converged else "the likelihood is so flat that the search does not settle"
