import numpy as np
import pytest

import linefish as lf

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
        ("Fleets\n101\nTrawl survey\n2020 2021\n1 1 0 1\n1 3\n", "row 3.*first and last year"),
    ],
)
def test_lowestoft_refusals(saved, content, message):
    with pytest.raises(lf.DataError, match=message):
        lf.read_lowestoft(saved(content))
