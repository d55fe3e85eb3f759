"""Deriso's family of stock-recruit curves, which holds Ricker's and Beverton and Holt's."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from .._checking import _inputs
from .._checking._formulas import elementwise
from .._common._types import Array, ArrayLike
from ..errors import DataError

TITLES = {"ricker": "Ricker", "beverton_holt": "Beverton-Holt", "deriso": "Deriso"}
_SHAPES = {"ricker": 0.0, "beverton_holt": -1.0}


def shape(model: str, gamma: float | None) -> float | None:
    """The gamma that these settings fix, or None if they leave it free."""
    _inputs.choice("model", model, TITLES)
    if model == "deriso":
        return None if gamma is None else _inputs.number("gamma", gamma, at_most=1)
    if gamma is not None and gamma != _SHAPES[model]:
        raise DataError(
            f'The {TITLES[model]} curve has gamma = {_SHAPES[model]:g}. Use model="deriso" for '
            "another value."
        )
    return _SHAPES[model]


def losses(crowding: Any, gamma: Any) -> Any:
    """How far ln(R / S) has fallen below ln a, where `crowding` is b S."""
    if not np.any(gamma):
        return crowding
    with np.errstate(all="ignore"):
        fall = -np.log1p(np.maximum(-gamma * crowding, -1)) / gamma
    return np.where(gamma == 0, crowding, fall)


def recruits(stock: Any, a: Any, b: Any, gamma: Any) -> Array:
    """The curve. All arguments broadcast."""
    return a * stock * np.exp(-losses(b * stock, gamma))


def settled(per_recruit: Any, a: Any, b: Any, gamma: Any) -> Array:
    """The stock whose recruits just replace it. All arguments broadcast."""
    spare = np.log(np.maximum(a * per_recruit, 1))
    return spare * special.exprel(-gamma * spare) / b


@dataclass(frozen=True, kw_only=True, init=False)
class Curve:
    r"""A stock-recruit curve. Call it on a spawning stock, or an array of them, for the recruits.

    .. math:: R = a S (1 - \gamma b S)^{1 / \gamma}

    This is Deriso's curve (Bergh 1986, equation 8.6). At :math:`\gamma = 0` it is Ricker's,
    :math:`a S e^{-bS}`, and at :math:`\gamma = -1` Beverton and Holt's, :math:`a S / (1 + bS)`.

    Parameters
    ----------
    a : float
        Recruits for each unit of spawning stock, when the stock is very small.
    b : float
        The strength of crowding, per unit of stock.
    model : {"ricker", "beverton_holt", "deriso"}
        The shape.
    gamma : float, optional
        For ``"deriso"`` only; at most 1. Above 0, stocks beyond 1 / (gamma b) have no recruits.

    Examples
    --------
    >>> import linefish as lf
    >>> curve = lf.recruitment.Curve(a=4, b=0.01, model="beverton_holt")
    >>> print(f"{curve(100):.0f} {curve.equilibrium(1.0):.0f}")
    200 300
    """

    a: float
    b: float
    model: str
    gamma: float

    def __init__(
        self, *, a: float, b: float, model: str = "ricker", gamma: float | None = None
    ) -> None:
        if (gamma := shape(model, gamma)) is None:
            raise DataError('model="deriso" needs gamma: 0 is Ricker, and -1 is Beverton-Holt.')
        a, b = _inputs.number("a", a, above=0), _inputs.number("b", b, above=0)
        for name, value in {"a": a, "b": b, "model": model, "gamma": gamma}.items():
            object.__setattr__(self, name, value)

    @elementwise()
    def __call__(self, stock: ArrayLike) -> Any:
        """The recruits from each spawning stock."""
        (spawners,) = _inputs.not_negative(stock=stock)
        return recruits(spawners, self.a, self.b, self.gamma)[()]

    @elementwise()
    def equilibrium(self, spawning_per_recruit: ArrayLike) -> Any:
        """The spawning stock at which the curve crosses the replacement line. 0 if it never does.

        `spawning_per_recruit` comes from `linefish.per_recruit`, in units of stock per unit of
        recruits. Its value without fishing gives K (Bergh 1986, appendix 7.2).
        """
        (per_recruit,) = _inputs.not_negative(spawning_per_recruit=spawning_per_recruit)
        return settled(per_recruit, self.a, self.b, self.gamma)[()]
