"""An older name gives what the taught one gives, and the course uses only the taught one."""

import ast
import dataclasses
import functools
import inspect
import itertools
import json
import pickle
import re

import numpy as np
import pandas as pd
import pytest

import linefish as lf
from tests.support import ROOT

HEADING = "## Older names that still work"
STOCK = lf.production.Stock(r=0.4, K=1000)
WORLD = {"noise": 0.2, "survey_error": 0.2, "n": 20, "rng": 1}
GROWTH = {"linf": 70, "k": 0.2}


@functools.cache
def state_space():
    hake = lf.datasets.load("hake_catch_effort").set_index("year")
    return lf.production.state_space(hake["catch"], hake["cpue"], start_depletion=1, n=4000, rng=1)


def by_age(**given):
    return lf.mortality.beverton_holt_z([3.1, 4], **given)


def by_length(**given):
    return lf.mortality.beverton_holt_z([40, 45], **GROWTH, **given)


def lengths(**given):
    return lf.mortality.simulate_lengths(**GROWTH, t0=0, cv=0.1, width=5, M=0.6, **given)


def mesh(**given):
    return lf.projection.retention([20, 40, 60], shift=2, **given)


def simulate(**given):
    run = lf.production.simulate(STOCK, **WORLD, **given)
    return run.biomass.rename_axis(columns=repr(run))


def trade_off(**given):
    return lf.production.trade_off(STOCK, **WORLD, **given)


def outlook(*args, **given):
    return state_space().project(*args, years=3, rng=1, **given).chance


def risk(*args, **given):
    life = {"mass": [1, 2, 3], "selectivity": 1, "maturity": [0, 1, 1], "M": 0.9}
    model = lf.projection.Model([1, 2, 3], **life, recruitment=100, sigma=0.5)
    return lf.projection.risk(model, *args, start_depletion=1, n=50, rng=1, **given).params


def per_recruit(**given):
    life = {"winf": 5, "k": 0.2, "t0": 0, "M": 0.2}
    if given.keys() & {"lc"}:
        return lf.per_recruit.BevertonHolt.from_lengths(**life, linf=70, **given)
    return lf.per_recruit.BevertonHolt(**life, tc=3, **given)


def reference_points(**given):
    return per_recruit(**given).reference_points()


def noisy(**given):
    life = {"mass": [1, 2, 3], "selectivity": 1, "maturity": [0, 1, 1], "M": 0.9}
    return lf.projection.Model([1, 2, 3], **life, recruitment=100, **given)


def futures(model):
    return lf.projection.risk(model, [40, 60], start_depletion=1, n=200, rng=1).params


TWINS = [  # a frozen class, what it gives, the taught field and the older one
    (per_recruit, lambda model: model.reference_points(), "maturity_age", "tm"),
    (noisy, futures, "recruit_sd", "sigma"),
    (functools.partial(noisy, recruit_sd=0.6), futures, "recruit_correlation", "autocorrelation"),
]
PAIRS = [  # a call, its other settings, the taught spelling and the older one
    (by_age, {}, {"full_age": 2}, {"start": 2}),
    (by_length, {}, {"full_length": 30}, {"start": 30}),
    (lengths, {"delta": 2}, {"x50": 25}, {"l50": 25}),
    (lengths, {"x50": 25}, {"delta": 1 / 0.6}, {"steepness": 0.6}),
    (mesh, {"delta": 2}, {"x50": 36}, {"l50": 36}),
    (mesh, {"x50": 36}, {"delta": 1 / 0.13}, {"steepness": 0.13}),
    (mesh, {"x50": 36, "curve": "power"}, {"exponent": 6.23}, {"steepness": 6.23}),
    (simulate, {}, {"quota": 90}, {"catch": 90}),
    (simulate, {}, {"harvest_share": 0.2}, {"F": 0.2}),
    (trade_off, {}, {"quota": [0, 90]}, {"catch": [0, 90]}),
    (trade_off, {}, {"harvest_share": [0, 0.2]}, {"F": [0, 0.2]}),
    (STOCK.equilibrium_biomass, {}, {"harvest_share": {2020: 0.1}}, {"F": {2020: 0.1}}),
    (risk, {}, {"quota": [40, 60]}, {"catch": [40, 60]}),
    (outlook, {}, {"quota": [60, 160]}, {"catch": [60, 160]}),
    (outlook, {"quota": 100}, {"threshold": 0.3}, {"mark": 0.3}),
    (reference_points, {"lc": 30}, {"maturity_length": 40}, {"lm": 40}),
]
each_pair = pytest.mark.parametrize(
    ("call", "rest", "taught", "older"),
    PAIRS,
    ids=[f"{call.__name__}-{next(iter(taught))}" for call, _, taught, _ in PAIRS],
)


