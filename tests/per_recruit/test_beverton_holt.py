import dataclasses
import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

import linefish as lf
from tests.support import quietly

BASE = {"winf": 5, "k": 0.2, "t0": 0, "M": 0.2, "tc": 3, "tm": 4}


def model(**changes):
    return lf.per_recruit.BevertonHolt(**BASE | changes)


def integral(m, F, start, power=3):
    """The manual's A10.1 and A10.2, by quadrature."""

    def biomass(t):
        size = max(1 - np.exp(-m.k * (t - m.t0)), 0)
        return np.exp(-m.M * t - F * max(t - m.tc, 0)) * size**power

    cuts = sorted({start, max(m.tc, start), max(m.t0, start), np.inf})
    return sum(quad(biomass, a, b, epsabs=0)[0] for a, b in itertools.pairwise(cuts))


@pytest.mark.parametrize("t0", [-2.4, 0, 0.7, 2.5])
@pytest.mark.parametrize(("tc", "tm"), [(2, 5), (5, 2), (3, 3), (0, 1), (1, 0)])
def test_closed_forms_equal_quadrature(t0, tc, tm):
    with quietly():
        m = model(t0=t0, tc=tc, tm=tm)
    for F in (0, 0.3, 4):
        mass = 5 * integral(m, F, tc)
        assert m.yield_per_recruit(F) == pytest.approx(F * mass, rel=1e-7)
        assert m.mean_mass(F) == pytest.approx(mass / integral(m, F, tc, 0), rel=1e-7)
        assert m.spawning_biomass(F) == pytest.approx(5 * integral(m, F, tm), rel=1e-7)


@given(k=st.floats(0.05, 1), ratio=st.floats(0.5, 4), early=st.floats(0, 0.98), t0=st.floats(-1, 0))
def test_reference_points_meet_their_definitions(k, ratio, early, t0):
    M = ratio * k
    critical = np.log(1 + 3 * k / M) / k + t0  # the age of an unfished year class's greatest mass
    if critical <= 0:
        return
    m = model(k=k, M=M, t0=t0, tc=early * critical, tm=critical)
    F_max, F_01, F_50 = m.reference_points()
    y = m.yield_per_recruit
    assert y(F_max) >= y(F_max * np.array([0.01, 0.999, 1.001, 100])).max()
    assert (y(F_01 + 1e-7) - y(F_01)) / y(1e-7) == pytest.approx(0.1, rel=1e-4)
    assert integral(m, F_50, m.tm) / integral(m, 0, m.tm) == pytest.approx(0.5)
    assert model(k=k, M=M, t0=t0, tc=1.001 * critical, tm=0).reference_points()["F_max"] == np.inf


@given(mass=st.floats(1e-6, 1e6), time=st.floats(0.1, 12))
def test_units_do_not_matter(mass, time):
    other = model(winf=5 * mass, k=0.2 / time, M=0.2 / time, tc=3 * time, tm=4 * time)
    assert list(other.reference_points() * time) == pytest.approx(list(model().reference_points()))
    assert other.yield_per_recruit(0.3 / time) == pytest.approx(
        mass * model().yield_per_recruit(0.3)
    )


def test_late_capture_keeps_half_the_spawners_at_any_F():
    late = model(tc=14)
    assert late.spawning_ratio(1e6) > 0.5
    assert late.reference_points()["F_SB50"] == np.inf
    assert late.F_at_spawning_ratio(1) == 0
    assert late.spawning_ratio(late.F_at_spawning_ratio(0.9)) == pytest.approx(0.9)
    assert "inf" in repr(late)
    assert "F_SB50" in late._repr_html_()
    assert [text.get_text()[:4] for text in late.plot().get_legend().texts][2:] == ["F_01"]


def test_shapes_and_no_changes():
    m = model()
    for method in (m.yield_per_recruit, m.mean_mass, m.spawning_biomass, m.spawning_ratio):
        assert isinstance(method(0.2), float)
        assert method(np.ones((2, 3))).shape == (2, 3)
    with pytest.raises(dataclasses.FrozenInstanceError):
        m.M = 1


def test_from_lengths():
    growth = {"linf": 70, "k": 0.083, "t0": -2.4}
    make = lf.per_recruit.BevertonHolt.from_lengths
    m = make(winf=6, M=0.4, lc=38, lm=45, **growth)
    assert lf.growth.von_bertalanffy([m.tc, m.tm], **growth) == pytest.approx([38, 45])
    assert make(winf=6, M=0.4, lc=10, lm=45, **growth).tc == 0
    for name in ("lc", "lm"):
        with pytest.raises(lf.DataError, match=f"{name} is 75.*linf = 70"):
            make(winf=6, M=0.4, **{"lc": 38, "lm": 45, name: 75}, **growth)


@pytest.mark.parametrize(
    "bad", [{"M": 0}, {"k": -1}, {"winf": "5"}, {"t0": np.nan}, {"tc": -1}, {"tm": 4000}]
)
def test_bad_parameters_are_named(bad):
    with pytest.raises(lf.DataError, match=next(iter(bad))):
        model(**bad)


def test_bad_requests_and_doubts():
    with pytest.raises(lf.DataError, match="F must be"):
        model().yield_per_recruit([0.1, -0.1])
    with pytest.raises(lf.DataError, match="for 40%"):
        model().F_at_spawning_ratio(40)
    with pytest.warns(lf.AssumptionWarning, match="from_lengths"):
        assert model(tc=38, M=0.4).notes
    with pytest.warns(lf.AssumptionWarning, match="weigh nothing"):
        model(t0=3.5)


@pytest.mark.parametrize("fixed", ["F", "M", "tc"])
def test_isopleths_equal_single_models(fixed):
    ranges = {"F": [0, 0.3, 1], "M": [0.1, 0.3], "tc": [1, 4, 6, 8]}
    grid = model().isopleths(**ranges | {fixed: 0.25})
    for name in ("yield_per_recruit", "spawning_ratio", "mean_mass"):
        table = getattr(grid, name)
        for place, value in table.stack().items():
            at = {fixed: 0.25} | dict(zip([a.name for a in table.axes], place, strict=True))
            single = model(M=at["M"], tc=at["tc"])
            assert value == pytest.approx(getattr(single, name)(at["F"]))
        assert "year" in grid.plot(show=name).get_xlabel()
    assert "values of" in repr(grid)


def test_bad_isopleths():
    with pytest.raises(lf.DataError, match="two of F, M and tc"):
        model().isopleths(F=[0, 1])
    with pytest.raises(lf.DataError, match="rising order"):
        model().isopleths(F=[1, 0], tc=[1, 2])
    with pytest.raises(lf.DataError, match="M must be above 0"):
        model().isopleths(F=[0, 1], M=[0, 1])
