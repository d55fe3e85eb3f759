"""A notebook's commands, without a browser. tests/browser tries them in JupyterLab itself."""

import os
import subprocess
import sys
import venv

import pytest
from jupyter_client.manager import start_new_kernel

from linefish.teaching.workspace import shell
from tests.teaching.shells import COMMANDS, elsewhere, expected


@pytest.mark.filterwarnings("ignore:Proactor event loop")  # ZeroMQ's remark on Windows
def test_commands_in_a_kernel_reach_the_courses_python(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", elsewhere(tmp_path))
    monkeypatch.setenv("JUPYTER_PREFER_ENV_PATH", "1")
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    settings, said = shell.settings(tmp_path / "Région Côtière"), []
    manager, kernel = start_new_kernel(120, "python3", env=os.environ | settings)
    try:
        code = "\n".join(f"!{command}" for command in COMMANDS)
        kernel.execute_interactive(code, output_hook=said.append, timeout=120)
    finally:
        kernel.stop_channels()
        manager.shutdown_kernel(now=True)
    printed = "".join(message["content"].get("text", "") for message in said)
    assert [words for words in expected() if words not in printed] == [], printed


def test_an_environment_without_pip_borrows_that_of_its_python(tmp_path, monkeypatch):
    if subprocess.run([sys._base_executable, "-c", "import pip"], capture_output=True).returncode:
        pytest.skip("the Python behind this environment has no pip to lend")
    bare = tmp_path / "bare côte"
    venv.create(bare, symlinks=os.name != "nt")
    python = bare / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    monkeypatch.setenv("PATH", elsewhere(tmp_path))
    with monkeypatch.context() as patch:
        patch.setattr(sys, "executable", str(python))
        patch.setattr(shell.importlib.util, "find_spec", lambda name: None)
        settings = os.environ | shell.settings(tmp_path / "scripts")
    (site,) = bare.rglob("site-packages")
    (site / "marker-1.0.dist-info").mkdir()
    (site / "marker-1.0.dist-info" / "METADATA").write_bytes(b"Name: marker\nVersion: 1.0\n")
    listed = subprocess.run("pip freeze", shell=True, env=settings, capture_output=True)
    assert b"marker==1.0" in listed.stdout, listed.stderr
