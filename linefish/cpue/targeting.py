"""Targeting, as the principal components of the trips' catch composition show it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .._checking import _inputs
from .._common import _display
from .._common._progress import progress
from .._common._types import Array
from ..errors import DataError, FitError, caution
from ..result import Frozen
from . import _composition
from ._design import Design
from ._loglinear import fit_means, unfixed

OWN_CATCH = ("adjusted", "as_caught", "left_out")
_ROOT = 4  # of the shares, which gives the scarcer species a say
_RARE = 0.01  # a species with less than this share of the others' catch is left out
_POWER = 1.5  # of the fits that find the trend to take out of the species' own catches
_ROUNDS = 20


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Targeting(Frozen, _display.Shown):
    """The principal components that stand for the trips' targets.

    Attributes
    ----------
    loadings : pandas.DataFrame
        The weight of each species in each component. Species of one sign are caught together.
    explained : pandas.Series
        Each component's share of the variance of the composition.
    scores : pandas.DataFrame
        Each trip's place on each component.
    ignored : pandas.Series
        The index when targeting is ignored, for comparison.
    """

    loadings: pd.DataFrame
    explained: pd.Series
    scores: pd.DataFrame
    ignored: pd.Series

    def _shown(self) -> tuple[str, pd.DataFrame, tuple[str, ...]]:
        held = self.explained.sum()
        return (
            f"Loadings of the components, which hold {held:.0%} of the variance",
            self.loadings,
            (),
        )


def overruled(index: pd.Series, ignored: pd.Series) -> list[str]:
    """Warn if the composition moves one year against another by more than any likely target can."""
    ratio = (index / ignored).dropna()
    if ratio.max() <= 20 * ratio.min():
        return []
    return [
        caution(
            f"Allowing for targeting moves {ratio.idxmin()} against {ratio.idxmax()} by over 20 "
            "times. The trips of those years have little in common, so do not trust the comparison."
        )
    ]


class Allowance(NamedTuple):
    design: Design  # with the components as covariates
    blind: Design  # with those of the other species alone, which cannot give away a blank trip
    fields: dict[str, Any]  # of `Targeting`
    notes: list[str]


def principal_components(catches: Array, count: int | None) -> tuple[Array, Array, Array]:
    """The scores (trips, components), loadings (species, components) and shares of the variance.

    Without a `count`, those are kept that hold more variance than chance would give to the first
    if the species were unrelated; and always one. A trip that caught nothing has shares of 0.
    """
    total = catches.sum(axis=1, keepdims=True)
    roots = (catches / np.where(total > 0, total, 1)) ** (1 / _ROOT)
    spread = roots.std(axis=0)
    roots = (roots - roots.mean(axis=0)) / np.where(spread > 1e-9, spread, np.inf)
    values, vectors = np.linalg.eigh(roots.T @ roots / len(roots))
    values, vectors = values[::-1], vectors[:, ::-1]
    chance = (1 + np.sqrt(roots.shape[1] / len(roots))) ** 2
    keep = min(count or max(1, (values > chance).sum()), (values > 1e-9).sum())
    vectors = vectors[:, :keep] * np.where(vectors[0, :keep] < 0, -1, 1)
    return roots @ vectors, vectors, values[:keep] / values.sum()


def with_scores(design: Design, scores: Array) -> Design:
    """Add each score and its square, so that the catch rate can follow a curve. Each has mean 0."""
    scaled = scores / scores.std(axis=0)
    return design.plus(np.hstack([scaled, scaled**2 - 1]))


def allow_for(
    design: Design,
    catch: Array,
    effort: Array,
    table: pd.DataFrame,
    *,
    of: Any,
    components: int | None,
    own_catch: str,
) -> Allowance:
    """Turn the trips' catches by species into covariates."""
    own = np.arange(table.shape[1]) == _composition.own_column(table, catch, of)
    other, notes = _other_species(table, own, design)
    if not own.any() and own_catch != "left_out":
        notes.append(
            caution(
                "No column of composition is plainly the species being indexed, so all were taken "
                "as other species, which show only part of a change of target. Add its column, or "
                "name it with of=. Check too that the rows are in the order of the trips."
            )
        )
    kept = other | (own & (own_catch != "left_out"))
    if components and components >= max(kept.sum(), 2):
        raise DataError(
            f"components must be fewer than the {kept.sum()} species used, not {components}."
        )
    catches = steady = table.to_numpy()[:, kept]
    scores, loadings, explained = principal_components(catches, components)
    if not len(explained):
        raise FitError("Every trip has the same composition, so it says nothing of the target.")
    if own_catch == "adjusted" and own.any():
        when, years = design.factors["year"]
        unfixed(with_scores(design, scores), catch > 0)
        trend = np.zeros(len(years))
        for _ in progress(range(_ROUNDS), "Allowing for targeting"):
            logs = fit_means(with_scores(design, scores), catch, effort, _POWER)[0][: len(years)]
            trend, before = logs - logs.mean(), trend
            steady = catches / np.where(own[kept], np.exp(trend)[when, None], 1)
            scores, loadings, explained = principal_components(steady, len(explained))
            if np.abs(trend - before).max() < 0.005:
                break
        else:
            notes.append(
                caution(
                    "The composition cannot tell a change of target from a change in the stock: "
                    "the index did not settle. Try fewer components, or use stated targets."
                )
            )
    if own_catch == "adjusted":  # otherwise the species itself may rightly part from the rest
        species = pd.DataFrame(steady, columns=table.columns[kept])
        notes += _other_trends(design, catch, effort, species, own[kept], len(explained))
    names = [f"PC{i + 1}" for i in range(len(explained))]
    notes.append(
        f"Targeting was judged from {_inputs.counted(len(names), 'principal component')} of "
        f"{kept.sum()} species. That can hide part of a change in the stock, or leave part of a "
        "change of target, and the intervals allow for neither. Report targeting.ignored too."
    )
    blind = principal_components(table.to_numpy()[:, other], components)[0]
    fields = {
        "loadings": pd.DataFrame(loadings, table.columns[kept], names),
        "explained": pd.Series(explained, names),
        "scores": pd.DataFrame(scores, table.index, names),
    }
    return Allowance(with_scores(design, scores), with_scores(design, blind), fields, notes)


