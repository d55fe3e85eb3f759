"""Finds the best fit from several starts, while the weights settle."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from .._common._progress import progress
from .._common._types import Array
from ..errors import FitError
from ..growth.curves import von_bertalanffy
from ..projection.forecast import RECENT
from ..stats.ogive import LN19
from ..stats.scoring import End, Misfit, search, solve
from . import dynamics, weighting
from .likelihood import Guess, Model
from .observations import Observations
from .parameters import ENOUGH_AGED, Parameters

STARTS = (0.3, 2.0)  # F over M: light fishing, and heavy
FAR = 10.0  # a hollow with this much more deviance is of no interest
ROUNDS = 10  # of reweighting, at most
PLAIN = ("t0", "by_length")


class Optimum:
    """Where a search ended, and what follows from that."""

    def __init__(self, model: Model, end: End) -> None:
        self.model, self.end = model, end

    def __getstate__(self) -> dict[str, object]:
        return {"model": self.model, "end": self.end}  # the rest is large, and soon made again

    @cached_property
    def guess(self) -> Guess:
        """The stock there."""
        return Guess(self.model, self.end.theta)

    @cached_property
    def covariance(self) -> Array:
        """That of the parameters. One that has run to a limit is still counted as unknown."""
        return self.inverse(self.guess.misfit.information)

    def inverse(self, information: Array) -> Array:
        """Invert a matrix of information, leaving zeros for the parameters that are fixed."""
        free = self.model.parameters.low < self.model.parameters.high
        inverse = np.zeros_like(information)
        inverse[np.ix_(free, free)] = solve(information[free][:, free], np.eye(free.sum()), 1e-10)
        return inverse

    def spread(self, slopes: Array) -> Array:
        """The standard error of each quantity that has a row of derivatives in `slopes`."""
        return standard_errors(slopes, self.covariance)


class Rival(NamedTuple):
    """Another hollow: its `status`, and how much more deviance it has than the fit's."""

    status: Array
    gap: float


def standard_errors(slopes: Array, covariance: Array) -> Array:
    """The delta method, for each row of derivatives."""
    return np.sqrt(np.maximum(((slopes @ covariance) * slopes).sum(axis=-1), 0))


def headline(guess: Guess) -> dict[str, tuple[float, Array]]:
    """The estimates and their derivatives, on the scales on which they are near normal.

    That is the log odds for the spawning ratio, the value for those in `PLAIN`, and otherwise
    the logarithm.
    """
    data, parameters, theta = guess.data, guess.parameters, guess.theta
    life, stock, d = guess.life, guess.stock, guess.d
    place, unit, recent = parameters.place, np.eye(len(theta)), slice(-RECENT, None)

    def own(name: str, which: int = 0) -> tuple[float, Array]:
        return theta[place(name, which)], unit[place(name, which)]

    at_age = stock.F_at_age[recent].mean(axis=0), d.F_at_age[recent].mean(axis=0)
    odds, d_odds = dynamics.spawning_odds(life, stock, d, *at_age)
    F, lead = stock.F[recent], np.exp(theta[place("lead")])
    d_F = F / max(F.sum(), 1e-300) @ unit[parameters.at["F"]][recent]
    found = {
        "spawning_ratio": (float(odds), d_odds),
        "biomass_ratio": (np.log(stock.biomass[-1]), d.biomass[-1]),
        "F": (np.log(F.mean()) if F.any() else -np.inf, d_F),
        **{name: own(name) for name in ("M", "linf", "k")},
        "t0": (data.first_age + 0.5 - lead, -lead * unit[place("lead")]),
        **{name: own(name) for name in ("cv_young", "cv_old")},
    }
    endings = [f"_before_{year}" for year in parameters.rules.changes] + [""]
    for period, ending in reversed(list(enumerate(endings))):
        (half, d_half), (delta, d_delta) = own("l50", period), own("delta", period)
        most = np.logaddexp(half, delta + np.log(LN19))
        found[f"l50{ending}"] = half, d_half
        found[f"l95{ending}"] = most, d_delta + np.exp(half - most) * (d_half - d_delta)
    if parameters.rules.domed:
        found["dome_spread"] = own("dome_spread")
    if parameters.low[place("by_length")] < parameters.high[place("by_length")]:
        found["by_length"] = own("by_length")
    if data.landed.any() and not parameters.rules.in_numbers:
        scale, d_scale = own("scale")
        found["unfished_biomass"] = scale + np.log(stock.unfished), d_scale + d.unfished
    return found


