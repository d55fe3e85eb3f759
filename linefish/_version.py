"""The version, for the package, its reports and its wheel."""

__version__ = "0.1.0"
