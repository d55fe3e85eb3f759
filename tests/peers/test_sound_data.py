"""The warnings of slips are silent on the real data with which the R packages are shown."""

import pytest

import linefish as lf
from tests import slips
from tests.peers.cases import FOLDER, data, each


@each("von_bertalanffy")
def test_sizes_at_age(case):
    fish = data(case)
    assert not slips.of_sizes(fish["age"], fish["length"])


@each("length_weight")
def test_masses(case):
    fish = data(case)
    assert not slips.alarms(lambda: lf.growth.length_mass(fish["length"], fish["weight"]))


@each("fabens")
def test_tags(case):
    tags = data(case)
    assert not slips.alarms(lambda: lf.growth.fit_tags(tags.length1, tags.length2, tags["dt"]))


@each("catch_curve_regression")
def test_catches_at_age(case):
    table = data(case)
    assert not slips.of_ages(table["age"], table["catch"])


@each("ricker")
def test_lines_through_noisy_recruitment(case):
    table = data(case)
    assert not slips.of_line(table["stock"], table["recruits"])


@pytest.mark.skipif(not FOLDER.is_dir(), reason="the peers' data are not in ../shared/peers/")
def test_length_frequencies():
    files = sorted((FOLDER / "data").glob("*_length_freq.csv"))
    assert len(files) >= 6
    for file in files:
        table = data({"data_file": file.name})
        counts = table.groupby("mid" if "mid" in table else "upper")["count"].sum()
        counts = counts[counts.index < float("inf")]
        assert not slips.of_lengths(counts.index.to_numpy(), counts), file.name
