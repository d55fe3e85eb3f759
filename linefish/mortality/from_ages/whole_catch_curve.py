"""Fishing mortality and selectivity from the whole catch curve, its rising limb included."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal

import numpy as np
import pandas as pd

from ... import style
from ..._checking import _inputs, _slips
from ..._common._types import Array, ArrayLike
from ...errors import FitError, caution
from ...result import Result
from ...stats.counts import CountFit, fit_counts
from ...stats.ogive import logistic_ogive
from ...stats.rivals import with_rival
from ..catch_equations import catch_equation, survivorship
from . import _ages

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LEAST_F, _MOST_F = 1e-4, 10.0  # the range searched, per year
_DELTA = (0.02, 20.0)  # years; at yearly ages, a narrower ogive is a step


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class WholeCurveFit(Result):
    """``F`` and ``Z`` of fully selected fish, and the ogive's ``a50`` and ``delta`` in years.

    Attributes
    ----------
    table : pandas.DataFrame
        For each age: the ``catch``, the ``fitted`` catch and the ``selectivity``.
    """

    table: pd.DataFrame
    _positive: tuple[str, ...] = ("F", "delta")

    def confint(self, level: float = 0.95) -> pd.DataFrame:
        """Confidence intervals. That of ``Z`` is that of ``F``, with M added."""
        table = super().confint(level)
        table.loc["Z"] = table.loc["F"] + self.params["Z"] - self.params["F"]
        return table

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the catches and the fitted curve, on a logarithmic scale."""
        table = self.table
        ax = _ages.draw(ax, table.index.to_numpy(), table["catch"].to_numpy())
        ax.plot(table["fitted"].where(table["fitted"] > 1e-6 * table["catch"].max()), c=style.RED)
        return ax


def whole_catch_curve(
    age: ArrayLike, catch: ArrayLike, *, M: float, equation: Literal["exact", "manual"] = "exact"
) -> WholeCurveFit:
    r"""Fit F and a logistic selectivity to the catch at every age.

    .. math:: S_a = \frac{1}{1 + e^{-(a - a_{50}) / \delta}}, \quad Z_a = M + S_a F, \quad
        C_a \propto S_a F\, \frac{1 - e^{-Z_a}}{Z_a} \exp\Big(-\sum_{i < a} Z_i\Big)

    These are equations 5.9 and 5.10 of Butterworth et al. (1989). They assume no trend in
    recruitment, one M and one F throughout, and that selectivity does not fall again in old fish.
    The variance of a catch is taken to be in proportion to its mean, and the standard errors
    follow the scatter about the curve, so the unit of the catch does not matter. They do not
    allow for error in M.

    Parameters
    ----------
    age, catch : array-like
        At least five ages a year apart, and the number caught at each. Leave out a plus group.
    M : float
        Natural mortality, per year.
    equation : {"exact", "manual"}
        ``"manual"`` leaves out the fraction :math:`(1 - e^{-Z_a}) / Z_a`, as equation 5.10 does.
        That hardly changes F, but makes a50 too young.

    Examples
    --------
    >>> import linefish as lf
    >>> catch = [21, 130, 305, 240, 128, 60, 33, 14]
    >>> fit = lf.mortality.whole_catch_curve(range(1, 9), catch, M=0.2)
    >>> print(f"{fit.params['F']:.1f}, {fit.params['a50']:.1f}")
    0.5, 2.7
    """
    ages, catches, notes, _ = _ages.every_age(age, catch)
    M = _inputs.number("M", M, at_least=0)
    _inputs.choice("equation", equation, ("exact", "manual"))
    plus = _slips.plus_group(ages, catches, "That makes F too low: leave its row out.")
    with _slips.blamed(plus):
        fit = _fit(ages, catches, M, equation)
    return replace(fit, notes=(*notes, *_slips.told(plus), *fit.notes))


