"""F0.1, Fmax and the other reference points, with all else that the per-recruit models share."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from .. import style
from .._checking import _inputs
from .._checking._formulas import elementwise
from .._common import _display
from .._common._types import Array, ArrayLike
from ..errors import caution
from ..result import Frozen

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SEARCHED = np.geomspace(1e-9, 1, 109)  # as shares of a model's heaviest F
_NUDGE = np.array([1 - 1e-5, 1 + 1e-5])
_NAMES = pd.Index(["F_max", "F_01", "F_SB50"])


def _first_zero(falling: Callable[[Any], Any], F: Array) -> float:
    """Where a function that is positive at zero first falls to zero. Infinite if it never does."""
    below = np.flatnonzero(falling(F) < 0)
    if not len(below):
        return np.inf
    low = F[below[0] - 1] if below[0] else F[0] * 1e-30
    if falling(low) <= 0:
        return float(low)
    return float(brentq(falling, low, F[below[0]], xtol=1e-30, rtol=1e-9))


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class PerRecruit(Frozen, _display.Shown):
    """The methods of `BevertonHolt`, `AgeStructured` and `LengthBased`.

    F is the fishing mortality per year of a fully selected fish, and may be a number, an array or a
    Series, whose labels are kept.
    Masses keep the model's unit. Every model describes a steady state, in which growth, maturity
    and M do not change with the size of the stock. None says how many recruits there will be.

    Attributes
    ----------
    notes : tuple of str
        Doubts about the model's inputs.
    """

    notes: tuple[str, ...] = field(default=(), init=False)

    def _caught(self, F: Array) -> tuple[Array, Array]:
        """The mass and the number landed per recruit, each divided by F."""
        raise NotImplementedError

    def _spawning(self, F: Array) -> Array:
        raise NotImplementedError

    def _title(self) -> str:
        raise NotImplementedError

    def _heaviest(self) -> float:
        """The F at which the search for a reference point gives up."""
        return 1e4

    def _set(self, **values: Any) -> None:
        for name, value in values.items():
            object.__setattr__(self, name, value)

    def _doubt(self, *messages: str) -> None:
        self._set(notes=(*self.notes, *map(caution, messages)))

    @elementwise()
    def yield_per_recruit(self, F: ArrayLike) -> Any:
        """The mass landed from one recruit over its life."""
        (F,) = _inputs.not_negative(F=F)
        return F * self._caught(F)[0]

    @elementwise()
    def mean_mass(self, F: ArrayLike) -> Any:
        """The mean mass of a landed fish. At F = 0 it is that of the first catches."""
        mass, number = self._caught(*_inputs.not_negative(F=F))
        return mass / np.where(number > 0, number, np.nan)

    @elementwise()
    def spawning_biomass(self, F: ArrayLike) -> Any:
        """The mass of mature fish in the sea, for each recruit that arrives in a year."""
        return self._spawning(*_inputs.not_negative(F=F))[()]

    @elementwise()
    def spawning_ratio(self, F: ArrayLike) -> Any:
        """Spawning biomass per recruit, as a fraction of what it is without fishing."""
        return self.spawning_biomass(F) / self.spawning_biomass(0)

    def F_at_spawning_ratio(self, fraction: float) -> float:
        """The F that leaves this fraction of the unfished spawning biomass per recruit.

        It is infinite if so many fish spawn before they can be caught that no F leaves so little.

        Examples
        --------
        >>> import linefish as lf
        >>> model = lf.per_recruit.BevertonHolt(winf=5, k=0.2, t0=0, M=0.2, tc=3, maturity_age=4)
        >>> print(f"{model.F_at_spawning_ratio(0.25):.2f}")
        0.24
        """
        fraction = _inputs.number("fraction (0.4 for 40%)", fraction, above=0, at_most=1)
        if fraction == 1:
            return 0.0
        target = fraction * self._spawning(np.zeros(()))
        return _first_zero(
            lambda F: self._spawning(np.asarray(F)) - target, self._heaviest() * _SEARCHED
        )

    def reference_points(self) -> pd.Series:
        """The three values of F with which Butterworth et al. (1989, chapter VI) compare today's.

        Returns
        -------
        pandas.Series
            ``F_max`` gives the largest yield per recruit, and is infinite if more fishing always
            gives more. At ``F_01`` the slope of the yield curve has fallen to a tenth of its slope
            at F = 0. ``F_SB50`` halves the spawning biomass per recruit, and is infinite if no F
            does.
        """
        F = self._heaviest() * _SEARCHED
        tenth = 0.1 * self._caught(np.zeros(()))[0]
        F_01 = _first_zero(lambda F: self._slope(F) - tenth, F)
        points = [self._peak(F), F_01, self.F_at_spawning_ratio(0.5)]
        return pd.Series(points, index=_NAMES.copy())

    def _slope(self, F: Any) -> Any:
        """The slope of the yield curve, by a central difference."""
        near = np.multiply.outer(F, _NUDGE)
        yields = near * self._caught(near)[0]
        return (yields[..., 1] - yields[..., 0]) / (near[..., 1] - near[..., 0])

    def _peak(self, F: Array) -> float:
        """The F of the highest peak, since a curve can have two."""
        yields = F * self._caught(F)[0]
        best = int(yields.argmax())
        if yields[-1] >= yields[best] * (1 - 1e-12):
            return np.inf
        peak = _first_zero(self._slope, F[max(best - 1, 0) : best + 2])
        return peak if np.isfinite(peak) else float(F[best])

    def plot(self, ax: Axes | None = None, *, up_to: float | None = None) -> Axes:
        """Draw yield and spawning biomass against F, as far as `up_to`, with the reference points.

        Each curve is a percentage of its own highest value in the picture.
        """
        points = self.reference_points()
        if up_to is None:
            up_to = 4 * min(points["F_01"], self._heaviest())
        F = np.linspace(0, _inputs.number("up_to", up_to, above=0), 201)
        ax, yields = style.axes(ax), self.yield_per_recruit(F)
        ax.plot(F, 100 * yields / yields.max(), color=style.BLUE, label="yield")
        ax.plot(F, 100 * self.spawning_ratio(F), "--", color=style.RED, label="spawning biomass")
        for name, marker in zip(points.index, "^os", strict=True):
            if (at := points[name]) <= up_to:
                share = 0.5 if name == "F_SB50" else self.yield_per_recruit(at) / yields.max()
                ax.plot(at, 100 * share, marker, color="black", label=f"{name} = {at:.2f}")
        ax.set(xlim=(0, up_to), ylim=(0, 105), xlabel="fishing mortality F (per year)")
        ax.set(ylabel="per recruit (% of the highest shown)")
        ax.legend()
        return ax

    def summary(self) -> pd.DataFrame:
        """Each reference point, with the yield, mean mass and spawning ratio that it gives."""
        points = self.reference_points()
        F = points.where(np.isfinite(points)).to_numpy()
        columns = ("yield_per_recruit", "mean_mass", "spawning_ratio")
        return pd.DataFrame({"F": points, **{name: getattr(self, name)(F) for name in columns}})

    def _shown(self) -> tuple[str, pd.DataFrame, tuple[str, ...]]:
        return self._title(), self.summary(), self.notes
