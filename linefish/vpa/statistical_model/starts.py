"""The stocks from which the search for a catch-at-age model sets out.

Old fish may be scarce because fishing is heavy, because recruitment is rising or because the gear
misses them. Each reading can have its own optimum, so the starts differ in shape, not only in size.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..._common._types import Array
from ...mortality.catch_equations import catch_equation
from .likelihood import Model


class Start(NamedTuple):
    """A steady `F`, until the share `calm` of the years has passed. From then to the end, log
    recruitment gains `rise` and log F loses it, which leaves the catches much the same."""

    F: float
    rise: float = 0
    calm: float = 0
    selection: str = "usual"  # as in `Selection.guess`


FIRST = (Start(0.1), Start(0.7), Start(0.1, 8, 0.3), Start(0.1, 4, 0.5, "late"))
FURTHER = (
    Start(0.02),
    Start(2),
    Start(0.1, 4, 0.5),
    Start(0.02, -4),
    Start(0.1, selection="early"),
    Start(0.1, 4, 0.5, "early"),
    Start(0.3, selection="later each year"),
    Start(0.3, selection="earlier each year"),
)


def parameters(model: Model, start: Start) -> Array:
    """Parameters of that shape, at which about the right catch is taken from each cohort."""
    data, at, theta = model.data, model.at, np.zeros(model.size)
    theta[at["F"]], theta[at["M"]] = np.log(start.F), np.log(0.4)
    theta[at["S"]] = model.selection.guess(model.limits, start.selection)
    if "effort" in data.series:
        effort = _filled(data.series["effort"].logs)
        theta[at["F"]] += np.clip(effort - effort.mean(), -3, 1)
    shares = np.where(data.size[:, None] > 0, data.shares, data.shares.mean(axis=0)) + 1e-4
    totals = np.full(len(shares), np.nan)
    for name, each in (("catch_numbers", 1), ("catch_mass", data.mass)):
        if name in data.series:
            totals = np.fmax(totals, data.series[name].logs - np.log((shares * each).sum(axis=1)))
    catch, cohort = shares * np.exp(_filled(totals))[:, None], model.cohort.ravel()
    stock = model.stock(theta)
    unit = catch_equation(np.exp(stock.log_N), F=np.exp(stock.log_F), M=stock.M)
    theta[at["N"]] = np.log(np.bincount(cohort, catch.ravel()) / np.bincount(cohort, unit.ravel()))
    gain = np.interp(np.linspace(0, 1, len(catch)), [start.calm, 1], [0, start.rise])
    theta[at["F"]] -= gain
    theta[at["N"]][-len(gain) :] += gain
    values, cells = model.predict(theta)[0], model.counted.size
    error = np.concatenate([np.zeros(cells), model.logs - values[cells:]])
    for name in model.constants:
        theta[at[name]] = error[model.rows[name]].mean()
    return theta


def _filled(values: Array) -> Array:
    known = np.flatnonzero(np.isfinite(values))
    return np.interp(np.arange(len(values)), known, values[known])
