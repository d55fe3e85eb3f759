"""Least squares for a curve that the user writes."""

from __future__ import annotations

import inspect
import pickle
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, NoReturn

import numpy as np
from scipy.optimize import least_squares

from .._checking import _inputs
from .._common._types import Array, ArrayLike, Error
from ..errors import DataError, FitError, caution
from .curve import CurveFit, on_scale, require_spread
from .model import Model, pool
from .optimise import Minima, differentiate, even_points, minimise
from .rivals import with_rival_curve

_SAMPLE = 200  # points enough to show where the minima lie


@dataclass(frozen=True)
class _Written(Model):
    function: Callable[..., Any]
    names: tuple[str, ...]
    scale: Array  # the size of each parameter, for numerical derivatives
    pools: bool = False
    broadcasts: bool = False

    def curve(self, x: Array, params: Array) -> Array:
        def call(values: Any, shape: tuple[int, ...]) -> Array:
            result = self.function(x.copy(), **dict(zip(self.names, values, strict=True)))
            return np.broadcast_to(np.asarray(result, dtype=float), shape)

        def one(values: Array) -> Array:
            try:
                return call(values, x.shape)
            except (ArithmeticError, ValueError):  # the search stepped outside the domain
                return np.full(x.shape, np.nan)

        if self.broadcasts and len(params) > 1:
            return call(params.T[:, :, None], (len(params), len(x)))
        return np.array([one(values) for values in params])

    def evaluate(self, x: Array, theta: Array) -> tuple[Array, Array]:
        return self.curve(x, theta), differentiate(lambda p: self.curve(x, p), theta, self.scale)

    def sensitivity(self, theta: Array) -> Array:
        return np.eye(len(theta))

    def __getstate__(self) -> dict[str, Any]:
        try:
            pickle.dumps(self.function)
        except (pickle.PicklingError, AttributeError, TypeError):
            return {**vars(self), "function": _lost}
        return vars(self)

    def __deepcopy__(self, memo: dict[int, Any]) -> _Written:
        return self


def _lost(x: Array, **params: Any) -> NoReturn:
    """Stands in a pickled fit for a function that Python cannot save."""
    raise FitError(
        "This fit was saved without its curve, because Python cannot pickle a lambda or a function "
        "inside another. The estimates are intact. To keep the curve too, write it with def at the "
        "top level, and fit again."
    )


def fit_curve(
    function: Callable[..., Any],
    x: ArrayLike,
    y: ArrayLike,
    *,
    start: Mapping[str, float],
    error: Error = "additive",
) -> CurveFit:
    r"""Fit any curve by least squares (Butterworth et al. 1989, equation 3.4).

    .. math:: SS = \sum_i [y_i - f(x_i)]^2 \quad\text{or}\quad \sum_i [\ln y_i - \ln f(x_i)]^2

    The search goes downhill from `start` to the nearest minimum. It then tries other starts, and
    warns if one of them does better, or about as well with quite different values. That can expose
    a local minimum but cannot rule one out.

    Parameters
    ----------
    function : callable
        ``function(x, name1, name2, ...)``, which takes an array of x and gives an array of y.
    x, y : array-like
        The points.
    start : dict
        A first guess for each parameter, under the function's own name for it.
    error : {"additive", "multiplicative"}
        Whether the scatter is the same everywhere, or in proportion to y.

    Returns
    -------
    CurveFit
        With the keys of `start` as its parameters.

    Raises
    ------
    FitError
        If the search does not settle, or the data cannot tell the parameters apart.

    Examples
    --------
    >>> import numpy as np
    >>> import linefish as lf
    >>> def decay(t, first, rate):
    ...     return first * np.exp(-rate * t)
    >>> start = {"first": 90, "rate": 1}
    >>> fit = lf.stats.fit_curve(decay, [0, 1, 2, 3], [99, 62, 36, 22], start=start)
    >>> print(f"{fit.params['rate']:.2f}")
    0.50
    """
    return plain_curve(function, _inputs.sample(x=x, y=y), start, error)._naming_outliers()