def _fit(ages: Array, catches: Array, M: float, equation: str) -> WholeCurveFit:
    if (held := np.count_nonzero(catches)) < 5:
        raise FitError(
            "The whole curve has four parameters, so it needs a catch at five ages or more. These "
            f"data have {held}. Use catch_curve or mean_age."
        )
    if catches.argmax() >= len(ages) - 2:
        raise FitError(
            f"The catch curve does not descend for long enough: it peaks at age "
            f"{ages[catches.argmax()]:g} and ends at {ages[-1]:g}. F needs two ages past the peak."
        )

    def shape(theta: Array) -> Array:
        """The share of each age, from rows of F, a50 and ln delta."""
        F = theta[:, :1] * logistic_ogive(ages, theta[:, 1:2], np.exp(theta[:, 2:3]))
        alive = survivorship(F + M)
        caught = catch_equation(alive, F=F, M=M) if equation == "exact" else F * alive
        return caught / caught.sum(axis=1, keepdims=True)

    shares, peak = catches / catches.sum(), ages[catches.argmax()]
    axes = (
        np.geomspace(0.02, 4, 16),
        np.linspace(ages[0] - 1, min(peak + 3, ages[-1]), 17),
        np.log([0.15, 0.3, 0.6, 1.2, 2.4]),
    )
    grid = np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1)
    score = np.log(np.maximum(shape(grid.reshape(-1, 3)), 1e-300)) @ shares
    # The best point for each width of ogive, since a gentle and a steep one can both be optima.
    starts = grid.reshape(-1, 5, 3)[score.reshape(-1, 5).argmax(axis=0), np.arange(5)]
    low = np.array([_LEAST_F, ages[0] - 5, np.log(_DELTA[0]), -3])
    high = np.array([_MOST_F, ages[-1] + 5, np.log(_DELTA[1]), 3])
    fit, *others = sorted(
        (
            fit_counts(
                lambda theta: np.exp(theta[3]) * shape(theta[None])[0],
                np.append(start, 0),
                shares,
                bounds=(low, high),
                steps=100,
            )
            for start in starts[::2]
        ),
        key=lambda fit: fit.deviance,
    )
    F, a50, delta = fit.theta[0], fit.theta[1], np.exp(fit.theta[2])
    selectivity = logistic_ogive(ages, a50, delta)
    if F < 10 * _LEAST_F:
        raise FitError(
            f"The catch falls with age no faster than M ({M:g}) alone would make it, which leaves "
            "nothing for F. M may be too high, or recruitment may have been falling."
        )
    if F > 0.99 * _MOST_F or selectivity[catches > 0][-1] < 0.9:
        raise FitError(
            "In the best fit even the oldest fish are not fully selected, so these data cannot "
            "tell F from selectivity. Use catch_curve or mean_age on the ages beyond the peak."
        )
    se, notes = _errors(fit, len(ages)) * [1, 1, delta], []
    if ((selectivity > 0.01) & (selectivity < 0.99)).sum() < 2:
        se[1:] = np.nan
        notes.append(
            caution(
                "Fewer than two ages are partly selected, so the data do not fix a50 and delta: "
                "other steep ogives fit as well. F comes from the fully selected ages."
            )
        )
    if se[0] > F / 2:
        notes.append(caution("F is poorly determined: its standard error is over half its size."))
    names = ["F", "Z", "a50", "delta"]
    result = WholeCurveFit(
        title=f"Whole catch curve, ages {ages[0]:g} to {ages[-1]:g}, for M = {M:g}",
        params=pd.Series([F, F + M, a50, delta], index=names),
        se=pd.Series([se[0], *se], index=names),
        notes=tuple(notes),
        df=len(ages) - 4,
        table=pd.DataFrame(
            {"catch": catches, "fitted": fit.expected * catches.sum(), "selectivity": selectivity},
            index=pd.Index(ages, name="age"),
        ),
    )
    rivals = pd.DataFrame([other.theta[:2] for other in others], columns=["F", "a50"])
    gaps = np.array([other.deviance if other.converged else np.inf for other in others])
    gaps = (gaps - fit.deviance) / max(fit.dispersion, 1e-12)
    return with_rival(result, rivals, gaps, "Compare catch_curve on the ages beyond the peak.")


def _errors(fit: CountFit, ages: int) -> Array:
    """The first three standard errors, charging for all four parameters even if one is loose."""
    return np.sqrt(np.diag(fit.cov)[:3] * fit.dispersion * fit.df / (ages - 4))
