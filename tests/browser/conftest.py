import os
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from linefish.teaching.publishing import pdf
from linefish.teaching.publishing.book import BookError

# Whatever reaches past the printed column, or past the edge of a box that would cut it off.
LAYOUT = """() => {
  const column = document.body.getBoundingClientRect(), text = document.createRange();
  const past = ({left, right, width}) =>
    width && (left < column.left - 2 || right > column.right + 2);
  const items = document.querySelectorAll("body *:not(mjx-math *, pre *)");
  const overflowing = [...items].filter((item) => {
    text.selectNodeContents(item);
    const cut = getComputedStyle(item).overflowX !== "visible"
      && item.scrollWidth > item.clientWidth + 1;
    return cut || past(item.getBoundingClientRect())
      || (item.matches("p, pre, h1, h2, h3") && past(text.getBoundingClientRect()));
  }).map((item) => item.outerHTML.slice(0, 200));
  const zooms = [...document.querySelectorAll("[style*=zoom]")].map((item) => item.style.zoom);
  const untypeset = document.querySelectorAll(".math:not(:has(mjx-math)), mjx-merror").length;
  return {overflowing, untypeset, column: column.width, smallest: Math.min(1, ...zooms)};
}"""


@pytest.fixture(scope="session")
def chromium():
    try:
        return pdf._browser()
    except BookError as error:
        stop = pytest.fail if os.environ.get("LINEFISH_REQUIRE_BROWSER") else pytest.skip
        stop(f"These tests need a browser. {error}")


@pytest.fixture(scope="module")
def browser(chromium):
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=60_000)  # a busy machine is slow, not wrong

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=pdf._QUIET)


@pytest.fixture
def page(browser):
    """A page that keeps its script errors, and blocks and keeps any request to another host."""
    context = browser.new_context(viewport={"width": 1280, "height": 900})
    context.set_default_timeout(60_000)
    page = context.new_page()
    page.errors, page.outside = [], []
    page.on("pageerror", lambda error: page.errors.append(str(error)))

    def block(route):
        page.outside.append(route.request.url)
        route.abort()

    context.route(lambda url: url.startswith("http") and "://127.0.0.1:" not in url, block)
    yield page
    context.close()
    assert page.outside == []


@pytest.fixture(scope="session")
def print_book(chromium):
    """Prints a book, and gives its PDF and its layout in the browser at the moment of printing."""
    from pypdf import PdfReader

    def bookmarks(outline):
        """The top two levels, which hold the parts and the pages."""
        marks = [m for item in outline for m in (item if isinstance(item, list) else [item])]
        return [mark for mark in marks if not isinstance(mark, list)]

    def run(folder):
        layout, original = {}, pdf._print

        def measure_and_print(page, marks):
            layout.update(page.evaluate(LAYOUT))
            return original(page, marks)

        # Playwright allows one session to a thread, and the `browser` fixture may hold this one's.
        with pytest.MonkeyPatch.context() as patch, ThreadPoolExecutor(1) as pool:
            patch.setattr(pdf, "_print", measure_and_print)
            reader = PdfReader(pool.submit(pdf.write, folder).result())
        starts = {m.title: reader.get_destination_page_number(m) for m in bookmarks(reader.outline)}
        return SimpleNamespace(pages=reader.pages, starts=starts, **layout)

    return run
