"""The steps on lengths that stand in for those on ages where no fish was aged."""

from __future__ import annotations

import contextlib
import warnings

import pandas as pd

from .... import mortality
from ....errors import AssumptionWarning, DataError, FitError
from ....mortality.from_ages._z_errors import under_other_growth
from ....mortality.from_lengths._classes import NEAR_LINF
from ...data.classes import class_width, frequency
from ...data.held import Data
from ...step import Picture, Step
from ..estimate import Estimate
from .ages import Ages, Total
from .life import Curve, age_at


def _classes(data: Data, linf: float) -> tuple[pd.Series, float, float]:
    """The counts by lower limit, the width, and the first class that is the commonest.

    Where the usual classes leave too few between that peak and linf, they are made narrower.
    """
    fish = data.fish_with("length")
    for width in (class_width(fish), class_width(fish[fish["length"] <= linf])):
        counts = frequency(fish, width)
        peak = (counts >= counts.max() - counts.max() ** 0.5).idxmax()
        if peak + 4 * width <= NEAR_LINF * linf:
            break
    return counts, width, peak


def first_capture(data: Data, curve: Curve, step: Step) -> Ages:
    """The age at first capture, from the rising limb of the lengths."""
    counts, _, peak = _classes(data, curve.linf.value)
    lc, tc = (counts >= counts[peak] / 2).idxmax(), data.settings.capture_age
    if tc is None:
        tc = age_at(data, curve, lc, "The length at first capture")
        step.text.append(f"No fish was aged. The catch reaches half its peak at {data.size(lc)}.")
    step.text.append(f"The age at first capture is taken as {tc:.1f}.")
    step.assumptions.append(f"Fishing starts abruptly at age {tc:.1f} (--capture-age).")
    return Ages(tc)


def total_mortality(data: Data, curve: Curve, step: Step) -> Total:
    """Z, from the length-converted catch curve."""
    linf, k, between = curve.linf.value, curve.k.value, data.settings.between
    counts, width, peak = _classes(data, linf)
    if between is None:
        # Sparse classes distort a line of logarithms.
        plenty = (counts.loc[peak:] >= 5).cummin()
        between = (peak + width, min(NEAR_LINF * linf, peak + width * plenty.sum()))
        if (last := data.fish_with().attrs.get("open_class")) is not None:
            between = (between[0], min(between[1], last))
        if between[1] - between[0] < 3 * width * (1 - 1e-9):
            raise FitError(
                f"The lengths peak at {data.size(peak)}, which leaves under three good classes "
                f"short of linf = {data.size(linf)} for a catch curve. Age some fish, or choose "
                "the lengths with --between."
            )
    classes, low, high = (counts.index, counts.to_numpy()), *between
    fit = mortality.length_converted(*classes, linf=linf, k=k, between=(low, high))
    Z, table = fit.params["Z"], fit.summary().loc[["Z"]].rename({"Z": "catch curve (used)"})
    with (
        warnings.catch_warnings(action="ignore", category=AssumptionWarning),
        contextlib.suppress(DataError, FitError),
    ):
        check = mortality.mean_length(*classes, linf=linf, k=k, full_length=low)
        table.loc["mean length"] = check.summary().loc["Z"]
    if not Z > 0:
        raise FitError("The numbers do not fall with length, so they give no Z. Try --between.")
    middle = (low + high) / 2
    gap = (curve.linf.sample - middle) / (linf - middle)
    draws = under_other_growth(fit, gap=gap, k=curve.k.sample / k, rng=data.random(2))
    step.text.append(
        f"The length-converted catch curve from {data.size(low)} to {data.size(high)} gives Z = "
        f"{Z:.2f} a year. With the doubt in growth, its standard error is "
        f"{draws.std():.2g}. The table's errors take growth as known."
    )
    step.assumptions.append(
        f"The lengths are a fair sample of a whole year's catch. From {data.size(low)} on "
        "(--between) all fish are equally likely to be caught, and recruitment has had no trend."
    )
    step.tables["Total mortality"] = table
    step.pictures.append(Picture("The length-converted catch curve.", fit.plot))
    if abs((other := table["estimate"].iloc[-1]) - Z) > 0.25 * Z:
        step.disagreements.append(
            f"Z is {Z:.2f} from the length-converted catch curve, and {other:.2f} from the mean "
            "length. Check linf, and try other lengths with --between."
        )
    return Total(Estimate(float(Z), float(draws.std()), draws), fit)
