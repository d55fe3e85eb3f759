"""Beyer, Kirchner and Holtzhausen (1999)."""

import numpy as np

import linefish as lf
from tests.published.comparison import as_printed
from tests.support import quietly


def test_table_1_every_k_and_their_mean(compare):
    tags = lf.datasets.load("steenbras_tags")
    with quietly():
        k = np.array(
            [
                lf.growth.fit_tags([row.length1], [row.length2], [row.days / 365], linf=70).params[
                    "k"
                ]
                for row in tags.itertuples()
            ]
        )
    compare.same("Table 1: $k$ of each fish", as_printed(tags["k"], ".3f"), k)
    kept = np.sort(k)[:-1]
    result = "Section 3.1: the steenbras's mean $k$ from 18 tags"
    compare.same(result, "0.083", kept.mean(), headline=True)
    compare.same("Section 3.1: s.e. of the mean $k$", "0.007", kept.std(ddof=1) / np.sqrt(18))
