"""VPA from assumed terminal values."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..._checking import _inputs, _tables
from ..._common._types import Array, ArrayLike
from ...errors import DataError, caution
from .. import settings
from ..population import Population
from .pope_and_exact import Cohorts


def run(
    catch: pd.DataFrame,
    *,
    M: ArrayLike | pd.DataFrame,
    method: str = "pope",
    terminal_F: ArrayLike | pd.DataFrame | None = None,
    extinct_from: int | None = None,
    plus_group: bool = False,
    terminal_numbers: Mapping[int, float] | pd.Series | None = None,
) -> Population:
    r"""Rebuild each cohort from its catches, working back from an assumption about its end.

    .. math::

        N_{y,a} &= N_{y+1,a+1}\, e^{M} + C_{y,a}\, e^{M/2} \qquad \text{(Pope)} \\
        N_{y,a} &= N_{y+1,a+1}\, e^{M} + C_{y,a}\, M / (1 - e^{-M}) \qquad \text{(MacCall)} \\
        F_{y,a} &= \ln(N_{y,a} / N_{y+1,a+1}) - M

    These are equations 5.5 and 5.6 of Butterworth et al. (1989), with MacCall's corrected. They
    assume that M and the ages are right, that no fish enter or leave, and that the table holds
    the whole catch. If it holds a constant share of it, F is right and the numbers are relative.

    Parameters
    ----------
    catch : pandas.DataFrame
        Numbers caught, with rising years in the index and rising ages in the columns.
    M : float, array-like or pandas.DataFrame
        Natural mortality per year: one value, one for each age, or a table by year and age.
        A Series or a dictionary is matched by age.
    method : {"pope", "maccall", "exact"}
        Pope takes the catch at mid-year, and MacCall spreads it through the year. ``"exact"``
        solves the catch equation itself.
    terminal_F : float, array-like or pandas.DataFrame, optional
        F in the last year and at the oldest age, in any of the forms that M takes. The catch
        equation turns it into numbers. A cohort that ends in zeros starts from its last catch.
    extinct_from : int, optional
        In place of `terminal_F`: no fish survives the oldest age, and none of this age or more is
        alive after the last year. Younger cohorts are unfinished, and so NaN.
    plus_group : bool
        Whether the last column holds all older fish too. Cohorts then end at the age before it.
        `terminal_F` holds in both columns, and the group's numbers come from its own catch.
        There is a warning if the last column looks like a plus group that was not declared.
    terminal_numbers : dict or pandas.Series, optional
        The fish alive at the start of the year after the last, by their age then. For the
        cohorts that it names, it overrides the other two assumptions.

    Returns
    -------
    Population

    Examples
    --------
    >>> import linefish as lf
    >>> elf = lf.vpa.run(lf.datasets.load("elf_catch_at_age"), M=0.4, extinct_from=7)
    >>> print(f"{elf.numbers.loc[1959, 2]:.0f}, {elf.fishing_mortality.loc[1960, 3]:.2f}")
    3385, 0.91
    """
    cohorts = Cohorts.of(catch, M, method, plus_group)
    if terminal_F is None and extinct_from is None and terminal_numbers is None:
        raise DataError(
            "Catches alone cannot say how many fish are left. Give terminal_F, extinct_from or "
            "terminal_numbers; or, if you have effort, use lf.vpa.tuned."
        )
    if terminal_F is not None and extinct_from is not None:
        raise DataError("Give terminal_F or extinct_from, not both: each sets the oldest age.")
    left, notes = np.full(cohorts.catch.shape, np.nan), list[str]()
    if extinct_from is not None:
        if plus_group:
            raise DataError(
                "extinct_from says that no fish survives the oldest age, but those in a plus group "
                "do. Give terminal_F instead."
            )
        extinct_from = _inputs.whole("extinct_from", extinct_from)
        left[:, -1] = left[-1, cohorts.catch.columns + 1 >= extinct_from] = 0
    if terminal_numbers is not None:
        given = _survivors(terminal_numbers, cohorts, notes)
        left[-1] = np.where(np.isnan(given), left[-1], given)
    if terminal_F is None:
        found = cohorts.solve(None, left)
    else:
        assumed = settings.rates("terminal_F", terminal_F, cohorts.catch, notes)
        found = cohorts.solve(lambda row, _: assumed[row], left)
        if (highest := found.F[found.assumed].max(initial=0)) > 5:
            notes.append(
                caution(f"terminal_F reaches {highest:g}. It is a rate per year, not a percentage.")
            )
    caught = cohorts.catch.to_numpy()
    last, rebuilt = caught[left == 0].sum(), caught[~np.isnan(found.numbers)].sum()
    if last > 0.05 * rebuilt:
        notes.append(
            caution(
                f"The cohorts that are assumed to die out gave {last / rebuilt:.0%} of the catch "
                "in their final year, so many fish probably survived. If so, F is too high and "
                "the numbers too low. Give terminal_F instead."
            )
        )
    return Population._of(cohorts, found, title="VPA", notes=notes)


def _survivors(given: Any, cohorts: Cohorts, notes: list[str]) -> Array:
    """The survivors of each cell of the last year, or NaN."""
    name = "terminal_numbers"
    if not isinstance(given, Mapping | pd.Series) or not len(given):
        raise DataError(f"{name} must give numbers by age, such as {{3: 1200, 4: 500}}.")
    series = pd.Series(given)
    ages = _tables.whole_labels(name, "age", series.index)
    values = pd.Series(_inputs.numeric(name, series), ages)
    later = cohorts.catch.columns + 1
    possible = later[:-2] if cohorts.plus_group else later
    if len(stray := ages.difference(possible)):
        raise DataError(
            f"{name} has the age {_inputs.listed(stray)}. It counts the fish at the start of "
            f"{cohorts.catch.index[-1] + 1}, when the cohorts that can be followed are aged "
            f"{possible[0]} to {possible[-1]}."
        )
    if (bad := ~(values >= 0)).any():
        raise DataError(f"{name} is missing or below zero at age {_inputs.listed(ages[bad])}.")
    return _inputs.along(name, given, later, "age", notes=notes)
