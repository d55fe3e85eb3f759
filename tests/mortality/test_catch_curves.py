import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import linefish as lf
from linefish.mortality import catch_curve, chapman_robson, heincke, jackknife_years, mean_age
from tests.support import quietly

COUNTING = [mean_age, chapman_robson, heincke]
AGE = np.arange(2, 7)


def estimate(method, age, catch):
    return method(age, catch, **({} if method is catch_curve else {"full_age": 2}))


@given(st.floats(0.2, 2), st.floats(1e-3, 1e6))
def test_a_steady_decline_gives_its_Z_in_any_unit(Z, unit):
    age = np.arange(2, 130)
    for method in (catch_curve, mean_age, heincke):
        fit = estimate(method, age, unit * np.exp(-Z * (age - 2)))
        assert fit.params["Z"] == pytest.approx(Z)


@pytest.mark.parametrize("method", [catch_curve, *COUNTING])
def test_order_does_not_matter_and_the_fit_draws(method):
    catch = np.array([100, 40, 15, 6, 2])
    fit = estimate(method, AGE, catch)
    assert estimate(method, AGE[::-1], catch[::-1]).params.tolist() == pytest.approx(fit.params)
    assert fit.plot().lines[-1].get_ydata()[0] == pytest.approx(100, rel=0.1)


def test_a_zero_is_left_out_of_the_regression_and_named():
    with pytest.warns(lf.AssumptionWarning, match="Left out age 4"):
        fit = catch_curve(AGE, [100, 40, 0, 6, 2])
    line = stats.linregress([2, 3, 5, 6], np.log([100, 40, 6, 2]))
    assert (fit.params["Z"], fit.se["Z"]) == pytest.approx((-line.slope, line.stderr))


def test_the_regression_starts_at_the_peak_and_resamples():
    catch = [20, 100, 45, 15, 7]
    fit, line = catch_curve(AGE, catch), lf.stats.linear(AGE[1:], np.log(catch[1:]))
    assert "below the peak, at 3" in fit.notes[0]
    assert fit.jackknife().se["Z"] == pytest.approx(line.jackknife().se["slope"])
    with quietly():
        assert len(fit.jackknife(groups=list("abcde")).samples) == 4
    assert fit.bootstrap(50, rng=1).samples["Z"].mean() == pytest.approx(fit.params["Z"], abs=0.05)
    assert fit.diagnostics().points.shape[0] == 4


@pytest.mark.parametrize("method", [catch_curve, *COUNTING])
@pytest.mark.parametrize(
    ("catch", "error", "words"),
    [
        ([10, 20, 40, 80], lf.FitError, "does not descend"),
        ([10, 0, 0, 0], lf.FitError, "fish is older"),
        ([0, 0, 0, 0], lf.DataError, "Every catch is zero"),
        ([], lf.DataError, "no data"),
        ([9, 4, -1, 1], lf.DataError, "zero or more"),
    ],
)
def test_catches_that_give_no_Z(method, catch, error, words):
    with pytest.raises(error, match=words):
        estimate(method, AGE[: len(catch)], catch)


def test_bad_ranges_and_ages():
    with pytest.raises(lf.FitError, match="does not descend"):
        catch_curve(AGE[:4], [10, 20, 40, 80], between=(2, 5))
    with pytest.raises(lf.DataError, match="from age 2 to 6; between is in ages"):
        catch_curve(AGE, [90, 40, 15, 6, 5], between=(0, 2))
    with pytest.raises(lf.DataError, match="two ages"):
        catch_curve(AGE, [90, 40, 15, 6, 5], between=3)
    with pytest.raises(lf.DataError, match="3 more than once"):
        catch_curve([2, 3, 3], [9, 4, 2])
    with pytest.raises(lf.DataError, match="not among the ages"):
        mean_age(AGE, [90, 40, 15, 6, 5], full_age=1)
    with pytest.raises(lf.DataError, match="whole number of years"):
        mean_age([2, 2.5, 3], [9, 4, 2], full_age=2)
    with pytest.raises(lf.DataError, match="missing at age 4"):
        mean_age(AGE, [90, 40, np.nan, 6, 2], full_age=2)


def test_catch_rates():
    with pytest.raises(lf.DataError, match=r"needs counts.*regression"):
        chapman_robson([2, 3, 4], [0.5, 0.2, 0.08], full_age=2)
    assert heincke([2, 3, 4], [0.5, 0.2, 0.08], full_age=2).se.isna().all()