@each_pair
@pytest.mark.filterwarnings("error")
def test_both_names_give_the_same(call, rest, taught, older):
    new, old = (pd.DataFrame(call(**rest, **names)) for names in (taught, older))
    pd.testing.assert_frame_equal(new, old, check_exact=True)


@each_pair
def test_both_names_together_are_refused(call, rest, taught, older):
    (new,), (old,) = taught, older
    with pytest.raises(lf.DataError, match=f"^{new} and {old} cannot be given together.*{new}"):
        call(**rest, **taught, **older)


@each_pair
def test_the_lack_of_both_is_met_with_the_taught_name(call, rest, taught, older):
    (new,) = taught
    if new == "threshold":
        assert not call(**rest).equals(call(**rest, **taught))  # it has a default
    else:
        with pytest.raises(lf.DataError, match=f"^Give .*{new}"):
            call(**rest)


@each_pair
def test_a_bad_value_is_blamed_on_the_name_typed_or_the_taught_one(call, rest, taught, older):
    (new,), (old,) = taught, older
    for name in (new, old):
        with pytest.raises(lf.DataError, match=rf"^({name}|{new})\b"):
            call(**rest, **{name: -1})


@pytest.mark.parametrize(("make", "answer", "taught", "older"), TWINS, ids=[t[2] for t in TWINS])
def test_a_field_has_one_value_under_both_names(make, answer, taught, older):
    wanted = answer(make(**{older: 0.8}))
    assert not wanted.equals(answer(make(**{older: 0.3})))
    for first, then in itertools.product((taught, older), repeat=2):
        model = make(**{first: 0.3})
        assert getattr(model, taught) == getattr(model, older) == 0.3
        changed = dataclasses.replace(model, **{then: 0.8})
        for copy in (changed, dataclasses.replace(changed), pickle.loads(pickle.dumps(changed))):
            assert getattr(copy, taught) == getattr(copy, older) == 0.8
            assert answer(copy).equals(wanted)
        assert getattr(dataclasses.replace(changed, **{first: 0}), then) == 0
        assert getattr(model, then) == 0.3
        for bad in (-2, np.nan, "high", np.array([0.1, 0.2])):
            with pytest.raises(lf.DataError, match=rf"^{then}\b"):
                dataclasses.replace(model, **{then: bad})
    for new, old in ((0, 0.8), (0.3, 0.8), (0.3, 0)):
        with pytest.raises(lf.DataError, match=f"^{taught} and {older} cannot be given together"):
            make(**{taught: new, older: old})
    fields = {f.name: getattr(model, f.name) for f in dataclasses.fields(model) if f.init}
    assert taught not in {*fields, *vars(model)}
    assert answer(type(model)(**fields | {older: 0.8})).equals(wanted)


def test_a_field_under_neither_name_is_asked_for_or_has_its_default():
    assert noisy().recruit_sd == noisy().sigma == noisy().recruit_correlation == 0
    assert noisy().replace(recruit_sd=0.4).replace(M=1).sigma == 0.4
    with pytest.raises(lf.DataError, match="cannot be given together"):
        noisy(sigma=0.5).replace(recruit_sd=0.5, sigma=0.8)
    with pytest.raises(lf.DataError, match=r"^Give maturity_age"):
        per_recruit()


def test_a_value_by_position_is_the_same_setting():
    assert STOCK.equilibrium_biomass(0.1) == STOCK.equilibrium_biomass(harvest_share=0.1) == 750
    assert risk([40, 60]).equals(risk(quota=[40, 60]))
    assert outlook(100).equals(outlook(quota=100))


def test_results_keep_their_labels():
    assert trade_off(quota=90).index.name == risk(quota=40).index.name == "catch"
    assert trade_off(harvest_share=0.2).index.name == "F"


def test_an_ogive_means_the_same_everywhere():
    ogive = lf.stats.logistic_ogive([18, 38, 58], x50=36, delta=4)
    np.testing.assert_array_equal(mesh(x50=36, delta=4), ogive)


@pytest.mark.parametrize(
    ("call", "given", "words"),
    [
        (by_age, {"full_length": 2}, "full_length, linf and k for a mean length"),
        (by_length, {"full_age": 30}, "full_age alone for a mean age"),
        (mesh, {"x50": 36, "exponent": 6}, "delta for the logistic curve, not exponent"),
        (mesh, {"x50": 36, "delta": 6, "curve": "power"}, "exponent for the power curve, not"),
        (simulate, {"quota": 90, "F": 0.2}, "quota and F cannot be given together"),
    ],
)
def test_a_name_of_the_wrong_kind_is_refused(call, given, words):
    with pytest.raises(lf.DataError, match=words):
        call(**given)


