"""Chapter 19."""

from __future__ import annotations

import warnings
from functools import cache, partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from .... import datasets, projection, seabirds, stats, style
from ...._common._types import Array
from ....datasets.generated._pilchard import assess
from ....errors import AssumptionWarning
from ...exercises.answers import Answer, Number, Pick
from ...exercises.building import Advice, Function, Plot
from ...exercises.exercise import Exercise
from .explorers import unfished_pilchard


@Exercise.of(
    "19.1",
    hint="Square a and b and add them, for each wave. Divide the largest total by the sum of all "
    "four. The period of wave k is the number of years over k.",
    lesson="With only four waves, noise gives its highest a share above 0.77 one time in twenty. "
    "A short record can hardly ever show a cycle.",
)
def strongest_wave() -> dict[str, Answer]:
    power = np.array([2, 6, -1, 3]) ** 2 + np.array([1, -4, 2, 3]) ** 2
    k, amplitude = int(power.argmax()) + 1, np.sqrt(power)
    periods = {
        "That is k, the number of times that the wave fits into the record.": k,
        "That is the frequency, in waves a year. Turn it upside down.": k / 9,
        "The waves are numbered from 1, not from 0.": 9 / (k - 1),
    }
    shares = {
        "That shares out the amplitudes. Use their squares.": amplitude.max() / amplitude.sum(),
        "The total must include the strongest wave too.": power.max() / (power.sum() - power.max()),
    }
    return {"period": Number(9 / k, periods), "share": Number(power.max() / power.sum(), shares)}


@Exercise.of(
    "19.2",
    hint="The fish aged 3 in 1960 were born in 1957, and those aged 4 in 1956. Multiply each "
    "year's guano by the mass at that age and by np.exp(-0.5 * age), then add.",
    lesson="The older fish are heavier, but deaths outweigh growth, so the youngest age counts "
    "most. That is why ages 3 to 6 showed up as a lag of 3 years.",
)
def two_year_classes() -> dict[str, Answer]:
    guano = datasets.load("guano_lamberts_bay")["guano"]
    mass = datasets.load("pilchard_mass_at_age")["mass"].loc[3:4]

    def index(M: float = 0.5) -> float:
        return seabirds.adult_biomass(guano.index, guano, mass=mass, M=M)[1960]

    per_recruit = (mass * np.exp(-0.5 * mass.index.to_numpy())).sum()
    mistakes = {
        "That lets every recruit survive.": index(M=0),
        "That takes off one year's deaths, not 3 or 4 years'.": index(M=0) * np.exp(-0.5),
        "That uses the guano of 1960. Go back to the years of birth.": guano[1960] * per_recruit,
    }
    return {"biomass": Number(index(), mistakes)}


@Exercise.of(
    "19.3",
    hint="Food is guano / birds**0.5. Work it out for each year, and divide the later by the "
    "earlier.",
    lesson="Part of the fall in guano was a fall in birds. The exponent decides how much: from "
    "0 to 1, the answer runs from 0.50 to 0.78.",
)
def fewer_birds() -> dict[str, Answer]:
    guano, birds = 150 / 300, 6400 / 10_000
    mistakes = {
        "That is the guano, with no allowance for the birds.": guano,
        "That uses an exponent of 1.": guano / birds,
        "Divide by the birds' term; do not multiply.": guano * birds**0.5,
        "That is the earlier year over the later.": birds**0.5 / guano,
    }
    return {"food": Number(guano / birds**0.5, mistakes)}


@Exercise.of(
    "19.4",
    hint="The series that leads comes first: lf.stats.lagged_correlation(both.index, "
    'both["guano"], both["catch"]). Compare the result\'s p_value with 0.05.',
    lesson="The correlation is high and the lag is plausible. But one peak followed by another "
    "is a single event, however many years it spans, and landings also follow the fleet.",
)
def guano_and_landings() -> dict[str, Answer]:
    tables = [datasets.load(name) for name in ("guano_lamberts_bay", "pilchard_landings")]
    both = pd.concat(tables, axis=1).loc[1949:1971]
    with warnings.catch_warnings(action="ignore", category=AssumptionWarning):
        test = stats.lagged_correlation(both.index, both["guano"], both["catch"])
        reverse = stats.lagged_correlation(both.index, both["catch"], both["guano"])
    mistakes = {
        "That is the correlation within the same year.": test.table["r"].iloc[0],
        "That has the landings leading. Put the guano first.": reverse.r,
    }
    reasons = {
        "yes": "Look at the p-value, and at how few independent years these series are worth.",
        "no": "The p-value is below 0.05, even allowing for the lags tried.",
    }
    return {"r": Number(test.r, mistakes), "convincing": Pick.among(test.p_value < 0.05, reasons)}


