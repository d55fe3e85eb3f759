"""Every estimate of natural mortality that a stock's life history allows, side by side."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd

from ... import style
from ..._checking import _inputs
from ...errors import AssumptionWarning, DataError, FitError, caution
from ...result import Result
from .pauly_hoenig_rikhter import final_length, hoenig, pauly, rikhter_efanov

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class _Formula(NamedTuple):
    needs: tuple[str, ...]
    basis: str
    compute: Callable[..., float]
    log_sd: float = np.nan  # of the true M about the estimate, where that is published


LONGEVITY = 5.40  # M times the greatest age (Hamel and Cope 2022)
M_OVER_K = 1.5
_RATIO_SD, _FURTHEST = 0.5, 0.6  # assumed, of ln(M / k): see `with_growth`
PAULY_SD = np.log(3) / 1.96  # the manual's 95% range: a third to three times the estimate
_COLOURS = {"longevity": style.BLUE, "growth": style.RED, "maturity": style.GREEN}
_PREFERRED = ("Hamel and Cope", "Then, by growth", "Pauly, by mass", "1.5 k", "Rikhter and Efanov")


def _formulas(schooling: bool) -> dict[str, _Formula]:
    return {
        "Alagaraja": _Formula(("max_age",), "longevity", lambda age: -np.log(0.01) / age),
        "Hoenig": _Formula(("max_age",), "longevity", hoenig),
        "Then, by age": _Formula(("max_age",), "longevity", lambda age: 4.899 * age**-0.916),
        "Hamel and Cope": _Formula(("max_age",), "longevity", lambda age: LONGEVITY / age, 0.31),
        "Pauly, by length": _Formula(
            ("linf_cm", "k", "temperature"),
            "growth",
            lambda linf, k, T: pauly(linf_cm=linf, k=k, temperature=T, schooling=schooling),
            PAULY_SD,
        ),
        "Pauly, by mass": _Formula(
            ("winf_g", "k", "temperature"),
            "growth",
            lambda winf, k, T: pauly(winf_g=winf, k=k, temperature=T, schooling=schooling),
            PAULY_SD,
        ),
        "Then, by growth": _Formula(
            ("linf_cm", "k"),
            "growth",
            lambda linf, k: 4.118 * k**0.73 * final_length(linf) ** -0.33,
        ),
        "1.5 k": _Formula(("k",), "growth", lambda k: M_OVER_K * k),
        "2.5 k": _Formula(("k",), "growth", lambda k: 2.5 * k),
        "Rikhter and Efanov": _Formula(("maturity_age",), "maturity", rikhter_efanov),
    }


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class NaturalMortality(Result):
    """Estimates of M, per year. ``params`` holds one for each formula, under its name.

    A standard error or interval describes how far real stocks lie from the formula, and is NaN
    where linefish holds no published figure. It does not allow for error in the inputs.

    Attributes
    ----------
    basis : pandas.Series
        What each estimate rests on: ``"longevity"``, ``"growth"`` or ``"maturity"``.
    preferred : str
        The estimate to start from. Longevity comes first and growth next, as Then et al. (2015)
        advise.
    """

    basis: pd.Series
    preferred: str

    @property
    def M(self) -> float:
        """The preferred estimate. Repeat any assessment with higher and lower values."""
        return float(self.params[self.preferred])

    def _on_logarithms(self) -> list[str]:
        return list(self.params.index)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the estimates and the published 95% intervals. A line marks the preferred one."""
        ax, table = style.axes(ax), self.summary()
        rows = np.arange(len(table))
        ax.axvline(self.M, color=style.GREY, linestyle=":", linewidth=1)
        for (basis, colour), marker in zip(_COLOURS.items(), "osD", strict=True):
            if (own := (self.basis == basis).to_numpy()).any():
                ax.hlines(rows[own], table["lower"][own], table["upper"][own], color=colour)
                ax.plot(table["estimate"][own], rows[own], marker, color=colour, label=basis)
        ax.set_yticks(rows, table.index)
        ax.set(xlabel="M (per year)", ylim=(len(rows) - 0.5, -0.5))
        ax.set_xlim(0, 1.3 * np.nanmax(table.to_numpy()))
        ax.legend(loc="upper right", title="from")
        return ax


