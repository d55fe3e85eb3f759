"""Fits a growth curve to sizes at age."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from .._checking import _inputs, _slips
from .._common._types import Array, ArrayLike, Error
from ..errors import DataError, caution
from ..stats.curve import CurveFit, on_scale, require_spread
from ..stats.model import pool
from ..stats.optimise import Minima
from ..stats.rivals import with_rival_curve
from . import _search
from ._models import STEEPEST, STEP, Bertalanffy, GrowthModel, Richards, Schnute
from ._records import odd_sizes
from .schnute_plane import SchnuteFit

# Each model's name in prose, and its b.
MODELS: dict[str, tuple[str, float | None]] = {
    "von_bertalanffy": ("von Bertalanffy", 1.0),
    "gompertz": ("Gompertz", 0.0),
    "logistic": ("logistic", -1.0),
    "richards": ("Richards", None),
    "putter": ("Pütter", 1 / 3),
    "schnute": ("Schnute", None),
}
REACHED = 0.6  # If the data reach less of linf than this, it is an extrapolation.


def fit(
    age: ArrayLike,
    size: ArrayLike,
    *,
    model: str = "von_bertalanffy",
    error: Error = "additive",
    reference_ages: tuple[float, float] | None = None,
    count: ArrayLike | None = None,
) -> CurveFit:
    r"""Fit a growth curve by least squares. No starting values are needed.

    .. math:: SS = \sum_i [y_i - f(t_i)]^2 \quad\text{or}\quad \sum_i [\ln y_i - \ln f(t_i)]^2

    Ages are taken as exact, and the fish of each age as a fair sample of that age
    (Butterworth et al. 1989, chapter III and appendix V). Gear that misses the small fish of
    the young ages breaks the second assumption, and makes k too low. The fit warns of a fish that
    is grossly too large or small for its age, of a linf far beyond the sizes in the data, and of
    a quite different curve that fits about as well.

    Parameters
    ----------
    age : array-like
        In years, one for each fish.
    size : array-like
        Lengths or masses, in any one unit.
    model : {"von_bertalanffy", "gompertz", "logistic", "richards", "putter", "schnute"}
        The function of the same name in ``lf.growth`` gives each equation.
    error : {"additive", "multiplicative"}
        Whether the scatter is the same at all sizes, or in proportion to size.
    reference_ages : (float, float), optional
        For Schnute's curve, the ages at which to report the size. By default the youngest and
        the oldest.
    count : array-like, optional
        The number of fish in each row, as in an age-length key. The curve is that of the single
        fish, but its points are the mean size at each age, weighted by the number of fish.

    Returns
    -------
    CurveFit
        With ``linf``, ``k`` and ``t0``, and for Richards's curve ``b``. Schnute's curve gives a
        `SchnuteFit` with ``y1``, ``y2``, ``a`` and ``b``.

    Raises
    ------
    FitError
        If the sum of squares has no minimum among rising curves of this kind: the data show no
        asymptote, or no growth, or a step.

    Examples
    --------
    This matches Table A5.1 of Butterworth et al. (1989).

    >>> import linefish as lf
    >>> cisco = lf.datasets.load("cisco_weights")
    >>> fit = lf.growth.fit(cisco["age"], cisco["mass"], model="putter")
    >>> print(f"{fit.params['linf']:.1f} g, SS {fit.rss:.1f}")
    555.5 g, SS 615.3
    """
    _inputs.choice("model", model, MODELS)
    data = sizes_at_age(age, size) if count is None else _means_at_age(age, size, count, error)
    return fit_sample(data, model, error, reference_ages)


def _means_at_age(
    age: ArrayLike, size: ArrayLike, count: ArrayLike, error: Error
) -> _inputs.Sample:
    """The mean size at each age, on the fitted scale, with the number of fish for its weight."""
    data = _inputs.sample(age=age, size=size, count=count)
    for name in data.values:
        data.require(name, data[name] >= 0, "zero or more")
    if not data["count"].any():
        raise DataError("Every count is zero, so there are no fish to fit.")
    data = data.part(data["count"] > 0)
    means = pool(data["age"], on_scale(data, "size", error), data["count"])
    sizes = np.exp(means.mean) if error == "multiplicative" else means.mean
    pooled = _inputs.sample(age=means.x, size=sizes, weights=means.weight)
    return replace(pooled, labels=pooled.labels | data.labels, notes=data.notes)


def sizes_at_age(age: ArrayLike, size: ArrayLike) -> _inputs.Sample:
    """Check ages and sizes."""
    data = _inputs.sample(age=age, size=size)
    advice = "If that stands for a missing value, leave the cell empty."
    for name in ("age", "size"):
        data.require(name, data[name] >= 0, "zero or more", advice)
    notes = list(data.notes)
    if not data["size"].any():
        raise DataError("Every size is zero.")
    zero = (data["size"] == 0) & (data["age"] > 0)
    if zero.any():
        notes.append(
            caution(f"The size is zero in row {_inputs.listed(data.rows[zero])}. {advice}")
        )
    order = (
        "Ages should be in years and come first, before the sizes; in any other unit, k is per "
        "that unit."
    )
    swapped = _slips.swapped(data["age"], data["size"], "The ages come first.")
    notes += _slips.told(_slips.not_years(data["age"], order) or swapped)
    return replace(data, notes=tuple(notes))


def fit_sample(
    data: _inputs.Sample, model: str, error: Error, reference_ages: tuple[float, float] | None
) -> CurveFit:
    """`fit`, for data that have been checked."""
    name, b = MODELS[model]
    ages, target, log = data["age"], on_scale(data, "size", error), error == "multiplicative"
    weights = data.values.get("weights", np.ones(len(ages)))

    def best(kept: np.ndarray | slice) -> tuple[GrowthModel, Minima]:
        means = pool(ages[kept], target[kept], weights[kept])
        require_spread(means.x, 4 if b is None else 3, "age", f"The {name} curve")
        family = searched = _family(
            model, means.x, float(data["size"][kept].mean()), reference_ages
        )
        if isinstance(family, Schnute):
            searched = replace(family, reference=(family.t1, family.t2))
        return family, _search.best(searched, means, log, name)

    def refit(kept: np.ndarray) -> Array:
        family, found = best(kept)
        return family.evaluate(ages, found.theta[:1])[0][0]

    slip = odd_sizes(data, refit, log=log)
    with _slips.blamed(slip):
        family, found = best(slice(None))
    theta = found.theta[0]
    if isinstance(family, Schnute) and not np.isfinite(family.report(theta[None])).all():
        raise DataError(
            f"The fitted curve has no size at one of the reference ages {reference_ages}. "
            f"Choose them within the data, from {family.t1:g} to {family.t2:g}."
        )
    kind = SchnuteFit if model == "schnute" else CurveFit
    title = f"{name[0].upper()}{name[1:]} growth, {error} error, {len(data['age']):,} points"
    result = kind._at(
        family, theta, data, title=title, x="age", y="size", error=error, notes=_slips.told(slip)
    )
    result = with_rival_curve(result, found, "Add fish of the ages at which there are few.")
    if isinstance(family, Schnute):
        t1, t2 = family.reference
        return replace(result, notes=(*result.notes, f"y1 and y2 are at ages {t1:g} and {t2:g}."))
    return replace(result, notes=(*result.notes, *doubts(result, result.predict(family.t2))))


def doubts(result: CurveFit, largest: float) -> list[str]:
    """Warn of parameters that the data do not fix; `largest` is the size that they reach."""
    params, se, notes = result.params, result.se, []
    if largest < REACHED * params["linf"]:
        notes.append(
            f"The data reach only {largest / params['linf']:.0%} of linf, so linf is an "
            "extrapolation. Add older fish, and trust the curve only within the data."
        )
    loose = [name for name in ("linf", "k") if se[name] > 0.5 * params[name]]
    if loose:
        notes.append(
            f"The data hardly fix {' or '.join(loose)}: the standard error is over half of the "
            "estimate, and intervals made from it are unreliable. Widen the range of sizes."
        )
    return [caution(note) for note in notes]


def run_away(result: CurveFit, largest: float) -> str | None:
    """Why nothing should be built on a von Bertalanffy fit, given the largest fish; or None."""
    (linf, k, t0), se = result.params, result.se
    if largest < REACHED * linf:
        return f"its linf is {linf:.4g}, and the largest fish is {largest:.4g}"
    if not (se["k"] < k and se["linf"] < 0.5 * linf):
        return f"these fish do not fix it (k is {k:.2g}, with a standard error of {se['k']:.2g})"
    if -np.expm1(k * t0) > 0.8:
        return f"it has the fish nearly full-grown at birth (t0 is {t0:.3g} years)"
    return None


def _family(
    model: str, ages: Array, unit: float, reference_ages: tuple[float, float] | None
) -> GrowthModel:
    t1, t2 = float(ages[0]), float(ages[-1])
    gaps = np.diff(ages) / (t2 - t1)
    most = STEEPEST if MODELS[model][1] is None else 1e6
    bends = (max(-STEP / gaps[-1], -most), min(STEP / gaps[0], most))
    if model != "schnute":
        if reference_ages is not None:
            raise DataError('reference_ages belongs to model="schnute" only.')
        kind = Bertalanffy if model in ("von_bertalanffy", "putter") else Richards
        return kind(t1, t2, bends, unit, MODELS[model][1])
    if reference_ages is None:
        return Schnute(t1, t2, bends, unit, None, (t1, t2))
    if np.shape(reference_ages) != (2,):
        raise DataError(f"reference_ages must be two ages, not {reference_ages!r}.")
    young = _inputs.number("The first reference age", reference_ages[0])
    old = _inputs.number("The second reference age", reference_ages[1], above=young)
    return Schnute(t1, t2, bends, unit, None, (young, old))