@functools.cache
def listed():
    """Each function in the table of symbols.md, with its older name and the taught one."""
    page = (ROOT / "manual/reference/symbols.md").read_text(encoding="utf-8")
    rows = re.findall(r"(?m)^\| (`lf.+?) \| `(\w+)` \| `(\w+)`", page.partition(HEADING)[2])
    return [(path, old, new) for paths, old, new in rows for path in re.findall(r"[\w.]+", paths)]


def test_the_table_lists_every_pair_and_the_help_puts_the_taught_name_first():
    tested = {old for *_, older in PAIRS for old in older} | {old for *_, old in TWINS}
    assert {old for _, old, _ in listed()} == tested
    for path, old, new in listed():
        function = functools.reduce(getattr, path.split(".")[1:], lf)
        assert {old, new} <= set(inspect.signature(function).parameters)
        # A name that was released by position keeps its place, so the docstring gives the call.
        shown = inspect.getdoc(function).splitlines()[0]
        if not shown.startswith(f"{function.__name__}("):
            shown = " ".join(inspect.signature(function).parameters)
        assert next(word for word in re.findall(r"\w+", shown) if word in (old, new)) == new


def older_names_in(text):
    """Older names in a call, or in a paragraph or a cell that names their function."""
    found = []
    for path, old, _ in listed():
        *_, owner, name = path.split(".")
        name = {"simulate": "production.simulate", "project": r"(?<!projection)\.project"}.get(
            name, name
        )
        name = {"Model": r"(?:Model|replace)"}.get(name, name)
        for call in re.findall(rf"{name}\(((?:[^()]|\([^()]*\))*)\)", text):
            found += [f"{path}: {old}"] * bool(re.search(rf"\b{old}=", call))
        if owner != "StateSpaceFit":
            # A dictionary of settings, a hint, or a sentence about the call.
            near = rf'\b{old}=(?!=)|"{old}":|`{old}`' if old in ("l50", "steepness") else None
            near = near or rf"`{old}=|, {old}=\w+,"
            found += [f"{path}: {old}"] * bool(re.search(name, text) and re.search(near, text))
    return sorted(set(found))


def passages(path):
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".ipynb":
        return ["".join(cell["source"]) for cell in json.loads(text)["cells"]]
    if path.suffix == ".md":
        return text.partition(HEADING)[0].splitlines()
    if "teaching" in path.relative_to(ROOT).parts:
        lines, nodes = text.splitlines(), ast.parse(text).body
        starts = [0, *(node.end_lineno for node in nodes)]
        return ["\n".join(lines[a:b]) for a, b in itertools.pairwise(starts)]
    return ["\n".join(re.findall(r"(?m)^ *(?:>>>|\.\.\.) (.*)", doc)) for doc in text.split('"""')]


@pytest.mark.parametrize(
    "text",
    [
        "lf.production.simulate(\n    Stock(r=1, K=2), F=0.2\n)",
        "fit.project(80, mark=0.3)",
        "reef.replace(sigma=0.6)",
        'gear = {"l50": 38}\nlf.mortality.simulate_lengths(**gear)',
        "Give `lf.production.trade_off` a list with `catch=`.",
        "Call lf.production.trade_off with the stock, catch=levels, and a seed.",
    ],
)
def test_an_older_name_is_seen(text):
    assert older_names_in(text)


def test_the_course_uses_no_older_name():
    kinds = ["README.md", "manual/**/*.md", "manual/**/*.ipynb", "exercises/**/*.ipynb"]
    paths = [path for kind in (*kinds, "linefish/**/*.py") for path in ROOT.glob(kind)]
    found = [
        f"{path.relative_to(ROOT)}: {use}"
        for path in paths
        if ".ipynb_checkpoints" not in path.parts
        for passage in filter(None, passages(path))
        for use in older_names_in(passage)
    ]
    assert len(paths) > 100
    assert not found, "\n".join(found)


def test_a_slip_in_a_taught_name_is_named():
    ages, catch = [1, 2, 3, 4], [90, 50, 20, 9]
    stock = lf.projection.Model([1, 2], mass=1, selectivity=1, maturity=1, M=2, recruitment=9)
    for words, call in {
        "beyond the oldest age": lambda: lf.mortality.catch_curve(ages, catch, full_age=30),
        "full_age must be": lambda: lf.mortality.catch_curve(ages, catch, full_age=-1),
        "linf and k": lambda: lf.mortality.beverton_holt_z(40, full_length=30, linf=70),
        "start_depletion must": lambda: lf.projection.risk(stock, 1, start_depletion=50),
        "constant quotas": lambda: lf.projection.risk(stock, {2020: 1}, start_depletion=1),
        'curve="power"': lambda: lf.projection.retention(30, x50=40, exponent=4),
    }.items():
        with pytest.raises(lf.DataError, match=words):
            call()
