"""The formulas and predictions of growth, mortality and selection match labels, and keep them."""

import math
from functools import partial

import numpy as np
import pandas as pd
import pytest

import linefish as lf
from linefish.datasets import load
from tests.support import fish, quietly

CURVE = {"k": 0.2, "t0": -1}


def tags():
    table = load("steenbras_tags")
    with quietly():
        return lf.growth.fit_tags(table["length1"], table["length2"], table["days"] / 365, linf=70)


def meshes():
    count = [54, 100, 36, 3, 0, 2, 21, 46, 50, 20]
    return lf.selectivity.fit_meshes([20, 25, 30, 35, 40] * 2, [5] * 5 + [7] * 5, count)


def hooks(gape, size):
    fit = lf.selectivity.fit_hooks(load("simulated_hook_experiment"), power="equal")
    return fit.predict(gape, size) + fit.selectivity(gape, size)


TWO = {
    "von_bertalanffy": partial(lf.growth.von_bertalanffy, **CURVE),
    "putter": partial(lf.growth.putter, **CURVE),
    "gompertz": partial(lf.growth.gompertz, **CURVE),
    "logistic": partial(lf.growth.logistic, **CURVE),
    "richards": partial(lf.growth.richards, **CURVE, b=0.5),
    "age_at_length": partial(lf.growth.age_at_length, **CURVE),
    "schnute": partial(lf.growth.schnute, y2=90, a=0.2, b=1, t1=1, t2=9),
    "ogive": partial(lf.stats.logistic_ogive, delta=20),
    "dome": partial(lf.selectivity.dome, spread=20),
    "survivors": partial(lf.mortality.survivors, years=0.1),
    "mean_numbers": lf.mortality.mean_numbers,
    "catch_equation": lambda a, b: lf.mortality.catch_equation(a, F=b, M=9),
    "fishing_rate": partial(lf.mortality.fishing_rate, M=0.2),
    "tags": lambda a, b: tags().predict(a, b),
    "meshes": lambda a, b: meshes().selectivity(b, a),
    "hooks": hooks,
}
ONE = {
    "mortality_at_length": partial(lf.mortality.mortality_at_length, M_inf=0.3, linf=9),
    "survival_to_length": partial(lf.mortality.survival_to_length, start=1, linf=9, k=0.2, Z=0.3),
    "beverton_holt_z": partial(lf.mortality.beverton_holt_z, start=1, linf=9, k=0.2),
    "mass_to_length": partial(lf.ageing.mass_to_length, a=0.01, b=3),
    "predict": lambda x: lf.growth.fit(*fish(1)).predict(x),
}
FIRST, SECOND = pd.Series({"b": 3.0, "a": 4, "c": 5}), pd.Series({"c": 22.0, "b": 19, "a": 16})


@pytest.mark.parametrize("name", TWO)
def test_two_series_are_matched_by_label(name):
    formula = TWO[name]
    expected = {label: formula(FIRST[label], SECOND[label]) for label in FIRST.index}
    assert formula(FIRST, SECOND).to_dict() == pytest.approx(expected)
    with pytest.warns(lf.AssumptionWarning, match="different labels"):
        formula(FIRST, SECOND.rename({"c": "d"}))
    with pytest.raises(lf.DataError, match=r"has 3.*has 2|has 2.*has 3"):
        formula([3, 4, 5], [20, 21])


@pytest.mark.parametrize("name", {**ONE, **TWO})
def test_labels_are_kept_and_odd_values_explained(name):
    formula = ONE.get(name) or (lambda x: TWO[name](x, 20))
    table = pd.DataFrame({"x": FIRST, "y": FIRST + 1})
    assert formula(table)["x"].to_dict() == pytest.approx(formula(FIRST).to_dict())
    assert np.isnan(formula([3, pd.NA])).tolist() == [False, True]
    for odd in (["3", "4+"], pd.to_timedelta([365, 730], unit="D")):
        with pytest.raises(lf.DataError):
            formula(odd)


def test_a_parameter_that_is_none_is_named():
    with pytest.raises(lf.DataError, match="linf must be a number"):
        lf.growth.von_bertalanffy(3, None, 0.2, 0)


