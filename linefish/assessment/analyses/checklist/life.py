"""The checklist's steps on lengths, growth, mass and maturity."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from .... import growth
from ...._checking import _inputs
from ....ageing.partly_aged import chosen_by_length
from ....errors import DataError, FitError, caution
from ....growth.fitting import run_away
from ....stats.curve import CurveFit
from ... import pictures
from ...data.classes import class_width, frequency, quantile
from ...data.held import Data
from ...step import Needs, Picture, Step, need
from ...words import label
from ..estimate import Estimate

_MOST_REFITS = 5_000  # with more fish than this, the jackknife leaves out a group at a time


class Curve(NamedTuple):
    """Von Bertalanffy's parameters. Those of a given curve have draws."""

    linf: Estimate
    k: Estimate
    t0: Estimate

    @property
    def values(self) -> tuple[float, float, float]:
        """The three estimates."""
        return self.linf.value, self.k.value, self.t0.value


class Growth(NamedTuple):
    """A curve, unless the `fit` ran away. A curve that was given has no fit."""

    curve: Curve | None
    fit: CurveFit | None = None
    slips: tuple[str, ...] = ()  # the warnings about the fish, which hold for any model of them


class Mass(NamedTuple):
    """Mass against length, and the mass at linf if there is a growth curve."""

    fit: CurveFit
    winf: Estimate | None


class Maturity(NamedTuple):
    """The age at which half are mature, and the ogive unless that age was given."""

    tm: Estimate
    fit: CurveFit | None = None


def trusted(found: Growth | None) -> Curve:
    """The growth curve that a later step needs."""
    found = need(found, "a growth curve, from fish with ages or from --linf and --k")
    return need(found.curve, "a growth curve that can be trusted: give --linf and --k")


def age_at(data: Data, curve: Curve, length: float, what: str) -> float:
    """The age at which the growth curve reaches a length."""
    if length >= (linf := curve.linf.value):
        raise FitError(f"{what} is {data.size(length)}, beyond linf = {data.size(linf)}.")
    return max(float(growth.age_at_length(length, *curve.values)), 0)


def lengths(data: Data, step: Step) -> None:
    """Describe the lengths in the catch."""
    fish = data.fish_with("length")
    width, length = class_width(fish), fish["length"]
    step.text.append(
        f"The {fish['count'].sum():,.0f} fish run from {data.size(length.min())} to "
        f"{data.size(length.max())}, with a mean of "
        f"{data.size(np.average(length, weights=fish['count']))}."
        + " Each is taken at the midpoint of its class."
        * ("lower" in fish)
    )
    if length.max() > 2.5 * quantile(fish, 0.95):
        caution(f"Check the length in row {length.idxmax()}, which is far beyond the others.")
    draw = partial(pictures.bars, frequency(fish, width), width, _inputs.label("length", length))
    step.pictures.append(Picture("The number of fish in each length class.", draw))
    if "year" in fish and fish["year"].nunique() > 1:
        sums = fish.assign(total=length * fish["count"]).groupby("year")[["count", "total"]].sum()
        table = pd.DataFrame({"fish": sums["count"], "mean length": sums["total"] / sums["count"]})
        step.tables["Lengths by year"] = table.rename(index=int)
        step.assumptions.append("The fish of all years are taken together.")


def _given_growth(data: Data, step: Step) -> Curve:
    """Take the growth curve from the settings."""
    settings, count = data.settings, data.settings.draws
    linf, k, t0, cv = settings.linf or 0, settings.k or 0, settings.t0 or 0, settings.growth_cv
    if data.fish is not None and "length" in data.fish:
        length, large = data.fish["length"], quantile(data.fish, 0.75)
        if not large < linf < 5 * length.max():
            raise DataError(
                f"linf is {linf:g}, but the fish run from {length.min():g} to {length.max():g}, "
                f"with a quarter over {large:g}. Give it in the file's unit."
            )
    step.text.append(f"Growth is as given: linf = {data.size(linf)}, k = {k:g} and t0 = {t0:g}.")
    step.assumptions.append(
        f"The given k has a standard error of {cv:.0%}, and linf one of {cv / 2:.0%} (--growth-cv)."
    )
    if settings.t0 is None:
        step.assumptions.append("t0 is 0 (--t0). Ages worked out from lengths depend on it.")
    return Curve(
        Estimate(linf, linf * cv / 2, linf * data.random(5).lognormal(0, cv / 2, count)),
        Estimate(k, k * cv, k * data.random(6).lognormal(0, cv, count)),
        Estimate(t0),
    )


