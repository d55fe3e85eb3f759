"""Notices the slips that people make in their own data.

Each detector returns the words of a warning, for `told`, or None. Each is set to speak
only when the slip is evident, so silence is no proof that the data are sound.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np
import pandas as pd
from scipy import special

from .._common._types import Array
from ..errors import FitError, caution
from ._inputs import counted, listed
from ._lengths import are_whole

_RISE = 1.1  # a plus group is evident only if it is this many times the class before it
_TRACE = 0.005  # one that holds under this share of the fish must be twice that class
_LIMB = 8  # the most classes from which the decline before it is judged
_FEW = 100  # fish in the last class; with fewer, it may instead be judged by the odds
_ODDS = 7.0  # that count must be this many times as likely from a plus group as from one class
_GROSS = 10.0  # standard deviations; nothing nearer to the curve is a gross outlier
_GLANCE = 500  # points, whose curve is enough for a first look at very many
_APART = 2.0  # a gross outlier is this many times as far out as any ordinary point


def told(*found: str | None) -> list[str]:
    """Warn of whatever the detectors found, and return the words for a result's notes."""
    return [caution(words) for words in found if words]


def plus_group(x: Array, numbers: Array, advice: str, *, kind: str = "age") -> str | None:
    """Whether the last age or length class seems to hold all the older fish as well.

    It must outnumber the class before it, and stand further above the decline of the earlier
    classes than their own scatter and the luck of sampling explain; or, in a small sample, be
    much more like the sum of the rest of that decline than like its next step. `kind` is ``"age"``
    or ``"length"``, and `advice` says what to do. Empty classes at the end are ignored.
    """
    order = np.argsort(x)
    numbers = np.trim_zeros(np.asarray(numbers, dtype=float)[order], "b")
    x = np.asarray(x, dtype=float)[order][: len(numbers)]
    if len(x) < 4 or numbers[-1] <= _RISE * numbers[-2]:
        return None
    if numbers[-1] < min(2 * numbers[-2], _TRACE * numbers.sum()):
        return None
    first = max(min(int(numbers[:-1].argmax()), len(x) - 4), len(x) - 1 - _LIMB)
    if not _above_decline(x[first:], numbers[first:], are_whole(numbers)):
        return None
    last, older = ("age", "older") if kind == "age" else ("length class", "longer")
    return (
        f"The last {last} ({x[-1]:g}) has {numbers[-1]:,.6g}, against {numbers[-2]:,.6g} in the "
        f"one before. Unless that is a strong year class, it is a plus group, which holds all the "
        f"{older} fish too. {advice}"
    )


def _above_decline(x: Array, numbers: Array, counts: bool) -> bool:
    """Whether the last number is too far above a falling line through the others' logarithms."""
    if counts:
        numbers = numbers + 0.5
    x, numbers = x[numbers > 0], numbers[numbers > 0]
    if (df := len(x) - 3) < 1:
        return False
    logs, design = np.log(numbers), np.column_stack([np.ones(len(x)), x - x[-1]])
    sampling = 1 / numbers[:-1] if counts else np.zeros(len(x) - 1)
    extra = 0.1  # the variance between year classes, on logarithms; the data then revise it
    for _ in range(3):
        weights = 1 / (sampling + extra)
        cov = np.linalg.inv(design[:-1].T * weights @ design[:-1])
        level, slope = line = cov @ (design[:-1].T * weights) @ logs[:-1]
        misfit = weights @ (logs[:-1] - design[:-1] @ line) ** 2
        extra = (extra * misfit + 0.09) / (df + 1)
    if slope >= 0:
        return False
    # Half-way between the two numbers, as the logarithm of a small count is skewed.
    luck = 2 / (np.exp(level) + numbers[-1]) if counts else 0
    spread, df = np.sqrt(cov[0, 0] + extra + luck), df + 4
    single = (logs[-1] - level) / spread
    if single > special.stdtrit(df, 0.99):
        return True
    # Few fish seldom settle that. But the decline also says how large a plus group would be.
    pooled = single + np.log(-np.expm1(slope * (x[-1] - x[-2]))) / spread
    odds = ((df + single**2) / (df + pooled**2)) ** ((df + 1) / 2)
    return bool(counts and numbers[-1] < _FEW and odds > _ODDS)