def test_survivorship_follows_the_ages():
    Z = pd.Series({"1": 0.5, "3": 0.1, "2": 0.3})
    expected = {"1": 1, "3": math.exp(-0.8), "2": math.exp(-0.5)}
    assert lf.mortality.survivorship(Z).to_dict() == pytest.approx(expected)
    assert lf.mortality.survivorship(Z.to_frame().T).iloc[0].to_dict() == pytest.approx(expected)
    with pytest.warns(lf.AssumptionWarning, match="no row for age 3"):
        lf.mortality.survivorship(Z.rename({"3": "4"}))
    column = pd.DataFrame({"age": [2, 1], "Z": [0.3, 0.5]}).sort_values("age")["Z"]
    with pytest.warns(lf.AssumptionWarning, match="only row numbers"):
        assert lf.mortality.survivorship(column).tolist() == pytest.approx([1, math.exp(-0.5)])


def columns():
    reef, rows = load("simulated_reef_fish"), load("steenbras_tags")
    goat, islands = map(load, ("goatfish_lengths", "simulated_guano_islands"))
    ages = pd.DataFrame({"age": range(1, 9), "catch": [21, 130, 305, 240, 128, 60, 33, 14]})
    nets = pd.DataFrame({"l": [20, 25, 30, 35, 40] * 2, "m": [5] * 5 + [7] * 5})
    nets["n"] = [54, 100, 36, 3, 0, 2, 21, 46, 50, 20]
    marks = pd.DataFrame({"t": [50, 55, 41, 0], "n": [50, 60, 50, 70], "r": [0, 5, 9, 17]})
    m, sizes, between = lf.mortality, {"linf": 23.1, "k": 0.59}, {"between": (13, 20)}
    return [
        (lf.growth.fit, reef[["age", "length"]]),
        (partial(lf.growth.fit_two_phase, change_age=5), reef[["age", "length"]]),
        (lf.growth.fit_groups, reef[["age", "length", "sex"]]),
        (lf.growth.length_mass, reef[["length", "mass"]]),
        (lf.growth.maturity, reef[["length", "mature"]]),
        (partial(lf.growth.fit_tags, linf=70), rows[["length1", "length2", "k"]]),
        (lf.stats.linear, reef[["age", "length"]]),
        (lf.stats.functional, reef[["age", "length"]]),
        (lf.stats.lagged_correlation, islands.reset_index()[["year", "nursery", "adult"]]),
        (lf.stats.coherency, islands.reset_index()[["year", "nursery", "adult"]]),
        (partial(lf.stats.periodogram, n=100), islands.reset_index()[["year", "adult"]]),
        (partial(lf.ageing.key, width=5), reef[["length", "age"]] // 1),
        (partial(lf.ageing.slicing, **sizes, t0=0, plus_age=3), goat),
        (partial(lf.ageing.mixture, components=1), goat),
        (m.catch_curve, ages),
        (partial(m.grouped_catch_curve, between=(3, 7)), ages),
        (partial(m.whole_catch_curve, M=0.2), ages),
        *((partial(f, full_age=3), ages) for f in (m.mean_age, m.chapman_robson, m.heincke)),
        *(
            (partial(f, **sizes, **between), goat)
            for f in (m.length_converted, m.size_specific, m.jones_van_zalinge)
        ),
        (partial(m.mean_length, **sizes, full_length=13), goat),
        (partial(m.powell_wetherall, between=(23, 43)), load("powell_wetherall_example")),
        (m.z_on_effort, reef[["age", "length"]]),
        (lf.selectivity.fit_meshes, nets),
        (lf.tagging.schnabel, marks),
    ]


@pytest.mark.filterwarnings("ignore::linefish.errors.AssumptionWarning")
@pytest.mark.parametrize(("method", "table"), columns())
@pytest.mark.parametrize("text", [False, True])
def test_every_fit_says_when_the_labels_of_its_columns_differ(method, table, text):
    *others, last = (
        column.rename(lambda i: f"r{i}" if text else i + 500) for _, column in table.items()
    )
    with pytest.raises(lf.DataError, match="different order"):
        method(*others, last[::-1])
    with pytest.warns(lf.AssumptionWarning, match="different labels") as caught:
        result = method(*others, last.set_axis([*last.index[1:], "x" if text else 9999]))
    assert sum("different labels" in str(warning.message) for warning in caught) == 1
    assert any("different labels" in note for note in result.notes)