def natural(name: str, value: Any) -> Any:
    """Turn a value from the scale of `headline` into the quantity itself."""
    if name == "spawning_ratio":
        return special.expit(value)
    with np.errstate(over="ignore"):
        return value if name in PLAIN else np.exp(value)


def scaled(name: str, value: Any) -> Any:
    """Turn a quantity into its value on the scale of `headline`."""
    if name == "spawning_ratio":
        return special.logit(value)
    return value if name in PLAIN else np.log(value)


def descend(
    model: Model,
    theta: Array,
    *,
    tolerance: float = 1e-4,
    steps: int = 150,
    misfit: Callable[[Array], Misfit] | None = None,
) -> Optimum:
    """Search from `theta`, on the model's own misfit unless another is given."""
    limits = model.parameters.low, model.parameters.high
    end = search(misfit or model.misfit, theta, *limits, tolerance=tolerance, steps=steps)
    return Optimum(model, end)


def best(
    data: Observations, parameters: Parameters, fixed: weighting.Fixed
) -> tuple[Optimum, Rival | None]:
    """The best fit, and the deepest other hollow that tells a different story, if any does."""
    model = Model(data, parameters, weighting.first(data, parameters, fixed))
    ends = [
        descend(model, start(model, ratio), tolerance=1e-2, steps=80)
        for ratio in progress(STARTS, "Starts")
    ]
    found, other = sorted(ends, key=_depth)
    if not np.isfinite(_depth(found)):
        raise FitError("The model cannot be computed for these data. Check the units, and M.")
    others = [] if _alike(found, other) else [other.end.theta]
    found = _reweighted(found, fixed)
    if not (others := [*others, *_other_shapes(found)]):
        return found, None
    home, hollows = _hollows(found, others)
    if hollows and _depth(hollows[0]) < _depth(home) - 0.1:
        others = [each.end.theta for each in (home, *hollows[1:])]
        found = _reweighted(hollows[0], fixed)
        home, hollows = _hollows(found, others)
    for each in hollows:
        if min(np.abs(status(each) - status(ours)).max() for ours in (home, found)) > 0.1:
            return found, Rival(status(each), _depth(each) - _depth(home))
    return found, None


def status(found: Optimum) -> Array:
    """The spawning ratio and the biomass ratio."""
    odds = headline(found.guess)["spawning_ratio"][0]
    return np.array([special.expit(odds), found.guess.stock.biomass[-1]])


def level(model: Model) -> Model:
    """The model without its tilt, on which hollows can be compared.

    The tilt is a slope taken in one hollow. Carried far enough, it would make any other look deep.
    """
    return model._replace(weights=replace(model.weights, tilt=0 * model.weights.tilt))


def _hollows(found: Optimum, starts: list[Array]) -> tuple[Optimum, list[Optimum]]:
    """On the `level`: the hollow of `found`, and those that the starts reach, deepest first."""
    model = level(found.model)
    home, *ends = (
        descend(model, theta, tolerance=1e-2, steps=80) for theta in (found.end.theta, *starts)
    )
    distinct = [home]
    for end in sorted(ends, key=_depth):
        if _depth(end) < _depth(home) + FAR and not any(_same(each, end) for each in distinct):
            distinct.append(end)
    if len(distinct) > 1:
        distinct = [descend(model, each.end.theta) for each in distinct]
    home, *ends = distinct
    return home, sorted((end for end in ends if not _same(home, end)), key=_depth)


