"""The lengths and the spawning of a stock that has long been fished in one way."""

from __future__ import annotations

import warnings
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from ..._checking import _inputs
from ..._common._types import Array, Seed
from ...errors import AssumptionWarning, DataError, caution
from .._yearly import life_history
from .growth_groups import REACH, Groups, cells, selected

_OGIVE = "the lengths at 50% and at 95%"


@dataclass(frozen=True, kw_only=True)
class SteadyStock:
    r"""A stock with steady recruitment and fishing, described without any ages or rates.

    Each fish grows on a von Bertalanffy curve to its own asymptote G. These are normal about
    `linf`, out to two standard deviations. Where the mortality Z is the same from one length to
    the next, the share that survives to grow between them is

    .. math:: \left(\frac{G - L_2}{G - L_1}\right)^{Z/k}, \qquad
        \frac{Z}{k} = \frac{M}{k} \left(1 + \frac{F}{M} S\right)

    where S is the selection (Hordyk et al. 2016). A fish matures, and changes sex, at a length in
    proportion to its G. The sums are taken on cells of at most a hundredth of `linf`.

    Parameters
    ----------
    linf : float
        The mean asymptote, in the unit of all the other lengths.
    M_over_k : float
        Natural mortality over the growth rate.
    maturity, selection : (float, float)
        The lengths at which 50% and 95% of the fish are mature, and are selected.
    F_over_M : float
        The fishing mortality of fully selected fish, over natural mortality.
    cv : float
        The standard deviation of the asymptotes, over `linf`.
    b : float
        A mature fish's spawning is in proportion to this power of its length.
    dome : (float, float), optional
        The best length and the spread of `lf.selectivity.dome`. Beyond that length, selection
        falls away as the dome does.
    sex_change : (float, float), optional
        The lengths at which 50% and 95% of the fish have changed sex. Fishing does not move them.
    first_sex : {"female", "male"}
        The sex of the fish before they change.

    Examples
    --------
    >>> import linefish as lf
    >>> stock = lf.lengths.SteadyStock(
    ...     linf=100, M_over_k=1.5, maturity=(66, 70), selection=(50, 65), F_over_M=1
    ... )
    >>> print(f"{stock.spawning_ratio:.2f}, {stock.replace(F_over_M=0.5).spawning_ratio:.2f}")
    0.23, 0.44
    """

    linf: float
    M_over_k: float
    maturity: tuple[float, float]
    selection: tuple[float, float]
    F_over_M: float
    cv: float = 0.1
    b: float = 3.0
    dome: tuple[float, float] | None = None
    sex_change: tuple[float, float] | None = None
    first_sex: str = "female"
    _doubts: tuple[str, ...] = field(default=(), repr=False, compare=False)

    def __post_init__(self) -> None:
        number, linf = _inputs.number, _inputs.number("linf", self.linf, above=0)
        checked: dict[str, Any] = {
            "linf": linf,
            "M_over_k": number("M_over_k", self.M_over_k, above=0),
            "F_over_M": number("F_over_M", self.F_over_M, at_least=0),
            "cv": number("cv (0.1 for 10%)", self.cv, at_least=0, at_most=0.3),
            "b": number("b", self.b, above=0, at_most=10),
            "maturity": _ogive("maturity", self.maturity, linf),
            "selection": _ogive("selection", self.selection, 1.2 * linf),
        }
        if self.sex_change is not None:
            checked["sex_change"] = _ogive("sex_change", self.sex_change, linf)
        if self.dome is not None:
            checked["dome"] = _pair("dome", self.dome, "the best length and the spread")
            if checked["dome"][0] > 1.5 * linf:
                raise DataError(
                    f"The dome is best for fish of {checked['dome'][0]:g}, but linf is {linf:g}. "
                    "Are all the lengths in one unit?"
                )
        _inputs.choice("first_sex", self.first_sex, ("female", "male"))
        if self.first_sex == "male" and self.sex_change is None:
            raise DataError("first_sex needs sex_change, the lengths at which the fish change.")
        with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
            doubts = life_history(linf, checked["maturity"][0], checked["M_over_k"])
        # A stock made by `replace` does not repeat its parent's warnings.
        checked["_doubts"] = tuple(w if w in self._doubts else caution(w) for w in doubts)
        for name, value in checked.items():
            object.__setattr__(self, name, value)

    def replace(self, **changes: Any) -> SteadyStock:
        """The same stock with other settings, such as less fishing or a larger size of capture."""
        return replace(self, **changes)

    @property
    def ratios(self) -> pd.Series:
        """``spawning_ratio``, and with a change of sex ``female_ratio`` and ``male_ratio``."""
        groups = self._groups(self.linf / 100)
        fishing = self.F_over_M * self._selected(groups)
        return pd.Series(self._ratios(groups, self.M_over_k, fishing), index=self._names)

    @property
    def spawning_ratio(self) -> float:
        """The spawning per recruit, of both sexes together, over that without fishing."""
        return float(self.ratios.iloc[0])

    def F_over_M_at(self, spawning_ratio: float, *, of: str = "spawning_ratio") -> float:
        """The F/M that leaves this much of one of the `ratios`. Infinite if 100 leaves more."""
        _inputs.choice("of", of, self._names)
        wanted = _inputs.number("spawning_ratio", spawning_ratio, above=0, at_most=1)

        def excess(F_over_M: float) -> float:
            return float(self.replace(F_over_M=F_over_M).ratios[of]) - wanted

        return np.inf if excess(100) > 0 else float(brentq(excess, 0, 100))

    def catch(self, width: float) -> pd.DataFrame:
        """``lower`` and ``share``: the lengths in the catch, in classes that start at zero."""
        width = _inputs.number("width", width, at_least=self.linf / 5000, at_most=self.linf)
        groups = self._groups(width)
        gear = self._selected(groups)
        caught = gear * groups.standing(self.M_over_k * (1 + self.F_over_M * gear))
        share = np.bincount((groups.middle // width).astype(int), caught) / caught.sum()
        return pd.DataFrame({"lower": width * np.arange(len(share)), "share": share})

    def sample(self, n: int, *, width: float, rng: Seed = None) -> pd.DataFrame:
        """``lower`` and ``count``: a simulated sample of `n` fish from the catch."""
        catch = self.catch(width)
        count = _inputs.generator(rng).multinomial(_inputs.whole("n", n), catch.pop("share"))
        return catch.assign(count=count)

    @property
    def _longest(self) -> float:
        return self.linf * (1 + REACH * self.cv)

    @property
    def _names(self) -> list[str]:
        return ["spawning_ratio", *["female_ratio", "male_ratio"] * bool(self.sex_change)]

    def _groups(self, width: float) -> Groups:
        return Groups.of(cells(0, width, self._longest, self.linf), self.linf, self.cv)

    def _selected(self, groups: Groups) -> Array:
        l50, l95 = self.selection
        return selected(groups.edges, l50, l95 - l50, self.dome)

    def _ratios(self, groups: Groups, M_over_k: float, fishing: Array) -> Array:
        """The `ratios` for any groups and M/k, where `fishing` is F/M in each cell."""
        spawning = groups.past(self.maturity) * (groups.middle / self.linf) ** self.b
        shares = [np.ones_like(spawning)]
        if self.sex_change:
            changed = groups.past(self.sex_change)
            shares += [1 - changed, changed][:: 1 if self.first_sex == "female" else -1]
        lived = groups.lived(M_over_k * (1 + np.stack([fishing, 0 * fishing])))
        fished, unfished = np.einsum("g,sgc,fgc->fs", groups.recruits, spawning * shares, lived)
        return np.maximum(fished, 1e-300) / np.maximum(unfished, 1e-300)


def _pair(name: str, given: Any, meaning: str) -> tuple[float, float]:
    if isinstance(given, str | dict | set) or np.shape(given) != (2,):
        raise DataError(f"{name} must be two lengths in brackets, {meaning}, not {given!r:.60}.")
    first, second = (_inputs.number(name, value, above=0) for value in given)
    return first, second


def _ogive(name: str, given: Any, longest: float) -> tuple[float, float]:
    half, most = _pair(name, given, _OGIVE)
    if most <= half:
        raise DataError(
            f"{name} is {_OGIVE}, so the second must be the larger, but they are {half:g} and "
            f"{most:g}. From an ogive's x50 and delta, the second is x50 + 2.94 * delta."
        )
    if half >= longest:
        raise DataError(
            f"{name} reaches 50% at {half:g}, but the fish grow only to about {longest:g}. Are "
            "all the lengths in one unit?"
        )
    return half, most
