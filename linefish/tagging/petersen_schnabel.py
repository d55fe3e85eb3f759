"""The size of a closed population, from the share of tagged fish in later samples."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy import special

from .. import style
from .._checking import _inputs
from .._common._types import ArrayLike
from ..errors import DataError, caution
from ..result import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FEW = 7  # recaptures; with fewer, even the corrected estimate may be biased


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Abundance(Result):
    """The number of fish, ``N``.

    Attributes
    ----------
    samples : pandas.DataFrame
        For each sample, the tags ``at_large`` before it, and the fish ``sampled`` and
        ``recaptured``.
    """

    samples: pd.DataFrame
    _limits: Callable[[float], tuple[float, float]]

    def confint(self, level: float = 0.95) -> pd.DataFrame:
        """The interval, from the distribution of the recaptures and not from ``se``.

        It reaches further up than down, and is the same with or without the correction.
        """
        lower, upper = self._limits((1 - _inputs.confidence(level)) / 2)
        return pd.DataFrame({"lower": lower, "upper": upper}, index=["N"], dtype=float)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw each sample's tagged share against the tags at large, with the line that N implies.

        Points that bend away from the line suggest that the population is not closed.
        """
        ax, table = style.axes(ax), self.samples.query("sampled > 0")
        tags = np.array([0, 1.05 * table["at_large"].max()])
        lower, upper = self.confint().loc["N"]
        band = {"color": style.RED, "alpha": 0.15, "linewidth": 0, "label": "95% interval"}
        ax.fill_between(tags, 100 * tags / upper, 100 * tags / lower, **band)  # type: ignore[arg-type]
        ax.plot(tags, 100 * tags / self.params["N"], color=style.RED, label="expected")
        share = 100 * table["recaptured"] / table["sampled"]
        style.points(ax, table["at_large"], share, label="seen")
        ax.set(xlabel="tagged fish at large", ylabel="tagged share of the sample (%)")
        ax.legend(loc="upper left")
        return ax


def petersen(tagged: int, sampled: int, recaptured: int, *, corrected: bool = True) -> Abundance:
    r"""Estimate a population from one release of tags and one later sample.

    .. math:: \hat N = \frac{n T}{r}, \qquad \text{or corrected,} \qquad
        \hat N = \frac{(n + 1)(T + 1)}{r + 1} - 1

    These are equations 7.1 and 7.2 of Butterworth et al. (1989). They assume that no fish join
    or leave, that tagged and untagged fish are equally likely to be caught, and that every tag
    stays on and is reported. Tags that go missing make N too high.

    The interval holds each N under which the count of recaptures is in neither tail of its
    hypergeometric distribution, so it covers at least as often as it claims.

    Parameters
    ----------
    tagged : int
        T, the fish tagged and released.
    sampled : int
        n, all the fish in the later sample, with or without a tag.
    recaptured : int
        r, the fish in that sample that had a tag.
    corrected : bool
        Use Chapman's form. The plain one is too high on average when recaptures are few.

    Returns
    -------
    Abundance
        With ``N``.

    Examples
    --------
    >>> import linefish as lf
    >>> print(f"{lf.tagging.petersen(200, 150, 12).params['N']:.0f}")
    2334
    """
    corrected = _inputs.flag("corrected", corrected)
    T = _inputs.whole("tagged", tagged, at_least=1)
    n = _inputs.whole("sampled", sampled, at_least=1)
    r = _inputs.whole("recaptured", recaptured)
    for name, most in (("tagged", T), ("sampled", n)):
        if r > most:
            raise DataError(
                f"recaptured is {r:,}, but only {most:,} fish were {name}. The order is tagged, "
                "sampled, recaptured. Count a fish that was caught twice only once."
            )
    notes = _doubts(r, corrected)
    if corrected:
        N = (n + 1) * (T + 1) / (r + 1) - 1
        variance = (n + 1) * (T + 1) * (T - r) * (n - r) / ((r + 1) ** 2 * (r + 2))
    else:
        N, variance = n * T / r, T**2 * n * (n - r) / r**3
    return Abundance(
        title=f"{'Corrected ' if corrected else ''}Petersen estimate, "
        f"{_inputs.counted(r, 'recapture')}",
        params=pd.Series({"N": N}),
        se=pd.Series({"N": np.sqrt(variance) if r and variance else np.nan}),
        notes=notes,
        samples=pd.DataFrame({"at_large": [T], "sampled": [n], "recaptured": [r]}),
        _limits=partial(_hypergeometric_limits, T, n, r),
    )


