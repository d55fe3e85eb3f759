"""The fit behind a standardised index: catch as effort times an effect for each factor."""

from __future__ import annotations

from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from .._checking import _inputs
from .._common._types import Array
from ..errors import FitError, caution
from ._design import Design, Factors, among, inverse


class Effects(NamedTuple):
    logs: Array  # the logarithm of the effect of each level, factor after factor
    covs: tuple[Array, ...]  # under different assumptions, of which the most cautious is used
    flat: Array  # (directions, levels): what the data do not fix
    misfit: Array  # for each trip; it adds up to zero in every level
    variance: Array  # of each misfit, if the family is right
    dispersion: float
    df: int


def with_a_catch(
    factors: Factors, catch: Array
) -> tuple[np.ndarray, Factors, dict[str, pd.Series], list[str]]:
    """Set aside the levels that caught nothing. Their effect is zero, which has no logarithm.

    It is unknown instead if another such level would explain each of their trips.
    """
    barren = {name: np.bincount(codes, catch) == 0 for name, (codes, _) in factors.items()}
    causes = sum(barren[name][codes].astype(int) for name, (codes, _) in factors.items())
    used, effects, notes = np.equal(causes, 0), {}, []
    for name, (codes, levels) in factors.items():
        alone = np.bincount(codes, np.equal(causes, 1)) > 0
        effects[name] = pd.Series(np.where(alone, 0, np.nan), levels)
        if barren[name].any():
            notes.append(
                caution(
                    f"Nothing was caught for {name} {_inputs.listed(levels[barren[name]])}. Its "
                    "effect is given as 0, or as NaN if another factor could explain the blanks."
                )
            )
    return used, among(factors, used), effects, notes


def quasi_likelihood(
    catch: Array, effort: Array, power: float, logs: Array
) -> tuple[float, Array, Array]:
    """The `Likelihood` for a variance in proportion to the mean raised to `power`."""
    mean = effort * np.exp(np.maximum(logs, -300))
    weight = mean ** (1 - power)
    # The integral of the weight over the logarithm of the mean, which at a power of 1 is itself.
    rise = special.boxcox(mean, 1 - power)
    height = float(catch @ rise - mean @ weight / (2 - power))
    return height, weight * (catch - mean), weight * ((2 - power) * mean + (power - 1) * catch)


def fit_means(design: Design, catch: Array, effort: Array, power: float) -> tuple[Array, Array]:
    """The effects, and the expected catches."""
    unit, effort = catch.mean(), effort / effort.mean()
    logs = design.maximise(partial(quasi_likelihood, catch / unit, effort, power))
    return logs, unit * effort * np.exp(np.maximum(design.predict(logs), -300))


def fit_effects(design: Design, catch: Array, effort: Array, power: float) -> Effects:
    """The Poisson fit if `power` is 1, and otherwise Tweedie's."""
    flat, trips = unfixed(design, catch > 0), len(catch)
    logs, mean = fit_means(design, catch, effort, power)
    spare = len(design.factors) - 1  # a level of each factor but the year is always free
    df = trips - design.size + (len(design.flat(catch >= 0)) if len(flat) > spare else spare)
    misfit, weight = (catch - mean) * mean ** (1 - power), mean ** (2 - power)
    dispersion = float((misfit**2 / weight).sum() / df)
    bread = inverse(design.cross(weight))
    covs = dispersion * bread, bread @ design.cross(misfit**2 * trips / df) @ bread
    exact = np.abs(catch - mean).max() < 1e-6 * catch.max()
    return Effects(logs, covs, flat, misfit * (not exact), dispersion * weight, dispersion, df)


def unfixed(design: Design, caught: np.ndarray) -> Array:
    """The changes of the effects that leave every catch as it was. None may move the index."""
    flat, factors = design.flat(caught), design.factors
    *parts, slopes = np.split(flat, np.cumsum([len(v) for _, v in factors.values()]), axis=1)
    moved = [part - part[:, :1] for part in parts]
    if (apart := (np.abs(moved[0]) > 1e-6).any(axis=0)).any():
        years = factors["year"][1]
        blamed = [
            name
            for name, part in zip([*factors, "composition"], [*moved, slopes], strict=True)
            if name != "year" and np.abs(moved[0].T @ part).max(initial=0) > 1e-9
        ]
        raise FitError(
            f"year is confounded with {_inputs.listed(blamed)}: no catches under like conditions "
            f"link {years[0]} to {_inputs.listed(years[apart])}, so a change in the stock cannot "
            "be told from a change in the fishing. Join levels, or index each period separately."
        )
    return flat


def relative(
    fit: Effects, given: Factors, live: Factors, barren: dict[str, pd.Series], effort: Array
) -> tuple[dict[str, dict[str, Any]], Array, list[str]]:
    """The fields of each factor's result; the index's covariance; the factors with loose levels.

    The years are relative to their mean, and other levels to the one with the most effort.
    """
    results, unknown, start = {}, [], 0
    for name, (codes, levels) in live.items():
        part = slice(start, start := start + len(levels))
        logs = fit.logs[part]
        if name == "year":
            standard = special.softmax(logs)
            value = standard * (len(levels) + barren[name].drop(levels).count())
        else:
            standard = 1.0 * (np.arange(len(logs)) == np.bincount(codes, effort).argmax())
            value = np.exp(logs - standard @ logs)
        contrast = np.eye(len(logs)) - standard
        variance = np.max([((contrast @ c[part, part]) * contrast).sum(1) for c in fit.covs], 0)
        loose = (np.abs(contrast @ fit.flat[:, part].T) > 1e-6).any(axis=1)
        unknown += [name] if loose.any() else []
        value = pd.Series(np.where(loose, np.nan, value), levels)
        everyone = given[name][1]
        if name == "year":
            change = np.zeros((len(everyone), len(levels)))
            change[everyone.get_indexer(levels)] = value.to_numpy()[:, None] * contrast
            cov = max((change @ c[part, part] @ change.T for c in fit.covs), key=np.trace)
        results[name] = {
            "params": value.reindex(everyone).fillna(barren[name].drop(levels)),
            "se": (value * np.sqrt(np.abs(variance))).reindex(everyone),
            "df": fit.df,
        }
    return results, cov, unknown


def different_trends(factors: Factors, fit: Effects) -> list[str]:
    """Test whether the totals for each level in each year stray further than their trips allow."""
    (when, years), notes, misfit = factors["year"], [], fit.misfit
    if not misfit.any():
        return []
    for name, (codes, levels) in list(factors.items())[1:]:
        cell = np.unique(when * len(levels) + codes, return_inverse=True)[1]
        variance = np.maximum(np.bincount(cell, misfit**2), np.bincount(cell, fit.variance))
        strays = (np.bincount(cell, misfit) ** 2 / variance).sum()
        df = len(variance) - len(years) - len(levels) + 1
        if df > 0 and special.chdtrc(df, strays) < 0.001:
            notes.append(
                caution(
                    f"The catch rate changes over the years in a different way for each {name}. "
                    "The index follows those with the most catch, and its intervals are too "
                    "narrow. Plot them separately; if they are areas, weight them with stratify."
                )
            )
    return notes
