"""The simulated seabream of chapter 23, followed month by month so that it need not be steady."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._common._types import Array
from ...growth.curves import von_bertalanffy
from ...stats.ogive import LN19, logistic_ogive

LIFE: dict[str, Any] = {"linf": 60, "M_over_k": 1.5, "maturity": (33, 39)}
K, SELECTION, F_OVER_M, AGES = 0.15, (28, 33), 1.5, 40
LOWER = np.arange(14, 74, 2)


def catches(recruits: Array, F_over_M: Array) -> Array:
    """Each year's catch in the classes of `LOWER`, as shares, from its recruits and its fishing.

    Before the first year, there was one recruit a year and the fishing was that of the first year.
    """
    z, ages = np.linspace(-2, 2, 83)[1::2, None, None], np.arange(AGES)[:, None]
    length = von_bertalanffy(ages + (np.arange(12) + 0.5) / 12, LIFE["linf"] * (1 + 0.1 * z), K, 0)
    gear = logistic_ogive(length, SELECTION[0], np.diff(SELECTION)[0] / LN19)
    born = np.exp(-(z[:, 0] ** 2) / 2)
    alive, shares = np.zeros((len(z), AGES)), []
    history = np.r_[np.ones(AGES), recruits], np.r_[np.full(AGES, F_over_M[0]), F_over_M]
    for strength, fishing in zip(*history, strict=True):
        alive = np.hstack([strength * born, alive[:, :-1]])
        Z = K * LIFE["M_over_k"] * (1 + fishing * gear) / 12
        shares.append(alive[..., None] * np.exp(Z / 2 - Z.cumsum(axis=-1)) * gear)
        alive = alive * np.exp(-Z.sum(axis=-1))
    edges = np.r_[LOWER, LOWER[-1] + 2]
    caught = np.array([np.histogram(length, edges, weights=each)[0] for each in shares[AGES:]])
    return np.maximum(caught, 0) / caught.sum(axis=1, keepdims=True)
