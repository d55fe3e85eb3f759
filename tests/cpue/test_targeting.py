import io
import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import linefish as lf
from linefish.cpue import targeting
from tests.cpue.fleets import covered, mixed, standardised, tilt
from tests.support import quietly

TRIPS, CATCHES, TRUTH = mixed(1, shift=-0.5, trips=80)


def run(composition=CATCHES, trips=TRIPS, **settings):
    return standardised(trips, ["boat"], composition=composition, **settings)


USUAL = run()


def errors(fishery, shift, **settings):
    """The mean error of the trend, with the composition and without."""
    found = []
    for seed in range(5):
        trips, catches, truth = mixed(seed, fishery, shift)
        with quietly():
            index = run(catches, trips, **settings)
        found.append([tilt(index.params, truth), tilt(index.targeting.ignored, truth)])
    return np.mean(found, axis=0)


def test_against_plain_components_and_a_plain_fit():
    roots = CATCHES.div(CATCHES.sum(axis=1), axis=0).fillna(0).to_numpy() ** 0.25
    left, sizes, right = np.linalg.svd((roots - roots.mean(0)) / roots.std(0), full_matrices=False)
    scores = (left * sizes)[:, :2]
    dummies = [np.eye(10)[TRIPS["year"]], np.eye(5)[TRIPS["boat"], 1:]]
    x, catch = np.hstack([*dummies, scores, scores**2]), TRIPS["catch"].to_numpy()
    theta = np.linalg.lstsq(x, np.log(catch + 1), rcond=None)[0]
    for _ in range(30):
        mean = TRIPS["effort"].to_numpy() * np.exp(x @ theta)
        theta += np.linalg.solve(x.T * mean @ x, (catch - mean) @ x)
    index = run(own_catch="as_caught")
    np.testing.assert_allclose(index.params, np.exp(theta[:10]) / np.exp(theta[:10]).mean())
    np.testing.assert_allclose(index.targeting.explained, (sizes**2 / (sizes**2).sum())[:2])
    np.testing.assert_allclose(abs(index.targeting.loadings), abs(right[:2].T))
    np.testing.assert_allclose(abs(index.targeting.scores), abs(scores))
    assert index.targeting.ignored.equals(standardised(TRIPS, ["boat"]).params)


@pytest.mark.parametrize("family", ["poisson", "tweedie", "delta_lognormal"])
@pytest.mark.parametrize("shift", [-0.5, 0.5])
def test_a_change_of_target_is_removed(family, shift):
    allowed, ignored = errors("distinct", shift, family=family)
    assert ignored * np.sign(shift) > 0.8
    assert abs(allowed) < 0.2


def test_the_species_own_trend_is_mostly_kept():
    ways = {way: errors("few species", 0, own_catch=way)[0] for way in targeting.OWN_CATCH}
    assert ways["as_caught"] > 0.2
    assert abs(ways["adjusted"]) < ways["as_caught"] / 2
    assert abs(ways["left_out"]) < 0.1


def test_the_other_species_alone_leave_part_of_the_change():
    allowed, ignored = errors("usual", -0.5, own_catch="left_out")
    assert 0.15 < allowed / ignored < 0.6


@pytest.mark.slow
def test_intervals_cover_where_the_targets_are_distinct():
    fleets = [mixed(seed, "distinct", seed % 3 / 2 - 0.5, trips=60) for seed in range(24)]
    with quietly():
        held = [covered(run(catches, trips), truth) for trips, catches, truth in fleets]
    assert np.mean(held, axis=0).min() >= 0.88


def test_the_result_says_what_remains():
    assert "2 principal components of 6 species" in USUAL.notes[0]
    assert "boat and targeting" in USUAL.title
    plain = standardised(TRIPS, ["boat"])
    assert (USUAL.se / USUAL.params >= 0.8 * plain.se / plain.params).all()
    assert plain.targeting is None
    assert repr(pickle.loads(pickle.dumps(USUAL)).targeting) == repr(USUAL.targeting)
    assert run(components=1).targeting.scores.columns.tolist() == ["PC1"]


