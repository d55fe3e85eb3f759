import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

import linefish as lf
from linefish.projection import Model, project, retention
from tests.projection.stocks import AGE, LIFE, one_future, ricker, stock

START = 1000 * np.exp(-0.6 * (AGE - 1))
ANY_WARNING = pytest.mark.filterwarnings("ignore::linefish.AssumptionWarning")


def growing(age):
    return 3 * (1 - np.exp(-0.3 * age)) ** 3


@ANY_WARNING
def test_futures_match_a_plain_loop():
    found = project(stock(sigma=0.6), numbers=START, quota=260, n=30, rng=4)
    luck = np.exp(0.6 * np.random.default_rng(4).standard_normal((30, 20)) - 0.18)
    expected = np.transpose([one_future(START, 260, row) for row in luck])
    np.testing.assert_allclose(found.spawning_biomass[1:], expected, rtol=1e-6)
    assert 0 < found.shortfall.any().mean() < 1


def test_a_monthly_year_matches_the_differential_equation():
    season = np.linspace(0.5, 1, 12)
    fishery = {"availability": season, "closed": [8, 9], "discards": 0.3, "release_mortality": 0.5}
    model = stock(mass=growing, selectivity=lambda a: a / 8, steps=12, catchability=0.02, **fishery)
    state = np.append(START, [0, 0])
    for month in range(12):
        age = AGE + (month + 0.5) / 12
        F = 0 * age if month in (7, 8) else 0.02 * 30 * 12 / 10 * season[month] * age / 8

        def change(_, y, F=F, age=age):
            caught = F * y[:7] @ growing(age)
            return [*(-(0.4 + 0.85 * F) * y[:7]), 0.7 * caught, 0.15 * caught]

        state = solve_ivp(change, (0, 1 / 12), state, rtol=1e-10, atol=1e-10).y[:, -1]
    found = project(model, numbers=START, effort=[30])
    np.testing.assert_allclose([found.catch.iloc[0, 0], found.discards.iloc[0, 0]], state[7:])
    np.testing.assert_allclose(found.numbers.loc[1, 2:6], state[:5])


def test_steady_states_match_yield_per_recruit_and_are_reached():
    model, each = stock(), lf.per_recruit.AgeStructured(AGE, **LIFE)
    assert np.log(3 * each.spawning_biomass(0)) / 0.001 == pytest.approx(model.K)
    steady = model.equilibrium([0.3, 50])
    assert steady.loc[0.3, "catch"] == pytest.approx(
        steady.loc[0.3, "recruits"] * each.yield_per_recruit(0.3)
    )
    assert not steady.loc[50].any()
    future = project(model, start_depletion=1, effort=0.3, years=200)
    assert future.catch.iloc[-1, 0] == pytest.approx(steady.loc[0.3, "catch"])
    half = project(model, start_depletion=0.5, effort=0, years=1)
    assert half.spawning_biomass.iloc[0, 0] == pytest.approx(model.K / 2)


def test_a_vpa_of_the_projected_catch_gives_back_the_stock():
    model = stock(plus_group=False, sigma=0.5, M=0.5)
    future = project(model, numbers=START, effort=0.4, n=1, rng=1)
    F = 0.4 * LIFE["selectivity"]
    found = lf.vpa.run(future.catch_at_age, M=0.5, terminal_F=F, method="exact")
    np.testing.assert_allclose(found.numbers, future.numbers[:-1])


@ANY_WARNING
@given(st.floats(0, 3000), st.sampled_from([1, 4, 12]), st.sampled_from([1e-6, 1, 1e6]))
def test_a_quota_is_landed_or_reported_in_any_unit(quota, steps, unit):
    def run(unit):
        curve = lambda S: unit * ricker(S / unit)  # noqa: E731
        model = stock(mass=growing, steps=steps, discards=0.2, recruitment=curve)
        return project(model, numbers=START * unit, quota=quota * unit, years=4)

    found = run(unit)
    np.testing.assert_allclose((found.catch + found.shortfall) / unit, quota, atol=1e-6)
    np.testing.assert_allclose(found.effort, run(1).effort, atol=1e-6)
    assert (found.numbers >= 0).all(axis=None)
    assert (found.shortfall >= 0).all(axis=None)


