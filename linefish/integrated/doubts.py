"""Looks over a fit for reasons not to trust it. Each is meant to be silent on sound data."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import special

from .._checking._inputs import counted, listed
from .._common._types import Array
from ..stats.scoring import Misfit
from . import sources, weighting
from .likelihood import STRAY, Guess, added, with_strays
from .search import Optimum, Rival, descend, headline, natural, status

APART = 3.3  # standard errors, which chance exceeds once in a thousand times
RIVAL = 6.0  # a second hollow within this much deviance of the first is as good an answer
UNLEARNT = 0.92  # of a prior's standard deviation: if this much is left, the data said nothing
VAGUE = 0.8  # an interval for the spawning ratio that is wider than this says next to nothing


def of(found: Optimum, other: Rival | None) -> dict[str, tuple[str, ...]]:
    """The warnings by their kind, the gravest first."""
    kinds = {
        "unsound": _unsound(found),
        "out of reach": _out_of_reach(found),
        "thin": _thin(found),
        "stale": _stale(found),
        "rival": _two_stories(found, other) if other else (),
        "unanchored": _unanchored(found),
        "conflict": _conflicts(found),
        "series": _series_missed(found),
        "samples": _samples_missed(found),
        "strained": _priors_strained(found),
        "uninformed": _unlearnt(
            found, "the level of F", 0.75, f"It says that F is usually near M. {remedy(found)}"
        ),
        "priors": _priors_deciding(found),
    }
    return {kind: said for kind, words in kinds.items() if (said := tuple(words))}


def _unanchored(found: Optimum) -> Iterator[str]:
    """Without catches, a falling index can be read as the end of an earlier collapse."""
    data, left = found.model.data, found.guess.stock.biomass
    assumed = found.model.parameters.rules.start is None
    if data.indices and not data.landed.any() and left[-1] < 0.1 and assumed:
        yield (
            f"The stock is put at {left[-1]:.2g} of its unfished size, and at {left[0]:.2g} in "
            f"{data.years[0]}. Without catches that rests on what is assumed of the start, and can "
            'be many times too low. If the fishery was young then, give start="unfished".'
        )


def remedy(found: Optimum) -> str:
    """The data that would help most."""
    data = found.model.data
    wanted = [
        words
        for words, held in (
            ("lengths from the catch", data.lengths.any()),
            ("a few hundred ages", data.aged.sum() >= 200),
            ("the total catch", data.landed.any()),
            ("an index of abundance", bool(data.indices)),
        )
        if not held
    ]
    return f"It would help to add {listed(wanted)}." if wanted else "More years of data would help."


def _unsound(found: Optimum) -> Iterator[str]:
    (data, parameters, _), theta = found.model, found.end.theta
    at, free = parameters.at, parameters.low < parameters.high
    held = free & ((theta >= parameters.high - 1e-6) | (theta <= parameters.low + 1e-6))
    stuck = [name for name in ("M", "linf", "k", "l50") if held[at[name]].any()]
    if (heavy := held[at["F"]] & (theta[at["F"]] > 0)).any():
        stuck.append(f"F in {listed(data.years[heavy])}")
    if stuck:
        yield (
            f"The data cannot support this model: {listed(stuck)} ran to the limit of what is "
            "allowed. Base no advice on it. Check the units and M, and look at plot_fit()."
        )
    elif not found.end.converged:
        yield (
            "The search did not settle, so these may not be the best estimates. Base no advice on "
            f"them. Look at plot_fit(), and try a simpler model. {remedy(found)}"
        )


def _out_of_reach(found: Optimum) -> Iterator[str]:
    parameters, theta = found.model.parameters, found.end.theta
    l50, linf = np.exp(theta[[parameters.place("l50", -1), parameters.place("linf")]])
    if l50 > 0.95 * linf:
        yield (
            f"Half the fish are selected only at a length of {l50:.4g}, and linf is {linf:.4g}. So "
            "the fit has most of the stock out of the gear's reach, where the data cannot check "
            "it. Make sure that the fish are a fair sample of the catch."
        )


def _thin(found: Optimum) -> Iterator[str]:
    data, (odds, slopes) = found.model.data, headline(found.guess)["spawning_ratio"]
    if not data.sampled.any():
        yield (
            "Without fish, the model cannot tell year classes from errors in the index. Its "
            "estimates are rough, and their intervals were widened to allow for that. Compare "
            "them with those of lf.production.state_space."
        )
    elif np.ptp(special.expit(odds + found.spread(slopes) * np.array([-1.96, 1.96]))) > VAGUE:
        yield (
            "The data hardly limit the spawning ratio, so quote its interval and not its estimate. "
            + remedy(found)
        )


def _stale(found: Optimum) -> Iterator[str]:
    data = found.model.data
    ends = data.years[data.sampled].tolist() + [data.years[one.rows[-1]] for one in data.indices]
    if data.years[-1] - max(ends) > 5:
        yield (
            f"No sample or index is later than {max(ends)}, so the state in {data.years[-1]} is a "
            "forecast. Add recent data, or end the catches sooner."
        )


def _two_stories(found: Optimum, other: Rival) -> Iterator[str]:
    ours, (theirs, gap) = status(found), other
    if gap < RIVAL:
        yield (
            "Two starts tell different stories, and fit almost equally well. The other has a "
            f"spawning ratio of {theirs[0]:.2f} and a biomass ratio of {theirs[1]:.2f}, against "
            f"{ours[0]:.2f} and {ours[1]:.2f} here, and a misfit only {max(gap, 0):.1f} greater. "
            f"The intervals do not allow for it. {remedy(found)}"
        )


def _conflicts(found: Optimum) -> Iterator[str]:
    """Whether leaving out a source moves the answer by more than its loss explains.

    One step of the search shows which sources are worth a fit without them. The catch and the
    effort are not tried, since each year's F hangs on them.
    """
    guess, estimates, strains = found.guess, headline(found.guess), []
    judged = [source for source in guess.of_data if source not in ("catch", "effort")]
    for source in judged if len(guess.of_data.keys() - {"catch"}) > 1 else []:
        part, refit = guess.of_data[source], None
        without = found.inverse(guess.misfit.information - part.information)
        for name in ("spawning_ratio", "biomass_ratio"):
            value, slopes = estimates[name]
            known = found.spread(slopes) ** 2
            lost = slopes @ without @ slopes - known
            if _strain(slopes @ without @ part.score, lost) > APART:
                refit = refit or _without(found, source)
                other, slopes = headline(refit.guess)[name]
                left = slopes @ refit.inverse(refit.end.misfit.information) @ slopes
                if _strain(other - value, max(lost, left - known)) > APART:
                    ours, theirs = natural(name, value), natural(name, other)
                    strains.append((abs(np.log(theirs / ours)), source, name, ours, theirs))
    if strains:
        _, source, name, ours, theirs = max(strains)
        yield (
            f"The sources pull apart. Without the {source}, the {name.replace('_', ' ')} would be "
            f"{theirs:.2f}, not {ours:.2f}. The estimate is a "
            f'compromise, and may be wrong by more than its interval. Look at profile("{name}").'
        )


def _strain(move: float, variance: float) -> float:
    """A move in standard errors, or 0 if it is too small to matter."""
    return float(abs(move) / np.sqrt(variance)) if abs(move) > 0.2 and variance > 0 else 0.0


def _without(found: Optimum, source: str) -> Optimum:
    def misfit(theta: Array) -> Misfit:
        guess = Guess(found.model, theta)
        rest = (part for name, part in guess.of_data.items() if name != source)
        return added(*rest, guess.of_priors(slice(None)), guess.of_tilt())

    return descend(found.model, found.end.theta, tolerance=1e-2, steps=40, misfit=misfit)


def _series_missed(found: Optimum) -> Iterator[str]:
    for name in found.guess.series():
        years, seen, expected, sd = sources.misses(found.guess, name)
        error = (seen - expected) / sd
        scatter = np.sqrt(np.mean((seen - expected) ** 2))
        runs = error[1:] @ error[:-1] / max(error @ error, 1e-12) * np.sqrt(len(error))
        if name == "catch":
            if (far := np.abs(error) > 3).any():
                yield (
                    f"The fit misses the catch of {listed(years[far])}: the stock that suits the "
                    "other data could not have given it. Check those catches, or raise catch_sd."
                )
        elif runs > 2.6 and scatter > 0.1:
            yield (
                f"The fit misses {name} on one side for years at a time. It may not follow the "
                "stock, as when gear or grounds change, so its trend is in doubt. Look at "
                "plot_fit(), and try effort_creep, or split it into two indices."
            )
        elif scatter > 0.6 or special.chdtrc(len(error), error @ error) < 1e-3:
            yield (
                f"The fit misses {name} by a factor of {np.exp(scatter):.2f} in a usual year, "
                "which is a poor fit. Look at plot_fit() for a wrong value or a trend."
            )


def worth_little(effective: Any, fish: Any) -> Any:
    """Whether a year's sample of so many fish has so small a weight that it was not fitted."""
    return effective < np.minimum(12, fish / 5)


