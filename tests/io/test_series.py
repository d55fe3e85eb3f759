import numpy as np
import pandas as pd
import pytest

import linefish as lf
from tests.support import quietly

YEARS = [2001, 2002, 2003, 2004]
A, B = [410, 380, 520, 330], [95, 60, 120, 80]
U, V = [3.1, 2.4, 2.2, 1.5], [np.nan, 0.52, 0.41, 0.47]
SE = [0.2, 0.25, 0.3, 0.15]
TOTAL = np.add(A, B).tolist()


def table(*headers_and_columns, top="", year="Year"):
    headers, columns = headers_and_columns[::2], headers_and_columns[1::2]
    frame = pd.DataFrame(zip(YEARS, *columns, strict=True), columns=[year, *headers])
    return top + frame.to_csv(index=False)


def stacked(header, **groups):
    rows = [
        ",".join(map(str, [year, name, *values]))
        for name, columns in groups.items()
        for year, *values in zip(YEARS, *columns, strict=True)
    ]
    return "\n".join([header, *rows]).replace("nan", "")


@pytest.fixture
def read(saved):
    def read(*contents, names=("one.csv", "two.csv", "three.csv"), **options):
        with quietly():
            files = [saved(text, name=name) for text, name in zip(contents, names, strict=False)]
            return lf.io.read_series(*files, **options)

    return read


def same(found, *columns):
    np.testing.assert_allclose(found.to_numpy().reshape(4, -1), np.transpose(columns))


@pytest.mark.parametrize(
    "contents",
    [
        [table("Catch_handline", A, "Catch_trawl", B)],
        [table("Handline landings (t)", A, "Trawl landings (t)", B)],
        [table("Catch (handline)", A, "Catch (trawl)", B)],
        [table("Handline (t)", A, "Trawl (t)", B)],
        [table("Handline", A, "Trawl", B, "Total", TOTAL)],
        [table("Handline", A, "Trawl", B, "Total catch", TOTAL)],
        [table("Catch LL", A, "Catch HL", B, "Catch", TOTAL)],
        [table("Handline", A, "Trawl", B, top="Landings by fleet\n\n")],
        [table("Handline", A, "Trawl", B, top=",Catch,\n")],
        [table("Handline", A, "Trawl", B, top="Year,Catch,\n", year="")],
        [table("Captura línea", A, "Captura arrastre", B, year="Año")],
        [stacked("Year,Fleet,Catch", handline=[A], trawl=[B])],
        [stacked("Year,Gear,Catch", handline=[A], trawl=[B], Total=[TOTAL])],
        ["Fleet,Unit,2001,2002,2003,2004\nHandline,t,410,380,520,330\nTrawl,t,95,60,120,80\n"],
        [table("Catch", A), table("Catch", B)],
        [table("Catch (t)", A), table("Landings (kg)", np.multiply(B, 1000))],
        [table("Handline", A, "Trawl", B), table("CPUE", U)],
    ],
)
def test_fleets_are_kept_and_added_once(read, contents):
    found = read(*contents)
    same(found["total"], TOTAL)
    assert {tuple(A), tuple(B)} <= {tuple(values.round(6)) for _, values in found["catch"].items()}


@pytest.mark.parametrize(
    ("contents", "options"),
    [
        ([table("CPUE_LL", U, "SE_LL", SE, "CPUE_HL", V)], {}),
        ([table("LL", U, "LL_se", SE, "HL", V)], {}),
        ([table("Catch", A, "LL", U, "LL cv", SE, "Survey index", V)], {}),
        ([table("Catch", A, "cpue1", U, "cv1", SE, "cpue2", V)], {}),
        ([table("Catch", A, "CPUE", U, "CV", SE, "Survey index", V)], {}),
        ([table("CPUE", U, "se", SE, "CPUE", V, top=",Boats,,Shore\n")], {}),
        ([stacked("year,series,index,se", LL=[U, SE], HL=[V, [np.nan] * 4])], {}),
        ([stacked("Year,Survey,CPUE,CV", LL=[U, SE], HL=[V, [np.nan] * 4])], {}),
        ([table("Catch", A), table("CPUE", U, "se", SE), table("CPUE", V)], {}),
        ([table("LL", U, "HL", V), table("LL", SE)], {"hold": ["cpue", "se"]}),
        ([table("LL", U, "HL", V), table("LL", SE)], {"names": ["cpueSWO.csv", "seSWO.csv"]}),
        ([table("LL", U, "x", SE, "HL", V)], {"columns": {"cpue": ["LL", "HL"], "se": "x"}}),
    ],
)
def test_every_index_is_kept_with_its_error(read, contents, options):
    found = read(*contents, **options)
    same(found["cpue"], U, V)
    same(found["se"], SE)
    assert found["se"].columns[0] == found["cpue"].columns[0]


