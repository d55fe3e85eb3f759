"""Simulated samples, and equations written apart from the library's."""

import os
import re
import subprocess
import sys
import warnings
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np

import linefish as lf

ROOT = Path(__file__).resolve().parents[1]


def bertalanffy(age, linf=60, k=0.25, t0=-0.5):
    return linf * (1 - np.exp(-k * (age - t0)))


def fish(seed, n=120, *, ages=(1, 14), sd=2.5, whole=True):
    """Ages and lengths about the default curve above."""
    rng = np.random.default_rng(seed)
    age = rng.integers(ages[0], ages[1] + 1, n).astype(float) if whole else rng.uniform(*ages, n)
    return age, bertalanffy(age) + rng.normal(0, sd, n)


@contextmanager
def quietly():
    """Let assumption warnings pass, which otherwise fail a test."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", lf.AssumptionWarning)
        yield


def slips(method, *data, **settings):
    """What a call says about mistyped values, units, labels or a plus group, even if it fails."""
    with warnings.catch_warnings(record=True) as caught, suppress(lf.FitError):
        warnings.simplefilter("always")
        method(*data, **settings)
    signs = r"mistyped|\bunits?\b|labels|percentage|like a plus group|is a plus group|two digits"
    return [str(w.message) for w in caught if re.search(signs, str(w.message))]


def python(*arguments, **options):
    """Run Python in a new process, and return what it printed."""
    # Into a pipe, Windows would print in its own code page.
    options["env"] = {**options.get("env", os.environ), "PYTHONIOENCODING": "utf-8"}
    run = subprocess.run(
        [sys.executable, *map(str, arguments)], capture_output=True, encoding="utf-8", **options
    )
    assert run.returncode == 0, run.stdout + run.stderr
    return run.stdout