def _other_shapes(found: Optimum) -> Iterator[Array]:
    """More starts, for the data and models that are prone to several hollows."""
    model, (data, parameters, _) = found.model, found.model
    at = parameters.at

    def shaped(ratio: float, trend: float = 0, **factors: float) -> Array:
        theta = start(model, ratio)
        theta[at["F"]] += trend * np.linspace(-1, 1, len(data.years))
        theta[at["earlier"]] -= trend
        for name, factor in factors.items():
            theta[at[name]] += np.log(factor)
        return theta

    if data.aged[:, :-1].sum() < ENOUGH_AGED:
        # Without ages, the humps of the lengths can be shared out among year classes in other ways.
        yield shaped(1, k=0.75)
        yield shaped(1, k=1.3)
        yield shaped(3, k=1.6)
        yield shaped(1, trend=-1.5)
    if parameters.rules.domed:
        # Large fish may be scarce because the gear misses them, or because they are dead.
        yield shaped(0.1, dome_spread=0.4)
        yield shaped(5, l50=1.3)


def start(model: Model, ratio: float) -> Array:
    """Parameters with F near `ratio` times M, that roughly match the growth and the catches."""
    data, parameters, _ = model
    at, theta = parameters.at, parameters.usual.copy()
    _rough_growth(data, parameters, theta)
    theta[at["F"]] = theta[at["earlier"]] = theta[at["M"]] + np.log(ratio)
    theta[at["luck"]] = model.weights.luck
    known = np.flatnonzero(data.landed)
    if len(known):
        logs = np.interp(np.arange(len(data.years)), known, np.log(data.catch[known]))
        theta[at["F"]] += np.minimum(logs - np.quantile(logs, 0.75), 1)
        theta[at["earlier"]] = theta[at["F"]][:3].mean()
    theta = np.clip(theta, parameters.low, parameters.high)
    constants = [parameters.place("scale")] * bool(len(known)) + [*range(len(theta))[at["q"]]]
    series = Guess(model, theta).series().values()
    for place, (_, seen, expected, _) in zip(constants, series, strict=True):
        theta[place] += np.mean(seen - expected)
    return theta


def _rough_growth(data: Observations, parameters: Parameters, theta: Array) -> None:
    """Put the growth curve through the aged fish, at the usual linf, with a wide scatter."""
    fish = data.aged[:, :-1].sum(axis=0)
    if np.count_nonzero(fish.any(axis=0)) < 2:
        return
    linf, by_age = np.exp(theta[parameters.place("linf")]), fish.sum(axis=0)
    since = np.arange(len(by_age))[by_age > 0] - data.first_age
    mean = (data.middles @ fish)[by_age > 0] / by_age[by_age > 0]
    k, lead = np.meshgrid(np.geomspace(0.02, 3, 40), np.geomspace(0.2, 8, 20))
    curves = von_bertalanffy(since + lead[..., None], linf, k[..., None], 0.0)
    nearest = np.argmin(np.abs(curves - mean) @ by_age[by_age > 0])
    theta[1:5] = np.log([k.flat[nearest], lead.flat[nearest], 0.15, 0.15])


def _reweighted(found: Optimum, fixed: weighting.Fixed) -> Optimum:
    for _ in progress(range(ROUNDS), "Weights"):
        if not np.isfinite(found.covariance).all():
            break
        weights = weighting.revised(found.guess, found.covariance, fixed)
        if weighting.settled(found.model.weights, weights, found.covariance):
            break
        found = descend(found.model._replace(weights=weights), found.end.theta, tolerance=3e-3)
    return descend(found.model, found.end.theta)


def _depth(found: Optimum) -> float:
    return float(np.nan_to_num(found.end.misfit.deviance, nan=np.inf, posinf=np.inf))


def _alike(found: Optimum, other: Optimum) -> bool:
    """Whether two searches ended within a standard error of one another, or one failed."""
    apart = other.end.theta - found.end.theta
    return not np.isfinite(_depth(other)) or apart @ found.end.misfit.information @ apart < 1


def _same(found: Optimum, other: Optimum) -> bool:
    """Whether `other` adds nothing: it is `_alike`, and no deeper."""
    return _alike(found, other) and _depth(other) > _depth(found) - 0.1
