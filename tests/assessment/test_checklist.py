import numpy as np
import pandas as pd
import pytest

import linefish as lf
from tests.assessment.stocks import M, catches, checklist, fish
from tests.support import bertalanffy


@pytest.mark.parametrize("aged", [1, 0.3])
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("F", "peak_F", "verdict"), [(0.6, 0.45, "overfished"), (0.03, 0.08, "not overfished")]
)
def test_the_verdict_is_right(F, peak_F, verdict, seed, aged):
    found = checklist(fish(F, seed, aged=aged), catches(peak_F, seed), M=M)
    assert found.verdict == verdict
    assert (found.probabilities["F_above_F_SB50"] > 0.5) == (verdict == "overfished")
    truth = pd.Series({"linf": 60, "k": 0.25, "Z": F + M, "tm": 3.5})
    assert ((found.params - truth).abs() / found.se)[truth.index].max() < 3.5
    assert found.params["winf"] == pytest.approx(0.01 * 60**3, rel=0.15)


def test_a_conflict_is_put_first():
    found = checklist(fish(0.6), catches(0.08), M=M)
    assert found.verdict == "conflicting"
    assert "disagree" in found.findings[0]
    assert found.disagreements[0].startswith("Judged by the ages, the stock is overfished")


@pytest.mark.slow
def test_intervals_of_z_cover_the_truth_when_most_fish_are_aged_by_the_key():
    found = [checklist(fish(0.3, seed, 800, 0.3)[["Length (cm)", "Age"]]) for seed in range(60)]
    assert np.mean([(one.confint().loc["Z"] - 0.5).prod() < 0 for one in found]) >= 0.88
    spread = np.std([one.params["Z"] for one in found])
    sampling = [one.steps["Z"].tables["Errors of Z"].loc["sampling", "se"] for one in found]
    assert np.mean(sampling) == pytest.approx(spread, rel=0.2)


