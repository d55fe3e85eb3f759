"""What the methods for the state of a stock share: checked samples, one for each year."""

from __future__ import annotations

import re
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._checking import _inputs, _slips, _years
from .._checking._lengths import Frequency, length_frequency, lower_limits, on_limits
from .._checking._tables import whole_labels
from ..errors import AssumptionWarning, DataError, caution
from ..mortality.from_lengths._classes import plus_group, strays


def samples(lower: Any, count: Any, year: Any, notes: list[str]) -> dict[int | None, Frequency]:
    """The samples in order of year, on the same classes. Without years, the one key is None.

    Years come from the column `year`, or are the columns of a table of counts. Rows of one year and
    class are added, and a year without fish is left out.
    """
    if isinstance(count, pd.DataFrame):
        if year is not None:
            raise DataError("count is a table with a column for each year, so leave out year.")
        advice = "Give one column of counts, or a table with only a column for each year."
        columns = zip(
            whole_labels("count", "year", count.columns, advice), count.items(), strict=True
        )
        given = {year: (lower, column) for year, (_, column) in columns}
    elif year is not None:
        named = pd.Index(_inputs.column("year", year).dropna().unique())
        whole_labels("the lengths", "year", named, "Name a season by the year in which it starts.")
        why = "Every row needs its year, its lower limit and its count."
        rows = _inputs.complete(why, year=year, lower=lower_limits(lower), count=count)
        rows.require("count", rows["count"] >= 0, "zero or more")
        notes += rows.notes
        table = pd.DataFrame(rows.values).groupby(["lower", "year"])["count"].sum()
        table = table.unstack(fill_value=0)
        limits = table.index.to_series(name=getattr(lower, "name", None))
        years = whole_labels("the lengths", "year", table.columns)
        given = {year: (limits, table[year]) for year in years}
    else:
        given = {None: (lower, count)}
    if None not in given:
        notes += map(caution, _years.check("year", list(given)))
        empty = [y for y, (_, n) in given.items() if not np.nansum(_inputs.numeric("count", n))]
        if empty and len(empty) < len(given):
            notes.append(caution(f"No fish were measured in {_inputs.listed(empty)}."))
            given = {y: given[y] for y in given if y not in empty}
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
        found = {year: length_frequency(*given[year]) for year in sorted(given)}
    notes += map(caution, dict.fromkeys(note for fish in found.values() for note in fish.notes))
    return found


def sizes(
    samples: dict[int | None, Frequency], measured: Any, notes: list[str]
) -> dict[Any, float]:
    """The number of fish behind each sample, or NaN. `measured` is one for all, or one a year."""
    if np.ndim(measured) or isinstance(measured, Mapping):
        if None in samples:
            raise DataError("There is one sample, so measured must be a single number.")
        each = _inputs.along("measured", measured, list(samples), "year", notes=notes, every=True)
        return {key: samples[key].sized(n).measured for key, n in zip(samples, each, strict=True)}
    if measured is not None:
        return {key: fish.sized(measured).measured for key, fish in samples.items()}
    if raised := {key: int(fish.one) for key, fish in samples.items() if fish.one > 1}:
        notes.append(
            caution(
                f"Every count{when(list(raised))} is a multiple of "
                f"{_inputs.listed(dict.fromkeys(raised.values()))}, so the counts seem to have "
                "been raised, and the sample was taken to be that much smaller. Give measured, the "
                "number of fish."
            )
        )
    return {key: fish.measured / raised.get(key, 1) for key, fish in samples.items()}


def scale(fish: Frequency, lower: Any, linf: float, maturity: float) -> list[str]:
    """Refuse a life history that cannot belong to these fish, and warn of a doubtful one."""
    unit, longest = "Are both in the same unit?", fish.upper[fish.count > 0][-1]
    if (median := fish.median) > 1.1 * linf:
        raise DataError(f"linf is {linf:g}, but half of the fish are {median:g} or more. {unit}")
    if words := _slips.far_linf(linf, longest):
        raise DataError(words)
    advice = "The method takes them for fish of that length, which makes the stock look worse."
    slip = strays(fish) or plus_group(fish, advice)
    giants = fish.lower[(fish.count > 0) & (fish.lower > 1.4 * linf)]
    # A name settles it: "lower" as limits, and one like "mid" by a warning of its own.
    named = re.search("low|mid", str(getattr(lower, "name", "")).lower())
    halfway = not named and fish.width > 0.03 * linf
    halfway = halfway and on_limits(fish.middle, fish.width)
    return _slips.told(
        slip,
        f"The longest fish is under {longest:g}, and half are mature only at {maturity:g}. {unit}"
        * bool(longest <= maturity),
        f"There are fish of {_inputs.listed(giants)}, which is far beyond linf ({linf:g}). Look "
        "for a mistyped length, another species, or too low a linf."
        * bool(len(giants) and not slip),
        f"The classes were taken to start at {_inputs.listed(fish.lower[:3])}, but those look like "
        f"midpoints. If they are, subtract {fish.width / 2:g}, or the stock will look better than "
        'it is. If not, give them in a column named "lower".' * bool(halfway),
    )


def life_history(linf: float, maturity: float, M_over_k: float) -> list[str]:
    """Warn of values that seem to be of another kind."""
    return _slips.told(
        f"Fish are taken to mature at {maturity:g}, which is under a fifth of linf ({linf:g}). It "
        "is a length, not an age. Are both in the same unit?" * (maturity < 0.2 * linf),
        f"M_over_k is {M_over_k:g}, where most fish have from 0.5 to 3. It is natural mortality "
        "divided by the growth rate k, not M itself." * (not 0.35 <= M_over_k <= 4.5),
    )


def when(years: list[int | None]) -> str:
    """The words that name some samples, to end a clause."""
    return "" if None in years else f" in {_inputs.listed(years, 8)}"
