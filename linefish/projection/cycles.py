"""Whether a stock returns to its steady state, or cycles about it."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.polynomial import polynomial

from .._common._types import Array, ArrayLike
from ..errors import DataError, caution
from ..mortality.catch_equations import survivors, survivorship
from .model import Model

_NUDGE = 1e-6  # the change in ln S over which the curve's slope is measured


def stability(model: Model, effort: ArrayLike = 0.0) -> pd.DataFrame:
    r"""What becomes of a small disturbance to a steady stock, without noise.

    Let :math:`x_y` be the share by which the recruits of year :math:`y` exceed their steady
    number. While it is small,

    .. math:: x_y = \varepsilon \sum_a p_a\, x_{y - a}, \qquad \varepsilon = \frac{d \ln R}{d \ln S}

    where :math:`p_a` is the share of the steady spawning biomass that comes from the recruits of
    :math:`a` years before, counting the model's lag. The solutions are powers of the roots of
    :math:`1 = \varepsilon \sum_a p_a \lambda^{-a}`, and the largest root outlasts the others. The
    shares add up to 1, so every disturbance fades if the slope :math:`\varepsilon` lies between -1
    and 1, as it does on every Beverton-Holt curve. Bergh (1986, section 7.9) asked this question
    by simulation.

    Parameters
    ----------
    model : Model
        The stock and its fishery. Its ``recruit_sd`` plays no part.
    effort : float or array_like
        One or more steady efforts. The answer does not hold under a constant quota.

    Returns
    -------
    pandas.DataFrame
        A row for each effort. ``slope`` is :math:`\varepsilon`. ``factor`` multiplies the size of
        a disturbance each year: below 1 it fades, and above 1 the stock never settles.
        ``period`` is the years from one crest to the next while the swings are small, and NaN if
        the stock returns without swinging. The whole row is NaN if the stock dies out.

    Examples
    --------
    Fish that spawn once, at age 2, on a Ricker curve that is steep enough to cycle:

    >>> import linefish as lf
    >>> curve = lf.recruitment.Curve(a=10, b=0.01)
    >>> life = {"mass": 1, "selectivity": 1, "maturity": [0, 1], "M": 0}
    >>> model = lf.projection.Model([1, 2], **life, recruitment=curve)
    >>> lf.projection.stability(model).loc[0].round(2).to_dict()
    {'slope': -1.3, 'factor': 1.14, 'period': 4.0}
    """
    if not isinstance(model, Model):
        raise DataError(f"model must be an lf.projection.Model, not {type(model).__name__}.")
    stocks = model.equilibrium(effort)["spawning_biomass"]
    rows = np.full((len(stocks), 3), np.nan)
    for row, (rate, stock) in zip(rows, stocks.items(), strict=True):
        if stock > 0:
            below, above = model._recruits(stock * np.exp([-_NUDGE, _NUDGE]))
            slope = np.log(above / below) / (2 * _NUDGE)
            root = _largest_root(model, model.catchability * np.array([rate]), slope)
            turn = abs(np.angle(root))
            row[:] = slope, abs(root), 2 * np.pi / turn if turn > _NUDGE else np.nan
    if len(dead := stocks.index[stocks == 0]):
        caution(
            f"At an effort of {dead.min():g} the recruits do not replace their parents, so there "
            "is no steady stock to disturb."
        )
    return pd.DataFrame(rows, stocks.index, ["slope", "factor", "period"])


def _largest_root(model: Model, F: Array, slope: float) -> complex:
    """Of several that are equally large, the one with the longest period."""
    Z = model._year.Z(F)[0]
    spawning = survivorship(Z, plus_group=model.plus_group) * model._spawning
    echo = np.append(np.zeros(model._lag), slope * spawning / spawning.sum())
    # A plus group spreads its share over all later years, as a geometric series in `kept`.
    kept = survivors(1, Z[-1]) if model.plus_group else 0.0
    younger = polynomial.polysub([1], np.append(echo[:-1], 0))
    oldest = np.append(0 * echo[:-1], echo[-1] * (1 - kept))
    equation = polynomial.polysub(polynomial.polymul(younger, [1, -kept]), oldest)
    roots = np.append(np.roots(equation), 0)  # rising powers of 1 / root are falling ones of root
    largest = roots[abs(roots) >= (1 - 1e-9) * abs(roots).max()]
    return complex(largest[abs(np.angle(largest)).argmin()])