def test_a_quota_too_large_is_reported():
    with pytest.warns(lf.AssumptionWarning, match="could not be landed, first in year 2001"):
        found = project(stock(), numbers=START, quota=[10, 1e9], first_year=2000)
    assert found.effort.loc[2001, 0] == 3
    assert found.shortfall[0].gt(0).tolist() == [False, True]


def test_the_lower_of_two_efforts_that_land_a_quota_is_taken():
    model = stock(mass=lambda age: np.exp(4 * (age % 1)), selectivity=1, steps=12, max_F=50)
    gentle, hard = (project(model, numbers=START, effort=[F]).catch.iloc[0, 0] for F in (0.8, 50))
    assert hard < gentle
    assert project(model, numbers=START, quota=[gentle]).effort.iloc[0, 0] == pytest.approx(0.8)


@pytest.mark.parametrize("lag", [0, 1, 3])
def test_recruits_come_from_the_stock_of_lag_years_before(lag):
    found = project(stock(lag=lag), numbers=START, effort=0.2, years=6, past_spawning=[1, 70, 90])
    spawning = np.append([70, 90], found.spawning_biomass[0])
    np.testing.assert_allclose(found.recruits[0][1:], ricker(spawning[3 - lag : 9 - lag]))


def test_unknown_parents_are_noted():
    with pytest.warns(lf.AssumptionWarning, match="2 years before the first"):
        project(stock(lag=3), numbers=START, effort=0)


@pytest.mark.parametrize("centre", ["mean", "median"])
def test_the_noise_is_as_stated(centre):
    model = stock(recruitment=100, sigma=0.6, autocorrelation=0.7, centre=centre)
    recruits = project(model, start_depletion=1, effort=0, n=4000, rng=2).recruits[1:].to_numpy()
    logs = np.log(recruits)
    assert getattr(np, centre)(recruits) == pytest.approx(100, rel=0.02)
    np.testing.assert_allclose(logs.std(axis=1), 0.6, rtol=0.05)
    assert np.corrcoef(logs[1:].ravel(), logs[:-1].ravel())[0, 1] == pytest.approx(0.7, abs=0.02)


def test_changes_hold_from_their_year():
    effort = pd.Series(0.3, pd.Index(range(1975, 1980), name="year"))
    rule = {"discards": [1, 1, 0, 0, 0, 0, 0], "catchability": 2}
    found = project(stock(), numbers=START, effort=effort, changes={1977: rule})
    later = project(stock(**rule), numbers=found.numbers.loc[1977], effort=effort.loc[1977:])
    pd.testing.assert_frame_equal(found.catch.loc[1977:], later.catch)
    assert found.discards[0].gt(0).tolist() == [False, False, True, True, True]


def test_each_future_may_have_its_own_start():
    both = project(stock(), numbers=[START, 2 * START], effort=0.2)
    second = project(stock(), numbers=2 * START, effort=0.2)
    np.testing.assert_allclose(both.catch[1], second.catch[0])


def test_a_model_keeps_its_own_copy_and_reads_ages_by_label():
    mass = LIFE["mass"].copy()
    model = stock(mass=mass)
    mass *= 2
    assert model.replace(sigma=1).K == stock().K
    assert stock(mass=pd.Series(LIFE["mass"], AGE)[::-1]).K == stock().K


