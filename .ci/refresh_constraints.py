"""Rewrites constraints.txt, and checks that it has wheels wherever start.py would set up.

It needs the packages uv and packaging. Options pass to uv: with --upgrade every version is renewed,
and with none the versions stay unless pyproject.toml rules them out.
"""

import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path
from typing import Any

from packaging import tags
from packaging.markers import Marker
from packaging.utils import parse_wheel_filename

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

import start  # noqa: E402

HEADER = "# The versions that start.py installs. Written by .ci/refresh_constraints.py.\n"


def linux(machine: str) -> list[str]:
    """The wheels that glibc 2.28 takes."""
    named = [f"manylinux{year}_{machine}" for year in (1, 2010, 2014)]
    return named + [f"manylinux_2_{minor}_{machine}" for minor in range(5, 29)]


# For each system as sysconfig names it: sys.platform, its processor, and the wheels that it takes.
SYSTEMS = {
    "win-amd64": ("win32", "AMD64", ["win_amd64"]),
    "win-arm64": ("win32", "ARM64", ["win_arm64"]),
    "macosx-13.0-x86_64": ("darwin", "x86_64", list(tags.mac_platforms((13, 0), "x86_64"))),
    "macosx-13.0-arm64": ("darwin", "arm64", list(tags.mac_platforms((13, 0), "arm64"))),
    "linux-x86_64": ("linux", "x86_64", linux("x86_64")),
    "linux-aarch64": ("linux", "aarch64", linux("aarch64")),
}


def resolve(out: Path, *options: str) -> str:
    """Have uv choose pip and the packages of every extra, for every system."""
    command = [sys.executable, "-m", "uv", "pip", "compile", "pyproject.toml", "-", "--all-extras"]
    command += ["--universal", "--python-version", "3.11", "--only-binary", ":all:", "--quiet"]
    command += ["--no-header", "--no-annotate", "--output-file", str(out), *options]
    subprocess.run(command, input=b"pip", cwd=ROOT, check=True)
    return out.read_text("utf-8")


def without_wheels(packages: list[dict[str, Any]], system: str, minor: int) -> list[str]:
    """The packages that a system and a Python need, and have no wheel of."""
    platform, machine, wheels = SYSTEMS[system]
    facts = {
        "sys_platform": platform,
        "os_name": "nt" if platform == "win32" else "posix",
        "platform_machine": machine,
        "python_version": f"3.{minor}",
        "python_full_version": f"3.{minor}.9",
    }
    taken = {
        *tags.cpython_tags((3, minor), [f"cp3{minor}"], wheels),
        *tags.compatible_tags((3, minor), f"cp3{minor}", wheels),
    }
    return [
        package["name"]
        for package in packages
        if "marker" not in package or Marker(package["marker"]).evaluate(facts)
        if not any(
            taken & parse_wheel_filename(wheel["url"].rpartition("/")[2])[3]
            for wheel in package["wheels"]
        )
    ]


def main() -> int:
    """Return 1 if start.py accepts a Python that lacks a wheel."""
    constraints = ROOT / "constraints.txt"
    constraints.write_bytes((HEADER + resolve(constraints, *sys.argv[1:])).encode())
    with tempfile.TemporaryDirectory() as folder:  # a lock file lists each version's wheels
        lock = resolve(Path(folder) / "pylock.toml", "--constraints", constraints.name)
    packages, failed = tomllib.loads(lock)["packages"], False
    for system in SYSTEMS:
        for minor in range(11, start.NEWEST[1] + 2):
            lacking = without_wheels(packages, system, minor)
            refused = start.objection((3, minor), system, "")
            failed |= bool(lacking and not refused)
            found = f"no wheel of {', '.join(lacking)}" if lacking else "all wheels"
            print(f"{system:20} 3.{minor}  {'refused ' if refused else 'accepted'}  {found}")
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
