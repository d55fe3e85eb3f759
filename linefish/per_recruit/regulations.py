"""Size limits, closed seasons and bag limits, side by side."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from .._checking import _inputs
from .._common._types import Array, ArrayLike
from ..errors import DataError, caution
from . import doubts
from .bags import checked, kept
from .by_length import LengthBased


@dataclass(frozen=True, kw_only=True)
class Regulation:
    """A change to the rules, for `compare`. Whatever is left out stays as it is in the model.

    Parameters
    ----------
    minimum_size, maximum_size : float, optional
        The shortest and longest fish that may be kept. Together they make a slot limit.
    closed : float
        The share of the year's fishing mortality that falls in a new closed season. The share of
        the catch taken in those months is a fair guide; their share of the calendar is not.
    displaced : float
        The share of that fishing which moves into the open months.
    bag_limit : int, optional
        The most fish that one angler may keep in a day.

    Examples
    --------
    >>> import linefish as lf
    >>> slot = lf.per_recruit.Regulation(minimum_size=40, maximum_size=55)
    """

    minimum_size: float | None = None
    maximum_size: float | None = None
    closed: float = 0.0
    displaced: float = 0.0
    bag_limit: int | None = None

    def __post_init__(self) -> None:
        _inputs.number("closed (a share of the year's fishing)", self.closed, at_least=0, at_most=1)
        _inputs.number("displaced", self.displaced, at_least=0, at_most=1)
        if self.minimum_size is not None:
            _inputs.number("minimum_size", self.minimum_size, at_least=0)
        if self.maximum_size is not None:
            _inputs.number("maximum_size", self.maximum_size, above=self.minimum_size or 0)
        if self.bag_limit is not None:
            _inputs.whole("bag_limit", self.bag_limit)


def compare(
    model: LengthBased,
    regulations: Mapping[str, Regulation],
    *,
    F: float,
    bags: ArrayLike | None = None,
) -> pd.DataFrame:
    """What each regulation would give per recruit, once the stock has settled under it.

    A closed season multiplies F by ``1 - closed * (1 - displaced)``; its timing within the year is
    ignored. Fish outside the size limits or over the bag limit are released, and die as the
    model's `release_mortality` says. Everyone obeys, and effort is otherwise unchanged.

    Bags grow as a stock recovers, and shrink when fewer sizes are legal. So each bag is scaled by
    the change in the number of legal fish open to the gear, before the limit is applied. That
    makes the result differ from `bag_limit`, which gives the first effect.

    Parameters
    ----------
    model : LengthBased
        The stock, with today's size limits and the mortality of released fish.
    regulations : dict
        A `Regulation` under each name.
    F : float
        Today's rate of hooking fully selected fish, per year.
    bags : array_like, optional
        Today's catch of legal fish on each angler-day. A bag limit needs it.

    Returns
    -------
    pandas.DataFrame
        A row ``"no change"`` and one for each regulation. The columns are ``yield_per_recruit``,
        ``spawning_ratio``, ``mean_mass``, ``released`` (the share of hooked fish put back) and
        ``wasted`` (the share of the deaths from fishing that are of released fish).

    Examples
    --------
    >>> import linefish as lf
    >>> model = lf.per_recruit.LengthBased(
    ...     growth=lambda age: lf.growth.von_bertalanffy(age, 70, 0.2, 0),
    ...     mass=lambda length: 1.5e-5 * length**3,
    ...     selectivity=25,
    ...     maturity=40,
    ...     M=0.2,
    ...     release_mortality=0.1,
    ... )
    >>> rules = {"45 cm": lf.per_recruit.Regulation(minimum_size=45)}
    >>> lf.per_recruit.compare(model, rules, F=0.3)["spawning_ratio"].round(2).tolist()
    [0.15, 0.32]
    """
    if not isinstance(model, LengthBased):
        raise DataError(f"compare needs a LengthBased model, not a {type(model).__name__}.")
    if not isinstance(regulations, Mapping) or not all(
        isinstance(rule, Regulation) for rule in regulations.values()
    ):
        raise DataError('regulations must be like {"40 cm": Regulation(minimum_size=40)}.')
    if "no change" in regulations:
        raise DataError('The row "no change" is added for you. Give that regulation another name.')
    today = np.asarray(_inputs.number("F", F, at_least=0))
    fish = None if bags is None else checked(bags)["bags"]
    for words in doubts.rate("F", float(today)):
        caution(words)
    rows, ladder = {}, _ladder(model, regulations)
    for name, rule in {"no change": Regulation(), **regulations}.items():
        sizes = {n: getattr(rule, n) for n in ("minimum_size", "maximum_size")}
        sizes = {n: size for n, size in sizes.items() if size is not None}
        try:
            ruled = model._limited(**sizes) if sizes else model
        except DataError as error:
            raise DataError(f"In the regulation {name!r}: {error}") from None
        for words in ruled.notes:
            if words not in model.notes and not (ladder and words.startswith("minimum_size")):
                caution(f"In the regulation {name!r}: {words}")
        rate, bagged = np.asarray(today * (1 - rule.closed * (1 - rule.displaced))), 1.0
        if rule.bag_limit is not None:
            if fish is None:
                raise DataError(f"{name!r} has a bag limit: give bags, the fish per angler-day.")
            bagged = _bagged(ruled, rate, fish / model._caught(today)[1], rule.bag_limit)
        rows[name] = _outcome(ruled, rate, bagged)
    return pd.DataFrame.from_dict(rows, orient="index")


def _ladder(model: LengthBased, regulations: Mapping[str, Regulation]) -> bool:
    """Whether the minimum sizes climb steadily to one that suits the fish, and so share a unit."""
    sizes = np.unique([rule.minimum_size for rule in regulations.values() if rule.minimum_size])
    steady = len(sizes) > 1 and (sizes[1:] <= 3 * sizes[:-1]).all()
    return bool(steady and sizes[-1] > model._longest / 4)


def _bagged(model: LengthBased, F: Array, bags_per_fish: Array, limit: int) -> float:
    """The share of legal fish kept, when the bags are in balance with the stock that is left."""
    legal = model._life.selectivity * model._life.legal

    def excess(share: float) -> float:
        return kept(bags_per_fish * (model._lived(F, share)[0] @ legal), limit) - share

    return float(brentq(excess, 0, 1))


def _outcome(model: LengthBased, F: Array, bagged: float) -> dict[str, float]:
    life, (fish, mass) = model._life, model._lived(F, bagged)
    keeping = life.selectivity * life.legal * bagged
    landed, freed = fish @ keeping, fish @ (life.selectivity - keeping)
    lost = model.release_mortality * freed
    return {
        "yield_per_recruit": F * (mass @ keeping),
        "spawning_ratio": mass @ life.maturity / model.spawning_biomass(0),
        "mean_mass": mass @ keeping / landed if landed else np.nan,
        "released": freed / (landed + freed),
        "wasted": lost / (landed + lost) if lost else 0.0,
    }
