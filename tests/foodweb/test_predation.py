import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import linefish as lf


def sea(attack=0.004, unit=1.0, conversion=0.1):
    return lf.foodweb.PredatorPrey(
        prey=lf.production.Stock(r=0.9, K=1000 * unit),
        predator=lf.production.Stock(r=0.4, K=100 * unit),
        attack=attack / unit,
        conversion=conversion,
    )


def test_one_step_by_hand():
    path = sea().project([500, 50], years=1, prey_taken=0.2, predator_taken=0.1)
    assert path.loc[1].tolist() == pytest.approx([500 + 225 - 100 - 100, 50 + 10 + 10 - 5])


@pytest.mark.parametrize(
    ("prey", "predator", "left"),
    [
        (0.4, 0.3, [True, True]),
        (0.0, 0.5, [True, True]),  # the predator lasts only because of the prey
        (0.4, 0.8, [True, False]),
        (0.7, 0.0, [False, True]),  # the prey would last but for the predator
        (1.0, 0.6, [False, False]),
    ],
)
def test_projections_end_at_the_equilibrium(prey, predator, left):
    taken = {"prey_taken": prey, "predator_taken": predator}
    steady = sea().equilibrium(**taken)
    assert (steady > 0).tolist() == left
    end = sea().project([300, 40], years=400, **taken).iloc[-1]
    assert end.tolist() == pytest.approx(steady.tolist(), abs=1e-6)


@given(st.floats(0, 0.006), st.floats(0, 0.9), st.floats(0, 0.9), st.floats(1e-3, 1e6))
def test_an_equilibrium_stays_put_in_any_unit(attack, prey, predator, unit):
    taken = {"prey_taken": prey, "predator_taken": predator}
    steady = sea(attack, unit).equilibrium(**taken)
    np.testing.assert_allclose(steady / unit, sea(attack).equilibrium(**taken), atol=1e-6)
    after = sea(attack, unit).project(steady[::-1], years=1, **taken).loc[1]
    np.testing.assert_allclose(after / unit, steady / unit, atol=1e-6)


def test_without_predation_the_stocks_are_single_species():
    model = sea(0)
    steady = model.equilibrium(prey_taken=0.3, predator_taken=0.1)
    alone = [model.prey.equilibrium_biomass(0.3), model.predator.equilibrium_biomass(0.1)]
    assert steady.tolist() == pytest.approx(alone)


def test_an_unstable_equilibrium_is_warned_of():
    model = sea(0.006, conversion=0.9)
    with pytest.warns(lf.AssumptionWarning, match="unstable"):
        steady = model.equilibrium(predator_taken=1.0, prey_taken=0)
    path = model.project(steady * 1.0001, years=40, predator_taken=1.0)
    assert (path / steady - 1).abs().tail(10).max(axis=None) > 0.0002


def test_biomass_is_never_negative_and_predators_gain_only_from_prey_that_exist():
    with pytest.warns(lf.AssumptionWarning, match="year 0 the prey lost all"):
        path = sea(4).project([500, 50], years=3)
    assert path["prey"].tolist() == [500, 0, 0, 0]
    assert path.loc[1, "predator"] == pytest.approx(50 + 10 + 72.5)


def test_bad_input():
    plain = lf.production.Stock(r=0.4, K=100)
    for odd in (0.4, lf.production.Stock(r=0.4, K=100, model="fox")):
        with pytest.raises(lf.DataError, match="prey must be a plain Schaefer"):
            lf.foodweb.PredatorPrey(prey=odd, predator=plain, attack=0.1, conversion=0.1)
    with pytest.raises(lf.DataError, match="conversion must be at most 1"):
        sea(conversion=10)
    with pytest.raises(lf.DataError, match="prey_taken must be at most 1"):
        sea().equilibrium(prey_taken=40)
    for start in ([1], [1, -1], [1, None]):
        with pytest.raises(lf.DataError, match="two biomasses"):
            sea().project(start, years=5)


def test_a_start_is_matched_by_name():
    stock = lf.production.Stock(r=0.4, K=100)
    sea = lf.foodweb.PredatorPrey(prey=stock, predator=stock, attack=0.001, conversion=0.1)
    assert sea.project({"Predator": 10, "Prey": 80}, years=1).loc[0].tolist() == [80, 10]
    with pytest.warns(lf.AssumptionWarning, match="prey with start at seal"):
        sea.project({"seal": 10, "sprat": 80}, years=1)
