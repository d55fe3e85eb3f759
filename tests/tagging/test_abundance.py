import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import hypergeom

import linefish as lf
from tests.support import quietly


@pytest.mark.parametrize(("T", "n", "r"), [(200, 150, 12), (30, 25, 20), (5111, 90_000, 402)])
def test_the_limits_are_the_last_sizes_that_scipy_accepts(T, n, r):
    lower, upper = lf.tagging.petersen(T, n, r).confint(0.9).loc["N"].astype(int)
    assert hypergeom.cdf(r, lower, T, n) >= 0.05 > hypergeom.cdf(r, lower - 1, T, n)
    assert hypergeom.sf(r - 1, upper, T, n) >= 0.05 > hypergeom.sf(r - 1, upper + 1, T, n)


@pytest.mark.parametrize(("N", "T", "n"), [(2000, 200, 150), (5000, 100, 100), (100, 60, 50)])
def test_petersen_intervals_cover(N, T, n):
    counts = np.arange(min(T, n) + 1)
    chance = hypergeom.pmf(counts, N, T, n)
    likely = chance > 1e-4
    with quietly():
        limits = np.array([lf.tagging.petersen(T, n, r).confint().loc["N"] for r in counts[likely]])
    assert 0.95 <= chance[likely] @ ((limits[:, 0] <= N) & (limits[:, 1] >= N)) < 0.99


def test_the_correction_removes_the_bias_and_its_variance_is_right():
    counts = np.arange(1, 45)
    chance = hypergeom.pmf(counts, 2000, 200, 150)
    with quietly():
        fits = [lf.tagging.petersen(200, 150, r) for r in counts]
        plain = [lf.tagging.petersen(200, 150, r, corrected=False).params["N"] for r in counts]
    N, se = np.array([(fit.params["N"], fit.se["N"]) for fit in fits]).T
    assert chance @ N == pytest.approx(2000, rel=1e-4)
    assert chance @ se**2 == pytest.approx(chance @ (N - 2000) ** 2, rel=1e-2)
    assert chance @ plain > 2100


@given(st.integers(1, 10**6), st.integers(1, 10**6), st.floats(0, 1))
def test_the_two_samples_can_change_places_and_no_seen_fish_is_denied(T, n, share):
    r = int(share * min(T, n))
    with quietly():
        one, other = lf.tagging.petersen(T, n, r), lf.tagging.petersen(n, T, r)
    pd.testing.assert_frame_equal(one.summary(), other.summary())
    N, _, lower, upper = one.summary().loc["N"]
    assert T + n - r <= lower <= upper
    assert T + n - r <= N <= upper + 1


def test_no_recaptures_give_a_finite_estimate_with_a_warning_or_an_error():
    with pytest.warns(lf.AssumptionWarning, match="no upper limit"):
        fit = lf.tagging.petersen(50, 40, 0)
    assert fit.params["N"] == 51 * 41 - 1
    assert fit.notes
    assert fit.plot().get_ylabel()
    with pytest.raises(lf.DataError, match="corrected=True"):
        lf.tagging.petersen(50, 40, 0, corrected=False)
    with pytest.warns(lf.AssumptionWarning, match="only 3 recaptures"):
        lf.tagging.petersen(50, 40, 3)


@pytest.mark.parametrize(
    ("counts", "words"),
    [
        ((10, 40, 12), "only 10 fish were tagged"),
        ((40, 10, 12), "only 10 fish were sampled"),
        ((0, 10, 0), "tagged must be at least 1"),
        ((10, 0, 0), "sampled must be at least 1"),
        ((10, 10, 0.3), "whole number"),
        ((10, 10, np.nan), "finite"),
        (([10, 20], 10, 1), "single number"),
    ],
)
def test_bad_petersen_counts(counts, words):
    with pytest.raises(lf.DataError, match=words):
        lf.tagging.petersen(*counts)


def test_schnabel_recovers_a_simulated_population_and_covers():
    rng, found = np.random.default_rng(1), []
    for _ in range(400):
        new, back = [], []
        for _ in range(6):
            back.append(rng.hypergeometric(sum(new), 2000 - sum(new), 60))
            new.append(60 - back[-1])
        fit = lf.tagging.schnabel(new, [60] * 6, back)
        found.append([fit.params["N"], fit.se["N"], *fit.confint().loc["N"]])
    N, se, lower, upper = np.array(found).T
    assert N.mean() == pytest.approx(2000, rel=0.03)
    assert se.mean() == pytest.approx(N.std(), rel=0.2)
    assert 0.94 < np.mean((lower <= 2000) & (upper >= 2000)) < 0.995


def test_two_schnabel_samples_are_petersens():
    fit = lf.tagging.schnabel([200, 0], [200, 150], [0, 12], corrected=False)
    assert fit.params["N"] == lf.tagging.petersen(200, 150, 12, corrected=False).params["N"]
    assert fit.plot().lines[1].get_xydata().tolist() == [[0, 0], [200, 8]]


def test_schnabel_never_gives_fewer_fish_than_were_handled():
    with pytest.warns(lf.AssumptionWarning, match="at least 60 different"):
        fit = lf.tagging.schnabel([10, 0, 50], [10, 10, 60], [0, 10, 10])
    assert fit.params["N"] == fit.confint().loc["N", "lower"] == 60


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        (([20, 38, 53], [20, 20, 20], [0, 2, 5]), "running total"),
        (([20, 18, 0], [20, None, 20], [0, 2, 5]), "sampled is missing in row 1"),
        (([15, 18, 20], [20, 20, 20], [5, 2, 0]), "released earlier"),
        (([20, 0], [20, 5], [0, 8]), "no more than sampled"),
        (([20, 0], [20, 5.5], [0, 1]), "count of fish"),
        (([20], [20], [0]), "At least two"),
        (([0, 0], [0, 0], [0, 0]), "At least two"),
        (([], [], []), "no data"),
    ],
)
def test_bad_schnabel_counts(columns, words):
    with pytest.raises(lf.DataError, match=words):
        lf.tagging.schnabel(*columns)


def test_samples_are_taken_in_the_order_of_their_dates():
    columns = {"tagged": [50, 10, 41, 0], "sampled": [50, 60, 50, 70], "recaptured": [0, 5, 9, 17]}
    table = pd.DataFrame(columns, pd.date_range("2020-01-01", periods=4))
    fit = lf.tagging.schnabel(**table.iloc[[0, 2, 1, 3]])
    assert fit.params["N"] == pytest.approx((60 * 50 + 50 * 60 + 70 * 101) / 32)
    with pytest.warns(lf.AssumptionWarning, match="do not rise"):
        lf.tagging.schnabel(**table.reset_index(drop=True).iloc[[0, 2, 1, 3]])
