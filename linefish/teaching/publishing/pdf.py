"""Prints a built book as one PDF, with a browser that is already installed.

The text of every page is gathered into one document, so that the pages are numbered in one run and
links between chapters stay links. ``static/print.css`` takes the place of the book's theme.
"""

from __future__ import annotations

import importlib.util
import io
import logging
import os
import shutil
import sys
from pathlib import Path
from typing import Any

from ..._common import _files
from ...errors import DataError
from .book import MARK, PDF, BookError

_LEFT_OUT = "manual/reference/api/"
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
_PATIENCE = 600_000  # milliseconds for any one step, on a slow laptop
_FOOTER = '<div class="pageNumber" style="flex:1; font:8pt sans-serif; text-align:center"></div>'

_BLANK = r"""<!DOCTYPE html><html lang="en" data-theme="light"><meta charset="utf-8">
<link rel="stylesheet" href="_static/pygments.css">
<script>window.MathJax = {
  startup: {typeset: false},
  options: {processHtmlClass: "math|output_area", menuOptions: {settings: {assistiveMml: false}}},
}</script>
<script src="_static/mathjax/tex-chtml.js"></script>
<header><h1></h1><nav></nav></header>"""

# The pages in the order of the book's menu, each with the part that it is listed under.
_MENU = """() => {
  let part = "";
  return [...document.querySelectorAll(".bd-docs-nav :is(.caption, a)")].flatMap((item) => {
    if (!item.href) part = item.textContent.trim();
    return item.href?.startsWith("file:") ? [[part, new URL(item.href).pathname]] : [];
  }).map(([part, path]) => [part, decodeURIComponent(path)
    .slice(decodeURIComponent(new URL(".", location).pathname).length)]);
}"""

# Adds the pages and the contents list. Returns the bookmarks, as [depth, words, target].
_GATHER = """(pages) => {
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const contents = document.querySelector("nav"), targets = new Map(), links = [], marks = [];
  let count = 0, lastPart = "";
  const name = (element) => (element.id ||= `to${++count}`);
  for (const [part, path, html] of pages) {
    const address = new URL(path.split("/").map(encodeURIComponent).join("/"), location);
    const article = new DOMParser().parseFromString(html, "text/html").querySelector("article");
    const all = (selector) => [...article.querySelectorAll(selector)];
    all(".headerlink, .toctree-wrapper, script, style").forEach((item) => item.remove());
    all("details").forEach((fold) => (fold.open = true));
    all("img").forEach((image) => (image.src = new URL(image.getAttribute("src"), address)));
    for (const label of all(".linefish-explorer label")) {
      const value = label.querySelector("output, option:checked").textContent;
      label.replaceChildren(`${label.firstChild.textContent}: `, make("b", {textContent: value}));
    }
    targets.set(address.href, article);
    for (const item of all("[id]")) {
      targets.set(new URL(`#${item.id}`, address).href, item);
      item.removeAttribute("id");  // the same one may be on several pages
    }
    for (const link of all("a[href]")) {
      links.push([link, new URL(link.getAttribute("href"), address).href.replace(/#$/, "")]);
    }
    if (part !== lastPart) {
      contents.append(make("h2", {textContent: (lastPart = part)}));
      marks.push([0, part, name(article)]);
    }
    for (const heading of all("h1, h2")) {
      const first = heading === article.querySelector("h1");
      const words = heading.textContent.trim(), target = name(first ? article : heading);
      marks.push([(part ? 1 : 0) + (first ? 0 : 1), words, target]);
      // Sections are not listed, but the PDF records only those places that something links to.
      const entry = make("a", {href: `#${target}`, hidden: !first});
      entry.append(make("span", {textContent: words}), make("output"));
      contents.append(entry);
    }
    document.body.append(article);
  }
  for (const [link, address] of links) {
    if (targets.has(address)) link.href = `#${name(targets.get(address))}`;
    else if (!/^(https?|mailto):/.test(address)) link.removeAttribute("href");
  }
  document.title = document.querySelector("header h1").textContent = marks[0][1];
  return marks;
}"""

# Typesets the maths and shrinks whatever cannot wrap. Returns the pictures that did not load.
_FIT = """async () => {
  await MathJax.startup.promise;
  await MathJax.typesetPromise();
  document.body.offsetWidth;  // fonts start to load only once a layout needs them
  await document.fonts.ready;
  await Promise.all([...document.images].map((image) => image.complete
    || new Promise((done) => (image.onload = image.onerror = done))));
  const room = (item) => {
    let box = item.parentElement;
    while (getComputedStyle(box).display === "inline") box = box.parentElement;
    const style = getComputedStyle(box);
    return box.clientWidth - parseFloat(style.paddingLeft) - parseFloat(style.paddingRight) + 1;
  };
  const width = (item) => Math.max(item.getBoundingClientRect().width, item.scrollWidth
    * (item.tagName === "TABLE" ? 0 : item.style.zoom || 1));
  // Text does not shrink in exact proportion, so measure again until everything fits.
  let wide = [...document.querySelectorAll("table, mjx-container")];
  for (let round = 0; wide.length && round < 10; round++) {
    const tight = wide.map((item) => [item, room(item) / width(item)]).filter(([, fit]) => fit < 1);
    for (const [item, fit] of tight) item.style.zoom = (item.style.zoom || 1) * fit * 0.99;
    wide = tight.map(([item]) => item);
  }
  return [...document.images].filter((image) => !image.naturalWidth).map((image) => image.src);
}"""

