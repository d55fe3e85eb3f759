"""Jones's length cohort analysis: numbers and fishing mortality from the catch at length."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from .._checking import _inputs, _slips
from .._checking._lengths import SLACK, Frequency, length_frequency, lower_limits
from .._common._display import figures
from .._common._types import Array, ArrayLike, Seed
from ..errors import DataError, caution
from ..mortality.from_lengths import _classes
from ._by_class import Classes
from ._class_steps import METHODS, Steps
from ._jones_fit import LengthCohorts, Stocks
from .thompson_and_bell import steps_for


def cohort_analysis(
    lower: ArrayLike,
    count: ArrayLike,
    *,
    linf: float,
    k: float,
    M: Any,
    terminal_E: float = 0.5,
    method: str = "jones",
    pool_from: float | None = None,
    total_catch: float | None = None,
    measured: float | None = None,
    M_sd: float = 0.0,
    linf_sd: float = 0.0,
    k_sd: float = 0.0,
    growth_samples: Any = None,
    terminal_E_sd: float = 0.0,
    n: int = 1000,
    rng: Seed = 0,
) -> LengthCohorts:
    r"""Work back from the longest fish to the number in the sea, and F, in each class (Jones 1984).

    A fish takes :math:`\Delta t = \ln[(L_\infty - L_1) / (L_\infty - L_2)] / k` years to grow
    through a class. With :math:`H = e^{M \Delta t / 2}`, the number that enter it in a year is

    .. math:: N_i = (N_{i+1} H + C_i) H, \qquad F_i = \frac{M C_i}{N_i - N_{i+1} - C_i}

    The last class with fish is open, and starts the chain with :math:`N = C / E`. It assumes a
    steady state, so use the mean catch of several whole years. It also assumes that all fish follow
    one growth curve, which is least true near linf.

    Parameters
    ----------
    lower, count : array-like
        The lower limit of each class, and the number caught in it in a year. A sample will serve:
        F is the same, but the numbers are then only for a catch of that size.
    linf, k : float
        Von Bertalanffy's asymptote, in the unit of `lower`, and his rate, per year.
    M : float, array-like or function
        Natural mortality per year: for all fish, for each class, or at any length.
    terminal_E : float
        The share of deaths that fishing causes in the open class, F / Z. It is a guess.
    method : {"jones", "exact"}
        Jones's approximation takes each class's catch at one moment. There is a warning where that
        is poor. ``"exact"`` solves the catch equation instead.
    pool_from : float, optional
        The length from which to add all fish into the open class. About 0.8 of linf is wise.
    total_catch : float, optional
        The number of fish caught in a year, to which the counts are raised.
    measured : float, optional
        The number of fish that were measured. Give it if the counts are shares or already raised,
        or are from few catches of similar fish, which are worth fewer than their number.
    M_sd, linf_sd, k_sd : float
        The doubt in each, as the standard deviation of its logarithm: 0.2 is about 20%.
    growth_samples : bootstrap or pandas.DataFrame, optional
        Pairs of ``linf`` and ``k``, as from a growth fit's ``bootstrap()``, in place of `linf_sd`
        and `k_sd`. Pairs keep the way that a high linf goes with a low k.
    terminal_E_sd : float
        The standard deviation of `terminal_E`, such as 0.15.
    n, rng : int
        The number of times that the sample and the doubtful values are drawn again for the
        intervals, and the seed. The estimates do not depend on them.

    Returns
    -------
    LengthCohorts
        With ``recruits`` and ``mean_F``; and ``numbers`` and ``fishing_mortality`` by class. Its
        ``predict`` gives Thompson and Bell's table.

    Examples
    --------
    >>> import linefish as lf
    >>> catch = [90, 260, 240, 130, 60, 30]
    >>> stock = lf.lengths.cohort_analysis(range(20, 38, 3), catch, linf=50, k=0.4, M=0.5)
    >>> stock.fishing_mortality.round(2).tolist()
    [0.3, 1.08, 1.53, 1.5, 1.33, 0.5]
    """
    _inputs.choice("method", method, METHODS)
    fish, (linf, k) = length_frequency(lower, count).sized(measured), _classes.growth(linf, k)
    E = _inputs.number("terminal_E, the share F / Z,", terminal_E, above=0, below=1)
    notes, size = list(fish.notes), fish.measured
    last = _open_class(fish, linf, pool_from, notes)
    catch = np.append(fish.count[:last], fish.count[last:].sum())
    if total_catch is not None:
        catch *= _inputs.number("total_catch", total_catch, above=0) / catch.sum()
    given = lower_limits(lower)
    given = given.copy() if isinstance(given, pd.Series) else _inputs.numeric("lower", given)
    classes = Classes(fish.lower[: last + 1], fish.width, given, _inputs.numeric("count", count))
    steps = steps_for(classes, linf, k, M, method, notes)
    best = Stocks.of(steps, catch[None], E)
    notes += map(caution, _doubts(best, E, size * catch / catch.sum(), bool(terminal_E_sd)))

    doubts = {"M": M_sd, "linf": linf_sd, "k": k_sd, "terminal_E": terminal_E_sd}
    n, random = _inputs.whole("n", n, at_least=20), _inputs.generator(rng)
    others, Es = _other_lives(steps, E, doubts, growth_samples, n, random)
    draws = None
    if np.isfinite(size):
        # The trace of a fish in each class gives an empty one an upper limit above zero.
        shares = random.dirichlet(size * catch / catch.sum() + 0.25, n)
        draws = Stocks.of(others, catch.sum() * shares, Es)
    if total_catch is None:
        notes.append(
            f"The numbers are for a catch of {figures(catch.sum())} fish a year. If the counts are "
            "a sample, give total_catch. F does not depend on it."
        )
    if growth_samples is not None:
        doubts |= {"linf": 1, "k": 1}
        notes += _about_growth(growth_samples, others, linf, k)
    notes.append(_about_intervals(size, doubts, measured is not None or total_catch is not None))
    index = pd.Index(classes.lower, name="lower")
    return LengthCohorts(
        title=f"Length cohort analysis by {METHODS[method]}; mean F from {index[best.median]:g} up",
        params=best.estimates(best.median).iloc[0].rename(None),
        se=(draws or best).estimates(best.median).std(),
        notes=tuple(notes),
        catch=pd.Series(catch, index, name="catch"),
        numbers=pd.Series(best.numbers[0], index, name="numbers"),
        fishing_mortality=pd.Series(best.F[0], index, name="F"),
        mean_numbers=pd.Series(best.mean_numbers[0], index, name="mean_numbers"),
        mean_F_from=float(index[best.median]),
        _classes=classes,
        _best=best,
        _draws=draws,
        _label=fish.label,
    )


def _open_class(fish: Frequency, linf: float, pool_from: Any, notes: list[str]) -> int:
    """The place of the class that takes in all longer fish."""
    slack, held = SLACK * fish.width, np.flatnonzero(fish.count)
    beyond = fish.count[fish.lower >= linf - slack].sum() / fish.count.sum()
    if beyond > 0.2:
        raise DataError(
            f"{beyond:.0%} of the fish are longer than linf ({linf:g}): they measure "
            f"{_classes.span(fish, fish.count > 0)}. The growth curve gives such fish no age. "
            "Check linf, and that both are in one unit."
        )
    last = min(held[-1], int((fish.lower < linf - slack).sum()) - 1)
    if pool_from is not None:
        start = _inputs.number("pool_from", pool_from, above=0)
        if start >= linf:
            raise DataError(f"pool_from ({start:g}) must be below linf ({linf:g}).")
        last = min(last, int((fish.lower <= start + slack).sum()) - 1)
    if last <= held[0]:
        raise DataError(
            "A cohort analysis needs fish in at least one class below the open one. The fish "
            f"measure {_classes.span(fish, fish.count > 0)}, and linf is {linf:g}. Use narrower "
            f"classes{'' if pool_from is None else ', or a greater length for pool_from'}."
        )
    if beyond > (0 if pool_from is None else 0.05):
        notes.append(
            caution(
                f"The fish reach {fish.upper[held[-1]]:g}, but linf is {linf:g}. All from "
                f"{fish.lower[last]:g} up were added into the open class. Near linf, length says "
                f"little about age, so check linf, and give pool_from={0.8 * linf:.3g} or so."
            )
        )
    elif (far := fish.count[fish.lower >= 1.1 * linf - slack].sum() / fish.count.sum()) > 0.01:
        notes.append(
            caution(
                f"{far:.0%} of the fish are over a tenth longer than linf ({linf:g}). If linf is "
                "too low, so is F."
            )
        )
    elif fish.lower[last] > 0.9 * linf:
        notes.append(
            caution(
                f"The classes run to {fish.lower[last]:g}, close to linf ({linf:g}). There a few "
                "fast growers are taken for very old fish, so F is unreliable. Give "
                f"pool_from={0.8 * linf:.3g} or so."
            )
        )
    elif pool_from is None and held[-1] < len(fish.count) - 1:
        notes.append(f"The classes from {fish.upper[last]:g} up are empty, and were left out.")
    notes += _slips.told(_slips.far_linf(linf, fish.upper[held[-1]]), _classes.strays(fish))
    return int(last)


def _doubts(best: Stocks, E: float, fish: Array, E_is_doubted: bool) -> list[str]:
    """Whether the approximation is poor, the guess matters, or the fish in each class are few."""
    steps, catch, found = best.steps, best.catch, []
    if not steps.exact:
        exact = Stocks.of(replace(steps, exact=True), catch, E).F[0]
        error = np.abs(best.F[0] / np.where(exact > 0, exact, np.inf) - 1) * (exact > 0)
        if (poor := (error > 0.1) & (catch[0] >= 0.01 * catch.sum())).any():
            found.append(
                f"So many fish die while crossing the class from "
                f"{_inputs.listed(steps.lower[poor])} that Jones's approximation puts F up to "
                f'{error[poor].max():.0%} out there. Use method="exact", or narrower classes.'
            )
    guesses = special.expit(special.logit(E) + np.log([0.5, 2]))  # half and twice the F
    low, high = (
        Stocks.of(steps, catch, guess).estimates(best.median)["mean_F"][0] for guess in guesses
    )
    if high > 2 * low and not E_is_doubted:
        found.append(
            f"The result hangs on terminal_E: {guesses[0]:.2f} gives a mean F of {low:.2g}, and "
            f"{guesses[1]:.2f} gives {high:.2g}. Too few fish are caught before the open class "
            "for the guess to be forgotten. Give terminal_E_sd, to carry that into the intervals."
        )
    if fish.sum() < 105:  # rounded percentages may add up to over 100
        found.append(
            f"Only {fish.sum():.0f} fish were measured, so F in each class is rough, and so are "
            "the intervals. If the counts are percentages or thousands, give measured."
        )
    return found


def _other_lives(
    steps: Steps,
    E: float,
    doubts: dict[str, Any],
    growth: Any,
    n: int,
    random: np.random.Generator,
) -> tuple[Steps, Array]:
    """`n` life histories and terminal values that the doubts allow."""
    M_sd, linf_sd, k_sd, E_sd = (
        _inputs.number(f"{name}_sd, a fraction,", sd, at_least=0, at_most=most)
        for (name, sd), most in zip(doubts.items(), (1, 0.3, 1, 0.3), strict=True)
    )
    z = random.standard_normal((4, n, 1))
    linf, k = steps.linf * np.exp(linf_sd * z[0]), steps.k * np.exp(k_sd * z[1])
    if growth is not None:
        if linf_sd or k_sd:
            raise DataError("Give either growth_samples, or linf_sd and k_sd.")
        linf, k = random.choice(_pairs(growth, steps), n).T[:, :, None]
    others = replace(steps, linf=linf, k=k, M=steps.M * np.exp(M_sd * z[2]))
    # Far out in the tails, M is held where its exponential can still be worked with.
    total = np.where(others.open, 0, others.M * others.years).sum(axis=1, keepdims=True)
    others = replace(others, M=others.M / np.maximum(total / 200, 1))
    spread = min(E_sd / (E * (1 - E)), 2.0)  # on the log odds, which keeps E between 0 and 1
    return others, special.expit(special.logit(E) + spread * z[3])


def _pairs(growth: Any, steps: Steps) -> Array:
    """Rows of linf and k, from a bootstrap or a table."""
    table = getattr(growth, "samples", growth)
    usable = isinstance(table, pd.DataFrame) and {"linf", "k"} <= set(table.columns)
    if not usable or getattr(growth, "method", "") == "jackknife":
        raise DataError(
            "growth_samples must be a growth fit's .bootstrap(), or a table with the columns "
            "linf and k."
        )
    data = _inputs.sample(linf=table["linf"], k=table["k"])
    for name in ("linf", "k"):
        data.require(name, data[name] > 0, "above zero")
    if not 0.5 < (usual := np.median(data["linf"])) / steps.linf.item() < 2:
        raise DataError(
            f"In growth_samples linf is about {usual:.3g}, but linf is {steps.linf.item():g}. "
            "Check that both are for one stock, and in one unit."
        )
    return np.column_stack([data["linf"], data["k"]])


def _about_growth(growth: Any, others: Steps, linf: float, k: float) -> list[str]:
    """Pass on the notes of the growth curves, and warn if they lie apart from the one used."""
    notes = [f"Of the growth curves: {note}" for note in getattr(growth, "notes", ())]
    for name, value, drawn in (("linf", linf, others.linf), ("k", k, others.k)):
        if not 0.95 * drawn.min() <= value <= 1.05 * drawn.max():
            notes.append(
                caution(
                    f"{name} is {value:g}, but in growth_samples it runs from {drawn.min():.3g} to "
                    f"{drawn.max():.3g}. The intervals are for those, and may miss the estimates."
                )
            )
    return notes


def _about_intervals(size: float, doubts: dict[str, Any], told: bool) -> str:
    """What the intervals hold, and what they leave out."""
    if np.isnan(size):
        return (
            "The counts are not whole numbers, so the size of the sample is unknown. Give "
            "measured for intervals."
        )
    words = f"The intervals are for a sample of {size:,.0f} fish"
    words += "." if told else ". If the counts were raised, give measured."
    if exact := [name for name, sd in doubts.items() if not sd]:
        words += f" They take {_inputs.listed(exact)} as exact, unless you give {exact[0]}_sd"
        words += " and the like." if len(exact) > 1 else "."
    return words
