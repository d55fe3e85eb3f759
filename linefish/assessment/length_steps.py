"""The steps on lengths, which stand in for those on ages where no fish was aged."""

from __future__ import annotations

import contextlib
import warnings
from functools import partial

import numpy as np
import pandas as pd

from .. import _inputs, ageing, growth, mortality
from ..errors import AssumptionWarning, DataError, FitError, caution
from ..io.classes import round_width
from . import pictures
from .study import Picture, Step, Study

_NEAR_LINF = 0.85  # beyond this share of linf, the lengths of many ages mix


def quantile(fish: pd.DataFrame, share: float) -> float:
    """The length that this share of the fish do not exceed."""
    counts = fish.groupby("length")["count"].sum()
    return float((counts.cumsum() >= share * counts.sum()).idxmax())


def class_width(fish: pd.DataFrame) -> float:
    """A round width that makes about 20 classes, and is no finer than the measurements."""
    lengths = fish["length"].to_numpy()
    lengths = lengths[lengths <= 1.25 * quantile(fish, 0.98)]  # A few giants do not set it.
    if own := fish.attrs.get("width"):
        return float(own * max(np.ceil(np.ptp(lengths) / own / 25 - 0.3), 1))
    return round_width(lengths, 25)


def class_start(fish: pd.DataFrame) -> float:
    """A class limit: one of the file's own, if it has classes."""
    return float(fish["lower"].min() % fish.attrs["width"]) if "lower" in fish else 0.0


def frequency(fish: pd.DataFrame, width: float) -> pd.Series:
    """The number of fish in each class, by its lower limit."""
    length, count = fish["length"].to_numpy(), fish["count"].to_numpy()
    classes = ageing.frequency(length, width=width, start=class_start(fish), count=count)
    return classes.set_index("lower")["count"]


