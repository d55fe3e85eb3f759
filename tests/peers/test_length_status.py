"""Against LBSPR, and the length indicators of ICES."""

import numpy as np
import pytest

import linefish as lf
from linefish.lengths.lbspr import search
from linefish.lengths.lbspr.growth_groups import Groups
from tests.lengths.aged_stocks import ogive
from tests.peers.cases import data, each
from tests.support import quietly


def life(given):
    return {
        "linf": given["Linf"],
        "M_over_k": given["MK"],
        "maturity": (given["L50"], given["L95"]),
        "cv": given["CVLinf"],
        "b": given["FecB"],
    }


def frequency(case):
    table = data(case)
    if "year" in table:
        table = table[table["year"] == case["inputs"]["year"]]
    return table["mid"].to_numpy() - np.diff(table["mid"])[0] / 2, table["count"].to_numpy()


@each("lbspr_simulate_gtg")
def test_the_simulator_differs_only_by_the_peers_coarse_and_shifted_classes(case):
    given, expected = case["inputs"], case["expected"]
    selection, width = (given["SL50"], given["SL95"]), given["BinWidth"]
    stock = lf.lengths.SteadyStock(**life(given), selection=selection, F_over_M=given["FM"])
    assert 0 < expected["SPR"] - stock.spawning_ratio < 0.05

    z, edges = np.linspace(-2, 2, given["ngtg_used"]), np.arange(0, given["BinMax"] + 1, width)
    groups = Groups.at(edges, stock.linf, 1 + stock.cv * z, np.exp(-(z**2) / 2))
    fishing = stock.F_over_M * ogive(groups.middle - width, *selection)
    caught = ogive(groups.middle, *selection) * groups.standing(stock.M_over_k * (1 + fishing))
    ratio = stock._ratios(groups, stock.M_over_k, fishing)[0]
    assert ratio == pytest.approx(expected["SPR"], rel=1e-7)
    assert caught / caught.sum() == pytest.approx(expected["catch_proportion"], rel=1e-7, abs=1e-12)


@each("lbspr_fit_gtg")
def test_the_fit(case):
    expected, (lower, count) = case["expected"], frequency(case)
    with pytest.warns(lf.AssumptionWarning, match="humps or gaps"):
        fit = lf.lengths.spawning_ratio(
            lower, count, **life(case["inputs"]), measured=count.sum(), linf_sd=0, M_over_k_sd=0
        )
    assert 0 < expected["SPR"] - fit.params["spawning_ratio"] < 0.05
    assert fit.params["F_over_M"] == pytest.approx(expected["FM"], rel=0.06)
    assert list(fit.params[2:]) == pytest.approx([expected["SL50"], expected["SL95"]], rel=0.015)


@each("lbspr_fit_gtg")
def test_the_variances_are_those_of_the_full_delta_method(case, monkeypatch):
    # The peer takes each fish as independent, where ours count for what their scatter shows.
    monkeypatch.setattr(search, "_scatter", lambda share, expected, fish: (fish, 0))
    settings = {**life(case["inputs"]), "linf_sd": 0, "M_over_k_sd": 0}
    lower, count = frequency(case)
    variances = lf.lengths.spawning_ratio(lower, count, **settings, measured=count.sum()).se ** 2
    names = ["var_SPR", "var_FM", "var_SL50", "var_SL95"]
    correct = [case["expected"]["correct_delta"][name] for name in names]
    assert list(variances) == pytest.approx(correct, rel=0.3)


@each("length_indicators")
def test_the_indicators(case):
    given, expected, (lower, count) = case["inputs"], case["expected"], frequency(case)
    with quietly():
        found = lf.lengths.indicators(
            lower, count, linf=given["Linf"], maturity_length=given["Lmat"]
        )
    ours = {
        **dict(zip(["Lc", "Lmean", "Lmax5", "Pmega"], found.params, strict=True)),
        **dict(zip(["L25", "Lmed", "L75", "L95", "Lmaxy", "Lopt"], found.lengths, strict=True)),
        "LFeM": found.references["mean_length"],
        "Lmean_LFeM": found.summary().loc["mean_length", "ratio"],
    }
    # The peer's Lmaxy is meant to be the class with the most mass, but is that with the most fish.
    middle = lower + given["binwidth"] / 2
    assert expected["Lmaxy"] == middle[count.argmax()]
    assert ours.pop("Lmaxy") == middle[(count * middle**3).argmax()]
    for name, value in ours.items():
        assert value == pytest.approx(expected[name], rel=1e-4 if name == "Lmax5" else 1e-7)
