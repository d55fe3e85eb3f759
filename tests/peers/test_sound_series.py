"""The warnings about slips stay silent on real series, trips and tables by age."""

import pandas as pd
import pytest

import linefish as lf
from tests.peers.cases import FOLDER
from tests.support import slips

pytestmark = pytest.mark.skipif(
    not FOLDER.is_dir(), reason="the peers' data are not in ../shared/peers/"
)


def read(name):
    return pd.read_csv(FOLDER / "data" / f"{name}.csv")


@pytest.mark.parametrize(
    "name",
    [
        "emperor_catch_cpue",
        "polacheck_albacore",
        "polacheck_hake",
        "polacheck_lobster",
        "schaefer_yellowfin",
    ],
)
def test_catch_and_index(name):
    table = read(name)
    assert not slips(lf.production.fit, table["year"], table["catch"], table["cpue"])
    assert not slips(lf.production.equilibrium, table["catch"], table["catch"] / table["cpue"])
    assert not slips(lf.cpue.trend, table["year"], table["cpue"])


@pytest.mark.parametrize("name", ["atlantic_bigeye", "south_atlantic_swordfish"])
def test_several_indices(name):
    catch = read(f"{name}_catch").set_index("year")["catch"]
    for _, rows in read(f"{name}_indices").groupby("series"):
        index = rows.set_index("year")["index"]
        assert not slips(lf.cpue.trend, index.index, index)
        assert not slips(lf.production.fit, catch.index, catch, index.reindex(catch.index))


@pytest.mark.parametrize("name", ["norwegian_cod", "striped_bass", "tiger_prawn"])
@pytest.mark.parametrize("model", ["ricker", "beverton_holt"])
def test_stock_and_recruits(name, model):
    table = read(f"{name}_stock_recruit")
    assert not slips(lf.recruitment.fit, table["stock"], table["recruits"], model=model)


@pytest.mark.parametrize("name", ["yelloweye_longline_sets", "dogfish_trawl_sets"])
def test_sets(name):
    sets = read(name)
    factors = sets[["depth", "area"]]
    assert not slips(
        lf.cpue.standardise, sets["year"], sets["catch"], sets["effort"], factors=factors
    )


@pytest.mark.parametrize("method", [lf.cpue.leslie, lf.cpue.delury])
def test_depletion(method):
    table = read("jobfish_depletion")
    assert not slips(method, table["catch"], table["effort"])


def test_catches_at_age():
    plaice = read("plaice_catch_at_age_effort").set_index("year")
    catch = plaice.filter(like="age").rename(columns=lambda name: int(name[3:]))
    assert not slips(lf.vpa.tuned, catch, plaice["effort"], M=0.1)
    assert not slips(lf.vpa.separable, catch, M=0.1, terminal_F=0.5)
    cod = lf.io.read_lowestoft(FOLDER / "data" / "lowestoft_nscod" / "cn.dat")
    assert not slips(lf.vpa.run, cod.iloc[:, :-1], M=0.2, terminal_F=0.5)


def test_life_history():
    table = read("haddock_per_recruit")
    life = {"mass": table["weight"], **table[["selectivity", "maturity"]], "M": 0.2}
    assert not slips(lf.per_recruit.AgeStructured, table["age"], **life)
    assert not slips(lf.projection.Model, table["age"], **life, recruitment=100)
