import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

import linefish as lf
from linefish.teaching import check, generate, hint, solution
from linefish.teaching._discover import instances
from linefish.teaching.exercises import notebooks
from linefish.teaching.exercises.answers import Number
from linefish.teaching.exercises.building import Advice, Function, Plot
from linefish.teaching.exercises.exercise import Exercise, catalogue
from tests.chapters import WRONG
from tests.support import quietly


def verdicts(path):
    """Run a notebook's code, and return the status that each of its checks gave."""
    found, names = {}, {}

    def recording(key, **given):
        found[key] = check(key, **given).status

    with quietly():
        for cell in notebooks.read(path)["cells"]:
            if cell["cell_type"] == "code":
                exec("".join(cell["source"]), names)
                names["check"] = recording
    return found


@pytest.mark.parametrize("path", notebooks.solutions(), ids=lambda path: path.stem)
def test_the_solutions_pass_and_an_untouched_notebook_does_not(path):
    keys = [key for key in catalogue() if key.startswith(f"{int(path.name[:2])}.")]
    assert len(keys) >= 4
    assert verdicts(path) == dict.fromkeys(keys, "correct")
    kept = [key for key in keys if not catalogue()[key].retired]
    assert verdicts(path.parents[1] / path.name) == dict.fromkeys(kept, "unattempted")


@pytest.mark.parametrize("key", catalogue())
def test_a_plausible_wrong_answer_gets_useful_words(key):
    given, words = WRONG[key]
    verdict = check(key, **given)
    assert verdict.status == "wrong"
    assert words in repr(verdict)


@pytest.mark.parametrize("key", catalogue())
def test_each_mistake_is_told_from_the_others_and_from_the_answer(key):
    for answer in catalogue()[key].answers().values():
        if isinstance(answer, Plot):
            ax = plt.subplots()[1]
            answer.value(ax)
            assert answer.fault(ax) is None
            assert len(answer.value.__doc__.split()) > 8, "the model plot has no alternative text"
            continue
        if isinstance(answer, Advice):
            assert Advice("Other words.").fault(answer.value) is None
            continue
        assert answer.mistakes
        if isinstance(answer, Function):
            assert len(answer.inputs) >= 3
            assert answer.fault(answer.value) is None
            assert all(answer.fault(f).endswith(words) for words, f in answer.mistakes.items())
        elif isinstance(answer.value, str):
            assert {answer.fault(word) for word in answer.mistakes} == {*answer.mistakes.values()}
        else:
            assert answer.fault(float(f"{answer.value:.3g}")) is None or key == "2.4"
            assert [answer.fault(value) for value in answer.mistakes.values()] == [*answer.mistakes]


def test_keys_are_not_shared_and_none_is_lost():
    assert len(catalogue()) == len(instances("questions", Exercise))
    assert set(catalogue()) == set(WRONG)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ("0.32", "without quotes"),
        ((0, 32), "not a comma"),
        (32, "percentage"),
        (np.nan, "division by zero"),
        ([0.32, 0.33], "One number"),
        ([[1], [1, 2]], "One number"),
        (np.exp, "One number"),
        (lf.stats.linear([1, 2, 3], [1, 2, 4]), "whole result"),
        (0.33, "close"),
        (0.9, "too high"),
    ],
)
def test_answers_of_the_wrong_kind(given, words):
    assert words in repr(check("1.1", survival=given))


@pytest.mark.parametrize(
    ("right", "given", "words"),
    [
        (28744, (28, 744), "Write it as 28744."),
        (1028744, (1, 28, 744), "Write it as 1028744."),
        (28744, "28,744", "Write it as 28744."),
        (28744, (35, 120), "nothing between the digits"),
        (0.744, (0, 744), "not a comma"),
        (28744, 28.7, "1,000 times too small"),
        (28.744, 28744, "1,000 times too large"),
        (1.14, 0.32, "Take -np.log"),
        (1.14, 3.127, "Take np.log"),
        (1.14, 0.495, "np.log10"),
        (412, 6.02, "Undo it with np.exp"),
        (0.0346, 0.03, "three significant figures"),
        (14.4, 14, "three significant figures"),
        (14.4, 15, "too high"),
    ],
)
def test_the_slips_of_any_exercise(right, given, words):
    assert words in Number(right).fault(given)


def test_an_older_sheets_call_is_still_right():
    reef, kob = map(lf.datasets.load, ("simulated_reef_fish", "simulated_kob"))
    with quietly():
        found = lf.assess(reef, M=0.1, doubts=False).params
        left = lf.assess(kob, M=0.41, error="multiplicative", doubts=False).params["spawning_ratio"]
    assert check("10.2", F=found["F"], F_SB50=found["F_SB50"]).status == "correct"
    assert check("10.4", left=left, overfished=left < 0.5).status == "correct"


def test_answers_in_other_forms_are_accepted():
    assert check("1.1", survival=pd.Series([0.32])).status == "correct"
    assert check("1.4", bias=" Too High").status == "correct"
    assert check("2.2", runs=5, p_value=0.152, trend=False).status == "correct"
    assert check("2.2", runs=5, p_value=..., trend=None).status == "unfinished"
    assert '"right", "too high" and "too low"' in repr(check("1.4", bias="high"))
    with pytest.raises(lf.DataError, match="asks for survival"):
        check("1.1", S=0.32)


def test_the_hint_and_the_solution(capsys):
    hint("1.1")
    assert "0.32" not in capsys.readouterr().out
    solution("1.1")
    printed = capsys.readouterr().out
    assert "survival = np.exp(-Z)" in printed
    assert "survival = 0.32" in printed


def test_generated_files_are_up_to_date():
    for path, text in generate.files().items():
        assert path.read_text(encoding="utf-8") == text, "run python -m linefish.teaching.generate"
