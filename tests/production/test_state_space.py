import pickle
import re

import arviz_base
import arviz_stats
import numpy as np
import pandas as pd
import pytest

import linefish as lf
from linefish.production.state_space_model import fitted as bayesian_fit
from tests.production.histories import fishery
from tests.production.stocks import growth
from tests.support import quietly

STOCK = fishery(1)
HAKE = lf.datasets.load("hake_catch_effort").set_index("year")
ANSWERS = ["msy", "B_over_Bmsy", "F_over_Fmsy", "B_over_K"]


def fitted(catch, indices, **settings):
    with quietly():
        return lf.production.state_space(catch, indices, **{"n": 4000, "rng": 1} | settings)


def says(result, words):
    return any(re.search(words, note) for note in result.notes)


def holds(fit, truth):
    limits = fit.confint(0.99)
    return all(
        limits.loc[name, "lower"] <= truth[name] <= limits.loc[name, "upper"] for name in ANSWERS
    )


@pytest.fixture(scope="module")
def hake():
    """With every default. Any warning would fail the tests."""
    return lf.production.state_space(HAKE["catch"], HAKE["cpue"], rng=1)


@pytest.fixture(scope="module")
def two():
    survey = 500 * STOCK.biomass * np.random.default_rng(2).lognormal(0, 0.3, 30)
    indices = pd.DataFrame({"boats": STOCK.index.iloc[:22], "_$hore$": survey.iloc[10::2]})
    return lf.production.state_space(STOCK.catch, indices, start_depletion=(1, 0.1), rng=1)


@pytest.mark.slow
def test_the_hake_mixes_and_agrees_with_the_fit_without_priors(hake):
    assert list(hake.params.index) == ["r", "K", *ANSWERS, "start_depletion", "process_sd"]
    assert hake.mixed and hake.mixing["r_hat"].max() < 1.02
    assert hake.mixing.loc["K", "ess_bulk"] > 2000
    assert not hake.decided_by_prior
    plain = lf.production.fit(HAKE.index, HAKE["catch"], HAKE["cpue"], start_depletion=1)
    assert hake.params["msy"] == pytest.approx(plain.params["msy"], rel=0.05)
    assert says(hake, "start_depletion, which is B/K in 1964, 0.292 .* by default")
    assert says(hake, "cautious") and says(hake, "for the start of 1984.*F at MSY is r / 2")
    assert "R-hat" in repr(hake) and "effective draws" in repr(hake)


@pytest.mark.slow
def test_arviz_takes_the_draws_and_finds_the_same_mixing(two):
    assert {draws.shape for draws in two.draws.values()} == {(64, 500)}
    tree = arviz_base.from_dict({"posterior": two.draws})
    theirs = (
        arviz_stats.rhat(tree),
        arviz_stats.ess(tree, method="bulk"),
        arviz_stats.ess(tree, method="tail", prob=(0.05, 0.95)),
    )
    for name, ours in two.mixing.iterrows():
        assert ours.tolist() == pytest.approx([float(table[name]) for table in theirs], rel=1e-6)


def test_the_draws_are_in_the_order_made(hake):
    """A refused move repeats the draw before it. Shuffling would part the two."""
    K = hake.draws["K"]
    repeats = (np.diff(K, axis=1) == 0).sum()
    assert repeats == K.size - len(np.unique(K)) > 100


def test_indices_with_gaps_each_get_their_own_q_and_error(two):
    assert holds(two, STOCK.truth)
    table = two.indices
    assert table["years"].tolist() == [22, 10]
    assert table["q"].iloc[1] / table["q"].iloc[0] == pytest.approx(500 / 0.01, rel=0.25)
    assert table["observation_sd"].iloc[1] > table["observation_sd"].iloc[0]
    boats = two.residuals["boats"].dropna()
    assert table.loc["boats", "runs_p"] == lf.stats.runs_test(boats).p_value
    expected = table.loc["boats", "q"] * two.trajectory("biomass")["median"]
    assert boats.tolist() == pytest.approx(np.log(STOCK.index / expected)[:22].tolist(), abs=0.03)


