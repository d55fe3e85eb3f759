"""The checklist's per-recruit steps, and the comparison of size limits."""

from __future__ import annotations

import warnings
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from .. import _inputs, growth, per_recruit
from .._progress import progress
from ..errors import AssumptionWarning, DataError, FitError, caution
from . import pictures
from .pictures import POINTS
from .study import Picture, Step, Study

_MODEL = "the per-recruit model"


def _mass_unit(study: Study) -> str:
    return (study.unit("mass") or "units of mass") if "winf" in study.estimates else "% of winf"


def curves(study: Study, step: Step) -> None:
    """Yield, spawning biomass and mean mass per recruit"""
    study.value("linf")
    values = {name: study.value(name) for name in ("k", "t0", "M", "tc", "tm")}
    winf = study.value("winf") if "winf" in study.estimates else 100.0
    model = study.fits["per_recruit"] = per_recruit.BevertonHolt(winf=winf, **values)
    points, unit = model.reference_points(), _mass_unit(study)
    study.estimates |= {name: (float(points[name]), np.nan) for name in POINTS}
    now = study.value("F") if "F" in study.draws else None
    step.text.append(
        "F_max gives the largest yield per recruit. Beyond F_01 more fishing adds little, and "
        "F_SB50 halves the spawning biomass per recruit. An infinite value (inf) means that no F "
        f"does so. Masses are in {unit}."
    )
    step.assumptions.append(
        "Mass is the cube of length, and recruitment does not suffer as the stock falls."
    )
    table = model.summary()
    if now is not None:
        measures = table.columns[1:]
        table.loc["now"] = [now, *(getattr(model, name)(now) for name in measures)]
        study.estimates["spawning_ratio"] = (float(model.spawning_ratio(now)), np.nan)
    step.tables["Reference points"] = table
    draw = partial(pictures.per_recruit_curves, model, now, unit)
    step.pictures.append(
        Picture("The three per-recruit curves, with the reference points.", draw, 3)
    )


def risk(study: Study, step: Step) -> None:
    """The chance that fishing is too heavy"""
    model, count = study.fit("per_recruit", _MODEL), study.settings.draws
    tm, tm_se = study.estimates["tm"]
    if "growth" in study.fits:
        refits = study.fits["growth"].bootstrap(count, study.random(3)).samples
    else:
        refits = pd.DataFrame({"k": study.draws["k"], "t0": model.t0})
    draws = refits.assign(M=study.draws["M"][refits.index])
    draws["tm"] = np.abs(study.random(4).normal(tm, np.nan_to_num(tm_se), len(draws)))
    Z = study.draws["Z"][refits.index] if "F" in study.draws else np.nan
    rows = []
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
        for draw in progress(list(draws.assign(Z=Z).itertuples()), "Reference points"):
            stock = replace(model, k=draw.k, t0=draw.t0, M=draw.M, tm=draw.tm)
            F = np.maximum(draw.Z - draw.M, 0)
            rows.append((*stock.reference_points(), F, stock.spawning_ratio(F)))
    found = pd.DataFrame(rows, columns=[*POINTS, "F", "spawning_ratio"]).dropna(axis=1)
    for name in found.columns.drop("F", errors="ignore"):
        # Percentiles, because some draws of a reference point may be infinite.
        low, high = np.quantile(found[name], [0.16, 0.84], method="inverted_cdf")
        study.estimates[name] = (study.value(name), (high - low) / 2 if high < np.inf else np.nan)
        study.draws[name] = found[name].to_numpy()
    study.value("F")
    chances = {name: float((found["F"] > found[name]).mean()) for name in POINTS}
    study.chances |= {f"F_above_{name}": chance for name, chance in chances.items()}
    step.text.append(
        f"Growth, M, Z and the age at maturity were drawn {len(found):,} times at random within "
        "their errors, and each time F and the reference points were worked out afresh. "
        "A low M both raises F and lowers the reference points."
    )
    table = pd.DataFrame(
        [(study.value(name), *study.interval(name), chances[name]) for name in POINTS],
        index=list(POINTS),
        columns=["estimate", "lower", "upper", "chance that F is above it"],
    )
    step.tables["Chance of overfishing"] = table
    picture = partial(pictures.spawning_draws, found["spawning_ratio"])
    step.pictures.append(Picture("What is left of the spawning biomass, in each draw.", picture))


