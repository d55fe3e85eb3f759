"""The `compare` fixture, and the check of its rows against the validation page.

Each test must find its rows on the page. Once all of a file's comparisons have run in one
process, as they do under `--dist loadfile`, the page must have no other row for that file.
A misprint must find its printed value in the errata, as the page does not show it.
"""

import pytest

from tests.published import errata, page
from tests.published.comparison import Comparison

FILES = {}  # for each file, the rows of each of its comparing tests; None until the test passes


@pytest.fixture
def compare():
    return Comparison()


@pytest.hookimpl(wrapper=True, trylast=True)
def pytest_make_collect_report():
    """Note every comparing test, before -k or --lf leaves any out."""
    report = yield
    for item in report.result:
        if "compare" in getattr(item, "fixturenames", ()):
            FILES.setdefault(item.path.stem, {})[item.name] = None
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    result = yield
    if "compare" in getattr(item, "fixturenames", ()):
        file, tests = item.path.stem, FILES[item.path.stem]
        if file not in page.HEADINGS:
            pytest.fail(f"Give {file} a section in SOURCES, in page.py.", pytrace=False)
        tests[item.name] = item.funcargs["compare"].rows
        whole = None not in tests.values()
        rows = [row for found in tests.values() for row in found or ()]
        if writer := item.config.pluginmanager.get_plugin("validation_writer"):
            if whole:
                writer.sections[file] = rows
            return result
        listed = page.parse(page.PAGE.read_text(encoding="utf-8"))[file]
        stale = page.unmatched(tests[item.name], listed)
        if stale := stale or (whole and page.unmatched(listed, rows)):
            message = f"{page.PAGE.name} is out of date. Run `{page.COMMAND}`.\n{stale}"
            pytest.fail(message, pytrace=False)
        if lacking := errata.lacking(file, tests[item.name]):
            pytest.fail(f"{errata.PAGE.name} has no row for {lacking}", pytrace=False)
    return result
