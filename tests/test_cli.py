from types import SimpleNamespace

import pytest

from linefish import cli, teaching
from linefish.teaching import solution
from linefish.teaching.publishing import book
from linefish.teaching.workspace import course, lab
from tests.held import held


@pytest.fixture
def launched(monkeypatch, tmp_path):
    calls = []
    monkeypatch.setattr(lab, "launch", lambda folder, options: calls.append((folder, options)))
    monkeypatch.setattr(cli.Path, "home", lambda: tmp_path)
    monkeypatch.chdir(tmp_path)
    return calls


@pytest.mark.parametrize(
    ("arguments", "folder", "options"),
    [
        ([], "linefish-course", []),
        (["my cöurse"], "my cöurse", []),
        (["--port", "8890"], "linefish-course", ["--port", "8890"]),
        (["--port", "8890", "mine"], "mine", ["--port", "8890"]),
        (["--no-browser", "mine", "--port=1"], "mine", ["--no-browser", "--port=1"]),
        (["--allow-root", "mine"], "mine", ["--allow-root"]),
    ],
)
def test_lab_tells_the_folder_from_the_options(launched, tmp_path, arguments, folder, options):
    assert cli.main(["lab", *arguments]) == 0
    assert launched == [(tmp_path / folder, options)]
    assert (tmp_path / folder / "manual" / "01-introduction.ipynb").is_file()


def test_lab_names_an_edited_file_that_has_a_newer_version(launched, tmp_path, capsys):
    mine = tmp_path / "old" / "manual" / "01-introduction.ipynb"
    mine.parent.mkdir(parents=True)
    mine.write_bytes(b"my work")
    cli.main(["lab", "old"])
    assert "You have changed manual/01-introduction.ipynb" in capsys.readouterr().out
    assert mine.read_bytes() == b"my work"


@pytest.mark.parametrize("command", [["lab", "taken"], ["lab", "taken/a"], ["book", "--out", "."]])
def test_an_unusable_folder_is_an_error_without_a_traceback(launched, tmp_path, capsys, command):
    (tmp_path / "taken").write_bytes(b"mine")
    assert cli.main(command) == 1
    assert capsys.readouterr().err.startswith("linefish: ")
    assert [path.name for path in tmp_path.iterdir()] == ["taken"]
    assert not launched


@pytest.mark.parametrize("readable", [True, False])
def test_lab_starts_though_its_record_is_held(launched, tmp_path, capsys, readable):
    assert cli.main(["lab", "mine", "--copy-only"]) == 0
    with held(tmp_path / "mine" / course.RECORD, readable=readable):
        assert cli.main(["lab", "mine", "--no-solutions"]) == 0
    assert launched == [(tmp_path / "mine", [])]
    assert f"Close {course.RECORD}" in capsys.readouterr().out


def test_a_held_pdf_is_named_before_the_build(launched, tmp_path, monkeypatch, capsys):
    monkeypatch.setitem(vars(teaching.publishing), "pdf", SimpleNamespace(require=lambda: None))
    monkeypatch.setattr(book, "build", lambda out, fresh: pytest.fail("The build began."))
    (tmp_path / "linefish.pdf").write_bytes(b"earlier")
    with held(tmp_path / "linefish.pdf"):
        assert cli.main(["book", "--pdf", "--out", "."]) == 1
    assert "Close linefish.pdf" in capsys.readouterr().err


def test_book_says_what_to_install(launched, monkeypatch, capsys):
    monkeypatch.setattr(book.importlib.util, "find_spec", lambda name: None)
    assert cli.main(["book"]) == 1
    assert 'pip install "jupyter-book' in capsys.readouterr().err


def test_copy_only_does_not_start_jupyterlab(launched, tmp_path, capsys):
    assert cli.main(["lab", "--copy-only", "mine"]) == 0
    assert (tmp_path / "mine" / "exercises" / "solutions" / "01-introduction.ipynb").is_file()
    assert cli.main(["lab", "--copy-only", "other", "--no-solution"]) == 1
    assert "cannot use --no-solution." in capsys.readouterr().err
    assert not (tmp_path / "other").exists()
    assert not launched


def test_solutions_are_withheld_until_handed_out(launched, tmp_path, monkeypatch, capsys):
    exercises = tmp_path / "mine" / "exercises"

    def shown(*options):
        assert cli.main(["lab", *options, str(exercises.parent), "--port", "1"]) == 0
        assert launched[-1] == (exercises.parent, ["--port", "1"])
        monkeypatch.chdir(exercises)
        solution("1.1")
        return "survival" in capsys.readouterr().out, (exercises / "solutions").exists()

    assert shown("--no-solutions") == shown() == (False, False)
    assert shown("--solutions") == shown() == (True, True)
    assert shown("--no-solutions") == (False, False)
    monkeypatch.chdir(tmp_path)
    solution("1.1")
    assert "survival" in capsys.readouterr().out


def test_the_pdf_is_checked_for_before_the_build_and_written_after(launched, monkeypatch, capsys):
    steps = []
    pdf = SimpleNamespace(
        require=lambda: steps.append("require"),
        write=lambda out: steps.append("write") or out / "linefish.pdf",
    )
    monkeypatch.setitem(vars(teaching.publishing), "pdf", pdf)
    monkeypatch.setattr(book, "build", lambda out, fresh: steps.append("build"))
    assert cli.main(["book"]) == cli.main(["book", "--pdf"]) == 0
    assert steps == ["build", "require", "build", "write"]
    assert capsys.readouterr().out.endswith("linefish.pdf\n")
