"""The estimators of Z notice plus groups, ages with no row and columns of the wrong sort."""

import numpy as np
import pandas as pd
import pytest

import linefish as lf
from linefish import mortality
from tests import slips
from tests.support import quietly

AGES, POOLED = np.arange(2, 9), np.array([300, 222, 165, 122, 90, 67, 191])  # Z is 0.3
LOWER, BY_LENGTH = np.arange(20, 34, 2), np.array([119, 102, 86, 72, 59, 47, 111])  # Z is 0.9
GROWTH = {"linf": 48, "k": 0.3}


def says(words, call):
    return any(words in said for said in slips.alarms(call))


@pytest.mark.parametrize(
    "call",
    [
        lambda: mortality.catch_curve(AGES, POOLED),
        lambda: mortality.catch_curve(AGES[::-1], POOLED[::-1] / 7, between=(3, 8)),
        lambda: mortality.catch_curve(AGES, [100, 90, 82, 74, 67, 61, 577]),
        lambda: mortality.mean_age(AGES, POOLED, full_age=2),
        lambda: mortality.mean_age(AGES, POOLED, full_age=6),
        lambda: mortality.chapman_robson(AGES, POOLED, full_age=3),
        lambda: mortality.whole_catch_curve(range(9), [20, 150, *POOLED], M=0.1),
        lambda: mortality.length_converted(LOWER, BY_LENGTH, **GROWTH, between=(20, 34)),
        lambda: mortality.size_specific(LOWER, BY_LENGTH, **GROWTH, between=(20, 34)),
        lambda: mortality.straight_line_linf(LOWER, BY_LENGTH, between=(20, 34)),
        lambda: mortality.mean_length(LOWER, BY_LENGTH, **GROWTH, full_length=20),
        lambda: mortality.powell_wetherall(LOWER, BY_LENGTH, between=(20, 30)),
        lambda: lf.ageing.slicing(LOWER, BY_LENGTH, **GROWTH, t0=0),
    ],
)
def test_an_evident_plus_group(call):
    assert says("plus group", call)


def test_a_plus_group_in_a_table():
    table = pd.DataFrame([POOLED] * 6, range(2015, 2021), AGES)
    for call in (
        lambda: mortality.z_from_cpue(table, between=(2, 8)),
        lambda: mortality.paloheimo(table, range(1, 7), between=(2, 8)),
        lambda: mortality.by_cohort(table),
        lambda: mortality.jackknife_years(table, mortality.catch_curve),
    ):
        assert says("plus group", call)
    assert mortality.z_from_cpue(table, between=(2, 7)).params["Z"] == pytest.approx(0.3, abs=0.01)


def test_following_the_advice_gives_the_truth_in_silence():
    for fit, truth in (
        (mortality.catch_curve(AGES, POOLED, between=(2, 7)), 0.3),
        (mortality.heincke(AGES[[0, 1]], [300, POOLED[1:].sum()], full_age=2), 0.3),
        (mortality.length_converted(LOWER, BY_LENGTH, **GROWTH, between=(20, 32)), 0.9),
        (mortality.jones_van_zalinge(LOWER, BY_LENGTH, **GROWTH, between=(20, 34)), 0.9),
    ):
        assert fit.params["Z"] == pytest.approx(truth, rel=0.03)


def test_a_plus_group_written_as_one():
    with pytest.raises(lf.DataError, match=r"'8\+', a plus group"):
        mortality.catch_curve([2, 3, 4, 5, 6, 7, "8+"], POOLED)


def test_ages_with_no_row():
    counts = pd.Series(np.repeat([3, 4, 5, 6, 7, 15], [64, 32, 16, 8, 4, 1])).value_counts()
    with pytest.warns(lf.AssumptionWarning, match="no row for age 8, 9.*Z too low"):
        assert "no row" in mortality.catch_curve(counts.index, counts).notes[-1]
    fit = mortality.catch_curve(counts.index, counts, between=(3, 7))
    assert fit.params["Z"] == pytest.approx(np.log(2))
    assert says("no row", lambda: mortality.mean_age(counts.index, counts, full_age=3))


def test_ages_of_the_wrong_sort():
    catch = np.array([200, 130, 80, 52, 30, 19])
    for scale in (1, 0.01):
        assert says("look like ages", lambda s=scale: mortality.catch_curve(s * catch, range(3, 9)))
    assert says("in twelves", lambda: mortality.catch_curve(range(12, 84, 12), catch))
    assert says("oldest age", lambda: mortality.catch_curve(np.arange(6) * 100, catch))
    assert not slips.alarms(lambda: mortality.catch_curve([3, 4, 5, 6], [4, 3, 2, 1]))


