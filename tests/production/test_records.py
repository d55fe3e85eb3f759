"""What users may hand to the state-space model. No test here needs to draw from it."""

import io

import numpy as np
import pandas as pd
import pytest

import linefish as lf
from linefish.production import _records

TABLE = lf.datasets.load("hake_catch_effort")
HAKE = TABLE.set_index("year")
CATCH, CPUE = HAKE["catch"], HAKE["cpue"]
TWO = pd.DataFrame({"Boats": CPUE, "Shore": CPUE.loc[1975:] / 10})


def read(catch=CATCH, indices=CPUE, **settings):
    plain = {"se": None, "fixed": 0, "catch_sd": 0, "fill": False}
    return _records.read(catch, indices, [], **plain | settings)


def changed(series, year, value):
    return series.astype(object).mask(series.index == year, value)


@pytest.mark.parametrize(
    "form",
    [
        lambda s: s.sample(frac=1, random_state=len(s.name)),
        lambda s: s.rename(index=str).astype(str),
        lambda s: s.rename(index=lambda year: f"{year}/{year % 100 + 1}"),
        lambda s: s.set_axis(pd.to_datetime(s.index.astype(str))),
        lambda s: s.rename(index=float).astype("Float64"),
        lambda s: s.to_frame(),
        lambda s: s.to_dict(),
    ],
)
def test_years_in_any_form(form):
    data = read(form(CATCH), form(CPUE))
    assert list(data.catch.index) == list(HAKE.index)
    assert data.catch.tolist() == CATCH.tolist()
    assert data.indices.iloc[:, 0].tolist() == CPUE.tolist()


def test_values_without_labels_are_taken_in_order():
    backwards = read(CATCH.iloc[::-1], CPUE.tolist()[::-1], se=np.linspace(0.3, 0.1, 21))
    assert backwards.indices.iloc[:, 0].tolist() == CPUE.tolist()
    assert backwards.se.iloc[0, 0] == pytest.approx(0.1)
    assert read(CATCH.tolist(), TWO.to_numpy()).indices.count().tolist() == [21, 10]
    with pytest.warns(lf.AssumptionWarning, match="only row numbers"):
        read(TABLE["catch"], TABLE["cpue"])


def test_a_dictionary_of_indices():
    assert read(indices={"Boats": CPUE, "Shore": CPUE.loc[1975:] / 10}).indices.equals(TWO)


def test_what_the_reader_returns():
    text = "Year,Catch,Boats cpue,Boats cv,Shore cpue\n" + "".join(
        f"{year},{CATCH[year]},{CPUE[year]},0.2,{CPUE[year] / 9 if year > 1979 else ''}\n"
        for year in HAKE.index
    )
    table = lf.io.read_series(io.BytesIO(text.encode()))
    data = read(table["total"], table["cpue"], se=table["se"])
    assert data.indices.count().tolist() == [21, 5]
    assert data.se.loc[1984].tolist() == [0.2, 0]
    assert (
        read(table["total"], table["cpue"].iloc[:, 0].rename(("cpue", "A"))).indices.A.count() == 21
    )
    with pytest.raises(lf.DataError, match=r'table\["cpue"\]'):
        read(table["total"], table)


def test_errors_are_matched_by_name_and_year_and_added_as_variances():
    se = pd.DataFrame({"shore ": 0.3, "BOATS": np.linspace(0.1, 0.2, 21)}, HAKE.index).iloc[::-1]
    assert read(indices=TWO, se=se, fixed=0.4).se.loc[1984].tolist() == pytest.approx(
        [0.2**0.5, 0.5]
    )
    assert read(indices=TWO, se={"Shore": 0.3, "Boats": 0.1}).se.loc[1984].tolist() == [0.1, 0.3]


