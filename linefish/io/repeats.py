"""Keeps one row for a fish that has several, as it may for each ring or for each reader."""

from __future__ import annotations

import numpy as np
import pandas as pd

from .cells import MISSING_VALUE, shown
from .columns import Column
from .headers import recognise
from .sheet import Sheet


def without_repeats(sheet: Sheet, table: pd.DataFrame, tags: Column) -> pd.DataFrame:
    """The table with one row for each fish that `tags` names, or whose rings it numbers.

    A tag is often used again in another sample, or names a whole sample. So rows are taken for
    one fish only if, as a rule, those with one tag agree in length or count its rings from 1.
    """
    if len(tags.cells) == len(table) or len(table) < len(tags.rows):
        return table
    tagged = tags.spread([shown(cell).lower() not in MISSING_VALUE for cell in tags.cells])
    rows = table.assign(tag=tags.codes)[tagged]
    if recognise(tags.header, "annulus")[0]:  # Each fish begins where the rings start again.
        ring = tags.glance()
        if not ((np.diff(ring) == 1) | (ring[1:] <= 1)).all():
            return table
        rows = table.assign(tag=np.cumsum(np.diff(ring, prepend=np.inf) != 1))
    key = ["tag", *rows.columns.intersection(["year", "species"])]
    rows = rows[rows.duplicated(key, keep=False)]
    if rows.empty or "length" not in rows:
        return table
    fish = rows.groupby(key, dropna=False)
    rings = False
    if "age" in rows:
        ages = fish["age"].agg(["min", "max", "nunique", "size"])
        counting = (ages["min"] <= 1) & (ages["max"] - ages["min"] + 1 == ages["size"])
        rings = (counting & (ages["nunique"] == ages["size"])).mean() > 0.8 and len(ages) > 4
    if rings:
        surplus = rows.sort_values("age", ascending=False, kind="stable").duplicated(key)
    elif (fish["length"].nunique() <= 1).mean() > 0.7:
        # Of rows that agree in length, the fullest is kept.
        fullest = rows.iloc[rows.isna().sum(axis=1).argsort(kind="stable")]
        surplus = fullest.duplicated([*key, "length"])
        surplus |= fullest["length"].isna() & fullest.duplicated(key)
    else:
        sheet.notes.append(
            f"Some rows share a value of {tags.header!r} but differ in length, so they were taken "
            "as different fish."
        )
        return table
    kept = table.drop(surplus.index[surplus])
    sheet.warn(
        f"{tags.header!r} shows that some fish have several rows. One of each was kept"
        f"{', the oldest' * bool(rings)}, which leaves {len(kept):,} fish of {len(table):,} rows. "
        "If each row is another fish, give columns={'id': None}."
    )
    return kept
