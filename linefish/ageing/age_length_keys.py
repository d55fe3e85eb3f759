"""Age-length keys."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import numpy as np
import pandas as pd

from .. import style
from .._checking import _inputs, _labels, _series, _slips
from .._checking._lengths import (
    SLACK,
    Frequency,
    are_whole,
    class_numbers,
    length_frequency,
    lower_limits,
    not_lower,
)
from .._common import _display
from .._common._types import Array, ArrayLike
from ..errors import DataError, caution
from ..result import Frozen
from .composition import AgeComposition, compose
from .lengths import classes

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class AgeLengthKey(Frozen, _display.Shown):
    """The ages found in each length class.

    Attributes
    ----------
    counts : pandas.DataFrame
        The fish aged, with lower class limits in the index and ages in the columns. A class in
        which none was aged has no row.
    width : float
        The width of a class.
    notes : tuple of str
        Rows that were left out.
    """

    counts: pd.DataFrame
    width: float
    notes: tuple[str, ...]
    _label: str

    @property
    def aged(self) -> pd.Series:
        """The number of fish aged in each class."""
        return self.counts.sum(axis=1)

    @property
    def shares(self) -> pd.DataFrame:
        """The share of each age in each class. Each row adds up to 1."""
        return self.counts.div(self.aged, axis=0)

    @property
    def se(self) -> pd.DataFrame:
        """The standard errors of the shares. NaN for a class with one aged fish."""
        shares, aged = self.shares, self.aged
        return (shares * (1 - shares)).div(aged.where(aged > 1) - 1, axis=0) ** 0.5

    def apply(
        self,
        lower: ArrayLike,
        count: ArrayLike,
        *,
        fill: Literal["nearest"] | None = None,
        measured: float | None = None,
    ) -> AgeComposition:
        r"""Turn a length frequency into numbers at age (Butterworth et al. 1989, appendix IX).

        .. math:: p_a = \sum_l f_l\, q_{la}, \qquad \mathrm{var}(p_a) =
            \sum_l \frac{f_l^2\, q_{la} (1 - q_{la})}{n_l - 1}
            + \sum_l \frac{f_l\, (q_{la} - p_a)^2}{N}

        Of the N fish measured, the share f is in class l. Of the n fish aged in that class, the
        share q is of age a. The two terms are the errors from ageing and from measuring only a
        sample (Quinn and Deriso 1999, chapter 8). The key must come from the same catch as the
        lengths: another year's key pulls the result towards that year's ages.

        Parameters
        ----------
        lower, count : array-like
            The lower limit of each length class, and the fish in it, the aged ones included. The
            classes are the key's, or narrower ones that fit inside them.
        fill : {None, "nearest"}
            What to do with a class that has measured fish but no aged ones. None raises an
            error. ``"nearest"`` gives it the ages of the nearest class that has some, or the mean
            of two that are equally near.
        measured : float, optional
            The number of fish measured, if the counts were raised to the catch or are percentages.

        Examples
        --------
        >>> import linefish as lf
        >>> key = lf.ageing.key([21, 23, 24, 27, 28], [1, 1, 2, 2, 2], width=5)
        >>> key.apply([20, 25], [300, 100]).params.round().to_dict()
        {1: 200.0, 2: 200.0}
        """
        if fill is not None:
            _inputs.choice("fill", fill, ("nearest",))
        data = length_frequency(lower, count, lone_width=self.width)
        uses, notes = self._rows_for(data, fill)
        # A row that serves several classes brings the same error to them all.
        weight, lone = data.count @ uses / data.count.sum(), self.aged.to_numpy() == 1
        if weight[lone].any():
            words = (
                f"{weight[lone].sum():.1%} of the fish rest on a single aged fish in their class "
                f"(from {_inputs.listed(self.counts.index[lone & (weight > 0)])}). The standard "
                "errors leave out the error of that."
            )
            notes.append(caution(words) if weight[lone].sum() > 0.05 else words)
        return compose(
            data,
            uses @ self.shares.to_numpy(),
            self.counts.columns,
            measured=measured,
            title=f"Numbers at age, by a key of {self.aged.sum():,} aged fish",
            notes=[*self.notes, *notes],
            key_variance=weight**2 @ np.nan_to_num(self.se.to_numpy()) ** 2,
        )

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw each class as a bar that is divided among the ages."""
        from matplotlib import colormaps

        ax, shares = style.axes(ax), self.shares
        middle, bottom = shares.index + self.width / 2, shares.cumsum(axis=1) - shares
        colours = colormaps["viridis"](np.linspace(0, 1, shares.shape[1]))
        for age, colour in zip(shares.columns, colours, strict=True):
            ax.bar(middle, shares[age], 0.9 * self.width, bottom[age], color=colour, label=str(age))
        ax.legend(
            title="age", loc="upper left", bbox_to_anchor=(1, 1), ncols=1 + len(colours) // 13
        )
        ax.set(xlabel=style.literal(self._label), ylabel="share of the class", ylim=(0, 1))
        return ax

    def _rows_for(self, data: Frequency, fill: str | None) -> tuple[Array, list[str]]:
        """How much each class of the data (rows) draws on each class of the key (columns)."""
        limits = self.counts.index.to_numpy()
        place = class_numbers(data.lower, self.width, limits[0])
        if (data.upper > limits[0] + (place + 1 + SLACK) * self.width).any():
            raise DataError(
                f"The classes do not fit the key's. Yours are {data.width:g} wide from "
                f"{data.lower[0]:g}, and the key's {self.width:g} wide from {limits[0]:g}. Give "
                "lower limits, not midpoints, in the key's unit, and list the empty classes too."
            )
        distance = np.abs(place[:, None] - class_numbers(limits, self.width, limits[0]))
        nearest = distance == distance.min(axis=1, keepdims=True)
        unaged, notes = (distance.min(axis=1) > 0) & (data.count > 0), []
        if unaged.any():
            share = data.count[unaged].sum() / data.count.sum()
            words = (
                f"No fish was aged in the {'class' if unaged.sum() == 1 else 'classes'} from "
                f"{_inputs.listed(data.lower[unaged], most=10)}, where {share:.1%} of the "
                "measured fish are."
            )
            if not data.count[~unaged].any():
                raise DataError(
                    f"{words} The key runs from {limits[0]:g} to {limits[-1] + self.width:g}. Are "
                    "both in the same unit?"
                )
            if fill is None:
                raise DataError(
                    f'{words} Age some, use wider classes, or pass fill="nearest" to give them '
                    "the ages of the nearest class that has aged fish."
                )
            words += " They were given the ages of the nearest class with aged fish."
            notes.append(caution(words) if share > 0.05 else words)
        return nearest / nearest.sum(axis=1, keepdims=True), notes

    def _shown(self) -> tuple[str, pd.DataFrame, tuple[str, ...]]:
        title = f"Age-length key of {self.aged.sum():,} fish, in classes {self.width:g} wide"
        return title, self.shares.round(3).assign(aged=self.aged), self.notes


