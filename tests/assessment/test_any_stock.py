"""Whatever the stock and the columns, an assessment ends in a sound report or a DataError."""

import json
import pickle
import tempfile
from html import escape
from pathlib import Path
from unittest import mock

import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import linefish as lf
from linefish.assessment import step
from linefish.assessment.report import page
from tests.assessment.stocks import assess, catches, fish, impossible

FISH = ["length", "age", "mass", "mature", "sex", "year"]
FISHING = ["catch", "effort", "cpue", "Survey index"]
SETTINGS = ["M", "temperature", "max_age", "maturity_age", "growth", "length_unit", "size_limits"]


def simulated(rng, n, sexes):
    """A sample from a stock whose life history is drawn at random, and that life history."""
    M, linf = np.exp(rng.uniform(np.log([0.04, 10]), np.log([2, 300])))
    k, Z = M / rng.uniform(0.3, 4), M * rng.uniform(1, 5)
    first, tm = rng.uniform(0, 2) / M, rng.uniform(0.3, 1.5) / M
    age = np.minimum(first + rng.exponential(1 / Z, n), 140)
    sex = rng.choice(["F", "M"][:sexes], n)
    size = linf * np.where(sex == "M", rng.uniform(0.6, 1), 1) * -np.expm1(-k * (age + 0.3))
    length = np.maximum(size * rng.lognormal(0, rng.uniform(0.01, 0.2), n), 1).round(rng.choice(2))
    table = {
        "length": length,
        "age": np.where(rng.random(n) < rng.choice([0.3, 1]), np.floor(age), np.nan),
        "mass": (0.01 * length**3 * rng.lognormal(0, 0.1, n)).round(3),
        "mature": np.where(age * rng.lognormal(0, 0.3, n) > tm, "yes", "no"),
        "sex": sex,
        "year": rng.integers(2020 - rng.integers(8), 2021, n),
    }
    life = {
        "M": {"M": M},
        "temperature": {"temperature": rng.uniform(2, 30)},
        "max_age": {"max_age": 5.4 / M},
        "maturity_age": {"maturity_age": tm},
        "growth": {"linf": linf, "k": k},
        "length_unit": {"length_unit": "cm"},
        "size_limits": {"size_limits": [0.5 * linf, 0.95 * linf]},
    }
    return pd.DataFrame(table), life


def fished(rng):
    """From 1 to 30 years of a stock that may collapse, hold or recover."""
    n = rng.integers(1, 31)
    stock = np.exp(np.cumsum(rng.normal(rng.uniform(-0.4, 0.2), 0.15, n)))
    effort = 100 * np.exp(np.cumsum(rng.normal(rng.uniform(-0.1, 0.15), 0.2, n)))
    table = {"catch": (stock * effort).round(), "effort": effort.round(), "cpue": stock.round(3)}
    table["Survey index"] = np.where(rng.random(n) < 0.7, stock * rng.lognormal(0, 0.4, n), np.nan)
    return pd.DataFrame({"year": 2021 - n + np.arange(n), **table})


def subsets(names):
    return st.tuples(*[st.sampled_from([True, True, False])] * len(names)).map(
        lambda kept: [name for name, keep in zip(names, kept, strict=True) if keep]
    )


def check(seed, n, sexes, columns, counted, fishing, known, drawn=False, method="best"):
    rng = np.random.default_rng(seed)
    sample, life = simulated(rng, n, sexes)
    largest, sample = sample["length"].max() + 0.5 * counted, sample[columns]
    if counted and columns:
        sample = sample.round().value_counts(dropna=False).reset_index()
    files = sample if columns else None, fished(rng)[["year", *fishing]] if fishing else None
    try:
        given = {key: value for name in known for key, value in life[name].items()}
        found = assess(*files, **given, method=method, doubts=drawn)
    except lf.DataError:
        return None
    figure = step.figure_html if drawn else lambda *picture: ""
    with tempfile.TemporaryDirectory() as folder, mock.patch.object(step, "figure_html", figure):
        assert escape(found.findings[0]) in found.save(folder).read_text("utf-8")
        saved = json.loads((Path(folder) / "results.json").read_bytes())
    assert not (wrong := impossible(saved, largest + 1 if "length" in columns else None)), wrong
    if "length" in columns:
        assert n * 0.97 - 1 <= saved["data"]["fish"] <= n
    return found


@pytest.mark.slow
@settings(max_examples=80)
@given(
    seed=st.integers(0, 10**6),
    n=st.sampled_from([5, 6, 9, 15, 40, 150, 600]),
    sexes=st.sampled_from([1, 2]),
    columns=subsets(FISH),
    counted=st.sampled_from([False, False, True]),
    fishing=subsets(FISHING) | st.just([]),
    known=subsets(SETTINGS),
)
@example(
    seed=1, n=240, sexes=2, columns=["age", "length", "sex"], counted=False, fishing=[], known=[]
)
def test_any_stock(seed, n, sexes, columns, counted, fishing, known):
    check(
        seed,
        n,
        sexes,
        columns,
        counted,
        fishing,
        known,
        seed % 12 == 1,
        "checklist" if seed % 4 > 1 else "best",
    )


@pytest.mark.slow
def test_most_such_stocks_do_end_in_a_report():
    found = [check(seed, 150, 2, FISH, False, FISHING, ["M", "length_unit"]) for seed in range(5)]
    assert sum(one is not None and one.verdict != "none" for one in found) >= 4


@pytest.mark.slow
def test_an_assessment_can_be_pickled():
    found = assess(fish(0.5, n=300), catches(0.4), M=0.2)
    again = pickle.loads(pickle.dumps(found))
    assert again.summary().equals(found.summary())
    assert page.report(again) == page.report(found)
