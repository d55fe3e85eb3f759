"""Power factors, and an index of abundance from which they have been removed."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import special

from .. import _inputs
from .._types import Array, ArrayLike
from ..errors import DataError, FitError, caution
from ..result import Result
from ..stats.regression import line
from . import _records
from ._loglinear import Factors, different_trends, fit_effects, with_a_catch
from ._yearly import Positive, YearlyIndex
from .decline import Trend, trend


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class StandardisedIndex(YearlyIndex):
    """The catch rate that an unchanging fleet would have had. ``params`` is it, by year.

    Attributes
    ----------
    nominal : pandas.Series
        Each year's catch over its effort. Like the index, it is scaled to a mean of 1.
    power : dict
        For each factor, a result whose ``params`` are its levels' catch rates, relative to that
        of the level with the most effort.
    dispersion : float
        A trip's variance over its expected catch, in the unit of the catch.
    """

    power: dict[str, Result]
    dispersion: float
    _cov: Array

    def trend(self) -> Trend:
        """The decline of the index, as `trend` finds it, with errors that allow for the fleet.

        An error in a power factor tilts the whole index, and a jackknife over years cannot see
        that. So the errors are those of the standardisation, unless the jackknife's are larger.
        """
        years = self.params.index.to_numpy(dtype=float)
        fit = trend(years, self.params.to_numpy())
        # The line is linear in the index: these are its derivatives by each year's value.
        each = line(years, np.eye(len(years)), self.params.notna().to_numpy(dtype=float))
        change = each @ fit._model.sensitivity(fit._theta)
        cov, names = change.T @ self._cov @ change, fit.params.index
        if cov[0, 0] <= fit.se["decline"] ** 2:
            return fit
        return replace(
            fit,
            title=fit.title.replace("jackknife errors", "the errors of the standardisation"),
            se=pd.Series(np.sqrt(np.diag(cov)), names),
            cov=pd.DataFrame(cov, names, names),
        )


def standardise(
    year: ArrayLike,
    catch: ArrayLike,
    effort: ArrayLike,
    *,
    factors: Mapping[str, ArrayLike] | pd.DataFrame,
) -> StandardisedIndex:
    r"""Separate the years' effect on catch rates from that of boats, areas and the like.

    .. math:: \text{expected catch} = E \times I_\text{year} \times P_\text{boat}
        \times P_\text{area} \times \dots

    These are the power factors of Butterworth et al. (1989), chapter IV. The model is fitted to
    the catches by Poisson quasi-likelihood, and not to their logarithms, so zeros need no special
    treatment. Each standard error is the larger of two: one for a variance in proportion to the
    expected catch, and the "sandwich" one, which takes the variance from each trip's residual.

    It assumes that trips are independent, and that each level keeps its power through the years.
    There is a warning if the levels follow different trends. A gain in skill or gear that all
    boats share cannot be told from a gain in fish.

    Parameters
    ----------
    year, catch, effort : array-like
        A row for each trip, including those that caught none. Catch may be numbers or mass.
    factors : mapping or DataFrame
        A column for each factor, such as ``trips[["boat", "area"]]``. Each distinct value is a
        level, so put a measurement such as depth into classes first.

    Returns
    -------
    StandardisedIndex
        ``params`` is the index by year, with a mean of 1; ``power`` holds the factors, and
        ``trend()`` gives the decline.

    Raises
    ------
    FitError
        If a factor is confounded with the years, as when the whole fleet is replaced at once.
        Factors that are confounded only with each other leave the index sound, and give a warning.

    Examples
    --------
    >>> import linefish as lf
    >>> year, boat = [1, 1, 1, 2, 2, 2], ["old", "old", "new", "old", "new", "new"]
    >>> catch = [9, 11, 20, 5, 9, 11]
    >>> index = lf.cpue.standardise(year, catch, [1, 1, 1, 1, 1, 1], factors={"boat": boat})
    >>> print(f"{index.params[2] / index.params[1]:.2f}")
    0.50
    """
    if not isinstance(factors, Mapping | pd.DataFrame):
        raise DataError('factors must be named columns, as in factors=trips[["boat", "area"]].')
    named = {str(name): values for name, values in factors.items()}
    if clash := sorted(named.keys() & {"year", "catch", "effort"}):
        raise DataError(f"factors must not include {_inputs.listed(clash)}, which is given apart.")
    data, others = _records.records({"year": year, "catch": catch, "effort": effort}, named)
    catch, effort = data["catch"], data["effort"]
    data.require("catch", catch >= 0, "zero or more")
    data.require("effort", effort > 0, "above zero", "Leave a missing value empty.")
    if not catch.any():
        raise DataError("catch is zero on every trip.")
    given: Factors = {"year": _records.years(data["year"]), **others}
    when, years = given["year"]
    if len(years) < 2:
        raise FitError("An index compares years, so it needs at least two.")
    slips = _records.slips(data, "catch", "effort")
    used, live, barren, notes = with_a_catch(given, catch)
    fit = fit_effects(live, catch[used], effort[used])
    results, unknown, start = {}, [], 0
    for name, (codes, levels) in live.items():
        part = slice(start, start := start + len(levels))
        logs = fit.logs[part]
        if name == "year":
            standard = special.softmax(logs)
            value = standard * (len(levels) + barren[name].drop(levels).count())
        else:
            standard = 1.0 * (np.arange(len(logs)) == np.bincount(codes, effort[used]).argmax())
            value = np.exp(logs - standard @ logs)
        contrast = np.eye(len(logs)) - standard
        variance = np.max([((contrast @ c[part, part]) * contrast).sum(1) for c in fit.covs], 0)
        loose = (np.abs(contrast @ fit.flat[:, part].T) > 1e-6).any(axis=1)
        unknown += [name] if loose.any() else []
        value = pd.Series(np.where(loose, np.nan, value), levels)
        everyone = given[name][1]
        if name == "year":
            change = np.zeros((len(years), len(levels)))
            change[years.get_indexer(levels)] = value.to_numpy()[:, None] * contrast
            cov = max((change @ c[part, part] @ change.T for c in fit.covs), key=np.trace)
        results[name] = {
            "params": value.reindex(everyone).fillna(barren[name].drop(levels)),
            "se": (value * np.sqrt(np.abs(variance))).reindex(everyone),
            "df": fit.df,
        }
    if unknown:
        notes.append(
            caution(
                f"{_inputs.listed(unknown)} are confounded: too few trips link their levels. The "
                "power factors that cannot be separated are NaN. The index is not affected."
            )
        )
    notes += different_trends(live, catch[used], fit)
    nominal = pd.Series(np.bincount(when, catch) / np.bincount(when, effort), years)
    return StandardisedIndex(
        title=f"Catch rate standardised for {_inputs.listed(others) or 'nothing'}, "
        f"{len(catch):,} trips",
        notes=(*data.notes, *slips, *notes),
        **results.pop("year"),
        nominal=nominal / nominal.mean(),
        power={k: Positive(title=f"Power factors by {k}", **v) for k, v in results.items()},
        dispersion=fit.dispersion,
        _cov=cov,
        _label="catch rate, relative to its mean",
    )
