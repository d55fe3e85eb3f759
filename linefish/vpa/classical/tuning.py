"""VPA whose terminal F is set from fishing effort, and its retrospective analysis."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import optimize

from ..._checking import _inputs, _series
from ..._common._types import Array, ArrayLike
from ...errors import DataError, FitError, caution
from ..population import Population
from ..retrospective import Retrospective, Run
from .pope_and_exact import Cohorts, Solution

FEWEST_YEARS = 4
LOWEST, HIGHEST = 1e-3, 10.0  # the F, at the most fished age and mean effort, that can be believed


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class TunedPopulation(Population):
    """A `Population` whose terminal F came from effort.

    Attributes
    ----------
    catchability : pandas.Series
        The F that one unit of effort causes, by age.
    """

    catchability: pd.Series
    _cohorts: Cohorts
    _effort: Array

    def retrospective(
        self, *, years: int = 5, between: tuple[int, int] | None = None
    ) -> Retrospective:
        """Tune again without the last year, then without the last two, and so on.

        Revisions that all go one way show that an assumption is wrong (Mohn 1999). Their absence
        does not show that the assumptions are right.

        Parameters
        ----------
        years : int
            The most years to take away.
        between : tuple of int, optional
            The first and last age over which to average F. By default, the main ages.
        """
        years, ages = _inputs.whole("years", years, at_least=1), self._ages(between)
        index, columns = self.numbers.index, self.numbers.columns
        if len(index) - years < FEWEST_YEARS:
            raise DataError(
                f"Taking {years} of the {len(index)} years away leaves too few: tuning needs "
                f"{FEWEST_YEARS}."
            )
        runs: dict[int, Run | None] = {}
        for kept in range(len(index) - years, len(index) + 1):
            try:
                found, _ = _tune(self._cohorts.first(kept), self._effort[:kept])
            except (DataError, FitError):
                runs[index[kept - 1]] = None
                continue
            numbers, F = (pd.DataFrame(part, index[:kept], columns) for part in found[:2])
            runs[index[kept - 1]] = numbers, F
        return Retrospective._of(runs, ages, "tuned")


def tuned(
    catch: pd.DataFrame,
    effort: ArrayLike,
    *,
    M: ArrayLike | pd.DataFrame,
    method: str = "pope",
    plus_group: bool = False,
) -> TunedPopulation:
    r"""A VPA in which each cohort's terminal F is in proportion to that year's effort.

    .. math:: F_{y,a} = q_a E_y, \qquad q_a = \sum_y F_{y,a} \Big/ \sum_y E_y

    The first equation starts each cohort. The second takes the catchability q from the cells in
    which the VPA calculates F. The result is the q for which the two agree: the *ad hoc* tuning
    of Butterworth et al. (1989, chapter V). The oldest age, where F is never calculated, takes
    the mean q of the two ages before it, or of one if the table has fewer than five ages. A plus
    group takes the same.

    Besides the assumptions of `run`, catchability must not change over the years, nor fall at
    the oldest ages. An error in the last year's effort passes straight into that year's F. If
    the old ages hold many zeros, F comes out too low: pool them in a plus group.

    Parameters
    ----------
    catch, M, method, plus_group
        As for `run`.
    effort : array-like
        Effort in any unit: one value for each year, or a Series with years in its index. It may
        be missing, except in the last year of fishing, and zero only where the catch is.

    Returns
    -------
    TunedPopulation

    Examples
    --------
    A simulated stock in which F is 0.05 for each unit of effort:

    >>> import numpy as np, pandas as pd, linefish as lf
    >>> effort, fish, rows = [8, 10, 9, 12, 14, 16], np.array([900, 500, 200, 80]), []
    >>> for E in effort:
    ...     rows.append(lf.mortality.catch_equation(fish, F=0.05 * E, M=0.2))
    ...     fish = np.append(1000, lf.mortality.survivors(fish, 0.05 * E + 0.2)[:-1])
    >>> catch = pd.DataFrame(rows, index=range(2001, 2007), columns=[1, 2, 3, 4])
    >>> stock = lf.vpa.tuned(catch, effort, M=0.2, method="exact")
    >>> print(f"{stock.mean_F()[2006]:.3f}")
    0.800
    """
    cohorts = Cohorts.of(catch, M, method, plus_group)
    effort, notes = _effort(effort, cohorts)
    found, q = _tune(cohorts, effort)
    return TunedPopulation._of(
        cohorts,
        found,
        title="Tuned VPA",
        notes=notes + _doubts(cohorts, found),
        catchability=pd.Series(q, index=cohorts.catch.columns, name="q"),
        _cohorts=cohorts,
        _effort=effort,
    )


def _effort(given: Any, cohorts: Cohorts) -> tuple[Array, list[str]]:
    """Effort by year, with NaN in the years that say nothing of catchability."""
    years, closed = cohorts.catch.index, cohorts.closed
    notes: list[str] = []
    effort = _inputs.along("effort", given, years, "year", notes=notes)
    if (below := effort < 0).any():
        raise DataError(f"effort is below zero in {_inputs.listed(years[below])}.")
    if (idle := (effort == 0) & ~closed).any():
        raise DataError(
            f"effort is zero in {_inputs.listed(years[idle])}, but fish were caught. If the effort "
            "is not known, leave it missing (NaN)."
        )
    if np.isnan(effort[~closed][-1]):
        raise DataError(
            f"effort is missing in {years[~closed][-1]}, the last year of fishing, whose F it must "
            "set. A Series needs the years in its index."
        )
    for gaps, words in (
        (np.isnan(effort) & ~closed, "Effort is missing"),
        ((effort > 0) & closed, "There was effort but no catch"),
    ):
        if gaps.any():
            where = _inputs.listed(years[gaps])
            notes.append(caution(f"{words} in {where}. The tuning uses the other years."))
    if not cohorts.notes:  # a year that was all but closed is named once
        notes += _series.jumps("effort", effort, years)
    return np.where(closed, np.nan, effort), notes


def _tune(cohorts: Cohorts, effort: Array) -> tuple[Solution, Array]:
    """Find the catchabilities that the VPA gives back unchanged."""
    usable, ages = ~np.isnan(effort), cohorts.true_ages
    if usable.sum() < FEWEST_YEARS or not usable[~cohorts.closed][-1]:
        raise DataError(
            f"Tuning needs both catch and effort in at least {FEWEST_YEARS} years, including the "
            f"last. There are {usable.sum()}."
        )
    unit = effort[usable].mean()
    relative, tied = effort / unit, 2 if ages >= 5 else 1
    # F is calculated in a cell only if its cohort is caught again. Counting the zeros that follow
    # a cohort's last catch, but not that catch, would drag q down.
    caught = cohorts.catch.to_numpy()[:, :ages] > 0
    again = np.zeros_like(caught)
    for y in reversed(range(len(caught) - 1)):
        again[y, :-1] = (caught[y + 1] | again[y + 1])[1:]
    used = (usable[:, None] & again)[:, :-1]
    if (blind := ~(used & caught[:, :-1]).any(axis=0)).any():
        where = _inputs.listed(cohorts.catch.columns[: ages - 1][blind])
        raise FitError(
            f"There is no catchability for age {where}: no cohort was caught both at that age and "
            "later. Drop an empty young age, or pool the old ages in a plus group."
        )
    exposure = (used * np.nan_to_num(relative)[:, None]).sum(axis=0)

    def solve(log_q: Array) -> tuple[Solution, Array]:
        q = np.exp(np.clip(log_q, -40, np.log(2 * HIGHEST)))
        q = np.append(q, [q[-tied:].mean()] * (1 + cohorts.plus_group))

        def rule(row: int, F: Array) -> Array:
            if usable[row]:
                return q * relative[row]
            known = F > 0  # without effort, go by the year's other cohorts
            return q * (F[known].sum() / q[known].sum() if known.any() else np.nan)

        return cohorts.solve(rule), q

    def change(log_q: Array) -> Array:
        F = solve(log_q)[0].F[:, : ages - 1]
        return np.log(np.nansum(np.where(used, F, 0), axis=0) / exposure) - log_q

    # Plain repetition heads for the solution but can take thousands of rounds to arrive, so a
    # root finder finishes the job. Coming from above avoids the false solution of no fishing.
    log_q = np.zeros(ages - 1)
    for rounds in (4, 30, 200):
        for _ in range(rounds):
            log_q = log_q + change(log_q)
        root = optimize.root(change, log_q, options={"xtol": 1e-11, "maxfev": 30 * ages})
        if np.abs(root.fun).max() < 1e-9 and LOWEST < np.exp(root.x.max()) < HIGHEST:
            found, q = solve(root.x)
            return found, q / unit
    raise FitError(
        "The tuning does not settle on a believable F. That happens when the catches of a cohort "
        "fall no faster than M alone would make them, or when effort does not track F. Check M "
        "and the oldest ages, or use lf.vpa.run with a range of terminal F."
    )


def _doubts(cohorts: Cohorts, found: Solution) -> list[str]:
    """Warn if fishing is too light for the early years to be free of the terminal values."""
    lifetime = float(np.nansum(np.nanmean(found.F[:, : cohorts.true_ages], axis=0)))
    if lifetime >= 1:
        return []
    return [
        caution(
            f"F adds up to only {lifetime:.2f} over a cohort's life, so the catches say little "
            "about the size of the stock. Small errors in M or in the data change it greatly."
        )
    ]
