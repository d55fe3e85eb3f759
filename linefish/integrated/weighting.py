"""Weights each source by how far it really strays from the model (Francis 2011)."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from .._common._types import Array
from ..projection.forecast import RECENT
from .likelihood import Guess, Model, Weights, with_strays
from .observations import Observations
from .parameters import Parameters

MOST_FISH = 1000.0  # no year's sample counts for more, since the model is never exact
USUAL_FISH = 100.0  # the worth of a large sample, until its own scatter says otherwise
FURTHEST = 1.5  # standard errors by which the tilt may move a fit
USUAL_SD, LEAST_SD = 0.2, 0.1  # of an index


@dataclass(frozen=True)
class Fixed:
    """The weights that were given, and are not to be estimated."""

    catch_sd: float
    index_sd: Mapping[str, float]
    sizes: Mapping[str, float]


class Means(NamedTuple):
    """For each sampled year: the fish, and their mean length or age as seen and as expected.

    `variance` is that of one fish, and `slopes` are those of the expected mean. The last three
    are tables (year, class or age): the fish seen, those expected, and their variance.
    """

    rows: Array
    fish: Array
    seen: Array
    expected: Array
    variance: Array
    slopes: Array
    cells: Array
    expected_cells: Array
    cell_variance: Array


def means(guess: Guess, source: str) -> Means:
    """Sum up the "lengths" or the "ages", less the fish that seem to be wrong records."""
    data = guess.data
    if source == "lengths":
        fish, shares, x = data.lengths[guess.rows, None], guess.by_length[:, None], data.middles
    else:
        fish, shares = data.aged[guess.rows], guess.pooled(guess.by_age)
        x = np.arange(fish.shape[2])
    used = fish.any(axis=(1, 2))
    sound = fish * (with_strays(shares)[1] > 0.01)
    fish = np.where(sound.any(axis=(1, 2), keepdims=True), sound, fish)
    size = fish.sum(axis=2, keepdims=True)
    expected, centre = size * shares, (shares @ x)[..., None]
    if source == "lengths":
        slopes = ((expected * (x - centre)) @ guess.d_class[:, :-1])[:, 0]
    else:
        apart = np.minimum(data.ages, x[-1]) - centre
        slopes = guess.slopes(size * guess.by_age * apart).sum(axis=1)
    total = size.sum(axis=(1, 2))[used]
    cells, expected_cells = fish.sum(axis=1)[used], expected.sum(axis=1)[used]
    return Means(
        rows=guess.rows[used],
        fish=total,
        seen=cells @ x / total,
        expected=expected_cells @ x / total,
        variance=(expected * (x - centre) ** 2).sum(axis=(1, 2))[used] / total + 1e-4 * x[1] ** 2,
        slopes=slopes[used] / total[:, None],
        cells=cells,
        expected_cells=expected_cells,
        cell_variance=(expected * (1 - shares)).sum(axis=1)[used],
    )


def counts(data: Observations) -> dict[str, Array]:
    """The fish measured and the fish aged in each year."""
    return {"lengths": data.lengths.sum(axis=1), "ages": data.aged.sum(axis=(1, 2))}


def first(data: Observations, parameters: Parameters, fixed: Fixed) -> Weights:
    """The weights with which a search begins."""
    worth = {
        source: np.minimum(fixed.sizes.get(source, USUAL_FISH) / np.maximum(fish, 1e-9), 1)
        for source, fish in counts(data).items()
    }
    sd = {"catch": np.full(data.landed.sum(), fixed.catch_sd)}
    for name, _, rows, _, errors in data.indices:
        given = fixed.index_sd.get(name)
        sd[name] = np.full(len(rows), given) if given else np.hypot(errors, USUAL_SD)
    return Weights(
        worth["lengths"],
        worth["ages"],
        sd,
        0 * parameters.usual[parameters.at["luck"]],
        0 * parameters.usual,
    )


def revised(guess: Guess, covariance: Array, fixed: Fixed) -> Weights:
    """The weights that the misses of a fit suggest.

    A fit bends towards its data, so the misses are shared among the degrees of freedom that it
    leaves. Where it leaves few, the weights stay near their usual values.
    """
    data, weights = guess.data, guess.weights

    def freedom(slopes: Array, variance: Array) -> Array:
        return np.maximum(1 - ((slopes @ covariance) * slopes).sum(axis=1) / variance, 0)

    worth, parts = {}, guess.of_data
    for source, fish in counts(data).items():
        if source not in parts or source in fixed.sizes:
            continue
        found, most = means(guess, source), np.minimum(MOST_FISH / np.maximum(fish, 1e-9), 1)
        size = found.fish * most[found.rows]
        now = found.fish * getattr(weights, source)[found.rows]
        misses = size @ ((found.seen - found.expected) ** 2 / found.variance)
        left = freedom(found.slopes, found.variance / now).sum()
        of_means = (misses + max(size.mean() / USUAL_FISH, 1)) / (left + 1)
        spent = float((covariance * parts[source].information).sum())
        worth[source] = most / max(of_means, _of_cells(found, most[found.rows], spent), 1)

    sd, series = dict(weights.sd), guess.series()
    for name, _, _, _, errors in data.indices:
        if name not in fixed.index_sd:
            _, seen, expected, slopes = series[name]
            left, known = freedom(slopes, sd[name] ** 2), np.mean(errors**2)
            excess = ((seen - expected) ** 2).sum() - left @ errors**2 + 2 * (USUAL_SD**2 - known)
            least = max(LEAST_SD**2 - known, (LEAST_SD / 2) ** 2)
            sd[name] = np.sqrt(errors**2 + max(excess / (left.sum() + 2), least))

    # Luck averages 1 only if its logarithm is centred below 0, by half the variance that the
    # estimates show (Methot and Taylor 2011). Year classes that no sample has seen show none.
    unknown = covariance.diagonal()[guess.parameters.at["luck"]]
    luck = -np.maximum(guess.parameters.rules.recruit_sd**2 - unknown, 0) / 2
    return replace(weights, sd=sd, luck=luck, tilt=tilt(guess, covariance), **worth)


def tilt(guess: Guess, covariance: Array) -> Array:
    """A slope to add to the deviance, so that F and M are judged over all the other unknowns.

    The single likeliest stock is too heavily fished: the fewer the ages in a stock, the better a
    lucky year class can explain any wobble in the data. Averaging over the other unknowns instead
    adds the log determinant of their information to the deviance (Laplace's approximation). This
    is the slope of that term along recent F and M. It is limited, since a slope is a poor
    guide far from where it was taken.
    """
    data, parameters, old = guess.data, guess.parameters, guess.weights.tilt
    model, unit = Model(data, parameters, guess.weights), np.eye(parameters.size)
    recent = parameters.at["F"].start + np.flatnonzero(data.open)[-RECENT:]
    kept = np.array([unit[recent].mean(axis=0), unit[parameters.place("M")]])
    kept = kept[: 1 + (parameters.rules.M.sd > 0)]
    among = kept @ covariance @ kept.T
    paths = np.linalg.solve(among, kept @ covariance)
    others, step = covariance - paths.T @ among @ paths, 1e-4
    if not data.lengths.any():
        # Ages hardly show selection once it is full, and a search that neared that edge would
        # mistake the loss of information for evidence of light fishing.
        life = slice(parameters.of_life)
        others = others - others[:, life] @ np.linalg.pinv(others[life, life]) @ others[life]
    moved = [model.misfit(guess.theta + step * path).information for path in paths]
    slopes = ((np.array(moved) - guess.misfit.information) * others).sum(axis=(1, 2)) / step
    new = slopes @ kept
    new *= min(1, FURTHEST / _shift(new, covariance))
    return old + (new - old) * (0.6 if old.any() else 1)


def settled(old: Weights, new: Weights, covariance: Array) -> bool:
    """Whether no weight has changed by enough to matter."""
    pairs = [(old.lengths, new.lengths), (old.ages, new.ages)]
    pairs += [(old.sd[name] ** 2, new.sd[name] ** 2) for name in old.sd]
    steady = all(np.allclose(a, b, rtol=0.03, atol=0) for a, b in pairs)
    level = _shift(new.tilt - old.tilt, covariance) < 0.02
    return steady and level and np.allclose(old.luck, new.luck, atol=0.005)


def _shift(tilt: Array, covariance: Array) -> float:
    """By how many standard errors a tilt moves the fit."""
    return float(np.sqrt(abs(tilt @ covariance @ tilt)) / 2 + 1e-12)


def _of_cells(found: Means, most: Array, spent: float) -> float:
    """Pearson's dispersion of the classes. It sees faults of shape, and needs only one year."""
    used = found.cell_variance * most[:, None] > 1
    left = used.sum() - used.any(axis=1).sum() - spent
    misses = most[:, None] * (found.cells - found.expected_cells) ** 2
    return float((misses[used] / found.cell_variance[used]).sum() / left) if left >= 5 else 1.0
