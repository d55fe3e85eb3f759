import numpy as np
import pandas as pd
import pytest

import linefish as lf
from tests.peers.cases import FOLDER, each

needs_files = pytest.mark.skipif(
    not FOLDER.is_dir(), reason="the peers' data are not in ../shared/peers/"
)


@each("read_lowestoft")
def test_lowestoft(case):
    table, expected = lf.read_lowestoft(FOLDER / "data" / case["data_file"]), case["expected"]
    assert table.index[[0, -1]].tolist() == expected["years"]
    assert table.columns[[0, -1]].tolist() == expected["ages"]
    assert table.to_numpy().sum() == pytest.approx(expected["sum"], rel=1e-9)
    assert table.iloc[0].tolist() == pytest.approx(expected["first_year"], rel=1e-9)


@needs_files
def test_every_lowestoft_file_agrees_with_numpy():
    paths = list(FOLDER.glob("data/lowestoft_*/*"))
    assert len(paths) >= 6
    for path in paths:
        np.testing.assert_array_equal(lf.read_lowestoft(path), np.loadtxt(path, skiprows=5))


@needs_files
def test_every_table_agrees_with_pandas():
    paths = list(FOLDER.glob("data/*.csv"))
    assert len(paths) >= 30
    for path in paths:
        # One table ends in an open class, whose upper edge of "Inf" is no number to linefish.
        ours = lf.read_table(path, missing="Inf").reset_index(drop=True)
        theirs = pd.read_csv(path, na_values="Inf").dropna(how="all").reset_index(drop=True)
        if "date" in theirs:
            theirs["date"] = pd.to_datetime(theirs["date"])
        pd.testing.assert_frame_equal(ours, theirs, check_dtype=False, obj=path.name)


@needs_files
@pytest.mark.parametrize(
    ("read", "name", "renamed"),
    [
        (lf.io.read_fish, "red_drum_age_length", {}),
        (lf.io.read_fish, "chinook_length_weight", {"weight": "mass"}),
        (lf.io.read_catches, "schaefer_yellowfin", {}),
    ],
)
def test_records(read, name, renamed):
    path = FOLDER / "data" / f"{name}.csv"
    ours, theirs = read(path), pd.read_csv(path).rename(columns=renamed).select_dtypes("number")
    np.testing.assert_allclose(ours[theirs.columns], theirs, rtol=1e-14)


@needs_files
@pytest.mark.parametrize("name", ["whiting_catch_at_age", "plaice_catch_at_age_effort"])
def test_catch_at_age(name):
    path = FOLDER / "data" / f"{name}.csv"
    ours, theirs = (
        lf.read_catch_at_age(path),
        pd.read_csv(path, index_col="year").filter(like="age"),
    )
    assert [f"age{age}" for age in ours.columns] == theirs.columns.tolist()
    np.testing.assert_array_equal(ours, theirs)
