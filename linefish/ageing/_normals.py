"""A sum of normal curves over length classes, and the search for its best fit."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import special

from .._common._types import Array
from ..stats.counts import CountFit, deviances, fit_counts
from ..stats.optimise import minimise

_STARTS_EACH = 12  # for each component
_REFINED = 5
_MARGIN = 8  # of deviance, within which a search that has not quite ended may yet be a rival


@dataclass(frozen=True)
class Normals:
    """The working parameters are logarithms: of the means, the amounts, and then the spreads.

    `limits` lie between the classes, so the first and last classes are open. They are in units
    of the mean length, and `total` is the number of fish.
    """

    limits: Array
    total: float
    components: int
    spread: str

    @property
    def spreads(self) -> int:
        """The number of parameters that the spreads take."""
        return self.components if self.spread == "free" else 1

    def unpack(self, theta: Array) -> tuple[Array, Array, Array]:
        """The means, standard deviations and amounts, each (batch, components)."""
        mean, amount, sd = np.split(np.exp(theta), [self.components, 2 * self.components], axis=1)
        return mean, sd * (mean if self.spread == "cv" else np.ones_like(mean)), amount

    def parts(self, theta: Array) -> tuple[Array, Array]:
        """Fish (batch, components, classes), and derivatives (batch, p, classes) of their sum."""
        mean, sd, amount = (values[:, :, None] for values in self.unpack(theta))
        z, fish = (self.limits - mean) / sd, self.total * amount
        height = np.exp(-(z**2) / 2) / np.sqrt(2 * np.pi)
        # Above the mean the upper tail is differenced, as the lower would round to 1.
        rising, falling = (
            np.diff(special.ndtr(z), prepend=0, append=1),
            -np.diff(special.ndtr(-z), prepend=1, append=0),
        )
        parts = fish * np.where(np.concatenate([z[..., :1], z], axis=-1) > 0, falling, rising)
        parts[..., 0] = fish[..., 0] * rising[..., 0]
        by_mean = -fish * mean / sd * np.diff(height, prepend=0, append=0)
        by_sd = -fish * np.diff(height * z, prepend=0, append=0)
        if self.spread == "cv":
            by_mean += by_sd
        if self.spread != "free":
            by_sd = by_sd.sum(axis=1, keepdims=True)
        return parts, np.concatenate([by_mean, parts, by_sd], axis=1)

    def report(self, theta: Array) -> Array:
        """The means, standard deviations and shares in one row, each in order of the means."""
        mean, sd, amount = self.unpack(theta)
        order = mean.argsort(axis=1)
        columns = (mean, sd, amount / amount.sum(axis=1, keepdims=True))
        return np.hstack([np.take_along_axis(values, order, axis=1) for values in columns])

    def search(self, middle: Array, count: Array) -> list[CountFit]:
        """The local optima that were found, best first.

        A rough search runs from all the starts at once, and the best of its different answers are
        refined. It is on the deviance itself: where counts are small, an approximation such as
        their square roots has other optima.
        """

        def misfit(theta: Array) -> tuple[Array, Array]:
            parts, slopes = self.parts(theta)
            residuals, change = deviances(parts.sum(axis=1), count)
            return residuals, slopes * change[:, None]

        start, ones = self._starts(middle, count), np.ones(len(count))
        rough = minimise(misfit, start, 0 * ones, ones, tolerance=1e-5, steps=60)
        order = rough.rss.argsort()
        order = order[rough.rss[order] < rough.rss.min() * 1.2 + _MARGIN]
        different = np.diff(rough.rss[order], prepend=-np.inf) > 0.04
        fits = [
            fit_counts(
                lambda theta: self.parts(theta[None])[0][0].sum(axis=0),
                np.clip(theta, -19, 4),
                count,
                slopes=lambda theta: self.parts(theta[None])[1][0].T,
                bounds=(-20, 5),
                steps=150,
            )
            for theta in rough.theta[order[different][:_REFINED]]
        ]
        return sorted(fits, key=lambda fit: fit.deviance)

    def _starts(self, middle: Array, count: Array) -> Array:
        """Means spread in many ways over the lengths, by a fixed sequence that fills a cube."""
        size, held = self.components, count > 0
        steps = np.sqrt(2) ** (np.arange(1, size + 1) / (size + 0.5)) * np.pi
        place = (0.5 + np.outer(np.arange(_STARTS_EACH * size), steps**2)) % 1
        # Half of the starts have one mean in each equal part of the range.
        place[::2] = (np.arange(size) + place[::2]) / size
        # The root of the counts gives the rare long fish more starts than their numbers would.
        weight = np.sqrt(count[held])
        mean = np.interp(
            np.sort(place), (weight.cumsum() - weight / 2) / weight.sum(), middle[held]
        )
        nearest = np.abs(middle - mean[:, :, None]).argmin(axis=1)
        amount = (nearest[:, None] == np.arange(size)[:, None]) @ count / self.total + 0.01
        whole_sd = max(np.sqrt(count @ (middle - 1) ** 2 / self.total), middle[1] - middle[0])
        sd = np.full((len(mean), self.spreads), whole_sd / size)
        return np.log(np.hstack([mean, amount, sd]))
