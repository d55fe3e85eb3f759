import numpy as np
import pandas as pd
import pytest

import linefish as lf
from tests.support import quietly

LENGTH, MESH = (grid.ravel() for grid in np.meshgrid(np.arange(15, 60, 3.0), [6, 7.5, 9, 11]))
EFFORT = np.where(MESH > 8, 3, 1)
# Two year classes, which no exponential decline describes.
FISH = 60 * np.exp(-(((LENGTH - 26) / 5) ** 2)) + 25 * np.exp(-(((LENGTH - 43) / 7) ** 2))


def mean(spread):
    return EFFORT * FISH * np.exp(-((LENGTH - 4 * MESH) ** 2) / (2 * spread**2))


@pytest.mark.parametrize(
    ("curves", "spread", "width"), [("proportional", 0.7 * MESH, 0.7), ("same_spread", 6, 6)]
)
def test_the_curves_are_found_whatever_the_population(curves, spread, width):
    count = (1e5 * mean(spread)).round()
    fit = lf.selectivity.fit_meshes(LENGTH, MESH, count, effort=EFFORT, curves=curves)
    assert fit.params.tolist() == pytest.approx([4, width], rel=1e-4)
    np.testing.assert_allclose(
        fit.selectivity(LENGTH, MESH), mean(spread) / EFFORT / FISH, atol=1e-4
    )


def test_intervals_cover_the_truth():
    rng, inside = np.random.default_rng(1), []
    for _ in range(80):
        with quietly():
            fit = lf.selectivity.fit_meshes(
                LENGTH, MESH, rng.poisson(mean(0.7 * MESH)), effort=EFFORT
            )
        inside.append(abs(fit.params - [4, 0.7]) < 1.96 * fit.se)
    assert 0.9 < np.mean(inside) < 0.99


def test_absent_rows_and_units():
    count = np.random.default_rng(2).poisson(mean(0.7 * MESH))
    fit = lf.selectivity.fit_meshes(LENGTH, MESH, count, effort=EFFORT)
    some = count > 0
    columns = 10 * LENGTH[some], MESH[some], count[some]
    with pytest.raises(lf.DataError, match=r"no row for.*mesh 6, length"):
        lf.selectivity.fit_meshes(*columns, effort=EFFORT[some])
    filled = lf.selectivity.fit_meshes(*columns, effort=EFFORT[some], absent="zero")
    np.testing.assert_allclose(filled.params, 10 * fit.params, rtol=1e-6)


@pytest.mark.parametrize(
    ("columns", "error", "words"),
    [
        (([20, 25, 30], [5, 5, 5], [3, 9, 2]), lf.FitError, "more than one of them"),
        ((LENGTH, 20 - MESH, mean(6).round()), lf.FitError, "did not catch larger"),
        ((LENGTH, MESH, mean(6)), lf.DataError, "whole number"),
        ((LENGTH, MESH[1:], mean(6).round()), lf.DataError, "same number of values"),
    ],
)
def test_refusals(columns, error, words):
    with pytest.raises(error, match=words):
        lf.selectivity.fit_meshes(*columns)


def test_a_column_named_as_lower_limits_is_not_silently_taken_for_middles():
    length = pd.Series([20, 25, 30, 35, 40] * 2, name="lower")
    with pytest.warns(lf.AssumptionWarning, match="named as lower limits"):
        lf.selectivity.fit_meshes(length, [5] * 5 + [7] * 5, [54, 100, 36, 3, 0, 2, 21, 46, 50, 20])
