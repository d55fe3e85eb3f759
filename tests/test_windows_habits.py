"""What a Windows laptop does to users' files and commands, tried on any system."""

import io
import sys

import pytest

import linefish as lf
from linefish import cli
from linefish._common import _files
from linefish.assessment.options import quoted
from linefish.io.grid import named_file
from tests.held import held


@pytest.mark.parametrize("read", [lf.assess, lf.io.read_fish])
def test_excels_lock_file_is_not_read_as_data(read, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (lock := tmp_path / "~$fish.xlsx").write_bytes(b"\x03Ana".ljust(165))
    for given in lock, lock.name, named_file(lock.name, lock.read_bytes()):
        with pytest.raises(lf.DataError, match=r"lock file.*Use fish\.xlsx"):
            read(given)


@pytest.mark.parametrize(
    ("read", "error"), [(lf.assess, PermissionError), (lf.io.read_fish, lf.DataError)]
)
def test_a_file_of_data_that_is_held_shut_is_named(read, error, tmp_path):
    (path := tmp_path / "fish.csv").write_bytes(b"Length\n30\n")
    with held(path, readable=False), pytest.raises(error, match=r"Close fish\.csv, and try again"):
        read(path)


@pytest.mark.parametrize(
    ("word", "typed"),
    [
        ("mature=Mature (%)", '"mature=Mature (%)"'),
        ("C:\\Fish & chips!\\", '"C:\\Fish & chips!\\\\"'),
        ("it's $5", "'it''s $5'"),
        ("%PATH%", "'%PATH%'"),
    ],
)
def test_a_suggested_command_is_quoted_for_windows(monkeypatch, word, typed):
    monkeypatch.setattr(_files, "WINDOWS", True)
    assert quoted(word) == typed


@pytest.mark.parametrize("command", [["assess", "--help"], ["lab", "--copy-only", "ψάρι"]])
def test_output_can_be_piped_in_a_code_page(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "stdout", pipe := io.TextIOWrapper(io.BytesIO(), "cp437"))
    with pytest.raises(SystemExit, match=r"^0$"):
        sys.exit(cli.main(command))
    pipe.flush()
    assert pipe.buffer.getvalue()
