"""Works out the length classes that a table of counts was made with."""

from __future__ import annotations

import re
from datetime import datetime
from itertools import groupby

import numpy as np
import pandas as pd

from .._checking._inputs import listed
from .._common._types import Array
from ..errors import DataError
from .cells import shown
from .columns import DATED, Column
from .headers import squashed
from .labels import as_class
from .sheet import Sheet

CLASSES = {"lower": 0.0, "midpoint": 0.5, "upper": 1.0}  # Where in its class a label stands.
_WORDS = {"lower": "lower limits", "midpoint": "midpoints", "upper": "upper limits"}
_SAYS = {
    "midpoint": "^ml|mid|marca|tengah|centre|center|milieu|medio",
    "lower": "lower|min|from|inferior|inferieur|desde|bawah|lngtclas",
    "upper": "upper|max|superior|superieur|hasta",
}


def has_spans(column: Column) -> bool:
    """Whether any length is written as a class, such as 20-22 or 60+."""
    words = np.flatnonzero(np.isnan(column.readings).all(axis=0))
    return any(
        (found := as_class(shown(column.cells[place])))
        and (found.open_ended or (found.named and not found.unit) or found.high > 0)
        for place in words[:50]
    )


def spans(column: Column) -> Array:
    """The class in each row, as text."""
    absent, texts = column.absent(), [shown(cell) for cell in column.cells]
    dated = np.array([isinstance(cell, datetime) for cell in column.cells])
    column.refuse(dated & ~absent, f"{{cell}} is not a length class. {DATED}")
    column.refuse(
        ~absent & np.array([as_class(text) is None for text in texts]),
        "{cell} is not a length class such as 20-22 or 60+. Mend the cell or, if it stands for a "
        "missing value, give missing=[{cell}].",
    )
    return column.spread(np.where(absent, np.array(None), np.array(texts, dtype=object)))


def round_width(lengths: Array, most: int) -> float:
    """A round width that makes at most about `most` classes, and is no finer than the lengths."""
    lengths = np.unique(lengths)
    least = max(np.ptp(lengths) / most, np.diff(lengths).min() if len(lengths) > 1 else lengths[0])
    widths = 10.0 ** np.floor(np.log10(least)) * np.array([1, 2, 5, 10])
    return float(widths[widths >= least * (1 - 1e-9)][0])


def _common_step(steps: Array) -> float:
    """The width of which every step is a multiple, allowing for labels that were rounded."""
    multiples = steps / steps.min()
    if np.abs(multiples - multiples.round()).max() < 0.02:
        return float(round(steps.sum() / multiples.round().sum(), 6))
    return float(max(np.gcd.reduce((steps * 1e3).round().astype(np.int64)), 1) / 1e3)


def _on_grid(labels: Array) -> Array:
    """The labels, less one or two that were mistyped among many at regular steps."""
    if len(labels) < 8:
        return labels
    step = pd.Series(np.diff(labels).round(6)).mode().iloc[0]
    offsets = ((labels / step).round(4) % 1).round(4)
    usual = offsets == pd.Series(offsets).mode().iloc[0]
    return labels[usual] if (~usual).sum() <= min(2, len(labels) / 8) else labels


def _taken(labels: Array, width: float, header: str) -> tuple[str, str]:
    """Which part of its class each label is, and the reason for thinking so."""
    for taken, pattern in _SAYS.items():
        if re.search(pattern, squashed(header)):
            return taken, "as the header says"
    if labels[0] % 1 and np.isclose(labels[0] / width % 1, 0.5):
        return "midpoint", "as they lie halfway between round numbers"
    return "lower", "which is usual"


def with_classes(sheet: Sheet, table: pd.DataFrame, header: str, given: str | None) -> dict:
    """Add ``lower`` to a table of counts, and return what should be known of its classes.

    ``length`` stays as it was written. A class that was written by both limits gets its midpoint.
    """
    places, written = pd.factorize(table["length"])
    values, both, last = np.asarray(written), False, None
    if values.dtype.kind != "f":
        found = [as_class(text) for text in written]
        values, highs = np.array([(k.low, k.high) for k in found if k]).T
        both = bool((highs > values).any())
        last = next((n for n, k in enumerate(found) if k and k.open_ended and k.low >= 0), None)
        if (under := np.isnan(values)).any():  # Such as <20, taken as one class.
            steps = np.diff(np.unique(np.fmin(values, highs)))
            values[under] = np.maximum(highs[under] - (steps.min() if len(steps) else 1), 0)
    labels = _on_grid(np.unique(values.round(6)))
    off_grid = ~np.isin(values.round(6), labels)
    steps = np.diff(labels).round(6)
    width = _common_step(steps) if len(steps) else float(np.nanmax(highs - values)) if both else 1.0
    runs = [len(list(run)) for _, run in groupby(steps.tolist())]
    complete = both or (table["count"] == 0).any()  # So a class that is not listed is not empty.
    uneven = len(runs) > 1 and min(runs) >= (3 if complete else 5)
    taken, reason = (given, "") if given else _taken(labels, width, header)
    if both:
        taken, reason = "lower", ""
    lower = np.maximum(values - CLASSES[taken] * width, 0)
    length = values + both * width / 2
    if uneven:
        width = float(steps.max())
        start = labels[steps.argmax()] % width
        lower = start + np.floor((values - start) / width + 1e-6) * width
        if taken != "lower" or not np.isin(lower[lower > labels[0]].round(6), labels).all():
            raise DataError(
                f"{sheet.name}: the length classes differ in width ({listed(np.unique(steps))}), "
                "and the narrow ones do not fit inside the wide ones. Regroup them."
            )
        sheet.warn(f"The classes differ in width, so all were regrouped to {width:g}.")
    if off_grid.any():
        sheet.warn(
            f"The length {listed(values[off_grid])} is not one of the classes, which are {width:g} "
            "wide. Its fish went into the class that holds it."
        )
        first = lower[~off_grid].min()
        lower[off_grid] = first + np.floor((values[off_grid] - first) / width) * width
    known = places >= 0
    table["length"] = np.where(known, length[places], np.nan)
    table["lower"] = np.where(known, lower.round(6)[places], np.nan)
    start = lower[~off_grid].min()
    words = f"The length classes are {width:g} wide."
    if not both:
        words += (
            f" Their labels were taken as {_WORDS[taken]}{', ' * bool(reason)}{reason}: "
            f"{labels[0]:g} means {start:g} up to {start + width:g}."
        )
    if reason:
        other = "midpoint" if taken == "lower" else "lower"
        words += f" If they are {_WORDS[other]}, give classes={other!r}."
    sheet.notes.append(words)
    if last is not None:
        sheet.notes.append(f"The class {written[last]} holds all the larger fish too.")
    return {
        "width": width,
        "classes": "midpoint" if both else taken,
        "open_class": None if last is None else float(lower[last]),
    }
