"""Growth compared between groups, such as the sexes."""

from __future__ import annotations

import warnings
from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from .. import style
from .._checking import _inputs, _labels
from .._common._types import ArrayLike, Error
from ..errors import AssumptionWarning, DataError, FitError, caution
from ..result import Result
from ..stats.curve import CurveFit
from ..stats.significance import FTest
from .fitting import MODELS, fit_sample, sizes_at_age

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class GroupFits(Result):
    """A growth curve for each group. ``params`` is indexed by group, then by parameter.

    Attributes
    ----------
    fits : dict
        The `CurveFit` of each group that could be fitted.
    failed : dict
        The reason, for each group that could not.
    ungrouped : int
        The number of fish that had no group.
    common : CurveFit or None
        One curve through all the groups in ``fits``.
    test : FTest or None
        Separate curves against that one. It assumes the same scatter in each group.
    delta_aic : float
        The AIC of one curve less that of separate ones: above zero favours separate curves.
    """

    fits: dict[Hashable, CurveFit]
    failed: dict[Hashable, str]
    ungrouped: int
    common: CurveFit | None
    test: FTest | None
    delta_aic: float

    def confint(self, level: float = 0.95) -> pd.DataFrame:
        """Each group's own confidence intervals."""
        return pd.concat({group: fit.confint(level) for group, fit in self.fits.items()})

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw each group's points and curve."""
        ax, lines = style.axes(ax), []
        for place, fit in enumerate(self.fits.values()):
            colour, grid = style.COLOURS[place % len(style.COLOURS)], fit._grid()
            style.points(ax, fit.x, fit.y, color=colour, marker="o^sDv"[place % 5])
            dashes = ("-", "--", "-.", ":")[place % 4]
            lines += ax.plot(grid, fit.predict(grid), color=colour, linestyle=dashes)
            ax.set(xlabel=style.literal(fit._labels[0]), ylabel=style.literal(fit._labels[1]))
        ax.legend(lines, [style.literal(group) for group in self.fits])
        return ax


def fit_groups(
    age: ArrayLike,
    size: ArrayLike,
    group: ArrayLike,
    *,
    model: str = "von_bertalanffy",
    error: Error = "additive",
) -> GroupFits:
    """Fit a growth curve to each group, and test whether one curve would do for all.

    The test is the F test of Butterworth et al. (1989, appendix V), with one curve as the special
    case of several. A group that cannot be fitted is named, and the others go ahead.

    Parameters
    ----------
    age, size, model, error
        As for `fit`. Schnute's y1 and y2 are at the youngest and oldest ages of the whole sample.
    group : array-like
        A label for each fish. Fish with a missing or blank label are left out and counted. Labels
        that differ only in capitals or in surrounding spaces are one group.

    Examples
    --------
    >>> import linefish as lf
    >>> fish = lf.datasets.load("simulated_reef_fish")
    >>> lf.growth.fit_groups(fish["age"], fish["length"], fish["sex"]).test.p_value < 0.05
    True
    """
    _inputs.choice("model", model, MODELS)
    data, codes, names = _grouped(age, size, group)
    ungrouped, notes = int((codes < 0).sum()), list(data.notes)
    if not len(names):
        raise DataError("No fish has a group: every label is missing.")
    if ungrouped:
        notes.append(caution(f"Left out {ungrouped:,} of {len(codes):,} fish that have no group."))
    ends = (data["age"].min(), data["age"].max()) if model == "schnute" else None

    def fit_part(chosen: np.ndarray) -> tuple[CurveFit, list[str]]:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", AssumptionWarning)
            part = fit_sample(replace(data.part(chosen), notes=()), model, error, ends)
        return part, [str(warning.message) for warning in caught]

    fits, failed = {}, {}
    for code, name in enumerate(names):
        try:
            fits[name], doubts = fit_part(codes == code)
            notes += [caution(f"{name}: {doubt}") for doubt in doubts]
        except FitError as reason:
            failed[name] = str(reason)
    reasons = [f"{name} could not be fitted. {reason}" for name, reason in failed.items()]
    if not fits:
        raise FitError(" ".join(reasons))
    notes += [caution(reason) for reason in reasons]

    common, test, delta_aic = None, None, np.nan
    if len(fits) > 1:
        try:
            common, _ = fit_part(np.isin(codes, names.get_indexer(pd.Index(list(fits)))))
            rss, extra = sum(f.rss for f in fits.values()), len(common.params) * (len(fits) - 1)
            test = FTest.of(common.rss, rss, extra, int(common.df) - extra)
            delta_aic = float(common.n * np.log(common.rss / rss) - 2 * extra)
            verdict = "The groups differ" if test.p_value < 0.05 else "One curve could serve all"
            notes.append(f"{verdict}: {test}. AIC changes by {-delta_aic:+.1f} with a curve each.")
        except FitError as reason:
            notes.append(caution(f"The groups could not be tested against one curve. {reason}"))
    return GroupFits(
        title=f"Growth by group: {MODELS[model][0]} curve, {error} error",
        params=pd.concat({name: part.params for name, part in fits.items()}),
        se=pd.concat({name: part.se for name, part in fits.items()}),
        notes=tuple(notes),
        fits=fits,
        failed=failed,
        ungrouped=ungrouped,
        common=common,
        test=test,
        delta_aic=delta_aic,
    )


def _grouped(
    age: ArrayLike, size: ArrayLike, group: ArrayLike
) -> tuple[_inputs.Sample, np.ndarray, pd.Index]:
    """The fish, the place of each one's group among the names (-1 for none), and the names."""
    data, labels = sizes_at_age(age, size), _inputs.column("group", group)
    notes: list[str] = []
    fish = age if isinstance(age, pd.Series) or not isinstance(size, pd.Series) else size
    name = "age" if fish is age else "size"
    _inputs.aligned(
        {name: fish, "group": group if isinstance(group, pd.Series) else labels.array}, notes
    )
    codes, names = _labels.coded("group", labels[data.kept])
    return (
        replace(data, notes=(*data.notes, *notes)),
        np.nan_to_num(codes, nan=-1).astype(int),
        names.rename(None),
    )
