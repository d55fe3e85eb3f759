"""Fournier and Archibald's model: what it predicts, the derivatives, and the misfit."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import special

from ..._common._types import Array
from ...mortality.catch_equations import catch_equation, log_mean_slope
from ...stats.scoring import Misfit
from .observations import Observations
from .selectivity import Selection

UNSEEN_SD = 1.0  # of log recruitment, for a cohort about which there are no data


class Stock(NamedTuple):
    """Tables (year, age), and log recruits by cohort. Each ``d`` adds an axis of derivatives."""

    log_N: Array
    log_F: Array
    M: Array
    log_R: Array
    d_log_N: Array
    d_log_F: Array
    d_Z: Array
    d_log_R: Array

    def log_biomass(self, mass: Array, time: float) -> tuple[Array, Array]:
        """Each year's log biomass when the share `time` of it has passed, and derivatives."""
        logs = self.log_N - time * (np.exp(self.log_F) + self.M)
        return log_sum(mass, logs, self.d_log_N - time * self.d_Z if time else self.d_log_N)


def log_sum(weights: Array, logs: Array, slopes: Array) -> tuple[Array, Array]:
    """The logarithm of a weighted sum over ages, and its derivatives."""
    parts = weights * np.exp(logs)
    total = parts.sum(axis=1) + 1e-300
    return np.log(total), ((parts / total[:, None])[:, None] @ slopes)[:, 0]


