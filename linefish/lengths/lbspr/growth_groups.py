"""How long fish live at each length, when each has an asymptote of its own.

These are the growth-type groups of Hordyk et al. (2016). Time is counted in units of 1 / k, so
every rate is over k. Arrays run over any batch, then the groups, and last the cells of length.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..._common._types import Array
from ...selectivity.domes import dome as bell
from ...stats.ogive import LN19, logistic_ogive

REACH = 2.0  # standard deviations of the asymptote to either side, as in the published model
_GROUPS = 32
_CELLS = 100  # at least this many cells up to linf
_FOR_EVER = 1e4  # the time spent in a cell that a fish never grows out of


class Groups(NamedTuple):
    """Groups of fish that share an asymptote, on cells of length."""

    edges: Array
    size: Array  # (groups, 1): each group's asymptote over linf
    recruits: Array  # each group's share of them
    time: Array  # (groups, cells): the time that it takes to grow through a cell

    @classmethod
    def of(cls, edges: Array, linf: float, cv: float, count: int = _GROUPS) -> Groups:
        """Groups that stand for equal slices of the range of asymptotes."""
        count = count if cv else 1
        z = REACH * ((2 * np.arange(count) + 1) / count - 1)
        return cls.at(edges, linf, 1 + cv * z, np.exp(-(z**2) / 2))

    @classmethod
    def at(cls, edges: Array, linf: float, size: Array, recruits: Array) -> Groups:
        """Groups with these asymptotes, over `linf`, and these numbers of recruits."""
        left = linf * size[:, None] - edges  # the growth still to come
        time = np.diff(-np.log(np.where(left > 0, left, 1)))
        time = np.where(left[:, 1:] > 0, time, _FOR_EVER)
        return cls(edges, size[:, None], recruits / recruits.sum(), time)

    @property
    def middle(self) -> Array:
        """The cells' midpoints."""
        return (self.edges[1:] + self.edges[:-1]) / 2

    def lived(self, Z: Array) -> Array:
        """The time that a recruit of each group spends in each cell: its deaths there, over Z."""
        lost = np.minimum(np.cumsum(Z[..., None, :] * self.time, axis=-1), 200)
        return -np.diff(np.exp(-lost), prepend=1) / Z[..., None, :]

    def lived_since(self, before: Array, Z: Array, time: float) -> Array:
        """`lived`, some time after the mortality changed from `before` to `Z`."""
        spent = np.where(self.time < _FOR_EVER, self.time, 50 / Z.min())
        age, extra = (np.cumsum(np.c_[0 * self.size, spent * rate], 1) for rate in (1, before - Z))
        then = age[:, :-1] + np.minimum(spent / 2, 1 / Z) - time
        lost = [np.interp(*group) for group in zip(then, age, extra, strict=True)]
        return self.lived(Z) * np.exp(-np.clip(lost, -200, 200))

    def standing(self, Z: Array) -> Array:
        """The numbers of all groups in each cell, for a steady flow of one recruit."""
        return self.recruits @ self.lived(Z)

    def past(self, lengths: tuple[float, float]) -> Array:
        """The share of each group and cell that has passed a stage, such as maturity.

        `lengths` are those at 50% and 95% for the average fish. Larger groups reach it larger.
        """
        return logistic_ogive(self.middle / self.size, lengths[0], np.diff(lengths)[0] / LN19)


def cells(start: float, width: float, top: float, linf: float) -> Array:
    """Edges from zero to beyond `top`, among which are those of the classes from `start`."""
    step = width / np.ceil(width * _CELLS / linf - 1e-9)
    first = start - step * np.floor(start / step - 1e-6)
    return np.r_[0, first + step * np.arange(np.ceil((top - first) / step) + 1)]


def selected(edges: Array, l50: float, rise: float, dome: tuple[float, float] | None) -> Array:
    """The mean selection in each cell, where `rise` is the length from 50% to 95%.

    The ogive is integrated, not sampled, so that it may be as sharp as a size limit.
    """
    delta = rise / LN19
    share = np.diff(np.logaddexp(0, (edges - l50) / delta)) * delta / np.diff(edges)
    if dome is not None:
        share = share * bell(np.maximum((edges[1:] + edges[:-1]) / 2, dome[0]), *dome)
    return share
