"""Polymodal analysis: reading the bumps of a length frequency as year classes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import numpy as np
import pandas as pd
from scipy import special

from .. import style
from .._checking import _inputs
from .._checking._lengths import Frequency, length_frequency
from .._common._display import figures
from .._common._types import Array, ArrayLike
from ..errors import DataError, FitError, caution
from ..result import Result
from ..stats.counts import CountFit
from ..stats.intervals import share_limits
from ..stats.optimise import differentiate
from ._normals import Normals

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_KINDS = ("mean", "sd", "share")
_SPREADS = {"cv": "spread in proportion to length", "equal": "one spread", "free": "free spreads"}


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class MixtureFit(Result):
    """Normal curves fitted to a length frequency.

    ``params`` holds ``mean_1``, ``sd_1``, ``share_1`` and so on, numbered from the shortest.

    Attributes
    ----------
    expected : pandas.DataFrame
        The fitted count in each length class (rows) of each component (columns).
    deviance : float
        Twice the log likelihood by which the fit falls short of a perfect one.
    p_value : float
        The chance of so large a deviance if the model is right. It is rough where many classes
        hold few fish.
    aic : float
        Akaike's information criterion, for comparing fits to the same classes.
    """

    expected: pd.DataFrame
    deviance: float
    p_value: float
    aic: float
    _data: Frequency

    @property
    def components(self) -> pd.DataFrame:
        """The estimates with a row for each component: ``mean``, ``sd`` and ``share``."""
        values = self.params.to_numpy().reshape(3, -1).T
        return pd.DataFrame(values, index=self.expected.columns, columns=list(_KINDS))

    def confint(self, level: float = 0.95) -> pd.DataFrame:
        """Confidence intervals: for the logarithms of the spreads, and the log odds of shares."""
        table, size = super().confint(level), len(self.params) // 3
        _, sd, share = self.params.to_numpy().reshape(3, -1)
        _, sd_reach, share_reach = self._t(level) * self.se.to_numpy().reshape(3, -1)
        with np.errstate(over="ignore"):
            table.iloc[size : 2 * size] = sd[:, None] * np.exp(np.outer(sd_reach / sd, [-1, 1]))
        table.iloc[2 * size :] = share_limits(share, share_reach)
        return table

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the length frequency, each component, and their sum."""
        ax, data, expected = style.axes(ax), self._data, self.expected
        ax.bar(data.middle, data.count, 0.9 * data.width, color=style.SKY)
        ax.plot(data.middle, expected.to_numpy(), color=style.GREY, linewidth=1)
        ax.plot(data.middle, expected.sum(axis=1), color=style.RED)
        ax.set(xlabel=style.literal(data.label), ylabel="fish")
        return ax


