import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import linefish as lf
from linefish.mortality import by_cohort, paloheimo, z_from_cpue
from tests.support import quietly

YEARS = np.arange(2001, 2013)
EFFORT = np.array([10.0, 12, 20, 45, 60, 90, 80, 30, 15, 50, 100, 70])


def catch_rates(effort=EFFORT, M=0.3, q=0.01):
    """Yearly mean catch rates at ages 2 to 6, from year classes of very different sizes."""
    rng, rows = np.random.default_rng(0), []
    alive = 1000 * np.exp(-0.5 * np.arange(5))
    for Z in M + q * np.asarray(effort):
        rows.append(q * alive * (1 - np.exp(-Z)) / Z)
        alive = np.append(rng.lognormal(7, 0.6), alive[:-1] * np.exp(-Z))
    return pd.DataFrame(rows, index=YEARS, columns=range(2, 7))


def test_z_is_exact_whatever_recruitment_does():
    fit = z_from_cpue(catch_rates(np.full(12, 40)), between=(2, 6))
    assert fit.by_year.to_dict() == pytest.approx(dict.fromkeys(YEARS[:-1], 0.7))
    assert fit.plot().get_lines()[0].get_xdata()[0] == 2001.5


def test_by_cohort_follows_the_diagonals():
    table = catch_rates().drop(2005)
    cohorts = by_cohort(table)
    assert cohorts.count().sum() == table.size
    assert all(cohorts.loc[y - a, a] == table.loc[y, a] for y in table.index for a in table)


def test_beverton_and_holt_is_exact_and_paloheimo_is_close():
    exact = paloheimo(catch_rates(), EFFORT, between=(2, 6), exact=True)
    assert exact.params.tolist() == pytest.approx([0.3, 0.01], rel=1e-9)
    assert 1e-4 < abs(paloheimo(catch_rates(), EFFORT, between=(2, 6)).params["M"] - 0.3) < 0.02


@given(st.floats(1e-6, 1e6), st.floats(1e-6, 1e6), st.booleans())
def test_units_do_not_matter(fish, days, exact):
    base = paloheimo(catch_rates(), EFFORT, between=(2, 6), exact=exact).params
    scaled = paloheimo(catch_rates() * fish, EFFORT * days, between=(2, 6), exact=exact).params
    assert (scaled * [1, days]).tolist() == pytest.approx(base.tolist())


def test_effort_is_matched_by_year_or_by_row():
    table = catch_rates()
    expected = paloheimo(table, EFFORT, between=(2, 6)).params.tolist()
    for cpue, effort in [
        (table, pd.Series(EFFORT, YEARS)[::-1]),
        (table, pd.Series(EFFORT)),
        (table[::-1], EFFORT[::-1]),
    ]:
        assert paloheimo(cpue, effort, between=(2, 6)).params.tolist() == pytest.approx(expected)
    for effort, words in [
        (pd.Series(EFFORT, YEARS + 100), "years as its index"),
        (pd.Series(EFFORT, YEARS).drop(2012), "missing for 2012"),
        (EFFORT[1:], "effort has 11 values"),
        (-EFFORT, "below zero in 2001"),
    ]:
        with pytest.raises(lf.DataError, match=words):
            paloheimo(table, effort, between=(2, 6))
    with pytest.raises(lf.FitError, match="different values"):
        paloheimo(table, np.ones(12), between=(2, 6), exact=True)


def test_intervals_are_cautious_when_whole_years_are_in_error():
    rng, held = np.random.default_rng(1), []
    steady, varied = catch_rates(np.full(12, 40)), catch_rates()
    with quietly():
        for _ in range(100):
            noise = rng.lognormal(0, 0.1, (12, 1)) * rng.lognormal(0, 0.1, (12, 5))
            Z = z_from_cpue(steady * noise, between=(2, 6)).confint().loc["Z"]
            M = paloheimo(varied * noise, EFFORT, between=(2, 6)).confint().loc["M"]
            held.append([Z["lower"] < 0.7 < Z["upper"], M["lower"] < 0.3 < M["upper"]])
    assert (np.mean(held, axis=0) >= 0.95).all()


def test_gaps_zeros_and_rises_are_told_apart():
    table = catch_rates(np.full(12, 40))
    fit = z_from_cpue(table.drop(2005), between=(2, 6))
    assert "no Z for 2004" in fit.notes[0]
    assert (len(fit.by_year), fit.params["Z"]) == (9, pytest.approx(0.7))
    with pytest.warns(lf.AssumptionWarning, match="from 2004 and 2005"):
        fit = z_from_cpue(table.mul(YEARS != 2005, axis=0), between=(2, 6))
    assert fit.params["Z"] == pytest.approx(0.7)
    with pytest.warns(lf.AssumptionWarning, match="did not fall after 2004"):
        fit = z_from_cpue(table.mul(1 + 2 * (YEARS == 2005), axis=0), between=(2, 6))
    assert fit.params["Z"] == pytest.approx(0.7)
    assert z_from_cpue(table.loc[:2002], between=(3, 6)).se.isna().all()


def test_tables_that_give_no_z():
    table = catch_rates()
    for cpue, between, words in [
        (table, (0, 4), "not column numbers"),
        (table, (2.5, 4), "every age"),
        (table.drop(columns=4), (2, 6), "every age"),
        (table.iloc[::2], (2, 6), "two successive years"),
        (table * 0, (2, 6), "zero in every year"),
        (table.mask(table == table.loc[2003, 4]), (2, 6), "age 4 in 2003"),
    ]:
        with pytest.raises(lf.DataError, match=words):
            z_from_cpue(cpue, between=between)
    rising = pd.DataFrame([[10, 20, 40, 80]] * 3, index=YEARS[:3])
    with quietly(), pytest.raises(lf.FitError, match="do not fall"):
        z_from_cpue(rising, between=(0, 3))
