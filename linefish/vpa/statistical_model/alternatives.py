"""Tries other selectivities on a fitted catch-at-age model, and speaks if one changes the answer.

A wrong shape inflates the dispersion, but a smaller sample size hides that and leaves the bias.
So the gain in deviance is judged against the other model's own dispersion. That counts as at least
1, so a sample size far too small can still hide a wrong shape.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..._common._types import Array
from . import search, starts
from .likelihood import Model
from .search import Optimum
from .selectivity import Selection

DECISIVE = 25.0  # far beyond chance, even for the best of many years of change
SHORTEST = 3  # years with ages on either side of a change


def better_selectivity(found: Optimum) -> str:
    """The words of a warning if another fits far better, and changes the answer."""
    model, best, words, lost = found.model, DECISIVE, "", search.runaway(found)
    for setting, selection in _candidates(found):
        other = Model(model.data, selection, model.counted)
        theta = starts.parameters(other, starts.FIRST[0])
        if not lost:
            theta[: model.at["F"].stop] = found.theta[: model.at["F"].stop]
        end = search.descend(other, theta, tolerance=1e-2, steps=100)
        gain = found.misfit.deviance - end.misfit.deviance
        if not (gain > best and end.converged) or search.runaway(end):
            continue
        worth = gain / np.fmax(end.dispersion(), 1)
        if worth > best and (lost or found.excludes(end)[-1]):
            ratio, best = np.exp(end.log_biomass()[-1] - found.log_biomass()[-1]), worth
            change = f"the last biomass is {ratio:.2g} times this one, outside its interval"
            words = (
                f"With {setting} the deviance falls by {gain:,.0f}, and "
                f"{'the fit does not run away' if lost else change}. This selectivity probably "
                "has the wrong shape, which no sample_size mends."
            )
    return words


def _candidates(found: Optimum) -> Iterator[tuple[str, Selection]]:
    selection = found.model.selection
    if selection.shape == "asymptotic":
        yield 'selectivity="logistic"', replace(selection, shape="logistic")
    if selection.shape != "drifting" and not selection.changes:
        for year in _likeliest_change(found):
            yield f"selectivity_change={year}", replace(selection, changes=(int(year),))


def _likeliest_change(found: Optimum) -> Array:
    """The year that best parts the residuals of the ages, or none if the record is too short."""
    model, data = found.model, found.model.data
    aged = data.size > 0
    fitted = model.shares(model.predict(found.theta)[0])
    residuals = ((np.sqrt(data.shares) - np.sqrt(fitted)) * np.sqrt(data.size)[:, None])[aged]
    before = np.arange(SHORTEST, len(residuals) - SHORTEST + 1)
    sums = np.cumsum(residuals - residuals.mean(axis=0), axis=0)[before - 1]
    contrast = (sums**2).sum(axis=1) / (before * (len(residuals) - before))
    return data.years.to_numpy()[aged][before[np.argsort(contrast)[-1:]]]
