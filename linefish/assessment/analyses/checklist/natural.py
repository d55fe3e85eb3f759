"""The checklist's step on natural mortality."""

from __future__ import annotations

import warnings
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .... import mortality
from ...._checking import _inputs
from ....errors import AssumptionWarning, DataError, FitError, caution
from ....mortality.natural_causes.all_formulas import PAULY_SD
from ...data.held import Data
from ...settings import CENTIMETRES
from ...step import Needs, Picture, Step
from ..estimate import Estimate
from .life import Curve, Growth, Maturity

NATURAL = "natural mortality: give --M, --max-age, --temperature or --maturity-age"
MATURITY = "the age at maturity: a maturity column, --maturity-age or --maturity-length"
# Pauly's 95% interval runs from a third to three times the estimate (the manual, chapter VI).
# Rikhter and Efanov give none, and are assumed to do no better.
FORMULA_SPREAD = PAULY_SD


class Natural(NamedTuple):
    """M, and the standard deviation of its logarithm. It is the first of `values`."""

    M: Estimate
    spread: float
    values: dict[str, float]  # by the name of the formula, or "given"
    formulas: mortality.NaturalMortality | None


def natural_mortality(
    data: Data, growth: Growth | None, maturity: Maturity | None, step: Step
) -> Natural:
    """M: as given, or from the best formula that the facts allow."""
    curve = growth.curve if growth else None
    settings, values, lacking = data.settings, {}, []
    if settings.M is not None:
        values["given"] = settings.M
    if settings.max_age is not None:
        longevity = mortality.natural_mortality(max_age=settings.max_age)
        values[longevity.preferred] = longevity.M
        if data.count("age") and data.fish_with()["age"].max() > settings.max_age:
            caution(f"The file has fish older than the greatest age given, {settings.max_age:g}.")
    centimetres = CENTIMETRES.get(data.unit("length") or "")
    wants = {
        "a growth curve" + " that can be trusted" * bool(growth): curve,
        "--temperature": settings.temperature,
        "the unit of length (in the header, or --length-unit)": centimetres,
    }
    if centimetres and settings.temperature and curve:
        linf, k = curve.linf.value * centimetres, curve.k.value
        values["Pauly"] = mortality.pauly(linf_cm=linf, k=k, temperature=settings.temperature)
    else:
        absent = _inputs.listed(name for name, there in wants.items() if not there)
        lacking.append(f"Pauly's formula needs {absent}")
    try:
        if maturity:
            values["Rikhter and Efanov"] = mortality.rikhter_efanov(maturity.tm.value)
        else:
            lacking.append(f"Rikhter and Efanov's needs {MATURITY}")
    except (DataError, FitError) as reason:
        caution(f"Rikhter and Efanov's formula was left out. {reason}")
    if not values:
        raise Needs(f"--M, --max-age, or one of the formulas. {'; '.join(lacking)}")
    method, M = next(iter(values.items()))
    spread = FORMULA_SPREAD
    if method == "given":
        cv = 0.2 if settings.M_se is None else settings.M_se / M
        spread = np.sqrt(np.log1p(cv**2))
    elif settings.max_age is not None:
        spread = longevity.se[method] / M
    se = M * np.sqrt(np.expm1(spread**2))
    draws = M * data.random(1).lognormal(0, spread, settings.draws)
    origin = "as given" if method == "given" else f"by {method}'s formula"
    reach = np.exp(1.96 * spread)
    step.text += [f"M is taken as {M:.2f} a year, {origin}.", *(f"{words}." for words in lacking)]
    step.assumptions.append(
        f"M is the same at all fished ages, and lies between {M / reach:.2f} and {M * reach:.2f} "
        f"with 95% probability{' (--M-se)' * (method == 'given')}."
    )
    step.tables["Natural mortality"] = pd.DataFrame({"M": values})
    formulas = _show_spread(data, curve, maturity, step)
    if max(values.values()) > 1.5 * min(values.values()):
        each = _inputs.listed(f"{value:.2f} ({name})" for name, value in values.items())
        step.disagreements.append(f"The estimates of M differ: {each}. The first is used.")
    return Natural(Estimate(float(M), float(se), draws), float(spread), values, formulas)


def _show_spread(
    data: Data, curve: Curve | None, maturity: Maturity | None, step: Step
) -> mortality.NaturalMortality | None:
    """Every formula that the facts allow, to show how far they differ."""
    centimetres = CENTIMETRES.get(data.unit("length") or "")
    facts: dict[str, Any] = {
        "linf_cm": curve.linf.value * centimetres if centimetres and curve else None,
        "k": curve and curve.k.value,
        "temperature": data.settings.temperature,
        "maturity_age": maturity and maturity.tm.value,
        "max_age": data.settings.max_age,
    }
    if not 0 < (facts["maturity_age"] or 0) < (facts["max_age"] or np.inf):
        facts["maturity_age"] = None
    if not (facts["k"] or facts["max_age"]):
        return None
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
        formulas = mortality.natural_mortality(**facts)
    step.text.append(
        f"All the formulas that these data allow give from {formulas.params.min():.2f} to "
        f"{formulas.params.max():.2f}."
    )
    step.tables["M by every formula"] = formulas.summary()
    step.pictures.append(Picture("Natural mortality by each formula.", formulas.plot))
    return formulas
