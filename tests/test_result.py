import copy
import pickle

import numpy as np
import pandas as pd
import pytest

import linefish as lf
from linefish._common import _progress
from tests.support import fish


@pytest.fixture
def fit():
    return lf.growth.fit(*fish(1))


def test_a_result_cannot_be_changed(fit):
    linf = fit.params["linf"]
    with pytest.raises(AttributeError):
        fit.rss = 0
    with pytest.raises(ValueError, match="read-only"):
        fit.residuals[0] = 0
    params = fit.params
    params["linf"] = 0
    assert fit.params["linf"] == linf


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda fit: pickle.loads(pickle.dumps(fit))])
def test_a_copy_works_as_the_original(fit, clone):
    pd.testing.assert_series_equal(clone(fit).jackknife().se, fit.jackknife().se)


def test_intervals_without_degrees_of_freedom_are_normal():
    result = lf.Result(title="t", params=pd.Series({"Z": 1.0}), se=pd.Series({"Z": 0.1}))
    assert result.confint().loc["Z"].tolist() == pytest.approx([0.804, 1.196], abs=1e-4)
    assert list(result.summary()) == ["estimate", "se", "lower", "upper"]
    assert result.plot().collections[0].get_segments()[0][:, 0] == pytest.approx(
        [0.804, 1.196], abs=1e-4
    )
    with pytest.raises(lf.DataError, match=r"0\.95 for 95%"):
        result.confint(95)


def test_users_text_stays_text():
    age, length = fish(2)
    nasty = "<script>alert(1)</script> $x^^$"
    groups = lf.growth.fit_groups(
        pd.Series(age, name=nasty), pd.Series(length, name="_cm"), [nasty, "_b"] * 60
    )
    for page in (groups._repr_html_(), groups.fits[nasty].bootstrap(50, 1)._repr_html_()):
        assert "<script" not in page
    assert "&lt;script&gt;" in groups._repr_html_()
    ax = groups.plot()
    ax.figure.canvas.draw()  # as maths, the label would not parse
    assert len(ax.get_legend().get_texts()) == 2


def test_nothing_is_printed_or_plotted_unasked(capsys):
    import matplotlib.pyplot as plt

    fit = lf.growth.fit(*fish(1))
    fit.diagnostics(), fit.jackknife(), fit.bootstrap(50, 1)
    assert capsys.readouterr() == ("", "")
    assert not plt.get_fignums()


def test_a_plot_uses_the_axes_given_and_the_columns_units():
    import matplotlib.pyplot as plt

    cisco, before = lf.datasets.load("cisco_weights"), dict(plt.rcParams)
    fit = lf.growth.fit(cisco["age"], cisco["mass"])
    ax = plt.subplots()[1]
    assert fit.plot(ax) is ax
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("age (years)", "mass (g)")
    np.testing.assert_allclose(ax.lines[1].get_ydata(), fit.predict(ax.lines[1].get_xdata()))
    assert fit.plot() is not ax
    assert dict(plt.rcParams) == before


def test_long_work_shows_a_bar(monkeypatch, capsys):
    monkeypatch.setattr(_progress, "PATIENCE", 0)
    assert list(_progress.progress(range(3), "Bootstrap")) == [0, 1, 2]
    assert "Bootstrap" in capsys.readouterr().err


def positive_result(se):
    names = ["rate", "shift"]
    params, errors = pd.Series(2.0, names), pd.Series(se, names)
    return lf.Result(title="", params=params, se=errors, _positive=("rate",))


def test_a_positive_estimate_keeps_an_ordinary_interval_that_is_above_zero():
    limits = positive_result(1.0).confint()
    assert limits.loc["rate"].tolist() == pytest.approx([2 - 1.959964, 2 + 1.959964], abs=1e-6)
    assert "Note" not in repr(positive_result(1.0))


@pytest.mark.parametrize("se", [1.02, 3.0, 1e6])
def test_the_limits_of_a_positive_estimate_stay_above_zero_and_widen_with_the_level(se):
    result = positive_result(se)
    lower = np.array([result.confint(level)["lower"] for level in (0.5, 0.9, 0.95, 0.99)])
    assert (lower[:, 0] > 0).all()
    assert (np.diff(lower[:, 0]) < 0).all()
    assert lower[-1, 1] < 0
    assert "do not fix a lower limit for rate." in repr(result)
