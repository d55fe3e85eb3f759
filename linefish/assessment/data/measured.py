"""Checks the fish that were read, and puts them in the form that the steps use."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..._checking import _inputs
from ..._checking._lengths import are_whole
from ...errors import DataError
from ...io.doubts import Doubt
from ..settings import CENTIMETRES, IN_A_YEAR, Settings

_OLDEST = 150  # years


def checked(sample: pd.DataFrame, name: str, settings: Settings) -> pd.DataFrame:
    """The fish with ages in years, each class at its midpoint, and a ``count`` for every row.

    ``attrs`` gain ``counted``, whether a row may be many fish, and ``written``, the least, mean
    and greatest length as the file gives them.
    """
    facts, warnings, notes = dict(sample.attrs), [], []
    units, headers = dict(facts["units"]), facts["headers"]
    for column, given in (("length", settings.length_unit), ("age", settings.age_unit)):
        if (stated := units.get(column)) and given and stated != given:
            raise Doubt(
                f"{name} gives {column}s in {stated} ({headers.get(column, 'its headers')!r}), but "
                f"{column}_unit is {given}. Leave the option out, or correct the header.",
                {f"{column}_unit": None},
            )
        if given:
            units[column] = given
    counted = "count" in sample
    fish = sample[sample["count"] > 0].copy() if counted else sample.assign(count=1)
    needed = "length" if "length" in fish else "age"
    if (lacking := fish[needed].isna()).any():
        rows = _inputs.listed(fish.index[lacking].unique())
        count, what = fish["count"][lacking].sum(), "an age" if needed == "age" else "a length"
        warnings.append(f"Left out {count:,.0f} fish without {what}: row {rows}.")
    fish = fish[~lacking].copy()
    if fish.empty:
        raise DataError(f"{name} has no {needed} for any {facts['species'] or 'fish'}.")
    for column in fish.columns.intersection(["mass"] if "lower" in fish else ["length", "mass"]):
        _refuse(
            fish,
            fish[column] == 0,
            name,
            headers,
            column,
            f"the {column} is 0. Leave it empty if unknown",
        )
    if "age" in fish:
        if (parts := IN_A_YEAR.get(units.get("age", ""), 1)) > 1:
            notes.append(f"Ages were turned from {units['age']} into years.")
        ancient = fish["age"] > _OLDEST * parts
        if parts == 1 and (fish["age"] == 99).any() and fish["age"][fish["age"] != 99].max() < 45:
            ancient |= fish["age"] == 99  # A common code for an otolith that cannot be read.
        trouble = f"an age of {fish['age'].max() / parts:g} years is not believable"
        if likely := _unit_of_ages(fish, units):
            raise Doubt(
                f"{name}: the ages run from {fish['age'].min():g} to {fish['age'].max():g}, which "
                f"for these fish look like {likely}. Give age_unit={likely!r}, or "
                "age_unit='years' if they really are.",
                {"age_unit": likely},
            )
        _refuse(
            fish,
            ancient,
            name,
            headers,
            "age",
            f"{trouble}. Give another age_unit=, or say if it is a code",
        )
        fish["age"] /= parts
    if "length" in fish:
        length = fish["length"]
        facts["written"] = (length.min(), np.average(length, weights=fish["count"]), length.max())
        if "lower" in fish:
            fish["length"] = fish["lower"] + facts["width"] / 2
    facts["shares"] = counted and _are_shares(fish)
    if facts["shares"]:
        warnings.append(
            "The counts add up to 1 or to 100, so they look like shares. Multiply each by the "
            "number of fish that were measured: until then, no standard error can be trusted."
        )
    elif counted and not are_whole(fish["count"].to_numpy()):
        warnings.append(
            "The counts are not whole numbers, so they were raised or shared out. They were taken "
            "as fish that were sampled: if fewer were, the standard errors are too small."
        )
    fish.attrs = facts | {
        "units": {**units, "age": "years"},
        "name": name,
        "counted": counted,
        "plus_group": facts["plus_group"] or bool(settings.plus_group),
        "notes": (*facts["notes"], *notes, *warnings),
        "warnings": (*facts["warnings"], *warnings),
    }
    return fish


def _are_shares(fish: pd.DataFrame) -> bool:
    count = fish["count"]
    totals = count.groupby(fish["year"].to_numpy()).sum() if "year" in fish else []
    return not are_whole(count.to_numpy()) and any(
        len(sums) and np.allclose(sums, whole, rtol=0.015)
        for whole in (1, 100)
        for sums in ([count.sum()], totals)
    )


def _refuse(
    fish: pd.DataFrame, bad: pd.Series, name: str, headers: dict[str, str], column: str, words: str
) -> None:
    """Stop at values that are likely to be codes for a missing one."""
    if bad.any():
        header = headers.get(column)
        marks = [f"{f'{header}=' if header else ''}{v:g}" for v in fish[column][bad].unique()[:9]]
        place = f"row {_inputs.listed(np.unique(fish.index[bad]))}"
        place += f", column {header!r}" * bool(header)
        raise Doubt(
            f"{name}, {place}: {words}, or give missing={marks[:3]}.",
            {"missing": marks} if len(marks) < 9 else {},
        )


def _unit_of_ages(fish: pd.DataFrame, units: dict[str, str]) -> str | None:
    """A likelier unit than years, for ages that have none and that would be strange as years."""
    if "age" in units or (ages := fish["age"].dropna()).nunique() < 4:
        return None
    if ages.median() > _OLDEST:
        return "days"
    if not (ages % 12).any() or ages[ages > _OLDEST].nunique() > 3:
        return "months"
    largest = fish.get("length", ages).max() * CENTIMETRES.get(units.get("length", ""), 1)
    small = len(ages) >= 20 and largest < 30 and ages.median() > 10 and ages.max() > 1.5 * largest
    return "months" if small else None
