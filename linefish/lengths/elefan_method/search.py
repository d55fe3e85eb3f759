"""Finds the growth curve with the highest score, where the score has steps and no slope."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..._common._progress import progress
from ..._common._types import Array
from .points import Peaks, lifespan

TIE = 1e-12
NEARLY = 0.9  # a rival collects this share of the best curve's points
_NET = 0.4  # a net keeps over this share of its points, on average, when its anchor is moved
CIRCULAR = np.array([False, False, True, False, True])  # anchor and ts are times of year
_STEPS = np.geomspace(1e-6, 1, 60)
_LINE = np.concatenate([-_STEPS[::-1], [0], _STEPS])


class Found(NamedTuple):
    """Every curve that was tried, as a row of parameters, and its share of the points.

    `chance` is the mean share of the best curve when its anchor is moved to each other month.
    `cohorts` is how many that curve has in a sample.
    """

    curves: Array
    shares: Array
    chance: float
    cohorts: int

    @property
    def best(self) -> Array:
        """A curve with the highest score."""
        return self.curves[self.shares.argmax()]

    @property
    def lead(self) -> float:
        """How far the best curve's share is above chance."""
        return float(self.shares.max() - self.chance)

    @property
    def is_net(self) -> bool:
        """Whether the best curve scores by having so many cohorts that they catch every peak."""
        return self.cohorts > 5 and bool(self.chance > _NET * self.shares.max() > 0)

    @property
    def tied(self) -> Array:
        """The curves with the highest score."""
        return self.curves[self.shares >= self.shares.max() - TIE]

    def within(self, share: float) -> Array:
        """The curves that collect at least this share of the points that the best does."""
        return self.curves[self.shares >= share * self.shares.max()]


@dataclass(frozen=True)
class Space:
    """The curves allowed. `ranges` has a row for linf and for k: the lowest and the highest."""

    ranges: Array
    seasonal: bool

    @property
    def names(self) -> list[str]:
        """The parameters of a curve."""
        return ["linf", "k", "anchor", "C", "ts"][: 5 if self.seasonal else 3]

    def curves(self, places: Array, pivot: float = 0.0) -> Array:
        """Parameters, for places in a cube of side 1, on which linf and k are logarithmic.

        The third side is the time of year at which a cohort reaches the length `pivot`. Curves
        that pass through the same peak share that time, even when their anchors are far apart.
        """
        low, high = self.ranges.T
        curves = places.copy(order="F")
        curves[:, :2] = low * np.exp(np.log(high / low) * curves[:, :2])
        curves[:, 2] = _fraction(places[:, 2] + np.log1p(-pivot / curves[:, 0]) / curves[:, 1])
        return curves

    def places(self, curves: Array) -> Array:
        """The reverse of `curves`, without a pivot. A parameter that is held lies at one half."""
        low, high = self.ranges.T
        places, free = curves.copy(), high > low
        places[:, :2] = np.log(curves[:, :2] / low) / np.where(free, np.log(high / low), 1)
        places[:, :2] += 0.5 * ~free
        return places


def _fraction(values: Array) -> Array:
    """The same as ``values % 1``, and several times faster."""
    return values - np.floor(values)


