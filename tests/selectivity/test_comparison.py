import numpy as np
import pytest
from scipy import stats

import linefish as lf
from tests.selectivity.experiments import draw, means
from tests.support import quietly

SHARED = {"both": ["A", "B"]}


def fit(table, **options):
    with quietly():
        return lf.selectivity.fit_hooks(table, **{"power": "equal", **options})


def test_the_statistic_and_aic_come_from_the_poisson_likelihood():
    table = draw(1, Mprime_B=0.05, lambda_B=1)
    fits = {"shared": fit(table, groups=SHARED), "own": fit(table)}
    simple, full = (
        stats.poisson.logpmf(f.fitted["count"], f.fitted["expected"]).sum() for f in fits.values()
    )
    test = lf.selectivity.likelihood_ratio(*fits.values())
    assert (test.statistic, test.df) == pytest.approx((2 * (full - simple), 1))
    assert test.p_value == pytest.approx(stats.chi2.sf(test.statistic, 1))
    aic = lf.selectivity.compare(fits)["aic"].to_dict()
    assert aic == pytest.approx({"shared": 14 - 2 * simple, "own": 16 - 2 * full})


@pytest.mark.slow
@pytest.mark.parametrize("fuller", [{"curves": "separate"}, {"power": "free"}])
def test_p_values_are_uniform_when_the_simple_model_is_true(fuller):
    table, p = means(days=1, effort=30), []
    for seed in range(40):
        catches = draw(seed, table)
        p.append(lf.selectivity.likelihood_ratio(fit(catches), fit(catches, **fuller)).p_value)
    assert stats.kstest(p, "uniform").pvalue > 0.05


def test_extra_scatter_is_allowed_for():
    table = draw(2)
    tripled = table.assign(count=3 * table["count"])
    plain, simple, full = fit(table), fit(tripled, groups=SHARED), fit(tripled)
    assert full.dispersion == pytest.approx(3, rel=0.5)
    honest = lf.selectivity.likelihood_ratio(fit(table, groups=SHARED), plain).statistic
    statistic = lf.selectivity.likelihood_ratio(simple, full).statistic
    assert statistic == pytest.approx(3 * honest / full.dispersion)
    with pytest.warns(lf.AssumptionWarning, match="divided"):
        delta = lf.selectivity.compare({"simple": simple, "full": full})["delta"]
    np.testing.assert_allclose(delta, [0, statistic - 2])


def test_models_that_are_not_nested_or_not_of_one_table_are_refused():
    table = draw(3)
    own, separate = fit(table), fit(table, groups=SHARED, curves="separate")
    for pair in [(own, separate), (own, own), (own, fit(table, groups=SHARED))]:
        with pytest.raises(lf.DataError, match="special case"):
            lf.selectivity.likelihood_ratio(*pair)
    with pytest.raises(lf.DataError, match="same data"):
        lf.selectivity.compare({"one": own, "other": fit(draw(4))})
    with pytest.raises(lf.DataError, match="by name"):
        lf.selectivity.compare([own])
    with pytest.raises(lf.DataError, match="not a result"):
        lf.selectivity.compare({"one": 1})
