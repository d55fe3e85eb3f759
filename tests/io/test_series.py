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
        [table("Catch line", A, "Catch net", B)],
        [table("Line", A, "Net", B, top=",Catch (t),\n")],
        [table("Handline (t)", A, "Trawl (t)", B, "All gears (t)", TOTAL)],
        [table("Line (t)", A, "Net (t)", B, "TAC (t)", A, "Biomass (t)", np.multiply(A, 9))],
        ["Year,2001,2002,2003,2004\nCatch LL,410,380,520,330\nCatch HL,95,60,120,80\n"],
        [table("Catch", A, "Effort", U), table("Catch", B)],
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


@pytest.mark.parametrize(
    "content",
    [
        stacked("Year,Area,Catch", North=[A], South=[B], National=[TOTAL]),
        stacked("Year,Port,Catch", North=[A], South=[B]),
        "Fleet,2001,2002,2003,2004\nA,410,380,520,330\nB,95,60,120,80\nTotal,505,440,640,410\n",
        stacked("Year,Month,Catch", Jan=[A], Feb=[B], Annual=[TOTAL]),
        table("Catch", TOTAL) + "2003,640\n",
        table("Catch", TOTAL) + "Total,1995\nAverage 2001-2004,498.75\n",
    ],
)
def test_subtotals_and_rows_pasted_twice_are_left_out(read, content):
    same(read(content)["total"], TOTAL)


@pytest.mark.parametrize(
    "content",
    [
        table("Captures", A, "Captures par unité d'effort", U),
        table("Captura", A, "Captura por unidade de esforço", U),
        table("Hasil tangkapan", A, "Hasil tangkapan per upaya", U),
        table("Catch", A, "Days at sea", np.divide(A, U)),
        table("Catch", A, "Number of boats", np.divide(A, U)),
        table("Landings", B, "Catch", A, "Effort", np.divide(A, U)),
        table("Catch (t)", A, "Effort (1000 hooks)", np.divide(A, U), "CPUE", U),
        table("Catch", A, "Horas de pesca", np.divide(A, U)),
        table("Catch", A, "CPUE", U, "NAO index", [0.2, -0.7, 1, -0.1]),
        table("Catch", A, "Effort", np.divide(A, U), "Upwelling index", B),
        table("Catch", A, "Effort", np.divide(A, U), "Skill", [0.9, 1, 1, 1.1]),
        table("index", range(4), "Catch", A, "Effort", np.divide(A, U)),
        stacked("Year,Variable,Value", Catch=[A], Effort=[np.divide(A, U)]),
    ],
)
def test_the_catch_rate_and_nothing_else_is_the_index(read, content):
    same(read(content)["cpue"], U)


def test_an_index_does_not_displace_catch_over_effort(read):
    same(read(table("Catch", A, "Effort", np.divide(A, U), "Survey index", B))["cpue"], U, B)


def test_surveys_may_be_numbered(read):
    content = stacked("year,index,obs,se_log", **{"2": [U, SE], "3": [B, SE]})
    same(read(content)["cpue"], U, B)


def test_a_catch_rate_of_zero_beside_a_catch_is_missing(read):
    same(read(table("Catch", A, "CPUE", np.nan_to_num(V)))["cpue"], V)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (table("Catch", A, "Unit", ["kg", "kg", "t", "t"]), "more than one way"),
        (table("Catch", A, "Effort", U, "Effort unit", ["days"] * 3 + ["hours"]), "more than one"),
        (table("Catch", A, "Year", np.add(YEARS, 4), "CPUE", U), "side by side"),
        (table("Catch", A) + "Hake\n" + table("Catch", B), "another table begins"),
        (table("Kob (t)", A, "Hake (t)", B), "look like species"),
        (stacked("Year,AphiaID,Catch", **{"126436": [A], "126437": [B]}), "2 species"),
    ],
)
def test_what_cannot_be_added_is_refused(read, content, message):
    with pytest.raises(lf.DataError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("Year,Trip,Species,Catch,Hours\n2001,1,kob,6,2\n2001,2,elf,5,4\n", {"species": "kob"}),
        (
            "Year,Trip,Species,Catch,Hours\n2001,1,kob,6,2\n2001,2,elf,5,4\n",
            {"where": {"species": "kob"}},
        ),
        ("Year,Trip,Hours,Kob (kg),Elf (kg)\n2001,1,2,6,\n2001,2,4,,5\n", {"species": "kob"}),
    ],
)
def test_a_trip_that_caught_none_keeps_its_effort(read, content, options):
    assert read(content, **options)["cpue"].to_numpy().tolist() == [[1]]


