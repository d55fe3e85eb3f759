"""The result of a jackknife or a bootstrap."""

from __future__ import annotations

import contextlib
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .. import style
from .._checking import _inputs
from .._common._progress import progress
from .._common._types import Array, ArrayLike
from ..errors import AssumptionWarning, DataError, FitError, caution
from ..result import Result
from .fitted_points import FittedPoints
from .intervals import tails

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Resampled(Result):
    """Estimates whose precision was measured by refitting to resampled data.

    ``params`` are the estimates from all the data. A jackknife's intervals are those plus and
    minus Student's t times ``se``, held above zero for a quantity that must be positive; a
    bootstrap's are percentiles of ``samples``.

    Attributes
    ----------
    samples : pandas.DataFrame
        The estimates from each refit that succeeded. In a jackknife the index names the row or
        the group that was left out.
    method : str
        ``"jackknife"``, or the kind of bootstrap.
    failed : int
        How many refits failed. They are not in ``samples``.
    """

    samples: pd.DataFrame
    method: str
    failed: int
    _fit: FittedPoints | None

    @classmethod
    def of(
        cls,
        params: pd.Series,
        samples: pd.DataFrame,
        *,
        method: str,
        title: str,
        notes: Iterable[str] = (),
        fit: FittedPoints | None = None,
        failed: int = 0,
        positive: Iterable[Any] = (),
    ) -> Resampled:
        """Summarise refits. A row of `samples` that is not finite counts as a failed one.

        `positive` names the estimates that cannot be zero or less, if there is no `fit` to say.
        """
        values, notes = samples.to_numpy(dtype=float), list(notes)
        good = np.isfinite(values).all(axis=1)
        lost, total = len(good) - int(good.sum()), len(good) + failed
        if len(good) - lost < 2:
            raise FitError(
                f"{lost + failed:,} of {total:,} refits failed, which leaves too few for a "
                "standard error. The data barely support this model: try a simpler one."
            )
        if lost:
            words = f"{lost:,} of {total:,} refits failed and were left out."
            if method == "jackknife" or lost + failed > 0.01 * total:
                words = caution(
                    f"{words} They tend to be the most extreme ones, so the true uncertainty is "
                    "greater than shown."
                )
                if method == "jackknife":
                    words += f" The fit depends on: {_inputs.listed(samples.index[~good])}."
            notes.append(words)
            samples, values = samples[good], values[good]
        return cls(
            title=title,
            params=params,
            se=pd.Series(_standard_error(values, method), index=params.index),
            notes=tuple(notes),
            df=len(values) - 1,
            samples=samples,
            method=method,
            failed=failed + lost,
            _fit=fit,
            _positive=tuple(positive) if fit is None else fit._positive,
        )

    @classmethod
    def leaving_out(
        cls,
        estimate: Callable[[np.ndarray], pd.Series],
        groups: pd.Index,
        unit: str,
        positive: Iterable[Any] = (),
    ) -> Resampled:
        """The jackknife of any estimator, which `estimate` runs on a mask of the rows to keep.

        `groups` labels each row, and `unit` is the word for one group.
        """
        codes, labels = pd.factorize(groups)
        if len(labels) < 2:
            raise DataError(f"A jackknife needs at least two {unit}s.")
        params = estimate(np.ones(len(codes), dtype=bool))
        samples = pd.DataFrame(np.nan, index=labels, columns=params.index)
        for code in progress(range(len(labels)), "Jackknife"):
            with warnings.catch_warnings(), contextlib.suppress(DataError, FitError):
                warnings.simplefilter("ignore", AssumptionWarning)  # the full fit has given them
                samples.iloc[code] = estimate(codes != code)
        title = f"Jackknife, leaving out each of {_inputs.counted(len(labels), unit)}"
        return cls.of(params, samples, method="jackknife", title=title, positive=positive)

    @property
    def bias(self) -> pd.Series:
        """The estimated bias. ``params - bias`` is the jackknife's mean pseudo-value."""
        return (self.samples.mean() - self.params) * (self.df if self.method == "jackknife" else 1)

    def confint(self, level: float = 0.95) -> pd.DataFrame:
        """Confidence intervals, in the columns ``lower`` and ``upper``."""
        table = self._spread(self.params.to_numpy(), self.samples.to_numpy(), level)
        table = table[["lower", "upper"]].set_axis(self.params.index)
        return table.assign(lower=self._above_zero(table["lower"]))

    def derive(self, **quantities: Callable[[pd.Series], float]) -> Resampled:
        """Carry the uncertainty through to quantities that are computed from the parameters.

        Each keyword names a quantity, and gives a function from the parameters to a number.

        Examples
        --------
        >>> import linefish as lf
        >>> line = lf.stats.linear([1, 2, 3, 4, 5], [2.1, 3.9, 6.2, 7.8, 10.1])
        >>> at_ten = line.jackknife().derive(y=lambda p: p["intercept"] + 10 * p["slope"])
        >>> print(f"{at_ten.params['y']:.2f}")
        19.95
        """
        if not quantities:
            raise DataError('Name a quantity, as in derive(rate=lambda p: p["linf"] * p["k"]).')

        def compute(params: pd.Series) -> list[float]:
            return [float(function(params)) for function in quantities.values()]

        samples, names = self.samples, list(quantities)
        with np.errstate(all="ignore"):
            params = pd.Series(compute(self.params), index=names)
            rows = [compute(row) for _, row in samples.iterrows()]
        if not np.isfinite(params).all():
            raise DataError(
                f"{_inputs.listed(params.index[~np.isfinite(params)])} cannot be computed from "
                "the fitted parameters: the function does not give a finite number."
            )
        return Resampled.of(
            params,
            pd.DataFrame(rows, index=samples.index, columns=names),
            method=self.method,
            title=self.title,
            notes=self.notes,
            failed=self.failed,
        )

    def band(self, x: ArrayLike | None = None, level: float = 0.95) -> pd.DataFrame:
        """The curve at each `x`, with its standard error and interval.

        The band is for the curve itself. Single observations scatter far more widely.
        """
        if self._fit is None:
            raise DataError("This result has no curve. Ask the result that it was derived from.")
        if x is None:
            places = self._fit._grid()
        elif self._fit.x.ndim > 1:
            places = np.atleast_2d(_inputs.array("x", x))
        else:
            places = _inputs.numeric("x", [x] if np.ndim(x) == 0 else x)
        estimate = self._fit._curves(places, self._fit._estimates)[0]
        table = self._spread(estimate, self._fit._curves(places, self.samples.to_numpy()), level)
        return table.set_axis(pd.Index(places if places.ndim == 1 else places[:, 0], name="x"))

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the fit with its 95% band or, where there is no curve, the intervals."""
        if self._fit is None:
            return super().plot(ax)
        ax, band = self._fit.plot(ax), self.band().sort_index()
        ax.fill_between(
            band.index, band["lower"], band["upper"], color=style.RED, alpha=0.25, linewidth=0
        )
        return ax

    def _spread(self, estimate: Array, samples: Array, level: float) -> pd.DataFrame:
        se = _standard_error(samples, self.method)
        if self.method == "jackknife":
            lower, upper = estimate - self._t(level) * se, estimate + self._t(level) * se
        else:
            lower, upper = np.quantile(samples, tails(level), axis=0)
        return pd.DataFrame({"estimate": estimate, "se": se, "lower": lower, "upper": upper})


def _standard_error(samples: Array, method: str) -> Array:
    """Equations 3.6 and A6.2 of Butterworth et al. (1989)."""
    if method == "jackknife":
        return samples.std(axis=0) * np.sqrt(len(samples) - 1)
    return samples.std(axis=0, ddof=1)
