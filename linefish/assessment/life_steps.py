"""The checklist's steps on growth, mass and maturity."""

from __future__ import annotations

from functools import partial

import numpy as np
import pandas as pd

from .. import _inputs, growth
from ..errors import FitError, caution
from ..growth.fitting import REACHED
from ..stats.curve import CurveFit
from . import length_steps, pictures
from .study import Needs, Picture, Step, Study

_MOST_REFITS = 5_000  # with more fish than this, the jackknife leaves out a group at a time


def growth_curve(study: Study, step: Step) -> None:
    """Growth"""
    if study.settings.linf is not None:
        return length_steps.given_growth(study, step)
    try:
        fish, error = study.fish_with("length", "age"), study.settings.error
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
        groups[np.lexsort((fit.y, fit.x))] = study.random(0).permutation(fit.n) % 500
    jackknife, checks = fit.jackknife(groups), fit.diagnostics()
    linf, k, t0 = fit.params
    study.fits["growth"] = fit
    if trouble := _run_away(study, fit):
        study.lacks["linf"] = "a growth curve that can be trusted: give --linf and --k"
        study.disagreements.append(
            f"The growth curve has run away: {trouble}. It was not used for M, the verdict or size "
            "limits. Give --linf and --k from a study that had young and old fish."
        )
    else:
        study.record(jackknife, linf="linf", k="k", t0="t0")
    step.text.append(
        f"Von Bertalanffy's curve, fitted to {fish['count'].sum():,.0f} aged fish with "
        f"{error} error, has linf = "
        f"{study.size(linf)}, k = {k:.3g} a year and t0 = {t0:.2f} years. The standard errors are "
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
        names = _inputs.listed(serious, 7).replace("_", " ").replace("durbin watson", "correlation")
        caution(f"The growth fit fails its checks of {names}.{hint}")
    if len(far := checks.outliers) and "outliers" in serious:
        caution(f"Check the age and length in row {_inputs.listed(far.index, 10)}.")
    if not counts:
        _compare_samples(study, fish)
        if "sex" in fish and fish["sex"].nunique() == 2:
            _compare_sexes(study, step, fish.dropna(subset="sex"))


def _run_away(study: Study, fit: CurveFit) -> str | None:
    """Why nothing should be built on a growth curve, if there is a reason."""
    (linf, k, t0), fish = fit.params, study.fish_with("length")
    if (largest := fish["length"].max()) < REACHED * linf:
        return f"its linf is {study.size(linf)}, and the largest fish is {study.size(largest)}"
    if not (fit.se["k"] < k and fit.se["linf"] < 0.5 * linf):
        return (
            f"these fish do not fix it (k is {k:.2g}, with a standard error of {fit.se['k']:.2g})"
        )
    if -np.expm1(k * t0) > 0.8:
        return f"it has the fish nearly full-grown at birth (t0 is {t0:.3g} years)"
    return None


def _compare_samples(study: Study, aged: pd.DataFrame) -> None:
    """Fish chosen for ageing by their length give a good key, but a distorted growth curve."""
    from scipy import stats

    rest = study.fish_with()[study.fish_with()["age"].isna()]
    if len(rest) >= 30:
        test = stats.ks_2samp(aged["length"], rest["length"], method="asymp")
        if test.pvalue < 0.01 and test.statistic > 0.1:
            caution(
                "The aged fish differ in length from the others, as if they were chosen by length. "
                "The key allows for that, but the growth curve does not, and linf may be too high."
            )


def _compare_sexes(study: Study, step: Step, fish: pd.DataFrame) -> None:
    try:
        sexes = growth.fit_groups(
            fish["age"],
            fish["length"],
            fish["sex"],
            error=study.settings.error,  # type: ignore[arg-type]
        )
    except FitError:
        return
    if sexes.test and sexes.test.p_value < 0.01:
        step.tables["Growth by sex"] = sexes.summary()
        step.pictures.append(Picture("A growth curve for each sex.", sexes.plot))
        caution(f"The sexes grow differently ({sexes.test}), and one curve is used for both.")


def length_mass(study: Study, step: Step) -> None:
    """Mass at length"""
    fish = study.fish_with("length", "mass")
    if fish.attrs["counted"]:
        raise Needs("single fish, since the mass beside a count could be of one fish or of all")
    fit = study.fits["length_mass"] = growth.length_mass(fish["length"], fish["mass"])
    a, b = fit.params
    step.text.append(f"From {fit.n:,} weighed fish, mass = {a:.3g} × length to the power {b:.2f}.")
    step.tables["Mass at length"] = fit.summary()
    step.pictures.append(Picture("Mass against length.", fit.plot))
    if "linf" in study.estimates:
        study.estimates["winf"] = (fit.predict(study.value("linf")) * fit.bias_correction, np.nan)
    if abs(b - 3) > 0.25:
        caution(
            f"The per-recruit model takes mass as the cube of length, and the power is {b:.2f}."
        )


def maturity(study: Study, step: Step) -> None:
    """Age at maturity"""
    given, size = study.settings.maturity_age, study.settings.maturity_length
    if size is not None:
        given = length_steps.age_at(study, size, "The length at maturity")
    if given is not None:
        study.estimates["tm"] = (given, np.nan)
        step.text.append(f"Half of the fish are taken to be mature at age {given:.3g}.")
        step.assumptions.append(f"The age at maturity is exactly {given:.3g} years.")
        return
    try:
        fish = study.fish_with("mature")
    except Needs as lack:
        raise Needs(f"{lack}, --maturity-age or --maturity-length") from None
    if fish.attrs["counted"]:
        raise Needs("--maturity-age or --maturity-length, since an ogive is fitted to single fish")
    aged = fish.dropna(subset="age") if "age" in fish else fish[:0]
    if len(aged) >= min(50, len(fish)):
        fit = growth.maturity(aged["age"], aged["mature"])
        tm, se = fit.params["x50"], fit.se["x50"]
    else:
        fit = growth.maturity(study.fish_with("length", "mature")["length"], fish["mature"])
        x50 = fit.params["x50"]
        tm = length_steps.age_at(study, x50, "The length at maturity")
        se = fit.se["x50"] / (study.value("k") * (study.value("linf") - x50))
        step.assumptions.append("Few staged fish were aged, so maturity was found by length.")
    if tm <= 0:
        raise FitError("The ogive puts maturity before age 0. Give --maturity-age.")
    study.fits["maturity"], study.estimates["tm"] = fit, (float(tm), float(se))
    step.text.append(f"Half of the fish are mature at {tm:.1f} years (standard error {se:.2f}).")
    step.pictures.append(Picture("The share of the fish that are mature.", fit.plot))
