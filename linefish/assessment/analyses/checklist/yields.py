"""The checklist's per-recruit steps, and the comparison of size limits."""

from __future__ import annotations

import warnings
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .... import growth, per_recruit
from ...._checking import _inputs
from ....errors import AssumptionWarning, DataError, FitError, caution
from ....per_recruit.draws import POINTS, chances, reference_points
from ... import pictures
from ...data.held import Data
from ...step import Picture, Step, need
from ..estimate import Estimate
from .ages import Ages, Total
from .fishing import Fishing, measured
from .life import Growth, Mass, Maturity, trusted
from .natural import MATURITY, NATURAL, Natural

_MODEL = "the per-recruit model"


class Curves(NamedTuple):
    """The per-recruit model, and its reference points and spawning ratio with their `draws`."""

    model: per_recruit.BevertonHolt
    linf: float
    unit: str  # of mass
    estimates: dict[str, Estimate]
    draws: pd.DataFrame


def curves(
    data: Data,
    grown: Growth | None,
    mass: Mass | None,
    maturity: Maturity | None,
    ages: Ages | None,
    natural: Natural | None,
    total: Total | None,
    fishing: Fishing | None,
    step: Step,
) -> Curves:
    """Yield, spawning biomass and mean mass per recruit."""
    curve, M = trusted(grown), need(natural, NATURAL).M
    tc = need(ages, "the age at first capture, from fish with ages or from --capture-age").tc
    tm, (linf, k, t0) = need(maturity, MATURITY).tm, curve.values
    winf, unit = 100.0, "% of winf"
    if mass and mass.winf:
        winf, unit = mass.winf.value, data.unit("mass") or "units of mass"
    model = per_recruit.BevertonHolt(winf=winf, k=k, t0=t0, M=M.value, tc=tc, maturity_age=tm.value)
    values = model.reference_points()
    now = fishing.F.value if fishing and not fishing.cure else None
    step.text.append(
        "Fmax gives the largest yield per recruit. Beyond F0.1 more fishing adds little, and "
        "F50% halves the spawning biomass per recruit. An infinite value (inf) means that no F "
        f"does so. Masses are in {unit}."
    )
    step.assumptions.append(
        "Mass is the cube of length, and recruitment does not suffer as the stock falls."
    )
    table = model.summary()
    if now is not None:
        measures = table.columns[1:]
        table.loc["now"] = [now, *(getattr(model, name)(now) for name in measures)]
        values["spawning_ratio"] = model.spawning_ratio(now)
    step.tables["Reference points"] = table
    draw = partial(pictures.per_recruit_curves, model, now, unit)
    step.pictures.append(
        Picture("The three per-recruit curves, with the reference points.", draw, 3)
    )
    if grown and grown.fit:
        drawn = grown.fit.bootstrap(data.settings.draws, data.random(3)).samples
    else:
        drawn = pd.DataFrame({"k": curve.k.sample, "t0": t0})
    drawn = drawn.assign(
        M=M.sample[drawn.index],
        tm=np.abs(data.random(4).normal(tm.value, np.nan_to_num(tm.se), len(drawn))),
        Z=total.Z.sample[drawn.index] if total and now is not None else np.nan,
    )
    found = reference_points(list(drawn.itertuples()), partial(_drawn, model))
    estimates = {name: Estimate.drawn(value, found[name]) for name, value in values.items()}
    return Curves(model, linf, unit, estimates, found)


def _drawn(model: per_recruit.BevertonHolt, draw: Any) -> tuple[per_recruit.BevertonHolt, float]:
    stock = replace(model, k=draw.k, t0=draw.t0, M=draw.M, maturity_age=draw.tm)
    return stock, np.maximum(draw.Z - draw.M, 0)


def risk(data: Data, found: Curves | None, fishing: Fishing | None, step: Step) -> dict[str, float]:
    """The chance that F is above each reference point."""
    found = need(found, _MODEL)
    measured(fishing)
    above = chances(found.draws)
    step.text.append(
        f"Growth, M, Z and the age at maturity were drawn {len(found.draws):,} times at random "
        "within their errors, and each time F and the reference points were worked out afresh. "
        "A low M both raises F and lowers the reference points."
    )
    points = [found.estimates[name] for name in POINTS]
    step.tables["Chance of overfishing"] = pd.DataFrame(
        [(point.value, *point.interval()) for point in points],
        list(POINTS),
        ["estimate", "lower", "upper"],
    ).assign(**{"chance that F is above it": list(above.values())})
    draw = partial(pictures.spawning_draws, found.draws["spawning_ratio"], data.settings.target)
    step.pictures.append(Picture("What is left of the spawning biomass, in each draw.", draw))
    return above


