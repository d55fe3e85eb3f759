"""Sets each source of data beside what the fit expects of it."""

from __future__ import annotations

import numpy as np
import pandas as pd

from .._common._types import Array
from . import weighting
from .likelihood import Guess

SAMPLES = ("lengths", "ages")


def misses(guess: Guess, source: str) -> tuple[Array, Array, Array, Array]:
    """A source's years, what was seen, what was expected, and the sd of the difference.

    For the fish these are the mean length or age. For a series they are logarithms.
    """
    if source in SAMPLES:
        found = weighting.means(guess, source)
        size = found.fish * getattr(guess.weights, source)[found.rows]
        sd = np.sqrt(found.variance / size)
        return guess.data.years[found.rows], found.seen, found.expected, sd
    rows, seen, expected, _ = guess.series()[source]
    return guess.data.years[rows], seen, expected, guess.weights.sd[source]


def compared(guess: Guess, source: str, reach: float) -> pd.DataFrame:
    """`misses` as a table, with limits at `reach` standard deviations about the fit."""
    years, seen, expected, sd = misses(guess, source)
    table = pd.DataFrame(
        {
            "observed": seen,
            "fitted": expected,
            "lower": expected - reach * sd,
            "upper": expected + reach * sd,
        },
        pd.Index(years, name="year"),
    )
    return (table if source in SAMPLES else np.exp(table)).assign(residual=(seen - expected) / sd)


def shares(guess: Guess, source: str, rows: Array) -> pd.DataFrame:
    """The shares by length class or age over the years marked in `rows`, as seen and as fitted.

    Each year counts for its effective size.
    """
    data, worth = guess.data, (getattr(guess.weights, source) * rows)[guess.rows, None]
    if source == "lengths":
        seen = data.lengths[guess.rows]
        expected = seen.sum(axis=1, keepdims=True) * guess.by_length
        index = pd.Index(data.limits[:-1], name="lower")
    else:
        aged = data.aged[guess.rows]
        seen = aged.sum(axis=1)
        expected = (aged.sum(axis=2, keepdims=True) * guess.pooled(guess.by_age)).sum(axis=1)
        index = pd.RangeIndex(aged.shape[2], name="age")
    table = pd.DataFrame(
        {"observed": (seen * worth).sum(axis=0), "fitted": (expected * worth).sum(axis=0)}, index
    )
    return table / table.sum()


def table(guess: Guess) -> pd.DataFrame:
    """A row for each source, with its weight and its misfit."""
    rows, counts = {}, weighting.counts(guess.data)
    for name, part in guess.of_data.items():
        row = dict.fromkeys(["years", "fish", "effective", "sd"], np.nan)
        if name in SAMPLES:
            fish, effective = counts[name], counts[name] * getattr(guess.weights, name)
            years = int(np.count_nonzero(fish))
            row |= {
                "years": years,
                "fish": fish.sum() / years,
                "effective": effective.sum() / years,
            }
        else:
            sd = guess.weights.sd[name]
            row |= {"years": len(sd), "sd": np.sqrt(np.mean(sd**2))}
        rows[name] = row | {"misfit": part.deviance}
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("source")


def doubt_shares(guess: Guess, covariance: Array, slopes: Array) -> pd.Series:
    """The share of a quantity's variance that each source and each prior brings with it.

    An estimate is, nearly, a weighted sum of the data and the priors' means. So its variance is a
    sum of their variances.
    """
    pull, priors = covariance @ slopes, guess.parameters.priors
    parts = {name: pull @ part.information @ pull for name, part in guess.of_data.items()}
    rows = pd.Series((priors.matrix @ pull / priors.sd) ** 2).groupby(priors.about, sort=False)
    parts |= {f"prior on {about}": value for about, value in rows.sum().items()}
    shares = pd.Series(parts, name="share").clip(lower=0)
    return (shares / max(shares.sum(), 1e-300)).sort_values(ascending=False, kind="stable")
