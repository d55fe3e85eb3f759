import numpy as np
import pandas as pd
import pytest

import linefish as lf

LAYOUTS = {
    "wide": "Year,1,2,3+\n2020,90,41,12\n2021,75,52,9\n",
    "named": "Elf\n\nyear;effort;Age 1;age2;AGE_3+\n2021;5;75;52;9\n2020;6;90;41;12\n",
    "no corner": ",1,2,3 plus\n2020,90,41,12\n2021,75,52,9\n",
    "group name": ",Age,,\nYear,1,2,3+\n2020,90,41,12\n2021,75,52,9\n",
    "totals": "Year,1,2,3+,Total\n2020,90,41,12,143\n2021,75,52,9,136\nTotal,165,93,21,279\n",
    "years across": "Age,2020,2021\n1,90,75\n2,41,52\n3+,12,9\n",
    "long": "Age,Year,Number\n1,2020,90\n2,2020,41\n3+,2020,12\n3+,2021,9\n2,2021,52\n1,2021,75\n",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_table(saved, layout):
    table = lf.read_catch_at_age(saved(LAYOUTS[layout]))
    assert table.to_dict("index") == {2020: {1: 90, 2: 41, 3: 12}, 2021: {1: 75, 2: 52, 3: 9}}
    assert table.index.tolist() == [2020, 2021]
    assert table.attrs["plus_group"] is True


def test_the_elf_survive_a_workbook(tmp_path):
    elf = lf.datasets.load("elf_catch_at_age")
    elf.to_excel(tmp_path / "elf.xlsx")
    table = lf.read_catch_at_age(tmp_path / "elf.xlsx")
    pd.testing.assert_frame_equal(table, elf.astype(float))
    assert table.attrs == {"notes": (), "plus_group": False}


def test_a_catch_that_is_not_given_is_not_zero(saved):
    table = lf.read_catch_at_age(saved("year,1,2\n2020,5,\n2022,0,3\n"))
    np.testing.assert_array_equal(table, [[5, np.nan], [np.nan, np.nan], [0, 3]])
    assert "3 cells: age 2 in 2020" in table.attrs["notes"][0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("year,1,2\n2020,5,7\n2020,6,8\n", "row 3, column B: age 1 in 2020 is given twice"),
        ("year,1+,2\n2020,5,7\n", "plus group, but there are older"),
        ("year,age,catch\n2020,2+,5\n2021,2,4\n", "row 3.*plus group in other years"),
        ("year,1,2,>2\n2020,5,7,1\n", "row 1, column D.*not one age"),
        ("year,1,about 2,3\n2020,5,7,1\n", "row 1, column C.*not one age"),
        ("year,age,catch\n2020,1.5,5\n", "row 2, column B.*whole age"),
        ("year,1,2\n2020,5,-7\n", "row 2, column C.*negative"),
        ("year,1,2\n2020,5,7\n,6,9\n", "row 3, column A.*year is missing"),
        ("year,catch\n2020,5\n", "no column for each age"),
    ],
)
def test_refusals(saved, content, message):
    with pytest.raises(lf.DataError, match=message):
        lf.read_catch_at_age(saved(content))
