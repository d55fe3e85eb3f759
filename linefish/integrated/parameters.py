"""The unknowns: their places in one vector, their limits, their priors and where a search starts.

Nearly all are logarithms, so that every prior is a normal one on a weighted sum of them.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from .._checking._inputs import listed
from .._common._types import Array
from ..errors import DataError, caution
from ..mortality.natural_causes.all_formulas import M_OVER_K
from .assumptions import MATURE_AT, Lognormal, Rules
from .observations import Observations

F_OVER_M = Lognormal(1.0, 1.2)  # the mean F over M: from a tenth to ten
DRIFT = 0.2  # of log F from one year to the next, where there is no catch to follow
ENOUGH_AGED = 30
NO_DOME = 1e6  # a spread, over linf, that leaves selection flat


class Priors(NamedTuple):
    """Each row of ``matrix @ theta`` is normal with a `mean` and an `sd`. `about` names it."""

    matrix: Array
    mean: Array
    sd: Array
    about: Array


class Parameters:
    """Where each unknown is (`at`), its `low` and `high` limits, and its `usual` value.

    The first `of_life` describe growth, selection and natural mortality; `life` says what they
    are. Then come `crowding`, which sets the steepness; the `scale` of the catch; the `earlier` F;
    `q` for each index; each year's `F`; and each year class's `luck`, oldest first.
    """

    def __init__(self, data: Observations, rules: Rules, linf: float, notes: list[str]) -> None:
        self.rules = rules
        if outside := [year for year in rules.changes if year not in data.years[1:]]:
            raise DataError(
                f"selection_change has {listed(outside)}, but the data run from {data.years[0]} to "
                f"{data.years[-1]}. Give the first year of each new rule, after {data.years[0]}."
            )
        self.period = np.searchsorted(list(rules.changes), data.years, side="right")
        periods, years = len(rules.changes) + 1, len(data.years)
        year, age = np.nonzero(data.aged.any(axis=1))
        before = int(min(max(2.5 / rules.M.median, (age - year).max(initial=2)), data.ages[-2]))
        single = ["linf", "k", "lead", "cv_young", "cv_old"]
        single += ["M", "maturity", "by_length", "dome_spread"]
        sizes = dict.fromkeys(single, 1) | {"l50": periods, "delta": periods}
        self.of_life = sum(sizes.values())
        sizes |= {"crowding": 1, "scale": 1, "earlier": 1, "q": len(data.indices)}
        sizes |= {"F": years, "luck": before + years}
        ends = np.cumsum(list(sizes.values())).tolist()
        self.at = {name: slice(e - sizes[name], e) for name, e in zip(sizes, ends, strict=True)}
        self.size = ends[-1]
        self.usual = np.zeros(self.size)
        self.low, self.high = np.full(self.size, -np.inf), np.full(self.size, np.inf)

        rows: list[tuple[Array, float, float, str]] = []
        self._rows = rows
        self._growth(data, linf, notes)
        self._selection(data, linf, notes)
        self._fishing(data)
        self._recruitment()
        self.priors = Priors(*map(np.array, zip(*rows, strict=True)))
        del self._rows

    def place(self, name: str, which: int = 0) -> int:
        """The position of one parameter."""
        return range(self.size)[self.at[name]][which]

    def _expect(self, about: str, terms: Mapping[int, float], mean: float, sd: float) -> None:
        row = np.zeros(self.size)
        row[list(terms)] = list(terms.values())
        self._rows.append((row, mean, sd, about))

    def _prior(
        self,
        about: str,
        place: int,
        prior: Lognormal,
        *,
        over: int | None = None,
        reach: float = 20,
    ) -> None:
        """Put a prior on a parameter, or on its ratio to another; and limits a factor away."""
        mean = np.log(prior.median)
        self.usual[place] = usual = mean + (0 if over is None else self.usual[over])
        self.low[place], self.high[place] = usual + np.log(reach) * np.array([-1, 1]) * (
            prior.sd > 0 or over is not None
        )
        if self.low[place] < self.high[place]:
            terms = {place: 1.0} if over is None else {place: 1.0, over: -1.0}
            self._expect(about, terms, mean, max(prior.sd, 1e-3))

    def _fix(self, name: str, value: float) -> None:
        self.usual[self.at[name]] = self.low[self.at[name]] = self.high[self.at[name]] = value

    def _growth(self, data: Observations, linf: float, notes: list[str]) -> None:
        rules, place = self.rules, self.place
        by_age = data.aged[:, :-1].sum(axis=(0, 1))
        aged = by_age.sum() >= ENOUGH_AGED and np.count_nonzero(by_age) > 1
        self._prior("M", place("M"), rules.M, reach=8)
        if rules.linf or data.lengths.any() or rules.maturity or rules.l50:
            guess = Lognormal(linf, 0.5 if aged else 0.15)
            self._prior("growth", place("linf"), rules.linf or guess, reach=5)
        else:  # nothing has a unit of length
            self._fix("linf", np.log(linf))
        if rules.k or aged:
            self._prior("growth", place("k"), rules.k or Lognormal(rules.M.median / M_OVER_K, 1.2))
        else:
            self._prior("growth", place("k"), Lognormal(1 / M_OVER_K, 0.3), over=place("M"))
        if not aged and (lacking := [name for name in ("linf", "k") if not getattr(rules, name)]):
            notes.append(caution(_guessed(lacking, linf, data)))

        k, first = np.exp(self.usual[place("k")]), data.first_age + 0.5
        t0, sd = rules.t0 or (-0.05 / k, 0)
        if t0 >= first:
            raise DataError(
                f"t0 is {t0:g}, so fish of age {data.first_age} would have no length at mid-year. "
                "Check its sign, or give t0=0."
            )
        lead = Lognormal(first - t0, sd / (first - t0) if rules.t0 else 1.0 if aged else 0.4)
        self._prior("growth", place("lead"), lead, reach=30)
        cv = rules.cv or Lognormal(0.1, 0.5 if aged else 0.25)
        self._prior("growth", place("cv_old"), cv, reach=5)
        alike = Lognormal(1, 0.5 if cv.sd else 0)
        self._prior("growth", place("cv_young"), alike, over=place("cv_old"), reach=6)
        if rules.maturity:
            self._prior("maturity", place("maturity"), rules.maturity)
        else:
            self._prior(
                "maturity", place("maturity"), Lognormal(MATURE_AT, 0.17), over=place("linf")
            )

    def _selection(self, data: Observations, linf: float, notes: list[str]) -> None:
        rules, place = self.rules, self.place
        limits = [None, *rules.changes.values()]
        counts = [data.lengths[self.period == each].sum(axis=0) for each in range(len(limits))]
        sampled = [each for each, count in enumerate(counts) if count.any()]
        for each in [*sampled, *(each for each in range(len(limits)) if each not in sampled)]:
            l50, years = place("l50", each), data.years[self.period == each]
            aged = data.aged[self.period == each].any()
            when = f"from {years[0]} to {years[-1]}"
            if each == 0 and rules.l50:
                self._prior("selection", l50, rules.l50, reach=4)
            elif each in sampled:
                quarter = np.searchsorted(np.cumsum(counts[each]), counts[each].sum() / 4)
                self._prior("selection", l50, Lognormal(data.middles[quarter], 0.4), reach=4)
            elif limit := limits[each]:
                self._prior("selection", l50, Lognormal(limit, 0.07), reach=4)
                notes.append(f"With no lengths {when}, selection was centred on the size limit.")
            else:
                near = min(sampled, key=lambda other: abs(other - each), default=None)
                like = place("maturity") if near is None else place("l50", near)
                self._prior(
                    "selection", l50, Lognormal(1, 0.5 if aged else 0.2), over=like, reach=4
                )
                what = "the length at maturity" if near is None else "that of the sampled years"
                if not aged:
                    notes.append(
                        caution(
                            f"No fish were measured {when}, so the length at which half are "
                            f"selected was assumed to be near {what}. If you know it, give "
                            + ("l50=." if each == 0 else "selection_change={year: size limit}.")
                        )
                    )
            width = Lognormal(0.06, 0.8 if each in sampled or aged else 0.3)
            self._prior("selection", place("delta", each), width, over=l50, reach=15)
        self._fix("by_length", rules.selection_by != "age")
        if rules.selection_by is None and data.aged[:, :-1].sum() >= ENOUGH_AGED:
            self.low[place("by_length")], self.high[place("by_length")] = -0.5, 2
            self._expect("selection", {place("by_length"): 1.0}, 1, 0.4)
        if rules.domed:
            self._prior(
                "the dome", place("dome_spread"), rules.dome_spread or Lognormal(0.5 * linf, 0.7)
            )
        else:
            self._fix("dome_spread", np.log(NO_DOME * linf))

    def _fishing(self, data: Observations) -> None:
        at, M = self.at, self.place("M")
        F = at["F"].start + np.flatnonzero(data.open)
        self._fix("F", self.usual[M])
        self.low[F], self.high[F] = -20, np.log(max(5, 8 * self.rules.M.median))
        level = dict.fromkeys(F.tolist(), 1 / len(F)) | {M: -1.0}
        self._expect("the level of F", level, np.log(F_OVER_M.median), F_OVER_M.sd)
        guided = data.landed.copy()
        for index in data.indices:
            guided[index.rows] |= index.follows == "F"
        guided = guided[data.open]
        drift = np.where(guided[1:] & guided[:-1], np.inf, DRIFT)
        if not data.sampled.any():  # or each wobble of an index would pass for a year class
            jumps = np.diff(np.log(data.catch[data.landed]))
            drift = np.minimum(drift, max(np.sqrt(np.mean(jumps**2)), 1.25 * DRIFT))
        for step in np.flatnonzero(np.isfinite(drift)):
            self._expect("changes in F", {F[step + 1]: 1.0, F[step]: -1.0}, 0, drift[step])
        if not data.landed.any():
            self._fix("scale", 0)

        start = self.rules.start or (Lognormal(1, 0.6) if guided.sum() > 4 else Lognormal(1, DRIFT))
        if start.median:
            earlier = self.place("earlier")
            self.high[earlier] = self.high[F[0]]
            terms = dict.fromkeys(F[:3].tolist(), -1 / len(F[:3])) | {earlier: 1.0}
            self._expect("the start", terms, np.log(start.median), max(start.sd, 1e-2))
        else:
            self._fix("earlier", -50)

    def _recruitment(self) -> None:
        rules, luck = self.rules, range(self.size)[self.at["luck"]]
        steepness, sd = rules.steepness
        crowding = crowding_of(steepness)
        sd = min(sd * (5 + crowding) ** 2 / (4 * crowding), 1.5)
        self._prior("steepness", self.place("crowding"), Lognormal(crowding, sd), reach=100)
        if not rules.recruit_sd:
            self._fix("luck", 0)
            return
        self.low[self.at["luck"]], self.high[self.at["luck"]] = -8, 8
        memory = rules.recruit_correlation
        self._expect("recruitment", {luck[0]: 1.0}, 0, rules.recruit_sd)
        for year in luck[1:]:
            fresh = rules.recruit_sd * np.sqrt(1 - memory**2)
            self._expect("recruitment", {year: 1.0, year - 1: -memory}, 0, fresh)


def crowding_of(steepness: float) -> float:
    """Beverton and Holt's b, for a spawning biomass that is 1 when unfished."""
    return (5 * steepness - 1) / (1 - steepness)


def _guessed(lacking: list[str], linf: float, data: Observations) -> str:
    """The warning for growth that neither ages nor a prior describe."""
    guesses = {"k": f"k was assumed to be near M / {M_OVER_K}"}
    if data.lengths.any():
        guesses["linf"] = f"linf was assumed to be near the longest fish, about {linf:.3g}"
    else:
        guesses["linf"] = f"linf was assumed to be about {linf:.3g}"
    flatters = "linf" in lacking and data.lengths.any()
    return (
        "Too few fish were both aged and measured to show their growth, so "
        f"{', and '.join(guesses[name] for name in lacking)}. The result rests on that guess"
        f"{', which can make a stock that has lost its large fish look healthy' * int(flatters)}. "
        f"Give {' and '.join(f'{name}=' for name in lacking)} from a study of growth."
    )
