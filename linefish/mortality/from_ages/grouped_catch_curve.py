"""Catch curves for age groups of unequal width."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ... import style
from ..._checking import _inputs
from ..._common._types import Array, ArrayLike
from ...errors import DataError, FitError, caution
from ...result import Result
from ...stats.moments import line
from ...stats.regression import plain_line
from ..catch_equations import mean_numbers
from . import _ages

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class GroupedFit(Result):
    """``Z`` and ``intercept`` of a line through the points ``x``, ``y`` that are ``used``."""

    x: Array
    y: Array
    used: np.ndarray
    _label: str
    _positive: tuple[str, ...] = ("Z",)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the points and the line on a logarithmic scale. Unused groups are open circles."""
        ax, x = _ages.draw(ax, self.x, self.y, self.used), self.x[self.used]
        ax.plot(x, np.exp(self.params["intercept"] - self.params["Z"] * x), color=style.RED)
        ax.set_ylabel(self._label)
        return ax


def grouped_catch_curve(
    age: ArrayLike,
    catch: ArrayLike,
    *,
    full_age: float | None = None,
    between: tuple[float, float] | None = None,
    method: str = "midpoint",
) -> GroupedFit:
    r"""Estimate Z from the catch in age groups whose widths differ.

    .. math::

        \ln \frac{C(t, t + \Delta t)}{\Delta t} &= \text{intercept} - Z\, (t + \Delta t / 2)
            \qquad \text{(midpoint)} \\
        \ln C(t, \infty) &= \text{intercept} - Z t \qquad \text{(cumulated)}

    These are equations 4.4.4.2 and 4.4.4.1 of Sparre and Venema (1998). They assume what
    `catch_curve` does.

    Parameters
    ----------
    age, catch : array-like
        The age in years at which each group starts, and its catch. A group ends where the next
        starts, and the last holds all older fish. If there were none, end with a catch of 0.
    full_age : float
        The first age that is fully selected. All the groups from it up are used.
    between : (float, float)
        In place of `full_age`, the starting ages of the first and the last group to use.
    method : {"midpoint", "cumulated"}
        The midpoint form cannot use the last group, and warns if the groups are so wide that it
        is biased. The cumulated form is exact for any widths, but it needs every older fish. Its
        points share their fish, so their scatter gives no standard error.

    Returns
    -------
    Result
        With ``Z``, per year, and ``intercept``.

    Examples
    --------
    >>> import linefish as lf
    >>> age, catch = [2, 3, 4, 6, 9], [393, 239, 233, 105, 30]
    >>> fit = lf.mortality.grouped_catch_curve(age, catch, full_age=2, method="cumulated")
    >>> print(f"{fit.params['Z']:.2f}")
    0.50
    """
    _inputs.choice("method", method, ("midpoint", "cumulated"))
    for column in (_inputs.column("age", age), _inputs.column("catch", catch)):
        if (gaps := _inputs.without_blanks(column).isna().to_numpy()).any():
            raise DataError(
                f"age or catch is missing in row {_inputs.listed(column.index[gaps])}. A group "
                "cannot be left out, because its neighbour would seem to be wider. Write 0 if none "
                "was caught."
            )
    data = _ages.catch_by_age(age, catch)
    order = np.argsort(data["age"])
    start, catches = data["age"][order], data["catch"][order]
    low, high = _ages.age_range(full_age, between, start[-1])
    width, inside = np.diff(start), (start >= low) & (start <= high)
    density, cumulated = catches[:-1] / width, method == "cumulated"
    if cumulated:
        x, y = start, catches[::-1].cumsum()[::-1]
    else:
        x, y = start[:-1] + width / 2, density
    used = inside[: len(x)] & (y > 0)
    if used.sum() < 2:
        raise DataError(
            f"A line needs two groups with a catch, and from {low:g} to {high:g} there are fewer"
            f"{'' if cumulated else ', not counting the open last one'}. The groups start at ages "
            f"{start[0]:g} to {start[-1]:g}; between is in ages, not row numbers, and so is "
            "full_age."
        )
    closed = inside[:-1]
    fit = plain_line(x[used], np.log(y[used]))
    Z, se, notes = -fit.params["slope"], fit.se[["slope", "intercept"]], [*data.notes, *fit.notes]
    # A cumulated curve descends whatever the catches do, so look at the catches themselves.
    rising = closed.sum() > 1 and _slope(start[:-1][closed], density[closed]) >= 0
    if Z <= 1e-12 or rising:
        raise FitError(
            f"The catch curve does not descend from age {low:g} to {high:g}, so it gives no Z. Use "
            "only the groups beyond the peak."
        )
    notes += _ages.late_peak(start[:-1][closed], density[closed])
    if cumulated:
        se = se * np.nan
        notes.append("Cumulated points share their fish, so their scatter gives no standard error.")
        notes += _lost_tail(start, catches, Z, start[used][-1])
    else:
        if (empty := closed & ~used).any():
            notes.append(
                caution(
                    f"Left out the group from age {_inputs.listed(start[:-1][empty])}, where the "
                    "catch is zero and has no logarithm. That tends to make Z too low."
                )
            )
        exact = np.log(mean_numbers(1, Z, width[used])) - Z * start[:-1][used]
        if abs(bias := -_slope(x[used], exact) / Z - 1) > 0.02:
            notes.append(
                caution(
                    f"Some groups are so wide that the midpoint form makes Z about {abs(bias):.0%} "
                    f'too {"high" if bias > 0 else "low"}. method="cumulated" has no such bias.'
                )
            )
    return GroupedFit(
        title=f"Catch curve, {method} form, {used.sum()} age groups",
        params=pd.Series({"Z": Z, "intercept": fit.params["intercept"]}),
        se=se.rename({"slope": "Z"}),
        df=fit.df,
        notes=tuple(notes),
        x=x,
        y=y,
        used=used,
        _label="catch of this age and older" if cumulated else "catch per year of age",
    )


def _slope(x: Array, y: Array) -> float:
    return float(line(x, y, np.ones(len(x)))[1])


def _lost_tail(start: Array, catches: Array, Z: float, last_used: float) -> list[str]:
    """A warning if the catches stop at an age that many of the last point's fish should pass."""
    if catches[-1] > 0:
        return []
    end = start[np.flatnonzero(catches)[-1] + 1]
    if np.exp(-Z * (end - last_used)) < 0.05:
        return []
    return [
        caution(
            f"There are no fish beyond age {end:g}. That bends the end of a cumulated curve down "
            "and makes Z too high. End between at a younger group, or use the midpoint form."
        )
    ]
