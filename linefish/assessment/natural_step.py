"""The checklist's step on natural mortality."""

from __future__ import annotations

import warnings
from typing import Any

import numpy as np
import pandas as pd

from .. import _inputs, mortality
from ..errors import AssumptionWarning, FitError, caution
from .settings import CENTIMETRES
from .study import Needs, Picture, Step, Study

# Pauly's 95% interval runs from a third to three times the estimate (the manual, chapter VI).
# Rikhter and Efanov give none, and are assumed to do no better.
FORMULA_SPREAD = np.log(3) / 1.96


def natural_mortality(study: Study, step: Step) -> None:
    """Natural mortality"""
    settings, values, lacking = study.settings, {}, []
    if settings.M is not None:
        values["given"] = settings.M
    if settings.max_age is not None:
        longevity = mortality.natural_mortality(max_age=settings.max_age)
        values[longevity.preferred] = longevity.M
        if (
            study.fish is not None
            and "age" in study.fish
            and study.fish["age"].max() > settings.max_age
        ):
            caution(f"The file has fish older than the greatest age given, {settings.max_age:g}.")
    centimetres = CENTIMETRES.get(study.unit("length") or "")
    wants = {
        study.lacks.get("linf", "a growth curve").partition(":")[0]: "linf" in study.estimates,
        "--temperature": settings.temperature,
        "the unit of length (in the header, or --length-unit)": centimetres,
    }
    if centimetres and settings.temperature and "linf" in study.estimates:
        linf, k = study.value("linf") * centimetres, study.estimates["k"][0]
        values["Pauly"] = mortality.pauly(linf_cm=linf, k=k, temperature=settings.temperature)
    else:
        absent = _inputs.listed(name for name, there in wants.items() if not there)
        lacking.append(f"Pauly's formula needs {absent}")
    try:
        values["Rikhter and Efanov"] = mortality.rikhter_efanov(study.value("tm"))
    except Needs as lack:
        lacking.append(f"Rikhter and Efanov's needs {lack}")
    except FitError as reason:
        caution(str(reason))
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
    study.fits |= {"M_values": values}
    study.draws["M"] = M * study.random(1).lognormal(0, spread, settings.draws)
    study.estimates["M"] = (float(M), float(se))
    origin = "as given" if method == "given" else f"by {method}'s formula"
    reach = np.exp(1.96 * spread)
    step.text += [f"M is taken as {M:.2f} a year, {origin}.", *(f"{words}." for words in lacking)]
    step.assumptions.append(
        f"M is the same at all fished ages, and lies between {M / reach:.2f} and {M * reach:.2f} "
        f"with 95% probability{' (--M-se)' * (method == 'given')}."
    )
    step.tables["Natural mortality"] = pd.DataFrame({"M": values})
    _show_spread(study, step, centimetres)
    if max(values.values()) > 1.5 * min(values.values()):
        each = _inputs.listed(f"{value:.2f} ({name})" for name, value in values.items())
        study.disagreements.append(f"The estimates of M differ: {each}. The first is used.")


def _show_spread(study: Study, step: Step, centimetres: float | None) -> None:
    """Every formula that the facts allow, to show how far they differ."""
    known = {name: pair[0] for name, pair in study.estimates.items()}
    facts: dict[str, Any] = {
        "linf_cm": known["linf"] * centimetres if centimetres and "linf" in known else None,
        "k": known.get("k"),
        "temperature": study.settings.temperature,
        "maturity_age": known.get("tm"),
        "max_age": study.settings.max_age,
    }
    if not (facts["k"] or facts["max_age"]):
        return
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
        formulas = study.fits["natural_mortality"] = mortality.natural_mortality(**facts)
    step.text.append(
        f"All the formulas that these data allow give from {formulas.params.min():.2f} to "
        f"{formulas.params.max():.2f}."
    )
    step.tables["M by every formula"] = formulas.summary()
    step.pictures.append(Picture("Natural mortality by each formula.", formulas.plot))
