"""Files are written whole or not at all, and by one function."""

import ast
import errno
import os
import re
from pathlib import Path

import pytest

from linefish._common import _files
from tests.held import held
from tests.support import ROOT

WRITES = re.compile(
    r"\.(write_(text|bytes)|touch|unlink|to_(excel|pickle|parquet)|savefig|savetxt|savez?)\("
    r"|\.to_(csv|json|html)\((?!\)|\w+=)|\bshutil\.(copy|move)|\bos\.(replace|rename|remove)\("
    r"|\bopen\(.*'[rbt]*[wxa+][bt+]*'|\.replace\([\w.]+\)|\bExcelWriter\("
)
# These write only in a temporary folder of their own.
SCRATCH = {
    "teaching/marking/rerun.py": ("(scratch / ", "shutil.copyfile(path, copy)"),
    "teaching/marking/worker.py": ("(scratch / ", "Path(folder, DONE)"),
    "teaching/publishing/sphinx_extension.py": ("path.unlink()",),
    "teaching/publishing/cache.py": ("(folder / 'lock').open(", "held.enter_context(", "_lock("),
}
# These write to memory, or are the assessment's own `save`.
HARMLESS = re.compile(r"\.save(fig)?\(file\b|\b(assessment|folders|found)\.save\(")


def writers(code):
    calls = [ast.unparse(node) for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Call)]
    return [call for call in calls if WRITES.search(call) and not HARMLESS.search(call)]


def test_every_writer_uses_the_one_function():
    found = []
    for path in (ROOT / "linefish").rglob("*.py"):
        if (name := path.relative_to(ROOT / "linefish").as_posix()) != "_common/_files.py":
            calls = writers(path.read_bytes())
            found += [(name, call) for call in calls if not call.startswith(SCRATCH.get(name, ()))]
    assert found == []


@pytest.mark.parametrize(
    "code", ["p.write_text(t)", 'open(p, "w")', 'p.open("xb")', "t.to_csv(p)", "draft.replace(p)"]
)
def test_another_writer_would_be_noticed(code):
    assert writers(code)


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.fixture
def files(tmp_path):
    """Two old files, and what is to be written: both of them, and one in a new folder."""
    for name in ("a.txt", "b.xlsx"):
        (tmp_path / name).write_bytes(b"old")
    return {tmp_path / name: b"new" for name in ("a.txt", "deep/er/c.txt", "b.xlsx")}


OLD = {"a.txt": b"old", "b.xlsx": b"old"}
NEW = {"a.txt": b"new", "b.xlsx": b"new", "c.txt": b"new", "deep": False, "er": False}


def test_a_check_leaves_no_trace_and_a_write_only_its_files(files, tmp_path):
    _files.check(files)
    assert contents(tmp_path) == OLD
    _files.write(files)
    assert contents(tmp_path) == NEW


@pytest.mark.parametrize("readable", [True, False])
@pytest.mark.parametrize("action", [_files.check, _files.write])
def test_a_held_file_is_named_and_nothing_changes(files, tmp_path, action, readable):
    with held(tmp_path / "b.xlsx", readable=readable), pytest.raises(PermissionError) as caught:
        action(files)
    assert str(caught.value).endswith("open in another program. Close b.xlsx, and try again.")
    assert "Error" not in str(caught.value)
    assert contents(tmp_path) == OLD


def test_a_file_that_is_opened_at_the_last_moment_undoes_the_rest(files, tmp_path, monkeypatch):
    monkeypatch.setattr(_files, "_require_free", lambda path: None)
    with held(tmp_path / "b.xlsx"), pytest.raises(_files.LockedError, match=r"Close b\.xlsx"):
        _files.write(files)
    assert contents(tmp_path) == OLD


def test_what_cannot_be_undone_is_named(files, tmp_path, monkeypatch):
    replace, calls = Path.replace, []

    def once(draft, target):
        calls.append(target)
        if len(calls) > 1:
            raise OSError(errno.EIO, "The device has gone")
        replace(draft, target)

    monkeypatch.setattr(Path, "replace", once)
    with pytest.raises(OSError, match=r"has gone.*do not match.*a\.txt$"):
        _files.write(files)


def test_a_file_that_is_soon_let_go_is_written(files, tmp_path, monkeypatch):
    with held(tmp_path / "b.xlsx") as file:
        monkeypatch.setattr(_files.time, "sleep", lambda seconds: file.close())
        _files.write(files)
    assert contents(tmp_path) == NEW


def test_a_file_that_has_its_content_is_not_touched(files, tmp_path):
    with held(tmp_path / "b.xlsx"):
        _files.write(files | {tmp_path / "b.xlsx": b"old"})
    assert contents(tmp_path) == NEW | {"b.xlsx": b"old"}


@pytest.mark.parametrize("windows", [True, False])
@pytest.mark.parametrize("action", [_files.check, _files.write])
@pytest.mark.parametrize(
    ("code", "words"),
    [
        (errno.ENOSPC, "the disk is full"),
        (errno.EACCES, "its folder is read-only"),
        (errno.EROFS, "its folder is read-only"),
        (errno.ENAMETOOLONG, "its path is too long"),
    ],
)
def test_other_causes_are_told_apart(files, tmp_path, monkeypatch, windows, action, code, words):
    write = Path.write_bytes

    def failing(path, content):
        write(path, content[:1])
        if path.parent.name == "er":
            raise OSError(code, os.strerror(code))

    monkeypatch.setattr(_files, "WINDOWS", windows)
    monkeypatch.setattr(Path, "write_bytes", failing)
    with pytest.raises(OSError, match=rf"c\.txt cannot be written: {words}") as caught:
        action(files)
    assert caught.value.errno == code
    assert not isinstance(caught.value, _files.LockedError)
    assert contents(tmp_path) == OLD


def test_a_read_only_file_is_not_said_to_be_open(files, tmp_path, monkeypatch):
    monkeypatch.setattr(_files, "WINDOWS", True)
    monkeypatch.setattr(os, "access", lambda path, mode: path.name != "b.xlsx")  # root may write
    with pytest.raises(_files.LockedError, match=r"b\.xlsx cannot be replaced: it is marked read"):
        _files.write(files)
    assert contents(tmp_path) == OLD


def test_a_file_and_a_folder_are_not_taken_for_each_other(files, tmp_path):
    with pytest.raises(OSError, match=r"a\.txt is a file, not a folder"):
        _files.write({tmp_path / "a.txt" / "inside" / "c.txt": b""})
    with pytest.raises(OSError, match="not an ordinary file"):
        _files.write({tmp_path: b""})
    assert contents(tmp_path) == OLD


@pytest.mark.skipif(os.name != "nt", reason="other systems accept these names")
@pytest.mark.parametrize("name", ["why?", 'report"', "nul"])
def test_a_name_that_windows_refuses_is_explained(tmp_path, name):
    with pytest.raises(OSError, match="Windows does not accept"):
        _files.check([tmp_path / name / "report.html"])
