"""Fisher scoring: the search for the most likely values of many parameters, within limits.

`optimise` is for many small sums of squares at once. This is for one large likelihood, on which
SciPy's searches within limits take over ten times as long, even given the same derivatives.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from .._common._types import Array

LONGEST_STEP = 3.0


class Misfit(NamedTuple):
    """The deviance, with the score and expected information of the log likelihood."""

    deviance: float
    score: Array
    information: Array


class End(NamedTuple):
    """Where a search ended. `free` marks the parameters that are not held at a limit."""

    theta: Array
    misfit: Misfit
    free: Array
    converged: bool


def search(
    misfit: Callable[[Array], Misfit],
    theta: Array,
    low: Array,
    high: Array,
    *,
    tolerance: float,
    steps: int,
) -> End:
    """Step from `theta` until the deviance can fall by under `tolerance`.

    After a poor step the next is both damped and shortened: damping alone is slow to rein in a
    parameter that the data hardly touch. A parameter whose two limits are equal is held there.
    """
    theta, damping, reach, converged = np.clip(theta, low, high), 1e-4, LONGEST_STEP, False
    with np.errstate(all="ignore"):  # a trial step may overflow; it is refused
        now = misfit(theta)
        for _ in range(steps):
            free = ~(((theta <= low) & (now.score <= 0)) | ((theta >= high) & (now.score >= 0)))
            information, score = now.information[free][:, free], now.score[free]
            step = np.zeros(len(theta))
            step[free] = solve(information, score, damping)
            if step @ now.score < tolerance:  # damping shrinks any step, so try without
                full = solve(information, score, 1e-12)
                if converged := bool(full @ score < (1e-3 if damping > 1e3 else 10 * tolerance)):
                    if np.abs(full).max() < 1e-2:  # too small to need trying, but not to take
                        theta[free] = np.clip(theta[free] + full, low[free], high[free])
                    break
            if damping > 1e8 or not np.isfinite(step).all():
                break
            step = np.clip(theta + step / max(1, np.abs(step).max() / reach), low, high) - theta
            promised = step @ (2 * now.score - now.information @ step)
            trial = np.clip(theta + step, low, high)
            new = misfit(trial)
            gained = now.deviance - new.deviance
            if gained > 0 and np.isfinite(new.information).all():
                theta, now = trial, new
            good = gained > 0.25 * abs(promised)
            reach = min(2 * reach, LONGEST_STEP) if good else np.abs(step).max() / 2
            damping = max(damping / 8, 1e-12) if good else max(damping * 5, 1e-7)
    return End(theta, now, free, converged)


def solve(matrix: Array, right: Array, damping: float) -> Array:
    """Solve a symmetric system with its diagonal raised by the share `damping`. NaN on failure."""
    raised = matrix.copy()
    raised.flat[:: len(matrix) + 1] = matrix.diagonal() * (1 + damping) + damping + 1e-12
    _, solved, failed = lapack.dposv(raised, right)
    return solved * np.nan if failed else solved
