"""The checklist's steps on the ages in the catch, and on Z."""

from __future__ import annotations

import contextlib
import warnings
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from .... import mortality
from ...._checking import _inputs, _slips
from ....ageing import partly_aged
from ....errors import AssumptionWarning, DataError, FitError, caution
from ....mortality.from_ages._z_errors import of_mean_age
from ....result import Result
from ... import pictures
from ...data.classes import class_start, class_width
from ...data.held import Data
from ...step import Picture, Step, need
from ..estimate import Estimate

FEWEST = 30  # aged fish, for a Z


class Ages(NamedTuple):
    """The age at first capture. With aged fish, also the numbers at age and their peak."""

    tc: float
    numbers: pd.Series | None = None
    peak: int = 0


class Total(NamedTuple):
    """Z and its catch curve. The rest describes the ages behind it, where there are any."""

    Z: Estimate
    fit: Result
    by_year: pd.DataFrame | None = None  # numbers at age, where a year has enough aged fish
    full_age: int = 0
    plus_group: bool = False
    few_aged: bool = False  # too few to show that a stock is sound


def reaching(fish: pd.DataFrame, age: float) -> float:
    """How many fish were aged at this age or more."""
    return float(fish["count"][fish["age"] >= age].sum())


def _width(fish: pd.DataFrame) -> float:
    """That of the key's classes."""
    return class_width(fish) if "length" in fish else 1.0


def _numbers_at_age(fish: pd.DataFrame, width: float) -> pd.Series:
    return partly_aged.numbers_at_age(fish, width=width, start=class_start(fish))


def ages(data: Data, step: Step) -> Ages:
    """The numbers at age, and the age at first capture."""
    aged, fish = data.fish_with("age"), data.fish_with()
    numbers = _numbers_at_age(fish, _width(fish))
    if len(aged) < len(fish):
        step.text.append(
            f"{fish['count'].sum() - reaching(fish, 0):,.0f} fish without an age were aged through "
            f"a key of the other {reaching(fish, 0):,.0f}, in classes {class_width(fish):g} wide. "
            "A class with no aged fish takes the ages of the nearest that has some."
        )
        if "year" in fish and len(bare := np.setdiff1d(fish["year"].dropna(), aged["year"])):
            caution(
                f"No fish was aged in {_inputs.listed(bare)}. Another year's key pulls their ages "
                "towards its own."
            )
    # Of ages that are equally common but for chance, the youngest is the safer choice.
    peak = int((numbers >= numbers.max() - numbers.max() ** 0.5).idxmax())
    tc = peak if data.settings.capture_age is None else data.settings.capture_age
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
    return Ages(float(tc), numbers, peak)


def _by_year(fish: pd.DataFrame, ages: pd.Index, full_age: int) -> pd.DataFrame:
    """Numbers at age for each year that has enough aged fish for a key of its own."""
    width, rows = _width(fish), {}
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
        for year, part in fish.groupby("year") if "year" in fish else ():
            if reaching(part, full_age) >= FEWEST:
                rows[int(year)] = _numbers_at_age(part, width)
    table = pd.DataFrame(rows).T
    return table.reindex(columns=ages).fillna(0)


def total_mortality(data: Data, found: Ages | None, step: Step) -> Total:
    """Z, from the mean age of the fully selected fish."""
    wanted = "fish with ages, or lengths with --linf and --k"
    found = need(found, wanted)
    numbers = need(found.numbers, wanted)
    fish, full_age = data.fish_with(), data.settings.full_age
    if full_age is None:
        peak = max(found.peak, int(np.ceil(found.tc)) - 1)
        full_age = peak + 1 if reaching(fish, peak + 2) >= FEWEST / 2 else peak
    used, plus = numbers.loc[full_age:], fish.attrs["plus_group"]
    if not plus and data.settings.plus_group is None:
        advice = (
            "Z allows for that (--no-plus-group), and --plus-group also leaves it out of growth."
        )
        read = _numbers_at_age(data.fish_with("age"), 1).loc[full_age:]  # not through the key
        if words := _slips.plus_group(read.index.to_numpy(), read.to_numpy(), advice):
            plus = bool(caution(words))
    fit = mortality.mean_age(numbers.index, numbers.to_numpy(), full_age=full_age, plus_group=plus)
    Z = fit.params["Z"]
    sampling = partly_aged.mean_age_error(fish, numbers, full_age, _width(fish))
    errors = of_mean_age(used, Z, full_age=full_age, plus_group=plus, sampling=sampling)
    years = _by_year(fish, numbers.index, full_age)
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
        if len(years) >= 4:
            between = mortality.jackknife_years(
                years, mortality.mean_age, full_age=full_age, plus_group=plus
            )
            errors["the differences between years"] = between.se["Z"]
        table = pd.DataFrame({"estimate": Z, "se": max(errors.values())}, ["mean age (used)"])
        with contextlib.suppress(DataError, FitError):
            last = min((used >= 5).cummin().sum() + full_age - 1, used.index[-1] - plus)
            line = mortality.catch_curve(
                numbers.index, numbers.to_numpy(), between=(full_age, last)
            )
            table.loc[f"regression, ages {full_age} to {last}"] = line.params["Z"], line.se["Z"]
    source, se = max(errors.items(), key=lambda item: item[1])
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
    if (count := round(reaching(fish, full_age))) < FEWEST:
        caution(f"Z rests on only {count} aged fish.")
    other, other_se = table.iloc[-1]
    if abs(other - Z) > max(0.25 * Z, 2 * np.fmax(se, other_se)):
        step.disagreements.append(
            f"Z is {Z:.2f} from the mean age, but {other:.2f} from the slope of the catch curve. "
            "The curve is not straight, so no one Z describes all ages."
        )
    draw = partial(pictures.catch_curve, fit, numbers[(numbers.index < full_age) & (numbers > 0)])
    step.pictures.append(Picture("The catch curve. Open circles were not used for Z.", draw))
    draws = Z * data.random(2).lognormal(0, se / Z, data.settings.draws)
    return Total(Estimate(float(Z), float(se), draws), fit, years, full_age, plus, count < FEWEST)
