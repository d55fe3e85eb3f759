import numpy as np
import pytest

import linefish as lf
from linefish._checking._lengths import length_frequency


def test_classes_are_sorted_and_their_width_found():
    data = length_frequency([0.3, 0.1, 0.2], [3, 1, 2])
    assert data.count.tolist() == [1, 2, 3]
    assert data.upper == pytest.approx([0.2, 0.3, 0.4])
    assert data.middle == pytest.approx([0.15, 0.25, 0.35])


def test_a_skipped_class_is_named_and_filled():
    with pytest.warns(lf.AssumptionWarning, match="none is listed at 14 and 16"):
        data = length_frequency([10, 12, 18], [1, 2, 3])
    assert data.lower.tolist() == [10, 12, 14, 16, 18]
    assert data.count.tolist() == [1, 2, 0, 0, 3]


@pytest.mark.parametrize(
    ("lower", "count", "words"),
    [
        ([], [], "no data"),
        ([10, 12], [0, 0], "Every count is zero"),
        ([10, 12], [1, np.nan], "count is missing in row 1"),
        ([10, 12], [1, -1], "count must be zero or more"),
        ([10, 12], [1], "same number"),
        ([10, 12, 12], [1, 1, 1], "12 more than once"),
        ([10, 12, 15], [1, 1, 1], "from 12 is 3"),
        ([10], [5], "only one length class"),
        ([10, 11, 1e9], [1, 1, 1], "mistyped"),
    ],
)
def test_bad_frequencies(lower, count, words):
    with pytest.raises(lf.DataError, match=words):
        length_frequency(lower, count)
