import numpy as np
import pytest
from scipy.optimize import brentq

import linefish as lf
from tests.support import fish, quietly


@pytest.mark.slow
def test_the_joint_region_holds_the_truth_as_often_as_it_claims():
    inside = [
        lf.growth.fit(*fish(seed, 80, sd=1.5), model="schnute").joint_region(0.25, 1, level=0.8)
        for seed in range(150)
    ]
    assert np.mean(inside) == pytest.approx(0.8, abs=0.08)


def test_the_drawn_region_is_the_computed_one():
    cisco = lf.datasets.load("cisco_weights")
    fit = lf.growth.fit(cisco["age"], cisco["mass"], model="schnute")
    outline = fit.plot_plane().collections[0].get_paths()[0]
    points = np.random.default_rng(1).uniform([0.3, -1.5], [1, 1], (1500, 2))
    inside = fit.joint_region(*points.T)
    assert inside.sum() > 100
    assert np.mean(outline.contains_points(points) != inside) < 0.01


@pytest.mark.parametrize(("a", "b"), [(0.4, 0.4), (0.6, -0.5), (0.5, 0.0), (-0.1, 2), (0.3, 1.5)])
def test_landmarks_are_where_the_curve_has_them(a, b):
    def curve(age):
        return lf.growth.schnute(age, 98, 538, a, b, t1=2, t2=11)

    age = np.arange(2.0, 12)
    with quietly():
        marks = lf.growth.fit(age, curve(age), model="schnute").landmarks()
    assert marks["linf"] == pytest.approx(curve(200) if a > 0 else np.nan, nan_ok=True)
    if b > 0.1:
        assert curve(marks["t0"] + 1e-6) < 1
        assert np.isnan(curve(marks["t0"] - 1e-6))
    if b == 1.5:
        assert np.isnan(marks["inflection_age"])
    else:
        turn = brentq(lambda t: curve(t + 1e-3) - 2 * curve(t) + curve(t - 1e-3), 2, 30)
        assert marks["inflection_age"] == pytest.approx(turn, rel=1e-4)


def test_reference_ages_change_the_description_and_not_the_curve():
    age, length = fish(1)
    plain = lf.growth.fit(age, length, model="schnute")
    moved = lf.growth.fit(age, length, model="schnute", reference_ages=(3, 9))
    assert moved.params[["y1", "y2"]].tolist() == pytest.approx(plain.predict([3, 9]))
    assert moved.predict(age) == pytest.approx(plain.predict(age))
    with pytest.raises(lf.DataError, match="no size at one of the reference ages"):
        lf.growth.fit(age, length, model="schnute", reference_ages=(-50, 9))