class Model:
    """The parameters are, in order: each cohort's log numbers as it enters the table, each year's
    log F, selectivity, log M if it is estimated, and a log constant for each index.

    Observations form one vector: the table of shares, then each series without its gaps. Last
    comes a zero for each unseen cohort, whose log recruitment is drawn towards the others' mean.
    """

    def __init__(
        self, data: Observations, selection: Selection, counted: Array | None = None
    ) -> None:
        self.data, self.selection = data, selection
        years, ages = data.shares.shape
        self.cohort = np.arange(years)[:, None] - np.arange(ages) + ages - 1
        self.limits = selection.limits(data.shares)
        self.known = {name: np.isfinite(one.logs) for name, one in data.series.items()}
        aged = np.broadcast_to(data.size[:, None] > 0, data.shares.shape)
        if counted is None:
            counted = ~aged | (data.shares > 0) | (not data.ignore_zeros)
        self.counted = counted  # the cells that make up the fitted catch

        def cohorts(cells: Array) -> Array:
            return np.bincount(self.cohort.ravel(), cells.ravel()) > 0

        seen = cohorts(data.shares) | self.known.get("recruit_index", False)
        self.unseen = ~seen & ~cohorts(aged & self.counted)
        self.absent = ~seen & ~self.unseen  # looked for and never caught
        self._contrast = np.eye(len(seen))[self.unseen] - seen / seen.sum()

        self.constants = {}  # for each index, which of its constants applies in each year
        for name, known in self.known.items():
            if name == "effort":  # a change of gear changes catchability too
                period = selection.period[known]
                self.constants[name] = (period[:, None] == np.unique(period)).astype(float)
            elif name == "recruit_index" or (name == "biomass_index" and data.biomass_q is None):
                self.constants[name] = np.ones((known.sum(), 1))
        sizes = {"N": len(seen), "F": years, "S": self.limits.shape[1], "M": int(data.M is None)}
        sizes |= {name: design.shape[1] for name, design in self.constants.items()}
        ends = np.cumsum(list(sizes.values())).tolist()
        self.at = {name: slice(e - sizes[name], e) for name, e in zip(sizes, ends, strict=True)}
        self.size = ends[-1]

        counts = [int(known.sum()) for known in self.known.values()]
        ends = (data.shares.size + np.cumsum(counts)).tolist()
        self.rows = {n: slice(e - c, e) for n, c, e in zip(self.known, counts, ends, strict=True)}
        logs = [one.logs[self.known[name]] for name, one in data.series.items()]
        self.logs = np.concatenate([*logs, np.zeros(self.unseen.sum())])
        sds = [one.sd for one in data.series.values()]
        self.sd = np.repeat([*sds, UNSEEN_SD], [*counts, self.unseen.sum()])
        self._fish = (data.size[:, None] * data.shares).ravel()
        self._perfect = special.xlogy(self._fish, data.shares.ravel()).sum()

    def stock(self, theta: Array) -> Stock:
        """Follow each cohort forwards."""
        data, at = self.data, self.at
        years, ages = data.shares.shape
        log_S, d_log_S = self.selection.logs(theta[at["S"]])
        log_F = theta[at["F"], None] + log_S
        d_log_F = np.zeros((years, ages, self.size))
        d_log_F[np.arange(years), :, at["F"].start + np.arange(years)] = 1
        d_log_F[..., at["S"]] = d_log_S
        M = np.full(log_F.shape, np.exp(theta[at["M"]])) if data.M is None else data.M
        F = np.exp(log_F)
        Z, d_Z = F + M, F[..., None] * d_log_F
        d_Z[..., at["M"]] = M[..., None]

        log_R, d_log_R = theta[at["N"]].copy(), np.eye(at["N"].stop, self.size)
        log_N, d_log_N = np.empty_like(Z), np.empty_like(d_Z)
        for table, entry, loss in ((log_N, log_R, Z), (d_log_N, d_log_R, d_Z)):
            table[0], table[:, 0] = entry[ages - 1 :: -1], entry[ages - 1 :]
            for age in range(1, ages):
                table[1:, age] = table[:-1, age - 1] - loss[:-1, age - 1]
        for year in range(1, years if data.plus_group else 0):
            stayed = log_N[year - 1, -1] - Z[year - 1, -1]
            log_N[year, -1] = np.logaddexp(log_N[year, -1], stayed)
            share = np.exp(stayed - log_N[year, -1])
            d_stayed = d_log_N[year - 1, -1] - d_Z[year - 1, -1]
            d_log_N[year, -1] += share * (d_stayed - d_log_N[year, -1])

        # Before the first year there was no fishing (Bergh 1986, equation 7.4).
        lost = np.cumsum(M[0, :-1])[::-1]
        log_R[: ages - 1] += lost
        d_log_R[: ages - 1, at["M"]] = lost[:, None]
        if data.plus_group:
            log_R[0] += np.log(-np.expm1(-M[0, -1]))
            d_log_R[0, at["M"]] += M[0, -1] / np.expm1(M[0, -1])
        return Stock(log_N, log_F, M, log_R, d_log_N, d_log_F, d_Z, d_log_R)

    def predict(self, theta: Array) -> tuple[Array, Array]:
        """The logarithm of what is expected for each observation, and its derivatives."""
        data, stock = self.data, self.stock(theta)
        F = np.exp(stock.log_F)
        Z = F + stock.M
        log_C = stock.log_N + np.log(catch_equation(1.0, F=F, M=stock.M))
        d_log_C = log_mean_slope(Z)[..., None] * stock.d_Z
        d_log_C += stock.d_log_N
        d_log_C += stock.d_log_F
        total, d_total = log_sum(self.counted, log_C, d_log_C)
        values = [(log_C - total[:, None]).ravel()]
        slopes = [d_log_C.reshape(-1, self.size)]
        for name, known in self.known.items():
            if name == "catch_mass":
                value, slope = log_sum(self.counted * data.mass, log_C, d_log_C)
            elif name == "catch_numbers":
                value, slope = total, d_total
            elif name == "effort":
                value, slope = theta[self.at["F"]], np.eye(len(F), self.size, self.at["F"].start)
            elif name == "recruit_index":
                value, slope = stock.log_R, stock.d_log_R
            else:
                value, slope = stock.log_biomass(data.biomass_mass, data.biomass_time)
                value += np.log(data.biomass_q or 1)
            value, slope = value[known], slope[known]
            if name in self.constants:
                value += self.constants[name] @ theta[self.at[name]]
                slope[:, self.at[name]] = self.constants[name]
            values.append(value)
            slopes.append(slope)
        d_log_C -= d_total[:, None]  # the first of `slopes`: now the derivatives of the shares
        values.append(self._contrast @ stock.log_R)
        slopes.append(self._contrast @ stock.d_log_R)
        return np.concatenate(values), np.concatenate(slopes)

    def shares(self, values: Array) -> Array:
        """The table of expected shares in a prediction."""
        logs = values[: self.counted.size].reshape(self.counted.shape)
        return np.exp(np.where(self.counted, logs, -np.inf))

    def weights(self, values: Array) -> Array:
        """The information that each observation holds about its own logarithm."""
        expected = self.data.size[:, None] * self.shares(values)
        return np.concatenate([expected.ravel(), self.sd**-2])

    def age_deviance(self, values: Array) -> float:
        """Twice the log likelihood that the ages lose by not being matched exactly."""
        return float(2 * (self._perfect - self._fish @ values[: self.counted.size]))

    def misfit(self, theta: Array) -> Misfit:
        """Equations 3.32, 4.5, 4.19 and 4.23 of Bergh (1986), as a deviance."""
        values, slopes = self.predict(theta)
        cells, weights = self.counted.size, self.weights(values)
        error = self.logs - values[cells:]
        pull = np.concatenate([self._fish - weights[:cells], weights[cells:] * error])
        score = pull @ slopes
        slopes *= np.sqrt(weights)[:, None]
        deviance = self.age_deviance(values) + pull[cells:] @ error
        return Misfit(float(deviance), score, slopes.T @ slopes)