@pytest.mark.slow
@given(st.floats(1e-6, 1e6), st.permutations(list(CATCHES)))
def test_units_and_order_do_not_matter(unit, species):
    index = run(unit * CATCHES[species][::-1], TRIPS[::-1])
    np.testing.assert_allclose(index.summary(), USUAL.summary(), rtol=1e-6)


@pytest.mark.parametrize(
    "form",
    [
        CATCHES.to_numpy(),
        CATCHES.to_dict("list"),
        CATCHES.astype(str),
        CATCHES.where(CATCHES > 0),
        CATCHES.div(CATCHES.sum(axis=1), axis=0).fillna(0) * 100,
        CATCHES.assign(shark=0, ray=np.arange(800) % 100 == 0),
    ],
    ids=["array", "lists", "text", "blanks for zeros", "percentages", "rare species"],
)
def test_forms_of_composition(form):
    np.testing.assert_allclose(run(form).params, USUAL.params, rtol=1e-6)


def test_the_advice_for_a_logbook_works():
    log = lf.datasets.load("simulated_trips")
    log = lf.io.read_catches(io.BytesIO(log[log["year"] < 2004].to_csv(index=False).encode()))
    trips = log.groupby("trip").first()
    with pytest.raises(lf.DataError, match=r'pivot_table\("catch", "trip", "species"'):
        run(log[["species", "catch"]], trips)
    table = log.pivot_table("catch", "trip", "species", aggfunc="sum", fill_value=0)
    with pytest.warns(lf.AssumptionWarning, match="only 2 other species"):
        index = run(table, trips.assign(catch=table["kob"]))
    assert (table.sum(axis=1) == 0).any()
    assert index.targeting.scores.index.equals(trips.index)


def test_a_species_in_another_unit_can_be_named():
    everywhere, weights = CATCHES + 1, np.random.default_rng(1).uniform(1, 3, 800)
    trips = TRIPS.assign(catch=everywhere["kob"] * weights)
    with pytest.warns(lf.AssumptionWarning, match="name it with of="):
        run(everywhere, trips)
    assert len(run(everywhere, trips, of=" Kob").notes) == 1


@pytest.mark.parametrize(
    ("composition", "words"),
    [
        (CATCHES.drop(columns="kob"), "No column of composition"),
        (CATCHES.assign(x=CATCHES["fish 1"] * (TRIPS["year"] > 1)), "No trip caught x in 0 and 1"),
        (CATCHES.assign(kob=CATCHES["kob"].drop(5)), r"missing composition\['kob'\]: row 5"),
        (CATCHES.set_axis(CATCHES.index + 1), "paired by position"),
        (CATCHES[["kob", "fish 1"]], "weak guide"),
    ],
)
def test_doubts(composition, words):
    with pytest.warns(lf.AssumptionWarning, match=words) as caught:
        index = run(composition)
    assert len(caught) == 1
    assert str(caught[0].message) in index.notes


def test_the_delta_family_is_advised_against():
    with pytest.warns(lf.AssumptionWarning, match="can use only the other species"):
        run(family="delta_lognormal")
    with quietly():
        pair = run(CATCHES[["kob"]].assign(always=3), family="delta_lognormal")
    assert np.isfinite(pair.summary()).all(axis=None)


def test_small_catches_are_a_weak_guide():
    trips, catches, _ = mixed(1, "small catches")
    with pytest.warns(lf.AssumptionWarning, match="of the trips caught no other species"):
        assert len(run(catches, trips).targeting.scores) == len(trips)


def test_an_index_that_does_not_settle_is_warned_of(monkeypatch):
    monkeypatch.setattr(targeting, "_ROUNDS", 1)
    with pytest.warns(lf.AssumptionWarning, match="did not settle"):
        run()


def test_a_huge_correction_is_doubted():
    trips, catches, _ = mixed(2, "distinct", shift=-1.1)
    catches["kob"] = trips["catch"] = catches["kob"] * np.where(trips["target"] == 0, 10, 1)
    with pytest.warns(lf.AssumptionWarning, match="against 9 by over 20 times"):
        run(catches, trips)


