"""Runs the checklist."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable
from typing import Any

import pandas as pd

from .. import _inputs
from ..errors import AssumptionWarning, DataError, FitError, caution
from . import (
    catch_steps,
    findings,
    length_steps,
    life_steps,
    mortality_steps,
    natural_step,
    yield_steps,
)
from .account import account, facts
from .outcome import Assessment
from .reading import read_all
from .settings import Settings
from .sources import Input
from .study import Needs, Step, Study

# In order. Each function's docstring is its step's title.
STEPS: dict[str, Callable[[Study, Step], None]] = {
    "directed_effort": catch_steps.directed,
    "decline": catch_steps.decline,
    "depletion": catch_steps.depletion,
    "dynamic": catch_steps.dynamic,
    "biases": catch_steps.biases,
    "lengths": length_steps.lengths,
    "growth": life_steps.growth_curve,
    "mass": life_steps.length_mass,
    "maturity": life_steps.maturity,
    "ages": mortality_steps.ages,
    "M": natural_step.natural_mortality,
    "Z": mortality_steps.total_mortality,
    "F": mortality_steps.fishing_mortality,
    "Z_on_effort": mortality_steps.mortality_on_effort,
    "per_recruit": yield_steps.curves,
    "risk": yield_steps.risk,
    "sensitivity": yield_steps.sensitivity,
    "size_limits": yield_steps.size_limits,
}
# The methods' notes that the assessment replaces with its own.
_REPLACED = ("The catches stray from a steady decline",)
# A sentence of theirs that advises a change to a call, which the reader of a report cannot make.
_FOR_CALLERS = re.compile(
    r" [A-Z][^.]*(start_depletion|BevertonHolt\.|lf\.\w+\.|model=|plus_group=|is an age in)"
    r"([^.]|\.\S)*\."
)


def assess(fish: Any = None, catches: Any = None, **settings: Any) -> Assessment:
    """Run the standard analyses of Butterworth et al. (1989, chapter VI) on your own data.

    Each step that the data support is done. The others are listed with what they need.

    Parameters
    ----------
    fish : path, binary file, pandas.DataFrame or dict, optional
        A row for each fish: length, and any of age, mass, maturity, sex, and year or date. Or
        counts by length or by age, in any layout.
    catches : the same, or a list of them, optional
        Years with catches, effort or indices, or trip records with species. Several are joined
        by year.
    **settings
        What the files lack, such as ``M``, ``temperature``, ``length_unit`` and ``species``.
        `Settings` has them all.

    Returns
    -------
    Assessment
        Its ``save`` writes the report.

    Raises
    ------
    DataError
        With every doubt about the files, and the settings that would settle them.

    Examples
    --------
    >>> import warnings, linefish as lf
    >>> with warnings.catch_warnings(action="ignore"):
    ...     hake = lf.assess(catches=lf.datasets.load("hake_catch_effort_1955"))
    >>> hake.findings[0]
    'The stock is likely to be overfished.'
    """
    return assessed(fish, catches, settings, strict=False)


def assessed(fish: Any, catches: Any, settings: dict[str, Any], *, strict: bool) -> Assessment:
    """`assess`. Only the command is `strict`, since saved notebooks give a species as a title."""
    Settings.of(settings)
    several = catches if isinstance(catches, list | tuple) else [catches]
    given = {"fish": fish} | {f"catches{f'-{n}' * (n > 1)}": f for n, f in enumerate(several, 1)}
    inputs = {kind: Input.of(file, kind) for kind, file in given.items() if file is not None}
    if not inputs:
        raise DataError("There is nothing to assess. Give a file of fish, of catches, or both.")
    data = read_all(
        inputs.get("fish"), [f for k, f in inputs.items() if k != "fish"], settings, strict=strict
    )
    study, steps = (
        Study(data.settings, data.fish, data.fishing, data.species),
        {"data": account(data)},
    )
    steps["data"].pictures += catch_steps.series_read(study)
    for name, do in STEPS.items():
        steps[name] = _attempt(do, study)
    verdict, found, disagreements = findings.conclude(study)
    doubts = [f"{step.title}: {words}" for step in steps.values() for words in step.warnings]
    if doubts:
        caution(f"The assessment has {_inputs.counted(len(doubts), 'warning')}. See its notes.")
    table = pd.DataFrame.from_dict(study.estimates, orient="index", columns=["estimate", "se"])
    return Assessment(
        title=f"Assessment of {study.species or _inputs.listed(i.name for i in inputs.values())}",
        params=table["estimate"].astype(float).rename(None),
        se=table["se"].astype(float).rename(None),
        notes=tuple(doubts),
        verdict=verdict,
        findings=tuple(found),
        disagreements=tuple(disagreements),
        probabilities=pd.Series(study.chances, dtype=float),
        steps=steps,
        settings=data.settings,
        data=facts(data),
        _study=study,
        _inputs=inputs,
    )


def _for_report(words: str) -> str:
    words = words.replace("catch_curve does not need them.", "For a plus group, give --plus-group.")
    return _FOR_CALLERS.sub("", words)


def _attempt(do: Callable[[Study, Step], None], study: Study) -> Step:
    step = Step(str(do.__doc__))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", AssumptionWarning)
        try:
            do(study, step)
        except Needs as lack:
            step = Step(step.title, not_done=f"It needs {lack}.")
        except (DataError, FitError) as reason:
            step = Step(step.title, not_done=_for_report(str(reason)))
    if step.not_done:
        return step
    said = dict.fromkeys(str(w.message) for w in caught if w.category is AssumptionWarning)
    step.warnings += [_for_report(words) for words in said if not words.startswith(_REPLACED)]
    return step
