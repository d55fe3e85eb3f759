"""Separable VPA, which fits the ratios of each cohort's catches in successive years."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..._checking import _inputs, _tables
from ..._common._types import Array, ArrayLike
from ...errors import DataError, FitError, caution
from ...mortality.catch_equations import catch_equation, log_mean_slope
from ...stats.optimise import minimise
from .. import settings
from ..population import Population, age_span, cumulative, most_caught, overall_means
from ..statistical_model.observations import positive


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class SeparablePopulation(Population):
    """A `Population` whose F is a year's level times an age's selectivity.

    Attributes
    ----------
    selectivity : pandas.Series
        By age, and 1 at the reference age.
    residuals : pandas.DataFrame
        Observed less fitted log ratios, at the year and age of the first of the two catches.
    rss : float
        The sum of their squares.
    """

    selectivity: pd.Series
    residuals: pd.DataFrame
    rss: float


def separable(
    catch: pd.DataFrame,
    *,
    M: ArrayLike | pd.DataFrame,
    terminal_F: float,
    terminal_selectivity: float = 1.0,
    reference_age: int | None = None,
) -> SeparablePopulation:
    r"""Fit :math:`F_{y,a} = F_y S_a` to a table of catches (Pope and Shepherd 1982).

    The ratio of a cohort's catches in two successive years does not depend on its size, so
    the F and S are found by least squares on

    .. math:: \ln D_{y,a} = \ln C_{y,a} - \ln C_{y+1,a+1}

    (Bergh 1986, equations 3.16 to 3.23). Each cohort's size is then the geometric mean of what
    its catches imply. All ratios have equal weight, so leave out ages that are seldom caught,
    and any plus group. The catches hardly tell one `terminal_F` or `terminal_selectivity` from
    another: both are assumptions, and there are no standard errors.

    Parameters
    ----------
    catch : pandas.DataFrame
        Numbers caught, by year and age. Ratios that involve a zero are left out.
    M : float, array_like or pandas.DataFrame
        Natural mortality per year.
    terminal_F : float
        F at the reference age in the last year.
    terminal_selectivity : float
        F at the oldest age, as a multiple of F at the reference age.
    reference_age : int, optional
        By default the commonest age in the catch, short of the oldest.

    Examples
    --------
    >>> import linefish as lf
    >>> elf = lf.datasets.load("elf_catch_at_age").loc[:, :5]
    >>> fit = lf.vpa.separable(elf, M=0.4, terminal_F=0.7)
    >>> print(f"{fit.fishing_mortality.loc[1976, 3]:.2f}")
    0.70
    """
    table = _tables.by_year_and_age("catch", catch)
    _tables.unbroken("catch", table)
    settings.in_order("catch", catch)
    years, ages, (n, m) = table.index, table.columns, table.shape
    if min(n, m) < 3:
        raise DataError(f"A separable VPA needs three years and three ages, not {n} and {m}.")
    doubts = settings.undeclared(table, "leave that column out")
    doubts += settings.odd_years(table)
    natural = positive("M", M, table, doubts)
    last_F = _inputs.number("terminal_F", terminal_F, above=0)
    last_S = _inputs.number("terminal_selectivity", terminal_selectivity, above=0)
    age = table.iloc[:, :-1].sum().idxmax() if reference_age is None else reference_age
    if (age := _inputs.whole("reference_age", age)) not in ages[:-1]:
        raise DataError(f"reference_age must be from {ages[0]} to {ages[-2]}, not {age}.")

    logs = np.log(table.where(table > 0).to_numpy())
    observed = logs[:-1, :-1] - logs[1:, 1:]
    known = np.isfinite(observed)
    for word, labels, linked in (("year", years, known.any(1)), ("age", ages, known.any(0))):
        if not linked.all():
            raise FitError(
                f"No cohort was caught both at {word} {_inputs.listed(labels[:-1][~linked])} and "
                f"at the next {word}. Leave out the {word}s with few fish."
            )
    free = [i for i in range(n + m) if i not in (n - 1, n + age - ages[0], n + m - 1)]
    start = np.log([*[last_F] * n, *[1] * (m - 1), last_S])
    found = minimise(
        lambda theta: log_ratios(theta, natural),
        start,
        np.where(known, observed, 0).ravel(),
        known.ravel().astype(float),
        free=free,
        tolerance=1e-12,
        steps=500,
    )
    theta = found.theta[0]
    F = np.exp(np.clip(theta[:n, None] + theta[n:], -100, 100))
    if known.sum() < len(free) or not found.converged[0] or not 1e-9 < F.min() <= F.max() < 30:
        raise FitError(
            "The fit runs away: no steady selectivity gives these catches at this terminal F. "
            "Leave out the ages with few fish, try other terminal values, or give effort or an "
            "index to lf.vpa.statistical."
        )

    alive = np.ones_like(F)
    for a in range(1, m):
        alive[1:, a] = (alive * np.exp(-F - natural))[:-1, a - 1]
    implied = logs - np.log(catch_equation(alive, F=F, M=natural))
    cohort = (np.arange(n)[:, None] - np.arange(m)).ravel()
    size = pd.Series(implied.ravel()).groupby(cohort).transform("mean").to_numpy()
    numbers = pd.DataFrame(alive * np.exp(size.reshape(n, m)), years, ages)
    residuals = observed - log_ratios(theta[None], natural)[0].reshape(known.shape)

    rates, main = pd.DataFrame(F, years, ages), most_caught(table)
    params = overall_means(rates, numbers, main)
    notes = [
        f"These are means over the years: F at {age_span(*main)}, and recruits at age {ages[0]}. "
        f"They assume F = {last_F:g} at age {age} in {years[-1]}, and a selectivity of "
        f"{last_S:g} at age {ages[-1]}.",
        *doubts,
    ]
    if not known.all():
        notes.append(
            caution(
                f"Left out {(~known).sum()} of {known.size} ratios that involve a zero catch, "
                "which makes rare ages look commoner than they are. A cohort that was never "
                "caught has unknown (NaN) numbers."
            )
        )
    return SeparablePopulation(
        title=f"Separable VPA, {years[0]} to {years[-1]}",
        params=params,
        se=params * np.nan,
        notes=tuple(notes),
        numbers=numbers,
        fishing_mortality=rates,
        cumulative_F=pd.DataFrame(cumulative(F, m), years, ages),
        main_ages=main,
        selectivity=pd.Series(np.exp(theta[n:]), ages, name="selectivity"),
        residuals=pd.DataFrame(residuals, years[:-1], ages[:-1]),
        rss=float(np.nansum(residuals**2)),
    )


def log_ratios(theta: Array, M: Array) -> tuple[Array, Array]:
    """ln D and its derivatives, for rows of log F by year followed by log S by age."""
    n, m = M.shape
    d_log_F = np.eye(n + m, n)[:, :, None] + np.eye(n + m, m, -n)[:, None, :]
    F = np.exp(np.clip(theta[:, :n, None] + theta[:, None, n:], -100, 100))
    Z = F + M
    taken = np.log(catch_equation(1.0, F=F, M=M))
    d_taken = (1 + F * log_mean_slope(Z))[:, None] * d_log_F
    ratios = (taken + Z)[:, :-1, :-1] - taken[:, 1:, 1:]
    slopes = (d_taken + F[:, None] * d_log_F)[..., :-1, :-1] - d_taken[..., 1:, 1:]
    return ratios.reshape(len(theta), -1), slopes.reshape(len(theta), n + m, -1)
