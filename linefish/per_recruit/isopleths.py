"""A per-recruit model over a grid of two settings, and its contour map."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from .. import style
from .._checking import _inputs
from .._common._types import Array, ArrayLike
from ..errors import DataError
from ..result import Frozen

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LABELS = {
    "F": "fishing mortality F (per year)",
    "M": "natural mortality M (per year)",
    "tc": "age at first capture (years)",
    "minimum_size": "minimum size",
}


def axis(name: str, values: ArrayLike) -> pd.Index:
    """One side of the grid, checked."""
    (array,) = _inputs.not_negative(**{name: values})
    if array.ndim != 1 or len(array) < 2 or not (np.diff(array) > 0).all():
        raise DataError(f"{name} must be two or more values in rising order, with none missing.")
    return pd.Index(array, name=name)


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Isopleths(Frozen):
    """What a model's ``isopleths`` returns. An isopleth is a line that joins equal values.

    Attributes
    ----------
    yield_per_recruit, spawning_ratio, mean_mass : pandas.DataFrame
        The age at first capture or the minimum size runs down the rows, and F along the columns.
        M, if it varies, takes the place of the one that does not.
    """

    yield_per_recruit: pd.DataFrame
    spawning_ratio: pd.DataFrame
    mean_mass: pd.DataFrame

    @classmethod
    def _of(cls, across: pd.Index, up: pd.Index, **grids: Array) -> Isopleths:
        return cls(**{name: pd.DataFrame(grid, up, across) for name, grid in grids.items()})

    def plot(
        self,
        ax: Axes | None = None,
        *,
        show: str = "yield_per_recruit",
        levels: ArrayLike | None = None,
    ) -> Axes:
        """Draw labelled contours of the table named by `show`, at `levels` if they are given."""
        _inputs.choice("show", show, ("yield_per_recruit", "spawning_ratio", "mean_mass"))
        ax, table = style.axes(ax), getattr(self, show)
        colour = style.RED if show == "spawning_ratio" else style.BLUE
        lines = ax.contour(
            table.columns, table.index, table, levels=levels, colors=colour, linewidths=1.2
        )
        ax.clabel(lines, fmt="%g", fontsize=8)
        ax.set(xlabel=_LABELS[table.columns.name], ylabel=_LABELS[table.index.name])
        ax.set_title(show.replace("_", " ").capitalize())
        return ax

    def __repr__(self) -> str:
        table = self.yield_per_recruit
        sides = [f"{len(s)} values of {s.name} from {s[0]:g} to {s[-1]:g}" for s in table.axes]
        return f"Isopleths over {sides[0]} and {sides[1]}"
