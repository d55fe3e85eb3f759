"""The shapes that selectivity can take in a statistical catch-at-age model."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ..._checking import _inputs
from ..._common._types import Array
from ...errors import DataError
from ...stats.ogive import logistic_ogive

SHAPES = ("asymptotic", "logistic", "drifting", "free")


@dataclass(frozen=True)
class Selection:
    """One shape, with its own parameters in each period.

    Its methods take `phi`, the working parameters of all periods in a row. The asymptotic curve
    j / (b + j) is scaled to 1 at the oldest of m ages and written in u = b / (b + m), so that
    both of its limits, flat and proportional to j, can be reached.
    """

    shape: str
    years: pd.Index
    ages: pd.Index
    changes: tuple[int, ...]
    anchor: int  # the place of the age whose free selectivity is 1
    flat: int  # the place from which a free selectivity is constant

    @classmethod
    def of(cls, shape: str, shares: pd.DataFrame, change: Any, flat_from: Any) -> Selection:
        """Check the settings against a table whose years without ages are all zero."""
        _inputs.choice("selectivity", shape, SHAPES)
        years, ages = shares.index, shares.columns
        given = [] if change is None else np.ravel(change).tolist()
        changes = tuple(sorted({_inputs.whole("selectivity_change", year) for year in given}))
        aged = years.to_numpy()[shares.to_numpy().any(axis=1)]
        for first, after in zip((years[0], *changes), (*changes, years[-1] + 1), strict=True):
            if ((first <= aged) & (aged < after)).sum() < 2:
                raise DataError(
                    f"selectivity_change is {_inputs.listed(changes)}, but the data run from "
                    f"{years[0]} to {years[-1]}, and each period needs two years with ages."
                )
        flat = len(ages) - 1
        if flat_from is not None:
            if shape != "free":
                raise DataError('flat_from applies only to selectivity="free".')
            if (age := _inputs.whole("flat_from", flat_from)) not in ages:
                raise DataError(f"flat_from must be an age from {ages[0]} to {ages[-1]}.")
            flat = age - ages[0]
        return cls(
            shape,
            years,
            ages,
            changes,
            min(int(shares.to_numpy().sum(axis=0).argmax()), flat),
            flat,
        )

    @cached_property
    def period(self) -> Array:
        """The number of each year's period."""
        return np.searchsorted(self.changes, self.years, side="right")

    @cached_property
    def _places(self) -> Array:
        return np.arange(len(self.ages), dtype=float)

    @cached_property
    def _member(self) -> Array:
        return np.eye(len(self.changes) + 1)[self.period]

    @cached_property
    def _time(self) -> Array:
        """Years from the middle of each period."""
        year, member = np.arange(len(self.years)), self._member
        return (year - member @ (year @ member / member.sum(axis=0)))[:, None]

    @cached_property
    def _own(self) -> Array:
        """Which free parameter each age uses."""
        own = np.eye(self.flat + 1)[np.minimum(np.arange(len(self.ages)), self.flat)]
        return np.delete(own, self.anchor, axis=1)

    def limits(self, shares: Array) -> Array:
        """Rows of starting values, lower limits and upper limits."""
        columns: list[Any] = []
        for total in self._member.T @ shares:
            peak, oldest = float(total.argmax()), len(total) - 1
            ogive = [(peak - 0.5, -3, oldest + 1), (np.log(0.5), np.log(0.1), np.log(oldest + 1))]
            rise = np.log(np.minimum(total / total.max() + 1e-3, 1)) * (self._places < peak)
            columns += {
                "asymptotic": [(0.3, 0, 1)],
                "logistic": ogive,
                "drifting": [*ogive, (0, -1, 1)],
                "free": [(rise[own.argmax()], -15, 8) for own in self._own.T],
            }[self.shape]
        return np.array(columns, dtype=float).reshape(-1, 3).T

    def guess(self, limits: Array, kind: str) -> Array:
        """Starting values: the "usual" ones of `limits`, or with fish selected "early" or "late"
        in life, or "earlier each year" or "later each year". Only a drifting ogive can do those."""
        own = limits[0].reshape(len(self.changes) + 1, -1).copy()
        late = {"early": -1, "late": 1}.get(kind, 0)
        if self.shape == "asymptotic":
            own += late
        elif self.shape == "free":
            own += 0.4 * late * (self._places @ self._own / self._own.sum(axis=0) - self.anchor)
        elif late > 0:
            own[:, 0], own[:, 1] = own[:, 0] + len(self.ages) / 3, 0
        else:
            own[:, 0] += late
        if self.shape == "drifting":
            drift = {"earlier each year": -1, "later each year": 1}.get(kind, 0)
            own[:, 2] = drift * len(self.ages) / 2 / len(self.years)
        return np.clip(own.ravel(), *limits[1:])

    def logs(self, phi: Array) -> tuple[Array, Array]:
        """Log selectivity (year, age) and its derivatives (year, age, parameter)."""
        own, age = phi.reshape(len(self.changes) + 1, -1)[self.period], self._places
        if self.shape == "asymptotic":
            below = age + 1 + own * (age[-1] - age)
            logs, slopes = np.log((age + 1) / below), ((age - age[-1]) / below)[..., None]
        elif self.shape == "free":
            logs, slopes = own @ self._own.T, self._own[None]
        else:
            middle, delta = own[:, :1], np.exp(own[:, 1:2])
            if self.shape == "drifting":
                middle = middle + own[:, 2:] * self._time
            share = np.maximum(logistic_ogive(age, middle, delta), 1e-200)
            shift = (share - 1) / delta
            parts = [shift, shift * (age - middle), shift * self._time][: own.shape[1]]
            logs, slopes = np.log(share), np.stack(parts, axis=-1)
        spread = self._member[:, None, :, None] * slopes[:, :, None, :]
        return logs, spread.reshape(*logs.shape, len(phi))

    def described(self, phi: Array) -> pd.DataFrame:
        """The parameters as they are usually written, with a row for each period."""
        own = phi.reshape(len(self.changes) + 1, -1)
        index = pd.Index([self.years[0], *self.changes], name="from")
        if self.shape == "free":
            return pd.DataFrame(np.exp(own @ self._own.T), index, self.ages)
        if self.shape == "asymptotic":
            with np.errstate(divide="ignore"):
                return pd.DataFrame(len(self.ages) * own / (1 - own), index, ["b"])
        table = pd.DataFrame(own, index, ["a50", "delta", "drift"][: own.shape[1]])
        return table.assign(a50=own[:, 0] + self.ages[0], delta=np.exp(own[:, 1]))
