"""A sample in which all the fish were measured and some were aged.

It is a table with ``length``, ``age`` and ``count``.
"""

from __future__ import annotations

import numpy as np
import pandas as pd

from .._checking._lengths import class_numbers
from .age_length_keys import key_from_counts
from .lengths import frequency


def numbers_at_age(fish: pd.DataFrame, *, width: float, start: float) -> pd.Series:
    """Fish at each completed year of age, with the unaged ones shared out by a key."""
    aged = fish.dropna(subset="age")
    years = np.floor(aged["age"].to_numpy()).astype(int)
    if len(aged) == len(fish):
        numbers = aged["count"].groupby(years).sum()
    else:
        lower = start + width * class_numbers(aged["length"].to_numpy(), width, start)
        table = aged["count"].groupby([lower.round(9), years]).sum().unstack()
        length, count = fish["length"].to_numpy(), fish["count"].to_numpy()
        classes = frequency(length, width=width, start=start, count=count).to_numpy()
        numbers = key_from_counts(table, width=width).apply(*classes.T, fill="nearest").params
    ages = pd.RangeIndex(numbers.index.min(), numbers.index.max() + 1, name="age")
    return numbers.reindex(ages, fill_value=0).astype(float).rename("fish")


def mean_age_error(fish: pd.DataFrame, numbers: pd.Series, full_age: int, width: float) -> float:
    """The error of the mean age from `full_age` on, from measuring a sample and ageing a part."""
    age, count, used = np.floor(fish["age"]), fish["count"], numbers.loc[full_age:]
    pull = (age - np.average(used.index, weights=used)) * (age >= full_age)
    parts = {
        "all": count,
        "aged": count * age.notna(),
        "sum": count * pull,
        "sum2": count * pull**2,
    }
    by = (fish["length"] // width).to_numpy() if "length" in fish else np.zeros(len(fish))
    table = pd.DataFrame({name: part.to_numpy() for name, part in parts.items()})
    classes = table.groupby(by).sum().query("aged > 0")
    aged, share = classes["aged"], classes["all"] / classes["all"].sum()
    centre = classes["sum"] / aged
    variance = ((classes["sum2"] - aged * centre**2) / (aged.where(aged > 1) - 1)).clip(lower=0)
    ageing_part = (share**2 * variance.fillna(variance.mean()).fillna(0) / aged).sum()
    error = np.sqrt(ageing_part + share @ centre**2 / count.sum())
    return float(error * numbers.sum() / used.sum())


def chosen_by_length(aged: pd.Series, others: pd.Series) -> bool:
    """Whether the lengths of the aged fish differ from the others' by more than chance."""
    from scipy import stats

    if len(others) < 30:
        return False
    test = stats.ks_2samp(aged, others, method="asymp")
    return bool(test.pvalue < 0.01 and test.statistic > 0.1)
