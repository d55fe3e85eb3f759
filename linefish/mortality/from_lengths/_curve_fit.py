"""A fitted catch curve from lengths, and the selection ogive that it implies."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ..._checking import _inputs
from ..._checking._lengths import Frequency
from ..._common._types import Array
from ...errors import DataError, FitError, caution
from ...stats.curve import CurveFit
from ...stats.nonlinear import plain_curve
from ...stats.ogive import logistic_ogive
from ..catch_equations import mean_numbers
from . import _classes
from .formulas import mortality_at_length

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_STEP = (
    "The shares selected jump too suddenly, or scatter too much, to fix an ogive. Use narrower "
    "classes, or measure more small fish."
)


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class LengthCurveFit(CurveFit):
    """A catch curve from lengths. ``x``, ``y`` and ``predict`` are on the axes of its plot.

    Its precision comes from the scatter of the classes about the line, and takes growth as known.

    Attributes
    ----------
    slope : float
        The slope of the line.
    classes : pandas.DataFrame
        By lower limit: the ``count``, ``x``, ``y``, whether the class was ``used``, and the count
        ``expected`` from the line. NaN where the class has no such value.
    """

    slope: float
    classes: pd.DataFrame
    _fish: Frequency
    _growth: tuple[float, float]
    _F: float

    def selection(self, *, M: float | None = None) -> CurveFit:
        r"""The ogive implied by the shortfall of small fish below the extended line.

        .. math:: S_i = C_i / \hat C_i

        A logistic ogive is fitted to these ratios by least squares (Beyer et al. 1999, equation
        14), up to the first class used that meets the line. It is the *resultant* of the gear's
        selection and of the fish's arrival on the grounds. Its standard errors take the line as
        exact, and so are too small.

        Parameters
        ----------
        M : float, optional
            Natural mortality, for a fit that gave Z. Fish that are not yet selected are then
            spared their share of F = Z - M. Without it they are taken to die at the full Z,
            which puts ``x50`` too high in a fished stock.

        Returns
        -------
        CurveFit
            With ``x50`` and ``delta``. Its ``x`` are the midpoints and its ``y`` the ratios.

        Examples
        --------
        >>> import linefish as lf
        >>> fish = lf.mortality.simulate_lengths(
        ...     linf=70, k=0.083, t0=0, cv=0, x50=38, delta=2, width=2.5, M=0.4
        ... )
        >>> fit = lf.mortality.length_converted(
        ...     fish["lower"], fish["count"], linf=70, k=0.083, between=(47.5, 60)
        ... )
        >>> print(f"{fit.selection().params['x50']:.0f}")
        38
        """
        fish, (linf, k), rate = self._fish, self._growth, float(self._theta[0])
        if "M_inf" in self.params:
            if M is not None:
                raise DataError("This fit has its own estimate of natural mortality: leave out M.")
            natural, F = mortality_at_length(fish.middle, M_inf=rate, linf=linf), self._F
        else:
            given = rate if M is None else _inputs.number("M", M, at_least=0)
            if given > rate:
                raise DataError(
                    f"M ({given:g}) is above the estimate of Z ({rate:.3g}), which leaves no room "
                    "for fishing. Leave out M to treat the stock as unfished."
                )
            natural, F = np.full(len(fish.lower), given), rate - given
        notes = []
        if "Z" in self.params and M is None:
            notes.append(
                "Small fish were taken to die at the full Z. If the stock is fished, x50 is "
                "somewhat too high: give M to allow for that."
            )
        return _ogive(fish, self.classes, _classes.years(fish, linf, k), natural, F, notes)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the classes and the line. Classes that were not used are open circles."""
        x, y, used = (self.classes[name].to_numpy() for name in ("x", "y", "used"))
        return _classes.draw(ax, x, y, used, np.array([self._theta[1], self.slope]), self._labels)

    def _describe(self, place: int) -> str:
        lower = self._data.rows[place]
        return f"the class from {lower:g} (count = {self.classes['count'][lower]:g})"


def _ogive(
    fish: Frequency, classes: pd.DataFrame, years: Array, M: Array, F: float, notes: list[str]
) -> CurveFit:
    """Fit an ogive to the counts as shares of what full selection would have caught."""
    used = np.flatnonzero(classes["used"])
    first, end = used[0], used[-1] + 1
    full = classes["expected"].to_numpy()[:end].copy()
    if F > 0:
        # Work down through the classes as a cohort analysis does. `stock` is F times numbers.
        stock = full[first] / years[first] / mean_numbers(1, F + M[first], years[first])
        for i in range(first - 1, -1, -1):
            half = np.exp(min(M[i] * years[i] / 2, 50))
            before = min((stock * half + F * fish.count[i]) * half, 1e200)
            full[i] = years[i] * mean_numbers(before, np.log(before / stock) / years[i], years[i])
            stock = before
    length, share = fish.middle[:end], fish.count[:end] / full
    # Once the line is met the ratios hold only noise, and more of it as the fish grow scarce.
    if (met := share[first:] >= 0.98).any():
        end = first + met.argmax() + 1
        length, share = length[:end], share[:end]
    rising = (share[:first] > 0.01) & (share[:first] < 0.95)
    if rising.sum() < 2 or share[:first].min() > 0.5:
        raise FitError(
            f"The classes below {fish.lower[first]:g} do not show selection rising through one "
            "half, so they give no ogive. Include the smaller fish, or use narrower classes."
        )
    # Each start is tried without being refined, and the best is handed on.
    x50, delta = np.meshgrid(length, fish.width * np.geomspace(0.2, max(first, 2), 12))
    misfit = ((logistic_ogive(length, x50[..., None], delta[..., None]) - share) ** 2).sum(axis=-1)
    start = {"x50": x50.flat[misfit.argmin()], "delta": delta.flat[misfit.argmin()]}
    points = _inputs.sample(
        x=pd.Series(length, index=classes.index[:end], name=fish.label),
        y=pd.Series(share, index=classes.index[:end], name="share selected"),
    )
    try:
        fit = plain_curve(logistic_ogive, points, start, "additive", roam=True)
    except FitError:
        raise FitError(_STEP) from None
    if (np.abs(fit.predict(length) - 0.5) < 0.49).sum() < 2:  # too few points on the rise
        raise FitError(_STEP)
    if fit.params["delta"] <= 0:
        raise FitError("The share selected does not rise with length, so there is no ogive.")
    if (reached := fit.predict(length[first])) < 0.9:
        notes.append(
            caution(
                f"The ogive has reached only {reached:.0%} in the class from {fish.lower[first]:g},"
                " which the catch curve took as fully selected. Start between at a greater length."
            )
        )
    notes.append("The standard errors take the catch curve as exact, so they are too small.")
    return replace(
        fit,
        title="Resultant selection ogive",
        notes=(*fit.notes, *notes),
        _positive=("x50", "delta"),
    )