def _samples_missed(found: Optimum) -> Iterator[str]:
    guess, data = found.guess, found.model.data
    for source, fish in weighting.counts(data).items():
        if not fish.any():
            continue
        effective = fish * getattr(guess.weights, source)
        means = weighting.means(guess, source)
        pooled = sources.shares(guess, source, fish > 0)
        gap = (pooled["observed"] - pooled["fitted"]).cumsum().abs().max()
        misses = (means.seen - means.expected) ** 2 / means.variance * effective[means.rows]
        usual = effective[fish > 0].mean()
        advice = "Look at plot_fit(). Selection or growth may have changed, or have another shape."
        if gap > 0.04 and gap * np.sqrt(effective.sum()) > 1.4:
            yield f"The fit misses the shape of the {source}, taken over all years. {advice}"
        elif worth_little(usual, fish[fish > 0].mean()):
            yield (
                f"The {source} stray so far from the model that a year's sample is worth only "
                f"{usual:.1f} fish. {advice}"
            )
        if special.chdtrc(len(misses), misses.sum()) < 1e-3:
            yield (
                f"The yearly means of the {source} stray from the model further than their weight "
                "allows, so the intervals are too narrow. Give a lower effective_size, or none."
            )
    strays = data.aged[guess.rows] * (with_strays(guess.pooled(guess.by_age))[1] < 1e-3)
    if strays.sum() > STRAY * data.aged.sum():
        year, place, age = (where[0] for where in np.nonzero(strays))
        size = f" and a length near {data.middles[place]:.3g}" if place < len(data.middles) else ""
        yield (
            f"{counted(round(strays.sum()) or 1, 'fish has', 'fish have')} an age that the model "
            f"cannot explain, such as one of {data.years[guess.rows[year]]} with the age {age}"
            f"{size}. They were given almost no weight. Check those records."
        )


