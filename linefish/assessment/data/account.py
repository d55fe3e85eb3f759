"""Says what was read, so that the owner of the files can check it against what they know."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ..._checking import _inputs
from ...io.joining import Fishing
from .. import pictures
from ..options import as_options, for_file
from ..step import Picture, Step
from .held import Data

_TAKEN = {"lower": "lower limits", "upper": "upper limits"}


def _number(value: float) -> int | float:
    return round(value) if abs(value - round(value)) < 1e-6 else float(value)


def _figures(value: float) -> str:
    return f"{value:,.2f}".rstrip("0").rstrip(".") if value >= 10 else f"{value:.4g}"


def _years(years: Any) -> str:
    known = np.unique(pd.Series(years).dropna()).astype(int)
    if len(known) < 2:
        return "".join(map(str, known))
    return f"{len(known):,} years from {known[0]} to {known[-1]}"


def _fished_years(fishing: Fishing) -> pd.Index:
    years = fishing.catches.index
    for series in fishing.indices.values():
        years = years.union(series.table["cpue"].dropna().index)
    return years


def facts(data: Data) -> dict[str, Any]:
    """The key ``data`` of ``results.json``."""
    found: dict[str, Any] = dict.fromkeys(
        ["fish", "aged", "mean_length", "class_width", "classes", "years", "total_catch", "indices"]
    )
    if (fish := data.fish) is not None:
        aged = fish["count"][fish["age"].notna()].sum() if "age" in fish else 0
        found |= {"fish": _number(fish["count"].sum()), "aged": _number(aged) or None}
        found |= {"class_width": fish.attrs.get("width"), "classes": fish.attrs.get("classes")}
        if "length" in fish:
            found["mean_length"] = float(fish.attrs["written"][1])
        if fish.attrs["shares"]:
            found |= {"fish": None, "aged": None}
    if (fishing := data.fishing) is not None:
        found |= {
            "years": len(_fished_years(fishing)) or None,
            "indices": [*fishing.indices] or None,
        }
        found["total_catch"] = float(fishing.total.sum()) if len(fishing.total) else None
    tables = [table for table in (data.fish, *data.tables) if table is not None]
    found["unused_columns"] = [header for table in tables for header in table.attrs["unused"]]
    return found


def _of_fish(fish: pd.DataFrame) -> list[str]:
    facts, count = fish.attrs, fish["count"]
    words = f"{facts['name']}: {'shares of the' if facts['shares'] else f'{count.sum():,.0f}'} fish"
    if facts["counted"]:
        words += ", counted by " + " and ".join(n for n in ("length", "age") if n in fish)
    if "year" in fish and fish["year"].notna().any():
        words += f", in {_years(fish['year'])}"
    lines, unit = [f"{words}."], f" {facts['units'].get('length', '')}".rstrip()
    if "length" in fish:
        least, mean, most = facts["written"]
        words = f"Lengths run from {least:g} to {most:g}{unit}, with a mean of {mean:.2f}{unit}"
        if taken := _TAKEN.get(facts.get("classes", "")):
            middle = np.average(fish["length"], weights=count)
            words += f" by the classes' {taken}, or {middle:.2f} by their midpoints"
        elif "classes" in facts:
            words += " by the classes' midpoints"
        lines.append(f"{words}." + " Their unit is not given (--length-unit)." * (not unit))
    if "age" in fish and (aged := fish["age"].notna()).any():
        lines.append(
            f"{count[aged].sum():,.0f} are aged, from {fish['age'].min():.3g} to "
            f"{fish['age'].max():.3g} years{' and over' * facts['plus_group']}."
        )
    others = [
        f"{count[rows].sum():,.0f} {what}"
        for name, what in (("mass", "weighed"), ("mature", "staged for maturity"))
        if name in fish and (rows := fish[name].notna()).any()
    ]
    if "sex" in fish:
        others += [
            f"{n:,.0f} {sex}" for sex, n in count.groupby(fish["sex"].to_numpy()).sum().items()
        ]
    return [" ".join(lines + [f"There are {_inputs.listed(others)}."] * bool(others))]


def _of_series(kind: str, name: str, values: pd.Series) -> str:
    values = values.dropna()
    least, most = (_figures(value) for value in (values.min(), values.max()))
    if values.empty:
        return f"{kind} {name!r}: no values."
    return f"{kind} {name!r}: {_years(values.index)}, between {least} and {most}."


def _of_fishing(fishing: Fishing, trips: str) -> list[str]:
    lines = []
    if len(fishing.total):
        lines.append(
            f"Catch: {_years(fishing.total.index)}, {_figures(fishing.total.sum())}"
            f"{f' {fishing.unit}' * bool(fishing.unit)} in all."
        )
    if len(fishing.catches.columns) > 1:
        lines += [_of_series("Catch", str(n), values) for n, values in fishing.catches.items()][:20]
    lines += [_of_series("Effort", str(n), values) for n, values in fishing.efforts.items()][:20]
    for name, series in list(fishing.indices.items())[:40]:
        errors = " It has errors." * ("se" in series.table)
        lines.append(_of_series("Index", name, series.table["cpue"]) + errors)
    return lines or [trips]


def _columns(table: pd.DataFrame) -> str:
    """Which column gave what, and which gave nothing."""
    facts = table.attrs
    read = [f"{ours} from {theirs!r}" for ours, theirs in facts["headers"].items()]
    for name in ("catch", "effort", "cpue", "se"):
        if heads := [repr(own[name][0]) for own in facts.get("owners", {}).values() if name in own]:
            read.append(f"{name} from {_inputs.listed(heads, 8)}")
    read += filter(None, [facts.get("layout")])
    return f"Read in {facts['name']}: {'; '.join(read)}."


def in_brief(data: Data) -> str:
    """What was read, in one sentence."""
    parts = []
    if (fish := data.fish) is not None:
        counts = facts(data)
        words = f"{counts['fish']:,.0f} fish" if counts["fish"] else "shares of the fish"
        if "length" in fish:
            least, _, most = fish.attrs["written"]
            words += f" of {least:g} to {most:g} {data.unit('length') or ''}".rstrip()
        if counts["aged"]:
            words += f" ({counts['aged']:,.0f} aged)"
        if "year" in fish and fish["year"].notna().any():
            words += f", sampled in {_years(fish['year'])}"
        parts.append(words)
    if (fishing := data.fishing) is not None:
        if len(fishing.total):
            parts.append(f"catches in {_years(fishing.total.index)}")
        if fishing.indices:
            kind = f"{n} indices" if (n := len(fishing.indices)) > 1 else "a catch rate or index"
            parts.append(f"{kind} in {_years(fishing.of_indices('cpue').dropna(how='all').index)}")
    return f"Read: {'; '.join(parts) or 'no fish, catch or index of one species'}."


def account(data: Data) -> Step:
    """The first step of the report."""
    step, notes = Step("The data"), list(data.assumed)
    step.warnings += data.assumed
    if data.fish is not None:
        step.text += _of_fish(data.fish)
    if (fishing := data.fishing) is not None:
        several = fishing.trips is not None and data.species is None
        step.text += _of_fishing(
            fishing,
            "The catches are of several species. Choose one with --species."
            if several
            else "The file of catches has no catch and no catch rate.",
        )
        series = {
            "Catches": fishing.catches,
            "Efforts": fishing.efforts,
            "Indices": fishing.of_indices("cpue"),
            "Errors of the indices": fishing.of_indices("se"),
        }
        step.tables |= {name: table for name, table in series.items() if not table.empty}
        if len(fishing.catches) > 1:
            draw = partial(
                pictures.lines, fishing.catches, f"catch ({fishing.unit or 'as in the file'})"
            )
            step.pictures.append(Picture("The catch in each year.", draw))
    for table in (data.fish, *data.tables):
        if table is not None:
            kind = "fish" if table is data.fish else "catch"
            step.text += [_columns(table), *(for_file(kind, note) for note in table.attrs["notes"])]
            step.warnings += [for_file(kind, note) for note in table.attrs["warnings"]]
            if data.settings.species and not table.attrs["species"]:
                notes.append(
                    f"All of {table.attrs['name']} was taken to be {data.settings.species}."
                )
    if data.fishing is not None:
        notes += data.fishing.notes + data.fishing.warnings
        step.warnings += data.fishing.warnings
    step.text = [as_options(words) for words in step.text + notes]
    step.warnings = [as_options(words) for words in dict.fromkeys(step.warnings)]
    return step
