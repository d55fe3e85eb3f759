import numpy as np
import pandas as pd
import pytest

import linefish as lf


@pytest.fixture
def fish(saved):
    return lambda content, **options: lf.io.read_fish(saved(content), **options)


def test_fish(fish):
    table = fish(
        b"Species,Elf\n\nID,Spp,DATE,Fork Length (mm),Wt (g),Age,Sex,Mature?,Notes\n"
        b"1,Elf,01/02/2023,312,410.5,2,F,yes,#REF!\n"
        b"2a,ELF,03/04/2024,288,,n/a,m,No,\xd9\xf3\xea\xe0\n"
        b"3,,,,,,,,lost\n"
        b"4,Elf,,301,380,1,U,,\n"
    )
    expected = {
        "length": [312.0, 288, 301],
        "age": [2, np.nan, 1],
        "mass": [410.5, np.nan, 380],
        "mature": [1, 0, np.nan],
        "sex": ["female", "male", None],
        "year": [2023, 2024, np.nan],
        "species": ["Elf"] * 3,
    }
    pd.testing.assert_frame_equal(table, pd.DataFrame(expected, pd.Index([4, 5, 7], name="row")))
    assert table.attrs["units"] == {"length": "mm", "mass": "g"}
    assert table.attrs["headers"]["year"] == "DATE"
    notes = " ".join(table.attrs["notes"])
    for words in (
        "were used: row 6",
        "'ELF' as 'Elf'",
        "'U' was read as missing",
        "'ID' and 'Notes'",
    ):
        assert words in notes


@pytest.mark.parametrize(
    ("header", "name", "unit"),
    [
        ("TL_cm", "length", "cm"),
        ("forkLengthMm", "length", "mm"),
        ("Length in inches", "length", "in"),
        ("length.in", "length", "in"),
        ("LENGTH [FL mm]", "length", "mm"),
        ("Length (TL)", "length", None),
        ("Length (0.1 cm)", "length", "0.1 cm"),
        ("Total weight (Kg)", "mass", "kg"),
        ("wt_lbs", "mass", "lb"),
        ("Age (months)", "age", "months"),
        ("age_yrs", "age", "years"),
    ],
)
def test_headers_and_units(fish, header, name, unit):
    table = fish(f"{header},{'id' if name == 'length' else 'length'}\n7,30\n")
    assert table[name].tolist() == [7]
    assert table.attrs["units"].get(name) == unit
    assert table.attrs["headers"][name] == header


def test_near_misses_are_not_taken(fish):
    headers = "length,Gonad weight (g),Weight (gutted),Head length,Age reader,Year class,M"
    assert fish(f"{headers}\n1,2,3,4,5,2019,6\n").columns.tolist() == ["length"]


def test_choosing_columns(fish):
    content = "TL (cm),FL (cm),Taille_mm,Sex\n33,30,7,x9\n"
    with pytest.raises(lf.DataError, match=r"'FL \(cm\)' \(column B\).*columns=\{'length': 'TL"):
        fish(content)
    table = fish(content, columns={"length": "taille mm", "sex": None})
    assert table.to_dict("list") == {"length": [7]}
    assert table.attrs["units"] == {"length": "mm"}
    assert fish("L,L\n1,5\n", columns={"length": "column B"})["length"].tolist() == [5]


@pytest.mark.parametrize(
    ("cells", "first", "expected"),
    [
        ("1 0 NA", None, [1, 0, np.nan]),
        ("M I", None, [1, 0]),
        ("M I", 1, [1, 0]),
        ("TRUE f Immature ripe", None, [1, 0, 0, 1]),
        ("1 2 3.0 4b", 3, [0, 0, 1, 1]),
        ("I II III VI", "III", [0, 0, 1, 1]),
    ],
)
def test_maturity(fish, cells, first, expected):
    content = "length,maturity\n" + "".join(f"30,{cell}\n" for cell in cells.split())
    np.testing.assert_array_equal(fish(content, mature_from=first)["mature"], expected)


