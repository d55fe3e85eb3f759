"""Run the comparisons, and write the validation page if they all pass.

Given test files, by name or by path, it reruns only those and keeps the page's other rows.
"""

import sys
from pathlib import Path

import pytest

from tests.published import page


class Writer:
    """A plugin to which conftest.py hands the rows, in place of checking them against the page."""

    def __init__(self):
        self.__name__, self.sections = "validation_writer", {}

    def pytest_collection_modifyitems(self, items):
        items[:] = [item for item in items if "compare" in getattr(item, "fixturenames", ())]


def main(names):
    files = [Path(name).stem for name in names] or list(page.HEADINGS)
    if unknown := [file for file in files if file not in page.HEADINGS]:
        sys.exit(f"SOURCES, in page.py, has no section for {', '.join(unknown)}.")
    writer, folder = Writer(), Path(__file__).parent
    paths = [folder / f"{file}.py" for file in files] if names else [folder]
    if pytest.main(["-q", *map(str, paths)], plugins=[writer]):
        sys.exit("The page is unchanged, because the tests did not pass.")
    if missing := [file for file in files if file not in writer.sections]:
        sys.exit(f"The page is unchanged, because no rows came from {', '.join(missing)}.")
    kept = page.parse(page.PAGE.read_text(encoding="utf-8")) if names else {}
    page.PAGE.write_text(page.render(kept | writer.sections), encoding="utf-8", newline="\n")
    print(f"Wrote {page.PAGE}")


if __name__ == "__main__":
    main(sys.argv[1:])
