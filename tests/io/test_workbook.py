import zipfile
from datetime import datetime, time

import pytest
from openpyxl.utils.datetime import MAC_EPOCH

import linefish as lf

FISH = [["Date", "Length"], [datetime(2023, 3, 14), 1.234], [datetime(2024, 1, 2), 28]]
SHEET = "xl/worksheets/sheet1.xml"


def edited(path, old, new):
    """The workbook with a piece of its first sheet's XML replaced."""
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert old.encode() in parts[SHEET]
    parts[SHEET] = parts[SHEET].replace(old.encode(), new.encode())
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return path


@pytest.mark.parametrize("epoch", [None, MAC_EPOCH])
def test_a_workbook_reads_like_its_csv(workbook, saved, epoch):
    rows = [["Elf"], [], *([None, *row] for row in FISH), [None, "Total", "=SUM(C4:C5)"]]
    table = lf.read_table(workbook(epoch, Fish=rows))
    assert table.equals(lf.read_table(saved("\n\nDate,Length\n2023-03-14,1.234\n2024-01-02,28")))
    assert table.index.tolist() == [0, 1]


def test_several_sheets(workbook):
    table = lf.read_table(workbook(Notes=[["Measured on deck"]], Fish=FISH, Empty=[]))
    assert table.attrs["notes"] == ("Read the sheet 'Fish', and not 'Notes' and 'Empty'.",)
    path = workbook(Catches=[["Year", "Catch"], [2020, 5]], Fish=FISH)
    with pytest.raises(lf.DataError, match=r"fish\.xlsx.*'Catches' and 'Fish'.*sheet="):
        lf.read_table(path)
    with pytest.raises(lf.DataError, match="no sheet 'Fsh'"):
        lf.read_table(path, sheet="Fsh")
    assert len(lf.read_table(path, sheet="fish")) == len(lf.io.read_fish(path)) == 2
    assert lf.io.read_catches(path)["catch"].tolist() == [5]
    with pytest.raises(lf.DataError, match="sheet="):
        lf.io.read_fish(workbook(A=FISH, B=FISH))


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("=1+1", "formula with no stored value"),
        ("#DIV/0!", "error #DIV/0!"),
        ("#N/A", "error #N/A"),
        (datetime(2024, 5, 3), "not a number"),
        (time(6, 30), "not a number"),
        (True, "not a number"),
    ],
)
def test_a_cell_without_a_number_is_named_unless_its_column_is_unused(workbook, cell, message):
    with pytest.raises(lf.DataError, match=rf"xlsx, row 4, column B \('Length'\).*{message}"):
        lf.io.read_fish(workbook(Fish=[*FISH, [None, cell]]))
    assert len(lf.io.read_fish(workbook(Fish=[["Length", "Remark"], [30, cell]]))) == 1


def test_a_formula_gives_its_stored_value_but_not_a_zero_that_stands_in_for_one(workbook):
    def stored(value):
        return edited(workbook(Fish=[["Length"], [77]]), "<v>77</v>", f"<f>1+1</f><v>{value}</v>")

    assert lf.read_table(stored(2))["Length"].tolist() == [2]
    with pytest.raises(lf.DataError, match="no stored value"):
        lf.read_table(stored(0))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('<row r="3"', '<row r="900000000"', "too large.*rows"),
        ('r="B3"', 'r="XFD3"', "too large.*columns"),
        ("<sheetData>", "<sheetData>" + " " * 25_000_000, "too large.*unpacks"),
        ("<worksheet", '<!DOCTYPE a [<!ENTITY b "c">]><worksheet', "document type"),
        ("</sheetData>", "", "damaged"),
    ],
    ids=["far row", "far column", "packed", "entities", "cut"],
)
def test_a_huge_or_damaged_workbook_is_refused(workbook, old, new, message):
    with pytest.raises(lf.DataError, match=message):
        lf.read_table(edited(workbook(Fish=FISH), old, new))


@pytest.mark.parametrize("claim", ["A1", "A1:XFD1048576"])
def test_the_size_that_a_sheet_claims_is_no_matter(workbook, claim):
    path = edited(workbook(Fish=FISH), 'ref="A1:B3"', f'ref="{claim}"')
    assert lf.read_table(path).shape == (2, 2)
