"""A build-it exercise, from its worked notebook to its last verdict."""

import json

import matplotlib.pyplot as plt
import numpy as np
import pytest

import linefish as lf
from linefish.teaching import check, hint, solution
from linefish.teaching.exercises import exercise, notebooks
from linefish.teaching.exercises.answers import Number
from linefish.teaching.exercises.building import Advice, Function, Plot
from linefish.teaching.marking import handed_in

MODEL = (
    "About 37% of the fish survive each year. We are sure of that to within a tenth. "
    "Keep the fishing as it is, and measure again next year."
)
OWN = "Roughly 4 fish in 10 live a year, give or take. I would leave the <b>rules</b> as they are."


def survivors(N, Z):
    return np.asarray(N) * np.exp(-Z)


def model(ax):
    """A line that falls from left to right."""
    ax.plot([1, 0])


@exercise.Exercise.of("0.1", hint=("first", "second", "third"), lesson="Well built.")
def toy():
    inputs = [(np.array([10.0, 20]), 1), (np.array([5.0, 0, 2500]), 0.5)]
    mistakes = {"The sign is wrong.": lambda N, Z: N * np.exp(Z)}
    return {
        "survivors": Function(survivors, inputs, mistakes),
        "share": Number(0.368),
        "plot": Plot(model),
        "advice": Advice(MODEL),
    }


STEPS = [
    'def survivors(N, Z):\n    """Those left."""\n    return N * np.exp(-Z)\n\n\n'
    'check("0.1", survivors=survivors)',
    'share = survivors(1, 1)\nplt.plot([1, share])\nplt.xlabel("year")\nplt.ylabel("fish")\n'
    'plot = plt.gca()\ncheck("0.1", survivors=survivors, share=share, plot=plot)',
    f'advice = "{OWN}"\n\ncheck("0.1", survivors=survivors, share=share, plot=plot, advice=advice)',
]


@pytest.fixture(autouse=True)
def worked(monkeypatch, tmp_path):
    cells = [
        {"cell_type": "code", "id": f"c{n}", "metadata": {"tags": ["solution"]}, "source": [step]}
        for n, step in enumerate(STEPS)
    ]
    (tmp_path / "toy.ipynb").write_bytes(json.dumps({"cells": cells}).encode())
    monkeypatch.setattr(exercise, "catalogue", lambda: {"0.1": toy})
    monkeypatch.setattr(notebooks, "solutions", lambda: [tmp_path / "toy.ipynb"])
    return {"cells": cells}


def run(sources):
    """The verdict of each cell, run in order."""
    names, verdicts = {"np": np, "plt": plt}, []
    names["check"] = lambda key, **given: verdicts.append(check(key, **given))
    for source in sources:
        exec(source, names)
    return verdicts


def test_each_step_leads_to_the_next():
    first, second, third = run(STEPS)
    assert [v.status for v in (first, second, third)] == ["unfinished", "unfinished", "correct"]
    assert first.remarks == ("survivors: Right.", "Go on to the next step.")
    assert second._repr_html_().count("<img") == 2
    assert 'alt="A line that falls from left to right."' in second._repr_html_()
    assert plt.get_fignums() == [], "the notebook would show the plot twice"
    page = third._repr_html_()
    assert MODEL in page
    assert "&lt;b&gt;rules" in page
    assert "<img" not in page
    assert "cannot judge advice" in page


def test_the_learners_cells_hold_no_answer_and_are_marked_by_the_last(worked):
    cells = ["".join(cell["source"]) for cell in notebooks.for_learner(worked)["cells"]]
    assert cells[0].startswith('def survivors(N, Z):\n    """Those left."""\n    # Your working')
    assert cells[3] == 'hint("0.1", step=2)\nsolution("0.1", step=2)'
    assert not any(word in "".join(cells) for word in ("exp", "plt.plot", "Roughly"))
    assert [verdict.status for verdict in run(cells[::2])] == ["unattempted"] * 3
    for sources, status in ((STEPS, "correct"), ([STEPS[0], *cells[2::2]], "unfinished")):
        saved = [
            handed_in.Cell(source, repr(verdict), False)
            for source, verdict in zip(sources, run(sources), strict=True)
        ]
        assert handed_in.saved(handed_in.Script("a", None, None, saved)) == {"0.1": status}


def spoiling(N, Z):
    N *= np.exp(-Z)
    return N


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda N, Z: N * np.exp(Z), "gave [27.183, 54.366]. It should give [3.6788, 7.3576]. The"),
        (lambda N, Z: N * np.exp(-1), "With N = [5, 0, 2500] and Z = 0.5, your function gave"),
        (lambda N, Z: N * np.exp(-1), "What is new in these?"),
        (lambda N, Z: print(N), "End it with return"),
        (lambda N, Z: N[2], "stopped. IndexError"),
        (lambda N, Z: N.sum(), "gave 1 where 2 values are needed"),
        (lambda N, Z: "few", "gave a str"),
        (lambda N, Z: N / 0, "gave [inf, inf]"),
        (lambda N: N, "must take 2 arguments, in order: N and Z"),
        (np.array([3.68, 7.36]), "with no brackets"),
    ],
)
def test_a_wrong_function_is_shown_where_it_first_differs(function, words):
    verdict = check("0.1", survivors=function)
    assert verdict.status == "wrong"
    assert words in repr(verdict)


@pytest.mark.parametrize("function", [spoiling, lambda a, b, c=1: [n / np.e**b for n in a]])
def test_a_right_function_may_be_written_in_any_way(function):
    assert check("0.1", survivors=function).remarks[0] == "survivors: Right."


def test_a_plot_needs_labels():
    plt.plot([1, 2])
    plt.xlabel("year")
    verdict = check("0.1", plot=plt.gca())
    assert verdict.status == "wrong"
    assert 'Add plt.ylabel("...")' in repr(verdict)
    assert verdict._repr_html_().count("<img") == 2, "the learner must still see the plot"
    assert "not a plot" in repr(check("0.1", plot=3))
    assert "leave out plt.show()" in repr(check("0.1", plot=plt.gca()))


@pytest.mark.parametrize(
    ("advice", "words"),
    [
        (MODEL.replace("About", "Some"), "words of your own"),
        ("Fish less, by 20%.", "three sentences"),
        (OWN.replace("4", "four").replace("10", "ten"), "at least one figure"),
        (3, "triple quotes"),
    ],
)
def test_what_advice_plainly_lacks(advice, words):
    verdict = check("0.1", advice=advice)
    assert verdict.status == "wrong"
    assert words in repr(verdict)
    assert "A model answer" not in verdict._repr_html_()


def test_help_comes_a_step_at_a_time(capsys):
    hint("0.1", step=2)
    solution("0.1", step=2)
    printed = capsys.readouterr().out
    assert "second" in printed
    assert "This gives share = 0.368." in printed
    assert not any(word in printed for word in ("first", "def ", "Well built"))
    solution("0.1")
    assert "def survivors" in capsys.readouterr().out
    with pytest.raises(lf.DataError, match="has 3 steps, not 4"):
        hint("0.1", step=4)