def search(peaks: Peaks, space: Space, random: np.random.Generator, effort: float) -> Found:
    """Scatter thousands of curves evenly, then breed from a dwindling number of the best.

    Two in three new curves are a kept curve plus part of the difference between two others, which
    follows a ridge. The rest are small random moves. It ends when all the kept curves tie.
    SciPy's differential evolution takes several times as long, and seldom scores higher.
    """
    size = len(space.names)
    circular, brood = CIRCULAR[:size], int(effort * (1200 if space.seasonal else 500))
    pivot = min(0.7 * peaks.usual_length, 0.8 * space.ranges[0, 0])
    root = {3: 1.2207440846, 5: 1.1347241384}[size]  # of x^(size + 1) = x + 1: fills a cube evenly
    strides = root ** -np.arange(1, size + 1)
    new = _fraction(random.random(size) + np.outer(np.arange(8 * brood), strides))
    places, shares, tried = new[:0], np.empty(0), []
    for crowd in progress(np.geomspace(1, 0.01, 90 if space.seasonal else 55).tolist(), "Search"):
        curves = space.curves(new, pivot)
        tried.append((curves, peaks.share(curves)))
        # The newest come first, so that curves which tie keep spreading over their plateau.
        places, shares = np.concatenate([new, places]), np.concatenate([tried[-1][1], shares])
        keep = max(int(0.6 * brood * max(crowd, 0.1)), 10)
        kept = np.flatnonzero(shares >= np.partition(shares, -keep)[-keep])
        kept = kept[np.argsort(-shares[kept], kind="stable")[:keep]]
        places, shares = places[kept], shares[kept]
        if shares[0] - shares[-1] <= TIE:
            break
        parent, one, other = places.take(random.integers(len(kept), size=(3, brood)), axis=0)
        step, reach, few = one - other, random.random((brood, 1)), brood // 3
        step = (step - circular * step.round()) * 0.2**reach
        step[:few] = random.normal(0, 0.05, (few, size)) * 0.03 ** reach[:few]
        new = parent + step
        new = np.where(circular, _fraction(new), np.abs(1 - np.abs(1 - np.abs(new))))
    curves, shares = map(np.concatenate, zip(*tried, strict=True))
    best = curves[[shares.argmax()]]
    moved = best + np.outer(np.arange(1, 12) / 12, np.arange(size) == 2)
    return Found(
        curves,
        shares,
        float(peaks.share(moved).mean()),
        int(lifespan(best[:, 1], peaks.max_age)[0]),
    )


class Searches(NamedTuple):
    """The search of the whole range, and the first that found no net, if any did."""

    whole: Found
    clear: Found | None

    @property
    def chosen(self) -> Found:
        """The clear search if its best curve beats chance by a quarter more than the net does."""
        whole, clear = self
        return clear if clear and clear.lead > 1.25 * whole.lead else whole


def past_nets(peaks: Peaks, space: Space, random: np.random.Generator, effort: float) -> Searches:
    """Search, and for as long as the best curve is a net, search again above 1.5 times its k.

    The negative points of empty classes are dropped, so the points of a sample with gaps add up
    to more than zero. A curve that is slow enough to put a cohort in every class collects that sum.
    """
    whole = found = search(peaks, space, random, effort)
    while found.is_net:
        if (floor := 1.5 * found.best[1]) >= space.ranges[1, 1]:
            return Searches(whole, None)
        ranges = np.array([space.ranges[0], [floor, space.ranges[1, 1]]])
        found = search(peaks, replace(space, ranges=ranges), random, effort)
    return Searches(whole, found if found.shares.max() > 0 else None)


def middle(peaks: Peaks, space: Space, found: Found) -> Array:
    """A curve with the highest score, well inside the plateau of those that tie with it.

    It starts from the most central of the tied curves. Then it moves to the middle of the plateau
    along each parameter in turn, twice over.
    """
    equals = found.tied
    tied, best = space.places(equals), found.shares.max() - TIE
    circular = CIRCULAR[: tied.shape[1]]
    tied -= circular * (tied - tied[0]).round()
    away = (tied - np.median(tied, axis=0)) / (tied.std(axis=0) + TIE)
    curve = equals[(away**2).sum(axis=1).argmin()]
    for side in 2 * list(range(len(curve))):
        line = space.places(curve[None]) + np.outer(_LINE, np.arange(len(curve)) == side)
        allowed = circular[side] | (np.abs(line[:, side] - 0.5) <= 0.5)
        curves = space.curves(np.where(circular, line % 1, line.clip(0, 1)))
        on = allowed & (peaks.share(curves) >= best)
        below, above = (
            np.cumprod(half).sum() for half in (on[len(_STEPS) :: -1], on[len(_STEPS) :])
        )
        if below:
            stretch = _LINE[len(_STEPS) - below + 1 : len(_STEPS) + above]
            centre = np.abs(stretch - (stretch[0] + stretch[-1]) / 2).argmin()
            curve = curves[len(_STEPS) - below + 1 + centre]
    return curve