@Exercise.of(
    "19.5",
    hint="Pass recruit_index=guano.loc[:1964] with the other settings. Then take "
    'fit.biomass(spawning_mass).loc[1968, "estimate"].',
    lesson="The doubtful years of guano were propping up the estimate, which was 28 with them. "
    "That is the direction of error that a change of diet would cause.",
)
def shorter_index() -> dict[str, Answer]:
    guano = datasets.load("guano_lamberts_bay")["guano"]
    fit, stock = assess(recruit_index=guano.loc[:1964])
    total = fit.biomass()["estimate"][1968]
    mistakes = {
        "That still uses the guano up to 1971.": assess()[1]["estimate"][1968],
        "That counts fish of all ages. Give biomass the spawning mass.": total,
    }
    return {"spawners": Number(stock["estimate"][1968], mistakes)}


@Exercise.of(
    "19.6",
    hint="The model expects the guano to be q times the recruits, with one q for all years and "
    "some random error. Which fault can neither q nor the error account for?",
    lesson="An index may be far too low, and noisy, and still serve. What spoils it is a factor "
    "that drifts. So ask how a record was collected, and whether that changed.",
)
def which_fault() -> dict[str, Answer]:
    faults = {
        "rain": "The same share is lost each year. That only makes q smaller.",
        "scales": "Random errors blur the index, but have no trend. recruit_sd allows for them.",
    }
    sizes = {"too large": "Less guano is collected, and the model reads less guano as fewer fish."}
    return {"fault": Pick("prices", faults), "latest": Pick("too small", sizes)}


PERSISTENCE = (0, 0.4, 0.8)


def _correlations(x: Array, y: Array, max_lag: int) -> Array:
    """A row for each lag. Years run down x and y, which may hold a record in each column."""
    rows = []
    for lag in range(max_lag + 1):
        a, b = (part - part.mean(axis=0) for part in (x[: len(x) - lag], y[lag:]))
        rows.append((a * b).sum(axis=0) / np.sqrt((a**2).sum(axis=0) * (b**2).sum(axis=0)))
    return np.array(rows)


def _best_match(x: Array, y: Array, max_lag: int) -> float:
    return float(_correlations(x, y, max_lag).max())


def _slipped(x: Array, y: Array, max_lag: int, *, slip: str) -> float:
    r = _correlations(y, x, max_lag) if slip == "reversed" else _correlations(x, y, max_lag)
    results = {"short": r[:-1].max(), "from 1": r[1:].max(), "sign": abs(r).max()}
    return float(r.argmax() if slip == "lag" else results.get(slip, r.max()))


@cache
def _by_chance(persistence: float) -> Array:
    """The best matches of many pairs of unrelated records."""
    values = np.random.default_rng(1).standard_normal((25, 2, 10_000))
    for year in range(1, 25):
        values[year] = persistence * values[year - 1] + np.sqrt(1 - persistence**2) * values[year]
    return _correlations(values[:, 0], values[:, 1], 8).max(axis=0)


def _level(persistence: float) -> float:
    return float(np.quantile(_by_chance(persistence), 0.95))


def _model_plot(ax: Axes) -> None:
    """The correlation that chance passes one time in twenty rises from 0.55 with no persistence
    to 0.75 with a persistence of 0.8. There it is above the consultant's 0.70."""
    ax.plot(PERSISTENCE, [_level(each) for each in PERSISTENCE], "o-", label="simulated chance")
    ax.axhline(0.7, color=style.GREY, linestyle="--", label="the consultant's")
    ax.set(xlabel="persistence", ylabel="correlation passed 1 time in 20", ylim=(0, 1))
    ax.legend(loc="lower right")


