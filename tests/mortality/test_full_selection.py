"""Every estimator of mortality takes full_age or full_length, and most take between instead."""

import numpy as np
import pandas as pd
import pytest

import linefish as lf

m = lf.mortality
GROWTH = {"linf": 70, "k": 0.2}
AGES, COUNTS = [2, 3, 4, 5, 6], [70, 64, 25, 9, 5]
EFFORT = np.array([10, 30, 50, 70, 40, 20])


def catch_rates():
    """Steady recruits under M = 0.2 and q = 0.01, where age 2 is half selected."""
    Z = 0.2 + 0.01 * (EFFORT[:-1] + EFFORT[1:]) / 2
    rows = [100 * np.exp(-0.5 * np.arange(5))]
    for fall in Z:
        rows.append(np.append(100, rows[-1][:-1] * np.exp(-fall)))
    return pd.DataFrame(rows, range(2001, 2007), AGES) * [0.5, 1, 1, 1, 1]


BY_AGE = {
    "catch_curve": lambda **ages: m.catch_curve(AGES, COUNTS, **ages),
    "grouped_catch_curve": lambda **ages: m.grouped_catch_curve(AGES, COUNTS, **ages),
    "z_from_cpue": lambda **ages: m.z_from_cpue(catch_rates(), **ages),
    "paloheimo": lambda **ages: m.paloheimo(catch_rates(), EFFORT, **ages),
}


@pytest.mark.parametrize("method", BY_AGE.values(), ids=BY_AGE)
def test_full_age_takes_every_age_from_it_up(method):
    assert repr(method(full_age=3)) == repr(method(between=(3, 6)))
    for words, given in {
        "full_age and between cannot be given together": {"full_age": 3, "between": (3, 6)},
        r"full_age \(9\) is beyond the oldest age \(6\)": {"full_age": 9},
        "needs two": {"full_age": 6},
    }.items():
        with pytest.raises(lf.DataError, match=words):
            method(**given)


def test_full_age_gives_the_known_answers():
    slope = np.polyfit(AGES[1:], np.log(COUNTS[1:]), 1)[0]
    assert BY_AGE["catch_curve"](full_age=3).params["Z"] == pytest.approx(-slope)
    assert BY_AGE["paloheimo"](full_age=3).params[["M", "q"]].tolist() == pytest.approx([0.2, 0.01])


def steady(*, M=0, M_inf=0, fish=None):
    """The fish alive at each length over their speed of growth, added up in classes from 30."""
    length = np.arange(30.005, 70, 0.01)
    alive = (70 - length) ** (M / 0.2) * (70 / length - 1) ** (M_inf / 0.2)
    share = (alive / (70 - length)).reshape(16, -1).sum(axis=1)
    share /= share.sum()
    return np.arange(30, 70, 2.5), share if fish is None else (fish * share).round()


BY_LENGTH = [  # a method, its growth, the stock's mortality, and the estimate's name and true value
    (m.length_converted, GROWTH, {"M": 0.6}, "Z", 0.6),
    (m.jones_van_zalinge, GROWTH, {"M": 0.6}, "Z", 0.6),
    (m.powell_wetherall, {}, {"M": 0.6}, "Z_over_k", 3),
    (m.size_specific, GROWTH, {"M_inf": 0.4}, "M_inf", 0.4),
    (m.straight_line_linf, {}, {"M_inf": 0.4}, "M_inf_over_k", 2),
]
each_method = pytest.mark.parametrize(
    ("method", "growth", "mortality", "name", "truth"),
    BY_LENGTH,
    ids=[row[0].__name__ for row in BY_LENGTH],
)


@each_method
@pytest.mark.parametrize("fish", [None, 5000, 1e7])
def test_full_length_finds_the_truth(method, growth, mortality, name, truth, fish):
    sample = steady(fish=fish, **mortality)
    fit = method(*sample, **growth, full_length=30, **({"measured": 5000} if not growth else {}))
    assert fit.params[name] == pytest.approx(truth, rel=0.03)
    end = float(fit.title.rpartition("lengths 30 to ")[2])
    assert any(note.startswith(f"The classes used end at {end:g},") for note in fit.notes)
    again = method(
        *sample, **growth, between=(30, end), **({"measured": 5000} if not growth else {})
    )
    assert again.params.equals(fit.params)


@each_method
def test_one_of_the_two_is_needed(method, growth, mortality, name, truth):
    sample = steady(**mortality)
    for words, given in {
        "^Give full_length": {},
        "^full_length and between cannot": {"full_length": 30, "between": (30, 50)},
        "^full_length": {"full_length": 300},
        "^full_length must": {"full_length": (30, 50)},
    }.items():
        with pytest.raises(lf.DataError, match=words):
            method(*sample, **growth, **given)


@pytest.mark.parametrize(
    ("count", "linf", "end", "why"),
    [
        ([90, 60, 35, 20, 10, 4, 6], 70, 45, "too few fish"),
        ([9000, 4000, 1500, 400, 89, 20, 6], 70, 40, "too few fish"),
        ([0.4, 0.3, 0.2, 0.07, 0.03, 0.001, 0], 70, 45, "too few fish"),
        ([90, 60, 35, 20, 10, 4, 0], 52, 40, "85% of linf"),
        ([90, 70, 50, 35, 20, 10, 5], 70, 55, None),
    ],
)
def test_the_classes_end_where_the_note_says(count, linf, end, why):
    fit = m.length_converted(np.arange(20, 55, 5), count, linf=linf, k=0.2, full_length=20)
    assert fit.title.endswith(f"lengths 20 to {end}")
    said = [note for note in fit.notes if note.startswith("The classes used end")]
    assert [why in note for note in said] == [True] * bool(why)


def test_too_few_good_classes_are_refused_with_the_cause():
    with pytest.raises(lf.DataError, match=r"leaves 2: at 30, the next class has too few.*between"):
        m.length_converted([20, 25, 30, 35], [30, 12, 4, 6], **GROWTH, full_length=20)


def test_a_gap_is_not_the_end_and_an_early_end_is_warned_of():
    lower, count = steady(M=0.6, fish=2000)
    whole = m.powell_wetherall(lower, count, full_length=30)
    with_gap = m.powell_wetherall(lower, np.where(lower == 40, 0, count), full_length=30)
    assert with_gap.title == whole.title
    narrow = [9, 7, 8, 6, 4, 7, 6, 5, 6, 5, 5]
    with pytest.warns(lf.AssumptionWarning, match="leaves out 56% .* wider classes"):
        m.length_converted(np.arange(30, 41), narrow, **GROWTH, full_length=30)


@pytest.mark.parametrize(
    ("method", "growth"),
    [(m.mean_length, GROWTH), (m.jones_van_zalinge, GROWTH), (m.powell_wetherall, {})],
)
def test_shares_and_raised_counts_give_what_the_fish_gave(method, growth):
    lower = np.arange(30, 60, 2.5)
    count = np.array([24, 31, 22, 19, 14, 11, 9, 7, 6, 4, 2, 1])  # the rise is only noise
    plain = method(lower, count, **growth, full_length=30)
    fits = [method(lower, c * count, **growth, full_length=30, measured=150) for c in (1 / 150, 37)]
    assert [fit.notes for fit in fits] == [plain.notes] * 2
    with pytest.warns(lf.AssumptionWarning, match="multiple of 1000.*too narrow"):
        method(lower, 1000 * count, **growth, full_length=30)
    for fit in fits:
        assert fit.measured == 150
        pd.testing.assert_frame_equal(fit.summary(), plain.summary())
