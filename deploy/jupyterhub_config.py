"""JupyterHub for a class on one Linux server. The recipe is in manual/workshop/classroom.md.

Each member of the group ``linefish`` signs in with the password of their account on the server,
and works in their own copy of the course. Start the Hub as root, in a folder that only root can
read: it keeps its database and its cookie secret there.
"""

import os
import stat
import sys
from pathlib import Path
from typing import Any

from tornado.web import HTTPError

c = get_config()  # noqa: F821 - JupyterHub provides it

# Only the server itself can reach this address. To open the Hub to the class, replace the line
# with the three below it, and give your own certificate. Passwords must not travel without one.
c.JupyterHub.bind_url = "http://127.0.0.1:8000"
# c.JupyterHub.bind_url = "https://0.0.0.0:443"
# c.JupyterHub.ssl_cert = "/srv/linefish/fullchain.pem"
# c.JupyterHub.ssl_key = "/srv/linefish/privkey.pem"

c.Authenticator.allowed_groups = {"linefish"}
# Otherwise someone who has signed in once could still do so after leaving the group.
c.Authenticator.allow_existing_users = False

# Change --no-solutions to --solutions to hand out the worked exercises too.
COPY = "linefish lab linefish-course --copy-only --no-solutions"

# The copy is made as the learner, in their home, so root never writes where a learner can.
# The umask keeps their files private even outside the home. "$@" is the list of arguments below.
c.Spawner.cmd = ["/bin/sh", "-c", f'umask 077 && {COPY} && exec jupyterhub-singleuser "$@"', "sh"]
c.Spawner.args = [
    "--ServerApp.root_dir=linefish-course",
    # A kernel's output is not encrypted, and a TCP port is open to every account on the server.
    "--KernelManager.transport=ipc",
    # Bytes in one upload to chapter 10's form. Jupyter's own limit is 10 MiB.
    '--ServerApp.tornado_settings={"websocket_max_message_size": 300000000}',
    "--LabApp.extension_manager=readonly",
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
]
c.Spawner.default_url = "/lab/tree/manual/01-introduction.ipynb"
c.Spawner.environment = {
    "PATH": os.pathsep.join([str(Path(sys.executable).parent), os.defpath]),
    "OPENBLAS_NUM_THREADS": "1",  # or each kernel starts a thread for every core
}
c.Spawner.http_timeout = 180  # a whole class signs in at once


def require_private_home(spawner: Any) -> None:
    """Refuse to start a learner's server while other accounts can enter their home."""
    home = Path(f"~{spawner.user.name}").expanduser()
    if home.stat().st_mode & (stat.S_IRWXG | stat.S_IRWXO):
        error = HTTPError(403, "Other accounts can open %s", home)
        # The Hub logs the error's own text, and shows the learner this one.
        error.jupyterhub_message = (
            f"Other accounts can open {home}. Ask the instructor to run: sudo chmod 700 {home}"
        )
        raise error


c.Spawner.pre_spawn_hook = require_private_home
