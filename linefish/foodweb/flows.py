"""The totals of a table of who eats whom, in which some flows are unknown."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .. import style
from .._checking import _inputs, _labels
from .._common import _display
from .._common._types import ArrayLike
from ..errors import DataError, caution
from ..result import Frozen

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Budget(Frozen, _display.Shown):
    """The least and the most that each total of a food web can be.

    These bounds allow for unknown flows only, and not for error in the known ones.

    Attributes
    ----------
    lower, upper : pandas.DataFrame
        A row for each group, with ``production``, ``consumption``, ``turnover`` (production over
        biomass) and ``efficiency`` (production over consumption). The two are equal where all is
        known. ``upper`` is infinite where an unknown part leaves no limit. Both are NaN where the
        table has nothing to add up, as for the consumption of plants.
    notes : tuple of str
        How to read the totals, and any that are impossible.
    """

    lower: pd.DataFrame
    upper: pd.DataFrame
    notes: tuple[str, ...]
    _flows: pd.DataFrame

    def summary(self) -> pd.DataFrame:
        """The totals as text: a number, a bound such as ``≥ 112``, or ``?`` if there is none."""
        words = np.vectorize(_bound)(self.lower, self.upper)
        return pd.DataFrame(words, index=self.lower.index, columns=self.lower.columns)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the table of flows: a dot that grows with each known one, and a ? for the others."""
        ax = style.panels(size=(7.5, 6)) if ax is None else ax
        flows, groups = self._flows, self.lower.index
        prey, predators = (groups[groups.isin(flows[side])] for side in ("prey", "predator"))
        x, y = predators.get_indexer(flows["predator"]), prey.get_indexer(flows["prey"])
        size = flows["flow"].to_numpy()
        if (known := size > 0).any():
            powers = np.log10(size[known] / size[known].min())
            area = (2 + 14 * powers / max(powers.max(), 1)) ** 2
            ax.scatter(x[known], y[known], area, color=style.BLUE, linewidths=0)
        for place in zip(x[np.isnan(size)], y[np.isnan(size)], strict=True):
            ax.text(place[0], place[1], "?", color=style.RED, ha="center", va="center")
        ax.set_xticks(range(len(predators)), map(style.literal, predators), rotation=90)
        ax.set_yticks(range(len(prey)), map(style.literal, prey))
        ax.set(xlim=(-0.7, len(predators) - 0.3), ylim=(len(prey) - 0.3, -0.7))
        ax.set(xlabel="predator", ylabel="prey", title="Dots widen with the logarithm of the flow")
        return ax

    def _shown(self) -> tuple[str, pd.DataFrame, tuple[str, ...]]:
        return (
            f"Food budget of {_inputs.counted(len(self._flows), 'flow')}",
            self.summary(),
            self.notes,
        )


