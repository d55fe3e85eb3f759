"""The length-converted catch curve."""

from __future__ import annotations

import numpy as np

from ..._checking import _inputs
from ..._checking._lengths import length_frequency
from ..._common._types import ArrayLike
from ...growth.curves import age_at_length
from . import _classes
from ._curve import Rate, fit_classes, room_to_grow
from ._curve_fit import LengthCurveFit


def length_converted(
    lower: ArrayLike,
    count: ArrayLike,
    *,
    linf: float,
    k: float,
    full_length: float | None = None,
    between: tuple[float, float] | None = None,
    method: str = "pauly",
) -> LengthCurveFit:
    r"""Estimate Z from a length frequency, by the length-converted catch curve.

    .. math:: \ln (C_i / \Delta t_i) = \text{intercept} - Z\, t_i

    :math:`\Delta t_i` is the time taken to grow through class i, and :math:`t_i` the age at its
    midpoint, counted from t0 (Sparre and Venema 1998, equation 4.4.5.3). It assumes a steady
    state, a sample spread over the year, one growth curve for all fish, and equal selection and
    mortality in the classes used. An error in k gives the same percentage error in Z.

    Parameters
    ----------
    lower, count : array-like
        The lower limit of each class, and the number or share of the fish in it. The
        intervals of ``pd.cut`` will serve as limits.
    linf, k : float
        Von Bertalanffy's asymptote, in the unit of `lower`, and his rate, per year.
    full_length : float
        The length from which all fish are fully selected, just beyond the peak. The classes run
        from it to 85% of `linf`, but stop once they thin out to under 5 fish or 1% of the fullest.
    between : (float, float)
        In place of `full_length`, both ends. Classes that lie wholly inside are taken, and an
        empty one is left out with a warning. End well short of `linf`, and before a plus group.
    method : {"pauly", "beyer"}
        ``"beyer"`` fits equation 6 of Beyer et al. (1999), which needs no ages:
        :math:`\ln C_i = \text{intercept} + (Z / k - 1) \ln(L_\infty - L_i)`. The two agree
        closely unless the classes are wide.

    Returns
    -------
    LengthCurveFit
        With ``Z``, per year, and ``intercept``. Its ``selection()`` gives the implied ogive.

    Examples
    --------
    >>> import linefish as lf
    >>> fish = lf.datasets.load("goatfish_lengths")
    >>> fit = lf.mortality.length_converted(
    ...     fish["lower"], fish["count"], linf=23.1, k=0.59, between=(13, 20)
    ... )
    >>> print(f"{fit.params['Z']:.2f}")
    4.19
    """
    _inputs.choice("method", method, ("pauly", "beyer"))
    fish, (linf, k) = length_frequency(lower, count), _classes.growth(linf, k)
    if method == "pauly":
        model, x = Rate("Z", -1, 0), age_at_length(fish.middle, linf, k, 0)
        shift = -np.log(_classes.years(fish, linf, k))
        labels = "age since t0 (years)", "ln(count / years in the class)"
    else:
        model, x = Rate("Z", 1 / k, -1), np.log(room_to_grow(fish, linf))
        shift, labels = np.zeros(len(x)), ("ln(linf - length)", "ln(count)")
    kind = "Length-converted catch curve" if method == "pauly" else "Length-based catch curve"
    classes = _classes.chosen(fish, full_length, between, linf)
    return fit_classes(fish, model, x, shift, (linf, k), classes, kind, labels, lambda Z: {"Z": Z})
