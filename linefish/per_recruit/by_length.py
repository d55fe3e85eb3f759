"""The per-recruit model for any growth curve, with rates that depend on length."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

import numpy as np

from .._checking import _inputs
from .._common._types import Array, ArrayLike
from ..errors import AssumptionWarning, DataError, caution
from . import doubts, life
from .doubts import UNITS
from .isopleths import Isopleths, axis
from .reference_points import PerRecruit

Curve: TypeAlias = Callable[[Array], Any]


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class LengthBased(PerRecruit):
    r"""Yield per recruit for any growth, mass, selectivity and maturity, with size limits.

    Fish of length :math:`L` are hooked at the rate :math:`F s(L)`. Those of legal size
    (:math:`r = 1`) are kept. The others (:math:`r = 0`) are released, and the share :math:`d` of
    them die. With :math:`N` the share of the recruits still alive,

    .. math:: Z = M + F s\, [r + d (1 - r)], \qquad
        Y/R = \int F s\, r N W \,dt, \qquad SB/R = \int P N W \,dt

    The integrals are taken numerically, to a few parts in 10,000. All fish of one age have the
    same length. A reference point above F = 100 is reported as infinite. There is a warning if
    selection, maturity or a size limit comes below a tenth of the greatest length.

    Parameters
    ----------
    growth : function
        Length at each age, in the unit of all the other lengths. Each function here is given an
        array, and a fitted curve may stand for its ``predict``. Where the curve has not yet risen
        above zero, the fish have no length.
    mass : function
        Mass W at each length.
    selectivity, maturity : function or float
        The shares s and P at each length. A number is the length of a knife edge.
    M : function or float
        Natural mortality per year, at each length or at all.
    minimum_size, maximum_size : float, optional
        The shortest and longest fish that may be kept. Together they make a slot limit.
    release_mortality : float
        The share d of released fish that die.
    first_age : float
        The age at which recruits are counted.
    max_age : float, optional
        The age at which all fish are taken to die. By default there is none.

    Examples
    --------
    >>> import linefish as lf
    >>> model = lf.per_recruit.LengthBased(
    ...     growth=lambda age: lf.growth.von_bertalanffy(age, 70, 0.2, 0),
    ...     mass=lambda length: 1.5e-5 * length**3,
    ...     selectivity=lambda length: lf.stats.logistic_ogive(length, 25, 2),
    ...     maturity=40,
    ...     M=0.2,
    ...     minimum_size=45,
    ...     release_mortality=0.1,
    ... )
    >>> print(f"{model.spawning_ratio(0.3):.2f}")
    0.32
    """

    growth: Curve
    mass: Curve
    selectivity: Curve | float
    maturity: Curve | float
    M: Curve | float
    minimum_size: float | None = None
    maximum_size: float | None = None
    release_mortality: float = 0.0
    first_age: float = 0.0
    max_age: float | None = None
    _life: life.Life = field(init=False)
    _ages: Array = field(init=False)
    _fish: dict[str, Array] = field(init=False)

    def __post_init__(self) -> None:
        for name in ("growth", "mass", "selectivity", "maturity", "M"):
            self._set(**{name: doubts.function(getattr(self, name))})
        for name, of in (("growth", "age"), ("mass", "length")):
            if not callable(getattr(self, name)):
                raise DataError(f"{name} must be a function of {of}, or a fitted curve.")
        edges = [name for name in ("selectivity", "maturity") if not callable(getattr(self, name))]
        sizes = [n for n in ("minimum_size", "maximum_size") if getattr(self, n) is not None]
        lengths = {n: _inputs.number(n, getattr(self, n), at_least=0) for n in edges + sizes}
        if not callable(self.M):
            _inputs.number("M", self.M, above=0)
        if "maximum_size" in lengths:
            _inputs.number("maximum_size", self.maximum_size, above=self.minimum_size or 0)
        _inputs.number("release_mortality", self.release_mortality, at_least=0, at_most=1)
        first = _inputs.number("first_age", self.first_age, at_least=0)
        if self.max_age is None:
            last = life.last_age(first, self._at)
        else:
            last = _inputs.number("max_age", self.max_age, above=first)
        ages = life.spread(first, last)
        self._set(_life=life.cut(first, last, self._at), _ages=ages, _fish=self._at(ages))
        self._doubt(*doubts.rate("M", self._life.M.min()))
        self._check_reach(lengths, self._longest)
        self._check_units(self._longest)

    @property
    def _longest(self) -> float:
        return float(self._length(self._ages).max())

    def isopleths(self, *, F: ArrayLike, minimum_size: ArrayLike) -> Isopleths:
        """The model over a range of `F` and of minimum sizes, with its release mortality."""
        across, up = axis("F", F), axis("minimum_size", minimum_size)
        for words in doubts.small("The largest minimum_size", up[-1], self._longest):
            caution(words)
        models = [self._limited(minimum_size=size) for size in up]
        names = ("yield_per_recruit", "spawning_ratio", "mean_mass")
        grids = {name: np.array([getattr(m, name)(across) for m in models]) for name in names}
        return Isopleths._of(across, up, **grids)

    def _limited(self, **sizes: Any) -> LengthBased:
        """The same stock under other limits, unwarned. That calls the user's functions again."""
        then = self._fish
        if not all(np.allclose(now, then[n], atol=0) for n, now in self._at(self._ages).items()):
            raise DataError(
                "The model's functions no longer give what they did when it was made. A name that "
                "one of them uses has probably been given a new value. Make the model again."
            )
        with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
            return replace(self, **sizes)

    def _length(self, age: Array) -> Array:
        length = life.evaluate("growth", self.growth, age, "age")
        # Some curves are undefined before they leave zero.
        length = np.where(np.logical_and.accumulate(np.isnan(length)), 0, length)
        if (bad := ~np.isfinite(length)).any():
            raise DataError(f"growth gives no length at age {age[bad][0]:.3g}. Give max_age.")
        # Not quite zero, so that a function may take its logarithm.
        return np.maximum(length, 1e-30)

    def _at(self, age: Array) -> dict[str, Array]:
        """All that is known of a fish at these ages, which are in rising order."""
        length = self._length(age)
        fish = {
            "large": 1.0 * (length >= (self.minimum_size or 0)),
            "small": 1.0 * (length <= (self.maximum_size or np.inf)),
        }
        for name, top in (("mass", 1e300), ("M", 1e4), ("selectivity", 1e300), ("maturity", 1)):
            if callable(given := getattr(self, name)):
                values = life.evaluate(name, given, length, "length")
            else:
                values = np.full(len(age), given) if name == "M" else 1.0 * (length >= given)
            if (bad := ~((values >= 0) & (values <= top))).any():
                at = int(bad.argmax())
                rule = "from 0 to 1" if top == 1 else "finite and zero or more"
                advice = " Set first_age to an age at which the fish have some length."
                advice = advice if name == "M" and length[at] < 1e-3 * length.max() else ""
                raise DataError(
                    f"{name} must be {rule}, but it is {values[at]:.3g} at length "
                    f"{round(length[at], 12):.3g} (age {age[at]:.3g}).{advice}"
                )
            fish[name] = values
        return fish

    def _check_reach(self, lengths: dict[str, float], longest: float) -> None:
        """Refuse lengths that the fish never reach, which would give curves that mean nothing."""
        fish, doubt = self._life, None
        for name in ("selectivity", "maturity"):
            if name not in lengths and getattr(fish, name).max() < 0.5:
                beyond = longest * np.geomspace(1, 100, 2000)
                half = life.evaluate(name, getattr(self, name), beyond, "length") >= 0.5
                if half[-1]:
                    lengths[name] = beyond[half][0]
                elif half.any():
                    doubt = (name, beyond[half][0])
        for name, length in lengths.items():
            if length >= longest and name != "maximum_size":
                raise DataError(
                    f"{name} is set at a length of {length:.3g}, but the oldest fish reach only "
                    f"{longest:.3g}. {UNITS}"
                )
        if not (fish.mass * fish.maturity).any():
            raise DataError(f"mass or maturity is zero at all lengths to {longest:.3g}. {UNITS}")
        if not (fish.mass * fish.selectivity * fish.legal).any():
            raise DataError(
                "No fish is ever kept: selectivity is zero at every legal length to "
                f"{longest:.3g}, or the slot is too narrow. {UNITS}"
            )
        if doubt:
            self._doubt(
                f"{doubt[0]} reaches one half at a length of {doubt[1]:.3g}, but the oldest fish "
                f"reach only {longest:.3g}. {UNITS}"
            )
        self._doubt(*doubts.selection(fish.selectivity.max()))

    def _check_units(self, longest: float) -> None:
        """Warn of lengths that suit a much smaller or larger fish, or that may be ages."""
        self._doubt(*doubts.fitted("growth", self.growth, "age", np.inf))
        for name in ("mass", "M", "selectivity", "maturity", "minimum_size", "maximum_size"):
            given = getattr(self, name)
            if found := doubts.fitted(name, given, "length", longest):
                self._doubt(*found)
            elif name not in ("mass", "M") and given is not None:
                # An ogive by age can reach further up the lengths than one in another unit.
                share = 0.2 if name == "maturity" and callable(given) else 0.1
                if callable(given):
                    given = doubts.halfway(given, longest * np.geomspace(1e-4, 1, 400))
                self._doubt(*doubts.small(name, given, longest, share))
        if (self.maximum_size or 0) > 4 * longest:
            self._doubt(
                f"maximum_size is {self.maximum_size:g}, but the oldest fish reach only "
                f"{longest:.3g}, so it has no effect. {UNITS}"
            )

    def _lived(self, F: Array, bagged: float = 1.0) -> tuple[Array, Array]:
        """Fish-years and mass-years, when the share `bagged` of the legal fish hooked is kept."""
        kept = bagged * self._life.legal
        return self._life.lived(F, kept + self.release_mortality * (1 - kept))

    def _caught(self, F: Array) -> tuple[Array, Array]:
        (fish, mass), kept = self._lived(F), self._life.selectivity * self._life.legal
        return mass @ kept, fish @ kept

    def _spawning(self, F: Array) -> Array:
        return self._lived(F)[1] @ self._life.maturity

    def _heaviest(self) -> float:
        return float(100 / self._life.selectivity.max())

    def _title(self) -> str:
        sizes = {"minimum": self.minimum_size, "maximum": self.maximum_size}
        rules = [f"{name} size {size:g}" for name, size in sizes.items() if size]
        if rules:
            rules.append(f"release mortality {self.release_mortality:g}")
        return f"Length-based model: {', '.join(rules) or 'no size limits'}"
