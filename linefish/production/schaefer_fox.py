"""Production curves: how much a stock adds to itself in a year."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import special

from .. import style
from .._checking import _inputs, _names
from .._checking._formulas import elementwise
from .._common._types import Array, ArrayLike
from ..errors import DataError
from ..stats.bisection import bisect

if TYPE_CHECKING:
    from matplotlib.axes import Axes

SHAPES = {"schaefer": 1.0, "fox": 0.0, "pella_tomlinson": None}
TITLES = {"schaefer": "Schaefer", "fox": "Fox", "pella_tomlinson": "Pella-Tomlinson"}
FASTEST = 2.0  # with a larger r, yearly steps swing about K for ever


def shape(model: str, p: float | None) -> float | None:
    """The p that a model's name and a user's p imply, or None if it is left open."""
    _inputs.choice("model", model, SHAPES)
    if p is None:
        return SHAPES[model]
    if SHAPES[model] is not None:
        raise DataError(f'{TITLES[model]}\'s shape is fixed. To set p, use "pella_tomlinson".')
    return _inputs.number("p", p, above=-1)


def room(depletion: Any, p: Any) -> Any:
    """Production per unit of biomass, as a share of r: (1 - (B/K)^p) / p, or ln(K/B) at p = 0."""
    return 1 - depletion if np.ndim(p) == 0 and p == 1 else -special.boxcox(depletion, p)


def room_slope(log: Any, p: Any) -> Any:
    """The derivative of `room` with respect to p, from the logarithm of B/K."""
    z = p * log
    flat = np.abs(z) < 1e-6
    return -(log**2) * np.where(flat, 0.5, (np.exp(z) - special.exprel(z)) / (z + flat))


def step(depletion: Any, r: Any, p: Any, taken: Any) -> Any:
    """Next year's B/K, after a catch of `taken` times K. A stock that is emptied stays at zero."""
    grown = depletion * (1 + r * room(np.where(depletion > 0, depletion, 1), p))
    return np.maximum(grown - taken, 0)


def settled(pressure: Any, p: Any) -> Any:
    """The B/K at which `room` equals `pressure`, which is F / r."""
    return np.where(p * pressure >= 1, 0.0, special.inv_boxcox(-pressure, p))


def peak(p: Any) -> tuple[Any, Any]:
    """Where production is greatest: B/K, and F as a share of r."""
    return settled(1 / (1 + p), p), 1 / (1 + p)


def stock_of(given: Any) -> Any:
    """The `Stock` of a dynamic fit, or else what was given."""
    inner = getattr(given, "stock", None)
    return inner if isinstance(inner, Stock) else given