def sensitivity(study: Study, step: Step) -> None:
    """Sensitivity to M and to the age at first capture"""
    model = study.fit("per_recruit", _MODEL)
    M, tc, Z = model.M, model.tc, study.estimates.get("Z", (np.nan,))[0]
    shift = 0.1 if 0.2 <= M <= 1 else 0.2 * M  # as the manual advises
    cases = {
        "as assessed": (M, tc),
        "lower M": (M - shift, tc),
        "higher M": (M + shift, tc),
        **{f"M of {name}": (v, tc) for name, v in study.fits["M_values"].items() if v != M},
        "tc a year lower": (M, max(tc - 1, 0)),
        "tc a year higher": (M, tc + 1),
        "tc at maturity": (M, model.tm),
    }
    rows = {}
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
        for name, (natural, first) in cases.items():
            stock, F = replace(model, M=natural, tc=first), Z - natural if natural < Z else np.nan
            rows[name] = {"M": natural, "tc": first, "F": F, **stock.reference_points()}
            rows[name]["spawning_ratio"] = stock.spawning_ratio(F)
    table = step.tables["Sensitivity"] = pd.DataFrame.from_dict(rows, orient="index")
    over = table["F"] > table["F_SB50"]
    step.text.append("Z stays as estimated, so F changes with M. An M above Z gives no F.")
    if Z > M:
        flips = _inputs.listed(over.index[over != over.iloc[0]], 9)
        step.text.append(
            f"F crosses F_SB50 in these cases: {flips}."
            if flips
            else "No case moves F across F_SB50."
        )
    now = Z - M if Z > M else study.value("F_01")
    ages = np.linspace(max(model.t0, 0), max(tc, model.tm) + 1 / M, 60)
    planes = {
        "F": model.isopleths(F=np.linspace(0.01, 2 * max(now, study.value("F_01")), 60), tc=ages),
        "M": model.isopleths(F=now, M=np.linspace(M / 2, 2 * M, 60), tc=ages),
    }
    for (across, plane), here in zip(planes.items(), (now, M), strict=True):
        draw = partial(pictures.isopleths, plane, here, tc)
        held = f"M = {M:.2f}" if across == "F" else f"F = {now:.2f}"
        step.pictures.append(Picture(f"Isopleths over {across} and tc, at {held}.", draw, 3))


def size_limits(study: Study, step: Step) -> None:
    """Size limits"""
    model, F = study.fit("per_recruit", _MODEL), study.value("F")
    linf, dying = study.value("linf"), study.settings.release_mortality
    curve = partial(growth.von_bertalanffy, linf=linf, k=model.k, t0=model.t0)
    lc, lm = max(curve(model.tc), 0), max(curve(model.tm), 0)
    sizes, fish = study.settings.size_limits, study.fish_with()
    largest = fish["length"].max() if "length" in fish else linf
    if sizes is None:
        reach = min(linf, largest) - lc
        sizes = sorted({float(f"{lc + share * reach:.2g}") for share in (0.1, 0.2, 0.3, 0.4, 0.5)})
        sizes = [size for size in sizes if size < min(linf, largest)]
    elif max(sizes, default=0) >= linf:
        raise DataError(f"A size limit of {max(sizes):g} is beyond linf, {study.size(linf)}.")
    elif beyond := [size for size in sizes if size > largest]:
        caution(f"No fish reaches {_inputs.listed(beyond)}, so that limit was left out.")
        sizes = [size for size in sizes if size <= largest]
    if not sizes:
        raise FitError(f"No size limit can be tried below the largest fish, {study.size(largest)}.")
    stock = per_recruit.LengthBased(
        growth=curve,
        mass=lambda length: model.winf * (length / linf) ** 3,
        selectivity=lc,
        maturity=lm,
        M=model.M,
        release_mortality=dying,
    )
    rules = {study.size(size): per_recruit.Regulation(minimum_size=size) for size in sizes}
    table = study.fits["size_limits"] = per_recruit.compare(stock, rules, F=F)
    step.tables["Size limits"] = table.drop(columns="wasted")
    step.text.append(
        f"Fish are first caught at about {study.size(lc)} and mature at {study.size(lm)}. Each row "
        f"is a minimum size at today's F, once the stock has settled. Masses are in "
        f"{_mass_unit(study)}, and released is the share of the hooked fish that are put back."
    )
    step.assumptions.append(f"Of the undersized fish, {dying:.0%} die (--release-mortality).")
