"""The choice of method, and each model's advice, on stocks whose truth is known."""

import json
import re
from functools import cache
from html import unescape

import numpy as np
import pandas as pd
import pytest

import linefish as lf
from linefish.assessment.report import exports, page
from tests.assessment.stocks import M, assess, catches, fish, impossible
from tests.support import bertalanffy

LIFE = {"linf": 60, "k": 0.25, "M": M, "maturity_length": 36}


def quick(*files, **settings):
    return assess(*files, doubts=False, **settings)


@cache
def low():
    """The first simulated stock that is far below both marks, and its assessment."""
    stocks = (lf.testing_ground.simulate(rng=seed) for seed in range(50))
    stock = next(s for s in stocks if max(s.spawning_ratio, s.biomass_ratio) < 0.25)
    return stock, assess(stock.fish, stock.catches, **stock.settings, draws=300)


def lengths(F, years=1):
    parts = [fish(F, seed, 600).assign(Year=2015 - years + seed) for seed in range(years)]
    return pd.concat(parts)[["Length (cm)", "Year"]]


@pytest.mark.parametrize(
    ("files", "settings", "method", "words"),
    [
        ((fish(0.5, n=400),), {"M": M}, "integrated", "there are aged fish"),
        ((lengths(0.5, 4), catches(0.4)), LIFE, "integrated", "lengths from several years"),
        ((lengths(0.5),), LIFE, "length_based", "lengths, with a growth curve"),
        ((None, catches(0.45)), {}, "state_space", "total catches, with an index"),
        ((lengths(0.5), catches(0.45)), {}, "state_space", "total catches, with an index"),
        ((fish(0.5, n=400),), {"M": M, "method": "length_based"}, "length_based", "asked for"),
    ],
)
def test_the_data_choose_the_method(files, settings, method, words):
    found = quick(*files, **settings)
    assert (found.method, found.verdict) == (method, "overfished")
    assert words in found.steps["method"].text[0]
    saved = json.loads(exports.as_json(found))
    assert not impossible(saved)
    given = {
        name: saved["probabilities"][name] is not None for name in ("overfishing", "overfished")
    }
    assert given == {"overfishing": method != "state_space", "overfished": method != "length_based"}


@pytest.mark.parametrize(
    ("files", "said", "wanted"),
    [
        ((lengths(0.5, 3),), "The mean length was", "a growth curve"),
        ((None, catches(0.45).drop(columns="Effort")), "The catch was highest in", "an index"),
    ],
)
def test_too_little_gives_what_can_be_said_and_one_thing_to_add(files, said, wanted):
    found = assess(*files)
    assert (found.method, found.verdict) == ("none", "none")
    assert said in found.findings[-2]
    assert wanted in found.findings[-1]


def test_a_method_that_was_asked_for_and_cannot_be_used_is_an_error():
    with pytest.raises(lf.DataError, match=r"state-space production model cannot be used"):
        assess(fish(0.3, n=100), M=M, method="state_space")


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"target": 40}, r"0\.4 for 40%"),
        ({"effort_creep": 2}, r"0\.02 for 2%"),
        ({"method": "integreted"}, "Did you mean 'integrated'"),
        ({"selection_change": 2010.5}, "selection_change"),
    ],
)
def test_bad_settings(settings, words):
    with pytest.raises(lf.DataError, match=words):
        assess(fish(0.3, n=100), **settings)


@pytest.mark.parametrize(("F", "verdict"), [(0.03, "unclear"), (0.33, "overfished")])
def test_one_sample_with_a_sharp_first_age(F, verdict):
    """One year's ages cannot clear a stock, as a run of poor year classes would look the same."""
    rng, ages = np.random.default_rng(1), np.arange(2, 41)
    age = rng.choice(ages, 1500, p=(share := np.exp(-(F + 0.25) * ages)) / share.sum())
    sample = {"age": age, "length": bertalanffy(age, 110, 0.14) + rng.normal(0, 4, 1500)}
    found = quick(sample, M=0.25, M_se=0.02, maturity_age=4)
    assert found.params["F"] == pytest.approx(F, abs=0.06)
    assert found.verdict == verdict


@pytest.mark.slow
def test_overfishing_is_told_from_an_overfished_stock():
    def assessed(F):
        stock = lf.integrated.simulate(F, rng=1)
        return quick(stock.fish, stock.catches, M=0.2, M_se=0.02, start="unfished")

    new, rested = assessed([0.01] * 22 + [0.3] * 3), assessed([0.5] * 22 + [0.02] * 3)
    assert new.probabilities["overfishing"] > 0.9 > 0.33 > new.probabilities["overfished"]
    assert rested.probabilities["overfished"] > 0.9 > 0.33 > rested.probabilities["overfishing"]
    assert "not low yet" in new.findings[0]
    assert "light enough for it to recover" in rested.findings[0]
    assert new.verdict == rested.verdict == "overfished"


@pytest.mark.slow
def test_the_figures_are_the_models_own():
    stock, found = low()
    fit = found.fits["integrated"]
    for name, chance in {"spawning_ratio": "overfishing", "biomass_ratio": "overfished"}.items():
        assert found.params[name] == fit.params[name]
        assert found.confint(0.8).loc[name].tolist() == pytest.approx(
            fit.confint(0.8).loc[name].tolist(), rel=0.01
        )
        assert found.confint().loc[name, "lower"] < getattr(stock, name)
        assert found.confint().loc[name, "upper"] > getattr(stock, name)
        for mark in (0.5, 0.4, 0.25):
            expected = pytest.approx(fit.chance_below(name, mark), abs=0.001)
            assert found.marks.loc[mark, chance] == expected
    model = fit.state().per_recruit()
    assert model.spawning_ratio(found.params["F"]) == pytest.approx(fit.params["spawning_ratio"])
    assert model.spawning_ratio(found.params["F_SB50"]) == pytest.approx(0.5)


