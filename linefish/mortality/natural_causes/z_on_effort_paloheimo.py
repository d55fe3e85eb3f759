"""Natural mortality from how total mortality follows effort."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from ..._checking import _inputs
from ..._checking._tables import whole_labels
from ..._common._types import Array, ArrayLike
from ...errors import DataError, FitError, caution
from ...stats.curve import CurveFit, require_spread
from ...stats.moments import line
from ...stats.regression import Line
from ..catch_equations import mean_numbers
from ..from_ages.following_cohorts import yearly_falls


class _Split(Line):
    names = positive = ("M", "q")


def z_on_effort(effort: ArrayLike, Z: ArrayLike) -> CurveFit:
    r"""Split total mortality by a line through periods of different effort.

    .. math:: Z = M + q E

    It needs a wide range of effort, a constant catchability q, and a Z that belongs to the same
    period as each effort (Sparre and Venema 1998, section 4.6). A catch curve's Z lags behind
    effort, which flattens the line and makes M too high. With only two periods this is
    Silliman's method, which has no standard error.

    Returns
    -------
    CurveFit
        With ``M``, per year, and ``q``, per year and unit of effort.

    Examples
    --------
    >>> import linefish as lf
    >>> fit = lf.mortality.z_on_effort([10, 20, 30, 40], [0.41, 0.58, 0.82, 0.99])
    >>> print(f"{fit.params['M']:.1f}")
    0.2
    """
    data = _inputs.sample(effort=effort, Z=Z)
    for name in ("effort", "Z"):
        data.require(name, data[name] >= 0, "zero or more")
    return _split(data, f"Total mortality against effort, {len(data['Z']):,} periods")


def _split(data: _inputs.Sample, title: str) -> CurveFit:
    require_spread(data["effort"], 2, "effort", "A line of Z against effort")
    theta = line(data["effort"], data["Z"], np.ones(len(data["Z"])))
    if theta[1] <= 0:
        raise FitError("Z does not rise with effort, so the line cannot split it into F and M.")
    fit = CurveFit._at(_Split(), theta, data, title=title, x="effort", y="Z")._naming_outliers()
    lower, notes = fit.params - fit._t(0.95) * fit.se, []
    if lower["q"] <= 0:
        notes.append("The rise of Z with effort could be chance, so M is not to be relied on.")
    if theta[0] <= 0 or lower["M"] <= 0:
        notes.append("The line allows an M of zero or less. Effort may have varied too little.")
    return replace(fit, notes=(*fit.notes, *map(caution, notes)))


def paloheimo(
    cpue: pd.DataFrame,
    effort: ArrayLike,
    *,
    full_age: int | None = None,
    between: tuple[int, int] | None = None,
    exact: bool = False,
) -> CurveFit:
    r"""Estimate M and q from the catch rates of the same year classes in successive years.

    .. math:: \ln \frac{U_y}{U_{y+1}} = M + q\, \frac{E_y + E_{y+1}}{2}

    The left side is the yearly Z of `z_from_cpue`. Each catch rate U is an average over a year, so
    their ratio spans half of each year's effort E (Mertens 1978, section 5.1). Recruitment may
    vary. M and q must be the same in all years and at all the ages used. Successive points share
    a year's errors with opposite signs, which tends to make the intervals too wide.

    Parameters
    ----------
    cpue, full_age, between
        As for `z_from_cpue`.
    effort : pandas.Series or array-like
        The whole fishery's effort: a Series with the years as its index, or a list with one value
        for each row of `cpue`.
    exact : bool
        Whether to use Beverton and Holt's method. It adds :math:`\ln(\phi_y / \phi_{y+1}) +
        (Z_y - Z_{y+1}) / 2` to the right side, where :math:`\phi = (1 - e^{-Z}) / Z`, and refits
        until the line settles. That matters only if Z is high and changes sharply.

    Returns
    -------
    CurveFit
        With ``M``, per year, and ``q``, per year and unit of effort.

    Examples
    --------
    >>> import pandas as pd
    >>> import linefish as lf
    >>> cpue = pd.DataFrame({3: [100, 80, 120, 90], 4: [70, 67, 44, 54]}, index=range(2001, 2005))
    >>> fit = lf.mortality.paloheimo(cpue, [10, 30, 50, 70], full_age=3)
    >>> print(f"{fit.params['M']:.1f}")
    0.2
    """
    exact = _inputs.flag("exact", exact)
    Z, _, notes = yearly_falls(cpue, full_age, between)
    efforts = _by_year(effort, whole_labels("cpue", "year", cpue.index), notes)
    first, second = (efforts.reindex(Z.index + step).to_numpy() for step in (0, 1))
    if len(absent := np.union1d(Z.index[np.isnan(first)], Z.index[np.isnan(second)] + 1)):
        raise DataError(
            f"effort is missing for {_inputs.listed(absent)}. Give a Series with the years as its "
            'index, as from table.set_index("year")["effort"], or leave those years out of cpue.'
        )
    mean = pd.Series((first + second) / 2, index=Z.index, name="mean effort of two years")
    require_spread(mean.to_numpy(), 2, "the mean effort of two years", "A line of Z against effort")
    if exact:
        Z = Z - _curvature(first, second, Z.to_numpy())
    # Noise can make one year's Z negative, and leaving that year out would bias the line.
    data = _inputs.sample(effort=mean, Z=Z.rename("Z (per year)"))
    name = "Beverton and Holt's" if exact else "Paloheimo's"
    fit = _split(data, f"{name} method, {len(Z):,} pairs of years")
    return replace(fit, notes=(*notes, *fit.notes))


def _by_year(effort: ArrayLike, years: pd.Index, notes: list[str]) -> pd.Series:
    values = _inputs.along("effort", effort, years, "year", notes=notes)
    if (values < 0).any():
        raise DataError(f"effort is below zero in {_inputs.listed(years[values < 0])}.")
    return pd.Series(values, index=years)


def _curvature(first: Array, second: Array, falls: Array) -> Array:
    """How far each fall in log catch rate exceeds the mean Z of its two years."""
    from scipy.optimize import fixed_point  # slow to load, and seldom needed

    # SciPy's tolerance is relative, and an excess can be zero, so this works on e to its power.
    def again(factor: Array) -> Array:
        M, q = line((first + second) / 2, falls - np.log(factor), np.ones(len(falls)))
        Z = np.clip(M + q * np.array([first, second]), 0, 50)
        bend = mean_numbers(1, Z) * np.exp(Z / 2)
        return bend[0] / bend[1]

    try:
        return np.log(fixed_point(again, np.ones(len(falls)), xtol=1e-12, method="iteration"))
    except RuntimeError:
        raise FitError(
            "Beverton and Holt's method does not settle on these data. Try exact=False."
        ) from None
