"""The selection curves of a trawl."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._checking import _inputs, _names
from .._checking._formulas import elementwise
from .._common._types import Array, ArrayLike
from ..errors import DataError, caution
from ..stats.ogive import logistic_ogive


@elementwise("length")
def retention(
    length: ArrayLike,
    *,
    x50: float | None = None,
    delta: float | None = None,
    shift: float = 0.0,
    curve: str = "logistic",
    exponent: float | None = None,
    l50: float | None = None,
    steepness: float | None = None,
) -> Any:
    r"""The share of the fish entering a trawl that its mesh holds back.

    .. math::

        s &= 1 / (1 + e^{-(L' - L_{50}) / \delta}) \qquad \text{(logistic)} \\
        s &= 1 / (1 + (L_{50} / L')^n) \qquad \text{(power)}

    with :math:`L' = L - \text{shift}`. These are equations 4.2 to 4.4 of Mertens (1978), whose
    :math:`b` is :math:`1 / \delta` and :math:`a` is :math:`b L_{50}`. A change of mesh is assumed
    to move the curve along the lengths without changing its shape, and the fish that escape are
    assumed to live.

    Parameters
    ----------
    length : array_like
        Lengths of fish, in the unit of `x50` and `shift`.
    x50 : float
        :math:`L_{50}`, the length at which the tested mesh holds half.
    delta : float
        The width of the logistic curve, in the same unit, as in `lf.stats.logistic_ogive`.
    shift : float
        The 50% length of the mesh in use, less `x50`.
    curve : {"logistic", "power"}
        The shape.
    exponent : float
        n, which the power curve takes in place of `delta`.
    l50, steepness
        Older names for `x50`, and for 1 / `delta` or the power curve's `exponent`.

    Examples
    --------
    >>> import linefish as lf
    >>> lf.projection.retention([30, 40, 50], x50=44, delta=7.7, shift=-4).round(2)
    array([0.21, 0.5 , 0.79])
    """
    _inputs.choice("curve", curve, ("logistic", "power"))
    length, shift = _inputs.not_negative(length=length)[0], _inputs.number("shift", shift)
    x50 = _inputs.number(*_names.one_of("x50, the length at 50%", x50=x50, l50=l50), above=0)
    own = "delta" if curve == "logistic" else "exponent"
    wanted = f"{own} for the {curve} curve"
    name, shape = _names.one_of(wanted, delta=delta, exponent=exponent, steepness=steepness)
    if name not in (own, "steepness"):
        raise DataError(f'Give {wanted}, not {name}. exponent goes with curve="power".')
    shape = _inputs.number(name, shape, above=0)
    delta = shape if name == "delta" else 1 / shape
    _check_units(length[length > 0], x50 + shift)
    moved = length - shift
    if curve == "logistic":
        return logistic_ogive(moved, x50, delta)
    with np.errstate(divide="ignore"):
        return logistic_ogive(np.log(np.maximum(moved, 0)), np.log(x50), delta)


def _check_units(lengths: Array, half: float) -> None:
    """Warn if a range of lengths lies far to one side of the mesh, as mm beside cm would."""
    if len(lengths := np.unique(lengths)) < 3 or half <= 0:
        return
    small, middle = np.quantile(lengths, [0.1, 0.5])
    if lengths[-1] < half / 2 or (small > 2 * half and middle > 5 * half):
        caution(
            f"The lengths run from {lengths[0]:.3g} to {lengths[-1]:.4g}, but the mesh holds half "
            f"at {half:.3g}. Check that the lengths, x50 and shift are all in one unit."
        )
