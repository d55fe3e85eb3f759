"""The checklist's steps on the ages in the catch, and on Z, M and F."""

from __future__ import annotations

import contextlib
import warnings
from functools import partial

import numpy as np
import pandas as pd

from .. import _inputs, _slips, ageing, mortality
from .._lengths import class_numbers
from ..errors import AssumptionWarning, DataError, FitError, caution
from . import length_steps, pictures
from .length_steps import class_start, class_width, frequency
from .study import Needs, Picture, Step, Study

_FEWEST = 30  # aged fish, for a Z


def _count(fish: pd.DataFrame, age: float) -> float:
    """How many fish were aged at this age or more."""
    return float(fish["count"][fish["age"] >= age].sum())


def _numbers_at_age(fish: pd.DataFrame, whole: pd.DataFrame) -> pd.Series:
    """Fish at each completed year of age, with the unaged ones shared out by the key.

    The classes of the key are those of the `whole` sample.
    """
    aged = fish.dropna(subset="age")
    years = np.floor(aged["age"].to_numpy()).astype(int)
    if len(aged) == len(fish):
        numbers = aged["count"].groupby(years).sum()
    else:
        width, start = class_width(whole), class_start(fish)
        lower = start + width * class_numbers(aged["length"].to_numpy(), width, start)
        table = aged["count"].groupby([lower.round(9), years]).sum().unstack()
        classes = frequency(fish, width)
        key = ageing.key_from_counts(table, width=width)
        numbers = key.apply(classes.index, classes.to_numpy(), fill="nearest").params
    ages = pd.RangeIndex(numbers.index.min(), numbers.index.max() + 1, name="age")
    return numbers.reindex(ages, fill_value=0).astype(float).rename("fish")


def ages(study: Study, step: Step) -> None:
    """Ages in the catch, and the age at first capture"""
    if study.lengths_only:
        return length_steps.first_capture(study, step)
    aged, fish = study.fish_with("age"), study.fish_with()
    numbers = study.fits["numbers_at_age"] = _numbers_at_age(fish, fish)
    if len(aged) < len(fish):
        step.text.append(
            f"{fish['count'].sum() - _count(fish, 0):,.0f} fish without an age were aged through a "
            f"key of the other {_count(fish, 0):,.0f}, in classes {class_width(fish):g} wide. A "
            "class with no aged fish takes the ages of the nearest that has some."
        )
        if "year" in fish and len(bare := np.setdiff1d(fish["year"].dropna(), aged["year"])):
            caution(
                f"No fish was aged in {_inputs.listed(bare)}. Another year's key pulls their ages "
                "towards its own."
            )
    # Of ages that are equally common but for chance, the youngest is the safer choice.
    peak = study.fits["peak"] = int((numbers >= numbers.max() - numbers.max() ** 0.5).idxmax())
    tc = peak if study.settings.capture_age is None else study.settings.capture_age
    study.estimates["tc"] = (float(tc), np.nan)
    step.text.append(f"The catch peaks at age {peak}. The age at first capture is taken as {tc:g}.")
    step.assumptions += [
        "The fish in the file are a fair sample of the catch.",
        f"Fishing starts abruptly at age {tc:g} (--capture-age).",
    ]
    step.tables["Numbers at age"] = numbers.to_frame()
    if (young := numbers[numbers.index < np.floor(tc)].sum() / numbers.sum()) > 0.25:
        caution(
            f"{young:.0%} of the catch is younger than the age at first capture, so the "
            "per-recruit results understate the harm done by fishing. See the sensitivity to tc."
        )


