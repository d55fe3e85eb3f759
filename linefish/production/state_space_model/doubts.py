"""What should make a user doubt a state-space fit. Each check gives words, or nothing."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from typing import TypeVar

import numpy as np
from scipy import special

from ..._checking._inputs import listed
from ..._common._display import figures
from ...errors import caution
from ...stats.priors import Prior
from .._beliefs import middle, span
from .drawn import Drawn

Fit = TypeVar("Fit", bound=Drawn)

R_HAT, EFFECTIVE = 1.05, 400  # the worst that will do
DIVERGENT = 0.01  # a smaller share of divergent moves leaves no mark on the intervals
SAME = 0.7  # a greater overlap, with and without the indices, means that they added little
DECIDES = 2 / 3  # the share of an answer's doubt that priors may bring before they decide it
CONTRAST = 1.5  # a stock that varies by a smaller factor could be at any level
CONFLICT = 2.8  # standard deviations between a prior and the data
COLLAPSED = 0.03  # as a share of K
RARE = 0.01  # the chance that sound indices fail a test of their fit
# How two notes begin, for an assessment to know them by.
DISAGREE, BAD_FIT = "The indices conflict", "The model fits"
WORDS = {
    "msy": "MSY",
    "B_over_Bmsy": "the state of the stock",
    "F_over_Fmsy": "the level of fishing",
}


def doubted(fit: Fit, notes: list[str]) -> Fit:
    """The fit with its notes, after a warning for each doubt."""
    checks = (_sampling, _decided, _conflicts, _indices, _stock, _ending)
    doubts = [caution(words) for check in checks for words in check(fit)]
    p = fit._beliefs.p
    rule = "r / (1 + p)" if p is None else f"r / {1 + p:.4g}" if p else "r itself"
    meaning = (
        f"The ratios of B and F are for the start of {fit._records.catch.index[-1]}. With this "
        f"curve, F at MSY is {rule}."
    )
    return replace(fit, notes=(*doubts, *notes, meaning))


def unmixed(fit: Drawn) -> list[str]:
    """The quantities on which the chains disagree. The first few matter most."""
    table = fit.mixing
    # Halves of short chains differ by chance alone, so there the effective draws must decide.
    limit = 1 + (R_HAT - 1) * max(250 / fit.draws["K"].shape[1], 1)
    main = table.index.isin(fit.params.index)
    few = table[["ess_bulk", "ess_tail"]].min(axis=1) < np.where(main, EFFECTIVE, EFFECTIVE / 4)
    return list(table.index[(table["r_hat"] > np.where(main, limit, 2 * limit - 1)) | few])


def _sampling(fit: Drawn) -> Iterator[str]:
    if names := unmixed(fit):
        table = fit.mixing.loc[names]
        yield (
            f"The chains have not mixed for {listed(names)}: R-hat is up to "
            f"{table['r_hat'].max():.2f}, and the effective draws are as few as "
            f"{table[['ess_bulk', 'ess_tail']].min(axis=None):.0f}. Do not quote these results. "
            "Raise n, or narrow any prior that allows absurd values."
        )
    if fit.divergent > DIVERGENT:
        yield (
            f"{fit.divergent:.1%} of the sampler's moves went astray (diverged), so it may have "
            "missed part of the posterior, most likely a stock that is nearly emptied or has very "
            "small errors. Narrow any prior that allows absurd values, and compare another seed."
        )


def decided(fit: Drawn) -> dict[str, str]:
    """The answers that the priors decide, each with the reason. {} stands for the answers."""
    reasons: dict[str, str] = {}
    left = fit.trajectory()["median"]
    # A stock that lost four fifths under our eyes is low, however low the prior leaves it.
    table = fit.influence[["msy"]] if left.iloc[-1] < left.max() / 5 else fit.influence
    if led := list(table.columns[table.sum() > DECIDES]):
        shares = table[led].max(axis=1).sort_values(ascending=False)
        names = listed(shares.index[shares > shares.max() / 2])
        reasons |= dict.fromkeys(led, f"most of the doubt in {{}} comes from the prior for {names}")
    same = fit.overlap.index[fit.overlap > SAME]
    reasons |= dict.fromkeys(same, "{} would be much the same with no index")
    watched = left[fit.residuals.notna().any(axis=1)]
    scaled = any(not isinstance(q, Prior) or q.sd < 1 for q in fit._beliefs.q.values())
    if watched.max() < CONTRAST * watched.min() and not scaled:
        reasons.setdefault("B_over_Bmsy", "the indices change too little to show {}")
    return reasons


def _decided(fit: Drawn) -> Iterator[str]:
    if reasons := decided(fit):
        found = (
            words.format(listed(WORDS[name] for name in WORDS if reasons.get(name) == words))
            for words in dict.fromkeys(reasons.values())
        )
        yield (
            f"The prior decides the answer: {'; and '.join(found)}. Try other priors that you "
            "could defend, and report them all."
        )


def _conflicts(fit: Drawn) -> Iterator[str]:
    for name, prior in fit.priors.items():
        if name.startswith("observation_sd"):
            continue
        logs, (mean, sd) = np.log(fit.draws[name]), prior.moments
        # Where prior and data agree, a posterior's mean strays from the prior's by this much.
        stray = np.sqrt(max(sd**2 - logs.var(), sd**2 / 4))
        distance = (logs.mean() - mean) / stray
        # Calmer years than expected do no harm, and a flat prior has no centre to stray from.
        if name == "process_sd" and distance < 0:
            continue
        # Draws may pile up against a limit. For the start, a limit at K or above is only natural.
        limits = [end for end in prior.limits if name != "start_depletion" or end < 0]
        piled = any(
            abs(np.median(logs) - end) < min(0.8 * logs.std(), abs(mean - end) / 3)
            for end in limits
        )
        if piled or (prior.sd < np.inf and abs(distance) > CONFLICT):
            yield (
                f"The data conflict with the prior for {name}. It gives "
                f"{span(*prior.quantile([0.025, 0.975]))}, but the data pull it "
                f"{'up' if distance > 0 else 'down'} from {figures(middle(prior), 3)} to "
                f"{figures(np.exp(np.median(logs)), 3)}. The result is a compromise that neither "
                "supports. Check the prior, the data and their units."
            )


def _indices(fit: Drawn) -> Iterator[str]:
    table, logs = fit.indices, np.log(fit._records.indices)
    pairs, apart = list(combinations(logs.columns, 2)), []
    for first, second in pairs:
        gap = (logs[first] - logs[second]).dropna()
        if len(gap) < 5:
            continue
        time = gap.index.to_numpy() - np.mean(gap.index.to_numpy())
        slope = time @ gap.to_numpy() / (time @ time)
        se = np.std(gap.to_numpy() - slope * time, ddof=2) / np.sqrt(time @ time)
        change = np.exp(abs(slope) * np.ptp(time))
        if change > 1.3 and abs(slope) > -se * special.stdtrit(len(gap) - 2, RARE / 2 / len(pairs)):
            up, down = (first, second) if slope > 0 else (second, first)
            apart.append(
                f"{up} gains {change:.1f} times on {down} from {gap.index[0]} to {gap.index[-1]}"
            )
    if apart:
        yield (
            f"{DISAGREE}: {listed(apart, 3)}. They cannot all follow the stock, and the "
            "fit sides with the smoothest. Fit each alone, and report the range."
        )
    elif len(runs := table.index[table["runs_p"] < RARE / len(table)]):
        yield (
            f"{BAD_FIT} {listed(runs)} badly: the residuals stay on one side for years "
            "together. Catchability may have changed, and the intervals are too narrow."
        )
    if len(noisy := table.index[table["scatter"] > 0.6]):
        yield (
            f"{BAD_FIT} {listed(noisy)} badly: a typical year is out by a factor of "
            f"{np.exp(table['scatter'].max()):.1f}. Such an index says little about the stock."
        )


def _stock(fit: Drawn) -> Iterator[str]:
    F = fit.trajectory("F")["median"]
    if (F > 1).any():
        yield (
            f"The catch exceeds the fitted biomass in {listed(F.index[F > 1])}. Check those "
            "catches. If they are right, yearly steps are too coarse for such a stock."
        )
    left = fit.trajectory()["median"]
    if left.min() < COLLAPSED:
        yield (
            f"The stock has collapsed: it is put at {100 * left.min():.2g}% of K in {left.idxmin()}"
            ". After a collapse this model tends to put r and MSY too low, and their intervals "
            "miss more often than they should. A stock so small may also be slow to recover."
        )
    if left.max() > 1.5:
        yield (
            f"The stock is put at {left.max():.1f} times K in {left.idxmax()}. Either it started "
            "lower than the prior says, or the index does not follow it."
        )
    if fit._beliefs.taken_as_young and left.min() > 0.6:
        yield (
            "The stock looks as if it has never been low, but that rests on the default start, "
            "which takes small first catches to mean a young fishery. If it was already fished "
            "down, the stock and MSY are far lower. Give start_depletion."
        )


def _ending(fit: Drawn) -> Iterator[str]:
    catch, seen = fit._records.catch, fit._records.indices.dropna(how="all").index[-1]
    last = catch.index[-1]
    if catch.iloc[-1] < catch.iloc[-4:-1].min() / 2:
        yield (
            f"The catch of {last} is under half of any in the years just before, and the level of "
            "fishing rests on it alone. If that year is not fully reported yet, leave it out."
        )
    if last - seen > 2:
        yield (
            f"No index goes beyond {seen}. The state of the stock in {last} is a projection from "
            "then, with the catches."
        )
