"""Finds lengths that were mistyped, or that are in another unit."""

from __future__ import annotations

import numpy as np
import pandas as pd

from .._checking._inputs import listed
from ..errors import DataError
from .doubts import Doubt
from .sheet import Sheet

_TENFOLD = 6  # Groups of lengths that differ by this factor are in different units.


def without_strays(sheet: Sheet, fish: pd.DataFrame, header: str) -> pd.DataFrame:
    """Leave out the odd length that is several times any other. Two units are refused."""
    count = fish["count"] if "count" in fish else pd.Series(1.0, fish.index)
    measured = fish.assign(count=count)[(fish["length"] > 0) & (count > 0)]
    counts = measured.groupby("length")["count"].sum()
    if len(counts) < 4:
        return fish
    sizes, total, below = counts.index.to_numpy(), counts.sum(), counts.cumsum().to_numpy()[:-1]
    jumps, above = sizes[1:] / sizes[:-1], total - below
    rare = (above <= max(1, 0.02 * total)) & (jumps > (2 if total >= 30 else 4))
    place = int(rare.argmax() if rare.any() else np.where(below > total / 2, jumps, 0).argmax())
    far = measured["length"] > sizes[place]
    tenfold = measured["length"][far].median() > _TENFOLD * measured["length"][~far].median()
    if (
        set(f"{sizes[-1]:g}") == {"9"}
        and sizes[-1] > 90
        and jumps[-1] > 1.5
        and counts.iloc[-1] > 2
    ):
        mark = f"{f'{header}=' * bool(header)}{sizes[-1]:g}"
        raise Doubt(
            f"{sheet.name}: {counts.iloc[-1]:,.0f} fish have a length of {sizes[-1]:g}, and no "
            f"other is over {sizes[-2]:g}. If that is a code, give missing={[mark]}.",
            {"missing": [mark]},
        )
    if rare.any() or (tenfold and jumps[place] > 2 and above[place] <= 0.1 * total):
        sheet.warn(
            f"Left out {above[place]:,.0f} fish as mistyped, with a length of "
            f"{listed(measured['length'][far])}: row {listed(measured.index[far])}. No other is "
            f"over {sizes[place]:g}."
        )
        return fish[~(fish["length"] > sizes[place])].copy()
    if total >= 100 and counts.iloc[-1] == 1 and jumps[-1] > 1.6:
        row = measured["length"].idxmax()
        sheet.warn(
            f"Check the length of {sizes[-1]:g} in row {row}: no other is over {sizes[-2]:g}."
        )
    if total >= 30:
        _check_one_unit(sheet, measured, sizes, jumps, below / total)
    return fish


def _check_one_unit(
    sheet: Sheet, fish: pd.DataFrame, sizes: np.ndarray, jumps: np.ndarray, below: np.ndarray
) -> None:
    if "year" in fish:
        years = fish.groupby("year")["length"].agg(["median", "size"])
        usual = years["median"][years["size"] >= 10]
        if usual.max() > _TENFOLD * usual.min():
            raise DataError(
                f"{sheet.name}: the lengths are about {usual.max():g} in {usual.idxmax():g}, and "
                f"{usual.min():g} in {usual.idxmin():g}. Put them in one unit, or choose the years "
                "with where=."
            )
    place = int(jumps.argmax())
    if jumps[place] > 2.5 and below[place] <= 0.02:
        rows = listed(fish.index[fish["length"] <= sizes[place]])
        sheet.warn(f"Check the length in row {rows}, which is far below the others.")
    elif jumps[place] > 2:
        sheet.warn(
            f"No fish is between {sizes[place]:g} and {sizes[place + 1]:g} long, and "
            f"{below[place]:.0%} are below that. Check that all the lengths are in one unit."
        )