def mixture(
    lower: ArrayLike,
    count: ArrayLike,
    *,
    components: int,
    spread: Literal["cv", "equal", "free"] = "cv",
    measured: float | None = None,
) -> MixtureFit:
    r"""Fit a sum of normal curves to a length frequency, by maximum likelihood.

    .. math:: P_l = \sum_j \pi_j \left[\Phi\left(\frac{u_l - \mu_j}{\sigma_j}\right)
        - \Phi\left(\frac{u_{l-1} - \mu_j}{\sigma_j}\right)\right]

    P is the chance that a fish is in the class with upper limit u, and :math:`\Phi` the normal
    distribution function (Macdonald and Pitcher 1979). The first and last classes take in all
    shorter and longer fish. The search runs from many starts of its own.

    It assumes a random sample, and normal lengths within each year class: a size limit that cuts
    through one breaks that. A component is an age only if each year class makes one bump.

    Parameters
    ----------
    lower, count : array-like
        The lower limit of each length class, and the fish in it.
    components : int
        The number of normal curves, up to 12.
    spread : {"cv", "equal", "free"}
        Whether the standard deviations are in proportion to the means, all equal, or unrelated.
    measured : float, optional
        The number of fish measured, if the counts were raised to the catch or are percentages.

    Returns
    -------
    MixtureFit
        With the mean, standard deviation and share of each component.

    Examples
    --------
    >>> import linefish as lf
    >>> count = [2, 14, 34, 34, 15, 6, 10, 14, 12, 6, 2]
    >>> fit = lf.ageing.mixture(range(14, 36, 2), count, components=2)
    >>> fit.components["mean"].round().tolist()
    [20.0, 29.0]
    """
    data = length_frequency(lower, count).sized(measured)
    components = _inputs.whole("components", components, at_least=1)
    _inputs.number("components", components, at_most=12)
    _inputs.choice("spread", spread, _SPREADS)
    fish = data.measured
    if np.isnan(fish):
        raise DataError(
            "The counts are not whole numbers, and the likelihood needs the size of the sample. "
            "Give the number of fish measured as measured=."
        )
    counts, unit = data.count * fish / data.count.sum(), np.average(data.middle, weights=data.count)
    model = Normals(data.lower[1:] / unit, fish, components, spread)
    size, held = 2 * components + model.spreads, np.count_nonzero(counts)
    if held <= size:
        raise FitError(
            f"This mixture has {size} parameters, so it needs fish in at least {size + 1} length "
            f"classes. These data have {held}: use narrower classes or fewer components."
        )
    fits = model.search(data.middle / unit, counts)
    if not fits or not _determined(fits[0]):
        raise FitError(
            f"These lengths do not determine {_inputs.counted(components, 'component')}: in the "
            "best fit one is empty, merges with another, or lies within a single class. Try fewer "
            f"components{', or a rule for the spread' if spread == 'free' else ''}."
        )
    best, scale = fits[0], np.repeat([unit, unit, 1], components)
    values = model.report(best.theta[None])[0]
    change = differentiate(model.report, best.theta[None], np.ones(size))[0]
    se = np.sqrt(np.abs(np.diag(change.T @ best.cov @ change)))
    p_value = float(special.chdtrc(held - size + _empty_but_expected(best, counts), best.deviance))
    numbers = pd.RangeIndex(1, components + 1, name="component")
    names = [f"{kind}_{number}" for kind in _KINDS for number in numbers]
    parts = model.parts(best.theta[None])[0][0][best.theta[:components].argsort()]
    return MixtureFit(
        title=f"{_inputs.counted(components, 'normal curve')} for {fish:,.0f} fish, "
        + _SPREADS[spread],
        params=pd.Series(values * scale, index=names),
        se=pd.Series(se * scale, index=names),
        notes=(*data.notes, *_doubts(model, fits, se, p_value, unit)),
        expected=pd.DataFrame(
            parts.T * data.count.sum() / fish, pd.Index(data.lower, name="lower"), numbers
        ),
        deviance=best.deviance,
        p_value=p_value,
        aic=2 * (size - best.log_likelihood),
        _data=data,
        _positive=tuple(names[:components]),
    )


def _determined(fit: CountFit) -> bool:
    """Whether the data fix every parameter, if only to within a factor of e to the tenth."""
    return fit.converged and not len(fit.flat) and bool((np.diag(fit.cov) < 100).all())


def _empty_but_expected(fit: CountFit, counts: Array) -> int:
    """The empty classes that count as degrees of freedom. Padding with zeros must add none."""
    return int(((counts == 0) & (fit.expected > 0.2)).sum())


def _doubts(
    model: Normals, fits: list[CountFit], se: Array, p_value: float, unit: float
) -> list[str]:
    values, notes = model.report(fits[0].theta[None])[0], []
    mean, sd, _ = values.reshape(3, -1)
    if p_value < 0.01:
        notes.append(
            caution(
                f"The curves miss the counts by more than chance (P = {p_value:.2g}), so the "
                "standard errors are too small. There may be more components, or the fish may "
                "not be a random sample. If the counts were raised, give measured=."
            )
        )
    if (close := np.flatnonzero(np.diff(mean) < sd[1:] + sd[:-1])).size:
        pairs = _inputs.listed(f"{first + 1} with {first + 2}" for first in close)
        notes.append(
            caution(
                f"Some components are less than two standard deviations apart ({pairs}). They "
                "make no bumps of their own, so their shares rest on the assumed shape, and the "
                "intervals are too narrow. Aged fish are needed to tell them apart."
            )
        )
    for rival in fits[1:]:
        other = model.report(rival.theta[None])[0]
        if rival.deviance < fits[0].deviance + 4 and (np.abs(other - values) > 2 * se + 1e-6).any():
            notes.append(
                caution(
                    f"A different answer fits about as well: {_story(other, unit)}, against "
                    f"{_story(values, unit)} here. The intervals do not allow for it."
                )
            )
            break
    return notes


def _story(values: Array, unit: float) -> str:
    mean, _, share = values.reshape(3, -1)
    means = _inputs.listed((figures(length * unit, 3) for length in mean), most=12)
    return f"means of {means} with shares of " + _inputs.listed(
        (f"{s:.0%}" for s in share), most=12
    )
