import numpy as np
import pytest
from scipy.optimize import brentq

import linefish as lf
from linefish.projection import Model, project, stability

LIFE = {
    "mass": [10, 40, 70, 95, 110],
    "maturity": [0, 0.3, 1, 1, 1],
    "selectivity": [0.1, 0.5, 1, 1, 1],
    "M": [1, 0.9, 0.8, 0.8, 0.7],
}


def stock(gain, model="ricker", gamma=None, first=0, **more):
    """A stock whose unfished spawners, when few, leave `gain` times their own mass."""
    each = Model(first + np.arange(5), **LIFE, recruitment=1, **more)
    curve = lf.recruitment.Curve(a=gain / each.K, b=0.01, model=model, gamma=gamma)
    return each.replace(recruitment=curve)


def swings(model, years, effort=0.0, push=1e-4):
    """The recruits' shares above their steady number, after one year class is disturbed."""
    steady = model.equilibrium(effort).iloc[0]
    numbers = model.steady_numbers(min(steady["spawning_biomass"] / model.K, 1))
    numbers.iloc[0] *= 1 + push
    past = [steady["spawning_biomass"]] * 3
    run = project(model, numbers=numbers, effort=effort, years=years, past_spawning=past)
    return run.recruits[0].to_numpy() / steady["recruits"] - 1


@pytest.mark.parametrize(
    ("gain", "effort", "more"),
    [
        (15, 0, {}),
        (25, 0, {"lag": 1}),
        (15, 0, {"first": 2}),
        (25, 0, {"plus_group": True}),
        (25, 0, {"plus_group": True, "first": 3}),
        (40, 2, {"catchability": 0.1, "steps": 4, "discards": 0.3, "closed": [1, 2]}),
        (10, 0, {"model": "deriso", "gamma": 0.3}),
    ],
)
def test_a_simulated_disturbance_swings_and_fades_as_the_roots_say(gain, effort, more):
    model = stock(gain, **more)
    found = stability(model, effort).iloc[0]
    x = swings(model, 80, effort, push=1e-4 / max(found["factor"], 1) ** 80)[50:]
    # One wave obeys x[y] = 2 g cos(2 pi / period) x[y - 1] - g**2 x[y - 2].
    first, second = np.linalg.lstsq(np.c_[x[1:-1], x[:-2]], x[2:], rcond=None)[0]
    factor = np.sqrt(-second)
    assert factor == pytest.approx(found["factor"], rel=0.005)
    assert 2 * np.pi / np.arccos(first / (2 * factor)) == pytest.approx(found["period"], rel=0.005)


@pytest.mark.parametrize("plus_group", [False, True])
def test_lasting_cycles_begin_where_the_factor_passes_1(plus_group):
    def at(gain):
        return stock(gain, plus_group=plus_group, lag=1)

    onset = brentq(lambda gain: stability(at(gain))["factor"].iloc[0] - 1, 8, 100, xtol=0.01)
    assert np.ptp(swings(at(0.9 * onset), 600, push=0.2)[-50:]) < 0.001
    lasting = swings(at(1.1 * onset), 600, push=0.2)[300:]
    assert np.ptp(lasting[-50:]) > 0.3
    rises = np.flatnonzero((lasting[1:] > 0) & (lasting[:-1] <= 0))
    assert np.diff(rises).mean() == pytest.approx(stability(at(onset))["period"].iloc[0], rel=0.02)


@pytest.mark.parametrize("gain", [1.2, 5, 150])
def test_the_slopes_are_those_of_the_algebra(gain):
    assert stability(stock(gain))["slope"].iloc[0] == pytest.approx(1 - np.log(gain))
    level = stability(stock(gain, "beverton_holt")).iloc[0]
    assert level["slope"] == pytest.approx(1 / gain)
    assert level["factor"] < 1 and np.isnan(level["period"])


def test_a_return_without_swings_has_the_simulated_rate():
    model = stock(2, "beverton_holt", plus_group=True)
    x = swings(model, 50)
    assert x[-1] / x[-2] == pytest.approx(stability(model)["factor"].iloc[0], rel=1e-3)


@pytest.mark.parametrize("age", [1, 3])
def test_fish_that_spawn_once_begin_to_cycle_at_a_gain_of_e_squared(age):
    curve = lf.recruitment.Curve(a=np.exp(2), b=1)
    model = Model([age - 1, age], mass=1, selectivity=1, maturity=[0, 1], M=0, recruitment=curve)
    assert stability(model).iloc[0].tolist() == pytest.approx([-1, 1, 2 * age])


def test_constant_recruits_leave_only_the_plus_groups_memory():
    model = Model(range(5), **LIFE, recruitment=100)
    assert stability(model).iloc[0].tolist() == pytest.approx([0, 0, np.nan], nan_ok=True)
    factors = stability(model.replace(plus_group=True), [0, 0.3])["factor"]
    assert factors.tolist() == pytest.approx(np.exp([-0.7, -1]))


def test_a_stock_that_dies_out_has_no_answer():
    with pytest.warns(lf.AssumptionWarning, match="effort of 2 the recruits do not replace"):
        found = stability(stock(2), [0, 3, 2])
    assert found["factor"].isna().tolist() == [False, True, True]


def test_unusable_input():
    with pytest.raises(lf.DataError, match=r"must be an lf\.projection\.Model"):
        stability(lf.recruitment.Curve(a=2, b=1))
    with pytest.raises(lf.DataError, match="effort"):
        stability(stock(2), -0.1)
