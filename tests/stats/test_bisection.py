import numpy as np
import pytest

from linefish.stats.bisection import bisect


def test_each_bracket_closes_on_its_own_root_from_below():
    squares = np.array([[2.0, 9], [0.01, 50]])
    roots = bisect(lambda x: x**2 < squares, np.zeros(2), np.full(2, 8.0), 30)
    assert roots == pytest.approx(np.sqrt(squares), abs=8 / 2**30)
    assert (roots**2 < squares).all()


def test_a_root_outside_its_bracket_gives_the_nearer_end():
    roots = bisect(lambda x: x < np.array([-1, 5]), np.zeros(2), np.ones(2), 40)
    assert roots == pytest.approx([0, 1])
