import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import linefish as lf
from linefish._checking import _inputs, _labels, _years
from tests.support import quietly

YEARS = [2001, 2002, 2003, 2004]
VALUES = [5.0, 7.0, 8.0, 12.0]
BY_YEAR = pd.Series(VALUES, YEARS)


def test_columns_with_gaps_in_different_rows_are_warned_of():
    table = pd.DataFrame({"x": [1, 2, None, 4, 5], "y": [2, 4, 6, None, 11]})
    with pytest.warns(lf.AssumptionWarning, match="x at 3 with y at 2") as caught:
        fit = lf.stats.linear(table["x"].dropna(), table["y"].dropna())
    assert fit.notes == (str(caught[0].message),)


@pytest.mark.parametrize(
    "index",
    [
        YEARS,
        [str(y) for y in YEARS],
        np.array(YEARS, float),
        pd.period_range("2001", "2004", freq="Y"),
    ],
)
def test_the_same_years_in_any_form_are_the_same_labels(index):
    assert not _inputs.sample(a=BY_YEAR, b=BY_YEAR.set_axis(index)).notes
    assert not _inputs.sample(year=pd.Series(YEARS), b=BY_YEAR.set_axis(index)).notes


@pytest.mark.parametrize("form", [list, np.array, pd.Index, pd.Series])
def test_labels_are_checked_against_the_column_of_years(form):
    with pytest.warns(lf.AssumptionWarning, match="year at 2002 with catch at 2001"):
        _inputs.sample(year=form([2002, 2003, 2004, 2005]), catch=BY_YEAR)
    with pytest.raises(lf.DataError, match="different order"):
        _inputs.sample(year=form(YEARS), catch=BY_YEAR[::-1])


@pytest.mark.parametrize(
    "index",
    [
        ["2004/05", "2003/04", "2002/03", "2001/02"],
        ["X2004", "X2003", "X2002", "X2001"],
        pd.MultiIndex.from_product([["kob"], YEARS[::-1]]),
    ],
)
def test_years_are_found_in_other_labels(index):
    series = pd.Series(VALUES, index)
    assert _inputs.along("catch", series, YEARS, "year").tolist() == VALUES[::-1]
    with pytest.raises(lf.DataError, match="different order"):
        _inputs.sample(year=YEARS, catch=series)


def test_months_are_not_seasons():
    assert _labels.numbers(["2004-05", "2004-06"]) is None


def test_counts_in_order_of_size_are_not_paired_with_rising_ages():
    counts = pd.Series([1, 2, 2, 2, 3, 3]).value_counts()
    with pytest.raises(lf.DataError, match="different order"):
        _inputs.sample(age=[1, 2, 3], catch=counts)
    assert not _inputs.sample(age=counts.index, catch=counts).notes


def test_columns_of_one_table_are_never_doubted():
    table = pd.DataFrame({"age": [2, 1, 0, 3], "catch": VALUES}).sort_values("age")
    for part in (table, table[1:], table[::-1]):
        assert not _inputs.sample(age=part["age"], catch=part["catch"]).notes


def test_the_middle_of_a_year_of_age_belongs_to_its_label():
    catch = pd.Series([9, 5, 2], pd.Index([1, 2, 3], name="age"))
    assert not _inputs.sample(age=[1.5, 2.5, 3.5], catch=catch).notes


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.permutations(range(12)), st.sampled_from([int, str, float]), st.booleans())
def test_a_setting_is_matched_by_its_labels_in_any_order(ages, form, as_dict):
    M = {form(age): 1 / (1 + age) for age in ages}
    found = _inputs.along(
        "M", M if as_dict else pd.Series(M).rename_axis("Age"), [2, 10, 13], "age"
    )
    np.testing.assert_allclose(found, [1 / 3, 1 / 11, np.nan])


def test_row_numbers_are_not_taken_for_ages_nor_ages_for_rows():
    life = pd.DataFrame({"age": [1, 2, 3, 4, 5], "M": [0.9, 0.4, 0.3, 0.25, 0.2]})
    assert _inputs.along("M", life["M"][:3], [1, 2, 3], "age").tolist() == [0.9, 0.4, 0.3]
    for column, ages in ((life["M"], [1, 2, 3]), (life["M"][::-1], range(5))):
        with pytest.raises(lf.DataError, match="may be ages or only row numbers"):
            _inputs.along("M", column, ages, "age")
    with pytest.warns(lf.AssumptionWarning, match="They were taken as ages"):
        assert _inputs.along("M", life["M"][1:], [2, 3], "age").tolist() == [0.3, 0.25]
    from_zero = life.assign(age=range(5)).set_index("age")["M"]
    assert np.isnan(_inputs.along("M", from_zero, range(1, 6), "age")[-1])


@pytest.mark.parametrize("years", [[97, 98, 99, 0, 1, 2], [90, 95, 0, 5], [98, 99, 2000, 2001]])
def test_short_years_across_a_century_are_refused(years):
    with pytest.raises(lf.DataError, match="each year in full"):
        _years.check("year", years)


@pytest.mark.parametrize("typed", [2107, 217, 20017])
def test_a_mistyped_year_is_named(typed):
    years, cpue = [*range(2010, 2017), typed], [9, 8.6, 7.1, 7.2, 6, 5.9, 4.4, 4.5]
    with quietly():
        assert any(f"has the year {typed}, but" in n for n in lf.cpue.trend(years, cpue).notes)


@pytest.mark.parametrize("years", [[1897, 1986, 1987, 1988], range(2015, 2100), range(1, 400)])
def test_an_old_survey_a_forecast_or_a_count_of_years_is_no_slip(years):
    assert _years.check("year", years) == []


def test_short_years_that_may_be_meant_are_warned_of():
    with pytest.warns(lf.AssumptionWarning, match="05 comes after 92"):
        _years.check("year", [90, 91, 92, 5, 6])


@pytest.mark.parametrize("years", [range(100), range(0, 300, 50), [1, 2, 30], [85, 86, 99], YEARS])
def test_years_counted_from_a_start_are_not_doubted(years):
    assert _years.check("year", years) == []


def test_capitals_and_spaces_do_not_make_a_new_name():
    codes, names = _labels.coded("sex", pd.Series(["M", "m ", " ", "F", None, "f"]))
    np.testing.assert_array_equal(codes, [1, 1, np.nan, 0, np.nan, 0])
    assert names.tolist() == ["F", "M"]


def test_shuffled_rows_are_refused_even_where_their_numbers_overlap_the_ages():
    table = pd.DataFrame({"age": range(3, 9), "catch": [200, 130, 80, 52, 30, 19]})
    with pytest.raises(lf.DataError, match="different order"):
        lf.mortality.catch_curve(table["age"], table["catch"].iloc[[2, 0, 5, 1, 4, 3]])
