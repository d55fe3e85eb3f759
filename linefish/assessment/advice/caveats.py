"""What the usual doubts would do to the verdict, and the three that matter most."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..._checking import _inputs
from ..analyses.status import CHANCES, Position, Status
from ..step import Step
from ..words import level
from .advice import DOUBTS
from .verdict import verdict

MOST = 3
_SLIGHT = 0.03  # a smaller shift in both shares is not worth a manager's time
_SHARES = ("the spawning ratio would be", "the stock would be at", "the stock would be heading for")
_BECOMES = {
    "overfished": "the verdict would be that the stock is overfished or heading that way",
    "not overfished": "the verdict would be that the stock is sound",
    "unclear": "the data could not tell whether the stock is overfished",
    "conflicting": "the data could not tell whether the stock is overfished",
}


class _Trial(NamedTuple):
    changes: bool  # the verdict
    effect: float
    kind: str
    words: str


def weigh(status: Status, target: float) -> tuple[list[str], pd.DataFrame, Step]:
    """The caveats, the table of doubts, and the step that shows it."""
    base, step = verdict(status, status.position, target), Step("The usual doubts")
    if not status.trials:
        step.text.append("They were not tried (--no-doubts).")
        return [], pd.DataFrame(columns=DOUBTS), step
    rows, trials, flips = {"as assessed": _row(status, status.position, target)}, [], []
    for doubt, position in status.trials:
        if position is None:
            step.text.append(f"The model cannot be fitted if {doubt.words}.")
            continue
        row = rows[f"if {doubt.words}"] = _row(status, position, target)
        effect, moved = _moved(status, position)
        ending = f", and {_BECOMES[row[-1]]}." if row[-1] != base else ". The verdict would stand."
        trials.append(
            _Trial(row[-1] != base, effect, doubt.kind, f"If {doubt.words}, {moved}{ending}")
        )
        flips += [f"if {doubt.words}"] * (row[-1] != base)
    table = pd.DataFrame.from_dict(rows, orient="index", columns=DOUBTS)
    step.text[:0] = [
        "An interval trusts the form of the model. So the model was fitted again, with one "
        "assumption changed each time.",
        f"The verdict would change {_inputs.listed(flips, 9).replace(' and if', ' or if')}."
        if flips
        else "None of these would change the verdict.",
    ]
    shown = table.drop(columns="verdict").dropna(axis=1).map(level)
    step.tables["The usual doubts"] = shown.assign(verdict=table["verdict"])
    # That a stock may be lower than it seems is no news once it is flagged.
    told = {k: w for k, w in status.reservations.items() if k != "start" or base != "overfished"}
    return _ranked(trials, told), table, step


def _row(status: Status, position: Position, target: float) -> list[Any]:
    shares, chances = (
        (one.value if one else np.nan for one in position[:2]),
        position.chances(target),
    )
    return [*shares, *(chances.get(n, np.nan) for n in CHANCES), verdict(status, position, target)]


def _moved(status: Status, position: Position) -> tuple[float, str]:
    """How far the share that moves most does so, and that in words."""
    return max(
        (
            abs(min(new.value, 1) - min(old.value, 1)),
            f"{words} {level(new.value)}, not {level(old.value)}",
        )
        for words, old, new in zip(_SHARES, status.position, position, strict=True)
        if old and new
    )


def _ranked(trials: list[_Trial], reservations: dict[str, str]) -> list[str]:
    """The gravest trial of each kind, with its reservation. Those that change the verdict lead."""
    gravest = {trial.kind: trial for trial in sorted(trials)}
    ranked = [
        f"{reservations.get(trial.kind, '')} {trial.words}".strip()
        for trial in sorted(gravest.values(), reverse=True)
        if trial.changes or trial.effect > _SLIGHT or trial.kind in reservations
    ]
    return ranked[:MOST]
