"""Two Schaefer stocks, one of which eats the other."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from .._checking import _inputs, _labels
from .._common._types import Array, ArrayLike
from ..errors import DataError, caution
from ..production.schaefer_fox import Stock, stock_of

NAMES = ["prey", "predator"]


@dataclass(frozen=True, kw_only=True)
class PredatorPrey:
    r"""A predator and its prey, in yearly steps. It is for exploring ideas, not for setting quotas.

    .. math::
        B_1' &= B_1 + P_1(B_1) - a B_1 B_2 - h_1 B_1 \\
        B_2' &= B_2 + P_2(B_2) + c\, a B_1 B_2 - h_2 B_2

    :math:`B_1` and :math:`B_2` are the biomasses of prey and predator, and a prime marks the next
    year. P is each stock's Schaefer production, and h the share of it that is taken each year by
    fishing and by anything else outside the model. Predators are never full, and have no ages.

    Parameters
    ----------
    prey, predator : linefish.production.Stock
        Each as it would be without the other, so the predator has other food. Both are in the
        same unit of mass. A Schaefer fit from `linefish.production.fit` may stand for its stock.
    attack : float
        a, the share of the prey that is eaten in a year for each unit of predator biomass.
    conversion : float
        c, the mass that predators gain for each unit of mass eaten.

    Examples
    --------
    >>> import linefish as lf
    >>> prey, predator = lf.production.Stock(r=1, K=1000), lf.production.Stock(r=0.4, K=100)
    >>> sea = lf.foodweb.PredatorPrey(prey=prey, predator=predator, attack=0.004, conversion=0.1)
    >>> sea.equilibrium(prey_taken=0.4, predator_taken=0.3).round().to_dict()
    {'prey': 357.0, 'predator': 61.0}
    """

    prey: Stock
    predator: Stock
    attack: float
    conversion: float

    def __post_init__(self) -> None:
        for name in NAMES:
            stock = stock_of(getattr(self, name))
            object.__setattr__(self, name, stock)
            if not isinstance(stock, Stock) or stock != Stock(r=stock.r, K=stock.K):
                raise DataError(
                    f"{name} must be a plain Schaefer stock, as in lf.production.Stock(r=0.4, "
                    f"K=1000), not {stock!r:.100}."
                )
        _inputs.number("attack", self.attack, at_least=0)
        _inputs.number("conversion", self.conversion, at_least=0, at_most=1)

    def equilibrium(self, *, prey_taken: float = 0.0, predator_taken: float = 0.0) -> pd.Series:
        """The steady biomasses, given the share of each that is taken every year.

        A stock that cannot persist has 0. There is a warning if the two would swing about these
        values and not settle.
        """
        r, K = np.array([[self.prey.r, self.predator.r], [self.prey.K, self.predator.K]])
        spare = r - _shares(prey_taken, predator_taken)
        # Each stock's yearly change, as a share of itself, is spare - effects @ biomass.
        effects = np.diag(r / K) + self.attack * np.array([[0, 1], [-self.conversion, 0]])
        for biomass in np.diag(np.maximum(spare, 0) * K / r):
            if (spare - effects @ biomass)[biomass == 0].max() <= 0:
                break  # one stock alone, and the other cannot grow from a few
        else:
            biomass = np.maximum(np.linalg.solve(effects, spare), 0)
        response = np.diag(1 + spare - effects @ biomass) - biomass[:, None] * effects
        if np.abs(np.linalg.eigvals(response)).max() > 1 + 1e-9:
            caution("This equilibrium is unstable: in yearly steps the stocks do not settle at it.")
        return pd.Series(biomass, index=NAMES)

    def project(
        self, start: ArrayLike, *, years: int, prey_taken: float = 0.0, predator_taken: float = 0.0
    ) -> pd.DataFrame:
        """The biomasses from year 0 to `years`. `start` holds the prey's, then the predator's.

        If a step would remove more than there is, that stock ends at 0, with a warning.
        """
        start = pd.Series(start) if isinstance(start, Mapping) else start
        if isinstance(start, pd.Series) and len(start) == 2 and not _labels.are_rows(start.index):
            order, doubts = _labels.matched("the model", pd.Index(NAMES), "start", start.index)
            start = start if order is None else start.iloc[order]
            for doubt in doubts:
                caution(doubt)
        first = _inputs.numeric("start", start)
        if len(first) != 2 or not (first >= 0).all():
            raise DataError(
                "start must be two biomasses of zero or more, the prey's and the predator's, "
                f"not {first.tolist()}."
            )
        taken, path = _shares(prey_taken, predator_taken), [first]
        for year in range(_inputs.whole("years", years, at_least=1)):
            now = path[-1]
            growth = np.array([self.prey.production(now[0]), self.predator.production(now[1])])
            eaten = min(self.attack * now[0] * now[1], max(now[0] + growth[0], 0))
            after = now + growth + eaten * np.array([-1, self.conversion]) - taken * now
            for name in np.array(NAMES)[(after <= 0) & (now > 0)]:
                caution(
                    f"In year {year} the {name} lost all its biomass in one step. Yearly steps "
                    "are too coarse for such rates. Is attack in the same unit of mass as K?"
                )
            path.append(np.maximum(after, 0))
        return pd.DataFrame(path, columns=NAMES).rename_axis("year")


def _shares(prey_taken: float, predator_taken: float) -> Array:
    given = {"prey_taken": prey_taken, "predator_taken": predator_taken}
    return np.array([_inputs.number(name, h, at_least=0, at_most=1) for name, h in given.items()])
