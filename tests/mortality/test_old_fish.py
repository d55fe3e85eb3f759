import numpy as np
import pytest

import linefish as lf
from linefish.mortality.natural_causes.all_formulas import with_growth


@pytest.mark.parametrize(("n", "slack"), [(50, 2.2), (500, 1.3), (5000, 1.1)])
def test_the_ceiling_is_seldom_below_the_truth_and_closes_in_on_it(n, slack):
    rng = np.random.default_rng(1)
    samples = (np.unique(rng.geometric(0.2, n), return_counts=True) for _ in range(300))
    ratios = np.array([lf.mortality.ceiling(*sample) for sample in samples]) / -np.log(0.8)
    assert np.mean(ratios < 1) < 0.05
    assert np.median(ratios) < slack


def test_one_old_fish_gives_the_limit_of_the_binomial():
    least = 1 - 0.95 ** (1 / 100)  # at which one or more of 100 survive in 5% of samples
    assert lf.mortality.ceiling([2, 12], [99, 1], level=0.95) == pytest.approx(-np.log(least) / 10)


def test_bad_ages():
    with pytest.raises(lf.FitError, match="no ceiling"):
        lf.mortality.ceiling([1, 2, 3], [5, 9, 20])
    with pytest.raises(lf.DataError, match="count"):
        lf.mortality.ceiling([1, 2, 3], [5, -9, 2])


def test_growth_pulls_on_m_only_so_far():
    assert with_growth(0.3, 0.5, 0.2) == pytest.approx((0.3, 0.5 / np.sqrt(2)))
    assert with_growth(0.2, 0.5, 0.2)[0] == pytest.approx(np.sqrt(0.2 * 0.3))
    assert with_growth(0.05, 0.31, 0.1) == with_growth(0.05, 0.31, 1.0)
