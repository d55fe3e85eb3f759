"""The age-structured model of a stock and its fishery, and its steady states."""

from __future__ import annotations

import copy
import inspect
from collections.abc import Callable, Iterator, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from .._checking import _inputs, _names
from .._common import _display
from .._common._types import Array, ArrayLike
from ..errors import DataError, FitError, caution
from ..mortality.catch_equations import survivorship
from ..per_recruit.doubts import function
from ..recruitment.fitting import RecruitmentFit
from ..recruitment.sustainable_yield import SustainableYield, incredible
from ..result import Frozen
from ..stats.curve import CurveFit
from . import _doubts, _settings
from ._year import Year

ByAge: TypeAlias = ArrayLike | Mapping[int, float] | CurveFit | Callable[[Array], ArrayLike]

_BY_AGE = ("mass", "catch_mass", "selectivity", "maturity", "discards", "M")
_STOCKS = np.geomspace(1e-15, 1e20, 1401)  # wide enough for any unit


@_names.fields_taught_as(recruit_sd="sigma", recruit_correlation="autocorrelation")
@dataclass(frozen=True, repr=False, eq=False)
class Model(Frozen, _display.Shown):
    r"""A stock and its fishery, for `project`, `risk` and `largest_catch`.

    In each step of the year, fish of age :math:`a` are caught at the rate

    .. math:: F_a = q\, s_a\, E\, v

    where :math:`E` is the year's effort and :math:`v` the availability (Mertens 1978, equation
    4.1). Catches follow the catch equation. Fish spawn, recruit and have their birthday at the
    start of the year. The recruits are

    .. math:: R_y = f(S_{y - \text{lag}})\, e^{u_y - \sigma^2 / 2}

    with :math:`S` the spawning biomass and :math:`u` normal with standard deviation
    :math:`\sigma`. Biomass, catch and quota are all in the unit of numbers times mass: millions
    of fish and kilograms give thousands of tonnes.

    Parameters
    ----------
    age : array_like
        Whole ages in years, rising by one. Recruits enter at the first.
    mass, selectivity, maturity, discards : float, array_like or callable
        One value, one for each age, or a function of an array of exact ages. A function is
        called in the middle of each step for the catch, and at the start of the year for the
        spawning biomass. `discards` is the share of the fish caught that is thrown back.
        A Series or a dictionary is matched by age, and a curve fitted to ages stands for its
        ``predict``.
    M : float or array_like
        Natural mortality per year, for all ages or for each.
    recruitment : float, callable or RecruitmentFit
        The number of recruits, or a function that gives it for an array of spawning biomasses,
        such as a `linefish.recruitment.Curve`. A fit gives its mean or its median curve, as
        `centre` says, but does not set `recruit_sd`.
    recruit_sd, recruit_correlation : float
        :math:`\sigma`, the standard deviation of ln recruits, and its correlation from one year to
        the next. Both are 0 by default.
    centre : {"mean", "median"}
        What `recruitment` gives. For a curve fitted on logarithms and not corrected, use
        ``"median"``, which drops the :math:`\sigma^2 / 2` (Bergh 1986, equation 7.28). Steady
        states and K always come from `recruitment` as it is given.
    lag : int, optional
        Years from spawning to recruitment. By default, the first age.
    plus_group : bool
        Whether the last age holds all older fish too. If not, they vanish.
    catch_mass : float, array_like or callable, optional
        The mass of a caught fish, if it differs from `mass`.
    catchability : float
        q. With the default of 1, effort is simply F.
    steps : int
        Steps in a year: 1, 12, or another divisor of 12.
    availability : float or array_like
        One value, or one for each month. A longer step takes the mean of its months.
    closed : sequence of int
        Months without fishing, from 1 to 12. The year's effort is spread over the others.
    release_mortality : float
        The share of discarded fish that dies.
    max_F : float
        The highest q E that the fleet can reach in pursuit of a quota.
    sigma, autocorrelation
        Older names for `recruit_sd` and `recruit_correlation`.

    Examples
    --------
    >>> import linefish as lf
    >>> model = lf.projection.Model(
    ...     [1, 2, 3, 4],
    ...     mass=[0.2, 0.6, 1.1, 1.6],
    ...     selectivity=[0.1, 0.6, 1, 1],
    ...     maturity=[0, 0.5, 1, 1],
    ...     M=0.4,
    ...     recruitment=1000,
    ...     plus_group=True,
    ... )
    >>> print(f"{model.K:.0f} {model.equilibrium([0.4]).loc[0.4, 'catch']:.0f}")
    2157 300
    """

    age: ArrayLike
    _: KW_ONLY
    mass: ByAge
    selectivity: ByAge
    maturity: ByAge
    M: ArrayLike
    recruitment: float | Callable[[Array], ArrayLike] | RecruitmentFit | SustainableYield
    sigma: float = 0.0
    autocorrelation: float = 0.0
    centre: str = "mean"
    lag: int | None = None
    plus_group: bool = False
    catch_mass: ByAge | None = None
    catchability: float = 1.0
    steps: int = 1
    availability: ArrayLike = 1.0
    closed: ArrayLike = ()
    discards: ByAge = 0.0
    release_mortality: float = 1.0
    max_F: float = 3.0
    if TYPE_CHECKING:
        recruit_sd: float = 0.0
        recruit_correlation: float = 0.0
    _ages: Array = field(init=False)
    _lag: int = field(init=False)
    _spawning: Array = field(init=False)
    _year: Year = field(init=False)
    _season: Array = field(init=False)
    _curve: Any = field(init=False)
    _notes: tuple[str, ...] = field(init=False)

    def __post_init__(self) -> None:
        for name, value in list(vars(self).items()):
            if isinstance(value, list | dict | np.ndarray | pd.Series):
                object.__setattr__(self, name, copy.deepcopy(value))
        age = _settings.ages(self.age)
        _inputs.number("recruit_sd", self.recruit_sd, at_least=0, at_most=5)
        _inputs.number("recruit_correlation", self.recruit_correlation, above=-1, below=1)
        _inputs.choice("centre", self.centre, ("mean", "median"))
        _inputs.number("catchability", self.catchability, above=0)
        _inputs.number("max_F", self.max_F, above=0)
        curve, notes = self._recruitment(), list[str]()
        given = {n: _settings.in_order(n, getattr(self, n), self.age, notes) for n in _BY_AGE}
        _inputs.flag("plus_group", self.plus_group)
        lag = int(age[0]) if self.lag is None else _inputs.whole("lag", self.lag)
        mature = _settings.by_age("maturity", given["maturity"], age, most=1)[0]
        spawning = mature * _settings.by_age("mass", given["mass"], age)[0]
        if not spawning.any():
            raise DataError("No age has both maturity and mass above zero, so nothing spawns.")
        if lag == 0 and spawning[0] and callable(curve):
            raise DataError(
                "With no lag, mature recruits would be their own parents. Give lag=1, or a "
                f"maturity of 0 at age {age[0]}."
            )
        if 12 % (steps := _inputs.whole("steps", self.steps, at_least=1)):
            raise DataError(f"steps must be 1, 2, 3, 4, 6 or 12 in a year, not {steps}.")
        season = _settings.season(self.availability, self.closed, steps, notes)
        year = self._rates(age, given, season)
        if self.plus_group and year.M[-1] == 0:
            raise DataError("M must be above 0 in the plus group, or its fish would never die.")
        made = {"_ages": age, "_lag": lag, "_spawning": spawning, "_year": year}
        for name, value in {**made, "_season": season, "_curve": curve}.items():
            object.__setattr__(self, name, value)
        object.__setattr__(self, "_notes", (*notes, *map(caution, self._slips(given))))
        super().__post_init__()

    def _slips(self, given: dict[str, Any]) -> Iterator[str]:
        if not self.plus_group:
            yield from _doubts.of_last_age(self._ages, self._year.M, self._spawning)
        yield from _doubts.of_settings(self._ages, self._year.M, given)
        yield from _doubts.of_season(self._season, self.catchability)
        if callable(self._curve):
            yield from incredible(self._gain())

    def _gain(self) -> float:
        """What a unit of unfished spawning stock leaves in the next generation."""
        each = float(survivorship(self._year.M, plus_group=self.plus_group) @ self._spawning)
        return each * _doubts.recruits_per_stock(self.recruitment, self._recruits)

    def _recruitment(self) -> Any:
        """A function or a number. A fit gives the curve that `centre` asks for."""
        given = self.recruitment
        if isinstance(given, RecruitmentFit):
            return given.mean_curve if self.centre == "mean" else given.predict
        if isinstance(given, SustainableYield):
            return given.curve
        given = function(given)
        return given if callable(given) else _inputs.number("recruitment", given, above=0)

    def _rates(self, age: Array, given: dict[str, Any], season: Array) -> Year:
        middle = (np.arange(len(season)) + 0.5) / len(season)
        caught = season[:, None] * _settings.by_age(
            "selectivity", given["selectivity"], age, middle
        )
        thrown = _settings.by_age("discards", given["discards"], age, middle, most=1)
        dying = _inputs.number("release_mortality", self.release_mortality, at_least=0, at_most=1)
        name = "mass" if self.catch_mass is None else "catch_mass"
        mass = _settings.by_age(name, given[name], age, middle)
        if not (caught * (1 - thrown) * mass).any():
            raise DataError("Nothing can be landed: check selectivity, discards and mass.")
        M = _settings.by_age("M", given["M"], age, 0.5)[0]
        return Year(M, caught * (1 - thrown), caught * thrown * dying, mass)

    def replace(self, **changes: Any) -> Model:
        """A copy of the model with some settings changed."""
        settings = list(inspect.signature(Model).parameters)
        for name in changes:
            _inputs.choice("A setting", name, settings)
        _names.not_both(Model, changes)
        return replace(self, **changes)

    @property
    def K(self) -> float:
        """The steady spawning biomass without fishing or noise."""
        if (K := float(self._steady(0.0) @ self._spawning)) == 0:
            raise FitError(
                "Even without fishing, the recruits do not replace their parents, so there is no "
                "K. Check that recruitment is in the units of the model's numbers and biomass."
            )
        return K

    def equilibrium(self, effort: ArrayLike) -> pd.DataFrame:
        """The steady ``catch``, dead ``discards``, ``spawning_biomass`` and ``recruits``.

        There is a row for each effort. With some curves a stock cycles around this state.
        """
        effort = _inputs.not_negative(effort=effort)[0].ravel()
        if not len(effort) or np.isnan(effort).any():
            raise DataError("effort must be one or more numbers, with none missing.")
        F, year = self.catchability * effort, self._year
        numbers = np.array([self._steady(rate) for rate in F])
        exposure = year.exposure(numbers, F)
        table = {
            "catch": F * year.weighed(exposure, year.landed),
            "discards": F * year.weighed(exposure, year.wasted),
            "spawning_biomass": numbers @ self._spawning,
            "recruits": numbers[:, 0],
        }
        return pd.DataFrame(table, index=pd.Index(effort, name="effort"))

    def steady_numbers(self, depletion: float = 1.0) -> pd.Series:
        """Numbers at age when steady fishing holds the spawning biomass at this share of K."""
        wanted = _inputs.number("depletion", depletion, above=0, at_most=1) * self.K

        def excess(F: float) -> float:
            return float(self._steady(F) @ self._spawning / wanted - 1)

        F = 0.0
        if depletion < 1:
            F = brentq(excess, 0, 100, xtol=1e-13) if excess(100) < 0 else 100
        if abs(excess(F)) > 1e-6:
            raise FitError(
                f"No steady fishing holds this stock at {depletion:g} of K: either fish spawn "
                "before they can be caught, or it collapses first. Give numbers at age instead."
            )
        return pd.Series(self._steady(F), pd.Index(self._ages, name="age"), name="numbers")

    def _recruits(self, spawning: Array) -> Array:
        if not callable(self._curve):
            return np.full(spawning.shape, self._curve)
        try:
            given = np.asarray(self._curve(spawning), dtype=float)
            return np.broadcast_to(given, spawning.shape)
        except (TypeError, ValueError) as error:
            raise DataError(
                "recruitment must take an array of spawning biomasses and return the recruits "
                f"from each. Use NumPy's functions, such as np.exp and np.minimum. ({error})"
            ) from error

    def _steady(self, F: float) -> Array:
        """Numbers at age in the largest stock that just replaces itself."""
        alive = survivorship(self._year.Z(np.array([F]))[0], plus_group=self.plus_group)
        if not callable(self._curve):
            return self._curve * alive
        each = alive @ self._spawning

        def surplus(stock: Any) -> Array:
            with np.errstate(all="ignore"):
                return each * self._recruits(np.atleast_1d(stock)) / stock - 1

        if not len(growing := np.flatnonzero(surplus(_STOCKS) > 0)):
            return 0 * alive
        if (last := growing[-1]) == len(_STOCKS) - 1:
            raise FitError("recruitment never levels off, so the stock would grow without limit.")
        stock = brentq(lambda S: surplus(S)[0], *_STOCKS[last : last + 2], xtol=1e-300)
        return stock / each * alive

    def _shown(self) -> tuple[str, pd.DataFrame, tuple[str, ...]]:
        year, plus = self._year, "+" if self.plus_group else ""
        table = {
            "M": year.M,
            "spawning mass": self._spawning,
            "catch mass": year.mass.mean(axis=0),
            "share of F landed": year.landed.mean(axis=0),
            "share of F wasted": year.wasted.mean(axis=0),
        }
        steps = _inputs.counted(len(year.mass), "step")
        title = f"Population model: ages {self._ages[0]} to {self._ages[-1]}{plus}, {steps} a year"
        return title, pd.DataFrame(table, pd.Index(self._ages, name="age")), self._notes
