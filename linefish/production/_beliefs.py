"""The priors of a state-space model: the defaults, the checks, and the words that state them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .._checking import _inputs, _labels
from .._common._display import figures
from ..errors import DataError, caution
from ..stats import priors
from ..stats.priors import Prior
from ._records import Records
from .schaefer_fox import FASTEST, shape

F_MSY = (0.15, 0.7)  # r is this times 1 + p, so that the default means the same in each shape
K_OVER_CATCH = (8.0, 1.0)
ONE_PLUS_P = Prior.lognormal(1.5, 0.5)
OBSERVATION = Prior.lognormal(0.2, 0.7)
YOUNG = 0.5  # the most that the first catches of a young fishery are, as a share of its peak
LIGHTLY_FISHED = Prior.lognormal(0.7, 0.6).within(0, 1.2)
LONG_FISHED = Prior.lognormal(0.3, 0.7).within(0, 1.1)


@dataclass(frozen=True, kw_only=True)
class Beliefs:
    """All that is assumed. A number in place of a prior is a value that is fixed."""

    model: str
    p: float | None
    shared: dict[str, Prior | float]
    q: dict[Any, Prior | float]
    observation_sd: dict[Any, Prior | float]
    process_from: int | None
    depletion_limits: tuple[float, float] | None
    taken_as_young: bool = False  # whether the start has the default that leans high


def read(
    records: Records, notes: list[str], *, model: str, p: float | None, **given: Any
) -> Beliefs:
    """Check the user's priors, fill in the rest, and add the words for both to `notes`."""
    p, catch = shape(model, p), records.catch
    young = _young(records)
    defaults = {
        "r": Prior.lognormal(F_MSY[0] * (1.5 if p is None else 1 + p), F_MSY[1]),
        "K": Prior.lognormal(K_OVER_CATCH[0] * catch.max(), K_OVER_CATCH[1]),
        "start_depletion": LIGHTLY_FISHED if young else LONG_FISHED,
        "process_sd": Prior.lognormal(0.08, 0.5),
    }
    shared = {
        name: default if given[name] is None else priors.read(name, given[name])
        for name, default in defaults.items()
    }
    _sensible(shared, catch.max(), notes)
    told = {name: _stated(shared[name], given[name] is None) for name in defaults}
    usual = f"; observation_sd {_stated(OBSERVATION, True)}" * (given["observation_sd"] is None)
    notes.append(
        f"Priors, as median (95% range): r {told['r']}; K {told['K']}; process_sd "
        f"{told['process_sd']}{usual}; start_depletion, which is B/K in {catch.index[0]}, "
        f"{told['start_depletion']}."
    )
    if given["start_depletion"] is None:
        notes.append(
            "The fishing began at under half of its peak, so the fishery was taken to be young, "
            "and the default start leans high. If you know better, give start_depletion."
            if young
            else "The fishing did not begin small, so the default start is cautious, for "
            "a stock that was fished down before. If you know better, give start_depletion."
        )
    if given["r"] is None:
        notes.append(
            "The default r suits a fish of middling life span. For one that lives for decades it "
            "is too high, and so will MSY be: give r."
        )
    errors = _for_each("observation_sd", given["observation_sd"], records, OBSERVATION)
    for name, error in errors.items():
        if error == 0 and not records.se[name][records.indices[name].notna()].all():
            raise DataError(f"observation_sd can be 0 only if index_se gives {name} some error.")
    return Beliefs(
        model=model,
        p=p,
        shared={**shared, "1 + p": ONE_PLUS_P if p is None else 1 + p},
        q=_for_each("q", given["q"], records, Prior()),
        observation_sd=errors,
        process_from=_first_year(given["process_from"], catch.index),
        depletion_limits=_limits(given["depletion_limits"]),
        taken_as_young=bool(young and given["start_depletion"] is None),
    )


