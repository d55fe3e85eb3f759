"""Power factors, and an index of abundance from which they have been removed."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from .._checking import _inputs
from .._common._types import Array, ArrayLike
from ..errors import DataError, FitError, caution
from ..result import Result
from ..stats.moments import line
from . import _composition, _records
from ._delta import fit_delta
from ._design import Design, Factors
from ._loglinear import Effects, different_trends, fit_effects, relative, unfixed, with_a_catch
from ._tweedie import best_power
from ._yearly import Positive, YearlyIndex
from .decline import Trend, trend
from .targeting import OWN_CATCH, Targeting, allow_for, overruled


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class StandardisedIndex(YearlyIndex):
    """The catch rate that an unchanging fleet would have had. ``params`` is it, by year.

    Attributes
    ----------
    nominal : pandas.Series
        Each year's catch over its effort. Like the index, it is scaled to a mean of 1.
    power : dict
        For each factor, a result whose ``params`` are its levels' catch rates, relative to that
        of the level with the most effort.
    dispersion : float
        A trip's variance over its expected catch to the `variance_power`, in the unit of the catch.
        For the delta-lognormal family, the variance of the logarithms of the catch rates.
    family : str
        How the catches were taken to scatter.
    variance_power : float
        1 for the Poisson family, as given or estimated for the Tweedie, and otherwise NaN.
    parts : pandas.DataFrame or None
        For the delta-lognormal family, by year: the ``chance`` of a catch, the mean catch rate
        ``when_caught``, their product ``rate`` in the unit of catch over effort, and its ``se``.
    targeting : Targeting or None
        The principal components, if a composition was given.
    """

    power: dict[str, Result]
    dispersion: float
    _cov: Array
    family: str = "poisson"
    variance_power: float = 1.0
    parts: pd.DataFrame | None = None
    targeting: Targeting | None = None

    def trend(self) -> Trend:
        """The decline of the index, as `trend` finds it, with errors that allow for the fleet.

        An error in a power factor tilts the whole index, and a jackknife over years cannot see
        that. So the errors are those of the standardisation, unless the jackknife's are larger.
        """
        years = self.params.index.to_numpy(dtype=float)
        fit = trend(years, self.params.to_numpy())
        # The line is linear in the index: these are its derivatives by each year's value.
        each = line(years, np.eye(len(years)), self.params.notna().to_numpy(dtype=float))
        change = each @ fit._model.sensitivity(fit._theta)
        cov, names = change.T @ self._cov @ change, fit.params.index
        if cov[0, 0] <= fit.se["decline"] ** 2:
            return fit
        return replace(
            fit,
            title=fit.title.replace("jackknife errors", "the errors of the standardisation"),
            se=pd.Series(np.sqrt(np.diag(cov)), names),
            cov=pd.DataFrame(cov, names, names),
        )


def standardise(
    year: ArrayLike,
    catch: ArrayLike,
    effort: ArrayLike,
    *,
    factors: Mapping[str, ArrayLike] | pd.DataFrame | None = None,
    family: str = "poisson",
    variance_power: float | str = 1.5,
    composition: pd.DataFrame | Mapping[Any, ArrayLike] | ArrayLike | None = None,
    of: Any = None,
    components: int | None = None,
    own_catch: str = "adjusted",
) -> StandardisedIndex:
    r"""Separate the years' effect on catch rates from that of boats, areas and the like.

    .. math:: \text{expected catch} = E \times I_\text{year} \times P_\text{boat}
        \times P_\text{area} \times \dots

    These are the power factors of Butterworth et al. (1989), chapter IV. By default the model is
    fitted to the catches by Poisson quasi-likelihood, and not to their logarithms, so zeros need no
    special treatment. Each standard error is the larger of two: one for the family's own variance,
    and the "sandwich" one, which takes the variance from each trip's residual.

    It assumes that trips are independent, and that each level keeps its power through the years.
    There is a warning if the levels follow different trends. A gain in skill or gear that all
    boats share cannot be told from a gain in fish.

    Parameters
    ----------
    year, catch, effort : array-like
        A row for each trip, including those that caught none. Catch may be numbers or mass.
    factors : mapping or DataFrame
        A column for each factor, such as ``trips[["boat", "area"]]``. Each distinct value is a
        level, so put a measurement such as depth into classes first.
    family : {"poisson", "tweedie", "delta_lognormal"}
        How the catches scatter: see the notes.
    variance_power : float or "estimate"
        The Tweedie family's p, from 1 to under 2. It can be estimated by maximum likelihood.
    composition : DataFrame, optional
        The same trips' catches, with a column for each species, this one included. Give it when
        the fleet may have changed its target, and the targets were not written down.
    of : str, optional
        This species' column in `composition`. It is found unaided if it matches `catch`.
    components : int, optional
        How many principal components to use. By default, those that stand out from chance.
    own_catch : {"adjusted", "as_caught", "left_out"}
        How this species enters the composition: see the notes.

    Returns
    -------
    StandardisedIndex
        ``params`` is the index by year, with a mean of 1; ``power`` holds the factors, and
        ``trend()`` gives the decline.

    Raises
    ------
    FitError
        If a factor is confounded with the years, as when the whole fleet is replaced at once.
        Factors that are confounded only with each other leave the index sound, and give a warning.

    Notes
    -----
    **Families.** A catch with the mean :math:`\mu` has the variance :math:`\phi \mu^p`, where p is
    1 for ``"poisson"`` and `variance_power` for ``"tweedie"``. A wrong p costs only precision.
    ``"delta_lognormal"`` (Lo et al. 1992) fits the log odds of a catch, and the logarithms of the
    catch rates above zero, whose mean is m and variance :math:`\sigma^2`. Its index is the chance
    times :math:`e^{m + \sigma^2/2}`, averaged equally over all combinations of the factors' levels.
    It is biased if :math:`\sigma^2` changes over the years, and has no sandwich errors.

    **Targeting** follows Winker et al. (2013). Each trip's catches become shares, and the principal
    components of their standardised fourth roots become covariates. Here each enters with its
    square, in place of a spline. A species that grows scarce makes its trips look less directed, so
    ``"as_caught"`` hides part of its decline. ``"adjusted"``, which is not part of their method,
    divides its catches by the index before taking shares, and repeats until the index settles. That
    removes half or more of the bias unless catches are small. ``"left_out"`` has none of it, but
    removes only part of a change of target. The standard errors are the larger of those with and
    without the composition.

    Examples
    --------
    >>> import linefish as lf
    >>> year, boat = [1, 1, 1, 2, 2, 2], ["old", "old", "new", "old", "new", "new"]
    >>> catch = [9, 11, 20, 5, 9, 11]
    >>> index = lf.cpue.standardise(year, catch, [1, 1, 1, 1, 1, 1], factors={"boat": boat})
    >>> print(f"{index.params[2] / index.params[1]:.2f}")
    0.50

    Simulated kob fall by 50%, while the fleet turns from them to other fish:

    >>> trips = lf.datasets.load("simulated_targets")
    >>> species = ["kob", "geelbek", "roman", "carpenter", "snoek", "yellowtail"]
    >>> columns = trips["year"], trips["kob"], trips["effort"]
    >>> index = lf.cpue.standardise(*columns, family="tweedie", composition=trips[species])
    >>> for each in (index.targeting.ignored, index.params):
    ...     print(f"{lf.cpue.trend(each.index, each).params['decline']:.2f}")
    0.86
    0.45
    """
    power = _variance_power(family, variance_power)
    _inputs.choice("own_catch", own_catch, OWN_CATCH)
    if components is not None:
        components = _inputs.whole("components", components, at_least=1)
    if composition is None and (of, components, own_catch) != (None, None, "adjusted"):
        raise DataError("of, components and own_catch need composition, the catches by species.")
    data, given, table, notes = _trips(year, catch, effort, factors, composition)
    used, live, barren, blanks = with_a_catch(given, data["catch"])
    catch, effort, design = data["catch"][used], data["effort"][used], Design.of(live)
    plain, presence, targeting, names = design, design, None, list(given)[1:]
    if table is not None:
        settings: dict[str, Any] = {"of": of, "components": components, "own_catch": own_catch}
        design, presence, found, doubts = allow_for(plain, catch, effort, table[used], **settings)
        notes, names = notes + doubts, [*names, "targeting"]
    if power is None:
        unfixed(design, catch > 0)
        power, doubts = best_power(design, catch, effort)
        notes += doubts

    def fitted(design: Design, presence: Design) -> tuple[Effects, pd.DataFrame | None, list[str]]:
        if family == "delta_lognormal":
            return fit_delta(design, presence, catch, effort)
        return fit_effects(design, catch, effort, power), None, []

    fit, parts, doubts = fitted(design, presence)
    if parts is not None:
        nothing = barren["year"].drop(parts.index)
        parts = parts.reindex(given["year"][1]).fillna({"chance": nothing, "rate": nothing})
    if table is not None:
        if family == "delta_lognormal":
            doubts.append(
                caution(
                    "The delta-lognormal chance of a catch can use only the other species, so part "
                    'of a change of target stays in the index. Prefer family="tweedie".'
                )
            )
        without = fitted(plain, plain)[0]
        fit = fit._replace(covs=fit.covs + without.covs)
        ignored = relative(without, given, live, barren, effort)[0]["year"]["params"]
        targeting = Targeting(**found, ignored=ignored)
    results, cov, unknown = relative(fit, given, live, barren, effort)
    if targeting is not None:
        doubts += overruled(results["year"]["params"], targeting.ignored)
    if unknown:
        doubts.append(
            caution(
                f"{_inputs.listed(unknown)} are confounded: too few trips link their levels. The "
                "power factors that cannot be separated are NaN. The index is not affected."
            )
        )
    doubts += different_trends(live, fit)
    when, years = given["year"]
    nominal = pd.Series(np.bincount(when, data["catch"]) / np.bincount(when, data["effort"]), years)
    kind = {"poisson": "", "tweedie": f", Tweedie with power {power:.3g}"}
    return StandardisedIndex(
        title=f"Catch rate standardised for {_inputs.listed(names) or 'nothing'}, "
        f"{len(when):,} trips{kind.get(family, ', delta-lognormal')}",
        notes=(*notes, *blanks, *doubts),
        **results.pop("year"),
        nominal=nominal / nominal.mean(),
        power={k: Positive(title=f"Power factors by {k}", **v) for k, v in results.items()},
        dispersion=fit.dispersion,
        family=family,
        variance_power=power,
        parts=parts,
        targeting=targeting,
        _cov=cov,
        _label="catch rate, relative to its mean",
    )


def _variance_power(family: str, given: float | str) -> float | None:
    """The family's power: NaN if it has none, and None if it is to be estimated."""
    _inputs.choice("family", family, ("poisson", "tweedie", "delta_lognormal"))
    power = None
    if isinstance(given, str) or given is None:
        _inputs.choice("variance_power, unless it is a number,", given, ["estimate"])
    else:
        power = _inputs.number("variance_power", given, at_least=1, below=2)
    if family == "tweedie":
        return power
    if power != 1.5:
        raise DataError(f'variance_power is for family="tweedie", but family is {family!r}.')
    return 1.0 if family == "poisson" else np.nan


