import contextlib
import tempfile
from pathlib import Path

import pytest


@pytest.fixture(scope="module")
def short_folder():
    """Makes scratch folders. On Windows, start.py would refuse pytest's own as too long."""
    with contextlib.ExitStack() as made:
        yield lambda: Path(
            made.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
        ).resolve()