def test_a_mistyped_count_or_length():
    catch = (5000 * np.exp(-0.4 * np.arange(10)) * np.tile([1.05, 0.95], 5)).round()
    catch[6] /= 10
    assert says("row 6 (age = 6", lambda: mortality.catch_curve(range(10), catch))
    lower = np.arange(20, 40, 2)
    count = ((47 - lower) ** 2 * np.tile([1.03, 0.97], 5)).round()
    assert says(
        "class from 300",
        lambda: mortality.mean_length([*lower, 300], [*count, 1], **GROWTH, full_length=20),
    )
    count[4] //= 10
    assert says(
        "class from 28",
        lambda: mortality.length_converted(lower, count, **GROWTH, between=(20, 40)),
    )


def test_linf_in_another_unit():
    assert says("same unit", lambda: mortality.beverton_holt_z(30, start=25, linf=480, k=0.3))
    count = [50, 40, 30, 20, 10, 5, 2]
    assert says("same unit", lambda: lf.ageing.slicing(LOWER, count, linf=480, k=0.01, t0=0))


def mean_Z(lower, count=(40, 25, 12, 5)):
    return mortality.mean_length(lower, count, linf=25, k=0.4, full_length=10.5).params["Z"]


@pytest.mark.parametrize("name", ["midLengths", "mid", "Class midpoint", "lenMid"])
def test_a_column_that_is_not_named_as_lower_limits(name):
    with pytest.warns(lf.AssumptionWarning, match="is named as"):
        mean_Z(pd.Series([11, 13, 15, 17], name=name))
    corrected = pd.Series([13, 15, 17, 19], name=name) - 1
    assert mean_Z(corrected) == mean_Z([12, 14, 16, 18])


@pytest.mark.parametrize("name", ["lower", "length (centimetres)", "pyramid", "midwater", 0])
def test_other_names_pass(name):
    assert mean_Z(pd.Series([11, 13, 15, 17], name=name)) == mean_Z([11, 13, 15, 17])


@pytest.mark.parametrize("options", [{}, {"right": False}, {"include_lowest": True}])
def test_intervals_serve_as_classes(options):
    length = pd.Series(np.repeat([12, 14, 16, 18], [25, 40, 12, 5]))
    counts = pd.cut(length, range(11, 21, 2), **options).value_counts()
    table = counts.reset_index()
    with quietly():
        expected = mean_Z([11, 13, 15, 17], [25, 40, 12, 5])
        assert mean_Z(counts.index, counts) == pytest.approx(expected)
        assert mean_Z(table["index"], table["count"]) == pytest.approx(expected)
        assert mean_Z(table["index"].astype(str), table["count"]) == pytest.approx(expected)
    with pytest.raises(lf.DataError, match="different order"):
        mean_Z([11, 13, 15, 17], counts)


def test_intervals_whose_limits_were_rounded():
    length = 11 + np.random.default_rng(1).exponential(1.3, 200)
    classes, edges = pd.cut(length, 9, retbins=True)
    counts, edges[0] = classes.value_counts(), length.min()
    with quietly():
        expected = mean_Z(edges[:-1], counts.to_numpy())
        assert mean_Z(counts.index, counts) == pytest.approx(expected, rel=1e-3)


def test_an_open_interval_is_refused():
    with pytest.raises(lf.DataError, match=r"inf\] is not.*plus group"):
        mean_Z(pd.IntervalIndex.from_breaks([11, 13, 15, 17, np.inf]))


def test_rates_have_limits_above_zero():
    table = pd.DataFrame({3: [100, 80, 120, 90], 4: [70, 95, 30, 110]}, range(2001, 2005))
    with quietly():
        fits = [
            mortality.catch_curve([3, 4, 5], [100, 40, 60]),
            mortality.grouped_catch_curve([3, 4, 5, 6], [100, 40, 60, 9], between=(3, 5)),
            mortality.chapman_robson([3, 4], [3, 1], full_age=3),
            mortality.length_converted([20, 22, 24], [100, 40, 60], **GROWTH, between=(20, 26)),
            mortality.mean_length([20, 22], [2, 1], **GROWTH, full_length=20),
            mortality.z_from_cpue(table, between=(3, 4)),
            mortality.z_on_effort([10, 20, 30], [0.5, 0.9, 0.8]),
        ]
    for fit in fits:
        rates = fit.params.index.drop("intercept", errors="ignore")
        assert (fit.params - fit._t(0.99) * fit.se)[rates].min() < 0, fit.title
        assert (fit.confint(0.99).loc[rates, "lower"] > 0).all(), fit.title