def test_displays():
    future = project(stock(sigma=0.3), start_depletion=1, effort=0.2, rng=1)
    assert "20 years, 500 futures" in repr(future)
    assert "ages 1 to 7+" in future.model._repr_html_()
    drawn = future.plot(show="catch").lines[0].get_ydata()
    np.testing.assert_allclose(drawn, future.catch.median(axis=1))


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ({"mass": [1, 2]}, "2 values, but there are 7 ages"),
        ({"mass": pd.Series(1.0, pd.RangeIndex(7, name="age"))}, "is for the ages 0, 1"),
        ({"discards": [75, 50, 0, 0, 0, 0, 0]}, "from 0 to 1 .* 75 and 50 at age 1 and 2"),
        ({"selectivity": [1, np.nan, 1, 1, 1, 1, 1]}, "nan at age 2"),
        ({"discards": 1}, "Nothing can be landed"),
        ({"maturity": 0}, "nothing spawns"),
        ({"maturity": 1, "lag": 0}, "their own parents"),
        ({"steps": 5}, "steps must be"),
        ({"closed": [0]}, "months from 1 to 12"),
        ({"closed": range(1, 13)}, "No month"),
        ({"availability": [1, 1]}, "12 for the months"),
        ({"M": 0}, "never die"),
        ({"sigmas": 1}, "Did you mean 'sigma'"),
        ({"recruitment": lambda S: -S}, "recruitment gave -"),
        ({"recruitment": lambda S: min(S, 5), "sigma": 1}, "must take an array"),
    ],
)
def test_bad_models(setting, words):
    with pytest.raises(lf.DataError, match=words):
        project(stock().replace(**setting), numbers=START, effort=0.1)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"quota": 1}, "either effort or quota"),
        ({"start_depletion": 1}, "either numbers"),
        ({"effort": [1, np.nan], "first_year": 1990}, "in year 1991"),
        ({"effort": [1, 1], "years": 3}, "2 values"),
        ({"effort": pd.Series(1, pd.Index([1990, 1992], name="year"))}, "rise by one"),
        ({"changes": {1977: {"closed": [1]}}}, "Set first_year"),
        ({"changes": {1: {"M": 1}}}, "cannot be 'M'"),
        ({"numbers": [START, START], "n": 3}, "each of the 3 futures"),
    ],
)
def test_bad_plans(options, words):
    with pytest.raises(lf.DataError, match=words):
        project(stock(), **{"numbers": START, "effort": 0.1, **options})


def test_stocks_without_a_steady_state():
    for curve, words in ((lambda S: 5 * S, "without limit"), (lambda S: S / 99, "do not replace")):
        with pytest.raises(lf.FitError, match=words):
            stock(recruitment=curve).steady_numbers()
    with pytest.raises(lf.FitError, match="No steady fishing"):
        stock(selectivity=[0, 0, 0, 0, 0, 0, 1]).steady_numbers(0.1)


def test_ages_are_checked():
    with pytest.raises(lf.DataError, match="rising by one"):
        Model([1, 3], mass=1, selectivity=1, maturity=1, M=1, recruitment=1)
    with pytest.warns(lf.AssumptionWarning, match="older than 7"):
        stock(M=0.1, plus_group=False)
    with pytest.warns(lf.AssumptionWarning, match="older than 7") as caught:
        stock(M=0.1, plus_group=True).replace(plus_group=False)
    assert caught[0].filename == __file__


def test_retention_follows_both_printed_forms():
    L = np.array([20.0, 44, 70])
    logistic = retention(L, l50=5.69 / 0.13, steepness=0.13, shift=3)
    np.testing.assert_allclose(logistic, 1 / (1 + np.exp(5.69 - 0.13 * (L - 3))))
    power = retention(L, l50=44.25, steepness=6.23, shift=-3, curve="power")
    np.testing.assert_allclose(power, 1 / (1 + (44.25 / (L + 3)) ** 6.23))
    assert retention(2, l50=44, steepness=6, shift=5, curve="power") == 0


def test_the_row_numbers_of_a_sorted_table_are_not_taken_for_ages():
    columns = {"age": [2, 1, 0], "mass": [4, 2, 1], "mature": [1, 1, 0], "numbers": [10, 30, 100]}
    table = pd.DataFrame(columns).sort_values("age")
    life = {"mass": table["mass"], "maturity": table["mature"], "selectivity": 1, "M": 1}
    model = Model(table["age"], **life, recruitment=100)
    assert pytest.approx(100 * (2 * np.exp(-1) + 4 * np.exp(-2))) == model.K
    future = project(model.replace(max_F=2), numbers=table["numbers"], effort=0, years=1)
    assert future.spawning_biomass.iloc[0, 0] == 30 * 2 + 10 * 4


@pytest.mark.parametrize("curve", [{"delta": 7.7}, {"exponent": 6, "curve": "power"}])
def test_a_mesh_in_another_unit_than_the_fish_is_warned_of(curve):
    cm = np.arange(10, 100, 5)
    for lengths, x50 in ((10 * cm, 44), (cm, 440), (cm, 250)):
        with pytest.warns(lf.AssumptionWarning, match="all in one unit"):
            lf.projection.retention(lengths, x50=x50, **curve)
    with warnings.catch_warnings(action="error"):
        for lengths, x50 in ((cm, 44), (cm, 10), (cm, 120), (5, 44), ([0, 200, 200], 20)):
            lf.projection.retention(lengths, x50=x50, **curve)
