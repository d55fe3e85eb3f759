"""Chapter VIII prints no data, only the sizes of its models."""

import numpy as np
import pytest

import linefish as lf

GROUPS = {"slow": list("ABC"), "medium": list("DEF"), "fast": list("GHI")}


@pytest.mark.parametrize(
    ("options", "parameters"),
    [({"groups": GROUPS}, 16), ({}, 2 * 9 + 4), ({"curves": "separate"}, 2 * 9 + 2 * 6)],
)
def test_numbers_of_parameters(compare, options, parameters):
    catches = lf.datasets.load("simulated_hook_experiment")
    fit = lf.selectivity.fit_hooks(catches, power="equal", **options)
    assert fit.parameters == len(fit.params) == parameters
    if "groups" in options:
        compare.same("Chapter VIII: parameters of the simplest model", "16", fit.parameters)
    if "curves" in options:
        result = "Equation 8.6: number of parameters"
        compare.differs(result, "36", fit.parameters, kind="misprint")


def test_the_simulated_experiment_gives_back_its_assumed_values():
    catches = lf.datasets.load("simulated_hook_experiment")
    assert catches.groupby("species")["count"].sum().min() >= 50
    fit = lf.selectivity.fit_hooks(catches, groups=GROUPS, power="equal")
    truth = [6, 1.6, 2, 0.3, 0.04, 0.08, 0.12, 0.3, 0.16, 0.09, 1.2, 0.6, 0.3, 3, 1.6, 0.8]
    lower, upper = fit.confint(1 - 0.05 / 16).to_numpy().T  # 95% for all 16 together
    assert np.all((lower < truth) & (truth < upper))
