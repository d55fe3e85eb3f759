import datetime

import numpy as np
import pandas as pd
import pytest

import linefish as lf
from linefish._checking._formulas import elementwise


@elementwise("a", "b")
def less(a, b=1.0, *, word="kept"):
    assert word == "kept"
    return np.subtract(a, b)


TABLE = pd.DataFrame([[10.0, 20], [30, 40], [50, 60]], [2001, 2002, 2003], [1, 2])


def test_plain_input_gives_plain_output():
    assert less(3, 1) == 2
    assert type(less([3, 4], b=np.ones(2), word="kept")) is np.ndarray


@pytest.mark.parametrize("b", [pd.Series({2: 5, 1: 1}), {2: 5, 1: 1}, {"2": 5, "1": 1}, [1, 5]])
def test_labels_are_matched_and_kept(b):
    assert less(pd.Series({1: 10, 2: 20}), b).to_dict() == {1: 9, 2: 15}
    assert less(TABLE, b).loc[2002].to_dict() == {1: 29, 2: 35}


def test_a_table_is_matched_along_either_axis():
    assert less(TABLE, {2003: 3, 2001: 1, 2002: 2}).loc[:, 2].tolist() == [19, 38, 57]
    assert not less(TABLE, TABLE.iloc[::-1, ::-1]).to_numpy().any()


def test_other_labels_are_warned_of_or_refused():
    with pytest.warns(lf.AssumptionWarning, match="a at 2002 with b at 2001"):
        assert less(TABLE[1][1:], TABLE[1][:-1]).tolist() == [20, 20]
    with pytest.raises(lf.DataError, match="different labels"):
        less(TABLE[1], TABLE[1][1:])


@pytest.mark.parametrize(
    "a",
    [
        [3, pd.NA],
        ["3", np.nan],
        pd.Series([3, None], dtype="Int64"),
        np.ma.array([3, 9], mask=[0, 1]),
    ],
)
def test_a_missing_value_gives_nan(a):
    np.testing.assert_array_equal(less(a), [2, np.nan])


@pytest.mark.parametrize(
    ("b", "words"),
    [
        (["1", "2+"], r"b has 1 value .* '2\+'"),
        ("old", "b must be a number"),
        (pd.to_timedelta([1, 2], unit="D"), "b holds timedelta"),
        (np.timedelta64(3, "D"), "b holds timedelta"),
        ([datetime.date(2020, 1, 1)] * 2, "dates and durations"),
        ([1, 2, 3], "a has 2 and b has 3"),
        (np.ones((2, 3)), "a has 2 and b has 2 by 3"),
        ([[1], [1, 2]], "b must be a number"),
    ],
)
def test_a_bad_argument_is_named(b, words):
    with pytest.raises(lf.DataError, match=words):
        less(np.ones(2), b)
