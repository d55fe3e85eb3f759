"""The posterior density of a state-space production model, with its gradient."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._common._types import Array
from ...stats.hamiltonian import Funnel
from ...stats.priors import WALL, Joint, Prior, beyond
from .._beliefs import Beliefs
from .._records import Records
from ..schaefer_fox import peak, room, room_slope, step

SHARED = ("r", "K", "start_depletion", "process_sd", "1 + p")  # before each index's q and error
R, K, START, PROCESS, SHAPE = range(len(SHARED))
CALM = 0.01  # the process error in the years before `process_from`


class States:
    """A position has a column for each chain, and in its rows:

    1. the logarithms of the quantities that have priors: `SHARED`, each q, and each index's error;
    2. ln(B/K) at the start of each year;
    3. the error of each doubtful catch, in standard deviations.

    Catches are in units of the largest, and each index in units of its geometric mean.
    """

    def __init__(self, records: Records, beliefs: Beliefs) -> None:
        self.records, self.beliefs = records, beliefs
        names, years = list(records.indices.columns), records.catch.index
        catch, logs = records.catch.to_numpy(), np.log(records.indices.to_numpy())
        level = np.nanmean(logs, axis=0)
        self.priors = [
            *(beliefs.shared[name] for name in SHARED),
            *(beliefs.q[name] for name in names),
            *(beliefs.observation_sd[name] for name in names),
        ]
        units = [1, catch.max(), 1, 1, 1, *np.exp(level) / catch.max(), *np.ones(len(names))]
        self.joint = Joint(self.priors, units)
        self.q, self.errors = (
            slice(at, at + len(names)) for at in (len(SHARED), len(SHARED) + len(names))
        )
        self.path = slice(len(self.joint.free), len(self.joint.free) + len(years))

        self.catch = (catch / catch.max()).round(9)[:, None]
        self.doubtful = np.flatnonzero(catch * records.catch_sd.to_numpy())
        self.catch_sd = records.catch_sd.to_numpy()[self.doubtful, None]
        self.calm = 0 if beliefs.process_from is None else int((years < beliefs.process_from).sum())
        limits = beliefs.depletion_limits
        self.limits = None if limits is None else Prior().within(*limits).limits

        self.year, self.series = np.nonzero(np.isfinite(logs))
        self.seen = (logs - level)[self.year, self.series].round(9)[:, None]
        self.known = records.se.to_numpy()[self.year, self.series, None] ** 2
        self.by_year = 1.0 * (np.arange(len(years))[:, None] == self.year)
        self.by_series = 1.0 * (np.arange(len(names))[:, None] == self.series)

    def __call__(self, position: Array) -> tuple[Array, Array]:
        """The log density, which is NaN if a catch empties the stock, and its gradient."""
        free, path = position[: self.path.start], position[self.path]
        logs = self.joint.logs(free)
        slopes, gradient = np.zeros(logs.shape), np.empty(position.shape)

        shocks, p, growth, taken, kept = self._steps(position, logs)
        pull = shocks * np.exp(-2 * logs[PROCESS])
        if self.calm:
            pull[: self.calm] = shocks[: self.calm] / CALM**2
        squares, count = pull * shocks, len(path) - self.calm
        slopes[PROCESS] = squares[self.calm :].sum(axis=0) - count
        density = -squares.sum(axis=0) / 2 - count * logs[PROCESS]
        back, r = pull[1:] / kept, np.exp(logs[R])
        along, taken = -pull, back * taken
        along[:-1] += back * (1 - r + (1 + p) * growth)
        slopes[R], slopes[K], slopes[START] = (back * growth).sum(0), taken.sum(0), pull[0]
        if self.beliefs.p is None:
            slopes[SHAPE] = (1 + p) * r * (back * room_slope(path[:-1], p)).sum(axis=0)
        if len(self.doubtful):
            errors = position[self.path.stop :]
            density -= (errors**2).sum(axis=0) / 2
            felt = np.vstack([taken, np.zeros(len(density))])  # nothing follows the last catch
            gradient[self.path.stop :] = -errors - self.catch_sd * felt[self.doubtful]
        if self.limits is not None:
            over = beyond(path, *self.limits)
            density -= WALL * (over**2).sum(axis=0)
            along -= 2 * WALL * over

        misses, extra = self.misses(position, logs), np.exp(2 * logs[self.errors])
        variance = self.known + extra[self.series]
        pull = misses / variance
        density -= (pull * misses + np.log(variance)).sum(axis=0) / 2
        slopes[self.q] = scale = self.by_series @ pull
        slopes[K] += scale.sum(axis=0)
        slopes[self.errors] = extra * (self.by_series @ (pull * pull - 1 / variance))
        gradient[self.path] = along + self.by_year @ pull

        prior, gradient[: self.path.start] = self.joint.density(free, logs, slopes)
        return density + prior, gradient

    def _steps(self, position: Array, logs: Array) -> tuple[Any, ...]:
        """Each year's shock, with the terms of the step that led to it, as shares of biomass."""
        path = position[self.path]
        p = np.expm1(logs[SHAPE]) if self.beliefs.p is None else self.beliefs.p
        before = np.exp(path[:-1])
        growth = np.exp(logs[R]) * room(before, p)
        taken = self.catches(position)[:-1] * np.exp(-logs[K]) / before
        kept = 1 + growth - taken
        shocks = path.copy()
        shocks[0] -= logs[START]
        shocks[1:] -= path[:-1] + np.log(kept)
        return shocks, p, growth, taken, kept

    def catches(self, position: Array) -> Array:
        """The true catches. If none is in doubt, one column serves for all the chains."""
        if not len(self.doubtful):
            return self.catch
        catch = self.catch.repeat(position.shape[1], axis=1)
        catch[self.doubtful] *= np.exp(self.catch_sd * position[self.path.stop :])
        return catch

    def logs(self, position: Array) -> Array:
        """The logarithms of the quantities that have priors or are fixed, in the model's units."""
        return self.joint.logs(position[: self.path.start])

    def shocks(self, position: Array) -> Array:
        """The logarithm of each year's biomass over what the year before led one to expect."""
        return self._steps(position, self.logs(position))[0]

    def funnel(self) -> Funnel | None:
        """The smaller the process error, the less room the biomasses have."""
        if PROCESS not in self.joint.free:
            return None
        row = self.joint.free.tolist().index(PROCESS)
        return Funnel(row, lambda position: self.shocks(position)[self.calm :])

    def misses(self, position: Array, logs: Array) -> Array:
        """The logarithm of each value of each index over its fitted value."""
        return self.seen - (logs[self.q] + logs[K])[self.series] - position[self.path][self.year]

    def unseen(self, n: int, rng: np.random.Generator) -> tuple[Array, Array]:
        """MSY and the last B over its level at MSY, from the priors and the catches alone.

        Of `n` stocks, those are returned that the catches did not empty.
        """
        r, size, left, sd, shape = (
            prior.quantile(rng.random(n)) if isinstance(prior, Prior) else np.full(n, prior)
            for prior in self.priors[: len(SHARED)]
        )
        p, catch = shape - 1, self.records.catch.to_numpy()
        for year in range(len(catch)):
            if year:
                left = step(left, r, p, catch[year - 1] / size)
            left = left * np.exp(rng.normal(0, CALM if year < self.calm else sd, n))
        level, pressure = peak(p)
        return (r * pressure * size * level)[left > 0], (left / level)[left > 0]

    def starts(self, chains: int, rng: np.random.Generator) -> Array:
        """Scattered stocks that follow the indices roughly, and can bear the catches."""
        joint, years = self.joint, np.arange(len(self.catch))
        logs = joint.fixed.repeat(chains, axis=1)
        for row, prior in zip(joint.free, joint.priors, strict=True):
            if row < self.q.start:
                logs[row] = np.log(prior.quantile(rng.uniform(0.1, 0.9, chains))) - joint.shift[row]
            elif row >= self.errors.start:
                logs[row] = np.clip(np.log(rng.uniform(0.1, 0.4, chains)), *prior.limits)
        logs = logs.round(6)
        counts = self.by_year.sum(axis=1)
        seen = (self.by_year @ self.seen)[counts > 0, 0] / counts[counts > 0]
        trend = np.interp(years, years[counts > 0], seen)
        trend = np.convolve(np.pad(trend, 1, "edge"), [0.25, 0.5, 0.25], "valid")
        path = np.minimum(logs[START] + (trend - trend[0])[:, None], np.maximum(logs[START], 0))
        least = np.log(3 * self.catch[:-1] + 1e-9) - logs[K]
        if K in joint.free:
            top = joint.high[joint.free.tolist().index(K)]
            raised = np.minimum(logs[K] + np.maximum((least - path[:-1]).max(axis=0), 0), top)
            least, logs[K] = least + logs[K] - raised, raised
        path[:-1] = np.maximum(path[:-1], np.minimum(least, 0))
        level = self.by_series @ (self.seen - path[self.year]) / self.by_series.sum(1)[:, None]
        logs[self.q] = level - logs[K]
        free = np.clip(logs[joint.free], joint.low, joint.high)
        return np.vstack([free, path, np.zeros((len(self.doubtful), chains))])