def _trips(
    year: Any, catch: Any, effort: Any, factors: Any, composition: Any
) -> tuple[_inputs.Sample, Factors, pd.DataFrame | None, list[str]]:
    """The checked numbers; the factors, with the year first; any composition; and the notes."""
    if not isinstance(factors, Mapping | pd.DataFrame | None):
        raise DataError('factors must be named columns, as in factors=trips[["boat", "area"]].')
    named = {} if factors is None else {str(name): values for name, values in factors.items()}
    if clash := sorted(named.keys() & {"year", "catch", "effort"}):
        raise DataError(f"factors must not include {_inputs.listed(clash)}, which is given apart.")
    species: dict[Any, Any] = {}
    notes: list[str] = []
    if composition is not None:
        year = year if hasattr(year, "__len__") else _inputs.column("year", year).to_numpy()
        trips = len(_inputs.column("year", year))
        species, notes = _composition.columns(composition, list(named), trips)
    numbers = {"year": year, "catch": catch, "effort": effort}
    numbers |= {_composition.label(name): values for name, values in species.items()}
    data, others = _records.records(numbers, named)
    data.require("catch", data["catch"] >= 0, "zero or more")
    data.require("effort", data["effort"] > 0, "above zero", "Leave a missing value empty.")
    if not data["catch"].any():
        raise DataError("catch is zero on every trip.")
    given: Factors = {"year": _records.years(data["year"]), **others}
    if len(given["year"][1]) < 2:
        raise FitError("An index compares years, so it needs at least two.")
    table = _composition.checked(data, list(species)) if species else None
    notes += _records.lost_blanks(data["catch"], given["year"])
    return data, given, table, [*data.notes, *notes, *_records.slips(data, "catch", "effort")]