def natural_mortality(
    *,
    linf_cm: float | None = None,
    winf_g: float | None = None,
    k: float | None = None,
    temperature: float | None = None,
    maturity_age: float | None = None,
    max_age: float | None = None,
    schooling: bool = False,
) -> NaturalMortality:
    r"""Estimate M by every formula that the given facts allow.

    ==================  =======================================================================
    Name                M
    ==================  =======================================================================
    Alagaraja           :math:`-\ln(0.01) / t_{max}`
    Hoenig              See `hoenig`
    Then, by age        :math:`4.899\, t_{max}^{-0.916}`
    Hamel and Cope      :math:`5.40 / t_{max}`, with a standard deviation of 0.31 in :math:`\ln M`
    Pauly, by length    See `pauly`
    Pauly, by mass      See `pauly`
    Then, by growth     :math:`4.118\, k^{0.73} L_\infty^{-0.33}`
    1.5 k, 2.5 k        The ends of Beverton and Holt's usual range
    Rikhter and Efanov  See `rikhter_efanov`
    ==================  =======================================================================

    The sources are Sparre and Venema (1998, section 4.7), Then et al. (2015) and Hamel and Cope
    (2022). Each formula describes the average adult fish of many species. They share inputs and
    were fitted to overlapping sets of stocks, so their agreement is no measure of precision.

    Parameters
    ----------
    linf_cm, winf_g, k : float, optional
        Von Bertalanffy's asymptote in centimetres and in grams, and his rate per year.
    temperature : float, optional
        The yearly mean where the fish live, in degrees Celsius.
    maturity_age : float, optional
        The age in years at which half of the fish are mature.
    max_age : float, optional
        The greatest age reliably recorded, in years, best from before fishing was heavy.
    schooling : bool
        Whether to lower Pauly's estimates by a fifth.

    Returns
    -------
    NaturalMortality

    Examples
    --------
    >>> import linefish as lf
    >>> found = lf.mortality.natural_mortality(linf_cm=70, k=0.083, max_age=30)
    >>> print(f"{found.preferred}: {found.M:.2f}, of {len(found.params)} estimates")
    Hamel and Cope: 0.18, of 7 estimates
    """
    schooling = _inputs.flag("schooling", schooling)
    facts = {"linf_cm": linf_cm, "winf_g": winf_g, "k": k, "temperature": temperature}
    facts |= {"maturity_age": maturity_age, "max_age": max_age}
    known = {
        name: _inputs.number(name, value, above=0)
        for name, value in facts.items()
        if value is not None
    }
    usable = {name: f for name, f in _formulas(schooling).items() if set(f.needs) <= set(known)}
    if not usable:
        raise DataError("An estimate of M needs at least one of max_age, k and maturity_age.")
    if known.get("maturity_age", 0) >= known.get("max_age", np.inf):
        raise DataError(f"maturity_age ({maturity_age:g}) must be below max_age ({max_age:g}).")

    found = {}
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always", AssumptionWarning)
        for name, formula in usable.items():
            try:
                found[name] = formula.compute(*(known[need] for need in formula.needs))
            except FitError as reason:
                if len(usable) == 1:
                    raise
                caution(f"Left out {name}. {reason}")
    doubts = [*dict.fromkeys(str(warning.message) for warning in raised), *_conflicts(known)]
    M, preferred = pd.Series(found), next(name for name in _PREFERRED if name in found)
    notes = [*map(caution, doubts), f'Start from "{preferred}", {M[preferred]:.2g} a year.']
    if len(M) > 1:
        notes[-1] += f" The estimates run from {M.min():.2g} to {M.max():.2g}."
    notes[-1] += " The truth may well be half or twice any of them."
    if "max_age" in known:
        notes.append(
            "If fishing has removed the old fish, or few were aged, the estimates from longevity "
            "are too high, which makes fishing look lighter than it is."
        )
    if unused := [name for name in known if all(name not in f.needs for f in usable.values())]:
        notes.append(
            f"{_inputs.listed(unused)} went unused. A size is of use only with k, and Pauly's "
            "formulas need a size, k and temperature."
        )
    return NaturalMortality(
        title="Natural mortality from life history, per year",
        params=M,
        se=M * [usable[name].log_sd for name in found],
        notes=tuple(notes),
        basis=pd.Series({name: usable[name].basis for name in found}),
        preferred=preferred,
    )


def with_growth(M: float, sd: float, k: float) -> tuple[float, float]:
    """An M and the sd of its logarithm, after giving some weight to 1.5 k as a second estimate.

    M / k is assumed to lie between 0.56 and 4 in 95% of stocks. Many a long-lived fish lies far
    below 1.5, so a gap beyond a factor of 1.8 pulls no harder than one of 1.8.
    """
    weight = sd**2 / (sd**2 + _RATIO_SD**2)
    gap = np.clip(np.log(M_OVER_K * k / M), -_FURTHEST, _FURTHEST)
    return float(M * np.exp(weight * gap)), float(sd * np.sqrt(1 - weight))


def _conflicts(known: dict[str, float]) -> list[str]:
    """Facts that are unlikely to be true of the same fish."""
    doubts = []
    if known.get("k", np.inf) * known.get("max_age", np.inf) < 1.5:
        doubts.append(
            f"At k = {known['k']:g}, a fish of {known['max_age']:g} years is still well short of "
            "its final length. Either older fish were missed, or k is too low."
        )
    # From an eel to a pufferfish, grams over centimetres cubed stay within these limits.
    stoutness = known.get("winf_g", np.nan) / known.get("linf_cm", np.nan) ** 3
    if stoutness < 0.0005 or stoutness > 0.1:
        doubts.append(
            f"A fish of {known['linf_cm']:g} cm is unlikely to weigh {known['winf_g']:g} g. "
            "Check the units of linf_cm and winf_g."
        )
    return doubts