def _young(records: Records) -> bool:
    """Whether the catch began small, and so did the effort, by any index from then to its peak.

    Catches also grow when a low stock recovers, but the effort then does not.
    """
    lasting = records.indices.loc[records.catch.idxmax() :].notna().any()
    efforts = records.indices.loc[:, lasting].rdiv(records.catch, axis=0)
    series = pd.concat([records.catch, efforts], axis=1).rolling(3, min_periods=1).mean()
    return not (series.iloc[2] >= YOUNG * series.iloc[2:].max()).any()


def middle(prior: Prior | float) -> float:
    """A prior's median, or the value that is fixed."""
    return float(prior.quantile(0.5)) if isinstance(prior, Prior) else prior


def span(low: float, high: float) -> str:
    """Two limits, in words."""
    return f"{figures(low, 2 if low < 10 else 3)} to {figures(high, 2 if high < 10 else 3)}"


def _stated(prior: Prior | float, default: bool) -> str:
    if not isinstance(prior, Prior):
        return f"fixed at {figures(prior)}"
    words = f"{figures(middle(prior), 3)} ({span(*prior.quantile([0.025, 0.975]))})"
    return f"{words} by default" if default else words


def _sensible(shared: dict[str, Prior | float], largest: float, notes: list[str]) -> None:
    """Refuse priors that must be percentages, and doubt a K that seems to be in another unit."""
    for name, most in (("r", FASTEST), ("start_depletion", 2), ("process_sd", 1)):
        if (value := middle(shared[name])) >= most:
            raise DataError(
                f"{name} is put at {value:.3g}, but must be below {most:g}. Write a share, such "
                "as 0.3 for 30%."
            )
    start = shared["start_depletion"]
    if isinstance(start, Prior) and (top := float(start.quantile(0.975))) > 2:
        notes.append(
            caution(
                f"The prior for start_depletion allows up to {top:.2g} times K. A pair here is "
                "(median, sd of the logarithm), and not a range. For a range, write "
                "lf.stats.Prior.uniform(low, high)."
            )
        )
    K = middle(shared["K"])
    words = f"K is put at {figures(K, 3)}, and the largest catch is {figures(largest, 3)}."
    if largest / 10 > K:
        raise DataError(f"{words} Give both in the same unit.")
    if not largest < K < 1000 * largest:
        notes.append(caution(f"{words} Are both in the same unit?"))


def _for_each(name: str, given: Any, records: Records, default: Prior) -> dict[Any, Prior | float]:
    """One prior for all the indices, or a dictionary with some for those that it names."""
    titles = {_labels.key(title): title for title in records.indices.columns}
    if not isinstance(given, Mapping | pd.Series):
        given = dict.fromkeys(titles, given)
    chosen: dict[Any, Prior | float] = dict.fromkeys(titles.values(), default)
    for title, prior in given.items():
        if _labels.key(title) not in titles:
            raise DataError(
                f"{name} names {title!r}, but the indices are "
                f"{_inputs.listed(map(repr, titles.values()))}."
            )
        if prior is not None:
            none = name == "observation_sd" and np.ndim(prior) == 0 and prior == 0
            chosen[titles[_labels.key(title)]] = 0.0 if none else priors.read(name, prior)
    return chosen


def _first_year(year: Any, years: pd.Index) -> int | None:
    if year is None:
        return None
    if not years[0] <= _inputs.whole("process_from", year) <= years[-1]:
        raise DataError(f"process_from must be a year from {years[0]} to {years[-1]}, not {year}.")
    return int(year)


def _limits(limits: Any) -> tuple[float, float] | None:
    if limits is None:
        return None
    ends = _inputs.array("depletion_limits", limits)
    if ends.shape != (2,) or not 0 <= ends[0] < min(ends[1], 1):
        raise DataError(
            f"depletion_limits must be two shares of K, such as (0.02, 1.3), not {limits!r:.60}."
        )
    return float(ends[0]), float(ends[1])
