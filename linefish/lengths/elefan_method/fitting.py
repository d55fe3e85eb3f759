"""ELEFAN: growth from the way that peaks move through a series of length frequencies."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from ..._checking import _inputs
from ..._checking._formulas import elementwise
from ..._common._types import Array, ArrayLike, Seed
from ...errors import DataError, FitError, caution
from ...growth.curves import phi_prime
from . import doubts
from ._dated import Dated, dated
from .fitted import ElefanFit
from .points import Peaks, restructured, rn
from .search import NEARLY, Space, middle, past_nets

_SLOWEST = 0.01  # the least k, at which a cohort is followed for 300 years
_FASTEST = 100  # full grown within weeks; far beyond it, the curve before birth overflows


def restructure(
    frequencies: pd.DataFrame, *, window: int = 5, dayfirst: bool | None = None
) -> pd.DataFrame:
    """Turn counts into ELEFAN's points: positive on a peak, and negative in a trough.

    Each sample is taken from its first fish to its last (Pauly and David 1981).

    1. Each count is divided by the mean of the `window` classes centred on it.
    2. Those ratios are divided by their own mean, and 1 is taken away.
    3. A positive value is halved for each empty class in its window.
    4. A negative value becomes 0 in the last class, and is halved in the one before.
    5. The negative values are scaled to balance the positive. Those of empty classes become 0.

    The arguments are as for `elefan`. The table has a column for each sample, in order of time.

    Examples
    --------
    >>> import linefish as lf, pandas as pd
    >>> fish = pd.DataFrame({"2024-03-15": [4, 20, 6, 5, 12, 3]}, index=[10, 12, 14, 16, 18, 20])
    >>> lf.lengths.restructure(fish, window=3)["2024-03-15"].round(2).tolist()
    [-0.67, 0.96, -0.57, -0.48, 0.76, 0.0]
    """
    samples = dated(frequencies, dayfirst)
    return samples.table(restructured(samples.counts, _window(window)))


@elementwise("linf", "k", "anchor", "C", "ts")
def elefan_score(
    frequencies: pd.DataFrame,
    *,
    linf: ArrayLike,
    k: ArrayLike,
    anchor: ArrayLike,
    C: ArrayLike = 0.0,
    ts: ArrayLike = 0.0,
    window: int = 5,
    max_age: int | None = None,
    dayfirst: bool | None = None,
) -> Any:
    """ELEFAN's score, Rn, for a growth curve of your own. Parameters may be arrays.

    The arguments are as for `elefan`, but the parameters are values and not ranges.

    Examples
    --------
    >>> import linefish as lf
    >>> fish = lf.datasets.load("simulated_mackerel_months")
    >>> lf.lengths.elefan_score(fish, linf=40, k=[0.3, 0.6], anchor=0.3).round(2)
    array([0.27, 0.64])
    """
    given = {"linf": linf, "k": k, "anchor": anchor, "C": C, "ts": ts}
    arrays = np.broadcast_arrays(*(_inputs.array(name, value) for name, value in given.items()))
    curves = np.column_stack([array.ravel() for array in arrays])
    if not len(curves):
        raise DataError("There are no parameters to score.")
    rules: dict[str, dict[str, float]] = {
        "linf": {"above": 0.0},
        "k": {"at_least": _SLOWEST, "at_most": _FASTEST},
        "C": {"at_least": 0, "at_most": 1},
    }
    for name, values in zip(given, curves.T, strict=True):
        for value in (values.min(), values.max()):
            _inputs.number(name, value, **rules.get(name, {}))
    samples = dated(frequencies, dayfirst)
    doubts.same_unit(samples.pooled, curves[:, 0].min(), curves[:, 0].max())
    peaks = _peaks(samples, restructured(samples.counts, _window(window)), max_age)
    return rn(peaks.share(curves)).reshape(arrays[0].shape)[()]


def elefan(
    frequencies: pd.DataFrame,
    *,
    linf: tuple[float, float] | float,
    k: tuple[float, float] | float,
    window: int = 5,
    seasonal: bool = False,
    rng: Seed = None,
    max_age: int | None = None,
    dayfirst: bool | None = None,
    skip_nets: bool = True,
    effort: float = 1.0,
) -> ElefanFit:
    r"""Estimate growth from length samples taken through the year (Pauly and David 1981).

    `restructure` gives points to each class. One cohort starts from zero length each year, at the
    time of year called the anchor, and follows von Bertalanffy's curve. It collects the points of
    the class that it is in on each date. A peak that several cohorts cross counts once, at its
    highest. The search looks for the curve with the highest score,

    .. math:: R_n = 10^{ESP / ASP} / 10

    where ESP is the sum collected, and ASP the sum of the highest points of all the peaks.

    It assumes one short spawning season a year, growth that is the same in all years, and year
    classes that show as separate peaks. Even then k tends to be too low, by about 15% in
    simulations, and linf a little too high. Rn moves in steps and is no likelihood, so many curves
    tie. The one reported lies in the middle of their plateau. Another seed may find another
    plateau, and ``bootstrap()`` shows how little that matters beside the luck of sampling.

    Parameters
    ----------
    frequencies : pandas.DataFrame
        Counts or percentages, with the lower class limits in the index and a column for each
        date: timestamps, text or decimal years. Or the columns ``date``, ``lower`` and ``count``,
        as from `linefish.io.read_lengths`. Every sample has the same weight, whatever its size.
    linf, k : (float, float) or float
        The lowest and highest values to try: linf in the unit of the lengths, and k per year. A
        single number holds the parameter at that value.
    window : int
        The odd number of classes in the moving average. It should about span the youngest peak.
    seasonal : bool
        Whether to fit `linefish.growth.seasonal_von_bertalanffy`, with C from 0 to 1.
    max_age : int, optional
        The years for which each cohort is followed, and so the number of cohorts in a sample. By
        default each curve is followed to 95% of linf, which gives slow curves more cohorts with
        which to collect points. Give it if you know roughly how long the fish live.
    dayfirst : bool, optional
        Whether 01/02/2024 is in February. It is needed only if the dates leave that in doubt.
    skip_nets : bool
        A very slow curve can have so many cohorts that it catches the peaks like a net, and
        outscores the true curve. A net has over five cohorts, and keeps over 40% of its points
        when its anchor is moved. By default a faster curve that does clearly better against chance
        is then reported, with a note. With False, the highest score in the ranges is reported.
    effort : float
        Multiplies the number of curves tried. More makes the seed matter less.

    Returns
    -------
    ElefanFit
        With ``linf``, ``k`` and ``anchor``, a fraction of the year; and ``C`` and ``ts`` if
        seasonal. ``score`` is Rn.

    Examples
    --------
    >>> import linefish as lf
    >>> fish = lf.datasets.load("simulated_mackerel_months")
    >>> fit = lf.lengths.elefan(fish, linf=(30, 55), k=(0.2, 2), rng=1)
    >>> print(f"{fit.params['linf']:.0f} cm, k = {fit.params['k']:.1f}")
    40 cm, k = 0.6
    """
    samples, window = dated(frequencies, dayfirst), _window(window)
    ranges = np.array(
        [_range("linf", linf, above=0), _range("k", k, at_least=_SLOWEST, at_most=_FASTEST)]
    )
    space = Space(ranges, _inputs.flag("seasonal", seasonal))
    skip_nets = _inputs.flag("skip_nets", skip_nets)
    effort = _inputs.number("effort", effort, at_least=0.1, at_most=50)
    doubts.same_unit(samples.pooled, *ranges[0])
    points = restructured(samples.counts, window)
    peaks = _peaks(samples, points, max_age)
    notes = [*samples.notes, *map(caution, doubts.thin(samples, window, space.seasonal))]
    searches = past_nets(peaks, space, _inputs.generator(rng), effort)
    found = searches.chosen if skip_nets else searches.whole
    if found.shares.max() <= 0:
        raise FitError(
            "No curve within these ranges passes through more peaks than troughs. Widen the "
            "ranges, and check that linf is in the unit of the lengths and that k is per year."
        )
    curve, rivals = middle(peaks, space, found), found.within(NEARLY)[:, :2]
    share = float(peaks.share(curve[None])[0])
    rivals = np.asfortranarray(np.vstack([rivals, curve[:2]]))  # searched by column, and long
    if found.is_net:
        notes.append(caution(doubts.net_reported(searches, found)))
    elif found is not searches.whole:
        notes.append(doubts.net_passed_over(searches))
    notes += map(caution, doubts.about_curve(samples, space, found, curve, rivals))
    return ElefanFit(
        title=f"{'Seasonal ' * space.seasonal}ELEFAN, "
        f"{_inputs.counted(len(samples.times), 'sample')}: Rn = {rn(share):.3f}, "
        f"phi-prime = {phi_prime(curve[0], curve[1]):.2f}",
        params=pd.Series(curve, space.names),
        se=pd.Series(np.nan, space.names),
        notes=tuple(notes),
        score=float(rn(share)),
        explained=share * peaks.available,
        available=peaks.available,
        rivals=pd.DataFrame({"lowest": rivals.min(0), "highest": rivals.max(0)}, ["linf", "k"]),
        restructured=samples.table(points),
        times=samples.times,
        _samples=samples,
        _peaks=peaks,
        _space=space,
        _window=window,
        _skip_nets=skip_nets,
    )


def _window(window: Any) -> int:
    window = _inputs.whole("window", window, at_least=3)
    if window % 2 == 0 or window > 99:
        raise DataError(
            f"window must be an odd number of classes under 100, such as 5 or 7, not {window}."
        )
    return window


def _range(name: str, given: Any, **rule: float) -> tuple[float, float]:
    """The two ends of a range, which are the same for a single number."""
    ends = list(given) if isinstance(given, tuple | list | pd.Series) or np.ndim(given) else [given]
    if len(ends) not in (1, 2):
        raise DataError(f"{name} must be the lowest and highest value to try, not {given!r:.60}.")
    low, high = (_inputs.number(name, end, **rule) for end in (ends[0], ends[-1]))
    if low > high:
        raise DataError(f"Give the lowest {name} first: ({high:g}, {low:g}).")
    return low, high


def _peaks(samples: Dated, points: Array, max_age: Any) -> Peaks:
    if max_age is not None:
        max_age = _inputs.whole(
            "max_age", _inputs.number("max_age", max_age, at_most=300), at_least=1
        )
    if not (points > 0).any():
        raise FitError(
            "No sample has a peak, so there is nothing for a growth curve to follow. The fish of "
            "each sample must spread over several classes: use narrower ones."
        )
    return Peaks.of(points, samples.times, samples.pooled, max_age)
