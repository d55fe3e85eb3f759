"""A simulated catch at age, taken by the real effort of the Cape hake trawlers."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ...mortality.catch_equations import catch_equation, survivors
from .. import load

M = 0.6
Q = 0.01  # F for each thousand trawler-days


def make() -> pd.DataFrame:
    """The exact catches, by year and age."""
    random = np.random.RandomState(1978)
    F = Q * load("hake_catch_effort_1955").set_index("year")["effort"]
    ages, rows = pd.Index(np.arange(3, 10), name="age"), []
    alive = survivors(500 * random.lognormal(0, 0.3, len(ages)), M + F.iloc[0], ages - 3)
    for rate in F:
        rows.append(catch_equation(alive, F=rate, M=M))
        alive = np.append(500 * random.lognormal(0, 0.3), survivors(alive[:-1], M + rate))
    return pd.DataFrame(rows, index=F.index, columns=ages)
