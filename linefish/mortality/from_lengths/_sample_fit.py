"""Results whose precision comes from the sampling of the fish in a length frequency."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
import pandas as pd

from ..._checking import _inputs
from ..._checking._lengths import Frequency
from ..._common._progress import progress
from ..._common._types import Array, Seed
from ...errors import DataError, caution
from ...result import Result
from ...stats.moments import line
from ...stats.resampled import Resampled
from . import _classes

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# From rows of counts to rows of estimates, with NaN where a row gives none. A result keeps it, so
# it is a partial of a top-level function, which can be pickled.
Estimator: TypeAlias = Callable[[Array], Array]
_UNKNOWN = "The counts are not whole numbers, so the size of the sample is unknown. Give measured"


def sampling_error(
    estimate: Estimator, fish: Frequency, first: int, notes: list[str]
) -> tuple[Array, float]:
    """Standard errors by the delta method, and the degrees of freedom of the fish from `first` up.

    Adds to `notes` if the sample is small or of unknown size.
    """
    share, step = fish.count / fish.count.sum(), 1e-5
    # Each count is raised in turn by the same small fraction of itself.
    held = first + np.flatnonzero(share[first:])
    raised = np.tile(share, (len(held), 1))
    raised[np.arange(len(held)), held] *= 1 + step
    change = (estimate(raised) - estimate(share[None])) / step
    size = fish.measured * share[first:].sum()
    if np.isnan(size):
        notes.append(f"{_UNKNOWN} for standard errors.")
    elif size < 30:
        notes.append(
            caution(f"Only {size:.0f} fish are long enough to be used, so the interval is rough.")
        )
    se = np.sqrt((change**2 / share[held, None]).sum(axis=0) / fish.measured)
    return se, max(size - 1, 1.0) if np.isfinite(size) else np.inf


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class LengthSampleFit(Result):
    """Estimates from a length frequency.

    Attributes
    ----------
    measured : float
        The number of fish in the sample. NaN if it is unknown.
    """

    measured: float
    _fish: Frequency
    _estimate: Estimator
    _positive: tuple[str, ...] = ("Z", "linf", "Z_over_k", "M_inf_over_k")

    def bootstrap(self, n: int = 1000, rng: Seed = None) -> Resampled:
        """Refit to `n` samples of the same size, drawn from the fish that were measured.

        It treats the fish as independent, and does not allow for uneven year classes or for
        errors in growth.

        Examples
        --------
        >>> import linefish as lf
        >>> fish = lf.datasets.load("powell_wetherall_example")
        >>> fit = lf.mortality.powell_wetherall(fish["lower"], fish["count"], between=(23, 43))
        >>> fit.bootstrap(200, rng=1).samples.shape
        (200, 2)
        """
        n, random = _inputs.whole("n", n, at_least=2), _inputs.generator(rng)
        if np.isnan(self.measured):
            raise DataError(f"{_UNKNOWN} when you fit.")
        share, rows = self._fish.count / self._fish.count.sum(), []
        for done in progress(range(0, n, 500), "Bootstrap"):
            counts = random.multinomial(round(self.measured), share, min(500, n - done))
            with np.errstate(all="ignore"):  # a resample without the fish needed gives NaN
                rows.append(self._estimate(counts.astype(float)))
        return Resampled.of(
            self.params,
            pd.DataFrame(np.concatenate(rows), columns=self.params.index),
            method="fish",
            title=f"Bootstrap of {self.measured:,.0f} fish, {n:,} resamples",
            positive=self._positive,
        )


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class LengthLineFit(LengthSampleFit):
    """Estimates read from a line whose scatter is no guide to their precision.

    Attributes
    ----------
    intercept, slope : float
        The line.
    classes : pandas.DataFrame
        By lower limit: the ``count``, ``x``, ``y`` and whether the class was ``used``.
    measured : float
        The number of fish in the sample. NaN if it is unknown.
    """

    intercept: float
    slope: float
    classes: pd.DataFrame
    _labels: tuple[str, str]

    @staticmethod
    def _through(
        fish: Frequency, x: Array, y: Array, used: np.ndarray, labels: tuple[str, str]
    ) -> dict[str, Any]:
        """The fields that describe the line through the points used."""
        intercept, slope = line(x[used], y[used], np.ones(used.sum())).tolist()
        columns = {"count": fish.count, "x": x, "y": y, "used": used}
        table = pd.DataFrame(columns, index=pd.Index(fish.lower, name="lower"))
        return {"intercept": intercept, "slope": slope, "classes": table, "_labels": labels}

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the classes and the line. Classes that were not used are open circles."""
        x, y, used = (self.classes[name].to_numpy() for name in ("x", "y", "used"))
        return _classes.draw(ax, x, y, used, np.array([self.intercept, self.slope]), self._labels)
