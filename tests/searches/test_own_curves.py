"""Curves that the user writes, from a rough start, against random starts."""

import numpy as np
import pytest
from scipy import special

import linefish as lf
from tests.searches import starts


def wave(x, level, height, period):
    return level + height * np.sin(2 * np.pi * x / period)


def bump(x, height, middle, width):
    return height * np.exp(-(((x - middle) / width) ** 2) / 2)


def two_lines(x, level, slope, change):
    return level + slope * np.maximum(x - change, 0)


def rise(x, top, middle, width):
    return top * special.expit((x - middle) / width)


CURVES = {
    wave: {"level": (1, 3), "height": (0.5, 2), "period": (6, 20)},
    bump: {"height": (1, 3), "middle": (4, 20), "width": (1, 4)},
    two_lines: {"level": (1, 3), "slope": (0.05, 0.3), "change": (4, 20)},
    rise: {"top": (1, 3), "middle": (4, 20), "width": (0.5, 4)},
}
NAMED = {curve.__name__: curve for curve in CURVES}


@starts.each(starts.seeds(4), NAMED, hard=[(16, "two_lines"), (51, "wave"), (76, "wave")])
def test_a_better_or_equal_fit_is_named(seed, kind):
    """`fit_curve` keeps to the minimum nearest to its start, so it must say if that is not best."""
    curve = NAMED[kind]
    rng, box = np.random.default_rng([15, seed]), CURVES[curve]
    truth, guess = rng.uniform(*np.array(list(box.values())).T, (2, 3))
    x = np.sort(rng.uniform(0, 24, rng.choice([10, 25])))
    y = curve(x, *truth) + rng.normal(0, rng.uniform(0.1, 0.6), len(x))
    for start in (guess, truth):  # a start that leads nowhere is refused, and the user tries again
        start = dict(zip(box, start, strict=True))
        if fit := starts.attempt(lf.stats.fit_curve, curve, x, y, start=start):
            break
    else:
        pytest.skip("these points fix no curve")
    found = starts.ends(lambda p: curve(x, *p) - y, list(box.values()))
    if not any("not the best fit" in note for note in fit.notes):
        starts.judge_curve(fit, found, len(x), lambda p: dict(zip(box, p, strict=True)))
