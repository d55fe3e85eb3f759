"""A simulated length frequency of steenbras."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ...mortality.from_lengths.simulate_lengths import simulate_lengths


def make() -> pd.DataFrame:
    """The classes from the smallest fish to the largest."""
    table = simulate_lengths(
        linf=70, k=0.083, t0=-2.4, cv=0.116, x50=38, delta=2, width=2.5, M_inf=0.285
    )
    table["count"] = np.random.RandomState(1997).multinomial(16174, table["count"] / 100)
    held = np.flatnonzero(table["count"])
    return table.iloc[held[0] : held[-1] + 1].reset_index(drop=True)