@Exercise.of(
    "19.7",
    hint=(
        "Loop over range(max_lag + 1). At each lag, correlate x[: len(x) - lag] with y[lag:], and "
        "keep the result in a list. Return the max of the list.",
        "Use two loops: over the persistences, and inside it over 1,000 pairs. One pair's match is "
        "best_match(record(persistence), record(persistence), 8).",
        "Set the consultant's 0.70 beside your figure. Then think what new evidence would be free "
        "of the search among lags.",
    ),
    lesson="One lag, chosen beforehand, between records without persistence would need only 0.34. "
    "Searching among lags and persistence together more than double that.",
)
def a_match_by_chance() -> dict[str, Answer]:
    x = np.array([3.0, 7, 4, 9, 2, 6, 8, 1, 5, 7])
    inputs = [
        (x[:7], np.array([5.0, 4, 8, 4, 9, 4, 6]), 2),
        (x, np.array([6.0, 3, 5, 2, 6, 5, 8, 3, 4, 9]), 3),
        (x, np.array([4.0, 6, 5, 7, 1, 7, 6, 3, 4, 9]), 2),
        (x, np.array([8.0, 3, 6, 1, 9, 5, 2, 8, 6, 4]), 1),
    ]
    slips = {
        "reversed": "That lets y lead. Pair each x with a later y.",
        "short": "That stops one lag short. Use range(max_lag + 1).",
        "from 1": "That leaves out the lag of 0.",
        "sign": "That drops the minus signs. A negative correlation counts as low.",
        "lag": "That is the best lag. Return its correlation.",
    }
    mistakes = {words: partial(_slipped, slip=slip) for slip, words in slips.items()}
    levels = {
        "That is too low. Use a persistence of 0.8 in both records, and all nine lags.": _level(0),
        "That is the average match. Take the 0.95 quantile.": _by_chance(0.8).mean(),
    }
    return {
        "best_match": Function(_best_match, inputs, mistakes),
        # From 1,000 pairs the answer has a standard error of 1.3%.
        "needed": Number(_level(0.8), levels, tolerance=0.06),
        "plot": Plot(_model_plot),
        "advice": Advice(
            "Two unrelated records as short and persistent as these match at 0.70 or better about "
            "one time in eleven, when nine lags are tried. The fry may foretell the catch rate, "
            "but these 25 years do not show it. Do not set quotas from them yet: fix the lag now, "
            "write down a forecast each year, and see whether the forecasts come true."
        ),
    }


@Exercise.of(
    "19.8",
    hint="The slope is 1 - np.log(20). Then look at lf.projection.stability(stock(2)), and the "
    "same for stock(4). A stock cycles if its factor is above 1.",
    lesson="The two stocks have the same slope, but only one cycles. Late spawners have a longer "
    "delay, and here fewer year classes over which to average out a strong one.",
)
def early_or_late() -> dict[str, Answer]:
    early, late = (
        projection.stability(unfished_pilchard(20, mature=age)).iloc[0] for age in (2, 4)
    )
    slopes = {
        "That uses a logarithm to base 10. Use np.log.": 1 - np.log10(20),
        "That leaves out the 1.": -np.log(20),
        "Check the sign: more spawners give fewer recruits here.": -late["slope"],
    }
    reasons = {
        "both": "A slope below -1 is needed for a cycle, but is not enough. Look at the factors.",
        "neither": "One of the factors is above 1, so that stock's swings grow.",
        "early": "That stock has a period, but its factor is below 1, so its swings fade.",
        "late": "That stock has a period, but its factor is below 1, so its swings fade.",
    }
    cycling = ["neither", "early", "late", "both"][(early["factor"] > 1) + 2 * (late["factor"] > 1)]
    periods = {"That is the period of the stock that matures at 2.": early["period"]}
    return {
        "slope": Number(late["slope"], slopes),
        "cycling": Pick.among(cycling, reasons),
        "period": Number(late["period"], periods),
    }
