"""Simulated kob."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ...growth.curves import von_bertalanffy
from ...mortality.catch_equations import catch_equation, survivorship
from ...stats.ogive import logistic_ogive


def make() -> pd.DataFrame:
    """Five years of samples from a stock that has long been fished too hard."""
    random, ages = np.random.RandomState(2011), np.arange(1, 31)
    F = 0.35 * logistic_ogive(ages, 2, 0.3)
    catch = catch_equation(survivorship(F + 0.25), F=F, M=0.25)
    strength = random.lognormal(0, 0.2, 40)
    shares = [catch * strength[30 + year - ages] for year in range(5)]
    age = np.concatenate([random.choice(ages, 400, p=share / share.sum()) for share in shares])
    length = von_bertalanffy(age, 110, 0.14, -0.8) * random.lognormal(0, 0.08, len(age))
    details = {
        "age": age,
        "mass": (1e-5 * length**3 * random.lognormal(0, 0.1, len(age))).round(2),
        "sex": np.where(random.rand(len(age)) < 0.5, "female", "male"),
        "mature": np.where(random.rand(len(age)) < logistic_ogive(age, 4, 0.6), "yes", "no"),
    }
    measured = pd.DataFrame(
        {"year": np.repeat(np.arange(2011, 2016), 400), "length": length.round(1)}
    )
    return measured.join(pd.DataFrame(details)[random.rand(len(age)) < 0.4])