@pytest.mark.slow
def test_the_cross_check_is_the_checklist():
    stock, found = low()
    alone = assess(stock.fish, stock.catches, **stock.settings, draws=300, method="checklist")
    assert found.checklist.summary().equals(alone.summary())
    assert (found.checklist.findings, found.checklist.method) == (alone.findings, "checklist")


@pytest.mark.slow
@pytest.mark.parametrize("method", ["best", "checklist"])
def test_the_target_moves_the_verdict(method):
    sample = fish(0.15, n=3000)
    found = [quick(sample, M=M, M_se=0.01, target=at, method=method) for at in (0.8, 0.15)]
    assert [one.verdict for one in found] == ["overfished", "not overfished"]
    assert list(found[0].marks.index) == [0.8, 0.5, 0.4, 0.25]


def test_the_doubts_push_as_they_should_and_are_ranked():
    found = low()[1]
    ratio = found.doubts["spawning_ratio"]
    assert ratio["if natural mortality is a third lower"] < ratio["as assessed"]
    assert ratio["if natural mortality is half as high again"] > ratio["as assessed"]
    assert ratio["if fishing power has grown by 2% a year"] < ratio["as assessed"]
    assert ratio.index.str.contains("half as likely to be caught|no fishing before").sum() == 2
    shifts = [
        abs(int(new) - int(old))
        for caveat in found.caveats
        if "would stand" in caveat
        for new, old in re.findall(r"(\d+)%, not (\d+)%", caveat)
    ]
    assert 1 <= len(found.caveats) <= 3
    assert all(np.diff(shifts) <= 1)  # as they are rounded


def test_a_doubt_that_would_change_the_verdict_comes_first():
    found = assess(fish(0.17), M=M, M_se=0.02)
    changing = found.doubts.index[found.doubts["verdict"] != found.verdict]
    assert "if natural mortality is half as high again" in changing
    assert all(words in found.steps["doubts"].text[1] for words in changing)
    assert "would stand" not in found.caveats[0]


def test_less_effort_costs_catch_now_and_rebuilds_the_stock():
    options = low()[1].options
    efforts = options[options["size_limit"].isna()].sort_values("effort")
    assert efforts["first_catch"].is_monotonic_increasing
    assert efforts[["reaches_target", "ends_overfishing"]].diff().max(axis=None) <= 0
    assert efforts.loc["No change", ["first_catch", "last_catch"]].tolist() == [1, 1]
    assert efforts.loc["No fishing", ["ends_overfishing", "last_catch"]].tolist() == [1, 0]
    chance = 1 - low()[1].probabilities["overfishing"]
    assert efforts.loc["No change", "ends_overfishing"] == pytest.approx(chance, abs=0.05)


def test_size_limits_are_those_asked_for():
    found = quick(lengths(0.5), **LIFE, size_limits=[3.5, 35, 45, 75])
    assert found.options["size_limit"].dropna().unique().tolist() == [35, 45]
    assert any("limit outside that was left out" in note for note in found.notes)


@pytest.mark.slow
def test_an_m_that_the_ages_rule_out_is_replaced_unless_it_was_given():
    sample = fish(0.1)[["Length (cm)", "Age"]]
    formula, given = quick(sample, maturity_age=1), quick(sample, M=0.8, maturity_age=3.5)
    assert formula.checklist.params["M"] > 1
    assert formula.params["M"] == pytest.approx(M, rel=0.35)
    assert "was assumed in its place" in " ".join(formula.findings)
    assert "Give a lower --M" in " ".join(given.findings)
    assert "not overfished" not in (formula.verdict, given.verdict)


def test_one_mistyped_age_does_not_lower_m():
    sample = fish(0.5)[["Length (cm)", "Age"]]
    slipped = sample.assign(Age=sample["Age"].mask(sample.index == sample["Age"].idxmax(), 71))
    natural = [quick(one, temperature=3, maturity_age=3.5).params["M"] for one in (sample, slipped)]
    assert natural[1] == pytest.approx(natural[0], rel=0.1)


@pytest.mark.slow
def test_catch_rates_clear_a_stock_only_if_they_begin_with_the_fishery():
    young, old = catches(0.08), catches(0.08)[12:]
    assert quick(catches=young).verdict == "not overfished"
    assert quick(catches=old).verdict == "unclear"
    assert quick(catches=old, start="unfished").verdict == "not overfished"
    alone = quick(catches={"year": young["Year"], "cpue": young["Catch (t)"] / young["Effort"]})
    assert (alone.method, alone.verdict) == ("checklist", "unclear")


def test_the_first_page_is_for_a_manager_and_no_page_has_code_names(no_figures):
    found = low()[1]
    whole = page.report(found).partition("<body>")[2]
    first = unescape(re.sub("<[^>]*>", " ", whole.partition('<h2 id="read">')[0]))
    places = [first.index(w) for w in (*found.findings[:2], "No change", *found.caveats[:1])]
    assert places == sorted(places)
    assert len(first.split()) < 450
    assert re.findall(r"\b[A-Za-z]+_\w+", re.sub("<[^>]*>", " ", whole)) == []
