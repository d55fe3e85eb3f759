"""Starts JupyterLab on a course folder."""

from __future__ import annotations

import os
import secrets
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from . import shell
from .course import FIRST_CHAPTER

# Bytes in one upload to a form. It is above the readers' own limit, which they can put into words.
LARGEST_UPLOAD = 300_000_000


def split_folder(arguments: Sequence[str]) -> tuple[str | None, list[str]]:
    """Pick the folder out from among JupyterLab's options, some of which take a value."""
    from jupyter_server import serverapp
    from jupyterlab.labapp import LabApp

    flags = {*LabApp.flags, *serverapp.flags}
    for place, word in enumerate(arguments):
        before = arguments[place - 1] if place else ""
        is_value = before.startswith("-") and "=" not in before and before.lstrip("-") not in flags
        if not word.startswith("-") and not is_value:
            return word, [*arguments[:place], *arguments[place + 1 :]]
    return None, list(arguments)


def launch(folder: Path, options: Sequence[str]) -> None:
    """Run JupyterLab until it is stopped.

    The address and the token are set here so that an old Jupyter configuration file cannot open
    the server to others. Only an option on the command line overrides them.
    """
    from jupyterlab.labapp import LabApp

    token = os.environ.get("JUPYTER_TOKEN") or secrets.token_hex(24)
    ours = {
        "ServerApp.ip": "127.0.0.1",
        "IdentityProvider.token": token,
        "ServerApp.root_dir": str(folder),
        "LabApp.default_url": f"/lab/tree/{FIRST_CHAPTER}",
        # The usual one calls on the internet, which a workshop may not have.
        "LabApp.extension_manager": "readonly",
    }
    theirs = {
        word.lstrip("-").partition("=")[0].rpartition(".")[2] for word in options if word[:1] == "-"
    }
    settings = [f"--{k}={v}" for k, v in ours.items() if k.rpartition(".")[2] not in theirs]
    # Prefer this environment's kernel, which has linefish, to any other called python3.
    os.environ.setdefault("JUPYTER_PREFER_ENV_PATH", "1")
    server = LabApp.initialize_server(argv=[*settings, *options])
    if server.identity_provider.token == token:
        server.identity_provider.token_generated = True  # so the address is printed with it
    server.web_app.settings["page_config_hook"] = _without_announcements
    server.web_app.settings.setdefault("websocket_max_message_size", LARGEST_UPLOAD)
    with tempfile.TemporaryDirectory(prefix="linefish-lab-", ignore_cleanup_errors=True) as name:
        os.environ.update(shell.settings(Path(name)))  # the kernels inherit them
        server.start()


def _without_announcements(handler: object, page: dict[str, Any]) -> dict[str, Any]:
    """Spare the learner JupyterLab's question about news, which it would fetch online."""
    disabled = [*page.get("disabledExtensions", []), "@jupyterlab/apputils-extension:announcements"]
    return {**page, "disabledExtensions": disabled}
