"""A standard error of mortality that allows for differences between years."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ..._checking import _inputs
from ..._checking._tables import by_year_and_age
from ...errors import AssumptionWarning, DataError, caution
from ...result import Result
from ...stats.resampled import Resampled
from ._survival import NOT_COUNTS, SCATTER

if TYPE_CHECKING:
    pass


def jackknife_years(
    catch: pd.DataFrame, method: Callable[..., Result], **settings: Any
) -> Resampled:
    """Estimate mortality from the catch of all years together, leaving out each year in turn.

    The standard error then allows for differences between years, which counting fish does not
    (Butterworth et al. 1989, chapter V). It treats the years as independent. Neighbouring years
    share year classes, so it is only approximate, and it cannot show a bias common to all years.

    Parameters
    ----------
    catch : pandas.DataFrame
        Years in the index, and ages in the columns.
    method : function
        An estimator that takes ``age, catch``, such as `mean_age` or `catch_curve`.
    **settings
        Passed on to it.

    Examples
    --------
    >>> import linefish as lf
    >>> elf = lf.datasets.load("elf_catch_at_age")
    >>> fit = lf.mortality.jackknife_years(elf, lf.mortality.mean_age, full_age=3)
    >>> print(f"{fit.params['Z']:.2f}, {fit.se['Z']:.2f}")
    1.14, 0.09
    """
    table = by_year_and_age("catch", catch)
    if not callable(method):
        raise DataError(
            f"method must be a function, such as lf.mortality.mean_age, not {method!r:.60}."
        )
    fished, notes = table.to_numpy().any(axis=1), []
    if not fished.all():
        notes.append(f"Left out {_inputs.listed(table.index[~fished])}, with no catch.")
    years, values = table.index[fished], table.to_numpy()[fished]

    def fit(kept: np.ndarray | slice) -> Result:
        return method(table.columns, values[kept].sum(axis=0), **settings)

    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always", AssumptionWarning)
        whole = fit(slice(None))
        jackknife = Resampled.leaving_out(
            lambda kept: fit(kept).params, years, "year", whole._positive
        )
    warned = {str(warning.message) for warning in raised}
    for note in (*whole.notes, *jackknife.notes):
        if not note.startswith((SCATTER, NOT_COUNTS)):
            notes.append(caution(note) if note.startswith(tuple(warned)) else note)
    if len(years) < 5:
        notes.append(caution(f"With only {len(years)} years the standard errors are rough."))
    return replace(jackknife, title=f"{whole.title}. {jackknife.title}", notes=tuple(notes))
