"""The detectors of slips: each must find its slip, and be silent on sound data."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import linefish as lf
from linefish._checking import _slips


def at_age(Z, ages, rng=None, *, spread=0.0, plus=False):
    """The shares at each age, with year classes that vary by `spread` on logarithms."""
    alive = np.exp(-Z * np.arange(200) + (rng.normal(0, spread, 200) if spread else 0))
    shares = np.append(alive[: ages - 1], alive[ages - 1 :].sum() if plus else alive[ages - 1])
    return shares / shares.sum()


@pytest.mark.parametrize("Z", [0.1, 0.2, 0.3, 0.5])
@pytest.mark.parametrize("total", [1, 2000, 1e6])
def test_a_plus_group_is_found_in_shares_and_in_counts(Z, total):
    for plus in (True, False):
        numbers = at_age(Z, 8, plus=plus) * total
        numbers = numbers.round() if total > 1 else numbers
        assert bool(_slips.plus_group(np.arange(8), numbers, "")) == plus


def test_a_plus_group_is_found_in_any_order_and_before_empty_classes():
    ages, numbers = np.arange(2, 11), np.array([300, 222, 165, 122, 90, 67, 191, 0, 0])
    words = _slips.plus_group(ages[::-1], numbers[::-1], "Leave it out.")
    assert "age (8) has 191, against 67" in words
    assert words.endswith("Leave it out.")


def test_a_curve_that_only_rises_has_no_plus_group():
    assert not _slips.plus_group(np.arange(5), np.array([10, 20, 40, 80, 900]), "")


@pytest.mark.parametrize(("spread", "most"), [(0, 0.002), (0.3, 0.015), (0.6, 0.05)])
def test_sound_samples_are_seldom_taken_for_plus_groups(spread, most):
    rng = np.random.default_rng(1)
    samples = [
        rng.multinomial(fish, at_age(Z, ages, rng, spread=spread))
        for fish in (30, 300, 100_000)
        for Z, ages in ((0.2, 12), (0.4, 6), (0.8, 9))
        for _ in range(100)
    ]
    alarms = [bool(_slips.plus_group(np.arange(len(s)), s, "")) for s in samples]
    assert np.mean(alarms) <= most


def test_half_of_the_plus_groups_are_found_in_samples_of_a_hundred_fish():
    rng = np.random.default_rng(4)
    samples = [
        rng.multinomial(100, at_age(Z, ages, plus=True))
        for Z, ages in ((0.2, 10), (0.25, 6), (0.3, 7), (0.4, 6))
        for _ in range(100)
    ]
    assert np.mean([bool(_slips.plus_group(np.arange(len(s)), s, "")) for s in samples]) > 0.5


@pytest.mark.parametrize("years", [1, 6, 30])
def test_a_table_with_a_plus_group(years):
    for last, found in ((349, True), (90, False)):
        table = pd.DataFrame([[300.0, 222, 165, 122, last]] * years, columns=range(2, 7))
        assert bool(_slips.plus_group_in_table(table, "")) == found


def test_strong_year_classes_do_not_mislead_in_a_table():
    rng, ages = np.random.default_rng(2), np.arange(6)
    for _ in range(100):
        born = rng.lognormal(8, 1, 14)
        rows = [born[year + 5 - ages] * np.exp(-0.3 * ages) for year in range(8)]
        table = pd.DataFrame(rows * rng.lognormal(0, 0.2, (8, 6)))
        assert not _slips.plus_group_in_table(table, "")


@pytest.mark.parametrize(
    ("ages", "absent"),
    [
        ([3, 4, 5, 8], "6 and 7"),
        ([3, 5, 8], "4, 6 and 7"),
        ([0.5, 1.5, 3.5], "2.5"),
        ([1, 1.25, 1.5, 2], "1.75"),
        ([2, 4, 6, 8], None),
        ([5, 3, 4], None),
        ([1.1, 2.3, 3.2, 4.6], None),
        ([1.1, 1.2, 3.2, 4.6], None),
    ],
)
def test_skipped_ages(ages, absent):
    expected = absent and f"There is no row for age {absent}."
    assert _slips.skipped_ages(np.array(ages, dtype=float), ".") == expected


def about_a_line(x, y):
    design = np.column_stack([np.ones(len(x)), x])
    return _slips.outlying(y - design @ np.linalg.lstsq(design, y, rcond=None)[0], design, least=0)


@given(st.integers(15, 400), st.integers(1, 3), st.booleans(), st.integers(0, 1000))
def test_outliers_cannot_hide_by_their_pull_or_behind_each_other(n, wrong, in_x, seed):
    rng = np.random.default_rng(seed)
    x = np.linspace(1, 2, n)
    y = 3 * x + rng.uniform(-0.05, 0.05, n)
    places = rng.choice(n, wrong, replace=False)
    (x if in_x else y)[places] *= 10
    assert sorted(about_a_line(x, y)) == sorted(places)


@pytest.mark.parametrize("n", [4, 5, 8, 20, 200])
def test_normal_errors_are_not_outliers(n):
    rng = np.random.default_rng(n)
    alarms = [len(about_a_line(rng.uniform(size=n), rng.normal(size=n))) for _ in range(300)]
    assert np.count_nonzero(alarms) <= 2


def test_a_scatter_that_grows_is_no_outlier_among_many_points():
    rng = np.random.default_rng(3)
    x = rng.exponential(size=100_000)
    assert not len(about_a_line(x, x * rng.normal(1, 0.1, len(x))))


@pytest.mark.parametrize("wrong", [1, 50, 1500])
@pytest.mark.parametrize("column", [0, 1])
def test_outliers_among_many_points(wrong, column):
    rng = np.random.default_rng(wrong)
    x = rng.uniform(1, 2, 10_000)
    columns, places = [x, 3 * x + rng.normal(0, 0.1, len(x))], rng.choice(len(x), wrong, False)
    columns[column][places] *= 10
    assert sorted(about_a_line(*columns)) == sorted(places)


def test_a_miss_must_be_large_enough_to_matter():
    residuals, slopes = np.append(np.zeros(9), 0.1), np.ones((10, 1))
    assert not len(_slips.outlying(residuals, slopes, least=0.2))
    found = _slips.outlying(residuals, slopes, least=0.05)
    assert "others follow: 9. Look" in _slips.far_points(found, str)


def test_a_mistyped_catch_that_becomes_the_peak_is_named():
    catch = (1000 * np.exp(-0.4 * np.arange(10))).round()
    catch[7] *= 100
    with pytest.warns(lf.AssumptionWarning, match="peak at age 9 is 6,100.*since age 2"):
        lf.mortality.catch_curve(range(2, 12), catch)
    fit = lf.mortality.catch_curve(range(1, 7), [3, 20, 1000, 150, 22, 3])
    assert fit.params["Z"] == pytest.approx(1.93, abs=0.01)


def test_masses_in_two_units_in_one_model():
    life = {"mass": [1, 2, 3], "selectivity": 1, "maturity": 1, "M": 0.9, "recruitment": 100}
    lf.projection.Model([1, 2, 3], **life, catch_mass=[1.8, 2.4, 2.9])
    with pytest.warns(lf.AssumptionWarning, match="mass reaches 3 and catch_mass 3e"):
        lf.projection.Model([1, 2, 3], **life, catch_mass=[1000, 2000, 3000])


def test_a_key_names_a_mistyped_length():
    length, age = np.arange(20.0, 50), np.arange(30) // 10
    length[28] *= 10
    with pytest.warns(lf.AssumptionWarning, match="length is 480 in row 28"):
        lf.ageing.key(length, age, width=5)


def test_a_fit_in_place_of_a_column_is_explained():
    fit = lf.stats.linear([1, 2, 3], [1, 2.1, 2.9])
    with pytest.raises(lf.DataError, match=r"mass must be a column.*fit\.predict"):
        lf.per_recruit.AgeStructured([1, 2], mass=fit, selectivity=[1, 1], maturity=[1, 1], M=2)