def test_sex_is_not_maturity_and_its_numbers_need_a_key(fish):
    assert "mature" not in fish("length,sex\n30,M\n31,F\n")
    table = fish("length,sex\n30,1\n31,2.0\n", sex_codes={1: "male", 2: "female"})
    assert table["sex"].tolist() == ["male", "female"]


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("length,maturity\n30,1\n31,2\n", {}, "row 3, column B.*mature_from="),
        ("length,maturity\n30,1\n31,1\n", {}, "mature_from="),
        ("length,stage\n30,0\n31,1\n", {}, "mature_from="),
        ("length,maturity\n30,I\n31,II\n", {}, "mature_from="),
        ("length,maturity\n30,resting\n", {}, "does not say whether"),
        ("length,maturity\n30,M\n31,F\n", {}, "look like sexes"),
        ("length,sex\n30,1\n", {}, "row 2, column B.*sex_codes="),
        ("length,age\n30,-999\n", {}, r"negative.*missing=\['-999'\]"),
        ("length,age\n30,7?\n", {}, "row 2, column B.*not a number"),
        ("length,age\n,1\n,2\n", {}, "column A .'length'. is empty"),
        ("length,year\n30,98\n", {}, "four digits"),
        ("age,mass\n1,30\n", {}, "no column with lengths.*'age' and 'mass'.*columns="),
        ("length\n30\n", {"columns": {"lenght": "x"}}, "Did you mean 'length'"),
        ("length\n30\n", {"columns": {"age": "x"}}, "no column 'x'"),
        ("length\n30\n", {"decimals": ","}, "Did you mean 'decimal'"),
    ],
)
def test_refusals(fish, content, options, message):
    with pytest.raises(lf.DataError, match=message):
        fish(content, **options)


def test_a_remark_may_have_commas_and_lines(fish):
    assert len(fish('length,notes\n30,"hooks 1, 2, 3\nlost"\n31,x\n')) == 2


def test_one_column_under_a_title(fish):
    assert fish("Elf, Natal\nlength\n30\n31\n")["length"].tolist() == [30, 31]


def test_a_column_of_counts_is_kept_and_pointed_out(fish):
    with pytest.warns(lf.AssumptionWarning, match="stand for 7 fish.*read_lengths"):
        assert fish("length,count\n30,5\n31,2\n")["count"].tolist() == [5, 2]


def test_counted_fish_take_the_option_that_their_note_offers(fish):
    with pytest.warns(lf.AssumptionWarning, match="counts its fish"):
        plain, told = (
            fish("length,count\n30,5\n32,2\n", **o) for o in ({}, {"classes": "midpoint"})
        )
    assert "classes='midpoint'" in " ".join(plain.attrs["notes"])
    assert (plain["lower"].tolist(), told["lower"].tolist()) == ([30, 32], [29, 31])


def test_your_own_mark_for_missing(fish):
    assert fish("length,age\n30,-999.0\n", missing=-999)["age"].isna().all()


def test_catches_by_year(saved):
    content = (
        "YEAR;Catch (1000 t);Boat days;CPUE (Kg/hr)\n2022;1,5;300;5\n2023;2;250;8\nTotal;3,5;;"
    )
    table = lf.io.read_catches(saved(content))
    assert table.to_dict("list") == {
        "year": [2022, 2023],
        "catch": [1.5, 2],
        "effort": [300, 250],
        "cpue": [5, 8],
    }
    assert table.attrs["units"] == {"catch": "1000 t", "effort": "boat days", "cpue": "kg/hours"}


def test_trips(saved):
    path = saved(
        "Trip no,Date,Vessel,Zone,Species,Weight (kg),Hours fished,Target species\n"
        "1,01/02/2023,Tern,N,Elf,12.5,6,Elf\n1,01/02/2023,Tern,N,Kob,3,6,Elf\n"
    )
    with pytest.raises(lf.DataError, match=r"row 2, column B.*dayfirst="):
        lf.io.read_catches(path)
    table = lf.io.read_catches(path, dayfirst=True)
    assert table.loc[3].to_dict() == {
        "year": 2023,
        "catch": 3,
        "effort": 6,
        "species": "Kob",
        "trip": "1",
        "date": pd.Timestamp("2023-02-01"),
        "boat": "Tern",
        "area": "N",
        "target": "Elf",
    }
    assert table.attrs["units"] == {"catch": "kg", "effort": "hours"}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("catch,effort\n5,6\n", "years or dates"),
        ("year,price\n2020,6\n", "catch, effort or CPUE"),
        ("year,species,catch\n2020,Elf,6\n2020,Total,9\n2021,Elf,2\n", "row 3.*twice"),
    ],
)
def test_refused_catches(saved, content, message):
    with pytest.raises(lf.DataError, match=message):
        lf.io.read_catches(saved(content))
