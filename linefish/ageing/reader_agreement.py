"""Agreement between readers who aged the same fish."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from scipy import special

from .. import style
from .._checking import _inputs
from .._checking._lengths import whole_if_possible
from .._common._types import Array, ArrayLike
from ..errors import DataError, caution
from ..result import Result
from ..stats.intervals import binomial_limits
from . import _readings, _symmetry

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Agreement(Result):
    """How closely readers agree. ``params`` has percent_agreement, APE and ACV, all in percent.

    `symmetry`, `table`, `bias` and `plot` compare the first two readers, on the fish that both
    read. For any other two, use `pair`.

    Attributes
    ----------
    readings : pandas.DataFrame
        The ages as numbers, with NaN where there is none.
    n : int
        The fish that every reader read, on which ``params`` rests.
    about_median : pandas.Series
        APE and ACV with each fish's median age in place of its mean, as both centre and divisor.
        Where the median is 0 the mean is the divisor. With two readers nothing changes.
    mean_sd : float
        The standard deviation of a fish's readings, in years, averaged over the fish.
    """

    readings: pd.DataFrame
    n: int
    about_median: pd.Series
    mean_sd: float
    _step: Array  # what one more disagreement would add to APE and to ACV

    @property
    def symmetry(self) -> pd.DataFrame:
        r"""The tests of Bowker, of Evans and Hoenig, and of McNemar: ``chi2``, ``df``, ``p_value``.

        .. math:: \chi^2 = \sum \frac{(u - v)^2}{u + v}

        `u` counts the fish that the second reader made older, and `v` those made younger. Bowker
        has a term for each pair of ages, Evans and Hoenig for each size of difference, and McNemar
        has one term. A small ``p_value`` means that the readers differ systematically. Bowker's
        test is weak when few fish are spread over many ages.
        """
        return _symmetry.symmetry(*self._two())

    @property
    def table(self) -> pd.DataFrame:
        """Numbers of fish, by the first reader's age (rows) and the second's (columns)."""
        two, names = self._two(), self.readings.columns
        ages, codes = np.unique(two.ravel(), return_inverse=True)
        counts = np.zeros((len(ages), len(ages)), dtype=int)
        np.add.at(counts, tuple(codes.reshape(2, -1)), 1)
        return pd.DataFrame(counts, _labelled(ages, names[0]), _labelled(ages, names[1]))

    @property
    def bias(self) -> pd.DataFrame:
        """For each of the first reader's ages, the second reader's ``mean`` for those ``n`` fish.

        ``bias`` is that mean less the age, and ``lower`` and ``upper`` are the mean's 95% limits.
        ``p_value`` is from a t-test, with Holm's adjustment for testing many ages. These need
        three fish and some spread. Unless the first reader's ages are the true ones, expect a
        little upward bias at the youngest ages and downward bias at the oldest, by chance alone.
        """
        table = _symmetry.bias_by_age(*self._two())
        return table.set_axis(_labelled(table.index.to_numpy(), "age"))

    @property
    def consensus(self) -> pd.Series:
        """The age that most readers gave each fish, or the middle one of those that tie.

        It is NaN where there is no middle one, as when two readers differ. Read those fish again.
        They tend to be old, so to drop them would make the sample too young. A fish that was read
        only once has that age.
        """
        readings = self.readings
        ages = readings.to_numpy()
        votes = sum(ages == column[:, None] for column in ages.T)
        tied = np.sort(np.where(votes == np.max(votes, 1, keepdims=True), ages, np.nan), axis=1)
        rows, count = np.arange(len(ages)), (~np.isnan(tied)).sum(axis=1)
        low, high = tied[rows, (count - 1) // 2], tied[rows, count // 2]
        return pd.Series(np.where(low == high, low, np.nan), readings.index, name="age")

    def pair(self, first: Any, second: Any) -> Agreement:
        """The agreement of two of the readers alone, with `first` as the reference."""
        return agreement(self.readings, readers=[first, second])

    def confint(self, level: float = 0.95) -> pd.DataFrame:
        """Confidence intervals, which stay open even if the readers never disagree.

        That of percent_agreement is the exact binomial one. APE and ACV are sums over a few
        disagreements, so their limits come from gamma distributions with the same mean and
        variance, the upper one allowing for one disagreement more.
        """
        tail, params = (1 - _inputs.confidence(level)) / 2, self.params.to_numpy()
        limits = [100 * np.array(binomial_limits(round(params[0] * self.n / 100), self.n, tail))]
        for mean, se, step in zip(params[1:], self.se.iloc[1:], self._step, strict=True):
            lower = _gamma_quantile(mean, se**2, tail) if se else mean
            limits.append(
                np.array([lower, _gamma_quantile(mean + step, se**2 + step**2, 1 - tail)])
            )
        return pd.DataFrame(limits, self.params.index, ["lower", "upper"])

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the age-bias plot: the second reader's mean at each of the first reader's ages."""
        ax, bias, cells = style.axes(ax), self.bias, self.table
        ages, counts = cells.index.to_numpy(), cells.to_numpy()
        x, y = np.nonzero(counts)
        area = counts[x, y] * min(12, 250 / counts.max())
        ax.plot(ages[[0, -1]], ages[[0, -1]], "--", color=style.GREY, lw=1, label="agreement")
        ax.scatter(ages[x], ages[y], area, style.SKY, alpha=0.5, lw=0, label="fish (area: number)")
        ax.vlines(bias.index, bias["lower"], bias["upper"], color=style.RED, linewidth=1)
        ax.plot(bias["mean"], "D", color=style.RED, markersize=4, label="mean, with 95% interval")
        ax.set_xlabel(style.literal(f"age by {cells.index.name} (years)"))
        ax.set_ylabel(style.literal(f"age by {cells.columns.name} (years)"))
        ax.locator_params(integer=True)
        ax.legend(loc="upper left")
        return ax

    def _two(self) -> Array:
        return self.readings.iloc[:, :2].dropna().to_numpy().T