# Leaves only the contents list, with its page numbers. Its links need the emptied articles.
_NUMBER = """(numbers) => {
  document.querySelectorAll("article").forEach((article) => article.replaceChildren());
  for (const entry of document.querySelectorAll("nav a")) {
    entry.lastChild.textContent = numbers[entry.hash.slice(1)];
  }
}"""


def require() -> None:
    """Raise `BookError`, saying what to install, unless a PDF can be printed here."""
    if not all(map(importlib.util.find_spec, ("playwright", "pypdf"))):
        raise BookError(
            "Printing the PDF needs two more packages. Install them with\n"
            f'  "{sys.executable}" -m pip install "playwright>=1.45" "pypdf>=5"'
        )
    _browser()


def write(out: Path) -> Path:
    """Print the book in the folder `out` to ``linefish.pdf`` there, and return that file's path.

    The library's reference is left out. If printing fails, an earlier PDF stays as it was.
    """
    if not (out / MARK).exists():
        raise DataError(f"{out} does not hold a built book. Build one with `linefish book`.")
    require()
    from playwright.sync_api import Error, sync_playwright

    target = out / PDF
    try:
        _files.check([target])
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=_browser(), args=_QUIET)
            page = browser.new_page(offline=True)
            page.set_default_timeout(_PATIENCE)
            document = _print(page, _lay_out(page, out.resolve()))
        document.write(content := io.BytesIO())
        _files.write({target: content.getvalue()})
    except Error as error:
        raise BookError(
            f"{_browser()} could not print the book. To use another Chromium, Chrome or Edge, give "
            f"its path in LINEFISH_CHROMIUM. Playwright said:\n{error}"
        ) from error
    except OSError as error:
        raise BookError(f"The PDF could not be made. {error}") from error
    return target


def _browser() -> str:
    """The path of an installed Chromium, Chrome or Edge."""
    if named := os.environ.get("LINEFISH_CHROMIUM"):
        if path := shutil.which(named):
            return path
        raise BookError(f"LINEFISH_CHROMIUM names {named}, which is not a program.")
    places: list[str | Path] = ["chromium", "chromium-browser", "google-chrome", "microsoft-edge"]
    roots = list(
        filter(None, map(os.getenv, ("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA")))
    )
    for maker, name in ("Google/Chrome", "chrome"), ("Microsoft/Edge", "msedge"):
        places += [Path(root, maker, "Application", f"{name}.exe") for root in roots]
    for name in ("Google Chrome", "Microsoft Edge", "Chromium"):
        inside = Path("Applications", f"{name}.app", "Contents", "MacOS", name)
        places += [Path(root, inside) for root in ("/", os.getenv("HOME", "/"))]
    for place in places:
        if path := shutil.which(str(place)):
            return path
    raise BookError(
        "Printing the PDF needs Chromium, Google Chrome or Microsoft Edge. Install one, or give "
        "its path in the environment variable LINEFISH_CHROMIUM."
    )


def _lay_out(page: Any, out: Path) -> list[tuple[int, str, str]]:
    """Set the whole book in the browser's `page` at the paper's width, and return its bookmarks."""
    page.emulate_media(media="print")
    page.goto((out / "genindex.html").as_uri())  # it has the menu, and is in the top folder
    pages = [
        [part, path, (out / path).read_text(encoding="utf-8")]
        for part, path in page.evaluate(_MENU)
        if not path.startswith(_LEFT_OUT)
    ]
    page.set_content(_BLANK)
    style = Path(__file__).parent / "static" / "print.css"
    page.add_style_tag(content=style.read_text(encoding="utf-8"))
    marks: list[tuple[int, str, str]] = page.evaluate(_GATHER, pages)
    if missing := page.evaluate(_FIT):
        raise BookError(f"The book lacks the picture {missing[0]}. Build it again.")
    return marks


def _print(page: Any, marks: list[tuple[int, str, str]]) -> Any:
    """Print what is laid out, and add the bookmarks and the contents list's page numbers."""
    from pypdf import PdfReader, PdfWriter
    from pypdf.generic import Fit, NameObject

    def printed() -> Any:
        frame = {
            "display_header_footer": True,
            "header_template": "<p>",
            "footer_template": _FOOTER,
        }
        return PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True, **frame)))

    book = printed()
    # pypdf remarks that its copy has more objects than the original. It writes a new count anyway.
    logging.getLogger("pypdf._writer").addFilter(lambda note: "trailer size" not in str(note.msg))
    document = PdfWriter(clone_from=book)
    places = {name.lstrip("/"): place for name, place in book.named_destinations.items()}
    numbers = {name: book.get_destination_page_number(places[name]) + 1 for _, _, name in marks}
    # The numbers are known only now. Printing just the list again spares a second run of the book.
    page.evaluate(_NUMBER, numbers)
    for sheet, numbered in zip(document.pages, printed().pages, strict=False):
        for key in ("/Contents", "/Resources", "/Annots"):
            if key in numbered:
                sheet[NameObject(key)] = numbered.raw_get(key).clone(document)
    parents: list[Any] = [None]
    for depth, words, name in marks:
        del parents[depth + 1 :]
        where: dict[str, Any] = {
            "page_number": numbers[name] - 1,
            "fit": Fit.xyz(top=places[name].top),
        }
        mark = document.add_outline_item(title=words, parent=parents[-1], is_open=False, **where)
        parents.append(mark)
    document.page_mode = "/UseOutlines"
    return document