def test_the_key_undoes_a_choice_of_fish_by_length():
    sample = fish(0.3, n=6000)
    order = sample.groupby(sample["Length (cm)"] // 2).cumcount()
    found = checklist(sample.assign(Age=sample["Age"].where(order < 40)))
    assert found.params["Z"] == pytest.approx(0.5, abs=0.06)
    assert any("chosen by length" in note for note in found.notes)


def test_the_results_are_the_librarys_own():
    sample = fish(0.5)
    found = checklist(sample, temperature=12)
    growth = lf.growth.fit(sample["Age"], sample["Length (cm)"])
    linf, k, t0 = growth.params
    natural = lf.mortality.pauly(linf_cm=linf, k=k, temperature=12)
    tc, tm = found.params[["tc", "tm"]]
    Z = np.log1p(1 / (sample["Age"][sample["Age"] > tc].mean() - tc - 1))
    model = lf.per_recruit.BevertonHolt(winf=1, k=k, t0=t0, M=natural, tc=tc, tm=tm)
    expected = {"linf": linf, "M": natural, "Z": Z, "F": Z - natural, **model.reference_points()}
    assert found.params[list(expected)].to_dict() == pytest.approx(expected)
    assert found.se["k"] == pytest.approx(growth.jackknife().se["k"])
    limits = found.steps["size_limits"].tables["Size limits"]["spawning_ratio"]
    assert limits.iloc[0] == pytest.approx(found.params["spawning_ratio"], rel=1e-3)


@pytest.mark.slow
def test_a_reference_point_is_passed_half_the_time_when_f_is_on_it():
    first = checklist(fish(0.3), M=M)
    shape, natural = first.params[["k", "t0", "tc", "tm"]].to_dict(), 0.3
    for _ in range(20):
        limit = lf.per_recruit.BevertonHolt(winf=1, M=natural, **shape).F_at_spawning_ratio(0.5)
        natural = (natural + first.params["Z"] - limit) / 2
    found = checklist(fish(0.3), M=natural, draws=600)
    assert found.probabilities["F_above_F_SB50"] == pytest.approx(0.5, abs=0.06)
    assert found.verdict == "unclear"


def test_units_change_linf_and_nothing_else():
    sample = fish(0.3)[["Length (cm)", "Age"]]
    metric = checklist(sample, temperature=18, maturity_age=3).params
    other = {"FL": sample["Length (cm)"] * 10, "Age (months)": sample["Age"] * 12}
    scaled = checklist(other, temperature=18, maturity_age=3, length_unit="mm").params
    assert scaled.to_dict() == pytest.approx({**metric, "linf": 10 * metric["linf"]})


def test_a_unit_is_never_guessed():
    sample = fish(0.3)[["Length (cm)", "Age"]]
    found = checklist(sample.rename(columns={"Length (cm)": "Length"}), temperature=18)
    assert "M" not in found.params
    assert "--length-unit" in found.not_done["Natural mortality"]
    with pytest.raises(lf.DataError, match=r"lengths in cm .* but length_unit is mm"):
        checklist(sample, length_unit="mm")


def test_either_file_alone_gives_its_part():
    rates, lengths = checklist(catches=catches(0.45)), checklist(fish(0.3)[["Length (cm)"]])
    assert list(rates.params.index) == ["cpue_decline", "depletion"]
    assert "--fish" in rates.not_done["Growth"]
    assert (lengths.verdict, len(lengths.params)) == ("none", 0)
    assert "a column for age" in lengths.not_done["Growth"]


def test_a_fit_that_fails_is_listed_and_the_rest_goes_on():
    sample = fish(0.3)
    found = checklist(sample.assign(**{"Length (cm)": 10 + sample["Age"] ** 1.2}), M=M)
    assert "no asymptote" in found.not_done["Growth"]
    assert found.params["F"] == pytest.approx(0.3, abs=0.06)


def test_m_above_z_is_no_proof_of_light_fishing():
    found = checklist(fish(0.03), M=0.5)
    assert found.params["F"] == 0
    assert any("exceeds total mortality" in words for words in found.disagreements)
    assert found.verdict == "unclear"


def test_z_on_effort_finds_m():
    rates = np.linspace(0.1, 0.8, 6)
    sample = pd.concat([fish(F, i, 3000).assign(Year=2000 + i) for i, F in enumerate(rates)])
    effort = {"Year": range(2000, 2006), "Effort": 100 * rates, "CPUE": 1 / (M + rates)}
    fit = checklist(sample, effort, M=M, full_age=4).fits["z_on_effort"]
    assert fit.params["M"] == pytest.approx(M, abs=0.04)


def test_trip_records_give_the_bases_and_the_true_decline():
    trips = lf.datasets.load("simulated_trips")
    found = checklist(catches=trips, species="KOB", basis="caught")
    bases = found.fits["directed_effort"].params
    assert {"all", "proportional", "caught", "majority"} <= set(bases.index)
    assert found.params["cpue_decline"] == bases["caught"]
    assert found.params["standardised_decline"] == pytest.approx(0.6, abs=0.06)
    assert "--species" in checklist(catches=trips).not_done["Directed effort"]
    unlabelled = checklist(catches=trips.drop(columns="trip"), species="kob")
    assert "cpue_decline" not in unlabelled.params  # the kob's own rows would hide the blanks


def test_catch_rates_come_from_any_two_columns_or_from_rows_that_add_up():
    table = catches(0.45).assign(CPUE=lambda t: t["Catch (t)"] / t["Effort"])
    expected = checklist(catches=table).params
    halves = pd.concat([table, table]).drop(columns="CPUE")
    for form in (table.drop(columns="Catch (t)"), table.drop(columns="CPUE"), halves):
        assert checklist(catches=form).params.to_dict() == pytest.approx(expected.to_dict())
    no_effort = checklist(catches=table.drop(columns="Effort")).params  # and so no line against it
    assert no_effort.to_dict() == pytest.approx({"cpue_decline": expected["cpue_decline"]})


@pytest.mark.parametrize(
    ("change", "settings", "words"),
    [
        ({"Species": ["kob", "elf"] * 750}, {}, "2 species"),
        ({"Species": "kob"}, {"species": "elf"}, "has no 'elf'"),
        ({"Length (cm)": 0}, {}, "row 2, .*the length is 0"),
        ({"Age": 999}, {}, "999 years"),
        ({}, {"M": -1}, "M must be above 0"),
        ({}, {"M_se": 0.1}, "Give M"),
        ({}, {"temperature": 70}, "temperature"),
        ({}, {"temprature": 20}, "Did you mean 'temperature'"),
        ({"TL": 1}, {}, "fish_columns="),
    ],
)
def test_bad_input(change, settings, words):
    with pytest.raises(lf.DataError, match=words):
        checklist(fish(0.3).assign(**change), **settings)


def test_warnings_are_announced_once_and_kept():
    sample = fish(0.3)
    sample.loc[5, "Length (cm)"] = np.nan
    with pytest.warns(lf.AssumptionWarning, match="See its notes") as caught:
        found = lf.assess(sample, draws=100)
    assert len(caught) == 1
    assert "The data: Left out 1 fish without a length: row 7." in found.notes


def measured(F, seed):
    """Lengths only, of fish caught all through the year: linf 60 cm, k 0.25, M 0.4."""
    rng = np.random.default_rng(seed)
    age = 1.5 + rng.exponential(1 / (F + 0.4), 3000)
    return {"Length (cm)": (bertalanffy(age) * rng.normal(1, 0.05, 3000)).round(1)}


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("F", "verdict"), [(1.0, "overfished"), (0.05, "not overfished")])
def test_lengths_alone_with_given_growth(F, verdict, seed):
    found = checklist(measured(F, seed), linf=60, k=0.25, t0=-0.5, M=0.4, maturity_length=35)
    assert found.params["Z"] == pytest.approx(F + 0.4, rel=0.12)
    assert found.params["tc"] == pytest.approx(1.5, abs=0.3)
    assert (found.probabilities["F_above_F_SB50"] > 0.5) == (verdict == "overfished")
    assert found.verdict in (verdict, "unclear")
    assert "Size limits" not in found.not_done


@pytest.mark.slow
def test_the_spread_of_m_is_shown_and_longevity_comes_first(tmp_path):
    found = checklist(measured(1, 1), linf=60, k=0.25, max_age=13.5, temperature=20, maturity_age=3)
    assert found.params["M"] == pytest.approx(5.4 / 13.5)
    assert len(found.steps["M"].tables["M by every formula"]) >= 8
    assert "Natural mortality by each formula" in found.save(tmp_path).read_text("utf-8")


def test_given_growth_that_does_not_suit_the_fish_is_not_used():
    found = checklist(measured(1, 1), linf=600, k=0.25, M=0.4)
    assert "in the file's unit" in found.not_done["Growth"]
    assert "Z" not in found.params
    assert (
        "beyond linf"
        in checklist(measured(1, 1), linf=60, k=0.25, maturity_length=70).not_done[
            "Age at maturity"
        ]
    )
    with pytest.raises(lf.DataError, match="both linf and k"):
        checklist(measured(1, 1), linf=60)


def test_a_few_giants_do_not_leave_the_catch_curve_without_classes():
    rng = np.random.default_rng(1)
    lengths = bertalanffy(2.2 + rng.exponential(1, 3000), 45, 0.3) * rng.normal(1, 0.04, 3000)
    found = checklist({"length": np.r_[lengths, rng.uniform(50, 130, 90)].round()}, linf=45, k=0.3)
    assert found.params["Z"] == pytest.approx(1, rel=0.15)
