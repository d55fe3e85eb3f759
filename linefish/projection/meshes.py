"""The selection curves of a trawl."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._checking import _inputs
from .._checking._formulas import elementwise
from .._common._types import ArrayLike
from ..stats.ogive import logistic_ogive


@elementwise("length")
def retention(
    length: ArrayLike, *, l50: float, steepness: float, shift: float = 0.0, curve: str = "logistic"
) -> Any:
    r"""The share of the fish entering a trawl that its mesh holds back.

    .. math::

        s &= 1 / (1 + e^{-b (L' - L_{50})}) \qquad \text{(logistic)} \\
        s &= 1 / (1 + (L_{50} / L')^n) \qquad \text{(power)}

    with :math:`L' = L - \text{shift}`. These are equations 4.2 to 4.4 of Mertens (1978), whose
    :math:`a` is :math:`b L_{50}`. A change of mesh is assumed to move the curve along the
    lengths without changing its shape, and the fish that escape are assumed to live.

    Parameters
    ----------
    length : array_like
        Lengths of fish, in the unit of `l50` and `shift`.
    l50 : float
        The length at which the tested mesh holds half.
    steepness : float
        b, per unit of length, or the power n.
    shift : float
        The 50% length of the mesh in use, less `l50`.
    curve : {"logistic", "power"}
        The shape.

    Examples
    --------
    >>> import linefish as lf
    >>> lf.projection.retention([30, 40, 50], l50=44, steepness=0.13, shift=-4).round(2)
    array([0.21, 0.5 , 0.79])
    """
    _inputs.choice("curve", curve, ("logistic", "power"))
    moved = _inputs.not_negative(length=length)[0] - _inputs.number("shift", shift)
    l50 = _inputs.number("l50", l50, above=0)
    delta = 1 / _inputs.number("steepness", steepness, above=0)
    if curve == "logistic":
        return logistic_ogive(moved, l50, delta)
    with np.errstate(divide="ignore"):
        return logistic_ogive(np.log(np.maximum(moved, 0)), np.log(l50), delta)
