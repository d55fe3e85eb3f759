"""Settings for all tests, docstring examples included."""

import os
import sys

import pytest
from hypothesis import settings

pytest_plugins = ["tests.selection"]

settings.register_profile("seeded", derandomize=True, max_examples=25, deadline=None, database=None)
settings.load_profile("seeded")

# Tests run side by side, so a pool of threads in each would only contend.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(autouse=True, scope="session")
def _no_windows():
    import matplotlib

    matplotlib.use("agg")


@pytest.fixture(autouse=True, scope="session")
def _a_cache_of_their_own(tmp_path_factory):
    os.environ["LINEFISH_CACHE"] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    if "matplotlib.pyplot" in sys.modules:
        sys.modules["matplotlib.pyplot"].close("all")
