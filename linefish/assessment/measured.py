"""Checks the fish that were read, and puts them in the form that the steps use."""

from __future__ import annotations

import numpy as np
import pandas as pd

from .. import _inputs
from .._lengths import are_whole
from ..errors import DataError
from ..io.doubts import Doubt
from .settings import CENTIMETRES, IN_A_YEAR, Settings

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
        if ancient.sum() > fish["age"].count() / 2 and fish["age"][ancient].nunique() > 3:
            raise Doubt(
                f"{name}: {trouble}. If the ages are in days, give age_unit='days'.",
                {"age_unit": "days"},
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
        fish = _without_slips(fish, warnings)
        length = fish["length"]
        facts["written"] = (length.min(), np.average(length, weights=fish["count"]), length.max())
        if "lower" in fish:
            fish["length"] = fish["lower"] + facts["width"] / 2
        _check_age_unit(fish, name, units)
    if counted and not are_whole(fish["count"].to_numpy()):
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


def _refuse(
    fish: pd.DataFrame, bad: pd.Series, name: str, headers: dict[str, str], column: str, words: str
) -> None:
    """Stop at values that are likely to be codes for a missing one."""
    if bad.any():
        header = headers.get(column)
        marks = [f"{f'{header}=' if header else ''}{v:g}" for v in fish[column][bad].unique()[:9]]
        raise Doubt(
            f"{name}, row {_inputs.listed(fish.index[bad])}, column {header or column!r}: {words}, "
            f"or give missing={marks[:3]}.",
            {"missing": marks} if len(marks) < 9 else {},
        )


def _check_age_unit(fish: pd.DataFrame, name: str, units: dict[str, str]) -> None:
    """Stop at ages that have no unit, if in years they would make a fish grow too slowly."""
    centimetres = CENTIMETRES.get(units.get("length", ""), 1)
    if (
        "age" in fish
        and "age" not in units
        and fish["age"].count() >= 20
        and (
            fish["age"].median() > 10
            and fish["age"].max() > 1.5 * centimetres * fish["length"].max()
        )
        and centimetres * fish["length"].max() < 30
    ):
        raise Doubt(
            f"{name}: the ages reach {fish['age'].max():g}, although no fish is longer "
            f"than {fish['length'].max():g}. Give age_unit='months', or age_unit='years' "
            "if they really are.",
            {"age_unit": "months"},
        )


def _without_slips(fish: pd.DataFrame, warnings: list[str]) -> pd.DataFrame:
    """Leave out the odd length that is several times any other, and point out other wide gaps."""
    counts = fish.groupby("length")["count"].sum()
    if len(counts) < 4:
        return fish
    sizes, total = counts.index.to_numpy(), counts.sum()
    jumps, above = sizes[1:] / np.maximum(sizes[:-1], 1e-9), total - counts.cumsum().to_numpy()[:-1]
    slipped = (above <= max(1, 0.02 * total)) & (jumps > (2 if total >= 30 else 4))
    if slipped.any():
        usual = sizes[slipped.argmax()]
        far = fish["length"] > usual
        warnings.append(
            f"Left out {fish['count'][far].sum():,.0f} fish as mistyped, with a length of "
            f"{_inputs.listed(fish['length'][far].astype(float))}: row "
            f"{_inputs.listed(fish.index[far])}. No other is over {usual:g}."
        )
        return fish[~far].copy()
    apart = (jumps > 2.5) & ("lower" not in fish and total >= 30)
    if apart.any() and total - above[place := int(apart.argmax())] <= 0.02 * total:
        rows = _inputs.listed(fish.index[fish["length"] <= sizes[place]])
        warnings.append(f"Check the length in row {rows}, which is far below the others.")
    elif apart.any():
        warnings.append(
            f"No fish is between {sizes[place]:g} and {sizes[place + 1]:g} long, with "
            f"{total - above[place]:,.0f} below and {above[place]:,.0f} above. Check that all the "
            "lengths are in one unit."
        )
    return fish
