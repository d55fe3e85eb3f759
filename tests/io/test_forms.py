"""Forms that any of the readers may meet: merged cells, seasons, durations and other languages."""

from pathlib import Path

import numpy as np
import openpyxl
import pytest

import linefish as lf

FILES = Path(__file__).parent / "files"


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_each_kind_of_workbook(kind):
    path = FILES / f"logbook.{kind}"
    table = lf.io.read_catches(path, sheet="trips")
    assert table.index.tolist() == [3, 4, 5, 6]
    assert table[["year", "catch", "effort"]].to_dict("list") == {
        "year": [2020, 2020, 2021, 2021],
        "catch": [12.5, 7, 9, 3],
        "effort": [5.5, 30, 4.25, 6],
    }
    assert table["date"].dt.strftime("%d %b").unique().tolist() == ["14 Mar"]
    assert table.attrs["units"]["effort"] == "hours"
    with pytest.raises(lf.DataError, match=r"row 2, column D.*merged"):
        lf.io.read_catches(path, sheet="Shared")
    whole = lf.read_table(path, sheet="Shared")
    np.testing.assert_array_equal(whole["Eff"], [10, np.nan, 10])


def test_a_merged_label_holds_for_its_rows_only(workbook):
    path = workbook(Fish=[["Sex", "Age", "Length"], ["F", 2, 30], [None, None, 31], [None, 3, 40]])
    book = openpyxl.load_workbook(path)
    book.active.merge_cells("A2:A3")
    book.active.merge_cells("B2:B3")
    book.save(path)
    fish = lf.io.read_fish(path)
    assert fish["sex"].fillna("").tolist() == ["female", "female", ""]
    assert fish["age"].tolist() == [2, 2, 3]


def test_a_label_written_once_holds_for_the_rows_under_it(saved):
    table = lf.io.read_catches(saved("Year,Boat,Catch\n2020,a,1\n,b,2\n2021,a,3\n,b,4\n"))
    assert table["year"].tolist() == [2020, 2020, 2021, 2021]
    assert "took the label above" in table.attrs["notes"][0]


def test_a_coloured_cell_far_away_is_no_part_of_the_table(workbook, saved):
    path = workbook(Fish=[["Length"], *([[30]] * 3000)])
    book = openpyxl.load_workbook(path)
    book.active["XFD1048576"].fill = openpyxl.styles.PatternFill("solid", fgColor="FFFF00")
    book.active["XFD2"] = " "
    book.save(path)
    assert len(lf.io.read_fish(path)) == 3000
    rows = "".join(f"{row}{',' * 16382}\n" for row in ("Length,Age", "30,1", "31,2"))
    assert lf.io.read_fish(saved(rows))["age"].tolist() == [1, 2]


@pytest.mark.parametrize(
    "content",
    [
        "Year,Catch,Effort\n,(kg),(days)\n",
        ",Catch,Effort\nYear,(kg),(days)\n",
        "Table 3\n,Catch,Effort\nYear,kg,days\n",
        "Year,Handline,\n,Catch (kg),Effort (days)\n",
        "Fishing,Total,Fishing\nyear,catch (kg),effort (days)\n",
        "Year,Catch,Effort\n,weight (kg),(days)\n",
    ],
)
def test_headers_of_two_rows(saved, content):
    table = lf.io.read_catches(saved(content + "2020,5,7\n2021,6,8\n2022,3,9\n"))
    assert table.iloc[0].to_dict() == {"year": 2020, "catch": 5, "effort": 7}
    assert table.attrs["units"] == {"catch": "kg", "effort": "days"}


@pytest.mark.parametrize(
    "cells",
    ["1999/00 2000/01", "1999-2000 2000-2001", "1999–00 2000–01", "99/00 00/01", "1999 2000*"],
)
def test_seasons(saved, cells):
    content = "Season,Catch\n" + "".join(f"{cell},5\n" for cell in cells.split())
    assert lf.io.read_catches(saved(content))["year"].tolist() == [1999, 2000]


