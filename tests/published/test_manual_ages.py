"""Butterworth et al. (1989), chapter V: the key for one length class, and Table 5."""

import numpy as np
import pandas as pd
import pytest

import linefish as lf
from tests.support import quietly

M = 0.4


def test_a_strong_year_class_changes_the_key(compare):
    """The share of each age that falls in the class is implied by the first year's figures."""
    in_class = np.array([67, 30, 3]) / [100, 30, 10]
    counts = pd.DataFrame([in_class * [200, 30, 10]], index=[30], columns=[2, 3, 4])
    shares = lf.ageing.key_from_counts(counts, width=2).shares
    result = "Chapter V, key for one length class: % aged {}"
    compare.same(result, "80 18 2", 100 * shares.loc[30], each=shares.columns)


@pytest.mark.parametrize(
    ("first", "mean", "F", "printed_se"), [(3, "3.47", 0.74, 0.0056), (4, "4.40", 0.85, 0.0096)]
)
def test_table_5_by_equation_5_8(compare, first, mean, F, printed_se):
    total = lf.datasets.load("elf_catch_at_age").sum()
    with quietly():
        fit = lf.mortality.mean_age(total.index, total, full_age=first)
    assert mean in fit.title
    result = f"Table 5, equation 5.8 from age {first}: "
    ages = total.loc[first:]
    compare.same(result + "mean age", mean, np.average(ages.index, weights=fit.catch))
    name = f"Table 5: the elf's $F$ from its mean age, from age {first}"
    compare.same(name, str(F), fit.params["Z"] - M, headline=True)
    # The printed standard errors are 1 / sqrt(N): relative errors, not yet multiplied by Z.
    assert round(fit.catch.sum() ** -0.5, 4) == printed_se
    by_the_manual = fit.params["Z"] / np.sqrt(fit.catch.sum())
    assert round(by_the_manual, 4) == {3: 0.0064, 4: 0.0120}[first]
    assert fit.se["Z"] == pytest.approx(by_the_manual, rel=0.08)
    compare.differs(result + "s.e.", str(printed_se), fit.se["Z"], kind="misprint")


@pytest.mark.parametrize(("first", "slope", "se"), [(3, "-0.95", "0.17"), (4, "-0.88", "0.23")])
def test_table_5_by_regression(compare, first, slope, se):
    total = lf.datasets.load("elf_catch_at_age").sum()
    fit = lf.mortality.catch_curve(total.index, total, between=(first, 10))
    result, F = f"Table 5, regression from age {first}: ", fit.params["Z"] - M
    compare.same(result + "slope", slope, -fit.params["Z"])
    if first == 3:
        compare.differs(result + "$F$", "0.44", F, kind="misprint", right="0.55")
    else:
        compare.same(result + "$F$", "0.48", F)
    compare.same(result + "s.e., by a jackknife over ages", se, fit.jackknife().se["Z"])
