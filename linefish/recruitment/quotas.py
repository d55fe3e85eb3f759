"""The quota of the f0.1 strategy."""

from __future__ import annotations

from typing import Any

from .._checking import _inputs
from .._checking._formulas import elementwise
from .._common._types import ArrayLike
from ..errors import DataError


@elementwise("stock")
def f01_quota(stock: ArrayLike, *, msy: float, msyl: float, K: float) -> Any:
    r"""The quota that steers a stock to where more effort adds a tenth of what the first did.

    .. math:: Q_{0.1} = S \, \frac{\mathrm{MSY}}{\mathrm{MSYL}} \, 0.9^{\tau},
        \qquad \tau = \frac{K}{\mathrm{MSYL}} - 1

    The sustainable yield is approximated by :math:`r S (1 - S / K)^\tau`, which has the given
    peak. The quota is the same share of today's stock as that yield is of the stock at the f0.1
    point (Bergh 1986, section 8.5.4). For Schaefer's curve it is 90% of the share at MSY.

    Parameters
    ----------
    stock : float or array-like
        The biomass now, of the same kind (spawning, say) and in the same unit as `msyl` and `K`.
    msy, msyl, K : float
        The maximum sustainable yield, the biomass that gives it, and the unfished biomass.

    Examples
    --------
    >>> import linefish as lf
    >>> print(f"{lf.recruitment.f01_quota(145, msy=142, msyl=259, K=530):.0f}")
    71
    """
    msy, msyl = _inputs.number("msy", msy, above=0), _inputs.number("msyl", msyl, above=0)
    if (K := _inputs.number("K", K)) <= msyl:
        raise DataError(f"K ({K:g}) must be above msyl ({msyl:g}). Are both in the same unit?")
    (biomass,) = _inputs.not_negative(stock=stock)
    return biomass * msy / msyl * 0.9 ** (K / msyl - 1)
