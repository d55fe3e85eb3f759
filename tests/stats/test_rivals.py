import numpy as np
import pandas as pd
import pytest

import linefish as lf
from linefish.stats.optimise import dips, even_points
from linefish.stats.rivals import with_rival

FIT = lf.Result(title="", params=pd.Series({"K": 100.0}), se=pd.Series({"K": 10.0}))


def test_the_closest_rival_outside_the_interval_is_given_beside_the_fit():
    others, gaps = pd.DataFrame({"K": [300, 110, 250]}), np.array([3, 0.5, 2])
    with pytest.warns(lf.AssumptionWarning, match="K = 250, against K = 100 here.*Fish on") as said:
        fit = with_rival(FIT, others, gaps, "Fish on.")
    assert fit.notes == (str(said[0].message),)


@pytest.mark.parametrize(("K", "gap"), [(119, 1), (250, 3.9), (-100, 0), (np.nan, 1)])
def test_no_rival_is_within_the_interval_or_much_worse_or_the_same_curve(K, gap):
    assert not with_rival(FIT, pd.DataFrame({"K": [K]}), np.array([gap]), "").notes


def test_dips_and_even_points():
    assert np.flatnonzero(dips(np.array([1, 2, 0.5, 0.5, 3, np.inf, 2]))).tolist() == [0, 2, 6]
    cells = np.histogramdd(even_points(200, 3), bins=4, range=[(0, 1)] * 3)[0]
    assert cells.min() > 0  # chance would leave about three of the 64 empty
