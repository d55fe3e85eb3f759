"""Takes an assessment through its stages: data, analyses and advice."""

from __future__ import annotations

from typing import Any

from .._checking import _inputs
from ..errors import DataError, caution
from .analyses.checklist.run import run as run_checklist
from .analyses.choice import choose
from .data.account import account
from .data.reading import read_all
from .data.sources import Input
from .outcome import Assessment
from .settings import Settings


def assess(fish: Any = None, catches: Any = None, **settings: Any) -> Assessment:
    """Assess a stock from your own data, by the method that suits them.

    Ages, or lengths with catches, go to the integrated model; lengths alone to the length-based
    spawning ratio; and catches with an index to the state-space model. The standard analyses of
    Butterworth et al. (1989, chapter VI) are run as a cross-check, or with ``method="checklist"``
    alone.

    Parameters
    ----------
    fish : path, binary file, pandas.DataFrame or dict, optional
        A row for each fish: length, and any of age, mass, maturity, sex, and year or date. Or
        counts by length or by age, in any layout.
    catches : the same, or a list of them, optional
        Years with catches, effort or indices, or trip records with species. Several are joined
        by year.
    **settings
        What the files lack, such as ``max_age``, ``length_unit`` and ``species``; and the
        ``target``. `Settings` has them all.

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
    >>> hake.method, hake.verdict
    ('state_space', 'overfished')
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
    data = read_all(inputs, settings, strict=strict)
    checklist = run_checklist(data)
    found = Assessment._drawn(data, account(data), checklist, choose(data, checklist))
    if found.notes:
        caution(
            f"The assessment has {_inputs.counted(len(found.notes), 'warning')}. See its notes."
        )
    return found
