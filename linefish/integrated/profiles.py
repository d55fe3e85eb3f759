"""The profile: how each source's misfit changes as one quantity is held at other values."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .. import style
from .._checking import _inputs
from .._common import _display
from .._common._progress import progress
from .._common._types import Array
from ..errors import DataError, caution
from ..result import Frozen
from ..stats.scoring import Misfit
from .likelihood import Guess, added, normal
from .search import PLAIN, Optimum, descend, headline, natural, scaled

if TYPE_CHECKING:
    from matplotlib.axes import Axes

ALLOWED = 3.84  # a rise in deviance that chance exceeds one time in twenty
POINTS, REACH = 11, 3.0  # the values tried, and how many standard errors they go either way
_OTHERS = ("catch", "recruitment", "other priors", "total")


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Profile(Frozen, _display.Shown):
    """The misfit of each source along one quantity, with all else fitted afresh at each value.

    Attributes
    ----------
    name : str
        The quantity.
    misfit : pandas.DataFrame
        A row for each value, and a column for each source, for the priors and for the ``total``.
        Each column is the deviance less its own lowest. A rise of under 3.84 could be chance.
    conflicts : tuple of (str, str)
        The pairs of sources that no value satisfies together.
    notes : tuple of str

    Examples
    --------
    >>> import linefish as lf
    >>> stock = lf.integrated.simulate([0.2] * 20, rng=1)
    >>> fit = lf.integrated.fit(stock.fish, stock.catches, M=0.2)
    >>> list(fit.profile("M", [0.15, 0.2, 0.3]).misfit)
    ['catch', 'cpue', 'lengths', 'ages', 'prior on M', 'recruitment', 'other priors', 'total']
    """

    name: str
    misfit: pd.DataFrame
    conflicts: tuple[tuple[str, str], ...]
    notes: tuple[str, ...]

    @property
    def best(self) -> pd.Series:
        """The value, of those tried, that suits each source best."""
        return self.misfit.idxmin().rename(self.name)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the total, and each source that has a view. A flat curve has none."""
        ax, table = style.axes(ax), self.misfit
        ax.plot(table["total"], color="black", linewidth=3, label="total")
        dashes = ("-", "--", "-.", (0, (1, 1)))
        for place, (name, rise) in enumerate(table.drop(columns="total").items()):
            if name not in _OTHERS or rise.max() > 1:
                colour = style.COLOURS[(place - 1) % len(style.COLOURS)]
                look: Any = {"color": colour, "linestyle": dashes[place % 4]}
                thin = name in _OTHERS or name == "prior on M"
                ax.plot(rise, label=style.literal(name), linewidth=1 if thin else 2, **look)
        ax.axhline(ALLOWED, color=style.GREY, linewidth=0.8)
        top = float(np.clip(1.1 * table.to_numpy().max(), 6, 25))
        unit = " (per year)" * (self.name in ("M", "F", "k"))
        ax.set(xlabel=self.name.replace("_", " ") + unit, ylim=(0, top))
        ax.set_ylabel("misfit above its own lowest")
        ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
        return ax

    def _shown(self) -> tuple[str, pd.DataFrame, tuple[str, ...]]:
        table = self.misfit.round(1).rename(index=_display.figures)
        return f"Misfit along {self.name}, each above its own lowest", table, self.notes


def profile(found: Optimum, name: str, values: Any) -> Profile:
    """Walk outwards from the fit, so that each search starts beside the last."""
    estimates = headline(found.guess)
    _inputs.choice("The quantity", name, list(estimates))
    centre, slopes = estimates[name]
    if not (spread := float(found.spread(slopes))):
        raise DataError(f"{name} is fixed in this fit, so it has no profile. Give it a prior.")
    if values is None:
        targets = centre + spread * np.linspace(-REACH, REACH, POINTS)
        values = natural(name, targets)
    else:
        values = np.unique(_inputs.numeric("values", values))
        low, high = -np.inf if name in PLAIN else 0, 1 if name == "spawning_ratio" else np.inf
        if len(values) < 2 or not ((values > low) & (values < high)).all():
            raise DataError(f"values must be two or more numbers between {low:g} and {high:g}.")
        targets = scaled(name, values)
    rows, starts = {}, dict.fromkeys((True, False), found.end.theta)
    for place in progress(np.argsort(np.abs(targets - centre)).tolist(), "Profile"):
        above = bool(targets[place] > centre)
        if held := _held(found, name, targets[place], min(spread, 0.5) / 15, starts[above]):
            rows[values[place]], starts[above] = _parts(held), held.theta
    notes = []
    if lost := [value for value in values if value not in rows]:
        words = f"No fit was found with {name} at {_inputs.listed(map(_display.figures, lost))}."
        if len(rows) < 2:
            raise DataError(f"{words} Try values nearer to {natural(name, centre):.3g}.")
        notes.append(caution(f"{words} The profile leaves that out."))
    table = pd.DataFrame.from_dict(rows, orient="index").sort_index().rename_axis(name)
    table -= table.min()
    allowed, best = table.drop(columns=list(_OTHERS), errors="ignore") < ALLOWED, table.idxmin()
    pairs = [(a, b) for a, b in combinations(allowed, 2) if not (allowed[a] & allowed[b]).any()]
    for first, second in pairs:
        notes.append(
            caution(
                f"No {name.replace('_', ' ')} suits both the {first} (best at {best[first]:.3g}) "
                f"and the {second} (best at {best[second]:.3g}). At least one is not what the "
                "model takes it to be, and the estimate depends on their weights."
            )
        )
    return Profile(name=name, misfit=table, conflicts=tuple(pairs), notes=tuple(notes))


def _held(found: Optimum, name: str, target: float, sd: float, theta: Array) -> Guess | None:
    """The best fit with a quantity at `target`, or None if it cannot be brought there.

    A stiff prior draws it most of the way. The prior is then moved by what is left.
    """
    aim = target

    def misfit(theta: Array) -> Misfit:
        guess = Guess(found.model, theta)
        value, slopes = headline(guess)[name]
        return added(guess.misfit, normal(np.array([aim - value]), slopes[None], sd))

    for _ in range(5):
        end = descend(found.model, theta, tolerance=1e-3, steps=60, misfit=misfit)
        theta, short = end.end.theta, target - headline(end.guess)[name][0]
        if abs(short) < sd / 20:
            return end.guess
        aim += short
    return None


def _parts(guess: Guess) -> dict[str, float]:
    parts = {name: part.deviance for name, part in guess.of_data.items()}
    about = guess.parameters.priors.about
    for name, kind in (("prior on M", "M"), ("recruitment", "recruitment")):
        if kind in about:
            parts[name] = guess.of_priors(about == kind).deviance
    total = guess.misfit.deviance
    return parts | {"other priors": total - sum(parts.values()), "total": total}
