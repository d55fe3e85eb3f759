"""Whether two readers' disagreements fall evenly to both sides."""

from __future__ import annotations

from itertools import combinations

import numpy as np
import pandas as pd
from scipy import special

from .._common._types import Array
from ..errors import caution

_LEVEL = 0.005  # for each test behind the warning: about one sound table in 100 is warned of


def symmetry(first: Array, second: Array) -> pd.DataFrame:
    """Three tests that differ only in which disagreements they pool."""
    differ = first != second
    young, old = np.sort([first[differ], second[differ]], axis=0)
    side = np.sign(second - first)[differ]
    pools = {
        "Bowker": young + 1j * old,
        "Evans-Hoenig": (old - young).round(9),
        "McNemar": np.zeros(len(side)),
    }
    rows = {}
    for name, pool in pools.items():
        kinds, kind = np.unique(pool, return_inverse=True)
        chi2 = float((np.bincount(kind, side) ** 2 / np.bincount(kind)).sum())
        rows[name] = chi2, len(kinds), special.chdtrc(len(kinds), chi2) if len(kinds) else 1.0
    return pd.DataFrame.from_dict(rows, orient="index", columns=["chi2", "df", "p_value"])


def bias_by_age(first: Array, second: Array) -> pd.DataFrame:
    """The second reader's mean at each of the first reader's ages, with t-tests."""
    groups = pd.Series(second).groupby(pd.Index(first, name="age"))
    n, mean, se = groups.size(), groups.mean(), groups.sem()
    se = se.where((n >= 3) & (groups.nunique() > 1))
    bias, df = mean - mean.index, np.maximum(n - 1, 1)
    reach = se * special.stdtrit(df, 0.975)
    p_value = (2 * special.stdtr(df, -(bias / se).abs())).dropna().sort_values()
    holm = (p_value * np.arange(len(p_value), 0, -1)).cummax().clip(upper=1)
    columns = {"n": n, "mean": mean, "bias": bias, "se": se}
    return pd.DataFrame(columns).assign(lower=mean - reach, upper=mean + reach, p_value=holm)


def systematic(ages: pd.DataFrame) -> list[str]:
    """Warn of each pair of readers who differ by more than chance allows.

    The table of bias by age is no guide. Even between equal readers, the fish that one calls
    oldest include that reader's overcounts, and so look younger to the other.
    """
    pairs, notes = list(combinations(ages, 2)), []
    level = _LEVEL / len(pairs)
    for one, other in pairs:
        first, second = ages[[one, other]].dropna().to_numpy().T
        if not (gap := second - first).any():
            continue
        # Were the readers alike, each of these terms would as likely have had the other sign.
        middle = (first + second) / 2
        tilt = np.sign(gap) * (middle - middle[gap != 0].mean()).round(9)
        if symmetry(first, second)["p_value"].iloc[1:].min() < level:
            how = (
                f"{other} gives the greater age for {(gap > 0).sum():,} fish and the lesser for "
                f"{(gap < 0).sum():,}, and is {abs(gap.mean()):.2g} years "
                f"{'above' if gap.mean() > 0 else 'below'} {one} on average"
            )
        elif tilt.any() and special.chdtrc(1, tilt.sum() ** 2 / (tilt @ tilt)) < level:
            wide, narrow = (other, one) if tilt.sum() > 0 else (one, other)
            how = f"Beside {wide}, {narrow} makes the young fish older and the old fish younger"
        else:
            continue
        notes.append(
            caution(
                f"{one} and {other} differ systematically. {how}. Do not pool their ages until "
                "they have settled why. The readings cannot say who is right."
            )
        )
    return notes