def _sampling_error(fish: pd.DataFrame, full_age: int, mean: float) -> float:
    """The error of the mean age from measuring a sample, and from ageing only a part of it."""
    age, count = np.floor(fish["age"]), fish["count"]
    pull = (age - mean) * (age >= full_age)
    parts = {
        "all": count,
        "aged": count * age.notna(),
        "sum": count * pull,
        "sum2": count * pull**2,
    }
    by = (
        (fish["length"] // class_width(fish)).to_numpy()
        if "length" in fish
        else np.zeros(len(fish))
    )
    classes = (
        pd.DataFrame({name: part.to_numpy() for name, part in parts.items()}).groupby(by).sum()
    )
    classes = classes[classes["aged"] > 0]
    aged, share = classes["aged"], classes["all"] / classes["all"].sum()
    centre = classes["sum"] / aged
    variance = ((classes["sum2"] - aged * centre**2) / (aged.where(aged > 1) - 1)).clip(lower=0)
    ageing_part = (share**2 * variance.fillna(variance.mean()).fillna(0) / aged).sum()
    return float(np.sqrt(ageing_part + share @ centre**2 / count.sum()))


def _by_year(study: Study, full_age: int) -> pd.DataFrame:
    """Numbers at age for each year that has enough aged fish for a key of its own."""
    fish, rows = study.fish_with(), {}
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
        for year, part in fish.groupby("year") if "year" in fish else ():
            if _count(part, full_age) >= _FEWEST:
                rows[int(year)] = _numbers_at_age(part, fish)
    table = pd.DataFrame(rows).T
    return table.reindex(columns=study.fits["numbers_at_age"].index).fillna(0)


def total_mortality(study: Study, step: Step) -> None:
    """Total mortality"""
    if study.lengths_only:
        return length_steps.total_mortality(study, step)
    numbers = study.fit("numbers_at_age", "fish with ages, or lengths with --linf and --k")
    fish, full_age = study.fish_with(), study.settings.full_age
    if full_age is None:
        peak = max(study.fits["peak"], int(np.ceil(study.value("tc"))) - 1)
        full_age = peak + 1 if _count(fish, peak + 2) >= _FEWEST / 2 else peak
    used, plus = numbers.loc[full_age:], fish.attrs["plus_group"]
    if not plus and study.settings.plus_group is None:
        advice = (
            "Z allows for that (--no-plus-group), and --plus-group also leaves it out of growth."
        )
        read = _numbers_at_age(study.fish_with("age"), fish).loc[full_age:]  # not through the key
        if words := _slips.plus_group(read.index.to_numpy(), read.to_numpy(), advice):
            plus = bool(caution(words))
    ending = study.fits["ending"] = {"full_age": full_age, "plus_group": plus}
    fit = mortality.mean_age(numbers.index, numbers.to_numpy(), full_age=full_age, plus_group=plus)
    Z = fit.params["Z"]
    beyond = used.index.to_numpy() - full_age
    mean = beyond @ used / used.sum()
    dying = np.where(plus & (beyond == beyond[-1]), 1, -np.expm1(-Z))
    misfit = (used - used.sum() * dying * np.exp(-Z * beyond)) * (beyond - mean)
    errors = {
        "sampling": _sampling_error(fish, full_age, full_age + mean) * numbers.sum() / used.sum(),
        "the scatter among ages": np.sqrt(misfit @ misfit * len(used) / max(len(used) - 2, 1))
        / used.sum(),
    }
    # How fast the mean age falls as Z rises, which turns its errors into those of Z.
    slope = beyond @ np.exp(-Z * beyond) if plus else mean * (1 + mean)
    errors = {source: se / slope for source, se in errors.items()}
    years = study.fits["numbers_by_year"] = _by_year(study, full_age)
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
        if len(years) >= 4:
            between = mortality.jackknife_years(years, mortality.mean_age, **ending)
            errors["the differences between years"] = between.se["Z"]
        table = pd.DataFrame({"estimate": Z, "se": max(errors.values())}, ["mean age (used)"])
        with contextlib.suppress(DataError, FitError):
            last = min((used >= 5).cummin().sum() + full_age - 1, used.index[-1] - plus)
            line = mortality.catch_curve(
                numbers.index, numbers.to_numpy(), between=(full_age, last)
            )
            table.loc[f"regression, ages {full_age} to {last}"] = line.params["Z"], line.se["Z"]
    source, se = max(errors.items(), key=lambda item: item[1])
    study.fits["catch_curve"] = fit
    study.estimates["Z"] = (float(Z), float(se))
    study.draws["Z"] = Z * study.random(2).lognormal(0, se / Z, study.settings.draws)
    step.text.append(
        f"The mean age of the fish from age {full_age} on gives Z = {Z:.2f} a year, by the "
        f"manual's equation 5.8. Its standard error, {se:.2g}, is that of {source}: the largest of "
        "those that could be measured."
    )
    step.assumptions.append(
        f"From age {full_age} on (--full-age) all fish are equally likely to be caught, and "
        "neither recruitment nor mortality has had a trend. If old fish leave, Z is too high."
    )
    step.tables["Total mortality"] = table
    step.tables["Errors of Z"] = pd.DataFrame({"se": errors})
    if (count := round(_count(fish, full_age))) < _FEWEST:
        study.few_aged = bool(caution(f"Z rests on only {count} aged fish."))
    other, other_se = table.iloc[-1]
    if abs(other - Z) > max(0.25 * Z, 2 * np.fmax(se, other_se)):
        study.disagreements.append(
            f"Z is {Z:.2f} from the mean age, but {other:.2f} from the slope of the catch curve. "
            "The curve is not straight, so no one Z describes all ages."
        )
    draw = partial(pictures.catch_curve, fit, numbers[(numbers.index < full_age) & (numbers > 0)])
    step.pictures.append(Picture("The catch curve. Open circles were not used for Z.", draw))


def fishing_mortality(study: Study, step: Step) -> None:
    """Fishing mortality"""
    Z, M = study.value("Z"), study.value("M")
    se = float(np.hypot(study.estimates["Z"][1], study.estimates["M"][1]))
    if Z <= M:
        return _contradiction(study, step)
    study.draws["F"] = np.maximum(study.draws["Z"] - study.draws["M"], 0)
    study.estimates["F"], (lower, upper) = (Z - M, se), study.interval("F")
    step.text.append(
        f"F = Z − M = {Z - M:.2f} a year. Allowing for the doubt in both, its 95% interval runs "
        f"from {lower:.2f} to {upper:.2f}."
    )


def _contradiction(study: Study, step: Step) -> None:
    """M is at least Z. F is shown as 0, and nothing is built on it."""
    Z, M, fish = study.value("Z"), study.value("M"), study.fish_with()
    places = 2 if M - Z > 0.01 else 4
    words = f"M ({M:.{places}f}) exceeds total mortality ({Z:.{places}f}), which cannot be."
    if "age" in fish and fish["age"].notna().any():
        oldest = fish["age"].max()
        expected = _count(fish, study.value("tc")) * np.exp(-M * (oldest - study.value("tc")))
        verb = "rules out" if expected < 0.05 else "casts doubt on"
        words += f" The oldest fish is {oldest:.3g}, which {verb} so high an M."
    cure = "--max-age, the greatest age known for the species"
    if study.settings.M is not None:
        cure = "a lower --M, or --max-age in its place"
    elif study.settings.max_age is not None:
        cure = "a greater --max-age, or --M"
    study.disagreements.append(f"{words} This is no proof of light fishing. Give {cure}.")
    step.text.append(f"{words} So these data do not measure F, which is shown as 0.")
    study.lacks["F"] = f"an M that is below Z: give {cure}"
    study.estimates["F"] = (0.0, np.nan)


def mortality_on_effort(study: Study, step: Step) -> None:
    """Total mortality against effort"""
    wanted = f"at least 4 years that each have an effort and {_FEWEST} fully selected, aged fish"
    years, effort = study.fit("numbers_by_year", wanted), study.fit("yearly", wanted)["effort"]
    rates = {}
    for year in years.index.intersection(effort.dropna().index):
        with warnings.catch_warnings(action="ignore"), contextlib.suppress(DataError, FitError):
            catch, ending = years.loc[year].to_numpy(), study.fits["ending"]
            rates[year] = mortality.mean_age(years.columns, catch, **ending).params["Z"]
    if len(rates) < 4:
        raise Needs(wanted)
    table = pd.DataFrame({"effort": effort, "Z": pd.Series(rates)}).dropna().rename_axis("year")
    fit = study.fits["z_on_effort"] = mortality.z_on_effort(table["effort"], table["Z"])
    M, (lower, upper) = fit.params["M"], fit.confint().loc["M"]
    step.text.append(
        "The line is too uncertain to say anything of M."
        if fit.notes
        else f"Extended to no effort, the line gives M = {M:.2f} (95% interval {lower:.2f} to "
        f"{upper:.2f}). It is only a check: a catch curve lags behind effort, which raises this M."
    )
    step.tables["Z and effort by year"] = table
    step.pictures.append(Picture("Each year's total mortality against its effort.", fit.plot))
    if "M" in study.estimates and not fit.notes and not lower <= study.value("M") <= upper:
        study.disagreements.append(
            f"Z against effort suggests M = {M:.2f}, and {study.value('M'):.2f} was used."
        )
