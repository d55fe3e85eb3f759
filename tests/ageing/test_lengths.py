"""Counting fish into classes."""

import numpy as np
import pandas as pd
import pytest

import linefish as lf


def test_counted_fish_give_the_frequency_of_the_single_fish():
    rng = np.random.default_rng(1)
    length, count = rng.uniform(10, 60, 40).round(1), rng.integers(0, 9, 40)
    pd.testing.assert_frame_equal(
        lf.ageing.frequency(length, width=2, start=1, count=count),
        lf.ageing.frequency(np.repeat(length, count), width=2, start=1),
    )


def test_counts_may_be_huge_or_raised_and_empty_rows_do_not_count():
    table = lf.ageing.frequency([0, 20, 21, 24], width=2, count=[0, 1e12, 0.5, 2])
    assert table.to_dict("list") == {"lower": [20, 22, 24], "count": [1e12 + 0.5, 0, 2]}


@pytest.mark.parametrize(("count", "words"), [([3, -1], "zero or more"), ([0, 0], "Every count")])
def test_impossible_counts_are_refused(count, words):
    with pytest.raises(lf.DataError, match=words):
        lf.ageing.frequency([20, 22], width=2, count=count)
