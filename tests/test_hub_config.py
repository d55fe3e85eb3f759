"""The parts of the JupyterHub and Binder configurations that can be run without either."""

import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from jupyter_server.serverapp import ServerApp
from tornado.web import HTTPError
from traitlets.config.loader import PyFileConfigLoader

from linefish.teaching.workspace.lab import LARGEST_UPLOAD
from tests.support import ROOT

pytestmark = pytest.mark.skipif(os.name != "posix", reason="JupyterHub does not run on Windows")


@pytest.fixture
def spawner():
    deploy = Path(__file__).parents[1] / "deploy"
    return PyFileConfigLoader("jupyterhub_config.py", str(deploy)).load_config().Spawner


@pytest.mark.slow
def test_a_learners_server_starts_on_a_private_copy_of_the_course(spawner, tmp_path):
    server = tmp_path / "jupyterhub-singleuser"
    server.write_bytes(b'#!/bin/sh\nprintf "%s\\n" "$@" > arguments\n')
    server.chmod(0o700)
    script = tmp_path / "linefish"  # pip makes this for a Hub, but start.py does not
    script.write_bytes(os.fsencode(f'#!/bin/sh\nexec "{sys.executable}" -m linefish "$@"\n'))
    script.chmod(0o700)
    path = os.pathsep.join([str(tmp_path), spawner.environment["PATH"]])
    subprocess.run(
        [*spawner.cmd, *spawner.args], cwd=tmp_path, env=os.environ | {"PATH": path}, check=True
    )
    arguments = (tmp_path / "arguments").read_text("ascii").splitlines()
    assert arguments == spawner.args
    course = tmp_path / dict(word.split("=") for word in arguments)["--ServerApp.root_dir"]
    first = course / spawner.default_url.removeprefix("/lab/tree/")
    assert first.stat().st_mode & 0o777 == 0o600
    assert not (course / "exercises" / "solutions").exists()


@pytest.mark.parametrize("mode", [0o755, 0o750, 0o701])
def test_a_home_that_others_can_enter_is_refused(spawner, tmp_path, monkeypatch, mode):
    monkeypatch.setenv("HOME", str(tmp_path))
    learner = SimpleNamespace(user=SimpleNamespace(name=""))  # a bare ~ is HOME
    tmp_path.chmod(mode)
    with pytest.raises(HTTPError, match="Other accounts") as refusal:
        spawner.pre_spawn_hook(learner)
    assert f"chmod 700 {tmp_path}" in refusal.value.jupyterhub_message
    tmp_path.chmod(0o700)
    spawner.pre_spawn_hook(learner)


def test_the_hub_takes_uploads_as_large_as_the_lab_does(spawner):
    server = ServerApp()
    server.parse_command_line([word for word in spawner.args if "root_dir" not in word])
    assert server.tornado_settings == {"websocket_max_message_size": LARGEST_UPLOAD}


def test_binder_takes_uploads_as_large_as_the_lab_does(tmp_path):
    home = os.environ | {"HOME": str(tmp_path)}
    subprocess.run(["sh", ".binder/postBuild"], cwd=ROOT, env=home, check=True)
    loader = PyFileConfigLoader("jupyter_server_config.py", str(tmp_path / ".jupyter"))
    server = ServerApp(config=loader.load_config())
    assert server.tornado_settings == {"websocket_max_message_size": LARGEST_UPLOAD}
