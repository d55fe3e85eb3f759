"""What the length-based estimators share: the choice of classes, their doubts and their plot."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ... import style
from ..._checking import _inputs, _names, _slips
from ..._checking._lengths import SLACK, Frequency
from ..._common._types import Array
from ...errors import DataError, caution
from ...growth.curves import age_at_length

if TYPE_CHECKING:
    from matplotlib.axes import Axes

NEAR_LINF = 0.85  # beyond this share of linf, the lengths of many ages mix


def growth(linf: Any, k: Any) -> tuple[float, float]:
    """Check the two growth parameters."""
    return _inputs.number("linf", linf, above=0), _inputs.number("k", k, above=0)


def years(fish: Frequency, linf: float, k: float) -> Array:
    """The time taken to grow through each class."""
    return age_at_length(fish.upper, linf, k, 0) - age_at_length(fish.lower, linf, k, 0)


def span(fish: Frequency, used: np.ndarray) -> str:
    """The lengths that some classes cover, as words."""
    return f"{fish.lower[used][0]:g} to {fish.upper[used][-1]:g}"


def chosen(
    fish: Frequency, full_length: Any, between: Any, linf: float = np.inf, fewest: int = 3
) -> tuple[np.ndarray, list[str]]:
    """Mark the classes to use. The notes are the sample's own, and where the classes end."""
    wanted = "full_length, where full selection starts, or between to choose both ends"
    if _names.one_of(wanted, full_length=full_length, between=between)[0] == "between":
        return _inside(fish, between, linf, fewest), list(fish.notes)
    selected = from_full_length(fish, full_length, linf)
    # Sparse classes distort a line. One that a good class soon follows is a gap, and not the end.
    least = np.fmax(5 * fish.one, 0.01 * fish.count[selected].max()) * (1 - 1e-9)
    later = np.append(fish.count, [0, 0])
    sparse = selected & (fish.count < least) & (np.maximum(later[1:-1], later[2:]) < 2 * least)
    near = selected & (fish.upper > NEAR_LINF * linf + SLACK * fish.width)
    inside = selected & ~np.maximum.accumulate(sparse | near)
    if not (beyond := np.flatnonzero(selected & ~inside)).size:
        end, why = fish.upper[-1], "the lengths end"
    elif near[beyond[0]]:
        end, why = fish.lower[beyond[0]], f"the next class passes {NEAR_LINF:.0%} of linf"
    else:
        end, why = fish.lower[beyond[0]], "the next class has too few fish"
    if (found := int((fish.count[inside] > 0).sum())) < fewest:
        raise DataError(
            f"This method needs {fewest} length classes, and full_length = {full_length:g} leaves "
            f"{found}: at {end:g}, {why}. Choose both ends with between, or use other classes."
        )
    note = f"The classes used end at {end:g}, as {why}. To choose the end, give between."
    if (lost := fish.count[selected & ~near & ~inside].sum() / fish.count[selected].sum()) > 0.2:
        note = caution(
            f"{note} That leaves out {lost:.0%} of the fish from full_length up, so wider classes "
            "would make better use of them."
        )
    return inside, [*fish.notes, *[note] * bool(beyond.size)]


def from_full_length(fish: Frequency, full_length: Any, linf: float) -> np.ndarray:
    """Mark the classes that start at `full_length` or above."""
    asked, slack = _inputs.number("full_length", full_length, at_least=0), SLACK * fish.width
    if asked >= linf:
        raise DataError(
            f"full_length ({asked:g}) must be below linf ({linf:g}). Are both in one unit?"
        )
    used = fish.lower >= asked - slack
    if asked <= fish.lower[0] - fish.width + slack or (fish.count[used] > 0).sum() < 2:
        raise DataError(
            f"full_length is {asked:g}, but the fish measure {span(fish, fish.count > 0)}."
            " It is a length, not a row number, and needs two classes with fish from there up."
        )
    return used


