"""Methods for assessing line fisheries from little data, and the course that teaches them.

Submodules load on first use; ``__init__.pyi`` lists the public names.
"""

import sys

import lazy_loader

from . import _former_paths
from ._version import __version__ as __version__

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
sys.meta_path.append(_former_paths.Finder())