def test_the_trajectories_chances_and_params_tell_one_story(hake):
    for name in ANSWERS[1:]:
        last = hake.trajectory(name, 0.8).loc[1984]
        assert last.tolist() == pytest.approx([hake.params[name], *hake.confint(0.8).loc[name]])
    F, biomass = (hake.trajectory(name)["median"] for name in ("F", "biomass"))
    assert (F * biomass).tolist() == pytest.approx(HAKE["catch"].tolist(), rel=1e-3)
    assert hake.chance("B_over_K", below=hake.confint().loc["B_over_K", "lower"]) == pytest.approx(
        0.025, abs=1e-3
    )
    assert hake.kobe.sum() == pytest.approx(1)
    assert hake.kobe[["overfished only", "both"]].sum() == pytest.approx(
        hake.chance("B_over_K", below=0.5)
    )
    assert hake.kobe[["overfishing only", "both"]].sum() == pytest.approx(
        hake.chance("F_over_Fmsy", above=1)
    )
    learnt = hake.learnt().loc["r"]
    assert learnt["prior_upper"] == pytest.approx(0.3 * np.exp(1.96 * 0.7), rel=1e-3)
    assert learnt["posterior"] == hake.params["r"]


@pytest.mark.slow
def test_influence_foretells_what_moving_a_prior_does():
    fits = [
        fitted(HAKE["catch"], HAKE["cpue"], start_depletion=(m, 0.1), n=8000)
        for m in (0.7, 0.7 * np.exp(0.1))
    ]
    before, after = (np.log(fit.draws["B_over_Bmsy"]) for fit in fits)
    share = fits[0].influence.loc["start_depletion", "B_over_Bmsy"]
    assert (after.mean() - before.mean()) / before.std() == pytest.approx(share**0.5, abs=0.1)


@pytest.mark.parametrize(
    ("model", "p", "given", "rule"),
    [
        ("fox", 0, None, "r itself"),
        ("pella_tomlinson", 3, 3, "r / 4"),
        ("pella_tomlinson", 0.5, None, r"r / \(1"),
    ],
)
def test_other_shapes_find_the_truth_and_say_what_r_means(model, p, given, rule):
    stock = fishery(3, p=p, r=0.2 * (1 + p), noise=0.05, error=0.1)
    fit = fitted(stock.catch, stock.index, model=model, p=given, start_depletion=1)
    assert holds(fit, stock.truth) and says(fit, f"F at MSY is {rule}")
    assert fit.params["msy"] == pytest.approx(stock.truth["msy"], rel=0.15)
    assert ("p" in fit.params) == (model != "fox" and given is None)
    draws = {name: values[0, 0] for name, values in fit.draws.items()}
    curve = lf.production.Stock(r=draws["r"], K=draws["K"], model=model, p=draws.get("p", given))
    assert [curve.msy, curve.msyl, curve.F_msy] == pytest.approx(
        [draws[n] for n in ("msy", "B_msy", "F_msy")]
    )
    assert fit.priors["r"].quantile(0.5) == pytest.approx(0.15 * (1 + p), rel=1e-3)


def test_other_units_give_the_same_draws_rescaled():
    first = fitted(HAKE["catch"], HAKE["cpue"], K=(2000, 1), n=1000)
    second = fitted(1000 * HAKE["catch"], HAKE["cpue"] / 7, K=(2e6, 1), n=1000)
    for name, factor in {"r": 1, "K": 1000, "msy": 1000, "F_over_Fmsy": 1, "q": 1 / 7000}.items():
        assert second.draws[name] == pytest.approx(factor * first.draws[name], rel=1e-6)


def test_a_survey_of_the_biomass_itself_fixes_the_size():
    stock = fishery(5, [0.1, 0.1])
    fit = fitted(stock.catch, 100 * stock.index, q=1, start_depletion=1)
    assert fit.params["K"] == pytest.approx(1000, rel=0.25) and fit.indices["q"].iloc[0] == 1


@pytest.mark.slow
def test_known_errors_discount_the_bad_years():
    index, se = STOCK.index.copy(), 0 * STOCK.index + 0.1
    index.iloc[-3:], se.iloc[-3:] = index.iloc[-3:] / 3, 1.5
    plain, told = (fitted(STOCK.catch, index, index_se=given) for given in (None, se))
    assert plain.params["B_over_K"] < 0.7 * told.params["B_over_K"]
    assert holds(told, STOCK.truth)


def test_everything_but_the_biomass_can_be_fixed():
    known = {"r": 0.4, "K": 1000, "start_depletion": 1, "process_sd": 0.1, "q": 0.01}
    fit = fitted(STOCK.catch, STOCK.index, **known, observation_sd=0, index_se=0.15)
    assert fit.params["msy"] == pytest.approx(100) and fit.se["msy"] == 0
    assert fit.mixed and not fit.priors and not fit.decided_by_prior
    assert np.log(fit.trajectory("biomass")["median"] / STOCK.biomass).std() < 0.12
    assert fit.project(0, rng=1).chance.iloc[-1, 0] > 0.99