def _priors_strained(found: Optimum) -> Iterator[str]:
    guess, parameters = found.guess, found.model.parameters
    rules, priors = parameters.rules, parameters.priors
    for name in ("M", "linf", "k"):
        place, prior = parameters.place(name), getattr(rules, name)
        if prior and prior.sd:
            value = guess.theta[place]
            spread = np.sqrt(max(prior.sd**2 - found.covariance[place, place], prior.sd**2 / 4))
            if abs(value - np.log(prior.median)) > 2.6 * spread:
                yield (
                    f"The data pull {name} to {np.exp(value):.3g}, far from the {prior.median:.3g} "
                    "that was given. Either that value or the model is wrong. Look at "
                    f'profile("{name}") for the source that pulls.'
                )
    rows = priors.about == "recruitment"
    if rows.any():
        part = guess.of_priors(rows)
        known = max(rows.sum() - (found.covariance * part.information).sum(), 1)
        if part.deviance > 2.5 * known and special.chdtrc(known, part.deviance / 1.5) < 1e-3:
            yield (
                f"The year classes vary more than recruit_sd = {rules.recruit_sd:g} allows. Raise "
                'it, and look at plot(name="recruits"): a long run of good or bad years can be '
                "the model's way of hiding a conflict."
            )
        elif abs(trend := _trend(found)) > APART:
            yield (
                f"The fit needs year classes that get steadily {'better' if trend > 0 else 'worse'}"
                ", for no reason in the size of the stock. That can be real, but an index that "
                'drifts away from the stock does the same. Look at plot(name="recruits"), and try '
                "effort_creep."
            )


def _trend(found: Optimum) -> float:
    """The slope of the year classes' luck, in the standard deviations that chance would give it."""
    (data, parameters, weights), place = found.model, found.model.parameters.at["luck"]
    time = np.zeros(len(weights.luck))
    time[-len(data.years) :] = data.years - data.years.mean()
    apart = np.abs(np.subtract.outer(*[np.arange(len(time))] * 2))
    chance = parameters.rules.recruit_sd**2 * parameters.rules.recruit_correlation**apart
    spread = np.sqrt(time @ chance @ time)
    return float(time @ (found.end.theta[place] - weights.luck) / spread) if spread else 0.0


def _unlearnt(found: Optimum, about: str, most: float, advice: str) -> Iterator[str]:
    priors = found.model.parameters.priors
    rows = priors.about == about
    if (found.spread(priors.matrix[rows]) / priors.sd[rows] > most).any():
        yield f"The prior alone decides {about}: the data say little about it. {advice}"


def _priors_deciding(found: Optimum) -> Iterator[str]:
    guess, estimates = found.guess, headline(found.guess)
    shares = [
        sources.doubt_shares(guess, found.covariance, estimates[name][1])
        for name in ("spawning_ratio", "biomass_ratio")
    ]
    yield from _unlearnt(found, "M", UNLEARNT, "Try other values of M.")
    yield from _unlearnt(found, "the dome", 0.8, "Try other values of dome_spread.")
    for about, keyword in (("growth", "linf and k"), ("the start", "start"), ("selection", "l50")):
        if max(share.get(f"prior on {about}", 0) for share in shares) > 0.5:
            yield (
                f"Over half of the doubt in the stock's state comes from the prior on {about}. "
                f"Try other values of {keyword}."
            )