def _inside(fish: Frequency, between: Any, linf: float, fewest: int) -> np.ndarray:
    """Mark the classes that lie wholly inside `between`."""
    if not isinstance(between, tuple | list | np.ndarray) or len(np.atleast_1d(between)) != 2:
        raise DataError(
            f"between must be two lengths, as in between=(13, 20), not {between!r:.60}."
        )
    low = _inputs.number("The first length of between", between[0])
    high = _inputs.number("The last length of between", between[1], above=low)
    slack = SLACK * fish.width
    inside = (fish.lower >= low - slack) & (fish.upper <= high + slack)
    if (found := int((fish.count[inside] > 0).sum())) < fewest:
        raise DataError(
            f"This method needs {fewest} length classes with fish, and the range from {low:g} to "
            f"{high:g} holds {found}. The fish measure {span(fish, fish.count > 0)}; between is in "
            "lengths, not row numbers, and takes the classes that lie wholly inside."
        )
    if (top := fish.upper[inside][-1]) >= linf - slack:
        raise DataError(
            f"The classes chosen reach {top:g}, but linf is {linf:g}, and the growth curve gives "
            "no age to a length from linf up. End between below linf, and check that both are in "
            "one unit."
        )
    return inside


def doubts(fish: Frequency, first: int, linf: float) -> list[str]:
    """Warn if `linf` does not suit the sample, or if the classes from `first` are still rising."""
    notes, longest = [], fish.upper[fish.count > 0][-1]
    if (over := fish.count[fish.lower >= linf].sum() / fish.count[first:].sum()) > 0.1:
        notes.append(
            caution(
                f"{over:.0%} of the fish from {fish.lower[first]:g} up are longer than linf "
                f"({linf:.4g}). Either linf is too small, or length says little about their age."
            )
        )
    if linf > 2 * longest:
        notes.append(
            caution(
                f"linf ({linf:.4g}) is over twice the length of the largest fish ({longest:g}). "
                "Check the units, and whether the gear catches large fish."
            )
        )
    # Count times growth rate follows the number alive, which cannot rise in a steady state.
    speed = np.maximum(linf - fish.middle[first:], 0)
    count = fish.count[first:]
    alive, peak = count * speed, int((count * speed).argmax())
    noise = np.sqrt(np.nan_to_num(fish.one) * count[[0, peak]] @ speed[[0, peak]] ** 2)
    if alive[peak] > 1.02 * alive[0] + 2 * noise:
        notes.append(
            caution(
                f"The catch curve still rises from {fish.lower[first]:g} to its peak in the class "
                f"from {fish.lower[first + peak]:g}. The smaller fish are probably not fully "
                "selected, which makes mortality look too low. Start beyond the peak. If instead "
                "many lengths were rounded to 5s or 10s, use classes of that width."
            )
        )
    return notes


def plus_group(fish: Frequency, advice: str, used: np.ndarray | None = None) -> str | None:
    """Whether the last class with fish is among those `used`, and looks like a plus group."""
    if used is not None and not used[np.flatnonzero(fish.count)[-1]]:
        return None
    return _slips.plus_group(fish.lower, fish.count, advice, kind="length")


def strays(fish: Frequency) -> str | None:
    """Whether a few fish are over twice as long as all the rest, which would move a mean."""
    held = np.flatnonzero(fish.count)
    for gap in np.flatnonzero(fish.lower[held[1:]] > 2 * fish.upper[held[:-1]]):
        far = held[gap + 1 :]
        if fish.count[far].sum() <= 0.05 * fish.count.sum():
            return (
                f"The class from {_inputs.listed(fish.lower[far])} lies far beyond all the other "
                f"fish, which end at {fish.upper[held[gap]]:g}. Look for a mistyped length or "
                "another unit: even one such fish can move the estimates."
            )
    return None


def draw(
    ax: Axes | None, x: Array, y: Array, used: np.ndarray, line: Array, labels: tuple[str, str]
) -> Axes:
    """Draw a point for each class, open if it was not used, and the line (intercept, slope)."""
    ax, rest = style.axes(ax), ~used & np.isfinite(x) & np.isfinite(y)
    style.points(ax, x[used], y[used], label="used")
    if rest.any():
        ax.plot(x[rest], y[rest], "o", color=style.GREY, markerfacecolor="none", label="not used")
    ends = x[used][[0, -1]]
    ax.plot(ends, line[0] + line[1] * ends, color=style.RED)
    ax.set(xlabel=style.literal(labels[0]), ylabel=style.literal(labels[1]))
    ax.legend(loc="upper right" if line[1] < 0 else "upper left")
    return ax


def above(values: Array) -> Array:
    """The sum of each class and all those above it."""
    return np.cumsum(values[..., ::-1], axis=-1)[..., ::-1]