def test_the_result_cannot_be_changed(hake):
    for fit in (hake, pickle.loads(pickle.dumps(hake))):
        with pytest.raises(ValueError, match="read-only"):
            fit.draws["K"][0, 0] = 0
        fit.draws.pop("K")
        assert "K" in fit.draws


class TestHardCases:
    def test_a_one_way_trip_has_wide_intervals(self):
        stock = fishery(2, "one way")
        fit = fitted(stock.catch, stock.index)
        assert holds(fit, stock.truth) and fit.mixed
        assert fit.confint().loc["r", "upper"] > 5 * fit.confint().loc["r", "lower"]

    def test_a_collapsed_stock(self):
        stock = fishery(3, [0.3, 2, 3.5, 3.5, 1])
        fit = fitted(stock.catch, stock.index, start_depletion=(1, 0.2))
        assert fit.params["B_over_K"] == pytest.approx(stock.truth["B_over_K"], rel=0.3)
        assert fit.mixed and says(fit, "has collapsed.*r and MSY too low")
        assert "B_over_Bmsy" not in fit.decided_by_prior

    def test_closed_years_even_at_the_end(self):
        stock = fishery(4, [0, 0, 2, 2.5, 0, 0, 1, 0, 0])
        fit = fitted(stock.catch, stock.index, catch_sd=0.1)
        assert holds(fit, stock.truth) and fit.params["F_over_Fmsy"] == 0 and fit.mixed
        assert fit.kobe[["overfishing only", "both"]].sum() == 0
        assert np.isfinite(fit.retrospective(1, n=1000, rng=1).params["B_over_Bmsy"])

    def test_a_short_index_leaves_the_answer_to_the_prior(self):
        with pytest.warns(lf.AssumptionWarning) as caught:
            fit = lf.production.state_space(STOCK.catch, STOCK.index.iloc[-4:], n=2000, rng=1)
        assert any("prior decides the answer: MSY" in str(w.message) for w in caught)
        assert fit.overlap.min() > 0.7 and "B_over_Bmsy" in fit.decided_by_prior

    def test_seventy_years_of_catch_and_ten_of_index(self):
        stock = fishery(4, years=70)
        fit = fitted(stock.catch, stock.index.iloc[-10:])
        assert holds(fit, stock.truth) and fit.mixing["ess_bulk"].min() > 300
        assert "msy" in fit.decided_by_prior

    @pytest.mark.slow
    def test_a_level_index_returns_the_start_that_was_assumed(self):
        catch, index = 0 * STOCK.catch + 50, 0 * STOCK.catch + 3
        fit = fitted(catch, index, start_depletion=(0.3, 0.2))
        assert says(fit, "prior decides.*state of the stock.*prior for start_depletion")

    def test_a_level_index_cannot_confirm_a_start_that_was_fixed(self):
        stock = fishery(1, [1.4, 1.4], start=0.3, years=12, noise=0.03)
        fit = fitted(stock.catch, stock.index, start_depletion=1, n=1000)
        assert fit.params["B_over_K"] > 2 * stock.truth["B_over_K"]
        assert "B_over_Bmsy" in fit.decided_by_prior

    def test_a_missing_catch_can_be_estimated(self):
        fit = fitted(STOCK.catch.drop([2003, 2004]), STOCK.index, fill_catch=True)
        assert says(fit, "catch is missing in 2003 and 2004") and holds(fit, STOCK.truth)
        F, B = fit.trajectory("F"), fit.trajectory("biomass")
        catch_part = np.log(F["upper"] / F["lower"]) - np.log(B["upper"] / B["lower"])
        assert catch_part[2003] > 0.2 and catch_part[2000] == pytest.approx(0, abs=1e-3)

    def test_a_stock_fished_before_the_records(self):
        stock = fishery(5, [1.5, 1.6, 0.4, 0.4, 1.2], start=0.25)
        fit = fitted(stock.catch, stock.index)
        assert holds(fit, stock.truth) and fit.params["start_depletion"] < 0.4

    def test_no_stock_can_bear_the_catches(self):
        with quietly(), pytest.raises(lf.FitError, match="Allow a larger K"):
            lf.production.state_space(STOCK.catch, STOCK.index, K=40, r=0.1)


