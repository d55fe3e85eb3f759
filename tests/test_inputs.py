import numpy as np
import pandas as pd
import pytest

import linefish as lf
from linefish._checking import _inputs

X = [1, 2, 3, 4, 5]
Y = [2.1, 3.9, 6.2, 7.8, 10.1]


@pytest.mark.parametrize(
    "form",
    [
        tuple,
        iter,
        np.array,
        pd.Series,
        pd.Index,
        lambda v: pd.Series(v, dtype="Float64"),
        lambda v: pd.Series(v, dtype="category"),
        lambda v: pd.Series(v, index=list("abcde")),
        lambda v: [f" {x} " for x in v],
    ],
)
def test_any_kind_of_column_gives_the_same_fit(form):
    assert lf.stats.linear(form(X), form(Y)).params["slope"] == pytest.approx(1.99)


@pytest.mark.parametrize(
    "y",
    [
        [*Y, np.nan],
        [*Y, None],
        [*Y, pd.NA],
        [*Y, " "],
        pd.Series([*Y, None], dtype="Float64"),
        np.ma.array([*Y, -999], mask=[0, 0, 0, 0, 0, 1]),
    ],
)
def test_a_missing_value_is_left_out_and_counted(y):
    with pytest.warns(lf.AssumptionWarning, match="1 row of 6 with missing y: row 5") as caught:
        fit = lf.stats.linear([*X, 6], y)
    assert fit.params["slope"] == pytest.approx(1.99)
    assert fit.notes == (str(caught[0].message),)
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("y", "words"),
    [
        ([1, 2, "3,5", 4, 5], "'3,5' in row 2"),
        ([1, 2, [3], 4, 5], "row 2"),
        (pd.Series([1, 2, 3, "4 cm", 5], index=range(10, 15)), "'4 cm' in row 13"),
        ([1, 2, np.inf, 4, 5], "infinite in row 2"),
        ([1, 2, 3], "x has 5 and y has 3"),
        (np.ones((5, 2)), r"shape is \(5, 2\)"),
        (pd.DataFrame({"y": Y}), "one column"),
        ("length", "a table's column"),
        (3.0, "a table's column"),
        (None, "a table's column"),
        (pd.date_range("2020", periods=5), "datetime"),
        (pd.to_timedelta(X, unit="D"), "timedelta"),
        (np.array(Y) * 1j, "complex"),
        (pd.cut(X, [0, 2, 6]), "classes, as from pd.cut"),
        (["Yes", "No", "No", None, "Yes"], r"\.map\({'No': 0, 'Yes': 1}\)"),
        ([np.nan] * 5, "every row lacks y"),
    ],
)
def test_bad_columns_are_refused_with_the_cause(y, words):
    with pytest.raises(lf.DataError, match=words):
        lf.stats.linear(X, y)


def test_a_column_sorted_apart_from_its_table_is_refused():
    table = pd.DataFrame({"x": X, "y": Y[::-1]})
    with pytest.raises(lf.DataError, match="different order"):
        lf.stats.linear(table["x"], table["y"].sort_values())


def test_a_column_may_be_paired_with_itself_shifted():
    y = pd.Series([1, 2, 4, 8, 16])
    with pytest.warns(lf.AssumptionWarning, match="x at 0 with y at 1"):
        assert lf.stats.linear(y.iloc[:-1], y.iloc[1:]).params["slope"] == pytest.approx(2)


def test_inputs_are_neither_changed_nor_kept():
    x, y = np.array(X, dtype=float), np.array(Y)
    fit = lf.stats.linear(x, y)
    assert y.tolist() == Y
    y[0] = 99
    assert fit.y[0] == 2.1


@pytest.mark.parametrize("value", ["0.4", None, True, [1, 2], np.nan, np.inf, -1])
def test_a_setting_must_be_one_number_in_range(value):
    with pytest.raises(lf.DataError, match="M must be"):
        _inputs.number("M", value, at_least=0)


AT_AGE = pd.DataFrame([[90, 50, 20]] * 5, index=range(2000, 2005), columns=[1, 2, 3])
SWITCHES = [
    ("midpoint", lf.cpue.leslie, (Y[::-1], [1] * 5), {}),
    ("midpoint", lf.cpue.delury, (Y[::-1], [1] * 5), {}),
    ("corrected", lf.tagging.petersen, (100, 100, 10), {}),
    ("corrected", lf.tagging.schnabel, ([50, 40], [50, 50], [0, 10]), {}),
    ("exact", lf.mortality.paloheimo, (AT_AGE, X), {"between": (1, 3)}),
    ("schooling", lf.mortality.natural_mortality, (), {"max_age": 10}),
    ("plus_group", lf.mortality.survivorship, (Y,), {}),
    ("detrend", lf.stats.periodogram, (range(10), X + Y), {}),
    ("detrend", lf.stats.lagged_correlation, (range(10), X + Y, Y + X), {"max_lag": 1}),
    *(
        (name, lf.vpa.statistical, (AT_AGE, Y), {"mass": 1, "M": 0.3, "sample_size": 50})
        for name in ("plus_group", "ignore_zeros", "allow_runaway")
    ),
]


@pytest.mark.parametrize(("name", "method", "data", "settings"), SWITCHES)
def test_the_word_no_does_not_switch_a_setting_on(name, method, data, settings):
    with pytest.raises(lf.DataError, match=f"{name} must be True or False, not 'no'"):
        method(*data, **settings, **{name: "no"})
