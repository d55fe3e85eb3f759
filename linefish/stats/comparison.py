"""Choosing between curves fitted to the same data."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ..errors import DataError, FitError
from .curve import CurveFit
from .significance import FTest


def f_test(simple: CurveFit, full: CurveFit) -> FTest:
    r"""Test whether a curve's extra parameters improve on a special case of it.

    .. math:: F = \frac{(SS_\text{simple} - SS_\text{full}) / (p - q)}{SS_\text{full} / (n - p)}

    The full curve has p parameters and the simple one q (Butterworth et al. 1989, appendix V).
    The simple curve must be the full one with some parameters fixed; otherwise use `compare`.

    Examples
    --------
    >>> import linefish as lf
    >>> cisco = lf.datasets.load("cisco_weights")
    >>> gompertz = lf.growth.fit(cisco["age"], cisco["mass"], model="gompertz")
    >>> schnute = lf.growth.fit(cisco["age"], cisco["mass"], model="schnute")
    >>> print(lf.stats.f_test(gompertz, schnute))
    F(1, 6) = 0.379, p = 0.56
    """
    _require_comparable({"simple": simple, "full": full})
    if simple.error != full.error or (np.sort(simple.weights) != np.sort(full.weights)).any():
        raise DataError("An F test needs both fits to have the same kind of error and weights.")
    extra = len(full._theta) - len(simple._theta)
    if extra < 1:
        raise DataError(
            f"The second fit must have more parameters than the first, but it has "
            f"{len(full._theta)} against {len(simple._theta)}. Swap them, or use compare()."
        )
    if full.rss > simple.rss * (1 + 1e-8):
        raise DataError(
            "The curve with more parameters fits worse, so the other is not a special case of "
            "it, or it stopped at a local minimum. Use compare()."
        )
    return FTest.of(simple.rss, full.rss, extra, int(full.df))


def compare(fits: Mapping[str, CurveFit]) -> pd.DataFrame:
    """Rank curves fitted to the same data by Akaike's information criterion.

    Parameters
    ----------
    fits : dict
        The fits, by name. They need not be special cases of each other.

    Returns
    -------
    pandas.DataFrame
        Best first: ``parameters``, ``rss``, ``aic``, ``aicc`` (corrected for small samples),
        ``delta`` (aicc above the best) and ``weight`` (each curve's share of the support). If
        additive and multiplicative fits are mixed, the criteria are all put on the scale of y;
        the sums of squares stay on their own scales and cannot be compared.

    Examples
    --------
    >>> import linefish as lf
    >>> cisco = lf.datasets.load("cisco_weights")
    >>> names = ["gompertz", "putter", "schnute"]
    >>> fits = {name: lf.growth.fit(cisco["age"], cisco["mass"], model=name) for name in names}
    >>> list(lf.stats.compare(fits).index)
    ['gompertz', 'putter', 'schnute']
    """
    if not isinstance(fits, Mapping) or not fits:
        raise DataError('compare needs fits by name, as in {"line": first, "curve": second}.')
    _require_comparable(fits)
    mixed = len({fit.error for fit in fits.values()}) > 1
    rows = {}
    for name, fit in fits.items():
        aic, count = fit.aic, len(fit._theta) + 1
        if fit.n <= count + 1 or not np.isfinite(aic):
            raise FitError(
                f"{name} leaves too little scatter to be ranked: it has {count - 1} parameters "
                f"for {fit.n} points, and a sum of squares of {fit.rss:.3g}."
            )
        if mixed and fit.error == "multiplicative":
            aic += 2 * np.log(fit.y).sum()
        aicc = aic + 2 * count * (count + 1) / (fit.n - count - 1)
        rows[name] = {"parameters": count - 1, "rss": fit.rss, "aic": aic, "aicc": aicc}
    return ranked(rows, "aicc")


def ranked(rows: Mapping[str, Mapping[str, float]], criterion: str) -> pd.DataFrame:
    """A row for each model, best first, with its distance from the best and Akaike's weight."""
    table = pd.DataFrame.from_dict(dict(rows), orient="index").sort_values(criterion)
    table["delta"] = table[criterion] - table[criterion].min()
    support = np.exp(-table["delta"] / 2)
    return table.assign(weight=support / support.sum())


def _require_comparable(fits: Mapping[str, CurveFit]) -> None:
    for name, fit in fits.items():
        if not getattr(fit, "_least_squares", False):
            raise DataError(f"{name} is not a curve fitted by ordinary least squares.")
    (first_name, first), *others = fits.items()
    for name, fit in others:
        if not np.array_equal(np.sort(fit.y), np.sort(first.y)):
            raise DataError(
                f"{first_name} and {name} were fitted to different values of y ({first.n} and "
                f"{fit.n} points). Curves can be compared only on the same data."
            )