def test_a_span_of_years_is_no_season_and_is_not_called_missing(saved):
    with pytest.raises(lf.DataError, match="like 2004/05") as caught:
        lf.io.read_catches(saved("Year,Catch\n1990-1994,5\n1995-1999,6\n"))
    assert "missing" not in str(caught.value)


@pytest.mark.parametrize(
    "cell", ["5:30", "05:30:00", "5h30", "5 h 30 min", "0 days 05:30:00", "5.5"]
)
def test_durations_are_hours(saved, cell):
    content = f"Year,Catch,Hours fished\n2020,5,{cell}\n2021,5,126:15\n"
    assert lf.io.read_catches(saved(content))["effort"].tolist() == [5.5, 126.25]


@pytest.mark.parametrize(
    "content",
    [
        "year catch effort\n2020 5.5 7\n2021 16 8\n2022 3 9\n",
        "  year\tcatch\teffort\n  2020   5.5   7\n  2021    16   8\n  2022\t\t3 9\n",
        "# Elf, Natal\nyear  catch  effort\n2020  5.5  7\n2021  16  8\n2022  3  9\n",
        '"year" "catch" "effort"\n"1" 2020 5.5 7\n"2" 2021 16 8\n"3" 2022 3 9\n',
        "Year Catch (kg) Effort\n2020 5,5 7\n2021 16,0 8\n2022 3,0 9\n",
        "Year  Total catch  Boat days\n2020  5.5  7\n2021  16   8\n2022  3    9\n",
        "year\t\tcatch\teffort\n2020\t5.5\t\t7\n2021\t\t16\t8\n2022\t3\t9\n",
    ],
)
def test_cells_parted_by_spaces(saved, content):
    table = lf.io.read_catches(saved(content))
    assert table.to_dict("list") == {
        "year": [2020, 2021, 2022],
        "catch": [5.5, 16, 3],
        "effort": [7, 8, 9],
    }


def test_spaces_cannot_show_an_empty_cell(saved):
    rows = "".join(f"{year} 5 7\n" for year in range(2001, 2020))
    with pytest.raises(lf.DataError, match=r"row 2.*Write NA"):
        lf.io.read_catches(saved(f"year catch effort\n2000   7\n{rows}"))


@pytest.mark.parametrize(
    "content",
    [
        "Fecha;Especie;Talla (cm);Edad (años);Peso (g);Sexo;Madurez\n3 ene 2024;x;30;2;9;H;Madura\n"
        "3 ene 2024;x;20;1;5;M;Inmaduro\n3 ene 2024;x;9;0;1;Indeterminado;No determinado\n",
        "Ano;Espécie;Comprimento total (cm);Idade;Peso;Sexo;Maturidade\n"
        "2024;x;30;2;9;Fêmea;Maduro\n"
        "2024;x;20;1;5;Macho;Imaturo\n2024;x;9;0;1;NI;\n",
        "Année;Espèce;Longueur en cm;Âge;Poids;Sexe;Maturité\n2024;x;30;2;9;Femelle;Mûre\n"
        "2024;x;20;1;5;Mâle;Immature\n2024;x;9;0;1;Indéterminé;Inconnu\n",
        "No;Tahun;Spesies;Panjang (cm);Umur;Berat;Jenis Kelamin;TKG\n1;2024;x;30;2;9;B;Matang\n"
        "2;2024;x;20;1;5;J;Belum matang\n3;2024;x;9;0;1;-;-\n",
    ],
)
def test_other_languages(saved, content):
    fish = lf.io.read_fish(saved(content))
    assert fish.iloc[0].tolist() == [30, 2, 9, 1, "female", 2024, "x"]
    assert fish.iloc[1].tolist() == [20, 1, 5, 0, "male", 2024, "x"]
    assert fish.iloc[2][["sex", "mature"]].isna().all()
    assert fish.attrs["units"]["length"] == "cm"


@pytest.mark.parametrize(
    "header",
    [
        "Año,Captura (t),Esfuerzo",
        "Ano,Desembarque,Esforço",
        "Année,Captures,Jours de mer",
        "Tahun,Produksi (ton),Upaya",
    ],
)
def test_catches_in_other_languages(saved, header):
    table = lf.io.read_catches(saved(f"{header}\n2020,5,7\n"))
    assert table.iloc[0].to_dict() == {"year": 2020, "catch": 5, "effort": 7}


