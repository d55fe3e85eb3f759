import csv
import io
import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import linefish as lf
from linefish.io.grid import LIMITS
from tests.support import quietly

CLEAN = (
    "Place,Date,Length (mm),Mass (g)\n"
    "Café,2023-03-14,312.5,410\n"
    "Reef,2023-04-02,288,\n"
    "Bay,2024-11-25,1455,12250.5\n"
)
EXPECTED = {
    "Place": ["Café", "Reef", "Bay"],
    "Date": pd.to_datetime(["2023-03-14", "2023-04-02", "2024-11-25"]),
    "Length (mm)": [312.5, 288, 1455],
    "Mass (g)": [410, np.nan, 12250.5],
}
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


def dated(pattern):
    return re.sub(r"\d{4}-\d\d-\d\d", lambda day: pd.Timestamp(day[0]).strftime(pattern), CLEAN)


VARIANTS = {
    **{code: CLEAN.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")},
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", " , "),
    "separate accent": CLEAN.replace("é", "e\u0301"),
    "sep line": "sep=;\n" + EUROPEAN,
    "decimal commas": EUROPEAN,
    "titles with commas": "Elf, Natal\nDurban, 2024\n" + EUROPEAN,
    "thousands points": EUROPEAN.replace("1455", "1.455").replace("12250", "12.250"),
    "thousands spaces": EUROPEAN.replace("1455", "1\xa0455").replace("12250", "12\u202f250"),
    "thousands commas": CLEAN.replace("1455", '"1,455"').replace("12250.5", '"12,250.5"'),
    "title": "Elf survey,,,\n,,,\n" + CLEAN,
    "details": "Exported,2024-12-01\nRows,3\n\n" + CLEAN,
    "group names": "Sample,,Fish,\n" + CLEAN,
    "merged header": CLEAN.replace("Place,Date,", "Place,Date,Size,\n,,"),
    "units row": CLEAN.replace(" (mm)", "").replace(" (g)", "\n,,mm,g"),
    "units in cells": CLEAN.replace("312.5", "312.5 mm"),
    "empty rows": CLEAN.replace("\n", "\n,,,\n \n"),
    "empty columns": "".join(f",{line},,\n" for line in CLEAN.splitlines()),
    "total": CLEAN + "Total,,2055.5,12660.5\nMean,,685,6330\n",
    "unlabelled total": CLEAN + ",,2055.5,12660.5\n",
    "footnote": CLEAN + "\nMeasured on deck\n",
    "header again": CLEAN.replace("Bay", CLEAN.splitlines()[0] + "\nBay"),
    **{word: CLEAN.replace("288,", f"288,{word}") for word in ("NA", "n/a", "-", ".", "NULL")},
    **{p: dated(p) for p in ("%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%d-%b-%Y", "%B %d %Y", "%Y%m%d")},
    "serial dates": CLEAN.replace("2023-03-14", "44999")
    .replace("2023-04-02", "45018")
    .replace("2024-11-25", "45621"),
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_every_way_of_saving_gives_the_same_table(saved, variant):
    table = lf.read_table(saved(VARIANTS[variant]))
    pd.testing.assert_frame_equal(table, pd.DataFrame(EXPECTED), check_dtype=False)
    assert table.attrs["units"] == {"Length (mm)": "mm", "Mass (g)": "g"}


def test_every_row_is_kept_or_counted(saved):
    table = lf.read_table(saved('Elf\n\nid,n\n"a\nb",1\n\nc,2\nTotal,3\nSource: log\n'))
    assert table.index.tolist() == [0, 1]
    assert table.attrs["notes"] == (
        "Left out 1 row above the header: row 1.",
        "Left out 1 row with nothing written: row 5.",
        "Left out 1 row of totals or averages: row 7.",
        "Left out 1 row of remarks under the table: row 8.",
    )


def test_subtotals_go_but_a_total_length_stays(saved):
    table = lf.read_table(saved("year,kind,n\n2020,a,1\n2020,b,2\n2020,Total,3\n2021,a,5\n"))
    assert table["n"].tolist() == [1, 2, 5]
    assert len(lf.read_table(saved("kind,length\nFork,30\nTotal,33\nFork,28\nTotal,35\n"))) == 4


@pytest.mark.parametrize(
    ("content", "message", "option", "value"),
    [
        ("a;b\nx;1.234\n", r"row 2, column B \('b'\).*decimal=", {"decimal": ","}, 1234),
        ("a\tb\nx\t1,234\n", "row 2, column B.*1234 or 1.234", {"decimal": ","}, 1.234),
        ('a,b\nx,"1,234"\n', "row 2, column B.*decimal=", {"decimal": "."}, 1234),
        ("a;b\n1.5;1,234\n", "row 2, column B.*decimal=", {"decimal": "."}, 1234),
        ("a,b\n1,01/02/2024\n", "B.*dayfirst=", {"dayfirst": True}, pd.Timestamp("2024-02-01")),
        ("a,b\n1,01/02/2024\n", "B.*dayfirst=", {"dayfirst": False}, pd.Timestamp("2024-01-02")),
        ("a,b\n1,Щука\n".encode("cp1251"), "row 2, .*encoding=", {"encoding": "cp1251"}, "Щука"),
        ("a,b\n1,Łosoś\n".encode("cp1250"), "encoding=", {"encoding": "cp1250"}, "Łosoś"),
        ("a,b\n1,07\n2,7A\n", r"row 3, column B.*text=\['b'\]", {"text": "b"}, "07"),
        ("a,b\n1,5\n2,lost\n", r"row 3.*missing=\['lost'\]", {"missing": ["lost"]}, 5),
        ("a,b\n1,5\n2,#N/A\n", "row 3, column B.*error #N/A", {"missing": "#N/A"}, 5),
    ],
)
def test_what_is_ambiguous_is_named_and_an_option_settles_it(
    saved, content, message, option, value
):
    with pytest.raises(lf.DataError, match=rf"fish\.csv, .*{message}"):
        lf.read_table(saved(content))
    assert lf.read_table(saved(content), **option)["b"].iloc[0] == value


@pytest.mark.parametrize(
    ("content", "values"),
    [
        ("a,b\n1,1.234\n", [1.234]),
        ("a;b\n1,5;1,234\n", [1.234]),
        ("a;b\n1;0,234\n2;1.500\n", [0.234, 1500]),
        ("b\n31,5\n28\n", [31.5, 28]),
        ("a,b\n1,200\n2,300\n", [200, 300]),
        ("a,b\nx; y,1\nz; w,2\n", [1, 2]),
    ],
)
def test_the_file_itself_can_settle_the_decimal_mark(saved, content, values):
    assert lf.read_table(saved(content))["b"].tolist() == values


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ("\n,,\n", "is empty"),
        ("a,b\n", "no data under its header"),
        ("1,20\n2,30\n", "no header.*header_row="),
        ("a,b\n1,about 3\n2,4\n3,5\n", "row 2, column B.*not a number"),
        ("a,b (mm)\n1,3 cm\n2,4\n", "row 2, column B.*not a number"),
        ("a,b\n1,inf\n2,4\n", "row 2, column B.*not a number"),
        ("a;b\n1;1.5\n2;2.5\n3;3,5\n", "row 4, column B.*different decimal mark"),
        ("a,b\n1,2\n3,4,5\n", "row 3, column C.*3 cells"),
        ("a,b,c\n1,2,\n3,4,5,\n", "row 3.*4 cells"),
        ('a,b\n1,x\n2,"y\n3,z\n', "row 3, column B.*quotation mark"),
        ('a,b,c\n1,2,"\n3,4,"\n5,6,x\n', "row 2, column C.*quotation mark"),
        ("a,b\n1,13/01/2024\n2,01/13/2024\n", "column B.*same way"),
        ("a,b\n1,2024-01-31\n2,2024-02-31\n", "row 3, column B.*not a date"),
        (b"\xd0\xcf\x11\xe0rest", "old Excel file"),
        (bytes(range(256)), "neither text nor"),
        (b"PK\x03\x04cut short", "damaged"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(saved, content, message):
    with pytest.raises(lf.DataError, match=rf"fish\.csv.*{message}"):
        lf.read_table(saved(content))


def test_bad_paths_and_options(saved, tmp_path):
    for path, message in (
        (tmp_path, "not a file"),
        (tmp_path / "x", "not exist"),
        (3, "path must"),
    ):
        with pytest.raises(lf.DataError, match=message):
            lf.read_table(path)
    for name, value in {
        "encoding": "elvish",
        "decimal": ";",
        "header_row": 99,
        "text": "x",
    }.items():
        with pytest.raises(lf.DataError, match=name):
            lf.read_table(saved(CLEAN), **{name: value})


@pytest.mark.parametrize(
    ("what", "limit"), [("bytes", 50), ("rows", 3), ("columns", 3), ("cells", 14)]
)
def test_limits(saved, monkeypatch, what, limit):
    monkeypatch.setitem(LIMITS, what, limit)
    with pytest.raises(lf.DataError, match=f"too large.*{what}, and the limit is {limit}"):
        lf.read_table(saved(CLEAN))


def test_repeated_and_absent_headers_lose_no_column(saved):
    table = lf.read_table(saved(",n,n\n0,5,7\n1,6,9\n"))
    assert table.columns.tolist() == ["column A", "n (column B)", "n (column C)"]


@settings(max_examples=60, deadline=None, derandomize=True)
@given(
    st.lists(st.floats(-1e7, 1e7).map(lambda x: round(x, 2)), min_size=1, max_size=12),
    st.sampled_from(",;\t"),
    st.sampled_from([".,", ",.", ", ", ".'"]),
)
def test_numbers_survive_any_convention(values, separator, marks):
    written = [f"{value:,.2f}".translate(str.maketrans(".,", marks)) for value in values]
    file = io.StringIO()
    csv.writer(file, delimiter=separator).writerows([["id", "x"], *(["a", x] for x in written)])
    assert lf.read_table(io.BytesIO(file.getvalue().encode()))["x"].tolist() == values


@settings(max_examples=150, deadline=None, derandomize=True)
@given(
    st.lists(
        st.sampled_from([*',,;\n\n\n"-. 12', "2020", "Total", "year", "age", "length", "catch"])
    )
)
def test_a_muddled_file_gives_a_table_or_a_data_error(pieces):
    ours = (lf.io.read_fish, lf.io.read_lengths, lf.io.read_catches, lf.io.read_series)
    for read in (lf.read_table, lf.read_catch_at_age, lf.read_lowestoft, *ours):
        try:
            with quietly():
                table = read(io.BytesIO("".join(pieces).encode()))
        except lf.DataError:
            continue
        assert not table.empty
