"""Hamiltonian Monte Carlo, with all the chains moved at once as the columns of one array.

A chain is a puck on a surface whose depth is the log density. It is given a random push, slides
for a while, and keeps its new place with a chance that makes up for the error of its steps. The
first stretches of the run are spent on finding coordinates in which the surface is a round bowl.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

import numpy as np

from .._common._progress import progress
from .._common._types import Array
from ..errors import FitError

# From positions (coordinates, chains) to their log densities and gradients. NaN is impossible.
Density: TypeAlias = Callable[[Array], tuple[Array, Array]]

SETTLING, TUNING, LAST = (15, 15, 20), (25, 40, 60), 20  # slides in each stretch of the warm-up
SLIDE = 2.5  # a slide's mean duration, where one swing across the bowl takes pi
ASTRAY = 1000.0  # a slide whose energy is out by this much has diverged


class Funnel(NamedTuple):
    """Some `errors` are normal, with a standard deviation whose logarithm is in `row`.

    As that shrinks, the density narrows to a neck, where no one size of step would serve.
    """

    row: int
    errors: Callable[[Array], Array]


class Chains(NamedTuple):
    """Positions (coordinates, chains, draws) in the order made, and the share that diverged."""

    positions: Array
    divergent: float


def shared_out(n: int) -> tuple[int, int]:
    """The chains for `n` draws, and the draws in each. More chains cost little more time."""
    chains = min(max(n // 500, 32), 128)
    return chains, -(-n // chains)


def sample(
    density: Density,
    start: Array,
    draws: int,
    rng: np.random.Generator,
    *,
    funnel: Funnel | None = None,
    good: Callable[[Chains], bool] = lambda chains: True,
) -> Chains:
    """Make `draws` in each chain. Unless they are `good`, make them again with more care."""
    with np.errstate(all="ignore"):
        possible = np.flatnonzero(np.isfinite(density(start)[0]))
        if not len(possible):
            raise FitError("The data are impossible at every starting point.")
        run = _Run(density, start[:, np.resize(possible, start.shape[1])], rng)
        for stretch, slides in enumerate(SETTLING):
            # Far from the bottom, each chain needs a size of step of its own.
            seen = run.keep(slides, most=12, aim=0.75, apart=True)
            run.reframe(seen[:, :, slides // 2 :], None)
            run.step = np.median(run.step) if stretch else 0.1
        for slides in TUNING:
            run.reframe(run.keep(slides, most=32, aim=0.85)[:, :, slides // 5 :], funnel)
        for aim, most, every in ((0.92, 64, 1), (0.96, 96, 2 if draws > 250 else 4)):
            run.keep(LAST * every, most=most, aim=aim)
            run.diverged = 0
            positions = run.keep(draws, most=most, every=every)
            chains = Chains(positions, run.diverged / (every * positions[0].size))
            if every > 1 or good(chains):
                break
            run.reframe(positions[:, :, :: max(draws // 200, 1)], funnel)
    return chains


class Frame:
    """Coordinates in which the density is nearly a standard normal one."""

    def __init__(self, density: Density, centre: Array, axes: Array) -> None:
        self.density, self.centre, self.axes = density, centre, axes

    def __call__(self, inner: Array) -> tuple[Array, Array]:
        density, gradient = self.density(self.centre + self.axes @ inner)
        return density, self.axes.T @ gradient

    def outer(self, inner: Array) -> Array:
        """The positions that these coordinates stand for."""
        return self.centre + self.axes @ inner

    def inner(self, outer: Array) -> Array:
        """The coordinates of positions."""
        return np.linalg.solve(self.axes, outer - self.centre)

    def fitted(self, seen: Array) -> Frame:
        """A better frame, half-way between the spread of positions and that of their gradients.

        The two agree for a normal density. The gradients show the shape before the chains have
        had time to cross it, and take heed of its narrow parts.
        """
        centre = seen.mean(axis=1, keepdims=True)
        root = _power(_spread(np.linalg.solve(self.axes, seen - centre)), 0.5)
        parts = np.array_split(seen, len(seen.T) // 500 + 1, axis=1)
        curvature = _spread(self.axes.T @ np.hstack([self.density(part)[1] for part in parts]))
        middle = root @ _power(root @ curvature @ root, -0.5) @ root
        return Frame(self.density, centre, self.axes @ _power(middle, 0.5))


class Widened(Frame):
    """A frame whose axes shrink with a funnel's neck, so that the neck is as wide as the rest.

    Only the first axis moves the funnel's standard deviation. Each other axis owes a `share` of
    its curvature to the funnel's errors, and that share grows as the standard deviation falls.
    """

    def __init__(self, frame: Frame, funnel: Funnel, seen: Array) -> None:
        row, errors = funnel
        turn = np.linalg.qr(np.column_stack([frame.axes[row], np.eye(len(seen))[:, 1:]]))[0]
        axes = frame.axes @ turn
        places = seen[:, np.linspace(0, len(seen.T) - 1, 16).astype(int)].T[:, :, None]
        slopes = np.mean([errors(at + 1e-5 * axes[:, 1:]) - errors(at) for at in places], axis=0)
        slopes = np.nan_to_num(slopes) / 1e-5
        share, turn = np.linalg.eigh(slopes.T @ slopes * np.exp(-2 * seen[row]).mean())
        axes[:, 1:] = axes[:, 1:] @ turn
        super().__init__(frame.density, frame.centre, axes)
        # No axis is left wholly to the funnel, as it would then widen without limit.
        self.share, self.unit = np.r_[0, 0.9 * np.clip(share, 0, 1)][:, None], axes[row, 0]

    def _widths(self, inner: Array) -> tuple[Array, Array]:
        """Each axis's width, and the slope of its logarithm against the funnel's row."""
        tight = self.share * np.exp(-2 * self.unit * inner[0])
        ease = 1 / (tight + (1 - self.share))
        return np.sqrt(ease), tight * ease

    def __call__(self, inner: Array) -> tuple[Array, Array]:
        widths, slopes = self._widths(inner)
        density, gradient = super().__call__(inner * widths)
        gradient *= widths
        gradient[0] += self.unit * (slopes * (gradient * inner + 1)).sum(axis=0)
        return density + np.log(widths).sum(axis=0), gradient

    def outer(self, inner: Array) -> Array:
        return super().outer(inner * self._widths(inner)[0])

    def inner(self, outer: Array) -> Array:
        plain = super().inner(outer)
        return plain / self._widths(plain)[0]


class _Run:
    """The chains as they now stand."""

    def __init__(self, density: Density, start: Array, rng: np.random.Generator) -> None:
        self.frame = Frame(density, start.mean(axis=1, keepdims=True), 0.05 * np.eye(len(start)))
        self.position, self.rng, self.diverged = start, rng, 0
        self.step: Array | float = 0.1

    def reframe(self, seen: Array, funnel: Funnel | None) -> None:
        seen = seen.reshape(len(seen), -1)
        self.frame = self.frame.fitted(seen)
        if funnel is not None:
            self.frame = Widened(self.frame, funnel, seen)

    def keep(
        self, draws: int, *, most: int, every: int = 1, aim: float = 0, apart: bool = False
    ) -> Array:
        """Slide in at `most` so many steps, and keep the end of `every` so many slides.

        With an `aim`, the size of step is tuned until that share of slides is accepted.
        """
        kept, slides = np.empty((*self.position.shape, draws)), self._slides(most)
        for draw in progress(range(draws), "Tuning" if aim else "Drawing"):
            for _ in range(every):
                inner, chance = next(slides)
            if apart:
                self.step = self.step * np.exp(0.8 * (chance - aim))
            elif aim:
                self.step = self.step * np.exp(3 * (chance.mean() - aim) / np.sqrt(1 + draw))
            kept[:, :, draw] = self.position = self.frame.outer(inner)
        return kept

    def _slides(self, most: int) -> Iterator[tuple[Array, Array]]:
        """The coordinates after each slide, and the chance that it had of being accepted."""
        rng, here = self.rng, self.frame.inner(self.position)
        height, slope = self.frame(here)
        while True:
            steps = min(most, int(SLIDE * rng.uniform(0.5, 1.5) / np.median(self.step)) + 1)
            step = self.step * rng.uniform(0.4, 1.6, len(height))
            push = rng.standard_normal(here.shape)
            there, speed = here, push + step / 2 * slope
            for _ in range(steps):
                there = there + step * speed
                new_height, new_slope = self.frame(there)
                speed += step * new_slope
            speed -= step / 2 * new_slope
            gain = new_height - height - (speed**2 - push**2).sum(axis=0) / 2
            gain[~np.isfinite(gain)] = -np.inf
            self.diverged += int((gain < -ASTRAY).sum())
            chance = np.exp(np.minimum(gain, 0))
            moves = rng.random(len(height)) < chance
            here, slope = np.where(moves, there, here), np.where(moves, new_slope, slope)
            height = np.where(moves, new_height, height)
            yield here, chance


def _spread(values: Array) -> Array:
    """The covariance of the rows, drawn a little towards its diagonal if the columns are few."""
    values = values - values.mean(axis=1, keepdims=True)
    extra = len(values) / 10
    diagonal = np.diag(values.var(axis=1) + 1e-9)
    return (values @ values.T + extra * diagonal) / (values.shape[1] + extra)


def _power(matrix: Array, power: float) -> Array:
    values, vectors = np.linalg.eigh(matrix)
    return vectors * np.maximum(values, 1e-12 * values[-1]) ** power @ vectors.T