@dataclass(frozen=True, kw_only=True)
class Stock:
    r"""A stock whose yearly surplus production depends on its biomass alone.

    .. math:: P(B) = \frac{r}{p}\, B \left(1 - (B/K)^p\right)

    Schaefer's curve has p = 1 (Butterworth et al. 1989, appendix VII). Fox's is the limit at
    p = 0, :math:`r B \ln(K/B)`. Here F is a year's catch over the biomass at the year's start.

    Parameters
    ----------
    r : float
        The intrinsic rate of growth, per year, below 2. It differs in meaning between shapes.
    K : float
        The carrying capacity, in any unit of mass. Catches are in that unit per year.
    model : {"schaefer", "fox", "pella_tomlinson"}
        The shape of the curve.
    p : float, optional
        Pella and Tomlinson's shape, above -1. The larger it is, the nearer the peak lies to K.
    critical : float, optional
        For critical depensation: the biomass below which production is negative.
    pit : pair of float, optional
        For a predator pit: the two biomasses between which production is negative.

    Notes
    -----
    The manual sketches depensation (Figures 6 and 7) and gives no equation. Here each threshold
    T multiplies production by :math:`(B^2 - T^2) / (B^2 + T^2)`, which changes sign at T and is
    near 1 well above it. That form is an illustration, not a finding.

    Examples
    --------
    >>> import linefish as lf
    >>> stock = lf.production.Stock(r=0.4, K=1000)
    >>> print(f"{stock.msy:.0f} {stock.msyl:.0f} {stock.F_msy:.2f} {stock.production(200):.0f}")
    100 500 0.20 64
    """

    r: float
    K: float
    model: str = "schaefer"
    p: float | None = None
    critical: float | None = None
    pit: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        checked: dict[str, Any] = {
            "r": _inputs.number("r", self.r, above=0, below=FASTEST),
            "K": _inputs.number("K", self.K, above=0),
        }
        if shape(self.model, self.p) is None:
            raise DataError("Pella and Tomlinson's curve needs p: 1 is Schaefer's, and 0 Fox's.")
        if self.critical is not None and self.pit is not None:
            raise DataError("Give critical or pit, not both.")
        if self.critical is not None:
            checked["critical"] = _inputs.number("critical", self.critical, above=0, below=self.K)
        if self.pit is not None:
            ends = _inputs.numeric("pit", self.pit) if np.ndim(self.pit) else np.empty(0)
            if len(ends) != 2 or not 0 < ends[0] < ends[1] < self.K:
                raise DataError(
                    f"pit must be two biomasses between 0 and K ({self.K:g}), the lower first, "
                    f"not {self.pit!r}."
                )
            checked["pit"] = tuple(ends.tolist())
        for name, value in checked.items():
            object.__setattr__(self, name, value)

    @elementwise()
    def production(self, biomass: ArrayLike) -> Any:
        """The surplus production in a year that starts at `biomass`. It can be negative."""
        (biomass,) = _inputs.not_negative(biomass=biomass)
        return biomass * self._rate(np.where(biomass == 0, self.K, biomass)) + 0.0

    def equilibrium_biomass(
        self, F: ArrayLike | None = None, *, harvest_share: ArrayLike | None = None
    ) -> Any:
        """equilibrium_biomass(harvest_share)

        The biomass at which an unfished stock settles when `harvest_share` of it is caught yearly.

        The share times this is the sustainable yield. With depensation it is the highest steady
        level, which a stock that starts too low does not reach. `F` is an older name for the share.

        Examples
        --------
        >>> import linefish as lf
        >>> lf.production.Stock(r=0.4, K=1000).equilibrium_biomass([0.1, 0.2, 0.5])
        array([750., 500.,   0.])
        """
        return self._steady(_names.one_of("harvest_share", harvest_share=harvest_share, F=F)[1])

    @elementwise()
    def _steady(self, harvest_share: ArrayLike) -> Any:
        (F,) = _inputs.not_negative(harvest_share=harvest_share)
        if not self._thresholds:
            return self.K * settled(F / self.r, self._p)
        # The best rate at or above each biomass falls steadily, so it brackets the highest root.
        grid = self.K * np.geomspace(1e-9, 1, 20_000)
        best = np.maximum.accumulate(self._rate(grid)[::-1])
        place = len(grid) - 1 - np.searchsorted(best, F)
        low, high = grid[place], grid[np.minimum(place + 1, len(grid) - 1)]
        steady = bisect(lambda biomass: self._rate(biomass) >= F, low, high, 45)
        return np.where(np.isnan(F), np.nan, np.where(place < 0, 0, steady))[()]

    @cached_property
    def msyl(self) -> float:
        """The MSY level: the biomass at which production is greatest."""
        if not self._thresholds:
            return self.K * float(peak(self._p)[0])
        from scipy.optimize import minimize_scalar  # slow to load, and seldom needed

        # A pit gives the curve two humps, so a grid chooses between them.
        shares = np.linspace(0, 1, 1001)
        top = int(self.production(self.K * shares).argmax())
        found = minimize_scalar(
            lambda share: -share * self._rate(self.K * share),
            bounds=shares[np.clip([top - 1, top + 1], 0, 1000)],
            options={"xatol": 1e-12},
        )
        return self.K * float(found.x)

    @property
    def msy(self) -> float:
        """The maximum sustainable yield, per year."""
        return float(self.production(self.msyl))

    @property
    def F_msy(self) -> float:
        """The share of the biomass that is caught each year at MSY."""
        return self.msy / self.msyl

    def plot(self, ax: Axes | None = None, **line: Any) -> Axes:
        """Draw production against biomass, with a dot at MSY. Keywords go to Matplotlib's plot."""
        ax, biomass = style.axes(ax), np.linspace(0, self.K, 201)
        (drawn,) = ax.plot(biomass, self.production(biomass), **line)
        ax.plot(self.msyl, self.msy, "o", color=drawn.get_color())
        ax.axhline(0, color=style.GREY, linewidth=1)
        ax.set(xlabel="biomass", ylabel="surplus production per year")
        return ax

    @cached_property
    def _p(self) -> float | None:
        return shape(self.model, self.p)

    @property
    def _thresholds(self) -> tuple[float, ...]:
        return (self.pit or ()) if self.critical is None else (self.critical,)

    def _rate(self, biomass: Array) -> Array:
        """Production per unit of a biomass above zero."""
        rate = self.r * room(biomass / self.K, self._p)
        for threshold in self._thresholds:
            rate = rate * (1 - 2 / (1 + (biomass / threshold) ** 2))
        return rate