def key(length: ArrayLike, age: ArrayLike, *, width: float, start: float = 0.0) -> AgeLengthKey:
    """Make an age-length key from fish that were both measured and aged.

    The fish may be chosen by length, such as ten from each class, but within a class they must
    be taken at random (Butterworth et al. 1989, appendix IX).

    Parameters
    ----------
    length, age : array-like
        For each fish, its length and its age in completed years.
    width : float
        The width of a length class. A fish on a limit goes into the class above it.
    start : float
        Any one class limit. The others lie whole widths away from it.

    Examples
    --------
    >>> import linefish as lf
    >>> fish = lf.datasets.load("anchovy_age_length")
    >>> key = lf.ageing.key(fish["length"], fish["age"], width=0.5)
    >>> key.shares.loc[9.0].round(2).tolist()
    [0.71, 0.29, 0.0, 0.0, 0.0]
    """
    data = _inputs.sample(length=length, age=age)
    data.require(
        "age",
        (data["age"] >= 0) & (data["age"] % 1 == 0),
        "a whole number of years, from 0 up",
        "Check that length comes first, and round ages down.",
    )
    lower, place = classes(data, width, start)
    advice = "Ages should be in years, and come after the lengths."
    swapped = _slips.swapped(data["age"], data["length"], advice)
    notes = (*data.notes, *_slips.told(_slips.not_years(data["age"], advice) or swapped))
    notes += (*_series.apart("length", data["length"], data.row),)
    ages, column = np.unique(data["age"], return_inverse=True)
    counts = np.zeros((len(lower), len(ages)))
    np.add.at(counts, (place, column), 1)
    return _key(counts, lower, ages, float(width), notes, data.labels["length"])


