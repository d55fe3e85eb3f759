"""ELEFAN's arithmetic: the peaks of each sample, and the points that growth curves collect."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..._checking._lengths import Frequency
from ..._common._types import Array
from ...growth.curves import seasonal_von_bertalanffy, von_bertalanffy

_BLOCK = 40_000  # crossings of a sample by a cohort that are scored at once


def restructured(counts: Array, window: int) -> Array:
    """The points of each class, for counts with a row for each sample. Every row must hold fish."""
    rows, held = np.arange(len(counts)), counts > 0
    inside = held.cumsum(axis=1).astype(bool) & held[:, ::-1].cumsum(axis=1).astype(bool)[:, ::-1]
    ratio = counts / np.where(held, _around(counts, window) / window, 1)
    mean = ratio.sum(axis=1, keepdims=True) / inside.sum(axis=1, keepdims=True)
    points = np.where(inside, ratio / mean - 1, 0)
    points[np.abs(points) < 1e-12] = 0  # rounding must not make a peak
    points = np.where(points > 0, points * 0.5 ** (window - _around(held, window)), points)
    last = counts.shape[1] - 1 - held[:, ::-1].argmax(axis=1)
    for place, share in ((last, 0.0), (np.maximum(last - 1, 0), 0.5)):
        points[rows, place] *= np.where(points[rows, place] < 0, share, 1)
    gains = points.clip(min=0).sum(axis=1, keepdims=True)
    losses = -points.clip(max=0).sum(axis=1, keepdims=True)
    points[(points == -1) | (points == 0)] = 0  # the second makes -0.0 plain zero
    return np.where(points < 0, points * gains / np.where(losses > 0, losses, 1), points)


def _around(values: Array, window: int) -> Array:
    """The sum of the `window` classes centred on each. Those beyond the ends are empty."""
    padded = np.pad(values.astype(float), ((0, 0), (window // 2, window // 2)))
    return np.lib.stride_tricks.sliding_window_view(padded, window, axis=1).sum(axis=2)


def lifespan(k: Array, max_age: int | None) -> Array:
    """The years for which a cohort is followed: as given, or until it has 95% of its length."""
    return np.ceil(np.log(20) / k).astype(int) if max_age is None else np.full(len(k), max_age)


def length_at(time: Array, birth: Array, curve: Array) -> Array:
    """Lengths on the curve (linf, k, anchor), or (linf, k, anchor, C, ts). All may be arrays."""
    linf, k, _, *season = curve
    if season:
        return seasonal_von_bertalanffy(time, linf, k, birth, *season)
    return von_bertalanffy(time, linf, k, birth)


def rn(share: Array | float) -> Array:
    """Rn, from the share of the available points that were collected."""
    return 10.0 ** (np.asarray(share) - 1)


@dataclass(frozen=True)
class Peaks:
    """Restructured samples, laid end to end with a blank class before and after each.

    `peak` numbers the runs of positive points, and is 0 elsewhere. `top` is each run's highest.
    """

    points: Array
    peak: Array
    top: Array
    times: Array
    start: float
    width: float
    max_age: int | None

    @classmethod
    def of(cls, points: Array, times: Array, fish: Frequency, max_age: int | None) -> Peaks:
        """Find the peaks, given a row of points for each time, in the classes of `fish`."""
        flat = np.pad(points, ((0, 0), (1, 1))).ravel()
        rises = np.diff((flat > 0).astype(int), prepend=0) > 0
        peak = np.where(flat > 0, rises.cumsum(), 0).astype(np.int32)
        top = np.zeros(peak.max() + 1)
        np.maximum.at(top, peak, flat)
        return cls(flat, peak, top, times % 1, fish.lower[0], fish.width, max_age)

    @property
    def available(self) -> float:
        """The available sum of peaks."""
        return float(self.top.sum())

    @property
    def usual_length(self) -> float:
        """The mean length of the peaks, with most weight on the highest."""
        weight = (self.points.clip(min=0) ** 2).reshape(len(self.times), -1).sum(axis=0)
        return float(
            self.start + self.width * (weight @ np.arange(len(weight)) / weight.sum() - 0.5)
        )

    def share(self, curves: Array) -> Array:
        """The explained over the available sum of peaks, for each row of parameters."""
        years = lifespan(curves[:, 1], self.max_age)
        block = (years.cumsum() - 1) * len(self.times) // _BLOCK
        cuts = [0, *np.flatnonzero(np.diff(block)) + 1, len(curves)]
        parts = [self._explained(curves[a:b], years[a:b]) for a, b in pairwise(cuts)]
        return np.concatenate(parts) / self.available

    def _explained(self, curves: Array, years: Array) -> Array:
        """Works on a row for each sample, and a column for each cohort of each curve."""
        cells, times = len(self.points) // len(self.times), self.times[:, None]
        parameters = np.ascontiguousarray(curves.T)
        linf, k, anchor = parameters[:3]
        birth = anchor - np.floor(anchor)
        # Whatever the season, each further year leaves exp(-k) of the growth still to come.
        to_come = (length_at(times, birth, parameters) - linf) / self.width
        to_come *= np.where(times <= birth, np.exp(-k), 1)  # this year's are not yet born
        first = years.cumsum() - years
        place = to_come.repeat(years, axis=1)
        place *= np.exp(k.repeat(years) * (first.repeat(years) - np.arange(place.shape[1])))
        place += ((linf - self.start) / self.width + 1).repeat(years)
        cell = place.clip(0, cells - 1, out=place).astype(np.intp)
        cell += cells * np.arange(len(times))[:, None]
        points, peak = self.points.take(cell), self.peak.take(cell).ravel()
        # Cohorts come in order of length, so those that share a peak are side by side.
        shared = np.append((peak[1:] == peak[:-1]) & (peak[1:] > 0), False).reshape(cell.shape)
        shared[:, first - 1] = False
        again = np.flatnonzero(shared)
        points.ravel()[again] = self.top[peak[again]]
        points.ravel()[again + 1] = 0
        return np.add.reduceat(points.sum(axis=0), first)