@pytest.mark.parametrize(
    "contents",
    [
        [table("Catch LL", A, "Effort LL", U, "Catch HL", B, "Effort HL", SE)],
        [table("Catch", A, "Effort", U, "Catch", B, "Effort", SE, top=",LL,,HL,\n")],
        [table("LL", A, "HL", B, "LL", U, "HL", SE, top="Year,Catch,,Effort,\n", year="")],
        [stacked("Year,Gear,Catch,Effort", LL=[A, U], HL=[B, SE])],
        [table("LL", A, "HL", B), table("LL", U, "HL", SE)],
    ],
)
def test_each_fleet_has_its_own_catch_rate(read, contents):
    found = read(*contents, names=["catch.csv", "effort.csv"])
    same(found["cpue"], np.divide(A, U), np.divide(B, SE))
    same(found["total"], TOTAL)


def test_files_are_joined_by_year_and_not_by_row(read):
    found = read(table("Catch", A), "Year,Boat days\n2005,9\n2004,11\n2002,19\n")
    assert found["cpue"].iloc[:, 0].dropna().to_dict() == {2002: 20, 2004: 30}
    assert found.index.tolist() == [*YEARS, 2005]


def test_a_catch_is_never_counted_twice(read):
    same(read(table("Catch", A), table("Catch", A, "CPUE", U))["total"], A)
    logbook = read(table("Catch", A), table("Catch", B, "Effort", U))
    same(logbook["total"], A)
    same(logbook["cpue"], np.divide(B, U))
    halves = read("Year,Catch\n2001,410\n2002,380\n", "Year,Catch\n2003,520\n2004,330\n")
    same(halves["catch"], A)


def test_quantities_in_rows(read):
    found = read(",2001,2002,2003,2004\nCatch,410,380,520,330\nEffort,3.1,2.4,2.2,1.5\n")
    same(found["cpue"], np.divide(A, U))
    with pytest.raises(lf.DataError, match=r"row 2 \('Catch'\), column C: 'x' is not a number"):
        read(",2001,2002,2003\nCatch,410,x,520\n")


def test_columns_that_could_be_catches_or_indices_are_asked_about(read):
    with pytest.raises(lf.DataError, match=r"'North' and 'South' are catches.*hold='cpue'"):
        read(table("North", A, "South", B))
    same(read(table("North", A, "South", B), hold="cpue")["cpue"], A, B)


def test_what_is_about_a_series_is_not_one(read):
    found = read(table("Catch", A, "Catch limit", B, "CPUE", U, "CPUE lower", V, "Bycatch", B))
    assert found.columns.tolist() == [("total", ""), ("catch", "Catch"), ("cpue", "CPUE")]


@pytest.mark.parametrize(
    "content",
    [
        stacked("Year,Species,Catch", kob=[A], elf=[B]),
        stacked("Year,Stock,Catch", kob=[A], elf=[B]),
        "Landings\n\nSpecies,2001,2002,2003,2004\nkob,410,380,520,330\nelf,95,60,120,80\n",
        stacked("Year,Code,Catch", kob=[A], elf=[B]),
    ],
)
def test_stocks_are_chosen_and_never_added_unasked(read, content):
    with pytest.raises(lf.DataError, match="kob and elf"):
        read(content)
    same(read(content, species="Elf")["total"], B)
    with pytest.raises(lf.DataError, match="kob and elf"):
        read(content, species="roman")


def test_a_species_may_head_a_column(read):
    found = read(table("Kob (t)", A, "Elf (t)", B, "Boat days", U), species="elf")
    same(found["cpue"], np.divide(B, U))


def test_catches_in_units_that_cannot_be_added(read):
    with pytest.raises(lf.DataError, match="cannot be added"):
        read(table("Catch LL (t)", A, "Catch HL (fish)", B))
