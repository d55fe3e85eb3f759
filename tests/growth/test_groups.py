import numpy as np
import pytest

import linefish as lf
from tests.support import fish


def test_the_test_is_that_of_one_curve_against_two():
    age, length = fish(1, 200)
    male = np.arange(200) % 2 == 1
    length = length * np.where(male, 0.95, 1)
    result = lf.growth.fit_groups(age, length, np.where(male, "M", "F"))
    apart = sum(lf.growth.fit(age[rows], length[rows]).rss for rows in (male, ~male))
    together = lf.growth.fit(age, length).rss
    assert result.test.statistic == pytest.approx((together - apart) / 3 / (apart / 194))
    assert result.test.p_value < 1e-6
    assert result.delta_aic > 10
    assert result.params["M", "linf"] == pytest.approx(57, abs=1.5)
    assert result.summary().shape == (6, 4)


@pytest.mark.slow
def test_groups_that_are_alike_differ_one_time_in_twenty():
    p = [lf.growth.fit_groups(*fish(seed), [1, 2] * 60).test.p_value for seed in range(200)]
    assert 0.02 <= np.mean(np.array(p) < 0.05) <= 0.09


def test_a_group_that_fails_is_named_and_unsexed_fish_are_counted():
    age, length = fish(1)
    sex = ["F", "M"] * 58 + [None, np.nan, "", " "] + ["juvenile"] * 5
    with pytest.warns(lf.AssumptionWarning) as caught:
        result = lf.growth.fit_groups([*age, 1, 2, 3, 4, 5], [*length, 10, 20, 30.5, 41, 52], sex)
    assert list(result.fits) == ["F", "M"]
    assert "no asymptote" in result.failed["juvenile"]
    assert result.ungrouped == 4
    assert result.common.n == 116
    assert [str(warning.message) for warning in caught] == list(result.notes[:2])
    assert "4 of 125 fish" in result.notes[0]
    assert result.notes[1].startswith("juvenile could not be fitted")


def test_labels_that_differ_only_in_spelling_are_one_group():
    untidy = lf.growth.fit_groups(*fish(1), ["F", "M", "f ", " m"] * 30)
    assert untidy.params.equals(lf.growth.fit_groups(*fish(1), ["F", "M"] * 60).params)


def test_nothing_to_fit():
    with pytest.raises(lf.DataError, match="No fish has a group"):
        lf.growth.fit_groups(*fish(1), [None] * 120)
    with pytest.raises(lf.FitError, match="0 could not be fitted"):
        lf.growth.fit_groups(*fish(1, 4), range(4))