class TestWarnings:
    CLEAR = fishery(6, noise=0.03, error=0.05)

    @pytest.mark.parametrize(
        ("prior", "words"),
        [
            ({"r": (0.1, 0.3)}, "r. It gives 0.056 to 0.18, but the data pull it up"),
            ({"r": lf.stats.Prior.uniform(0.02, 0.2)}, "r. It gives .* pull it up"),
            ({"start_depletion": (0.4, 0.2)}, "start_depletion. .* pull it up"),
            ({"K": (20_000, 0.5)}, "K. .* pull it down"),
        ],
    )
    def test_a_prior_that_conflicts_with_the_data(self, prior, words):
        fit = fitted(self.CLEAR.catch, self.CLEAR.index, **{"start_depletion": (1, 0.1)} | prior)
        assert says(fit, f"conflict with the prior for {words}")

    def test_indices_that_conflict(self):
        creeping = (
            STOCK.index * 1.05 ** np.arange(30) * np.random.default_rng(1).lognormal(0, 0.1, 30)
        )
        fit = fitted(STOCK.catch, pd.DataFrame({"survey": STOCK.index, "boats": creeping}), n=1000)
        assert says(
            fit, r"indices conflict: boats gains [34]\.\d times on survey from 1990 to 2019"
        )

    def test_an_index_that_the_model_cannot_follow(self):
        waves = self.CLEAR.index * np.exp(0.4 * np.sin(np.arange(30) / 2))
        assert says(fitted(self.CLEAR.catch, waves, process_sd=0.02, n=1000), "stay on one side")
        wild = self.CLEAR.index * np.random.default_rng(1).lognormal(0, 1, 30)
        assert says(fitted(self.CLEAR.catch, wild, n=1000), "out by a factor")

    def test_a_last_catch_larger_than_the_stock(self):
        catch = self.CLEAR.catch.mask(self.CLEAR.catch.index == 2019, 3000)
        assert says(fitted(catch, self.CLEAR.index, n=1000), "exceeds the fitted biomass in 2019")

    def test_chains_that_disagree_or_diverge(self, monkeypatch):
        real = bayesian_fit.sample

        def spoilt(*arguments, **settings):
            positions = real(*arguments, **settings).positions
            positions[1, :8] += 1
            return bayesian_fit.Chains(positions, 0.05)

        monkeypatch.setattr(bayesian_fit, "sample", spoilt)
        fit = fitted(HAKE["catch"], HAKE["cpue"])
        assert (
            not fit.mixed and says(fit, "have not mixed for K, msy") and says(fit, "5.0% .* astray")
        )


class TestProjection:
    def test_it_agrees_with_a_plain_loop(self, hake):
        outlook, rng = hake.project([0, 130], years=5, mark=0.4, rng=1), np.random.default_rng(2)
        r, K, sd, left = (hake.draws[name].ravel() for name in ("r", "K", "process_sd", "B_over_K"))
        B = left * K
        for taken in [83.6, 130, 130, 130, 130, 130]:
            B = np.maximum(B + growth(B, r, K, 1) - taken, 0) * rng.lognormal(0, sd)
        assert list(outlook.chance.index) == list(range(1985, 1991))
        assert outlook.chance.loc[1990, 130] == pytest.approx(np.mean(B > 0.4 * K), abs=0.02)
        ends = outlook.summary().loc[130, ["lower", "B_over_K", "upper"]].tolist()
        assert ends == pytest.approx(np.quantile(B / K, [0.025, 0.5, 0.975]), abs=0.02)

    def test_more_catch_is_never_safer_and_the_mark_is_the_msy_level(self, hake):
        outlook = hake.project([0, 100, 150, 1000], years=20, rng=1)
        assert (outlook.chance.diff(axis=1).iloc[1:, 1:] < 0).iloc[:5].all(axis=None)
        assert outlook.chance.loc[1985].nunique() == 1
        assert outlook.emptied.loc[2005, 1000] > 0.99 and outlook.lower.min(axis=None) == 0
        assert outlook.chance[100].equals(hake.project(100, years=20, mark=0.5, rng=1).chance[100])

    def test_a_catch_in_another_unit(self, hake):
        with pytest.warns(lf.AssumptionWarning, match="same unit"):
            hake.project(100_000)