def test_a_species_may_name_a_sheet(workbook):
    sheets = {"Kob": [["Year", "Catch"], [2001, 5]], "Hake": [["Year", "Catch"], [2001, 7]]}
    assert lf.io.read_series(workbook(**sheets), species="hake")["total"].tolist() == [7]


def test_catches_that_look_like_years_are_still_catches(read):
    near = [2010, 1950, 2143, 1890]
    same(read(table("Line (t)", near, "Net (t)", B))["total"], np.add(near, B))


def test_a_column_of_species_that_names_none_is_passed_over(read):
    content = "Year,Trip,Species,Catch,Hours\n2001,1,NA,6,2\n2001,2,NA,6,4\n"
    assert read(content)["cpue"].to_numpy().tolist() == [[2]]


@pytest.mark.parametrize("effort", [False, True])
def test_a_year_entered_twice_in_a_yearly_table_is_named(saved, effort):
    rows = [(year, 100 - 3 * n, 11 + n) for n, year in enumerate(range(2001, 2013))]
    rows.insert(4, (2004, 93, 11))
    text = pd.DataFrame(rows, columns=["Year", "Catch", "Effort"]).iloc[:, : 2 + effort]
    with pytest.warns(lf.AssumptionWarning, match="more than one entry for 2004: row 5.* 6"):
        found = lf.io.read_series(saved(text.to_csv(index=False)))
    assert found.loc[2004, ("catch", "Catch")] == 91 + 93
    assert found["catch", "Catch"].drop(2004).tolist() == [row[1] for row in rows if row[0] != 2004]


@pytest.mark.filterwarnings("error")
def test_a_logbook_has_several_rows_a_year_with_no_warning(saved):
    rows = "".join(f"{year},{20 + n},{3 + n}\n" for year in YEARS for n in range(3))
    same(lf.io.read_series(saved(f"Year,Catch,Effort\n{rows}")).iloc[:, -1], [63 / 12] * 4)


def rows_of(header, rows):
    return header + "".join(f"\n{','.join(map(str, row))}" for row in rows)


LONG = [(year, 300 + year % 7 + n) for n, year in enumerate(range(2001, 2016))]
PORTS = [(year, port, catch + 40 * n) for n, port in enumerate("AB") for year, catch in LONG]
MONTHS = [(year, month, 9 + month) for year in YEARS for month in range(1, 13)]


@pytest.mark.parametrize(
    ("header", "rows", "years"),
    [
        ("Year,Catch", [*LONG, *((year, 350) for year, _ in LONG[6:])], "2007, 2008"),
        ("Year,Catch", [(2001, 5), (2002, 6), (2002, 7)], "2002"),
        ("Year,Port,Catch", [*PORTS[:5], (2005, "A", 1), *PORTS[6:]], "2005"),
        ("Year,Month,Catch", [*MONTHS, (2003, 4, 50)], "2003"),
    ],
)
def test_other_entries_made_twice_are_named(saved, header, rows, years):
    with pytest.warns(lf.AssumptionWarning, match=f"more than one entry for {years}"):
        found = lf.io.read_series(saved(rows_of(header, rows)))
    assert found["total"].sum().item() == sum(row[-1] for row in rows)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("Year,Port,Catch", [*PORTS, (2015, "C", PORTS[14][2])]),
        ("Year,Month,Catch", [*((y, "", c) for y, c in LONG), *((2016, m, 9) for m in (1, 2, 3))]),
        ("Date,Catch", [*((f"{y}-05-20", c) for y, c in LONG), ("2015-06-20", 9)]),
    ],
)
def test_rows_that_a_port_month_or_date_tells_apart_are_no_slip(saved, header, rows):
    found = lf.io.read_series(saved(rows_of(header, rows)))
    assert found["total"].sum().item() == sum(row[-1] for row in rows)


def test_a_year_entered_twice_among_species_keeps_the_effort(saved):
    rows = [(y, name, c + n, 900 + c) for n, name in enumerate(("Kob", "Elf")) for y, c in LONG]
    text = rows_of("Year,Species,Catch,Effort", [*rows, (2006, "Kob", rows[5][2], 1500)])
    with pytest.warns(lf.AssumptionWarning, match="more than one entry for 2006"):
        found = lf.io.read_series(saved(text), species="Kob")
    assert found["effort"].iloc[4:6, 0].tolist() == [rows[4][3], rows[5][3] + 1500]
