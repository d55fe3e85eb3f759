"""Hook selectivity from an experiment with several sizes of hook."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._checking import _inputs
from .._common._types import Array
from ..errors import DataError, FitError, caution
from .experiment import Experiment, read
from .hook_fit import HookFit
from .hook_model import CURVES, HookModel
from .reporting import beyond, estimates, scatter

_FEW = 50  # the manual kept only species with at least this many fish


def fit_hooks(
    catches: pd.DataFrame,
    *,
    groups: Mapping[Any, Any] | None = None,
    curves: str = "linear",
    power: str | None = None,
    absent: str | None = None,
) -> HookFit:
    r"""Fit selection curves to the catches of hooks of several sizes, by Poisson likelihood.

    .. math:: C_{hsgd} = E_{hd}\, \lambda_s\, e^{-M'_s g}\, e^{-(g - g_h)^2 / (2 \sigma_h^2)},
        \qquad g_h = g_1 + h g_2, \quad \sigma_h = \sigma_1 + h \sigma_2

    These are equations 8.6 and 8.7 of Butterworth et al. (1989). They assume that catch is in
    proportion to effort, that all hooks met the same fish, that each species' numbers fall
    exponentially with gape, and that selection depends on gape and not on species.

    A steeper decline with every curve moved to the right gives catches of the same shape. Only
    the hooks' total catches tell the two apart, and only if each hook has the same *power*: the
    same catch rate for a fish of its own best gape. The data cannot show a steady trend in power.

    Parameters
    ----------
    catches : pandas.DataFrame
        A row for each hook, species, gape class and day. ``hook`` is a measured size, such as the
        width, and not the maker's number. ``gape`` is the middle of a class; the classes have one
        width. ``count`` is the number caught. ``effort`` is the time for which that hook was
        fished on that day, repeated in each of its rows. ``species`` and ``day`` may be left out
        if there is only one. Where the hooks' relative powers are known, multiply effort by them.
    groups : dict, optional
        Species that share one M', as in ``{"slow": ["A", "B"], "fast": ["C", "D"]}``. By default
        each has its own.
    curves : {"linear", "separate", "same_spread"}
        Equation 8.7; equation 8.6, with a peak and a spread for each hook; or equation 8.7 with
        sigma2 fixed at zero.
    power : {"equal", "free"}, optional
        By default equal power is assumed, with a warning. ``"equal"`` accepts the assumption, and
        leaves a note. ``"free"`` drops it, and reports only what can be estimated without it.
    absent : {"zero", "skip"}, optional
        What a cell without a row means: nothing was caught, or such fish would not have been
        recorded. By default it is an error. The cells are every species at every class from the
        smallest to the largest in the table, for each hook and day that has any row.

    Returns
    -------
    HookFit
        With ``g1``, ``g2``, ``sigma1`` and ``sigma2`` (for separate curves ``g_<hook>`` and
        ``sigma_<hook>``); ``Mprime_<group>``, per unit of gape; and ``lambda_<species>``, in fish
        per class and unit of effort. With free power or a single hook, those that cannot be
        estimated are NaN. In their place come each M' less the first group's, and
        ``peak_<hook>``, the commonest gape in that hook's catch of the first group.

    Examples
    --------
    >>> import linefish as lf
    >>> catches = lf.datasets.load("simulated_hook_experiment")
    >>> groups = {"slow": ["A", "B", "C"], "medium": ["D", "E", "F"], "fast": ["G", "H", "I"]}
    >>> fit = lf.selectivity.fit_hooks(catches, groups=groups, power="equal")
    >>> print(fit.parameters, f"{fit.params['g2']:.1f}")
    16 1.5
    """
    _inputs.choice("curves", curves, CURVES)
    if power is not None:
        _inputs.choice("power", power, ("equal", "free"))
    _check_columns(catches)
    data = read(catches, "hook", "gape", absent, even=True)
    names, group = _grouped(data, groups)
    single = len(data.gears) == 1
    model = HookModel(
        data, names, group, "separate" if single else curves, power == "free" and not single
    )
    notes = [*data.notes, *_check_support(model)]
    found, *others = model.fit()
    dispersion, doubts = scatter(data, found)
    params, se, loose = estimates(model.report, found, dispersion)
    best, spread = model.domes.curves(found.theta)
    notes += [*doubts, *loose]
    if not loose:
        notes += beyond(data, best)
    if model.shifted:
        notes.append(_lost(model))
    elif not loose:
        notes += _assumed(best, spread, warn=power is None)
        if (rising := params.index.str.startswith("Mprime_") & (params < -2 * se)).any():
            notes.append(
                caution(
                    f"{_inputs.listed(params.index[rising])} is below zero, as if large fish "
                    "outnumbered small ones. Small fish may live elsewhere, or large hooks may "
                    "have more power."
                )
            )
    # g1 and sigma1 are the intercepts of lines, unless all the hooks share one spread.
    positive = ("g_", "sigma_", "peak_", "lambda_", *["sigma1"] * (model.curves == "same_spread"))
    fit = HookFit(
        title=f"Hook selectivity, equation {'8.6' if model.curves == 'separate' else '8.7'}: "
        f"{data.count.sum():,.0f} fish, {_inputs.counted(len(data.gears), 'hook')}, "
        f"{len(found.expected) - found.df} parameters",
        params=params,
        se=se,
        notes=tuple(notes),
        dispersion=dispersion,
        _model=model.domes,
        _found=found,
        _hooks=model,
        _positive=tuple(name for name in params.index if name.startswith(positive)),
    )
    shown = params.index[~params.index.str.startswith("lambda_") & params.notna()]
    return fit._with_rival(model.report, others, shown)


def _check_columns(catches: Any) -> None:
    needed = ("hook", "gape", "count", "effort")
    if not isinstance(catches, pd.DataFrame):
        raise DataError(
            f"catches must be a table (a DataFrame) with the columns {_inputs.listed(needed)}, "
            f"not a {type(catches).__name__}."
        )
    if lacking := [name for name in needed if name not in catches]:
        raise DataError(
            f"catches has no column {_inputs.listed(lacking)}. It has "
            f"{_inputs.listed(catches.columns, 10) or 'none'}. Rename a column with "
            f'catches.rename(columns={{"yours": "{lacking[0]}"}}).'
        )


def _grouped(data: Experiment, groups: Any) -> tuple[tuple[str, ...], Array]:
    """The groups' names, and the place among them of each species."""
    if groups is None:
        return tuple(map(str, data.species)), np.arange(len(data.species))
    example = 'as in {"slow": ["A", "B"], "fast": ["C"]}'
    if not isinstance(groups, Mapping):
        raise DataError(f"groups must give the species of each group, {example}.")
    home: dict[Any, str] = {}
    for name, members in groups.items():
        several = isinstance(members, Iterable) and not isinstance(members, str)
        for species in members if several else [members]:
            if home.setdefault(species, str(name)) != str(name):
                raise DataError(f"Species {species} is in two groups, {home[species]} and {name}.")
    if homeless := [species for species in data.species if species not in home]:
        raise DataError(
            f"Species {_inputs.listed(homeless)} is in no group. List every species, {example}."
        )
    names = tuple(dict.fromkeys(name for species, name in home.items() if species in data.species))
    return names, np.array([names.index(home[species]) for species in data.species])


def _check_support(model: HookModel) -> list[str]:
    """Refuse catches whose likelihood has no maximum, and note thin ones."""
    data, count = model.data, model.data.count.sum(axis=0)
    classes = count.any(axis=1).sum(axis=1)
    own = model.curves == "separate" or (len(data.gears) == 2 and model.curves == "linear")
    if classes.max() < 3 or (own and classes.min() < 3):
        raise FitError(
            f"Hook {_inputs.listed(data.gears[classes < 3])} caught fish in fewer than three "
            "classes of gape, too few for a curve. Use narrower classes, or curves that the hooks "
            "share."
        )
    if model.free_power and not classes.all():
        raise FitError(
            f"Hook {_inputs.listed(data.gears[classes == 0])} caught nothing, so its power cannot "
            "be estimated. Leave out its rows."
        )
    names, by_species = np.array(model.groups), count.sum(axis=0)
    members = np.eye(len(names))[model.group].T
    if (narrow := members @ ((by_species > 0).sum(axis=1) > 1) == 0).any():
        raise FitError(
            f"M' cannot be estimated for {_inputs.listed(names[narrow])}: all the fish of a "
            "species are in one class of gape. Leave it out, or put it in a group with others."
        )
    if (few := members @ by_species.sum(axis=1) < _FEW).any():
        return [
            caution(
                f"Fewer than {_FEW} fish lie behind M' for {_inputs.listed(names[few])}, so the "
                "intervals are rough. Consider groups= to share M' among species."
            )
        ]
    return []


def _lost(model: HookModel) -> str:
    reason = "hooks of unknown power" if model.free_power else "a single hook"
    return caution(
        f"With {reason} the best gapes, the level of M' and the lambdas cannot be separated, and "
        "are left blank: a steeper decline with curves further to the right gives the same "
        "catches. The spreads and any differences in M' can be estimated. Each peak is the "
        f"commonest gape in a hook's catch of {model.groups[0]}, which is the best gape less "
        "M' times sigma squared."
    )


def _assumed(best: Array, spread: Array, *, warn: bool) -> list[str]:
    """Say how far the estimates lean on the hooks' having equal power."""
    if best[-1] <= best[0]:
        return [
            caution(
                "The larger hooks do not select larger fish. If hook holds makers' numbers, which "
                "often run backwards, give a measured size instead. The best gapes, M' and the "
                "lambdas also assume that the hooks have equal power."
            )
        ]
    change = np.log(2) / (best[-1] - best[0])  # exact when the spreads are equal
    words = (
        "The best gapes, the level of M' and the lambdas can be separated only by assuming that "
        "all hooks have equal power, which the catches cannot confirm. If power doubled from the "
        f"smallest hook to the largest, each M' would be about {change:.2g} higher and the best "
        f"gapes about {change * np.mean(spread**2):.2g} larger. The standard errors leave this out."
    )
    if warn:
        return [caution(f'{words} Pass power="equal" to accept it, or power="free" to drop it.')]
    return [words]