def plain_curve(
    function: Callable[..., Any],
    data: _inputs.Sample,
    start: Mapping[str, float],
    error: Error,
    *,
    roam: bool = False,
) -> CurveFit:
    """`fit_curve` without the search for outliers, for points that the user did not give.

    With `roam` it moves to a better minimum, where it would otherwise only name it.
    """
    x, target = data["x"], on_scale(data, "y", error)
    log = error == "multiplicative"
    with np.errstate(all="ignore"):
        names, theta = _checked_start(function, start, x, log)
        require_spread(x, len(names), "x", "The curve")
        model = _Written(function, names, np.where(theta == 0, 1.0, np.abs(theta)))
        for _ in range(2):  # the second pass has derivatives scaled to the answer
            model = _rescaled(model, x, theta, log, target)
            theta = _search(model, x, target, theta, log)
        model = _with_shortcuts(model, x, theta)
        _require_separable(model, x, theta, log)
        rss = float(((model.objective(x, log)(theta[None])[0] - target) ** 2).sum())
        found, notes = _other_starts(model, x, target, theta, log), []
        if found.rss[0] < rss * (1 - 1e-6) - 1e-20 * (target @ target):
            better = _nearest_best(found, theta, rss)
            if roam:
                return plain_curve(
                    function, data, dict(zip(names, better, strict=True)), error, roam=True
                )
            notes.append(
                caution(
                    f"This is not the best fit. Its sum of squares is {rss:.5g}, and "
                    f"{_named(model, better)} gives {found.rss[0]:.5g}. Start from there."
                )
            )
        title = f"Least-squares curve, {error} error, {len(x):,} points"
        fit = CurveFit._at(model, theta, data, title=title, x="x", y="y", error=error, notes=notes)
    if notes:
        return fit
    settled = found.converged | (found.rss == found.rss[0])
    return with_rival_curve(fit, found.ranked(settled), "Plot both curves over the points.")


def _checked_start(
    function: Callable[..., Any], start: Mapping[str, float], x: Array, log: bool
) -> tuple[tuple[str, ...], Array]:
    if not callable(function):
        raise DataError("The first argument must be the function to fit; x and y come after it.")
    if not hasattr(start, "items") or not len(start):
        raise DataError('start must name each parameter with a guess, as in {"a": 10, "b": 0.5}.')
    guesses = {name: _inputs.number(f"The start for {name}", v) for name, v in start.items()}
    try:
        inspect.signature(function).bind(x, **guesses)
    except TypeError as problem:
        raise DataError(
            f"The names in start ({', '.join(map(str, guesses))}) must be those of the function's "
            f"parameters after x: {problem}."
        ) from None
    values = np.asarray(function(x.copy(), **guesses), dtype=float)
    if values.shape not in ((), x.shape):
        raise DataError(f"For {len(x)} values of x the function gave the shape {values.shape}.")
    bad = np.broadcast_to(~np.isfinite(np.log(values) if log else values), x.shape)
    if bad.any():
        raise DataError(
            f"At the starting values the curve is not a {'positive' if log else 'finite'} number "
            f"at x = {_inputs.listed(np.unique(x[bad]))}. Choose another start."
        )
    return tuple(guesses), np.array(list(guesses.values()))


def _rescaled(model: _Written, x: Array, theta: Array, log: bool, target: Array) -> _Written:
    """Size each derivative's step by the parameter's effect, as its value may be near zero."""
    _, slopes = model.objective(x, log)(theta[None])
    reach = np.linalg.norm(target - target.mean()) / np.linalg.norm(slopes[0], axis=1)
    scale = np.clip(np.abs(theta), 1e-2 * reach, 1e2 * reach)
    scale = np.minimum(scale, np.maximum(model.scale, 1e4 * np.abs(theta)))
    return replace(model, scale=np.where(np.isfinite(scale) & (scale > 0), scale, model.scale))


def _search(model: _Written, x: Array, target: Array, theta: Array, log: bool) -> Array:
    unit = np.abs(target).max() or 1.0  # SciPy's test of the gradient is in absolute terms

    def misfit(params: Array) -> Array:
        fitted = model.curve(x, params[None])[0]
        return ((np.log(fitted) if log else fitted) - target) / unit

    def slopes(params: Array) -> Array:
        return np.nan_to_num(
            model.objective(x, log)(params[None])[1][0].T / unit, posinf=0, neginf=0
        )

    found = least_squares(
        misfit, theta, slopes, x_scale="jac", ftol=1e-14, xtol=1e-14, gtol=None, max_nfev=2000
    )
    if not found.success:
        raise FitError(
            f"The search had not settled when it stopped at {_named(model, found.x)}. The data "
            "may not bend enough to fix every parameter: try a simpler curve or another start."
        )
    return np.asarray(found.x)