def _other_trends(
    design: Design, catch: Array, effort: Array, table: pd.DataFrame, own: np.ndarray, count: int
) -> list[str]:
    """Warn of another species whose own rise or fall bends the index by over a tenth."""
    when, years = design.factors["year"]

    def tilt(catches: Array) -> float:
        scores = principal_components(catches, count)[0]
        logs = fit_means(with_scores(design, scores), catch, effort, _POWER)[0][: len(years)]
        return float(np.polyfit(np.linspace(0, 1, len(years)), logs, 1)[0])

    values, names = table.to_numpy(), table.columns
    for one, other, gap in _composition.drifting(values, when, own):
        mended = values.copy()
        mended[:, one] /= np.exp(1.5 * gap * (when / when.max() - 0.5))  # the ends are 2/3 apart
        if abs(tilt(mended) - tilt(values)) > 0.1:
            return [
                caution(
                    f"{names[one]} and {names[other]} are caught together, but from the first "
                    f"years to the last {names[one]} {'rises' if gap > 0 else 'falls'} "
                    f"{np.exp(abs(gap)):.1f} times against {names[other]}. That passes for a "
                    "change of target, and bends the index. Drop the species that changed from "
                    "composition, and compare."
                )
            ]
    return []


def _other_species(
    table: pd.DataFrame, own: np.ndarray, design: Design
) -> tuple[np.ndarray, list[str]]:
    """Mark the other species that are common enough to use, and say if they are too few."""
    totals, notes = table.sum().to_numpy(), []
    if not (other := ~own & (totals > _RARE * totals[~own].sum())).any():
        raise FitError("composition has no catches of other species, so it cannot show the target.")
    if (rare := ~own & ~other).any():
        names = _inputs.listed(table.columns[rare])
        notes.append(f"Too rare to use, at under {_RARE:.0%} of the other species' catch: {names}.")
    lacking = float((table.loc[:, other].sum(axis=1) == 0).mean())
    if other.sum() < 3 or lacking > 0.25:
        why = f"{lacking:.0%} of the trips caught no other species"
        notes.append(
            caution(
                f"The composition is a weak guide to the target, as "
                f"{why if lacking > 0.25 else f'it has only {other.sum()} other species'}. The "
                "trend may be far out in either direction. Use stated targets if there are any."
            )
        )
    return other, notes + _composition.unrecorded(table.loc[:, other], design.factors["year"])