@pytest.mark.parametrize(
    ("age", "catch", "words"),
    [
        (AGE, [38, 42, 12, 5, 2], "peaks at age 3"),
        ([2, 3, 4, 6], [30, 10, 4, 1], "no row for age 5"),
        ([2, 3, 4], [100, 70, 50], "older than 4"),
        (AGE, [1000, 150, 140, 5, 8], "stray"),
    ],
)
def test_doubts_are_raised(age, catch, words):
    with pytest.warns(lf.AssumptionWarning) as raised:
        mean_age(age, catch, full_age=2)
    assert any(words in str(warning.message) for warning in raised)


def test_heincke_takes_a_large_plus_group():
    assert heincke([2, 3, 4], [100, 80, 320], full_age=2).params["S"] == pytest.approx(0.8)


def test_chapman_and_robsons_survival_is_unbiased():
    """Five fish, summed exactly over every total of their years beyond the first age."""
    S, mean = 0.4, 0
    for A in range(1, 60):
        with quietly():
            catch = np.bincount([0, 0, 0, 0, A], minlength=200)
            found = chapman_robson(np.arange(200), catch, full_age=0).params["S"]
        mean += found * stats.nbinom.pmf(A, 5, 1 - S)
    assert mean == pytest.approx(S)


@pytest.mark.parametrize("method", COUNTING)
def test_intervals_cover_for_a_random_sample(method):
    rng, covered = np.random.default_rng(1), []
    for _ in range(300):
        catch = np.bincount(rng.geometric(1 - np.exp(-0.7), 200) - 1)
        with quietly():
            low, high = method(np.arange(len(catch)), catch, full_age=0).confint().loc["Z"]
        covered.append(low <= 0.7 <= high)
    assert 0.92 < np.mean(covered) < 0.98


def test_the_jackknife_over_years_follows_its_equation():
    elf = lf.datasets.load("elf_catch_at_age")
    left = (elf.sum() - elf).loc[:, 3:]
    Z = np.log(1 + 1 / (left @ np.arange(8) / left.sum(axis=1)))
    fit = jackknife_years(elf, mean_age, full_age=3)
    assert fit.samples["Z"].to_dict() == pytest.approx(Z.to_dict())
    assert fit.se["Z"] == pytest.approx(np.sqrt(20 / 21 * ((Z - Z.mean()) ** 2).sum()))
    assert fit.notes == ()


def test_the_jackknife_keeps_other_doubts_and_skips_a_closed_year():
    elf = lf.datasets.load("elf_catch_at_age")
    elf.loc[1960] = 0
    with pytest.warns(lf.AssumptionWarning, match="peaks at age 3"):
        fit = jackknife_years(elf, mean_age, full_age=2)
    assert (len(fit.samples), fit.notes[0]) == (20, "Left out 1960, with no catch.")
    with pytest.raises(lf.DataError, match="must be a function"):
        jackknife_years(elf, "mean_age", full_age=3)
    with pytest.raises(lf.DataError, match="DataFrame"):
        jackknife_years(pd.Series([3, 2]), mean_age, full_age=3)


def test_random_recruitment_makes_the_formula_too_sure_and_the_jackknife_too_wary():
    rng, age, rows = np.random.default_rng(1), np.arange(3, 18), []
    for _ in range(40):
        recruits = rng.lognormal(0, 0.5, 40)[np.arange(21)[:, None] - age + 18]
        table = pd.DataFrame(rng.poisson(600 * recruits * np.exp(3.0 - age)), columns=age)
        with quietly():
            plain = mean_age(age, table.sum(), full_age=3)
            jackknife = jackknife_years(table, mean_age, full_age=3)
        rows.append([plain.params["Z"], plain.se["Z"], jackknife.se["Z"]])
    Z, plain, jackknife = np.transpose(rows)
    assert np.mean(np.abs(Z - 1) < 1.96 * plain) < 0.75
    assert 2 < jackknife.mean() / Z.std() < 4


def test_mean_age_with_a_plus_group_finds_z_and_its_error():
    rng, found = np.random.default_rng(3), []
    for _ in range(400):
        counts = np.bincount(np.minimum(rng.geometric(1 - np.exp(-0.3), 500) - 1, 5))
        with quietly():
            fit = lf.mortality.mean_age(range(6), counts, full_age=0, plus_group=True)
        found.append((fit.params["Z"], fit.se["Z"]))
    Z, se = np.transpose(found)
    assert Z.mean() == pytest.approx(0.3, abs=0.003)
    assert se.mean() == pytest.approx(Z.std(), rel=0.1)