def budget(
    prey: ArrayLike,
    predator: ArrayLike,
    flow: ArrayLike,
    *,
    biomass: Mapping[str, float] | pd.Series | None = None,
) -> Budget:
    r"""Add up the flows out of and into each group of a food web (Bergh 1986, section 2.7).

    .. math:: P_i = \sum_j f_{ij}, \qquad Q_j = \sum_i f_{ij}

    :math:`f_{ij}` is the mass of prey i that predator j takes in a year. Q is consumption. P is
    production only if biomass is steady and the table holds every fate, the fishery included.
    An unknown flow is never counted as zero: a total with an unknown part is a lower bound, and
    a ratio of two such totals has no bound at all.

    Parameters
    ----------
    prey, predator : array-like
        The names of the two groups, in a row for each flow that is thought to occur. Capitals and
        surrounding spaces are ignored.
    flow : array-like
        Mass per year, in one unit throughout. Leave it empty (NaN) where it is unknown.
    biomass : mapping or pandas.Series, optional
        The biomass of each group by name, in the same unit of mass, where it is known.

    Returns
    -------
    Budget

    Examples
    --------
    >>> import linefish as lf
    >>> web = lf.foodweb.budget(["sprat", "sprat"], ["cod", "seal"], [30, None])
    >>> web.summary().loc["sprat", "production"]
    '≥ 30'
    """
    notes: list[str] = []
    rows = _inputs.aligned({"prey": prey, "predator": predator, "flow": flow}, notes)
    if not len(rows):
        raise DataError("There are no data: prey, predator and flow came without a single value.")
    named = _names("prey", prey, rows) + _names("predator", predator, rows)
    codes, spelt = _labels.coded("group", pd.Series(named))
    eaten, eaters = np.split(spelt.to_numpy()[codes.astype(int)], 2)
    table = pd.DataFrame(
        {
            "prey": eaten,
            "predator": eaters,
            "flow": _inputs.numeric("flow", flow),
        }
    )
    if (negative := (table["flow"] < 0).to_numpy()).any():
        raise DataError(
            f"flow is negative in row {_inputs.listed(rows[negative])}. Leave unknown flows empty."
        )
    if (again := table.duplicated(["prey", "predator"]).to_numpy()).any():
        food, eater, _ = table[again].iloc[0]
        raise DataError(
            f"The flow from {food} to {eater} is given again in row {rows[again][0]}. "
            "Give each pair once."
        )
    groups = pd.Index(pd.concat([table["prey"], table["predator"]]).unique())
    mass, doubts = _biomass(biomass, groups)
    notes += doubts

    def totals(side: str, unknown: float) -> pd.Series:
        return table["flow"].fillna(unknown).groupby(table[side]).sum().reindex(groups)

    def bounds(unknown: float, opposite: float) -> pd.DataFrame:
        production = totals("prey", unknown)
        return pd.DataFrame(
            {
                "production": production,
                "consumption": totals("predator", unknown),
                "turnover": production / mass.fillna(opposite),
                "efficiency": production / totals("predator", opposite),
            }
        )

    lower, upper = bounds(0, np.inf), bounds(np.inf, 0)
    # Zero over zero is no answer, but the other bound may still be one.
    lower, upper = lower.mask(lower.isna() & upper.notna(), 0), upper.fillna(lower)
    if unknown := int(table["flow"].isna().sum()):
        notes.append(
            f"{unknown:,} of the {len(table):,} flows {'is' if unknown == 1 else 'are'} unknown. "
            "A total that includes one is only a lower bound (≥), and ? means that no bound can "
            "be given."
        )
    notes.append("Production counts only what the table shows to be eaten or caught.")
    if len(impossible := groups[lower["efficiency"] > 1]):
        notes.append(
            caution(
                f"More is taken from {_inputs.listed(impossible)} than it eats, which cannot last. "
                "Look for food that is missing from the table, or for mixed units."
            )
        )
    return Budget(lower=lower, upper=upper, notes=tuple(notes), _flows=table)


def _names(name: str, values: ArrayLike, rows: pd.Index) -> list[str]:
    given = _inputs.without_blanks(_inputs.column(name, values))
    if (missing := given.isna().to_numpy()).any():
        raise DataError(f"{name} has no name in row {_inputs.listed(rows[missing])}.")
    return [str(value).strip() for value in given]


def _biomass(biomass: Any, groups: pd.Index) -> tuple[pd.Series, list[str]]:
    """Each group's biomass, NaN where it is unknown, and a warning of names that match none."""
    if biomass is None:
        return pd.Series(np.nan, index=groups), []
    if not isinstance(biomass, Mapping | pd.Series):
        raise DataError('biomass must give each group by name, as in {"hake": 35, "anchovy": 130}.')
    given = pd.Series(biomass, dtype=object)
    spelt = {_labels.key(group): group for group in groups}
    names = [spelt.get(_labels.key(str(name)), str(name).strip()) for name in given.index]
    mass = pd.Series(_inputs.numeric("biomass", given), names)
    if mass.index.has_duplicates:
        raise DataError(f"biomass names {mass.index[mass.index.duplicated()][0]} more than once.")
    if (mass <= 0).any():
        raise DataError(
            f"biomass must be above zero, but is not for {_inputs.listed(mass.index[mass <= 0])}. "
            "Leave an unknown biomass empty."
        )
    notes = []
    if len(strays := mass.index.difference(groups)):
        notes.append(
            caution(
                f"biomass names {_inputs.listed(strays)}, which no flow does. Check the spelling."
            )
        )
    return mass.reindex(groups), notes


def _bound(lower: float, upper: float) -> str:
    """One total in words."""
    if np.isnan(lower):
        return "–"
    if lower == upper:
        return _display.figures(lower, 3)
    if np.isinf(upper):
        return f"≥ {_display.figures(lower, 3)}" if lower else "?"
    return f"≤ {_display.figures(upper, 3)}"
