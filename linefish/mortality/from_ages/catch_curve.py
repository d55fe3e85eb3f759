"""Total mortality from a straight line through the logarithms of the catch at age."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from ... import style
from ..._checking import _inputs, _slips
from ..._checking._lengths import are_whole
from ..._common._types import Array, ArrayLike
from ...errors import DataError, FitError, caution
from ...stats.curve import CurveFit
from ...stats.model import Model
from ...stats.moments import line
from . import _ages

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class _Decline(Model):
    """catch = exp(intercept - Z age)."""

    names = ("Z", "intercept")
    positive = ("Z",)

    def curve(self, x: Array, params: Array) -> Array:
        return np.exp(params[:, 1:] - params[:, :1] * x)

    def evaluate(self, x: Array, theta: Array) -> tuple[Array, Array]:
        catch = self.curve(x, theta)
        return catch, np.stack([-x * catch, catch], axis=1)

    def sensitivity(self, theta: Array) -> Array:
        return np.eye(2)

    def refit(self, x: Array, y: Array, weights: Array, theta: Array, log: bool) -> Array:
        return line(x, y, weights)[..., ::-1] * [-1, 1]


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class CatchCurveFit(CurveFit):
    """A line through log catches. ``x`` holds the ages used, and ``predict`` gives a catch."""

    _given: _inputs.Sample

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the catches and the line on a logarithmic scale. Unused ages are open circles."""
        age, grid = self._given["age"], self._grid()
        ax = _ages.draw(ax, age, self._given["catch"], np.isin(age, self.x))
        ax.plot(grid, self.predict(grid), color=style.RED)
        return ax


def catch_curve(
    age: ArrayLike,
    catch: ArrayLike,
    *,
    full_age: float | None = None,
    between: tuple[float, float] | None = None,
) -> CatchCurveFit:
    r"""Estimate Z from the slope of log catch against age.

    .. math:: \ln C_a = \text{intercept} - Z a

    It assumes no trend in recruitment, one Z for all the ages and years concerned, and equal
    selectivity at the ages used (Butterworth et al. 1989, chapter V). Every age has the same
    weight, so ages with few fish bias it, usually downwards.

    Parameters
    ----------
    age, catch : array-like
        Ages in years, and the number caught or the catch rate at each. An age with no catch has
        no logarithm, and is left out with a warning. So is an age that has no row.
    full_age : float, optional
        The first age that is fully selected. The line runs from it to the oldest. By default it
        is the age with the largest catch.
    between : (float, float), optional
        In place of `full_age`, the first and last age to use. Leave out a plus group this way:
        only an evident one is warned of.

    Returns
    -------
    CatchCurveFit
        With ``Z``, per year, and ``intercept``.

    Examples
    --------
    >>> import linefish as lf
    >>> total = lf.datasets.load("elf_catch_at_age").sum()
    >>> print(f"{lf.mortality.catch_curve(total.index, total, full_age=3).params['Z']:.2f}")
    0.95
    """
    given = _ages.catch_by_age(age, catch)
    by_peak = full_age is None and between is None
    ends = None if by_peak else _ages.age_range(full_age, between, given["age"].max())
    plus = None
    if ends is None or ends[1] >= given["age"][given["catch"] > 0].max():
        advice = "That makes Z too low: end between at the age before it."
        plus = _slips.plus_group(given["age"], given["catch"], advice)
    with _slips.blamed(plus):
        fit = _line(given, ends)
    # A row whose catch is missing has been warned of already.
    listed = _inputs.numeric("age", age) if not given.kept.all() else given["age"]
    skipped = _slips.skipped_ages(
        listed[np.isfinite(listed)],
        ". If none was caught there, leaving it out tends to make Z too low; end between before "
        "the gap, or use chapman_robson, which can use zeros.",
        between=(fit.x.min(), fit.x.max()),
    )
    if plus or skipped:
        return replace(fit, notes=(*fit.notes, *_slips.told(plus, skipped)))
    return fit._naming_outliers(fit.y)


def _false_peak(ages: Array, catches: Array) -> str | None:
    """Whether the largest catch is a spike in a curve that had already begun to descend."""
    ages, catches = np.sort(ages), catches[np.argsort(ages)]
    at = int(catches.argmax())
    beside = catches[[at - 1, at + 1]].max()
    if catches[at] < 5 * beside or catches[:at].max() < 2 * beside:
        return None
    return (
        f"The peak at age {ages[at]:g} is {catches[at]:,.6g}, against at most {beside:,.6g} beside "
        f"it, and the catch had been falling since age {ages[catches[:at].argmax()]:g}. Unless "
        "that is a strong year class, look for a mistyped value. Choose the ages with between."
    )


def _line(given: _inputs.Sample, between: tuple[float, float] | None) -> CatchCurveFit:
    """The line through the ages in a range, or from the peak on."""
    ages, catches, notes = given["age"], given["catch"], []
    if between is None:
        low, high = ages[catches == catches.max()].min(), ages.max()
        if low == ages[catches > 0].max():
            raise FitError(
                f"The catch curve does not descend: no fish is older than the commonest age, "
                f"{low:g}. Z can be read only from the ages beyond the peak."
            )
        if low > ages.min():
            notes.append(f"The ages below the peak, at {low:g}, were left out.")
            notes += _slips.told(_false_peak(ages, catches))
    else:
        low, high = between
    inside = (ages >= low) & (ages <= high)
    used = inside & (catches > 0)
    if used.sum() < 2:
        raise DataError(
            f"A line needs two ages with a catch, and from {low:g} to {high:g} there "
            f"{'is one' if used.any() else 'are none'}. The data run from age {ages.min():g} to "
            f"{ages.max():g}; between is in ages, not row numbers, and so is full_age."
        )
    x, y = ages[used], catches[used]
    theta = _Decline().refit(x, np.log(y), np.ones(len(x)), np.zeros(2), True)
    if theta[0] <= 1e-12:
        raise FitError(
            f"The catch curve does not descend from age {x.min():g} to {x.max():g}, so it gives no "
            "Z. Use only the ages beyond the peak."
        )
    if (inside & ~used).any():
        notes.append(
            caution(
                f"Left out age {_inputs.listed(ages[inside & ~used])}, where the catch is zero and "
                "has no logarithm. That tends to make Z too low; chapman_robson can use zeros."
            )
        )
    elif are_whole(y) and (y < 5).any():
        thin = _inputs.listed(few := x[y < 5])
        which = f"Age {thin} has" if len(few) == 1 else f"Ages {thin} each have"
        notes.append(f"{which} under 5 fish, but as much weight as any other.")
    chosen = given.kept.copy()
    chosen[given.kept] = used
    return CatchCurveFit._at(
        _Decline(),
        theta,
        replace(given, values={"age": x, "catch": y}, kept=chosen),
        title=f"Catch curve by regression, ages {x.min():g} to {x.max():g}",
        x="age",
        y="catch",
        error="multiplicative",
        notes=[*notes, *_ages.late_peak(x, y)],
        _given=given,
    )