def lengths(study: Study, step: Step) -> None:
    """Lengths in the catch"""
    fish = study.fish_with("length")
    width, length = class_width(fish), fish["length"]
    step.text.append(
        f"The {fish['count'].sum():,.0f} fish run from {study.size(length.min())} to "
        f"{study.size(length.max())}, with a mean of "
        f"{study.size(np.average(length, weights=fish['count']))}."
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


def given_growth(study: Study, step: Step) -> None:
    """Take the growth curve from the settings."""
    settings, count = study.settings, study.settings.draws
    linf, k, t0, cv = settings.linf or 0, settings.k or 0, settings.t0 or 0, settings.growth_cv
    if study.fish is not None and "length" in study.fish:
        length, large = study.fish["length"], quantile(study.fish, 0.75)
        if not large < linf < 5 * length.max():
            raise DataError(
                f"linf is {linf:g}, but the fish run from {length.min():g} to {length.max():g}, "
                f"with a quarter over {large:g}. Give it in the file's unit."
            )
    study.estimates |= {"linf": (linf, linf * cv / 2), "k": (k, k * cv), "t0": (t0, np.nan)}
    study.draws["linf"] = linf * study.random(5).lognormal(0, cv / 2, count)
    study.draws["k"] = k * study.random(6).lognormal(0, cv, count)
    step.text.append(f"Growth is as given: linf = {study.size(linf)}, k = {k:g} and t0 = {t0:g}.")
    step.assumptions.append(
        f"The given k has a standard error of {cv:.0%}, and linf one of {cv / 2:.0%} (--growth-cv)."
    )
    if settings.t0 is None:
        step.assumptions.append("t0 is 0 (--t0). Ages worked out from lengths depend on it.")


def age_at(study: Study, length: float, what: str) -> float:
    """The age at which the growth curve reaches a length."""
    linf, k, t0 = (study.value(name) for name in ("linf", "k", "t0"))
    if length >= linf:
        raise FitError(f"{what} is {study.size(length)}, beyond linf = {study.size(linf)}.")
    return max(float(growth.age_at_length(length, linf, k, t0)), 0)


def _classes(study: Study) -> tuple[pd.Series, float, float]:
    """The counts by lower limit, the width, and the first class that is the commonest.

    Where the usual classes leave too few between that peak and linf, they are made narrower.
    """
    linf, fish = study.value("linf"), study.fish_with("length")
    for width in (class_width(fish), class_width(fish[fish["length"] <= linf])):
        counts = frequency(fish, width)
        peak = (counts >= counts.max() - counts.max() ** 0.5).idxmax()
        if peak + 4 * width <= _NEAR_LINF * linf:
            break
    return counts, width, peak


def first_capture(study: Study, step: Step) -> None:
    """The age at first capture, from the rising limb of the lengths."""
    counts, _, peak = _classes(study)
    lc, tc = (counts >= counts[peak] / 2).idxmax(), study.settings.capture_age
    if tc is None:
        tc = age_at(study, lc, "The length at first capture")
        step.text.append(f"No fish was aged. The catch reaches half its peak at {study.size(lc)}.")
    study.estimates["tc"] = (tc, np.nan)
    step.text.append(f"The age at first capture is taken as {tc:.1f}.")
    step.assumptions.append(f"Fishing starts abruptly at age {tc:.1f} (--capture-age).")


def total_mortality(study: Study, step: Step) -> None:
    """Z, from the length-converted catch curve."""
    counts, width, peak = _classes(study)
    linf, k, between = study.value("linf"), study.value("k"), study.settings.between
    if between is None:
        # Sparse classes distort a line of logarithms.
        plenty = (counts.loc[peak:] >= 5).cummin()
        between = (peak + width, min(_NEAR_LINF * linf, peak + width * plenty.sum()))
        if (last := study.fish_with().attrs.get("open_class")) is not None:
            between = (between[0], min(between[1], last))
        if between[1] - between[0] < 3 * width * (1 - 1e-9):
            raise FitError(
                f"The lengths peak at {study.size(peak)}, which leaves under three good classes "
                f"short of linf = {study.size(linf)} for a catch curve. Age some fish, or choose "
                "the lengths with --between."
            )
    data, low, high = (counts.index, counts.to_numpy()), *between
    fit = mortality.length_converted(*data, linf=linf, k=k, between=(low, high))
    Z, table = fit.params["Z"], fit.summary().loc[["Z"]].rename({"Z": "catch curve (used)"})
    with (
        warnings.catch_warnings(action="ignore", category=AssumptionWarning),
        contextlib.suppress(DataError, FitError),
    ):
        check = mortality.mean_length(*data, linf=linf, k=k, full_length=low)
        table.loc["mean length"] = check.summary().loc["Z"]
    if not Z > 0:
        raise FitError("The numbers do not fall with length, so they give no Z. Try --between.")
    # Z is in proportion to k, and nearly so to the gap between linf and the lengths that were used.
    middle = (low + high) / 2
    gap = np.maximum(study.draws["linf"] - middle, 0.05 * (linf - middle)) / (linf - middle)
    scatter = study.random(2).lognormal(0, np.nan_to_num(fit.se["Z"]) / Z, len(gap))
    study.draws["Z"] = Z * gap * study.draws["k"] / k * scatter
    study.estimates["Z"], study.fits["catch_curve"] = (float(Z), study.draws["Z"].std()), fit
    step.text.append(
        f"The length-converted catch curve from {study.size(low)} to {study.size(high)} gives Z = "
        f"{Z:.2f} a year. With the doubt in growth, its standard error is "
        f"{study.estimates['Z'][1]:.2g}. The table's errors take growth as known."
    )
    step.assumptions.append(
        f"The lengths are a fair sample of a whole year's catch. From {study.size(low)} on "
        "(--between) all fish are equally likely to be caught, and recruitment has had no trend."
    )
    step.tables["Total mortality"] = table
    step.pictures.append(Picture("The length-converted catch curve.", fit.plot))
    if abs((other := table["estimate"].iloc[-1]) - Z) > 0.25 * Z:
        study.disagreements.append(
            f"Z is {Z:.2f} from the length-converted catch curve, and {other:.2f} from the mean "
            "length. Check linf, and try other lengths with --between."
        )
