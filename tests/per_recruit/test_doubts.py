import numpy as np
import pandas as pd
import pytest

import linefish as lf
from linefish.per_recruit import BevertonHolt, LengthBased, Regulation, compare

IN_MM = {
    "growth": lambda age: 600 * (1 - np.exp(-0.25 * age)),
    "mass": lambda length: 1e-5 * length**3,
    "selectivity": 300,
    "maturity": 380,
    "M": 0.25,
}
FISH = lf.datasets.load("simulated_reef_fish")
FITS = {
    "growth": lf.growth.fit(FISH["age"], FISH["length"]),
    "mass": lf.growth.length_mass(FISH["length"], FISH["mass"]),
    "maturity": lf.growth.maturity(FISH["length"], FISH["mature"]),
}


@pytest.mark.parametrize(
    ("slip", "words"),
    [
        ({"maturity": 38}, "maturity is set at a length of 38"),
        ({"selectivity": 30}, "selectivity is set at a length of 30"),
        ({"selectivity": lambda L: lf.stats.logistic_ogive(L, 30, 2)}, "selectivity is set"),
        ({"minimum_size": 40}, "minimum_size is set"),
        ({"maximum_size": 5500}, "no effect"),
        ({"mass": FITS["mass"]}, "mass was fitted to length"),
        ({"M": 25, "max_age": 10}, "not a percentage"),
    ],
)
def test_slips_of_unit(slip, words):
    with pytest.warns(lf.AssumptionWarning, match=words):
        assert len(LengthBased(**IN_MM | slip).notes) == 1


@pytest.mark.parametrize("every_fish", [0, lambda length: 1.0, lambda length: np.exp(-length)])
def test_selection_from_the_start_is_no_slip(every_fish):
    assert not LengthBased(**IN_MM | {"selectivity": every_fish}).notes


def test_a_limit_in_another_unit_is_named():
    model = LengthBased(**IN_MM)
    with pytest.warns(lf.AssumptionWarning, match="regulation '40 cm': minimum_size"):
        compare(model, {"40 cm": Regulation(minimum_size=40)}, F=0.4)
    ladder = {f"{size} mm": Regulation(minimum_size=size) for size in range(0, 400, 40)}
    assert len(compare(model, ladder, F=0.4)) == 11
    with pytest.warns(lf.AssumptionWarning, match="largest minimum_size"):
        model.isopleths(F=[0.1, 0.2], minimum_size=[20, 45])
    assert model.isopleths(F=[0.1, 0.2], minimum_size=[20, 450]).mean_mass.shape == (2, 2)


@pytest.mark.parametrize("age", [FISH["age"], FISH["age"].to_numpy()])
def test_an_ogive_by_age_is_not_one_by_length(age):
    ogive = lf.growth.maturity(age, FISH["mature"])
    with pytest.warns(lf.AssumptionWarning, match="fitted to age|not by age|fitted to lengths"):
        LengthBased(**FITS | {"maturity": ogive.predict}, selectivity=25, M=0.2)


def test_fits_stand_for_their_predictions():
    curves = {name: fit.predict for name, fit in FITS.items()}
    models = [LengthBased(**life, selectivity=25, M=0.2) for life in (FITS, curves)]
    assert models[0].spawning_ratio(0.3) == models[1].spawning_ratio(0.3)


@pytest.mark.parametrize("k", [0.12, 0.3])
def test_lengths_are_not_ages(k):
    with pytest.warns(lf.AssumptionWarning, match="from_lengths"):
        assert len(BevertonHolt(winf=5, k=k, t0=0, M=0.2, tc=25, tm=30).notes) == 2


def test_lengths_beside_linf():
    life = {"winf": 5, "linf": 600, "k": 0.2, "t0": 0, "M": 0.4, "lc": 300}
    with pytest.warns(lf.AssumptionWarning, match="lm is set at a length of 38"):
        BevertonHolt.from_lengths(**life, lm=38)
    assert not BevertonHolt.from_lengths(**life, lm=560).notes


def test_the_labels_of_F_are_kept():
    model, F = LengthBased(**IN_MM), pd.Series({2021: 0.4, 2020: 0.1})
    for curve in (model.yield_per_recruit, model.mean_mass, model.spawning_ratio):
        assert curve(F).to_dict() == pytest.approx({2021: curve(0.4), 2020: curve(0.1)})
