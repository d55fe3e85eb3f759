"""Fits a catch-at-age model again: to simulated data, and to fewer years."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..._common._types import Array
from ...errors import DataError, FitError
from . import alternatives, search
from .likelihood import Model, Stock, log_sum
from .observations import FEWEST_YEARS, Series
from .search import Optimum
from .selectivity import Selection


class Rules(NamedTuple):
    """What every refit of one model has in common."""

    fit_sd: bool
    allow_runaway: bool
    main: slice  # the places of the main ages

    def fit(self, model: Model, near: Array | None = None) -> Optimum:
        """The best fit, refused if it runs away and that is not allowed."""
        found = search.best(model, fit_sd=self.fit_sd, near=near)
        if not self.allow_runaway and (why := search.runaway(found)):
            shape = alternatives.better_selectivity(found) if near is None else ""
            words = shape, search.rivalry(found), search.remedy(model)
            raise FitError(
                f"The fit runs away: {why}. {' '.join(filter(None, words))} To see where it goes, "
                "set allow_runaway=True."
            )
        return found

    def headline(self, found: Optimum, stock: Stock) -> dict[str, tuple[float, Array]]:
        """The logarithm of each of a result's ``params``, and its derivatives."""
        data, main = found.model.data, self.main
        B, d_B = stock.log_biomass(data.mass, 0)
        each = np.array(1 / (main.stop - main.start))
        F, d_F = log_sum(each, stock.log_F[-1:, main], stock.d_log_F[-1:, main])
        logs = {
            "biomass": (B[-1], d_B[-1]),
            "depletion": (B[-1] - B[0], d_B[-1] - d_B[0]),
            "F": (F[0], d_F[0]),
        }
        if data.M is None:
            logs["M"] = np.log(stock.M[0, 0]), np.eye(len(found.theta))[found.model.at["M"].start]
        if self.fit_sd:
            logs["effort_sd"] = np.log(data.series["effort"].sd), d_F[0] * np.nan
        return logs


def simulated(found: Optimum, rules: Rules, rng: np.random.Generator) -> tuple[Array, ...] | None:
    """One bootstrap refit: its params, numbers, F, M and recruits. None if it fails."""
    model, data = found.model, found.model.data
    values = model.predict(found.theta)[0]
    expected, size = model.shares(values), np.round(data.size).astype(int)
    counts = rng.multinomial(size, expected / expected.sum(axis=1, keepdims=True))
    series = {}
    for name, (logs, sd) in data.series.items():
        drawn = logs.copy()
        drawn[model.known[name]] = rng.normal(values[model.rows[name]], sd)
        series[name] = Series(drawn, sd)
    data = replace(data, shares=counts / np.maximum(size, 1)[:, None], series=series)
    # A cell that happens to be empty in the new sample is still one that could have held fish.
    again = Model(data, model.selection, model.counted)
    unseen = slice(len(again.logs) - again.unseen.sum(), None)
    again.logs[unseen] = rng.normal(0, again.sd[unseen])
    try:
        refit = rules.fit(again, found.theta)
    except FitError:
        return None
    stock = again.stock(refit.theta)
    params = np.exp([log for log, _ in rules.headline(refit, stock).values()])
    return params, np.exp(stock.log_N), np.exp(stock.log_F), stock.M, np.exp(stock.log_R)


def earlier(found: Optimum, rules: Rules, cut: int) -> tuple[pd.DataFrame, pd.DataFrame] | None:
    """Numbers and F without the last `cut` years. None if that fit fails."""
    data, old = found.model.data.without_last(cut), found.model.selection
    if (data.size > 0).sum() < FEWEST_YEARS or not any("catch" in name for name in data.series):
        return None
    changes = [year for year in old.changes if year <= data.years[-1]]
    flat_from = data.ages[old.flat] if old.shape == "free" else None
    try:
        selection = Selection.of(old.shape, data.table(data.shares), changes, flat_from)
        refit = rules.fit(Model(data, selection))
    except (DataError, FitError):
        return None
    return tables(refit)


def tables(found: Optimum) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Numbers and F. A cohort that no sample has caught has no numbers to compare."""
    model, stock = found.model, found.stock
    numbers = np.where(model.absent[model.cohort], np.nan, np.exp(stock.log_N))
    return model.data.table(numbers), model.data.table(np.exp(stock.log_F))