def key_from_counts(counts: pd.DataFrame, *, width: float) -> AgeLengthKey:
    """Make an age-length key from a table of the numbers aged.

    Parameters
    ----------
    counts : pandas.DataFrame
        Lower class limits in the index, and ages in the columns. An empty cell is no fish. If a
        key is printed as shares, multiply each row by the number aged and round it.
    width : float
        The width of a length class.

    Examples
    --------
    >>> import linefish as lf, pandas as pd
    >>> table = pd.DataFrame({1: [8, 2], 2: [2, 8]}, index=[20, 25])
    >>> lf.ageing.key_from_counts(table, width=5).apply([20, 25], [100, 50]).params.tolist()
    [90.0, 60.0]
    """
    width = _inputs.number("width", width, above=0)
    if not isinstance(counts, pd.DataFrame) or counts.empty:
        raise DataError(
            "counts must be a DataFrame, with lower class limits in the index and a column for "
            "each age."
        )
    if _labels.key(counts.index.name) in ("age", "ages"):
        raise DataError(
            f"The index of counts is named {counts.index.name!r}, but it must hold the lower class "
            "limits, with a column for each age. Turn the table over with .T."
        )
    ages = pd.to_numeric(pd.Series(list(counts.columns)), errors="coerce").to_numpy(dtype=float)
    if (bad := ~((ages >= 0) & (ages == np.floor(ages))) | pd.Index(ages).duplicated()).any():
        raise DataError(
            "Each column of counts must be headed by a different whole age, but there is "
            f"{_inputs.listed(counts.columns[bad])}. Move the class limits to the index with "
            "set_index, and drop any totals."
        )
    lower = _inputs.numeric("The index of counts", lower_limits(counts.index))
    steps = (lower - lower[0]) / width
    on_grid = np.abs(steps - steps.round()) <= SLACK
    if (bad := ~(on_grid & (lower >= 0)) | pd.Index(steps.round()).duplicated()).any():
        raise DataError(
            f"The index of counts must hold different lower limits, whole widths ({width:g}) "
            f"apart, but it has {_inputs.listed(lower[bad])}."
        )
    cells = np.nan_to_num(
        np.column_stack([_inputs.numeric(f"Age {age}", values) for age, values in counts.items()])
    )
    for limit, row in zip(lower, cells, strict=True):
        if (row < 0).any() or not are_whole(row):
            raise DataError(
                f"counts must hold whole numbers of fish, but the class from {limit:g} has "
                f"{_inputs.listed(row[row != 0])}. If these are shares, multiply each row by the "
                "number aged and round it."
            )
    if not cells.any():
        raise DataError("Every count is zero, so there are no fish to make a key from.")
    return _key(cells, lower, ages, width, tuple(not_lower(counts.index, lower, width)), "length")


def _key(
    counts: Array, lower: Array, ages: Array, width: float, notes: tuple[str, ...], label: str
) -> AgeLengthKey:
    table = pd.DataFrame(
        counts.round().astype(int),
        index=pd.Index(lower, name="lower"),
        columns=pd.Index(ages.astype(int), name="age"),
    )
    table = table[table.any(axis=1)].sort_index().sort_index(axis=1)
    return AgeLengthKey(counts=table, width=width, notes=notes, _label=label)
