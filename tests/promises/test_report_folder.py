"""A report's folder, as a release wrote it, opens whole. The findings' words are not promised."""

import json
import zipfile

import nbformat
import pytest

import linefish as lf
from linefish import cli
from tests.promises.record import OPTIONS, RELEASES, contents
from tests.support import quietly

CORE = ("linf", "k", "Z", "cpue_decline")


@pytest.fixture(scope="module", params=RELEASES, ids=lambda release: release.name)
def archive(request):
    with zipfile.ZipFile(request.param / "report.zip") as opened:
        yield opened


@pytest.fixture
def saved(archive, tmp_path, monkeypatch):
    """The release's results, with its folder as the working one."""
    archive.extractall(tmp_path)
    monkeypatch.chdir(tmp_path)
    return json.loads(archive.read("results.json"))


@pytest.fixture(scope="module")
def rewritten(archive, tmp_path_factory):
    """The folder's files before and after the release's command is given again."""
    folder, files = tmp_path_factory.mktemp("report"), []
    archive.extractall(folder)
    before = contents(folder)
    for kind, file in json.loads(before["results.json"])["inputs"].items():
        original = tmp_path_factory.mktemp(kind) / file["name"]
        original.write_bytes(before[f"data/{kind}.csv"])
        files += [f"--{kind}", str(original)]
    # A line end changes nothing that is read, but shows whether each file is written anew.
    for name in ("report.html", "results.json", "results.xlsx", "analysis-2.ipynb"):
        (folder / name).write_bytes(before[name] + b"\n")
    before = contents(folder)
    assert cli.main(["assess", *files, *OPTIONS, "--out", str(folder)]) == 0
    return before, contents(folder)


def assert_same_estimates(stock, saved):
    expected = {name: saved["estimates"][name]["estimate"] for name in CORE}
    assert stock.params[list(CORE)].to_dict() == pytest.approx(expected, rel=1e-5)


def test_the_notebook_runs_and_gives_the_same_estimates(saved):
    names = {}
    with quietly(), lf.style.context():
        for cell in nbformat.read("analysis.ipynb", 4).cells:
            if cell.cell_type == "code":
                exec(cell.source, names)
    assert_same_estimates(names["stock"], saved)


def test_the_saved_settings_repeat_the_assessment(saved):
    with quietly():
        stock = lf.assess("data/fish.csv", "data/catches.csv", **saved["settings"])
    assert_same_estimates(stock, saved)


def test_a_new_report_replaces_the_old_and_keeps_the_notes_and_data(rewritten):
    before, after = rewritten
    kept = {name for name in before if after[name] == before[name]}
    assert kept == {"analysis.ipynb", "data/fish.csv", "data/catches.csv"}
    assert after.keys() == before.keys()


def lost(old, new, path="results"):
    """The keys of `old` that `new` lacks, or holds as another type. Any type may replace a null."""
    if old is None:
        return []
    if type(new) is not type(old):
        return [f"{path} was {type(old).__name__}, and is {type(new).__name__}"]
    if path == "results.not_done":  # its keys are titles, of whichever steps could not be done
        old, new = list(old.values()), list(new.values())
    if isinstance(old, list):
        return [words for item in new if old for words in lost(old[0], item, f"{path}[]")]
    found = []
    for key in old if isinstance(old, dict) else ():
        name = f"{path}.{key}"
        found += lost(old[key], new[key], name) if key in new else [f"{name} is gone"]
    return found


def test_the_json_keeps_every_key_and_its_type(rewritten):
    old, new = (json.loads(files["results.json"]) for files in rewritten)
    assert lost(old, new) == []
    for key in ("inputs", "settings", "units"):
        assert {name: new[key][name] for name in old[key]} == old[key]


def test_a_lost_key_or_a_changed_type_is_seen():
    old = {"a": {"b": 1.5, "c": None}, "d": ["words"]}
    assert lost(old, {"a": {"b": 2.5, "c": 1, "new": 2}, "d": []}) == []
    assert lost(old, {"a": {"b": None}, "d": [{}]}) == [
        "results.a.b was float, and is NoneType",
        "results.a.c is gone",
        "results.d[] was str, and is dict",
    ]
