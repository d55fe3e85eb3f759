"""Sets linefish up in a private environment, .venv, and runs it. It needs nothing but Python.

python3 start.py [DIR]    open the course
python3 start.py assess   assess a stock; add --help for the options
python3 start.py mark DIR mark a class's notebooks
python3 start.py test     run the tests
python3 start.py book     build the book
python3 start.py lint     run ruff and mypy
"""

from __future__ import annotations

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = str(VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))


def works(*command: str) -> bool:
    """Whether a command runs without error."""
    try:
        return subprocess.run(command, capture_output=True, check=False).returncode == 0
    except OSError:
        return False


def find_pip() -> list[str]:
    """Make the environment if it is missing, and return a pip command that installs into it."""
    if not works(PYTHON, "-c", "pass"):
        subprocess.run([sys.executable, "-m", "venv", "--without-pip", str(VENV)], check=True)
    if works(PYTHON, "-m", "pip", "--version") or works(PYTHON, "-m", "ensurepip"):
        return [PYTHON, "-m", "pip"]
    # Debian and Ubuntu ship Python without ensurepip, but their own pip can fill an environment.
    outside = [sys.executable, "-m", "pip", "--python", PYTHON]
    if works(*outside, "--version"):
        return outside
    sys.exit("This Python has no pip. On Debian or Ubuntu, run: sudo apt install python3-venv")


def set_up(extra: str | None) -> None:
    """Install what is needed. Once that is done, later starts need no network."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamp = VENV / f"linefish-{extra or 'course'}.txt"
    if stamp.exists() and stamp.read_text("ascii") == wanted and works(PYTHON, "-c", "pass"):
        return
    print("Setting up. The first time, this downloads about 120 MB.", flush=True)
    install = [*find_pip(), "install", "--retries", "10", "--disable-pip-version-check"]
    if subprocess.call([*install, "-e", f".[{extra}]" if extra else "."], cwd=ROOT):
        sys.exit(
            "The set-up did not finish. Run the same command again: finished downloads are kept."
        )
    stamp.write_text(wanted, "ascii")


def run(*arguments: str, cwd: Path | None = None) -> int:
    """Run a module in the environment, and leave Ctrl+C for it to deal with."""
    with subprocess.Popen([PYTHON, "-m", *arguments], cwd=cwd) as process:
        while True:
            try:
                return process.wait()
            except KeyboardInterrupt:
                continue


def main(arguments: list[str]) -> int:
    """Set up, then do the job named first; with none named, open the course."""
    if sys.version_info < (3, 11):  # noqa: UP036 - this file must explain itself to older ones
        sys.exit(f"linefish needs Python 3.11 or newer, and this is {sys.version.split()[0]}.")
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    named = arguments[:1] in (["lab"], ["assess"], ["mark"], ["test"], ["book"], ["lint"])
    job, rest = (arguments[0], arguments[1:]) if named else ("lab", arguments)
    extra = "pdf" if job == "book" and "--pdf" in rest else job
    set_up(None if job in ("lab", "assess", "mark") else extra)
    if job == "test":
        return run(
            "pytest", "-n", "auto", "--maxprocesses", "4", "--dist", "loadfile", *rest, cwd=ROOT
        )
    if job == "lint":
        steps = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"])
        return max([run(*step, cwd=ROOT) for step in steps])
    # A command that linefish prints must begin as this one did.
    script = f'"{sys.argv[0]}"' if " " in sys.argv[0] else sys.argv[0]
    os.environ["LINEFISH_COMMAND"] = f"{'py' if os.name == 'nt' else 'python3'} {script}"
    return run("linefish", job, *rest)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
