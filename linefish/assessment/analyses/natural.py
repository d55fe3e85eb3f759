"""The M that a model starts from: the best that the facts give, within what the ages allow."""

from __future__ import annotations

import contextlib
from typing import NamedTuple

import numpy as np

from ... import mortality
from ...errors import FitError
from ...mortality.natural_causes.all_formulas import LONGEVITY, M_OVER_K, with_growth
from ..data.held import Data
from ..step import Needs, Step
from .checklist.natural import FORMULA_SPREAD
from .checklist.run import Checklist

_MOST_AGED = 1000  # more would make a strong year class look like a low mortality
_NATURAL = 2 / 3  # assumed: the share of the old fish's deaths that are natural, if M is unknown
_CURE = "The greatest age known for the species (--max-age) would narrow it."


class Belief(NamedTuple):
    """M, and the standard deviation of its logarithm. A `reservation` keeps a stock uncleared."""

    M: float
    sd: float
    origin: str
    reservation: str | None = None
    warning: str | None = None

    def told(self, step: Step) -> dict[str, str]:
        """Put the words into a step, and return the reservation under its kind."""
        reach = np.exp(1.96 * self.sd)
        step.assumptions.append(
            f"Natural mortality (M) is the same at all ages. Before the fit it was taken to be "
            f"{self.M:.2g} a year (95% range {self.M / reach:.2g} to {self.M * reach:.2g}), "
            f"{self.origin}."
        )
        step.warnings += filter(None, [self.warning or self.reservation])
        return {"M": self.reservation} if self.reservation else {}


def belief(data: Data, checklist: Checklist, k: float | None) -> Belief:
    """The prior on M. `k` is the growth rate, if it is known."""
    natural, settings = checklist.natural, data.settings
    if natural is None and k is None:
        raise Needs("natural mortality: give the greatest age known (--max-age), or --M")
    if natural is None:
        origin = f"as {M_OVER_K} times the growth rate, which is an assumed ratio"
        words = f"Natural mortality was guessed from the growth rate alone. {_CURE}"
        found = Belief(M_OVER_K * (k or 0), FORMULA_SPREAD, origin, words)
    elif settings.M is not None:
        found = Belief(natural.M.value, natural.spread, "as given")
    elif settings.max_age is None:
        found = Belief(
            natural.M.value, natural.spread, f"by {next(iter(natural.values))}'s formula"
        )
    elif k is None:
        found = Belief(natural.M.value, natural.spread, "from the greatest age known")
    else:
        origin = "from the greatest age known, with some weight on the growth rate"
        found = Belief(*with_growth(natural.M.value, natural.spread, k), origin)
    return _within_the_ages(data, checklist, found)


def _within_the_ages(data: Data, checklist: Checklist, found: Belief) -> Belief:
    if not checklist.ages or (numbers := checklist.ages.numbers) is None:
        return found
    ceiling, settings, oldest = np.inf, data.settings, _oldest(data)
    numbers = numbers.loc[: int(oldest)]
    with contextlib.suppress(FitError):
        counts = numbers * min(data.count("age"), _MOST_AGED) / numbers.sum()
        ceiling = mortality.ceiling(numbers.index, counts.to_numpy())
    ruled_out = (
        f"The oldest fish is {oldest:.3g}, and so many old fish rule out a natural mortality of "
        f"{found.M:.2g} a year ({found.origin})."
    )
    if settings.M is not None:
        words = f"{ruled_out} They allow at most {ceiling:.2g}. Give a lower --M, or --max-age."
        return found._replace(reservation=words) if ceiling < found.M else found
    longevity, origin = LONGEVITY / max(oldest, 1e-9), "from the oldest fish"
    if ceiling < found.M:
        # A greatest age that is only a little out still says that M is near its ceiling.
        M = np.sqrt(ceiling * min(longevity, ceiling))
        M = M if settings.max_age else min(longevity, _NATURAL * ceiling)
        cure = _CURE if settings.max_age is None else "Check --max-age."
        words = f"{ruled_out} {M:.2g} was assumed in its place. {cure}"
        return Belief(float(M), found.sd, origin, words)
    # The species lives at least as long as the oldest fish, and longevity is the better guide.
    if settings.max_age is None and longevity < found.M:
        words = (
            f"The oldest fish is {oldest:.3g}, which is too old for a natural mortality of "
            f"{found.M:.2g} a year ({found.origin}). {longevity:.2g} was assumed in its place."
        )
        return Belief(longevity, found.sd, origin, found.reservation, words)
    return found


def _oldest(data: Data) -> float:
    """The greatest age in the file, unless one fish is so far beyond the rest as to be a slip."""
    fish = data.fish_with("age").nlargest(2, "age")
    ages, lone = fish["age"].to_numpy(), fish["count"].iloc[0] <= 1
    return float(ages[-1] if lone and ages[0] > 1.5 * ages[-1] + 2 else ages[0])
