"""Beverton and Holt's model, in closed form."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from .._checking import _inputs, _names
from .._common._types import Array, ArrayLike
from ..errors import DataError, caution
from ..growth.curves import age_at_length, von_bertalanffy
from . import doubts
from .isopleths import Isopleths, axis
from .reference_points import PerRecruit


@_names.fields_taught_as(maturity_age="tm")
@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class BevertonHolt(PerRecruit):
    r"""Yield per recruit at age 0, when fishing and maturity each start at a knife edge.

    Mass is :math:`W_t = W_\infty (1 - e^{-k (t - t_0)})^3`, and nothing before :math:`t_0`. A fish
    alive at age :math:`a` that dies at the rate :math:`Z` has ahead of it the mass-years

    .. math:: B(a, Z) = W_\infty \sum_{n=0}^{3} \frac{U_n\, e^{-nk (a - t_0)}}{Z + nk},
        \qquad U = 1, -3, 3, -1

    With :math:`s` the later of :math:`t_c` and :math:`t_m`, equations A10.3 and A10.7 of
    Butterworth et al. (1989) are

    .. math:: Y/R = F e^{-M t_c} B(t_c, F + M)

    .. math:: SB/R = e^{-M t_m} B(t_m, M) - e^{-M s} B(s, M) + e^{-M s - F (s - t_c)} B(s, F + M)

    Parameters
    ----------
    winf, k, t0 : float
        The growth curve: final mass, rate per year, and age at size zero.
    M : float
        Natural mortality per year, the same at all ages.
    tc, maturity_age : float
        :math:`t_c` and :math:`t_m`, the ages at first capture and at maturity, in years.
    tm
        An older name for `maturity_age`.

    Examples
    --------
    >>> import linefish as lf
    >>> model = lf.per_recruit.BevertonHolt(winf=5, k=0.2, t0=0, M=0.2, tc=3, maturity_age=4)
    >>> model.reference_points().round(2).tolist()
    [0.33, 0.17, 0.1]
    """

    winf: float
    k: float
    t0: float
    M: float
    tc: float
    tm: Any = None
    if TYPE_CHECKING:
        maturity_age: Any = None
    _by_length: Any = False  # whether tc and tm came from lengths, and so are surely ages

    def __post_init__(self) -> None:
        for name in ("winf", "k", "M"):
            self._set(**{name: _inputs.number(name, getattr(self, name), above=0)})
        self._set(t0=_inputs.number("t0", self.t0))
        _names.one_of("maturity_age, in years", maturity_age=self.maturity_age)
        for name, field in (("tc", "tc"), ("maturity_age", "tm")):
            age = _inputs.number(name, getattr(self, name), at_least=0)
            self._set(**{field: age})
            words = (
                f"With M = {self.M:g}, fewer than one fish in 100,000 lives to {name} = {age:g}. "
                f"Check that {name} is an age in years. For lengths use BevertonHolt.from_lengths."
            )
            if self.M * age > 200:
                raise DataError(words)
            if self.M * age > np.log(1e5):
                self._doubt(words)
            elif not self._by_length:
                self._doubt(*self._too_old(name, age))
        if self.tc < self.t0:
            self._doubt(
                f"tc ({self.tc:g}) is below t0 ({self.t0:g}), where the growth curve starts. Fish "
                "caught between those ages are taken to weigh nothing."
            )

    def _too_old(self, name: str, age: float) -> list[str]:
        """Doubt an age at which growth is over, or nearly over with few fish left."""
        grown, alive = von_bertalanffy(age, 1, self.k, self.t0), np.exp(-self.M * age)
        if grown < (0.9 if alive < 0.02 else 0.99):
            return []
        return [
            f"At {name} = {age:g} a fish has {grown:.0%} of its final length, and {alive:.1%} of "
            f"the recruits are alive. Check that {name} is an age in years. For lengths use "
            "BevertonHolt.from_lengths."
        ]

    @classmethod
    def from_lengths(
        cls,
        *,
        winf: float,
        linf: float,
        k: float,
        t0: float,
        M: float,
        lc: float,
        maturity_length: float | None = None,
        lm: float | None = None,
    ) -> BevertonHolt:
        """The model with lengths at first capture and at maturity, in the unit of `linf`.

        A length that the fish already have at age 0 gives the age 0. `lm` is an older name for
        `maturity_length`.

        Examples
        --------
        >>> import linefish as lf
        >>> model = lf.per_recruit.BevertonHolt.from_lengths(
        ...     winf=6, linf=70, k=0.083, t0=-2.4, M=0.4, lc=38, maturity_length=45
        ... )
        >>> print(f"{model.tc:.1f}")
        7.0
        """
        linf, k = _inputs.number("linf", linf, above=0), _inputs.number("k", k, above=0)
        t0, ages = _inputs.number("t0", t0), []
        maturity = _names.one_of("maturity_length", maturity_length=maturity_length, lm=lm)
        for name, length in (("lc", lc), maturity):
            if _inputs.number(name, length, at_least=0) >= linf:
                raise DataError(
                    f"{name} is {length:g}, but the fish never pass linf = {linf:g}. Check that "
                    "both are in one unit, and that the growth curve was fitted to old fish too."
                )
            ages.append(max(age_at_length(length, linf, k, t0), 0))
        model = cls(winf=winf, k=k, t0=t0, M=M, tc=ages[0], maturity_age=ages[1], _by_length=True)
        model._doubt(*doubts.small("lc", lc, linf), *doubts.small(*maturity, linf))
        return model

    def isopleths(
        self, *, F: ArrayLike, tc: ArrayLike | None = None, M: ArrayLike | None = None
    ) -> Isopleths:
        """The model over a grid. Give a range of values for two of `F`, `M` and `tc`.

        The third is one number. `M` and `tc` are the model's own if left out.

        Examples
        --------
        >>> import linefish as lf
        >>> model = lf.per_recruit.BevertonHolt(winf=5, k=0.2, t0=0, M=0.2, tc=3, maturity_age=4)
        >>> model.isopleths(F=[0.1, 0.5], tc=[2, 6]).spawning_ratio.round(2)
        F     0.1   0.5
        tc
        2.0  0.45  0.06
        6.0  0.66  0.33
        """
        given = {"F": F, "M": self.M if M is None else M, "tc": self.tc if tc is None else tc}
        axes = [axis(name, values) for name, values in given.items() if np.ndim(values)]
        if len(axes) != 2:
            raise DataError(
                f"Isopleths need a range of values for two of F, M and tc, not for {len(axes)}. "
                "Make one with np.linspace(0, 1, 50)."
            )
        across, up = axes
        grid: dict[Any, Any] = {across.name: across.to_numpy(), up.name: up.to_numpy()[:, None]}
        rate, natural, age = (
            grid[name] if name in grid else _inputs.number(name, value, at_least=0)
            for name, value in given.items()
        )
        if np.min(natural) == 0:
            raise DataError("M must be above 0, not 0.")
        if up.name == "tc":
            for words in self._too_old("tc", up[0]):
                caution(words)
        ahead = self._ahead(age, rate + natural)
        return Isopleths._of(
            across,
            up,
            yield_per_recruit=rate * np.exp(-natural * age) * ahead,
            mean_mass=(rate + natural) * ahead,
            spawning_ratio=self._mature(rate, natural, age) / self._mature(0, natural, self.tm),
        )

    def _ahead(self, age: Any, Z: Any) -> Any:
        """B(a, Z). Built up by parts, its terms are all positive, so no digits cancel."""
        k, start = self.k, np.maximum(age, self.t0)
        size, total = von_bertalanffy(start, 1, k, self.t0), 1 / Z
        for power in (1, 2, 3):
            total = (size**power + power * k * total) / (Z + power * k)
        return self.winf * total * np.exp(-Z * (start - age))

    def _mature(self, F: Any, M: Any, tc: Any) -> Any:
        tm, both = self.tm, np.maximum(tc, self.tm)
        safe = np.exp(-M * tm) * self._ahead(tm, M) - np.exp(-M * both) * self._ahead(both, M)
        return safe + np.exp(-M * both - F * (both - tc)) * self._ahead(both, F + M)

    def _caught(self, F: Array) -> tuple[Array, Array]:
        alive, Z = np.exp(-self.M * self.tc), F + self.M
        return alive * self._ahead(self.tc, Z), alive / Z

    def _spawning(self, F: Array) -> Array:
        return self._mature(F, self.M, self.tc)

    def _title(self) -> str:
        return f"Beverton-Holt model: M = {self.M:.3g}, tc = {self.tc:.3g}, tm = {self.tm:.3g}"