def plus_group_in_table(table: pd.DataFrame, advice: str) -> str | None:
    """`plus_group` for a table that has passed `_tables.by_year_and_age`.

    Year classes are followed, so strong ones do not mislead: a year class that has begun to
    decline cannot keep growing again at the last age.
    """
    values, ages = table.to_numpy(), table.columns.to_numpy()
    steps = np.flatnonzero(np.diff(table.index) == 1)
    if len(steps) < 3 or len(ages) < 3 or ages[-1] - ages[-3] != 2:
        return plus_group(ages, values.sum(axis=0), advice)
    before, after = values[steps, -2], values[steps + 1, -1]
    declining = values[steps + 1, -2].sum() < values[steps, -3].sum()
    luck = 2 * np.sqrt(before.sum() + after.sum()) if are_whole(values) else 0
    grew, shrank = int((after > before).sum()), int((after < before).sum())
    usual = grew > shrank + np.sqrt(grew + shrank)
    if not (declining and usual and after.sum() > max(_RISE * before.sum(), before.sum() + luck)):
        return None
    return (
        f"In {grew} of {len(steps)} years there are more fish at the last age ({ages[-1]:g}) than "
        f"there were at age {ages[-2]:g} a year before. It looks like a plus group, which holds "
        f"all the older fish too. {advice}"
    )


def skipped_ages(
    ages: Array, advice: str, *, between: tuple[float, float] = (-np.inf, np.inf)
) -> str | None:
    """Whether ages in regular steps skip some `between` two. `advice` says what was made of that.

    Counting a table's rows by age never lists an age without fish. Ages at uneven intervals, such
    as the mean ages of groups, skip nothing.
    """
    ages = np.unique(ages)
    if len(ages) < 3:
        return None
    steps = np.diff(ages)
    step = float(np.gcd.reduce(steps.round().astype(int))) if are_whole(steps) else steps.min()
    if step <= 0:
        return None
    places = (ages - ages[0]) / step
    if np.abs(places - places.round()).max() > 1e-3 or (step < 1 and places[-1] > 3 * len(ages)):
        return None
    absent = ages[0] + step * np.setdiff1d(np.arange(round(places[-1])), places.round())
    absent = absent[(absent >= between[0]) & (absent <= between[1])]
    if not len(absent):
        return None
    return f"There is no row for age {listed(absent)}{advice}"


def not_years(ages: Array, advice: str) -> str | None:
    """Whether ages seem to be in months or days, or not to be ages at all."""
    if ages.max() > 150:
        return f"The oldest age is {ages.max():g}. {advice}"
    distinct = np.unique(ages)
    if len(distinct) > 2 and not (np.diff(distinct) % 12).any():
        return f"The ages go up in twelves, as if they were months. {advice}"
    return None


def swapped(age: Array, size: Array, advice: str) -> str | None:
    """Whether sizes look like ages: the first few whole numbers, beside many greater ages."""
    ages, sizes = np.unique(age), np.unique(size)
    counting = len(sizes) > 2 and sizes[0] <= 3 and (np.diff(sizes) == 1).mean() > 0.7
    if not (counting and len(ages) >= len(sizes) and ages[0] > max(5, 3 * sizes[0])):
        return None
    return (
        f"The ages run from {ages[0]:g} to {ages[-1]:g} and the sizes from {sizes[0]:g} to "
        f"{sizes[-1]:g}, as if they had been swapped. {advice}"
    )


def far_linf(linf: float, longest: float) -> str | None:
    """Whether an asymptote is so far above the longest fish that it may be in another unit."""
    if linf <= 5 * longest:
        return None
    return f"linf is {linf:g}, but the fish reach only {longest:g}. Are both in the same unit?"


def percentage(name: str, rate: float) -> str | None:
    """Whether a rate of mortality may be in percent."""
    if rate < 10:
        return None
    return (
        f"{name} is {rate:.3g}, which leaves under one fish in 20,000 alive after a year. It is a "
        "rate per year, not a percentage."
    )


@contextmanager
def blamed(words: str | None) -> Iterator[None]:
    """Add the words for a slip, if there is one, to a `FitError` that it may well have caused."""
    try:
        yield
    except FitError as error:
        if words is None:
            raise
        raise FitError(f"{error} This may be the cause. {words}") from None


def far_points(found: np.ndarray, describe: Callable[[int], str]) -> str | None:
    """The words for the outliers at some positions, if there are any.

    `describe` names the point at a position, as in ``"row 9 (length = 38, mass = 0.53)"``.
    """
    if not len(found):
        return None
    names = [describe(int(place)) for place in found[:3]]
    more = f" and {len(found) - 3:,} more" if len(found) > 3 else ""
    return (
        f"{counted(len(found), 'point lies', 'points lie')} far from the curve that the others "
        f"follow: {', '.join(names) if more else listed(names)}{more}. Look for a mistyped value "
        "or another unit. Even one such point can move the estimates, so correct it, or compare a "
        "fit without it."
    )


