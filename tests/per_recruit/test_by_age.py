import numpy as np
import pandas as pd
import pytest

import linefish as lf

TABLE = {
    "age": [1, 2, 3, 4],
    "mass": [0.2, 0.6, 1.1, 1.6],
    "selectivity": [0.1, 0.6, 1, 0.8],
    "maturity": [0, 0.5, 1, 1],
    "M": [0.9, 0.6, 0.4, 0.3],
    "plus_group": True,
}


def model(**changes):
    return lf.per_recruit.AgeStructured(**TABLE | changes)


@pytest.mark.parametrize("F", [0, 0.2, 3])
def test_plus_group_equals_a_year_class_followed_for_300_years(F):
    alive, landed, number, spawned = 1, 0, 0, 0
    for year in range(300):
        mass, s, mature, M = (TABLE[name][min(year, 3)] for name in list(TABLE)[1:5])
        spawned += alive * np.exp(-0.3 * s * F - 0.5 * M) * mass * mature
        exposed = s * alive * (1 - np.exp(-M - s * F)) / (M + s * F)
        landed, number, alive = landed + exposed * mass, number + exposed, alive / np.exp(M + s * F)
    m = model(F_before_spawning=0.3, M_before_spawning=0.5)
    assert m.yield_per_recruit(F) == pytest.approx(F * landed)
    assert m.mean_mass(F) == pytest.approx(landed / number)
    assert m.spawning_biomass(F) == pytest.approx(spawned)


def test_no_peak_if_fish_do_not_grow():
    points = model(mass=[1, 1, 1, 1], maturity=[1, 1, 1, 1], M=1.0).reference_points()
    assert points["F_max"] == points["F_SB50"] == np.inf
    assert np.isfinite(points["F_01"])


def test_the_higher_of_two_peaks_is_found():
    m = model(mass=[0.1, 0.1, 2, 2.2], selectivity=[0.001, 0, 0.02, 1], M=[0.2, 0.2, 0.5, 0.3])
    F = np.geomspace(0.01, 1e4, 20_000)
    assert m.reference_points()["F_max"] == pytest.approx(F[m.yield_per_recruit(F).argmax()], 1e-3)


def test_inputs_are_copied():
    mass = np.array(TABLE["mass"])
    m = model(mass=mass)
    mass[0] = 9
    assert m.mass[0] == 0.2
    assert "ages 1 to 4+" in repr(m)


@pytest.mark.parametrize(
    ("bad", "words"),
    [
        ({"age": [1, 2, 4, 5]}, "rise by one"),
        ({"mass": [0.2, np.nan, 1, 2]}, "mass .* nan at age 2"),
        ({"mass": [1, 2]}, "mass has 2"),
        ({"maturity": [0, 50, 100, 100]}, "from 0 to 1"),
        ({"maturity": [0, 0, 0, 0]}, "maturity is zero"),
        ({"selectivity": [0, 0, 0, 0]}, "selectivity is zero"),
        ({"M": 0}, "plus group"),
        ({"M": -1}, "M must be"),
        ({"plus_group": "no"}, "True or False"),
        ({"F_before_spawning": 20}, "F_before_spawning"),
        ({name: [] for name in list(TABLE)[:5]}, "no data"),
    ],
)
def test_bad_tables(bad, words):
    with pytest.raises(lf.DataError, match=words):
        model(**bad)


def test_doubts():
    with pytest.warns(lf.AssumptionWarning, match="plus_group=True"):
        assert model(plus_group=False).notes
    with pytest.warns(lf.AssumptionWarning, match="reaches 100"):
        model(selectivity=[10, 60, 100, 80])


def test_masses_labelled_with_other_ages_are_refused():
    with pytest.raises(lf.DataError, match=r"mass is for the ages 0.* no value for age 4"):
        model(mass=pd.Series(TABLE["mass"], pd.Index([0, 1, 2, 3], name="age")))


@pytest.mark.parametrize("form", [pd.Series, dict])
def test_ages_sorted_as_text_are_matched(form):
    ages = np.arange(1, 13)
    mass = (1 - np.exp(-0.3 * ages)) ** 3
    life = {"selectivity": np.ones(12), "maturity": np.ones(12), "M": 0.3}
    as_text = form(dict(sorted(zip(map(str, ages), mass, strict=True))))
    assert model(age=ages, mass=as_text, **life).mass.tolist() == mass.tolist()


@pytest.mark.parametrize("within", [0, 0.5])
def test_masses_labelled_with_the_same_ages_are_used(within):
    mass = pd.Series(TABLE["mass"], pd.Index(TABLE["age"], name="age"))
    labelled = model(age=mass.index + within, mass=mass)
    assert labelled.yield_per_recruit(0.3) == model().yield_per_recruit(0.3)


@pytest.mark.parametrize("selectivity", [[0.1, 0.6, 1, 1], [1, 1, 0.5, 0.1]])
def test_the_note_on_old_fish_says_which_way_each_result_errs(selectivity):
    words = "per recruit are then too low, as are MSY and K, but the spawning ratio .* too hopeful"
    with pytest.warns(lf.AssumptionWarning, match=words):
        cut = model(selectivity=selectivity, plus_group=False)
    whole, F = model(selectivity=selectivity), np.array([0.05, 0.3, 1])
    assert (cut.yield_per_recruit(F) < whole.yield_per_recruit(F)).all()
    assert (cut.spawning_biomass(F) < whole.spawning_biomass(F)).all()
    ratios = [one.spawning_biomass(F) / one.spawning_biomass(0) for one in (cut, whole)]
    assert (ratios[0] > ratios[1]).all()
    curve = lf.recruitment.Curve(a=10, b=0.01)
    low, high = (lf.recruitment.msy(curve, one).params[["msy", "K"]] for one in (cut, whole))
    assert (low < high).all()