def sensitivity(
    found: Curves | None, natural: Natural | None, total: Total | None, step: Step
) -> None:
    """The results at other values of M and of the age at first capture."""
    found, formulas = need(found, _MODEL), need(natural, NATURAL).values
    model, F_01 = found.model, found.estimates["F_01"].value
    M, tc, Z = model.M, model.tc, total.Z.value if total else np.nan
    shift = 0.1 if 0.2 <= M <= 1 else 0.2 * M  # as the manual advises
    cases = {
        "as assessed": (M, tc),
        "lower M": (M - shift, tc),
        "higher M": (M + shift, tc),
        **{f"M of {name}": (v, tc) for name, v in formulas.items() if v != M},
        "tc a year lower": (M, max(tc - 1, 0)),
        "tc a year higher": (M, tc + 1),
        "tc at maturity": (M, model.tm),
    }
    rows = {}
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
        for name, (rate, first) in cases.items():
            stock, F = replace(model, M=rate, tc=first), Z - rate if rate < Z else np.nan
            rows[name] = {"M": rate, "tc": first, "F": F, **stock.reference_points()}
            rows[name]["spawning_ratio"] = stock.spawning_ratio(F)
    table = step.tables["Sensitivity"] = pd.DataFrame.from_dict(rows, orient="index")
    over = table["F"] > table["F_SB50"]
    step.text.append("Z stays as estimated, so F changes with M. An M above Z gives no F.")
    if Z > M:
        flips = _inputs.listed(over.index[over != over.iloc[0]], 9)
        step.text.append(
            f"F crosses F50% in these cases: {flips}." if flips else "No case moves F across F50%."
        )
    now = Z - M if Z > M else F_01
    ages = np.linspace(max(model.t0, 0), max(tc, model.tm) + 1 / M, 60)
    planes = {
        "F": model.isopleths(F=np.linspace(0.01, 2 * max(now, F_01), 60), tc=ages),
        "M": model.isopleths(F=now, M=np.linspace(M / 2, 2 * M, 60), tc=ages),
    }
    for (across, plane), here in zip(planes.items(), (now, M), strict=True):
        draw = partial(pictures.isopleths, plane, here, tc)
        held = f"M = {M:.2f}" if across == "F" else f"F = {now:.2f}"
        step.pictures.append(Picture(f"Isopleths over {across} and tc, at {held}.", draw, 3))


def size_limits(
    data: Data, found: Curves | None, fishing: Fishing | None, step: Step
) -> pd.DataFrame:
    """What each minimum size would do at today's F."""
    found, F = need(found, _MODEL), measured(fishing).value
    model, linf, dying = found.model, found.linf, data.settings.release_mortality
    curve = partial(growth.von_bertalanffy, linf=linf, k=model.k, t0=model.t0)
    lc, lm = max(curve(model.tc), 0), max(curve(model.tm), 0)
    sizes, fish = data.settings.size_limits, data.fish_with()
    largest = fish["length"].max() if "length" in fish else linf
    if sizes is None:
        reach = min(linf, largest) - lc
        sizes = sorted({float(f"{lc + share * reach:.2g}") for share in (0.1, 0.2, 0.3, 0.4, 0.5)})
        sizes = [size for size in sizes if size < min(linf, largest)]
    elif max(sizes, default=0) >= linf:
        raise DataError(f"A size limit of {max(sizes):g} is beyond linf, {data.size(linf)}.")
    elif beyond := [size for size in sizes if size > largest]:
        caution(f"No fish reaches {_inputs.listed(beyond)}, so that limit was left out.")
        sizes = [size for size in sizes if size <= largest]
    if not sizes:
        raise FitError(f"No size limit can be tried below the largest fish, {data.size(largest)}.")
    stock = per_recruit.LengthBased(
        growth=curve,
        mass=lambda length: model.winf * (length / linf) ** 3,
        selectivity=lc,
        maturity=lm,
        M=model.M,
        release_mortality=dying,
    )
    rules = {data.size(size): per_recruit.Regulation(minimum_size=size) for size in sizes}
    table = per_recruit.compare(stock, rules, F=F)
    step.tables["Size limits"] = table.drop(columns="wasted")
    step.text.append(
        f"The model starts fishing at {data.size(lc)}, and the fish mature at {data.size(lm)}. "
        "Each row is a minimum size at today's F, once the stock has settled. Masses are in "
        f"{found.unit}, and released is the share of the hooked fish that are put back."
    )
    if "length" in fish and (small := np.average(fish["length"] < lc, weights=fish["count"])) > 0.1:
        step.text.append(f"It leaves out the {small:.0%} of the catch that is shorter than that.")
    step.assumptions.append(f"Of the undersized fish, {dying:.0%} die (--release-mortality).")
    return table
