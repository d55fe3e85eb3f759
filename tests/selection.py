"""Which tests run, and in what order. The root's conftest.py loads this as a plugin."""

from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]

# Every test in these counts as slow. They start in this order, so that no core ends alone.
SLOW = ("tests/browser", "tests/setting_up", "tests/searches", "tests/peers")
# A quick run takes every case of these, and only the first case of other tests.
IN_FULL = ("tests/promises", "tests/teaching/test_chapters.py")
BUILDS_THE_BOOK = "test_the_book_builds_small_and_names_no_path_of_the_builder"


def pytest_addoption(parser):
    parser.addoption(
        "--quick",
        action="store_true",
        help="leave out the notebooks, the slow tests, and all but the first case of most others",
    )


def pytest_configure(config):
    config.option.loadscopereorder = False  # or xdist starts with the files that have most tests


def within(path, places):
    return any(path.is_relative_to(ROOT / place) for place in places)


def pytest_ignore_collect(collection_path, config):
    if config.option.quick and (
        collection_path.suffix == ".ipynb" or within(collection_path, SLOW)
    ):
        return True
    return None


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(config, items):
    for item in items:
        if item.path.suffix == ".ipynb" or within(item.path, SLOW):
            item.add_marker("slow")
    yield  # -k and -m have their say
    kept = quick(items) if config.option.quick else once(items)
    config.hook.pytest_deselected(items=list(set(items) - set(kept)))
    items[:] = longest_first(kept)


def quick(items):
    first = {}
    for item in items:
        if not item.get_closest_marker("slow"):
            test = item.nodeid if within(item.path, IN_FULL) else item.nodeid.partition("[")[0]
            first.setdefault(test, item)
    return list(first.values())


def once(items):
    """If the book is to be built, which needs no browser, nbval need not run its notebooks too.

    The book has no live widgets, so nbval keeps the chapter that has the form as well as explorers.
    """
    if not any(item.name == BUILDS_THE_BOOK for item in items):
        return items
    built = {path for path in in_the_book() if b"upload(" not in path.read_bytes()}
    return [item for item in items if item.path not in built]


def in_the_book():
    from sphinx_external_toc.parsing import parse_toc_yaml

    toc = parse_toc_yaml(ROOT / "_toc.yml")
    return {path for name in [*toc, *toc.globs()] for path in ROOT.glob(f"{name}.ipynb")}


def longest_first(items):
    """The slow folders, then the other files with a slow test, then the rest. Files stay whole."""
    slow = {item.path for item in items if item.get_closest_marker("slow")}

    def rank(path):
        places = [not within(path, [place]) for place in SLOW]
        return *places, path.suffix == ".ipynb", path not in slow

    ranks = {path: rank(path) for path in {item.path for item in items}}
    return sorted(items, key=lambda item: ranks[item.path])