def growth_curve(data: Data, step: Step) -> Growth:
    """The growth curve: as given, or fitted to the aged fish."""
    if data.settings.linf is not None:
        return Growth(_given_growth(data, step))
    try:
        fish, error = data.fish_with("length", "age"), data.settings.error
    except Needs as lack:
        raise Needs(f"{lack}, or --linf and --k") from None
    if fish.attrs["plus_group"]:
        fish = fish[fish["age"] < fish["age"].max()]
        step.assumptions.append("The fish of the plus group are left out of the growth curve.")
    counts = {"count": fish["count"]} if fish.attrs["counted"] else {}
    fit = growth.fit(fish["age"], fish["length"], error=error, **counts)  # type: ignore[arg-type]
    groups = None
    if fit.n > _MOST_REFITS:
        groups = np.empty(fit.n, dtype=int)
        groups[np.lexsort((fit.y, fit.x))] = data.random(0).permutation(fit.n) % 500
    jackknife, checks = fit.jackknife(groups), fit.diagnostics()
    linf, k, t0 = fit.params
    curve, slips = None, []
    if trouble := run_away(fit, data.fish_with("length")["length"].max()):
        step.disagreements.append(
            f"The growth curve has run away: {trouble}. It was not used for M, the verdict or size "
            "limits. Give --linf and --k from a study that had young and old fish."
        )
    else:
        curve = Curve(*(Estimate.of(jackknife, name) for name in Curve._fields))
    step.text.append(
        f"Von Bertalanffy's curve, fitted to {fish['count'].sum():,.0f} aged fish with "
        f"{error} error, has linf = "
        f"{data.size(linf)}, k = {k:.3g} a year and t0 = {t0:.2f} years. The standard errors are "
        "the jackknife's." + " The curve has run away, and is not used." * bool(trouble)
    )
    step.assumptions.append("The ages are right, and the fish of each age are a fair sample of it.")
    ages = np.unique(np.linspace(fit.x.min(), fit.x.max(), 12).round())
    verdicts = checks._shown()[1]
    step.tables |= {
        "Growth parameters": jackknife.summary(),
        "Length at age": jackknife.band(ages).rename_axis("age"),
        "Checks of the growth fit": verdicts,
    }
    draw = partial(pictures.growth, jackknife, checks)
    step.pictures.append(Picture("Length at age, and the residuals of the fit.", draw, 2))
    if serious := [name for name in checks.problems if name != "normality"]:
        hint = " Try --error multiplicative." * ("spread" in serious and error == "additive")
        names = _inputs.listed(map(label, serious), 7)
        caution(f"The growth fit fails its checks of {names}.{hint}")
    if len(far := checks.outliers) and "outliers" in serious:
        slips.append(
            f"Check the age and length in row {_inputs.listed(far.index, 10)}, which lie far "
            "from the growth curve."
        )
    if not counts:
        every = data.fish_with()
        if chosen_by_length(fish["length"], every["length"][every["age"].isna()]):
            caution(
                "The aged fish differ in length from the others, as if they were chosen by length. "
                "The key allows for that, but this growth curve does not, and linf may be too high."
            )
        if "sex" in fish and fish["sex"].nunique() == 2:
            slips += _compare_sexes(data, step, fish.dropna(subset="sex"))
    return Growth(curve, fit, tuple(map(caution, slips)))


def _compare_sexes(data: Data, step: Step, fish: pd.DataFrame) -> list[str]:
    try:
        sexes = growth.fit_groups(
            fish["age"],
            fish["length"],
            fish["sex"],
            error=data.settings.error,  # type: ignore[arg-type]
        )
    except FitError:
        return []
    if not (sexes.test and sexes.test.p_value < 0.01):
        return []
    step.tables["Growth by sex"] = sexes.summary()
    step.pictures.append(Picture("A growth curve for each sex.", sexes.plot))
    return [f"The sexes grow differently ({sexes.test}), and one curve is used for both."]


def length_mass(data: Data, found: Growth | None, step: Step) -> Mass:
    """Mass against length."""
    fish = data.fish_with("length", "mass")
    if fish.attrs["counted"]:
        raise Needs("single fish, since the mass beside a count could be of one fish or of all")
    fit = growth.length_mass(fish["length"], fish["mass"])
    a, b = fit.params
    step.text.append(f"From {fit.n:,} weighed fish, mass = {a:.3g} × length to the power {b:.2f}.")
    step.tables["Mass at length"] = fit.summary()
    step.pictures.append(Picture("Mass against length.", fit.plot))
    if abs(b - 3) > 0.25:
        caution(
            f"The per-recruit model takes mass as the cube of length, and the power is {b:.2f}."
        )
    curve = found.curve if found else None
    return Mass(fit, curve and Estimate(fit.predict(curve.linf.value) * fit.bias_correction))


def maturity(data: Data, found: Growth | None, step: Step) -> Maturity:
    """The age at maturity: as given, or from the staged fish."""
    given, size = data.settings.maturity_age, data.settings.maturity_length
    if size is not None:
        given = age_at(data, trusted(found), size, "The length at maturity")
    if given is not None:
        step.text.append(f"Half of the fish are taken to be mature at age {given:.3g}.")
        step.assumptions.append(f"The age at maturity is exactly {given:.3g} years.")
        return Maturity(Estimate(given))
    try:
        fish = data.fish_with("mature")
    except Needs as lack:
        raise Needs(f"{lack}, --maturity-age or --maturity-length") from None
    if fish.attrs["counted"]:
        raise Needs("--maturity-age or --maturity-length, since an ogive is fitted to single fish")
    aged = fish.dropna(subset="age") if "age" in fish else fish[:0]
    if len(aged) >= min(50, len(fish)):
        fit = growth.maturity(aged["age"], aged["mature"])
        tm, se = fit.params["x50"], fit.se["x50"]
    else:
        fit = growth.maturity(data.fish_with("length", "mature")["length"], fish["mature"])
        x50, curve = fit.params["x50"], trusted(found)
        tm = age_at(data, curve, x50, "The length at maturity")
        se = fit.se["x50"] / (curve.k.value * (curve.linf.value - x50))
        step.assumptions.append("Few staged fish were aged, so maturity was found by length.")
    if tm <= 0:
        raise FitError("The ogive puts maturity before age 0. Give --maturity-age.")
    step.text.append(f"Half of the fish are mature at {tm:.1f} years (standard error {se:.2f}).")
    step.pictures.append(Picture("The share of the fish that are mature.", fit.plot))
    return Maturity(Estimate(float(tm), float(se)), fit)
