"""Finds mistyped records among sizes at age and tag returns, before any curve is fitted.

One such record can bend a growth curve out of all recognition, or leave it with no best fit. So
the records are judged by a smooth curve that needs no search.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from .._checking import _inputs, _slips
from .._common._types import Array
from ..errors import FitError


def odd_sizes(
    data: _inputs.Sample, refit: Callable[[np.ndarray], Array], *, log: bool
) -> str | None:
    """Whether some fish are grossly too large or small for their age.

    `refit` gives every fish's size on the curve that is wanted, fitted to the rows of a mask. It
    has the last word, as the smooth curve may not bend enough. `log` is the scale of that fit.
    """
    sized = np.flatnonzero(data["size"] > 0)
    age, size = data["age"][sized], data["size"][sized]
    if (distinct := len(np.unique(age))) < 3:
        return None
    # This levels off as growth does, so a mistyped age is judged as that of a full-grown fish.
    youth = 1 / (1 + age / max(float(np.median(age)), age[age > 0].min()))
    design = np.vander(youth - youth.mean(), 4 if distinct >= 7 and len(age) >= 15 else 3)
    logs, factor = np.log(size), 1.5
    found = _slips.outlying(logs, design, least=np.log(factor))
    if not log and not len(found):
        found, factor = _slips.outlying(size, design, least=float(np.median(size)) / 2), 3.0
    rest = np.delete(design, found, axis=0)
    smooth = design @ np.linalg.lstsq(rest, np.delete(logs, found), rcond=None)[0]
    if len(found):
        try:
            with np.errstate(all="ignore"):
                fitted = refit(~np.isin(np.arange(len(data["age"])), sized[found]))[sized]
        except FitError:
            fitted = np.exp(smooth)
        miss = np.abs(size - fitted)
        gross = (size > factor * fitted) | (factor * size < fitted)
        if not log:  # the size of a very young fish may be out by a large factor and do no harm
            scatter = np.sqrt(np.mean(np.delete(miss, found) ** 2))
            gross &= miss > max(4 * scatter, np.median(size) / 5)
        found = found[gross[found]]
    words = _slips.far_points(sized[found], lambda place: _record(data, place))
    return words or _slips.two_units(logs - smooth, data.labels["size"])


def odd_returns(data: _inputs.Sample) -> str | None:
    """Whether some tagged fish grew grossly more or less than their length and time explain."""
    first, time = data["length1"], data["years"]
    spell = time / (time + 4 * np.median(time[time > 0]))
    design = np.column_stack([spell, spell * first, spell**2][: 3 if len(time) >= 15 else 2])
    found = _slips.outlying(data["length2"] - first, design, least=float(np.median(first)) / 4)
    return _slips.far_points(found, lambda place: _record(data, place))


def _record(data: _inputs.Sample, place: int) -> str:
    values = (f"{data.labels[name]} = {data[name][place]:g}" for name in data.values)
    return f"row {data.rows[place]} ({', '.join(values)})"
