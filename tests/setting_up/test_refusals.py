"""What start.py refuses before it downloads, the causes that it names, and its constraints."""

import ast
import errno
import importlib.metadata
import os
import subprocess
import sys
import tomllib
from pathlib import Path
from types import SimpleNamespace

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import start
from tests.support import ROOT


@pytest.fixture
def tmp_path(short_folder):
    return short_folder()


@pytest.fixture
def refusal(monkeypatch, tmp_path):
    """Why a start stops. It may run no program, so it cannot have downloaded anything."""

    def stopped(env=tmp_path / "env"):
        monkeypatch.setenv("LINEFISH_ENV", str(env))
        monkeypatch.setattr(start, "watch", pytest.fail)
        with pytest.raises(SystemExit) as stop:
            start.main([])
        return stop.value.code

    return stopped


def pretend(monkeypatch, *, version=(3, 13), system="win-amd64", bits=64, free=0, name="cpython"):
    facts = {"version_info": version, "maxsize": 2 ** (bits - 1) - 1}
    facts["implementation"] = SimpleNamespace(name=name)
    monkeypatch.setattr(start, "sys", SimpleNamespace(**vars(sys) | facts))
    build = SimpleNamespace(get_platform=lambda: system, get_config_var=lambda name: free)
    monkeypatch.setattr(start, "sysconfig", build)


@pytest.mark.parametrize(
    ("python", "words"),
    [
        ({"bits": 32, "system": "win32"}, "a 32-bit Python"),
        ({"free": 1}, "a free-threaded Python"),
        ({"name": "pypy"}, "pypy"),
        ({"version": (3, start.NEWEST[1] + 1)}, "is newer than the packages"),
        ({"version": (3, 11), "system": "win-arm64"}, "Python 3.11 on an ARM64 processor"),
    ],
)
def test_a_python_without_wheels_is_told_what_to_install(refusal, monkeypatch, python, words):
    pretend(monkeypatch, **python)
    said = refusal()
    assert words in said
    assert f"Install the usual 64-bit Python {start.ADVISED}" in said


@pytest.mark.parametrize("system", ["win-amd64", "win-arm64", "macosx-12.0-arm64", "linux-x86_64"])
def test_the_python_that_is_advised_is_accepted(monkeypatch, system):
    pretend(monkeypatch, version=tuple(map(int, start.ADVISED.split("."))), system=system)
    start.check_computer(Path("env"))


def test_a_path_too_long_for_windows_is_refused(refusal, monkeypatch, tmp_path):
    monkeypatch.setattr(start, "WINDOWS", True)
    start.check_computer(Path("x" * start.LONGEST_PATH))
    assert "too long for Windows" in refusal(tmp_path / ("x" * start.LONGEST_PATH))


def test_the_longest_path_leaves_room_for_every_installed_file():
    files = [file for found in importlib.metadata.distributions() for file in found.files or []]
    deepest = max(len(os.path.normpath(f"/Lib/site-packages/{file}")) for file in files)
    assert 100 < deepest <= 259 - start.LONGEST_PATH


def test_a_disk_without_room_is_refused(refusal, monkeypatch):
    monkeypatch.setattr(start.shutil, "disk_usage", lambda path: SimpleNamespace(free=3 * 10**8))
    assert "the disk has 300 MB" in refusal()


def test_a_disk_that_fills_is_named(refusal, monkeypatch):
    def full(*arguments, **record):
        raise OSError(errno.ENOSPC, "Aucun espace disponible")

    monkeypatch.setattr(start, "write", full)
    assert "The disk is full" in refusal()


def test_an_environment_does_not_delete_the_python_that_is_running(refusal, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "prefix", str(tmp_path / "env"))
    assert "deactivate" in refusal()


@pytest.mark.parametrize(
    ("error", "words", "tries"),
    [
        ("OSError: [Errno 28] No space left on device", "The disk is full", 1),
        ("OSError: [WinError 32] Le processus ne peut pas", "is in use", 1),
        ("this system does not have Windows Long Path support", "too long", 1),
        ("[SSL: CERTIFICATE_VERIFY_FAILED] certificate has expired", "the computer's date", 1),
        ("Retrying after a broken connection. No matching distribution", "same command", 5),
    ],
)
def test_pips_failure_is_named_and_repeated_only_if_that_may_help(
    tmp_path, capsys, error, words, tries
):
    pip = [sys.executable, "-c", f"import sys; sys.exit({error!r} if 'install' in sys.argv else 0)"]
    with pytest.raises(start.SetUpError, match=words):
        start.fetch(tmp_path, pip, ["install"], ["numpy"])
    assert capsys.readouterr().err.count(error) == tries


def test_an_old_python_is_told_so():
    ast.parse((ROOT / "start.py").read_bytes(), feature_version=(3, 6))
    code = (
        "import runpy, sys; sys.version_info, sys.version = (3, 8), '3.8.10 (default)';"
        "sys.modules['tomllib'] = None; runpy.run_path('start.py')"
    )
    ran = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True)
    assert ran.stderr.strip() == b"linefish needs Python 3.11 or newer, and this is 3.8.10."


def test_the_constraints_pin_every_requirement_and_name_no_address():
    lines = (ROOT / "constraints.txt").read_text("ascii").splitlines()
    assert not [line for line in lines if "://" in line or line.startswith("-")]
    pins = [Requirement(line) for line in lines if not line.startswith("#")]
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    wanted = ["pip", *project["tool"]["uv"]["constraint-dependencies"]]
    for extra in [None, *project["project"]["optional-dependencies"]]:
        wanted += start.requirements(extra)
    for needed in map(Requirement, wanted):
        own = [pin for pin in pins if pin.name == canonicalize_name(needed.name)]
        assert own, f"{needed} is not pinned: run .ci/refresh_constraints.py"
        assert all(str(pin.specifier).removeprefix("==") in needed.specifier for pin in own), needed