def test_a_letter_keeps_its_english_meaning_beside_english_ones(saved):
    assert lf.io.read_fish(saved("length,sex\n9,J\n30,F\n"))["sex"].isna().tolist() == [True, False]
    with pytest.raises(lf.DataError, match="'H' could be either sex"):
        lf.io.read_fish(saved("length,sex\n9,H\n30,F\n"))
    fish = lf.io.read_fish(saved("Latitud,Longitud,Talla\n33,71,25\n"))
    assert fish["length"].tolist() == [25]


@pytest.mark.parametrize(
    ("rows", "ages"),
    [
        ([(1, 2, 20), (1, 2, 20), (2, 3, 25), (2, 3, 25), (2, 3, 25), (3, 2, 20)], [2, 3, 2]),
        ([(n, age, 9 * age + n) for n in range(6) for age in range(1, 3 + n % 2)], [2, 3] * 3),
        ([(1, 2, 20), (2, 3, 25), (1, 4, 31), (2, 3, 27)], [2, 3, 4, 3]),
    ],
    ids=["copied for each ring", "back-calculated", "tags used again"],
)
def test_a_fish_with_several_rows_counts_once(saved, rows, ages):
    content = "FishID,Age,Length\n" + "".join(f"{a},{b},{c}\n" for a, b, c in rows)
    assert lf.io.read_fish(saved(content))["age"].tolist() == ages
    assert len(lf.io.read_fish(saved(content), columns={"id": None})) == len(rows)


@pytest.mark.parametrize(
    ("where", "lengths"),
    [
        ({"gear": "HANDLINE"}, [30, 32]),
        ({"Gear": ["trawl", "net"]}, [31, 39]),
        ({"gear": "trawl,net"}, [31, 39]),
        ({"gear!": "trawl"}, [30, 32, 39]),
        ({"depth": "20:40"}, [31, 32]),
        ({"depth": 10.0}, [30]),
        ({"gear": "handline", "year": 2021}, [32]),
        ({"sex": "female"}, [30, 31]),
    ],
)
def test_choosing_rows(saved, where, lengths):
    path = saved(
        "Date,Gear,Depth,Sex,Length\n2020-05-01,Handline,10,F,30\n2020-05-02,trawl,20,female,31\n"
        "2021-05-01,handline ,40,M,32\n2021-05-02,net,80,M,39\n"
    )
    assert lf.io.read_fish(path, where=where)["length"].tolist() == lengths


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ({"gear": "rod"}, "no row with 'rod'.*It names net"),
        ({"boat": "a"}, "no such column.*'Gear'"),
    ],
)
def test_a_choice_that_finds_nothing_fails(saved, where, message):
    for read in (lf.read_table, lf.io.read_fish, lf.io.read_lengths):
        with pytest.raises(lf.DataError, match=message):
            read(saved("Gear,Length\nnet,30\n"), where=where)


@pytest.mark.parametrize("cells", [["Dusky kob", "Silver kob", "Red roman"], ["Boat 1", "Boat 2"]])
def test_one_column_of_names_is_not_parted_at_its_spaces(saved, cells):
    assert lf.read_table(saved("\n".join(["Name", *cells])))["Name"].tolist() == cells


def test_the_header_may_be_the_last_of_some_remarks(saved):
    content = "# catch data\n# source: logs\n#year catch effort\n2001 20 10\n2002 30 10\n"
    assert lf.read_table(saved(content)).to_numpy().tolist() == [[2001, 20, 10], [2002, 30, 10]]


def test_numbered_rings_show_the_rows_of_one_fish(saved):
    rows = [
        f"e{n},{ring},{age},{20 + n}\n"
        for n, age in enumerate([2, 1, 3])
        for ring in range(1, age + 1)
    ]
    fish = lf.io.read_fish(saved("Envelope,Annulus,Age,TL\n" + "".join(rows)))
    assert fish["age"].tolist() == [2, 1, 3]
