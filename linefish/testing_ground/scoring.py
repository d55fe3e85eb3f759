"""Scores an assessment's answers against the truth."""

from __future__ import annotations

import numpy as np
import pandas as pd

from .._checking import _inputs
from ..errors import DataError
from .trials import NUMBERS, RATIOS

LOW, HIGH = 0.4, 0.55  # a stock beyond one of these on both ratios is a clear case


def scores(table: pd.DataFrame) -> pd.DataFrame:
    """Score each method in each case.

    Parameters
    ----------
    table : DataFrame
        The rows from `run`, or the same read back from a file.

    Returns
    -------
    DataFrame
        A row for each case and method, with these columns. Shares run from 0 to 1.

        - ``stocks``, and ``failures``: how many of them raised an error.
        - ``spawning_estimates``: how many have an estimate of the spawning ratio.
        - ``spawning_error`` and ``spawning_bias``: the median absolute error and the mean error
          of those estimates. A bias above zero is too hopeful.
        - ``spawning_coverage``: the share of all the stocks whose interval holds the truth. A
          failure or a missing interval is a miss. It is NaN if the method ran but never gave one.
        - The same four for the biomass ratio, starting with ``biomass_``.
        - ``low``: how many stocks are truly under 0.4 on both ratios. ``low_flagged`` and
          ``low_cleared`` are the shares of them called "overfished" and "not overfished". A
          failure is neither.
        - ``high``, ``high_flagged`` and ``high_cleared``: the same for those over 0.55 on both.

    Examples
    --------
    An assessment that always says "overfished" flags every low stock, and every high one too:

    >>> from types import SimpleNamespace
    >>> import linefish as lf
    >>> def alarmist(fish, catches, **settings):
    ...     return SimpleNamespace(verdict="overfished", params={}, confint=None)
    >>> table = lf.testing_ground.run(20, cases="dome", rng=1, assess=alarmist)
    >>> lf.testing_ground.scores(table)[["stocks", "low_flagged", "high_flagged"]]
                 stocks  low_flagged  high_flagged
    case method
    dome assess      20          1.0           1.0
    """
    if not isinstance(table, pd.DataFrame):
        raise DataError(f"table must be the DataFrame that run gives, not {type(table).__name__}.")
    needed = ["case", "method", *NUMBERS, "verdict", "error"]
    if lacking := [name for name in needed if name not in table]:
        raise DataError(f"table has no column {_inputs.listed(lacking)}. Give the rows from run.")
    if table.empty:
        raise DataError("table has no rows to score.")
    table = table.assign(**{name: _inputs.numeric(name, table[name]) for name in NUMBERS})
    for name in ("case", "method", *(f"true_{ratio}" for ratio in RATIOS)):
        if (gaps := table[name].isna()).any():
            raise DataError(f"{name} is missing in row {_inputs.listed(table.index[gaps])}.")
    groups = table.groupby(["case", "method"], sort=False, observed=True)
    rows = {labels: _score(group) for labels, group in groups}
    index = pd.MultiIndex.from_tuples(list(rows), names=["case", "method"])
    return pd.DataFrame(list(rows.values()), index=index)


def _score(rows: pd.DataFrame) -> dict[str, float]:
    ran = rows["error"].isna() | (rows["error"] == "")
    score: dict[str, float] = {"stocks": len(rows), "failures": int((~ran).sum())}
    for name in RATIOS:
        truth, lower, upper = rows[f"true_{name}"], rows[f"{name}_lower"], rows[f"{name}_upper"]
        errors = (rows[name] - truth)[ran].dropna()
        covered = ran & (lower <= truth) & (truth <= upper)
        never_given = ran.any() and lower.isna().all()
        short = name.removesuffix("_ratio")
        score[f"{short}_estimates"] = len(errors)
        score[f"{short}_error"] = errors.abs().median()
        score[f"{short}_bias"] = errors.mean()
        score[f"{short}_coverage"] = np.nan if never_given else covered.mean()
    truths = rows[[f"true_{name}" for name in RATIOS]]
    for kind, clear in (("low", (truths < LOW).all(axis=1)), ("high", (truths > HIGH).all(axis=1))):
        score[kind] = int(clear.sum())
        for word, verdict in (("flagged", "overfished"), ("cleared", "not overfished")):
            score[f"{kind}_{word}"] = (ran & (rows["verdict"] == verdict))[clear].mean()
    return score
