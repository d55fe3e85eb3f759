"""Where the data are too few for a model: what can be said, and what would allow more."""

from __future__ import annotations

from functools import partial

import numpy as np

from ..._checking import _inputs
from ...projection.forecast import RECENT
from .. import pictures
from ..analyses.checklist.run import Checklist
from ..analyses.choice import Choice
from ..analyses.series import total_catch
from ..data.classes import class_width, frequency, quantile
from ..data.held import Data
from ..step import Picture
from ..words import percent


def description(data: Data) -> list[str]:
    """What the lengths and the catches show by themselves."""
    said = []
    if data.count("length"):
        fish = data.fish_with("length")
        middle, large = (data.size(quantile(fish, share)) for share in (0.5, 0.95))
        said.append(f"Half of the fish are over {middle}, and one in twenty is over {large}.")
        if "year" in fish and fish["year"].nunique() > 1:
            (first, early), *_, (last, late) = (
                (int(year), data.size(np.average(part["length"], weights=part["count"])))
                for year, part in fish.groupby("year")
            )
            said.append(
                f"The mean length was {early} in {first}, and {late} in {last}. Heavier fishing "
                "lowers it, but so does a strong year class."
            )
    if data.fishing and len(catch := data.fishing.total.dropna()) > 3 and catch.max() > 0:
        said.append(
            f"The catch was highest in {catch.idxmax()}, and in the last three years it averaged "
            f"{percent(catch.iloc[-RECENT:].mean() / catch.max())} of that. A catch can fall "
            "because there are fewer fish, or because there is less fishing."
        )
    return said


def picture(data: Data) -> Picture | None:
    """The catches, or else the lengths."""
    if data.fishing and len(data.fishing.total) > 1:
        label = f"catch ({data.fishing.unit or 'as in the file'})"
        draw = partial(pictures.lines, data.fishing.total.to_frame(), label)
        return Picture("The catch in each year.", draw)
    if not data.count("length"):
        return None
    fish = data.fish_with("length")
    width, label = class_width(fish), _inputs.label("length", fish["length"])
    draw = partial(pictures.bars, frequency(fish, width), width, label)
    return Picture("The number of fish in each length class.", draw)


def wanted(data: Data, found: Checklist, fish_spoke: bool, failed: Choice | None) -> list[str]:
    """What would allow more. After models that `failed`, the reason for the best comes first."""
    said = failed.failures[:1] if failed else []
    if said and "--" in said[0]:
        return said
    if data.fish is not None and not fish_spoke:
        said.append(_of_fish(data, found, for_model=bool(failed)))
    if data.fishing is not None and not found.rates:
        said.append(_of_catches(data))
    elif failed and data.fishing is not None and total_catch(data) is None:
        said.append(
            "With the whole fishery's catch in each year (another --catches), a model could say "
            "how much of the stock is left."
        )
    return said


def _of_fish(data: Data, found: Checklist, *, for_model: bool) -> str:
    given = data.settings
    if given.linf is not None and not found.curve:
        return "The linf that was given does not suit these fish. Is it in the file's unit?"
    if for_model and not found.curve:
        return (
            "For a verdict from the fish, give a growth curve for the species (--linf and --k)"
            + (", or age more fish." if data.count("age") else ", or age some fish.")
        )
    wants = [
        (found.curve or given.linf, "a growth curve (--linf and --k)"),
        (found.natural, "natural mortality (--M or --max-age)"),
        (found.maturity or given.maturity_length, "maturity (--maturity-age or --maturity-length)"),
    ]
    if needed := [what for there, what in wants if not there]:
        return f"For a verdict from the fish, give {_inputs.listed(needed)}."
    return "The fish give no verdict. The list of what was not done says why."


def _of_catches(data: Data) -> str:
    fishing = data.fished()
    if fishing.trips is not None and data.species is None:
        return "For a verdict from the catches, choose one species with --species."
    if fishing.trips is not None and not fishing.indices:
        return (
            "For a verdict from the catches, each trip needs its effort and a label. Name a column "
            "as in --catch-columns trip=HEADER, or boat=HEADER where there are dates."
        )
    return (
        "Catches cannot show the state of a stock without at least 5 years of effort or of an "
        "index. A file of those can be added with another --catches."
    )
