"""Choosing between models of the same catches."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd
from scipy import special

from ..errors import DataError, FitError, caution
from ..stats.comparison import ranked
from ..stats.significance import p_text
from .hook_fit import HookFit
from .meshes import MeshFit


@dataclass(frozen=True)
class RatioTest:
    """The outcome of a likelihood-ratio test.

    Attributes
    ----------
    statistic : float
        The fall in deviance, divided by the fuller model's dispersion.
    df : int
        The number of extra parameters.
    p_value : float
        The chance of so large a fall if the simpler model were true.
    """

    statistic: float
    df: int
    p_value: float

    def __str__(self) -> str:
        return f"chi-squared({self.df}) = {self.statistic:.2f}, {p_text(self.p_value)}"


def likelihood_ratio(simple: HookFit, full: HookFit) -> RatioTest:
    r"""Test whether a hook model's extra parameters improve on a special case of it.

    .. math:: \chi^2 = (D_\text{simple} - D_\text{full}) / \phi

    D is the deviance and phi the fuller model's dispersion. The test has as many degrees of
    freedom as there are extra parameters. It is valid only for groups that were chosen before
    looking at the estimates.

    Examples
    --------
    >>> import linefish as lf
    >>> catches = lf.datasets.load("simulated_hook_experiment")
    >>> linear = lf.selectivity.fit_hooks(catches, power="equal")
    >>> separate = lf.selectivity.fit_hooks(catches, power="equal", curves="separate")
    >>> test = lf.selectivity.likelihood_ratio(linear, separate)
    >>> test.df, test.p_value > 0.05
    (8, True)
    """
    _require_comparable({"simple": simple, "full": full})
    extra = full.parameters - simple.parameters
    if not isinstance(simple, HookFit) or not isinstance(full, HookFit):
        raise DataError("Neither kind of mesh curve is a special case of the other. Use compare().")
    if extra < 1 or not simple._hooks.within(full._hooks):
        raise DataError(
            f"The first model ({simple.parameters} parameters) must be a special case of the "
            f"second ({full.parameters}), with fewer parameters. Swap them, or use compare()."
        )
    fall = simple.deviance - full.deviance
    if fall < -1e-6:
        raise FitError("The fuller model fits worse, so its search stopped at a local minimum.")
    statistic = max(fall, 0) / full.dispersion
    return RatioTest(statistic, extra, float(special.chdtrc(extra, statistic)))


def compare(fits: Mapping[str, HookFit | MeshFit]) -> pd.DataFrame:
    """Rank models of the same catches by Akaike's information criterion.

    If even the best-fitting model leaves more than Poisson scatter, every likelihood is divided
    by its dispersion (the criterion called QAIC), with a warning.

    Parameters
    ----------
    fits : dict
        The fits, by name. They need not be special cases of each other.

    Returns
    -------
    pandas.DataFrame
        Best first: ``parameters``, ``deviance``, ``aic``, ``delta`` (aic above the best) and
        ``weight`` (each model's share of the support).

    Examples
    --------
    >>> import linefish as lf
    >>> catches = lf.datasets.load("simulated_hook_experiment")
    >>> names = ["same_spread", "linear", "separate"]
    >>> fits = {n: lf.selectivity.fit_hooks(catches, curves=n, power="equal") for n in names}
    >>> list(lf.selectivity.compare(fits).index)
    ['linear', 'separate', 'same_spread']
    """
    if not isinstance(fits, Mapping) or not fits:
        raise DataError('compare needs fits by name, as in {"shared": first, "own": second}.')
    _require_comparable(fits)
    dispersion = min(fits.values(), key=lambda fit: fit.deviance).dispersion
    if dispersion > 1:
        caution(
            f"The counts vary {dispersion:.1f} times as much as Poisson counts would, so the "
            "likelihoods in aic have been divided by that."
        )
    rows = {
        name: {
            "parameters": fit.parameters,
            "deviance": fit.deviance,
            "aic": (fit.aic - 2 * fit.parameters) / dispersion + 2 * fit.parameters,
        }
        for name, fit in fits.items()
    }
    return ranked(rows, "aic")


def _require_comparable(fits: Mapping[str, HookFit | MeshFit]) -> None:
    counts = {}
    for name, fit in fits.items():
        if not isinstance(fit, HookFit | MeshFit):
            raise DataError(f"{name} is not a result of fit_hooks or fit_meshes.")
        cells = fit.fitted.drop(columns=["effort", "expected"])
        counts[name] = set(cells.itertuples(index=False, name=None))
    first, *others = counts
    for name in others:
        if counts[name] != counts[first]:
            raise DataError(
                f"{first} and {name} were fitted to different cells or counts. Models can be "
                "compared only on the same data."
            )
