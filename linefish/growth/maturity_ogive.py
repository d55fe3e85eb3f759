"""The length or age at which fish mature."""

from __future__ import annotations

import pandas as pd

from .._checking import _inputs, _labels
from .._common._types import ArrayLike
from ..stats.ogive import OgiveFit, fit_ogive

_WORDS = {
    **dict.fromkeys(("mature", "yes", "y", "true"), 1),
    **dict.fromkeys(("immature", "no", "n", "false"), 0),
}


def maturity(x: ArrayLike, mature: ArrayLike) -> OgiveFit:
    r"""Fit a maturity ogive by maximum likelihood.

    .. math:: P(\text{mature}) = \frac{1}{1 + e^{-(x - x_{50}) / \delta}}

    It assumes that mature and immature fish of one size are equally likely to be caught, which
    fails on a spawning ground. With ages for x, ``x50`` is the :math:`t_m` of Butterworth et al.
    (1989, chapter VI).

    Parameters
    ----------
    x : array-like
        The length or the age of each fish.
    mature : array-like
        1 or True for each mature fish, 0 or False for each immature one. The words "mature" and
        "immature", or "yes" and "no", will do as well.

    Returns
    -------
    OgiveFit
        With ``x50``, at which half are mature, and ``delta``, the width of the rise. Both are in
        the unit of `x`.

    Examples
    --------
    >>> import linefish as lf
    >>> fish = lf.datasets.load("simulated_reef_fish")
    >>> print(f"{lf.growth.maturity(fish['length'], fish['mature']).params['x50']:.0f} cm")
    32 cm
    """
    data = _inputs.sample(x=x, mature=_read(mature))
    data.require("x", data["x"] >= 0, "zero or more", "Leave missing values empty.")
    title = f"Maturity ogive, {len(data['x']):,} fish"
    return fit_ogive(data, x="x", y="mature", no="immature", title=title)


def _read(mature: ArrayLike) -> ArrayLike:
    """The column with its known words turned into ones and zeros."""
    column = _inputs.column("mature", mature)
    if column.dtype.kind == "O":
        cells = [_WORDS.get(_labels.key(cell), cell) for cell in column]
        column = pd.Series(cells, index=column.index, name=column.name, dtype=object)
    return column if isinstance(mature, pd.Series) else column.to_numpy()