def _with_shortcuts(model: _Written, x: Array, theta: Array) -> _Written:
    """Find out whether the function can take many parameter sets, or only some x, at a time."""
    trials = theta * np.array([[1.0], [1.01], [0.98]])
    expected = model.curve(x, trials)

    def agrees(attempt: Callable[[], Array]) -> bool:
        try:
            return np.allclose(attempt(), expected, rtol=1e-12, atol=0, equal_nan=True)
        except (TypeError, ValueError, IndexError):
            return False

    distinct, index = np.unique(x, return_inverse=True)
    return replace(
        model,
        broadcasts=agrees(lambda: replace(model, broadcasts=True).curve(x, trials)),
        pools=agrees(lambda: model.curve(np.append(distinct, distinct[-1]), trials)[:, index]),
    )


def _require_separable(model: _Written, x: Array, theta: Array, log: bool) -> None:
    fitted, slopes = (part[0] for part in model.objective(x, log)(theta[None]))
    norms = np.linalg.norm(slopes, axis=1)
    idle = ~(norms * np.maximum(np.abs(theta), model.scale) > 1e-9 * np.linalg.norm(fitted))
    names, where = np.array(model.names), _named(model, theta)
    if idle.any():
        raise FitError(
            f"Where the search ended ({where}) the curve does not respond to "
            f"{_inputs.listed(names[idle])}. Try a start nearer the data, or a simpler curve."
        )
    _, singular, directions = np.linalg.svd(slopes.T / norms, full_matrices=False)
    if singular[-1] < 1e-7 * singular[0]:
        raise FitError(
            f"The sum of squares is flat where the search ended ({where}): the data cannot tell "
            f"{_inputs.listed(names[np.abs(directions[-1]) > 0.1])} apart. Fix one of them, or "
            "use a curve with fewer parameters."
        )


def _other_starts(model: _Written, x: Array, target: Array, theta: Array, log: bool) -> Minima:
    """Search again with each parameter in turn made larger or smaller, and then with all of them.

    Where there are very many points, only the three best ends for a sample of them are followed up.
    """
    size, means = len(theta), pool(x, target, np.ones(len(x)), merge=model.pools)
    alone = np.concatenate([np.eye(size) * by for by in np.linspace(-1.6, 1.6, 16)])
    together = 3 * even_points(8 * size, size) - 1.5
    starts = theta * np.exp(np.vstack([np.zeros(size), alone, together]))
    if model.pools and len(means.x) > 2 * _SAMPLE:
        part = slice(None, None, len(means.x) // _SAMPLE)
        objective = model.objective(means.x[part], log)
        rough = minimise(objective, starts, means.mean[part], means.weight[part], steps=40)
        rough = rough.ranked(np.isfinite(rough.rss))
        different = np.diff(rough.rss, prepend=-np.inf) > 1e-6 * rough.rss
        starts = np.vstack([theta, rough.theta[different][:3]])
    found = minimise(model.objective(means.x, log), starts, means.mean, means.weight, steps=40)
    within = ((target - means.mean[means.place]) ** 2).sum()
    return found._replace(rss=found.rss + within).ranked(np.isfinite(found.rss))


def _nearest_best(found: Minima, theta: Array, rss: float) -> Array:
    """Of the ways of writing the best curve, the one most like `theta`, which gave `rss`."""
    tied = found.theta[found.rss - found.rss[0] <= 1e-5 * (rss - found.rss[0])]
    ratios = np.abs(np.log(np.abs(tied / theta))) + 2 * (tied * theta < 0)
    return tied[np.nan_to_num(ratios, nan=0, posinf=0).sum(axis=1).argmin()]


def _named(model: Model, theta: Array) -> str:
    return ", ".join(f"{name} = {v:.4g}" for name, v in zip(model.names, theta, strict=True))