def test_the_inputs_are_not_changed():
    catch, indices = changed(CATCH, 1970, np.nan), TWO.replace(CPUE[1964], 0)
    before = catch.copy(), indices.copy()
    with pytest.warns(lf.AssumptionWarning):
        data = read(catch, indices, fill=True)
    assert catch.equals(before[0]) and indices.equals(before[1])
    assert data.catch[1970] == pytest.approx((CATCH[1969] + CATCH[1971]) / 2)
    assert data.catch_sd[data.catch_sd > 0].to_dict() == {1970: 0.5}


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"indices": changed(CPUE, 1970, 0)}, "cpue is zero in 1970"),
        ({"indices": changed(CPUE, 1970, 723)}, "723 in 1970.*mistyped"),
        ({"catch": changed(CATCH, 1970, 142_500)}, "142500 in 1970.*mistyped"),
        ({"catch": CATCH.loc[1966:]}, "Left out the index for 1964 and 1965"),
        ({"catch": changed(CATCH, 1984, np.nan), "indices": CPUE.loc[:1983]}, "1964 to 1983"),
        ({"indices": TWO.assign(Once=CPUE.iloc[:1])}, "Left out Once"),
        ({"se": changed(0 * CPUE + 0.2, 1970, np.nan)}, "missing for cpue in 1970.*0.2"),
    ],
)
def test_doubts(given, words):
    with pytest.warns(lf.AssumptionWarning, match=words):
        read(**given)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"catch": CATCH.drop(1970)}, "missing in 1970.*fill_catch=True"),
        ({"catch": CATCH.iloc[::3], "fill_catch": True}, "too many gaps"),
        ({"catch": changed(CATCH, 1970, -999)}, "negative in 1970"),
        ({"catch": changed(CATCH, 1970, "12 t")}, "cannot be read as a number"),
        ({"catch": 0 * CATCH}, "zero or missing in every year"),
        ({"catch": CATCH.rename({1970: 1971})}, "1971 more than once"),
        ({"catch": CATCH.rename(lambda year: year + 0.5)}, "whole numbers"),
        ({"catch": HAKE}, "one column"),
        ({"catch": CATCH.iloc[:0]}, "no data"),
        ({"catch": 100}, "must be a list"),
        ({"catch": CATCH.tolist()}, "catch has none"),
        ({"catch": CPUE, "indices": CATCH}, "catch first"),
        ({"indices": HAKE}, "'catch' and 'effort', which is not an index"),
        ({"indices": TABLE[["year", "cpue"]]}, "set_index"),
        ({"indices": CPUE.tolist()[:5]}, "5 values and no years"),
        ({"indices": CPUE.rename(lambda year: year + 40)}, "indices are for 2004 to 2024"),
        ({"indices": pd.concat([CPUE, CPUE], axis=1)}, "two columns named cpue"),
        ({"index_se": 20}, "percentage"),
        ({"index_se": 0.3 * CPUE}, "divide a standard error by its index"),
        ({"index_se": (0 * CPUE).rename(lambda year: year + 40)}, "no value for any year"),
        ({"indices": TWO, "index_se": 0 * CPUE}, "name of its index"),
        ({"catch_sd": 10}, "0.1 for an error of 10%"),
        ({"r": (30, 0.5)}, "r is put at 30"),
        ({"start_depletion": 80}, "start_depletion is put at 80"),
        ({"K": (2, 0.5)}, "same unit"),
        ({"K": (1000, 5000)}, "For a range"),
        ({"process_sd": 0}, "above 0"),
        ({"observation_sd": 0}, "only if index_se"),
        ({"q": {"survey": 1}}, "names 'survey'"),
        ({"process_from": 1950}, "from 1964 to 1984"),
        ({"depletion_limits": (2, 130)}, "two shares of K"),
        ({"model": "Schaefer"}, "Did you mean 'schaefer'"),
        ({"model": "fox", "p": 1}, "shape is fixed"),
        ({"n": 10}, "at least 1000"),
        ({"n": 10**7}, "n can be at most"),
    ],
)
def test_bad_input(given, words):
    with pytest.raises(lf.DataError, match=words):
        lf.production.state_space(**{"catch": CATCH, "indices": CPUE} | given)


def test_too_little_to_fit():
    with pytest.raises(lf.FitError, match="catch_only"):
        lf.production.state_space(CATCH, CPUE.iloc[:2])
    with pytest.raises(lf.FitError, match="only 2 years"):
        lf.production.state_space(CATCH.iloc[:2], CPUE.iloc[:2])


def test_a_prior_for_k_in_tonnes_beside_catches_in_thousands():
    with pytest.raises(lf.AssumptionWarning, match="same unit"):
        lf.production.state_space(CATCH, CPUE, K=(1.5e6, 0.5))