def two_units(residuals: Array, name: str) -> str | None:
    """Whether residuals on logarithms fall into two bands, as if too many rows had another unit.

    This finds what `outlying` cannot, where over a fifth of the rows are affected.
    """
    if len(residuals) < 15:
        return None
    ordered, fewest = np.sort(residuals), max(3, len(residuals) // 10)
    steps = np.diff(ordered)[fewest - 1 : 1 - fewest]
    low, high = np.split(ordered, [int(steps.argmax()) + fewest])
    apart = high.mean() - low.mean()
    if apart < np.log(5) or apart < 5 * max(low.std(), high.std()) or steps.max() < apart / 5:
        return None
    return (
        f"The values of {name} fall into two bands, of {len(low):,} and {len(high):,} rows, one "
        "many times the other. Check that the whole column is in one unit."
    )


def outlying(residuals: Array, slopes: Array, *, least: float) -> np.ndarray:
    """The positions of the gross outliers, the worst first.

    `slopes` (points, parameters) are the curve's derivatives, or the columns of a regression, whose
    own values will then serve as `residuals`. Multiply both by the root of any weights. Up to a
    fifth of the points are set aside, and all are then judged by the fit of the rest, so outliers
    cannot hide by pulling the curve or by swelling the scatter. One must miss that fit by more than
    `least`, by far more than chance allows, and by far more than any ordinary point does, which
    excuses errors with long tails.
    """
    n, none = len(residuals), np.array([], dtype=int)
    if n < slopes.shape[1] + 3 or not (np.isfinite(slopes).all() and np.isfinite(residuals).all()):
        return none
    if n > 4 * _GLANCE and _all_close(residuals, slopes):
        return none
    basis = np.linalg.qr(slopes)[0]
    kept = _core(residuals, basis)
    while True:  # take back the points that prove ordinary, which revises the scatter
        miss, distance = _misses(residuals, basis, kept)
        df = int(kept.sum()) - slopes.shape[1]
        limit = max(_GROSS, -special.stdtrit(df, 0.001 / n))
        gross = distance > limit * np.sqrt(miss[kept] @ miss[kept] / df)
        gross &= ~kept & (np.abs(miss) > least) & (distance > _APART * distance[kept].max())
        if not gross.any():
            return none
        if (gross | kept).all():
            return np.flatnonzero(gross)[np.argsort(-distance[gross], kind="stable")]
        kept = ~gross


def _all_close(residuals: Array, slopes: Array) -> bool:
    """A quick look at many points: whether none stands apart from the curve through a few."""
    few = np.linspace(0, len(residuals) - 1, _GLANCE).astype(int)
    few = few[_core(residuals[few], np.linalg.qr(slopes[few])[0])]
    shift, _, rank, _ = np.linalg.lstsq(slopes[few], residuals[few], rcond=None)
    miss = np.sort(np.abs(residuals - slopes @ shift))[len(residuals) // 2 :]
    # Both limits are well short of those for an outlier, as this curve is rough.
    apart = (miss[1:] > _GROSS / 2 * miss[0]) & (miss[1:] > (1 + _APART) / 2 * miss[:-1])
    return rank == slopes.shape[1] and not apart.any()


def _core(residuals: Array, basis: Array) -> np.ndarray:
    """Mark the four fifths of the points that agree best with one curve."""
    n, size = basis.shape
    aside = max(1, min(n // 5, n - size - 4))

    def without(badness: Array) -> np.ndarray:
        kept = np.ones(n, dtype=bool)
        kept[np.argpartition(badness, -aside)[-aside:]] = False
        return kept

    cores = []
    # Mistyped values of x can bend a curve through themselves, so one start leaves out the ends.
    for kept in (np.ones(n, dtype=bool), without((basis**2).sum(axis=1))):
        for _ in range(3):
            miss, distance = _misses(residuals, basis, kept)
            scatter, last, kept = miss[kept] @ miss[kept], kept, without(distance)
        cores.append((scatter, last))
    return min(cores, key=lambda core: core[0])[1]


def _misses(residuals: Array, basis: Array, kept: np.ndarray) -> tuple[Array, Array]:
    """Each point's miss of the fit to those `kept`, and its size allowing for the point's pull."""
    inside = basis[kept]
    inverse = np.linalg.inv(inside.T @ inside + 1e-12 * np.eye(basis.shape[1]))
    miss = residuals - basis @ (inverse @ (inside.T @ residuals[kept]))
    leverage = np.einsum("ij,ij->i", basis @ inverse, basis)
    return miss, np.abs(miss) / np.sqrt(np.maximum(1 + np.where(kept, -leverage, leverage), 1e-9))
