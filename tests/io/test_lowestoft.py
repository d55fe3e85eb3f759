import io

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import linefish as lf
from tests.support import quietly

HEADING = "Elf\n1 2\n2020 2021\n1 3\n"


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("1\n1 2 3\n4 5 6", [[1, 2, 3], [4, 5, 6]]),
        ("1 # by year\r\n1,2, 3,\r\n\r\n4\t5\r\n6e0\r\n\x1a", [[1, 2, 3], [4, 5, 6]]),
        ("1\n1,,3\n4 NA 6", [[1, np.nan, 3], [4, np.nan, 6]]),
        ("2\n1 2 3", [[1, 2, 3]] * 2),
        ("3\n.2", [[0.2] * 3] * 2),
        ("5\n70\n80", [[70], [80]]),
    ],
)
def test_lowestoft_layouts(saved, body, expected):
    table = lf.read_lowestoft(saved(HEADING + body, "utf-16"))
    np.testing.assert_array_equal(table, expected)
    assert table.index.tolist() == [2020, 2021]
    assert table.attrs["title"] == "Elf"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (HEADING + "1\n1 2\n3 4 5 6", "row 6.*3 values"),
        (HEADING + "1\n1 2 3", "ends after 3 values"),
        (HEADING + "2\n1 2 3\n4 5 6", "row 7.*more here"),
        (HEADING + "2\n1 x 3", "row 6, column 2"),
        (HEADING + "2\n1 2 #N/A", "row 6, column 3"),
        (HEADING + "3\n0,2", "row 6.*Commas"),
        (HEADING + "4\n1", "row 5.*layout"),
        ("Elf\n1 2\n2021 2020\n1 3\n3\n1", "row 3.*cannot run"),
        ("Elf\n1 2\n2020 2021\n1 9000\n3\n1", "row 4.*limit"),
        ("Elf\n1 2\nyears\n1 3\n3\n1", "row 3.*first and last year"),
    ],
)
def test_lowestoft_refusals(saved, content, message):
    with pytest.raises(lf.DataError, match=message):
        lf.read_lowestoft(saved(content))


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("1\n1 2 3 0 NA\n4 5 6 -9 0.0", [[1, 2, 3], [4, 5, 6]]),
        ("1\n1,2,3,0\n4,5,6,0", [[1, 2, 3], [4, 5, 6]]),
        ("2\n1 2 3 0", [[1, 2, 3]] * 2),
    ],
)
def test_empty_surplus_columns_are_left_out_with_a_note(saved, body, expected):
    table = lf.read_lowestoft(saved(HEADING + body))
    np.testing.assert_array_equal(table, expected)
    (note,) = table.attrs["notes"]
    assert "after age 3, with only zeros" in note


@pytest.mark.parametrize("row", ["1.5 2 3 7 0", "1.5,2,3,7,0", "1.5, 2, 3, 7, 0", "1.5;2;3;7;0"])
def test_surplus_columns_that_hold_values_draw_a_warning(saved, row):
    with pytest.warns(lf.AssumptionWarning, match="2 columns after age 3, with 2 values") as caught:
        table = lf.read_lowestoft(saved(f"{HEADING}1\n{row}\n{row}"))
    np.testing.assert_array_equal(table, [[1.5, 2, 3]] * 2)
    assert table.attrs["notes"] == (str(caught[0].message),)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (HEADING + "2\n0,8 0,4 0,2", "row 6.*Commas"),
        (HEADING + "2\n0,8;0,4;0", "row 6.*Commas"),
        (HEADING + "2\n0,8, 0,4, 0,2", "row 6.*Commas"),
        (HEADING + "2\n0,8,0,4,0,2", "row 6.*Commas"),
        (HEADING + "2\n0,8,0,0,0,0", "row 6.*Commas"),
        (HEADING + "2\n1,234.5 80.5 0", "row 6.*Commas"),
        (HEADING + "2\n12 000 80 0", "row 6.*spaces"),
        (HEADING + "1\n1 234 80 0\n950 70 0", "row 6.*this line has 4"),
        (HEADING + "1\n1 2 3 0\n4 5 6 0 0", "row 6.*this line has 4"),
        (HEADING + "1\n2020 1 2 0\n2021 4 5 0", "row 6.*begin with their years"),
        ("Elf\n1 2\n1997 1999\n1 1\n1\n97 5\n98 7\n99 6", "row 6.*begin with their years"),
        ("Elf\n1 2\n2020 2021\n1 1\n2\n1,234.5", "row 6.*Commas"),
        (HEADING + "5\n2020 70\n2021 80", "row 6.*1 value in a row"),
        (HEADING + "3\n0.2 0.3", "row 6.*1 value in a row"),
        (HEADING + "2\n1 2 3 x", "row 6, column 4"),
    ],
)
def test_long_rows_whose_values_may_have_moved_are_refused(saved, content, message):
    with pytest.raises(lf.DataError, match=message):
        lf.read_lowestoft(saved(content))


@given(st.integers(0, 999), st.integers(3, 6), st.sampled_from([" ", "\t", ";", ",", ", "]))
def test_trimming_agrees_with_slicing_and_never_splits_a_decimal(seed, columns, between):
    values = np.random.default_rng(seed).lognormal(2, 3, (2, columns)).round(2)

    def file(mark):
        rows = (between.join(f"{value:.2f}".replace(".", mark) for value in row) for row in values)
        return io.BytesIO((HEADING + "1\n" + "\n".join(rows)).encode())

    with quietly():
        np.testing.assert_array_equal(lf.read_lowestoft(file(".")), values[:, :3])
    with pytest.raises(lf.DataError, match="Commas"):
        lf.read_lowestoft(file(","))


FLEET = "2020 2021\n1 1 0.25 0.5\n1 2\n1 50 20\n1 60 30\n"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (f"Elf\n102\nTrawl survey\n{FLEET}Anglers\n{FLEET}", "is a survey"),
        (f"Elf\n101\n# Trawl\n{FLEET}", "is a survey"),
        (f"Elf\n1\nTrawl\n{FLEET}", "is a survey"),
        ("Elf\n1 2 2\n'YEAR' 'VPA' 'EGGS'\n2020 1 3.5\n2021 1 4.5\n", "is a survey"),
        ("Elf\n1\nla.dat\ncn.dat\ncw.dat\nsw.dat\nnm.dat\n", "index file.*'la.dat' and 'cn.dat'"),
        ("Elf\n1\nCATON\nCANUM\n", "index file"),
    ],
)
def test_survey_and_index_files_are_named(saved, content, message):
    with pytest.raises(lf.DataError, match=message):
        lf.read_lowestoft(saved(content))