def schnabel(
    tagged: ArrayLike, sampled: ArrayLike, recaptured: ArrayLike, *, corrected: bool = True
) -> Abundance:
    r"""Estimate a population from a series of samples, in each of which more fish are tagged.

    .. math:: \hat N = \frac{\sum n_i T_i}{\sum r_i}

    :math:`T_i` is the number of tags at large before sample i (Schnabel 1938). The assumptions
    are those of `petersen`, and must hold through the whole series. Every recaptured fish goes
    back with its tag. The interval takes the total of recaptures as a Poisson count, which makes
    it wider than it need be once a large share of the fish carry tags.

    Parameters
    ----------
    tagged : array-like
        The fish newly tagged and released from each sample, in order of time. Not a running total.
        Columns that are labelled by date or year are put in that order.
    sampled : array-like
        n, all the fish in each sample.
    recaptured : array-like
        r, those that already had a tag.
    corrected : bool
        Add 1 to the total of recaptures, which removes most of the bias when they are few.

    Returns
    -------
    Abundance
        With ``N``.

    Examples
    --------
    >>> import linefish as lf
    >>> fit = lf.tagging.schnabel([50, 55, 41, 0], [50, 60, 50, 70], [0, 5, 9, 17])
    >>> print(f"{fit.params['N']:.0f}")
    577
    """
    corrected = _inputs.flag("corrected", corrected)
    columns = {"tagged": tagged, "sampled": sampled, "recaptured": recaptured}
    data = _inputs.complete(
        "No sample can be left out, because its tags count in all the later ones. If there were "
        "none, write 0.",
        **columns,
    )
    data = data.in_time(columns)
    for name in columns:
        data.require(name, (data[name] >= 0) & (data[name] % 1 == 0), "a count of fish")
    new, n, r = (data[name] for name in columns)
    at_large = np.cumsum(new) - new
    order = "The order is tagged, sampled, recaptured."
    data.require("recaptured", r <= n, "no more than sampled", order)
    data.require(
        "tagged",
        new <= n - r,
        "no more than the untagged fish in the sample",
        f"Give the fish newly tagged each time, not a running total. {order}",
    )
    data.require(
        "recaptured", r <= at_large, "no more than the tags released earlier", "Sort by date."
    )
    pairs, total = float(n @ at_large), int(r.sum())
    if not pairs:
        raise DataError("No sample was taken after tags were released. At least two are needed.")
    notes = (*data.notes, *_doubts(total, corrected))
    N, seen = pairs / (total + corrected), float((at_large + n - r).max())
    if seen > N:
        notes += (
            caution(
                f"The formula gives {N:,.0f} fish, but at least {seen:,.0f} different ones were "
                "handled, so that is given instead. Either most of the fish have been tagged, or "
                "tagged fish are easier to catch than others."
            ),
        )
        N = seen
    return Abundance(
        title=f"{'Corrected ' if corrected else ''}Schnabel estimate, {len(n):,} samples, "
        f"{_inputs.counted(total, 'recapture')}",
        params=pd.Series({"N": N}),
        se=pd.Series({"N": N / np.sqrt(total) if total else np.nan}),
        notes=notes,
        samples=pd.DataFrame(
            {"at_large": at_large, "sampled": n, "recaptured": r}, index=data.rows
        ),
        _limits=partial(_poisson_limits, pairs, total, seen),
    )


def _doubts(recaptured: int, corrected: bool) -> tuple[str, ...]:
    """Refuse, or warn of, an estimate from too few recaptures."""
    if not recaptured and not corrected:
        raise DataError(
            "recaptured is 0, so the plain estimate would divide by zero. With corrected=True "
            "you get a lower limit for the population."
        )
    if not recaptured:
        return (
            caution(
                "No tag was recaptured, so the data set no upper limit to the population and N "
                "may be far too low. Quote only the lower end of the interval."
            ),
        )
    if recaptured < FEW:
        return (
            caution(
                f"With only {_inputs.counted(recaptured, 'recapture')}, N is imprecise and may be "
                "biased. Quote the interval, and tag or sample more fish."
            ),
        )
    return ()


def _hypergeometric_limits(T: int, n: int, r: int, tail: float) -> tuple[float, float]:
    """The smallest and largest N under which r is in neither tail."""
    seen, reach = T + n - r, 50 + int(20 * np.sqrt(r))  # counts beyond this reach do not matter

    def chances(N: int) -> tuple[float, float]:
        """Of r or fewer recaptures, and of r or more."""
        k = np.arange(max(0, T + n - N, r - reach), min(T, n, r + reach) + 1, dtype=float)
        ratio = (T - k + 1)[1:] * (n - k + 1)[1:] / (k * (N - T - n + k))[1:]
        chance = special.softmax(np.r_[0, np.cumsum(np.log(ratio))])
        return chance[k <= r].sum(), chance[k >= r].sum()

    # The mean count is n T / N, so by Markov's inequality both limits lie in this range.
    sizes = range(seen, seen + int(min(n * T / (max(r, 1) * tail), 2**62)) + 2)
    lower = seen + bisect_left(sizes, True, key=lambda N: chances(N)[0] >= tail)
    if not r:
        return lower, np.inf
    return lower, seen + bisect_left(sizes, True, key=lambda N: chances(N)[1] < tail) - 1


def _poisson_limits(pairs: float, r: int, seen: float, tail: float) -> tuple[float, float]:
    """N at the exact limits for the mean of a Poisson count, and never below the fish seen."""
    upper = pairs / special.gammaincinv(r, tail) if r else np.inf
    return max(pairs / special.gammainccinv(r + 1, tail), seen), max(upper, seen)
