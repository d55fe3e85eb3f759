"""Bergh (1986), chapter 2: each table against its own totals."""

import numpy as np
import pytest

import linefish as lf
from tests.published.comparison import as_printed


@pytest.fixture(scope="module")
def web():
    flows, biomass = lf.datasets.load("benguela_flows"), lf.datasets.load("benguela_biomass")
    return lf.foodweb.budget(*(flows[name] for name in flows), biomass=biomass["biomass"])


TWO_FIGURES = {"kind": "rounding", "why": "It is printed to two figures."}
UNKNOWN_FLOWS = {"kind": "unexplained", "why": "Flows of unknown size could make up the rest."}


def record(compare, what, sums, printed):
    compare.same(f"Table 2.8: {what}", " ".join(printed.values()), sums[list(printed)])


def test_table_2_6(compare):
    diet = lf.datasets.load("benguela_hake_diet")
    assert diet.sum().tolist() == [968, 330, 1930, 638]
    compare.same("Table 2.6: food of each group of hake", "968 330 1930 638", diet.sum())
    rows = [1308, 60, 131, 103, 37, 142, 578, 227, 325, 18, 599, 119, 78, 13, 15, 113]
    assert diet.sum(axis=1).tolist() == rows
    compare.same("Table 2.6: total of each prey", as_printed(rows), diet.sum(axis=1))
    assert diet.sum().sum() == pytest.approx(350 * 0.03 * 365, rel=0.01)


def test_table_2_7(compare):
    table = lf.datasets.load("benguela_predatory_fish").groupby("predator")
    need = 365 * table[["biomass", "share_of_year", "daily_ration"]].first().prod(axis=1)
    result = "Text to Table 2.7: food of snoek near the surface, million t"
    compare.same(result, "0.48", need["snoek near the surface"] / 1e6)
    assert round(need["snoek near the bottom"], -4) == 340_000
    assert need[["tuna", "linefish"]].tolist() == pytest.approx([109_500] * 2)
    fish = ["tuna", "linefish"]
    assert need[fish].round(-5).tolist() == [100_000] * 2
    result, why = "Table 2.7: food of {}, thousand t", "It is printed to one figure."
    compare.differs(result, "100 100", need[fish] / 1000, kind="rounding", why=why, each=fish)
    listed = table["eaten"].sum()
    assert (listed < need).all()
    assert listed["snoek near the surface"] == pytest.approx((0.59 + 0.16) * 480_000)


def test_the_rows_of_table_2_8(compare, web):
    """The caption says that the phytoplankton's 40,000 is not the sum of its row."""
    sums, result = web.lower["production"], "Table 2.8: production, {}"
    printed = {"zooplankton": "1120", "horse mackerel": "2.7", "round herring": "36"}
    printed |= {"lanternfish": "76", "squid": "83", "hake": "167"}
    printed |= {"snoek and others": "2", "seals": "0.1"}
    record(compare, "production, the other groups", sums, printed)
    assert sums[["phytoplankton", "chub mackerel"]].tolist() == pytest.approx([40585, 11.6])
    chub = f"{sums['chub mackerel']:.1f}"
    compare.same_in_words(result.format("chub mackerel"), "over 11", chub)
    assert round(sums["anchovy"], -1) == 110
    compare.differs(result.format("anchovy"), "110", sums["anchovy"], **TWO_FIGURES)
    compare.differs(result.format("pilchard"), "16.3", sums["pilchard"], **UNKNOWN_FLOWS)


def test_the_columns_of_table_2_8(compare, web):
    sums, result = web.lower["consumption"], "Table 2.8: consumption, {}"
    printed = {"bacteria": "27200", "zooplankton": "12800", "pilchard": "200", "anchovy": "1305"}
    printed |= {"chub mackerel": "73", "horse mackerel": "15", "round herring": "100"}
    printed |= {"hake": "300", "dolphins": "0.6", "Bryde's whales": "4", "gannets": "1.1"}
    printed |= {"cormorants": "2.2", "penguins": "2"}
    record(compare, "consumption, the other groups", sums, printed)
    snoek = sums["snoek and others"]
    assert round(snoek, -1) == 130
    compare.differs(result.format("snoek and others"), "130", snoek, **TWO_FIGURES)
    compare.differs(result.format("seals"), "33", sums["seals"], **UNKNOWN_FLOWS)
    why = "The total is marked as approximate."
    compare.differs(result.format("fishery"), "48", sums["fishery"], kind="unexplained", why=why)


def test_the_ratios_of_table_2_8(compare, web):
    turnover = {"zooplankton": "16", "pilchard": "1.6", "horse mackerel": "2.7", "hake": "4.8"}
    turnover |= {"round herring": "5.1", "snoek and others": "0.15", "seals": "0.06"}
    record(compare, "production over biomass", web.lower["turnover"], turnover)
    efficiency = {"zooplankton": "0.09", "pilchard": "0.08", "horse mackerel": "0.18"}
    efficiency |= {"round herring": "0.36"}
    record(compare, "production over consumption", web.lower["efficiency"], efficiency)


def test_the_printed_efficiency_of_hake_is_a_ratio_of_two_lower_bounds(compare, web):
    hake = web.lower.loc["hake"]
    result = "Table 2.8: hake's production over consumption, as a ratio of lower bounds"
    compare.same(result, "0.56", hake["production"] / hake["consumption"])
    assert (hake["efficiency"], web.upper.loc["hake", "efficiency"]) == (0, np.inf)
