"""The table of options: the chance that each reaches the target, and its cost in catch."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..._common._types import Array
from ...projection.forecast import Rule
from ..analyses.status import LIKELY, YEARS, Status
from ..data.held import Data
from ..step import Step
from .advice import OPTIONS

HEADS = {
    "ends_overfishing": "Chance of no overfishing",
    "reaches_target": f"Chance of the target in {YEARS} years",
    "first_catch": "Catch next year",
    "last_catch": f"Catch in {YEARS} years",
}


def table(data: Data, status: Status) -> pd.DataFrame:
    """A row for each rule. Its catches are over those that no change would give in that year."""
    target, usual, rows = data.settings.target, status.forecasts[Rule()], {}
    for rule, found in status.forecasts.items():
        rows[_named(data, rule)] = (
            rule.effort,
            rule.size_limit or np.nan,
            np.mean(found.spawning_ratio >= target),
            np.mean(found.biomass_ratio >= target),
            _over(found.first_catch, usual.first_catch),
            _over(found.last_catch, usual.last_catch),
        )
    return pd.DataFrame.from_dict(rows, orient="index", columns=OPTIONS)


def _over(catch: Array, usual: Array) -> float:
    fished = usual > 0
    return float(np.median(catch[fished] / usual[fished])) if fished.mean() > 0.5 else np.nan


def _named(data: Data, rule: Rule) -> str:
    parts = []
    if rule.effort not in (0, 1):
        parts.append(f"{abs(rule.effort - 1):.0%} {'less' if rule.effort < 1 else 'more'} effort")
    if rule.size_limit:
        parts.append(f"minimum size {rule.size_limit:g} {data.unit('length') or ''}".strip())
    words = " and ".join(parts) or ("no change" if rule.effort else "no fishing")
    return words[0].upper() + words[1:]


def in_words(options: pd.DataFrame) -> pd.DataFrame:
    """The table as a manager sees it. The draws support nothing finer than steps of 5%."""
    shown = {
        head: options[name].map(_cost if name.endswith("catch") else _chance)
        for name, head in HEADS.items()
    }
    return pd.DataFrame(shown)


def _chance(chance: float) -> str:
    steps = round(20 * chance)
    return "under 5%" if steps == 0 else "over 95%" if steps == 20 else f"{5 * steps}%"


def _cost(ratio: float) -> str:
    if not ratio > 0:
        return "none" if ratio == 0 else "–"
    if ratio > 3:
        return "over three times"
    steps = max(round(20 * (ratio - 1)), -19)
    return f"{5 * abs(steps)}% {'more' if steps > 0 else 'less'}" if steps else "same"


def remedy(status: Status, options: pd.DataFrame) -> list[str]:
    """The cut that would end overfishing, and the cheapest option likely to reach the target."""
    said = [_cheapest(options, sure=not status.reservations)]
    if (cut := 5 * round(20 * (1 - min(status.bearable, 1)))) > 0:
        words = "over 95%" if cut == 100 else f"about {cut}%"
        said.insert(0, f"By the best estimate, ending overfishing takes {words} less effort.")
    return said


def _cheapest(options: pd.DataFrame, *, sure: bool) -> str:
    chance, goal = options["reaches_target"], f"likely to reach the target in {YEARS} years"
    likely = options[(20 * chance).round() / 20 > LIKELY]  # as the table shows it
    if options.index[0] in likely.index:
        words = f"the stock is likely to be above the target in {YEARS} years with no change."
        return words.capitalize() if sure else f"If the model is right, {words}"
    if len(options) == 1:
        odds = _chance(chance.iloc[0])
        return f"With no change, the chance of the target in {YEARS} years is {odds}."
    best = likely["first_catch"].fillna(0).idxmax() if len(likely) else chance.idxmax()
    odds = f"{_chance(chance[best])}, against {_chance(chance.iloc[0])} with no change"
    name = best[0].lower() + best[1:]
    if likely.empty:
        return (
            f"No option here has over two chances in three of reaching the target in {YEARS} "
            f"years. The best is {name}, at {odds}."
        )
    if len(likely) == 1:
        return f"Only one option here is {goal}: {name}. Its chance is {odds}."
    return f"Of the options that are {goal}, {name} costs the least. Its chance is {odds}."


def step(data: Data, status: Status, options: pd.DataFrame) -> Step:
    """The table, with what it assumes."""
    found = Step("Options", remedy(status, options), {"Options": in_words(options)})
    found.text.append("Each catch is set beside what no change would give in the same year.")
    found.assumptions.append("In the options, fishing follows effort, and everyone keeps the rule.")
    if options["size_limit"].notna().any():
        dying = data.settings.release_mortality
        found.assumptions.append(
            f"Undersized fish are hooked as before, and {dying:.0%} die (--release-mortality)."
        )
    if status.method == "length_based":
        found.assumptions.append(
            "In the options, recruitment stays as it is, so the target is one for the spawning "
            "per recruit."
        )
    return found
