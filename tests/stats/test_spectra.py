from math import comb

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal, stats

import linefish as lf
from tests.support import quietly

YEAR = np.arange(1901, 1942)
NOISE = np.random.default_rng(4).normal(size=(2, 41))


def persistent(rho, shape, seed=1):
    noise = np.random.default_rng(seed).normal(size=(*shape[:-1], shape[-1] + 100))
    return signal.lfilter([1], [1, -rho], noise)[..., 100:]


@pytest.mark.parametrize("count", [40, 41])
def test_waves_are_those_of_a_regression_on_sines_and_cosines(count):
    year, x = YEAR[:count], 7 + 3 * NOISE[0, :count]
    table = lf.stats.periodogram(year, x, n=100).table
    assert len(table) == (count - 1) // 2
    for period, amplitude in zip(table["period"], table["amplitude"], strict=True):
        angle = 2 * np.pi * year / period
        a, b = np.linalg.lstsq(np.c_[np.cos(angle), np.sin(angle)], x)[0]
        assert amplitude == pytest.approx(np.hypot(a, b))
    np.testing.assert_allclose(
        table["share"], table["amplitude"] ** 2 / sum(table["amplitude"] ** 2)
    )


def test_p_values_agree_with_fishers_exact_formula():
    table = lf.stats.periodogram(YEAR, NOISE[0], n=40_000, rng=1).table
    for rank, row in table.head(10).iterrows():
        exact = sum(
            (-1) ** (j - rank) * comb(j - 1, rank - 1) * comb(20, j) * (1 - j * row["share"]) ** 19
            for j in range(rank, min(20, int(1 / row["share"])) + 1)
        )
        assert row["p_value"] == pytest.approx(exact, abs=0.01)


@given(scale=st.floats(1e-9, 1e9), slope=st.floats(-5, 5))
def test_units_order_and_a_removed_trend_do_not_matter(scale, slope):
    options = {"detrend": True, "noise": "red", "n": 100, "rng": 1}
    plain = lf.stats.periodogram(YEAR, NOISE[0], **options).table
    x = scale * (NOISE[0] + slope * YEAR)
    other = lf.stats.periodogram(YEAR[::-1], x[::-1], **options).table
    np.testing.assert_allclose(other.assign(amplitude=other["amplitude"] / scale), plain, rtol=1e-6)


@pytest.mark.slow
def test_persistence_fools_the_white_test_but_not_the_red():
    def alarms(noise):
        with quietly():
            tests = [
                lf.stats.periodogram(YEAR, x, noise=noise, n=199, rng=seed)
                for seed, x in enumerate(persistent(0.7, (120, 41)))
            ]
        return np.mean([test.table.loc[1, "p_value"] <= 0.05 for test in tests])

    assert alarms("white") > 0.4
    assert 0.01 < alarms("red") < 0.1


def test_a_cycle_is_found_under_red_noise():
    x = persistent(0.8, (80,)) + np.sin(2 * np.pi * np.arange(80) / 4)
    top = lf.stats.periodogram(range(80), x, noise="red", n=999, rng=1).table.loc[1]
    assert (top["period"], top["p_value"]) == (4, 0.001)


def test_a_trend_is_warned_of():
    with pytest.warns(lf.AssumptionWarning):
        result = lf.stats.periodogram(YEAR, YEAR + NOISE[0], n=100, rng=1)
    assert "resembles the last" in result.notes[0]
    assert "fewer than three times" in result.notes[1]


@pytest.mark.parametrize(
    ("year", "x", "words"),
    [
        ([], [], "no data"),
        (YEAR[:5], NOISE[0, :5], "at least 9 years"),
        (np.delete(YEAR, 3), NOISE[0, 1:], "no value for 1904"),
        (YEAR, np.where(YEAR == 1910, np.nan, NOISE[0]), "no value for 1910"),
        (YEAR // 2, NOISE[0], "more than once"),
        (NOISE[0], YEAR, "years come first"),
        ([*YEAR[:-1], 19410], NOISE[0], "mistyped"),
        (YEAR, np.full(41, 0.1), "same in every year"),
        (YEAR, np.zeros(41), "same in every year"),
        (YEAR[:40], YEAR[:40] % 2, "alternates"),
    ],
)
def test_unusable_series(year, x, words):
    with pytest.raises(lf.DataError, match=words):
        lf.stats.periodogram(year, x)


def test_coherency_recovers_a_known_share_and_lag():
    x, error = np.random.default_rng(2).normal(size=(2, 2003))
    table = lf.stats.coherency(range(2001), x[2:], x[:-2] + error[2:], width=41).table
    assert table["coherency"].mean() == pytest.approx(0.5, abs=0.03)
    exact = lf.stats.coherency(range(2001), x[2:], x[:-2]).table
    assert exact["lag"][exact.index > 6].median() == pytest.approx(2, abs=0.02)


def test_the_critical_coherency_is_equation_6_11():
    result, d = lf.stats.coherency(YEAR, *NOISE, width=7), 14
    F = stats.f.ppf(0.95, 2, d - 2)
    assert result.critical == pytest.approx(2 * F / (d - 2 + 2 * F))


@pytest.mark.parametrize("rho", [0, 0.95])
def test_unrelated_series_are_coherent_at_one_period_in_twenty(rho):
    pairs = persistent(rho, (100, 2, 79)) + 0.2 * np.arange(79)
    found = [lf.stats.coherency(range(79), *pair).table["p_value"] < 0.05 for pair in pairs]
    assert np.mean(found) == pytest.approx(0.05, abs=0.02)


@pytest.mark.parametrize(("width", "words"), [(1, "at least 3"), (4, "odd"), (21, "46 years")])
def test_unusable_widths(width, words):
    with pytest.raises(lf.DataError, match=words):
        lf.stats.coherency(YEAR, *NOISE, width=width)


def test_results_draw_and_show_themselves():
    for result in (
        lf.stats.periodogram(YEAR, NOISE[0], n=100),
        lf.stats.coherency(YEAR, *NOISE),
        lf.stats.lagged_correlation(YEAR, *NOISE),
    ):
        assert "years" in result.plot().get_xlabel()
        assert "p_value" in repr(result)
        assert "<table" in result._repr_html_()