def agreement(
    readings: pd.DataFrame | Mapping[Any, ArrayLike] | ArrayLike,
    *,
    readers: Iterable[Any] | None = None,
) -> Agreement:
    r"""Measure how closely readers agree on the ages of the same fish, and test for a bias.

    .. math:: \text{APE} = \frac{100}{n} \sum_j \frac{d_j}{\bar{x}_j} \qquad
        \text{ACV} = \frac{100}{n} \sum_j \frac{s_j}{\bar{x}_j}

    The readings of fish `j` have the mean :math:`\bar{x}_j`, the mean distance from it :math:`d_j`,
    and the standard deviation :math:`s_j`. APE is the average percent error of Beamish and
    Fournier (1981), and ACV the average coefficient of variation. A fish that all call age 0 adds
    0 to both. percent_agreement is the share of the fish that all readers gave the same age.

    It assumes that each reading was made without sight of the others, and the intervals take the
    fish as a random sample. There is a warning if any two readers differ systematically, set to
    speak of only about one sound table in 100. Agreement is not accuracy: readers who all miss the
    same ring agree perfectly.

    Parameters
    ----------
    readings : DataFrame, mapping or array
        Ages in years, with a row for each fish and a column for each reader. A blank, or text
        without a figure such as ``"?"``, is no reading. Such fish are left out of ``params``.
    readers : list, optional
        The columns to use. The first is the reference for the age-bias plot, so make it the known
        ages or the most experienced reader. By default every column is used, and one that seems to
        hold something else, such as lengths, is refused.

    Returns
    -------
    Agreement
        With ``symmetry``, ``table``, ``bias``, ``consensus``, ``about_median`` and ``plot()``.

    Examples
    --------
    >>> import linefish as lf
    >>> found = lf.ageing.agreement({"first": [2, 3, 5, 4, 8], "second": [2, 3, 5, 6, 8]})
    >>> found.params.round(1).to_dict()
    {'percent_agreement': 80.0, 'APE': 4.0, 'ACV': 5.7}
    >>> print(f"{found.symmetry.loc['McNemar', 'p_value']:.2f}")
    0.32
    """
    table, notes = _readings.read(readings, readers)
    whole = table.notna().all(axis=1).to_numpy()
    ages, count = table.to_numpy()[whole], table.shape[1]
    if (n := len(ages)) < 2:
        raise DataError(
            f"Agreement needs at least 2 fish with every reading, and there {('are', 'is')[n]} {n}."
            + " Compare two readers at a time, by naming them in readers=." * (count > 2)
        )
    if not whole.all():
        notes.append(
            caution(
                f"Left out {len(table) - n:,} of {len(table):,} fish with a missing reading: row "
                f"{_inputs.listed(table.index[~whole])}. If they were the hard ones to read, the "
                "agreement looks better than it is."
            )
        )
    mean, same = ages.mean(axis=1), np.ptp(ages, axis=1) == 0
    errors = _errors(ages, mean)
    each = np.column_stack([100.0 * same, errors])
    notes += _symmetry.systematic(table)
    if errors[ages.min(axis=1) == 0, 1].sum() > errors[:, 1].sum() / 2:
        notes.append(
            "Over half of the ACV comes from fish that some reader called age 0, where one year "
            "is a huge share of the age. Report mean_sd too, which is in years."
        )
    if count > 2:
        notes.append(
            f"symmetry, table, bias and plot compare {_inputs.listed(table.columns[:2])}. For two "
            "others, use pair(first, second)."
        )
    names = ["percent_agreement", "APE", "ACV"]
    return Agreement(
        title=f"Agreement of {count} readers on {n:,} fish, in percent",
        params=pd.Series(each.mean(axis=0), names),
        se=pd.Series(each.std(axis=0, ddof=1) / np.sqrt(n), names),
        notes=tuple(notes),
        readings=table,
        n=n,
        about_median=pd.Series(_errors(ages, np.median(ages, axis=1)).mean(axis=0), names[1:]),
        mean_sd=float(ages.std(axis=1, ddof=1).mean()),
        _step=_typical_error(errors, mean, count) / n,
    )


def _errors(ages: Array, centre: Array) -> Array:
    """Each fish's percent error and coefficient of variation: (fish, 2)."""
    away = np.abs(ages - centre[:, None])
    spread = np.column_stack([away.mean(1), np.sqrt((away**2).sum(1) / (ages.shape[1] - 1))])
    differ = np.ptp(ages, axis=1) > 0
    divisor = np.where(differ, np.where(centre > 0, centre, ages.mean(axis=1)), np.inf)
    return 100 * spread / divisor[:, None]


def _typical_error(errors: Array, age: Array, readers: int) -> Array:
    """The size of one disagreement, weighted to the large ones, which a sample may have missed.

    Besides those seen there is one imagined: a reading a year too high, of any of these fish.
    """
    nudged = age[:, None] + np.eye(readers)[0]
    imagined = _errors(nudged, nudged.mean(axis=1))
    return ((errors**2).sum(0) + (imagined**2).mean(0)) / (errors.sum(0) + imagined.mean(0))


def _gamma_quantile(mean: float, variance: float, share: float) -> float:
    return float(special.gammaincinv(mean**2 / variance, share) * variance / mean)


def _labelled(ages: Array, name: Any) -> pd.Index:
    return pd.Index(whole_if_possible(ages), name=name)
