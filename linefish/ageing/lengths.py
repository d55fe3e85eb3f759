"""From the masses or lengths of single fish to a length frequency."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from .._checking import _inputs
from .._checking._formulas import elementwise
from .._checking._lengths import class_numbers, whole_if_possible
from .._common._types import Array, ArrayLike
from ..errors import DataError


@elementwise("mass")
def mass_to_length(mass: ArrayLike, *, a: float, b: float) -> Any:
    r"""The length at which the length-mass relation gives each mass.

    .. math:: L = (W / a)^{1 / b}

    `a` and `b` are those of ``lf.growth.length_mass``, and the masses must be in the unit for
    which `a` was fitted. Fish of one length differ in mass, so the lengths that come out are
    more widely spread than the true ones. A missing mass gives a missing length.

    Examples
    --------
    >>> import linefish as lf
    >>> lf.ageing.mass_to_length([80, 270, 640], a=0.01, b=3).round(1)
    array([20., 30., 40.])
    """
    a, b = _inputs.number("a", a, above=0), _inputs.number("b", b, above=0)
    return (_inputs.not_negative(mass=mass)[0] / a) ** (1 / b)


def frequency(
    length: ArrayLike, *, width: float, start: float = 0.0, count: ArrayLike | None = None
) -> pd.DataFrame:
    """Count fish into length classes.

    Parameters
    ----------
    length : array-like
        The length of each fish.
    width : float
        The width of a class. A fish on a limit goes into the class above it.
    start : float
        Any one class limit. The others lie whole widths away from it.
    count : array-like, optional
        The number of fish of each length, if a row is not one fish. Lengths may repeat, and
        raised numbers need not be whole.

    Returns
    -------
    pandas.DataFrame
        ``lower`` and ``count``, for every class from the smallest fish to the largest.

    Examples
    --------
    >>> import linefish as lf
    >>> lf.ageing.frequency([20.5, 21.9, 22.0, 26.3], width=2)
       lower  count
    0   20.0      2
    1   22.0      1
    2   24.0      0
    3   26.0      1
    >>> lf.ageing.frequency([20, 21, 22], width=2, count=[5, 30, 12])["count"].tolist()
    [35, 12]
    """
    if count is None:
        lower, place = classes(_inputs.sample(length=length), width, start)
        return pd.DataFrame({"lower": lower, "count": np.bincount(place)})
    data = _inputs.sample(length=length, count=count)
    data.require("count", data["count"] >= 0, "zero or more", "Leave missing values empty.")
    if not data["count"].any():
        raise DataError("Every count is zero, so there are no fish to work on.")
    data = data.part(data["count"] > 0)
    lower, place = classes(data, width, start)
    total = np.bincount(place, data["count"])
    return pd.DataFrame({"lower": lower, "count": whole_if_possible(total)})


def classes(data: _inputs.Sample, width: float, start: float) -> tuple[Array, np.ndarray]:
    """The lower limits that span a sample's lengths, and each fish's place among them."""
    width, start = _inputs.number("width", width, above=0), _inputs.number("start", start)
    data.require(
        "length", data["length"] > 0, "above zero", "If it was not measured, leave the cell empty."
    )
    number = class_numbers(data["length"], width, start)
    lower = start + width * np.arange(number.min(), number.max() + 1)
    # Rounded, so that the class at 0.3 can be looked up as 0.3.
    return lower.round(10 - int(np.log10(width))), number - number.min()
