"""Runs every estimator that suits some data, and gathers the warnings that speak of a slip."""

import re
import warnings

import numpy as np

import linefish as lf

TABLES = [
    "anchovy_catch_at_age",
    "elf_catch_at_age",
    "hake_catch_at_age",
    "hake_landed_numbers",
    "pilchard_catch_at_age",
    "simulated_trawl_catches",
    "whiting_catch_at_age",
]
SLIP = re.compile(
    "it is a plus group|like a plus group|far from the curve|far beyond all|two bands|swapped"
    "|look like ages|in twelves|oldest age is|named as|no row for age|same unit"
    "|had been falling|mistyped year"
)


def alarms(*calls):
    """What the calls say of slips, in a warning or in a refusal to fit."""
    said = []
    for call in calls:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", lf.AssumptionWarning)
            try:
                call()
            except lf.FitError as error:
                said.append(str(error))
        said += [str(warning.message) for warning in caught]
    return [words for words in said if SLIP.search(words)]


def of_sizes(age, size):
    return alarms(
        *(
            lambda m=model, e=error: lf.growth.fit(age, size, model=m, error=e)
            for model in ("von_bertalanffy", "gompertz", "putter")
            for error in ("additive", "multiplicative")
        )
    )


def of_ages(age, catch):
    peak = np.asarray(age)[np.argmax(catch)]

    return alarms(
        lambda: lf.mortality.catch_curve(age, catch),
        lambda: lf.mortality.mean_age(age, catch, full_age=peak),
        lambda: lf.mortality.whole_catch_curve(age, catch, M=0.1),
    )


def of_lengths(lower, count):
    lower, count = np.asarray(lower), np.asarray(count)
    peak, top = lower[count.argmax()], lower[count > 0].max() + lower[1] - lower[0]
    growth, between = {"linf": 1.1 * top, "k": 0.2}, (peak, top)
    return alarms(
        lambda: lf.mortality.length_converted(lower, count, **growth, between=between),
        lambda: lf.mortality.size_specific(lower, count, **growth, between=between),
        lambda: lf.mortality.mean_length(lower, count, **growth, full_length=peak),
        lambda: lf.mortality.powell_wetherall(lower, count, between=between),
        lambda: lf.ageing.slicing(lower, count, **growth, t0=0),
    )


def of_line(x, y):
    return alarms(lambda: lf.stats.linear(x, y), lambda: lf.stats.functional(x, y))