class TestRetrospective:
    def test_a_run_is_the_fit_to_the_shorter_series(self, hake):
        back = hake.retrospective(2, rng=1)
        priors = {name: hake.priors[name] for name in ("K", "start_depletion")}
        short = fitted(HAKE["catch"].loc[:1982], HAKE["cpue"].loc[:1982], **priors)
        runs = back.B_over_Bmsy
        assert list(runs.columns) == [1982, 1983, 1984] and runs[1982].last_valid_index() == 1982
        assert runs.loc[1982, 1982] == pytest.approx(short.params["B_over_Bmsy"], rel=0.04)
        first = np.array([runs.loc[1982, 1982], runs.loc[1983, 1983]])
        assert back.params["B_over_Bmsy"] == pytest.approx(
            np.mean(first / runs.loc[1982:1983, 1984]) - 1
        )
        assert len(back.plot(of="F_over_Fmsy").lines) == 4

    @pytest.mark.slow
    def test_an_index_that_turns_down_is_remarked_on(self):
        index = STOCK.index * np.r_[np.ones(26), 0.7, 0.5, 0.35, 0.3]
        late = pd.DataFrame({"old": index, "new": index.iloc[-2:]})
        with pytest.warns(lf.AssumptionWarning, match="shorter runs put the stock .* higher"):
            fitted(STOCK.catch, late).retrospective(4, n=2000, rng=1)


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda fit: fit.chance("B_over_K", below=40), "0.4 for 40%"),
        (lambda fit: fit.chance("MSY", below=40), "Did you mean 'msy'"),
        (lambda fit: fit.chance("msy"), "Give the mark"),
        (lambda fit: fit.trajectory("depletion"), "choices are"),
        (lambda fit: fit.project([100, -1]), "zero or more"),
        (lambda fit: fit.project(100, years=1995), "how many years"),
        (lambda fit: fit.project(100, mark=40), "0.4 for 40%"),
        (lambda fit: fit.retrospective(19), "at most 18"),
        (lambda fit: fit.plot_prior("msy"), "choices are"),
    ],
)
def test_bad_questions(hake, ask, words):
    with pytest.raises(lf.DataError, match=words):
        ask(hake)


@pytest.mark.slow
def test_every_plot_is_labelled_and_draws_users_names_as_text(two):
    panels = [
        *(two.plot(of=name) for name in ("B_over_K", "F_over_Fmsy", "shock")),
        two.plot_kobe(),
        two.plot_residuals(),
        two.plot_chains("q[_$hore$]"),
        two.project([50, 100], rng=1).plot(),
        *two.plot_priors(),
    ]
    for ax in panels:
        assert ax.get_xlabel() and ax.get_ylabel() and ax.has_data()
    for figure in {ax.figure for ax in panels}:
        figure.canvas.draw()
    assert panels[0].get_legend().get_texts()[-1].get_text() == r" _\$hore\$"
    assert f"both: {two.kobe['both']:.0%}" in [text.get_text() for text in panels[3].texts]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"start_depletion": (0.7, 0.9)}, "not a range"),
        ({"catch": HAKE["catch"] / np.where(HAKE.index == 1984, 4, 1)}, "not fully reported"),
        ({"indices": HAKE["cpue"].loc[:1974]}, "No index goes beyond 1974"),
        ({"index_se": 0.1 * HAKE["cpue"]}, "divide it by the index"),
        (
            {"catch": HAKE["catch"] * 0 + np.linspace(20, 200, 21), "indices": HAKE["cpue"] ** 0.1},
            "rests on the default start",
        ),
    ],
)
def test_the_slips_of_a_new_user_are_named(hake, changes, words):
    assert says(fitted(**{"catch": HAKE["catch"], "indices": HAKE["cpue"]} | changes), words)
    assert not says(hake, words)


def test_an_answer_that_is_fixed_owes_nothing_to_a_prior():
    assert fitted(HAKE["catch"], HAKE["cpue"], r=0.4, K=1500).influence["msy"].max() < 1e-6


def test_a_plan_by_year_and_an_empty_index_are_refused(hake):
    with pytest.raises(lf.DataError, match="labelled by year"):
        hake.project(pd.Series([140, 120], [1985, 1986]))
    with pytest.raises(lf.DataError, match="no values at all"):
        fitted(
            HAKE["catch"],
            HAKE[["catch"]].rename(columns={"catch": "a"}) / HAKE[["effort"]].add_prefix("b"),
        )
