"""The growth fits name mistyped records, slips of unit and estimates that have run away."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import linefish as lf
from tests import slips
from tests.support import bertalanffy, fish, quietly


def warned(words):
    return pytest.warns(lf.AssumptionWarning, match=words)


def lengths():
    age = np.repeat(np.arange(1.0, 11), 3)
    return age, bertalanffy(age, 600, 0.25, 0) + np.tile([-12, 0, 12], 10)


@given(
    st.integers(0, 29),
    st.sampled_from([0.1, 10]),
    st.sampled_from(["von_bertalanffy", "gompertz", "richards", "schnute"]),
    st.sampled_from(["additive", "multiplicative"]),
)
def test_a_mistyped_size_is_named_even_if_no_curve_then_fits(row, factor, model, error):
    age, size = lengths()
    size[row] *= factor
    (words,) = slips.alarms(lambda: lf.growth.fit(age, size, model=model, error=error))
    assert f"1 point lies far from the curve that the others follow: row {row} (" in words


def test_a_mistyped_age_is_named_by_its_label_and_kept_in_the_notes():
    age, size = lengths()
    age[1] = 11
    table = pd.DataFrame({"years": age, "mm": size.round()}, [f"f{i}" for i in range(30)])
    with warned(r"row f1 \(years = 11, mm = 133\)") as caught:
        fit = lf.growth.fit(table["years"], table["mm"])
    assert str(caught[0].message) in fit.notes


def test_groups_and_two_phases_name_the_row_too():
    age, size = lengths()
    size[20] /= 10
    (words,) = slips.alarms(lambda: lf.growth.fit_groups(age, size, ["M", "F"] * 15))
    assert words.startswith("M: 1 point")
    assert "row 20 " in words
    with warned("row 20 "):
        lf.growth.fit_two_phase(age, size, change_age=5)


def masses():
    length = np.arange(20, 60, 2.0)
    return length, 0.01 * length**3 * np.tile([1.03, 0.97], 10)


@pytest.mark.parametrize("rows", [[9], [0], [19], [3, 4, 17]])
@pytest.mark.parametrize(("column", "factor"), [(1, 0.001), (1, 10), (0, 10)])
def test_a_fish_in_another_unit_is_named(rows, column, factor):
    columns = masses()
    columns[column][rows] *= factor
    (words,) = slips.alarms(lambda: lf.growth.length_mass(*columns))
    assert words.startswith(f"{len(rows)} point")
    assert all(f"row {row} (" in words for row in rows)


def test_a_column_in_two_units():
    length, mass = masses()
    mass[::2] /= 1000
    assert "two bands, of 10 and 10" in slips.alarms(lambda: lf.growth.length_mass(length, mass))[0]
    age, size = fish(1)
    size[:50] *= 10
    assert "two bands, of 70 and 50" in slips.alarms(lambda: lf.growth.fit(age, size))[0]


def tags():
    rng = np.random.default_rng(1)
    first, years = rng.uniform(20, 50, 30), rng.uniform(0.3, 2, 30)
    return [first, first + (60 - first) * -np.expm1(-0.25 * years) + rng.normal(0, 0.5, 30), years]


@pytest.mark.parametrize(("column", "factor"), [(0, 10), (0, 0.1), (1, 10), (1, 0.1)])
def test_a_mistyped_tag_return_is_named(column, factor):
    columns = tags()
    columns[column][7] *= factor
    assert "follow: row 7 (" in slips.alarms(lambda: lf.growth.fit_tags(*columns))[0]


def test_tag_returns_in_two_units():
    first, second, years = tags()
    assert "times length1" in slips.alarms(lambda: lf.growth.fit_tags(first, 10 * second, years))[0]
    with warned("fish reach only"):
        lf.growth.fit_tags(first, second, years, linf=600)


def maturing():
    rng = np.random.default_rng(1)
    length = rng.uniform(20, 50, 200)
    return length, rng.random(200) < 1 / (1 + np.exp((35 - length) / 2))


@pytest.mark.parametrize(("stage", "factor"), [(False, 10), (True, 0.1)])
def test_a_mistyped_length_is_named_in_an_ogive(stage, factor):
    length, mature = maturing()
    row = np.flatnonzero(mature == stage)[0]
    length[row] *= factor
    assert f"row {row} (" in slips.alarms(lambda: lf.growth.maturity(length, mature))[0]


@pytest.mark.parametrize("kind", [object, "string", "category"])
@pytest.mark.parametrize("words", [("Mature", "Immature"), (" yes", "NO"), ("True", "0")])
def test_maturity_in_words(words, kind):
    length, mature = maturing()
    stage = pd.Series(np.where(mature, *words), dtype=kind)
    expected = lf.growth.maturity(length, mature).params
    assert lf.growth.maturity(length, stage).params.equals(expected)
    assert lf.growth.maturity(length, list(stage)).params.equals(expected)


def test_ages_of_the_wrong_sort():
    age, size = fish(1)
    with warned("in twelves"):
        lf.growth.fit(12 * age[age < 12], size[age < 12])
    with warned("swapped"), pytest.raises(lf.FitError):
        lf.growth.fit(size, age)


def test_a_curve_that_has_run_away_says_so_and_keeps_its_limits_above_zero():
    age = np.repeat(np.arange(1.0, 6), 4)
    size = 10 * age - 0.05 * age**2 + np.tile([-3, -1, 1, 3], 5)
    with warned("hardly fix"), warned("reach only 5% of linf"):
        fit = lf.growth.fit(age, size)
    with quietly():
        results = fit, fit.jackknife(), lf.growth.fit_groups(age, size, ["F"] * 20).fits["F"]
    assert (fit.params < 2 * fit.se)[["linf", "k"]].all()
    for result in results:
        assert (result.confint().loc[["linf", "k"], "lower"] > 0).all()