def test_a_year_without_a_catch():
    catches = CATCHES.assign(kob=CATCHES["kob"].where(TRIPS["year"] != 4, 0))
    with pytest.warns(lf.AssumptionWarning, match="Nothing was caught for year 4"):
        index = run(catches, TRIPS.assign(catch=catches["kob"]))
    assert index.params[4] == index.targeting.ignored[4] == 0


def test_a_composition_that_only_follows_the_years_is_confounded():
    other = np.where(TRIPS["year"] < 5, 1, 3) * TRIPS["catch"]
    trips = TRIPS[TRIPS["catch"] > 0]
    with quietly(), pytest.raises(lf.FitError, match="confounded with composition"):
        run(pd.DataFrame({"kob": TRIPS["catch"], "other": other}).loc[trips.index], trips)


@pytest.mark.parametrize(
    ("composition", "settings", "words"),
    [
        (CATCHES[::-1], {}, "different order"),
        (CATCHES.to_numpy()[::-1], {}, "same values as catch, in another order"),
        (CATCHES[CATCHES["kob"] > 0], {}, "reindex"),
        (CATCHES["kob"], {}, "a column for each species"),
        (CATCHES[["kob"]], {}, "two or more species"),
        (CATCHES[["kob", "kob"]], {}, "two columns of one name"),
        (CATCHES.assign(Year=TRIPS["year"], boat=1), {}, "Drop Year and boat"),
        (CATCHES.assign(all=CATCHES.sum(axis=1)), {}, "all is the total"),
        (CATCHES.assign(h=TRIPS["effort"]), {}, "h is the effort"),
        (CATCHES.assign(port="north"), {}, "cannot be read as a number"),
        (CATCHES.replace(0, -9), {}, "zero or more"),
        (CATCHES, {"of": "cob"}, "composition has kob"),
        (CATCHES, {"of": "fish 1"}, "not zero on the same trips"),
        (CATCHES, {"components": 6}, "fewer than the 6 species"),
        (CATCHES, {"components": 0}, "at least 1"),
        (CATCHES, {"own_catch": "out"}, "The choices are"),
        (None, {"components": 2}, "need composition"),
    ],
)
def test_refusals(composition, settings, words):
    with pytest.raises(lf.DataError, match=words):
        run(composition, **settings)


def test_compositions_that_say_nothing():
    with pytest.raises(lf.FitError, match="no catches of other species"):
        run(CATCHES[["kob"]].assign(roman=0))
    with quietly(), pytest.raises(lf.FitError, match="same composition"):
        run(pd.DataFrame({"a": 2.0, "b": 5.0}, TRIPS.index))


def test_the_simulated_logbooks_hold_what_their_description_says():
    trips = lf.datasets.load("simulated_targets")
    index = standardised(trips.assign(catch=trips["kob"]), ["true_target"])
    assert index.trend().params["decline"] == pytest.approx(0.5, abs=0.04)
    reef = index.power["true_target"].summary().loc["reef"]
    assert reef["estimate"] == pytest.approx(0.06, abs=3 * reef["se"])
    sought = (trips["true_target"] == "kob").groupby(trips["year"]).mean()
    assert sought[[2011, 2022]].tolist() == pytest.approx([0.6, 0.2], abs=0.05)


def test_the_collapse_of_another_species_is_named():
    time = (TRIPS["year"] - TRIPS["year"].min()) / np.ptp(TRIPS["year"])
    name = "fish 3"  # the one that is caught with the kob
    with pytest.warns(lf.AssumptionWarning, match=f"{name} falls .* times against"):
        run(CATCHES.assign(**{name: CATCHES[name] * 0.05**time}))


def test_years_whose_blank_trips_were_not_recorded_are_named():
    kept = TRIPS[(TRIPS["catch"] > 0) | (TRIPS["year"] < TRIPS["year"].max())]
    with pytest.warns(lf.AssumptionWarning, match=f"No trip was blank in {TRIPS['year'].max()},"):
        run(None, kept)
