"""The built book, opened from disk."""

import base64
import html
import io
import re
import shutil
import sys
import unicodedata

import numpy as np
import pytest
from PIL import Image, ImageFilter
from playwright.sync_api import expect

from linefish import DataError
from linefish.teaching.publishing import book as builder
from linefish.teaching.publishing import pdf
from linefish.teaching.widgets import frames
from linefish.teaching.widgets.canvas import Canvas
from linefish.teaching.widgets.explorer import catalogue
from tests.chapters import QUOTED
from tests.support import ROOT, python

CHAPTERS = [f"manual/{path.stem}" for path in sorted((ROOT / "manual").glob("*.ipynb"))]
EXERCISES = [name.replace("manual", "exercises") for name in CHAPTERS]
OTHERS = [
    path.relative_to(ROOT).with_suffix("").as_posix()
    for path in sorted([*ROOT.glob("manual/**/*.md"), *ROOT.glob("manual/workshop/*.ipynb")])
]


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reader")
    python("-m", "linefish", "book", "--out", "the book", cwd=folder)
    return folder / "the book"


def visit(page, book, name):
    page.goto((book / f"{name}.html").as_uri())
    page.evaluate("window.MathJax?.startup?.promise")


def test_the_book_builds_small_and_names_no_path_of_the_builder(book):
    pages = {path: path.read_text(encoding="utf-8") for path in book.rglob("*.html")}
    assert len(pages) > len(CHAPTERS + EXERCISES + OTHERS)
    assert max(map(len, pages.values())) < 3e6
    assert [path.name for path, page in pages.items() if str(ROOT) in page] == []


def test_a_warning_stops_the_build_and_spares_the_earlier_book(tmp_path):
    origin, out = tmp_path / "origin", tmp_path / "out"
    for folder in (origin / "manual", origin / "exercises", out):
        folder.mkdir(parents=True)
    (origin / "_config.yml").write_bytes((ROOT / "_config.yml").read_bytes())
    (origin / "_toc.yml").write_bytes(b"format: jb-book\nroot: manual/index\n")
    (origin / "manual" / "index.md").write_bytes(b"# Title\n\n[A link](nowhere.md)\n")
    for name in (builder.MARK, "index.html"):
        (out / name).write_bytes(b"earlier")
    with pytest.raises(builder.BookError, match="nowhere"):
        builder.build(out, origin)
    assert {path.read_bytes() for path in out.iterdir()} == {b"earlier"}


@pytest.mark.parametrize("name", CHAPTERS + EXERCISES + OTHERS)
def test_each_page_is_whole_and_fits_a_phone(page, book, name):
    page.on("requestfailed", lambda request: page.errors.append(request.url))
    page.set_viewport_size({"width": 390, "height": 800})
    visit(page, book, name)
    article = page.locator("article.bd-article")
    assert article.locator(".math").count() == article.locator(".math mjx-container").count()
    assert article.locator("mjx-merror").count() == 0
    text = article.inner_text()
    for command in article.locator(".highlight-text pre").all_inner_texts():
        text = text.replace(command.strip(), "")  # a shell's $ is not maths
    assert not re.search(r"\$[^ ]|\\frac", text.replace("$ ", ""))
    for alt, width in article.locator("img").evaluate_all(
        "all => all.map(i => [i.alt, i.naturalWidth])"
    ):
        assert width > 0
        assert len(alt.split()) > 5, "a figure has no alternative text"
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.errors == []


@pytest.mark.parametrize("name", CHAPTERS)
def test_every_control_works_with_no_kernel(page, book, name):
    visit(page, book, name)
    explorers = page.locator(".linefish-explorer").all()
    assert explorers
    for explorer in explorers:
        picture = explorer.locator("img")
        for control in explorer.locator("input, select").all():
            expect(control).to_be_enabled()
            seen = set()
            for key in ("Home", "End"):
                control.press(key)
                picture.evaluate("image => image.decode()")
                seen.add(picture.get_attribute("src"))
            assert len(seen) == 2
    assert page.errors == []


@pytest.mark.parametrize("name", catalogue())
def test_the_books_picture_is_the_live_one(page, name):
    def blurred(png):
        picture = Image.open(io.BytesIO(png)).convert("L").filter(ImageFilter.GaussianBlur(3))
        return np.asarray(picture, dtype=int)

    explorer = catalogue()[name]
    canvas = Canvas(explorer)
    for end in (0, -1):
        canvas.draw({key: control.values[end] for key, control in explorer.controls.items()})
        for legend in filter(None, (ax.get_legend() for ax in canvas.axes)):
            legend.remove()  # its rows are spaced by the font, which each renderer measures anew
        svg = base64.b64encode(frames._compact(canvas.svg()).encode()).decode()
        width = round(100 * explorer.size[0])
        page.set_content(f'<img width="{width}" src="data:image/svg+xml;base64,{svg}">')
        ours, live = blurred(page.locator("img").screenshot()), blurred(canvas.png())
        assert np.abs(ours[: len(live)] - live).max() < 40


def test_the_books_sliders_show_what_the_live_ones_do(page, book):
    visit(page, book, "manual/01-introduction")
    explorer = page.locator('[data-name="fish_that_leave"]')
    for slider, place in zip(explorer.locator("input").all(), ("1", "4"), strict=True):
        slider.fill(place)
    expect(explorer.locator("output")).to_have_text(["0.14", "0.4"])
    expect(explorer).to_contain_text("is 0.14. The ages in the anglers' catch suggest F = 0.54")


@pytest.mark.parametrize("name", CHAPTERS)
def test_the_outputs_hold_the_numbers_that_the_prose_quotes(page, book, name):
    visit(page, book, name)
    shown = " ".join(" ".join(page.locator(".cell_output").all_inner_texts()).split())
    assert [words for words in QUOTED[name.partition("/")[2][:2]] if words not in shown] == []


@pytest.mark.parametrize("name", EXERCISES)
def test_solutions_are_folded(page, book, name):
    visit(page, book, name)
    folds = page.locator("details", has_text="Solution to").all()
    assert len(folds) >= 4
    expect(folds[0].locator("pre")).to_be_hidden()
    folds[0].locator("summary").click()
    expect(folds[0].locator("pre")).to_be_visible()


def test_the_answer_to_a_prompt_is_folded_and_a_diagram_fits_a_phone(page, book):
    page.set_viewport_size({"width": 390, "height": 800})
    visit(page, book, "manual/23-status-from-lengths")
    fold = page.locator("details", has_text="What happens").first
    expect(fold.locator("p").first).to_be_hidden()
    fold.locator("summary").click()
    expect(fold.locator("mjx-container").first).to_be_visible()
    assert 320 < page.locator(".linefish-diagram img").first.bounding_box()["width"] < 390


def test_search(page, book):
    page.goto((book / "index.html").as_uri())
    page.wait_for_url("**/manual/index.html")
    page.locator(".search-button__button:visible").first.click()
    box = page.locator("input[type=search]:visible")
    box.fill("jackknife")
    box.press("Enter")
    expect(page.locator("#search-results")).to_contain_text("03 Regression and growth")


def test_the_phone_menu(page, book):
    page.set_viewport_size({"width": 390, "height": 800})
    visit(page, book, "manual/index")
    page.locator("button.primary-toggle:visible").click()
    page.get_by_role("link", name="02 Fitting curves to data").first.click()
    page.wait_for_url("**/02-fitting-curves.html")


@pytest.fixture(scope="module")
def printed(print_book, book):
    return print_book(book)


def title(book, name):
    page = (book / f"{name}.html").read_text(encoding="utf-8")
    return html.unescape(re.search("<title>(.*) &#8212; ", page)[1])


def words(pages):
    text = unicodedata.normalize("NFKC", " ".join(page.extract_text() for page in pages))
    return "".join(text.split())  # a PDF holds the places of letters, and its spaces are guessed


def test_nothing_in_the_pdf_overflows_the_paper(printed, book):
    millimetres = {tuple(round(x * 25.4 / 72) for x in page.mediabox) for page in printed.pages}
    assert millimetres == {(0, 0, 210, 297)}
    assert printed.column * 25.4 / 96 <= 210 - 2 * 16
    assert printed.overflowing == []
    assert printed.smallest > 0.6, "a table or an equation is shrunk too far to be read"
    assert printed.untypeset == 0
    # If anything overflows, the browser shrinks every page. Unshrunk, a pixel is 0.75 points.
    scales = []
    opening = printed.pages[printed.starts[title(book, CHAPTERS[0])]]
    opening.extract_text(visitor_text=lambda text, cm, *_: text.strip() and scales.append(cm[0]))
    assert scales[0] == pytest.approx(0.75, abs=1e-4)


def test_the_pdfs_contents_and_bookmarks_lead_to_every_page_in_order(printed, book):
    contents = printed.pages[: min(printed.starts.values())]
    names = CHAPTERS + EXERCISES + [name for name in OTHERS if "/api/" not in name]
    first = {name: printed.starts[title(book, name)] for name in names}
    assert [first[name] for name in CHAPTERS] == sorted({first[name] for name in CHAPTERS})
    assert first[CHAPTERS[-1]] < first[EXERCISES[0]]
    listed = words(contents)
    for name, number in first.items():
        assert f"{title(book, name)}{number + 1}".replace(" ", "") in listed
    for name in (CHAPTERS[0], CHAPTERS[-1], EXERCISES[-1]):
        text = words([printed.pages[first[name]]])
        assert text.startswith(title(book, name).replace(" ", ""))
        assert text.endswith(str(first[name] + 1))


def test_the_pdf_shows_solutions_and_the_explorers_values(printed, book):
    def text(name, following):
        starts = printed.starts
        return words(printed.pages[starts[title(book, name)] : starts[title(book, following)]])

    assert "slope=(dx*dy).sum()/(dx**2).sum()" in text(*EXERCISES[1:3])
    chapter = text(*CHAPTERS[:2])
    for control in catalogue()["fish_that_leave"].controls.values():
        value = control.texts[control.values.index(control.value)]
        assert f"{control.label}:{value}".replace(" ", "") in chapter


def test_the_pdf_links_to_its_own_pages_and_to_no_file(printed):
    links = [link.get_object() for page in printed.pages for link in page.get("/Annots", [])]
    assert sum("/Dest" in link for link in links) > 200
    addresses = [link["/A"].get("/URI", "") for link in links if "/Dest" not in link]
    assert [address for address in addresses if not address.startswith("http")] == []


@pytest.fixture
def leaflet(book, tmp_path):
    """Makes a book of one page, with the given HTML."""

    def make(body):
        shutil.copytree(book / "_static" / "mathjax", tmp_path / "_static" / "mathjax")
        (tmp_path / builder.MARK).touch()
        menu = b'<nav class="bd-docs-nav"><a href="only.html">Only</a></nav>'
        (tmp_path / "genindex.html").write_bytes(menu)
        (tmp_path / "only.html").write_bytes(f"<article><h1>Only</h1>{body}</article>".encode())
        return tmp_path

    return make


def test_the_pdf_wraps_or_shrinks_what_is_too_wide(print_book, leaflet):
    terms = " + ".join(f"x_{{{i}}}" for i in range(30))
    folder = leaflet(
        rf'<div class="math">\[{terms}\]</div><ul><li><span class="math">\({terms}\)</span></ul>'
        f"<pre>{'x' * 300}</pre><details><table><tr>{'<td>12345.678' * 20}</table></details>"
    )
    printed = print_book(folder)
    assert printed.overflowing == []
    assert printed.smallest < 0.6
    text = words(printed.pages)
    assert "x" * 300 in text
    assert text.count("12345.678") == 20


def test_a_failed_print_spares_the_earlier_pdf(print_book, leaflet):
    folder = leaflet('<img src="lost.png">')
    (folder / "linefish.pdf").write_bytes(b"earlier")
    with pytest.raises(builder.BookError, match=r"lost\.png"):
        print_book(folder)
    assert (folder / "linefish.pdf").read_bytes() == b"earlier"


def test_the_pdf_says_what_it_lacks(tmp_path, monkeypatch):
    with pytest.raises(DataError, match="does not hold a built book"):
        pdf.write(tmp_path)
    monkeypatch.setattr(shutil, "which", lambda name: None)
    monkeypatch.delenv("LINEFISH_CHROMIUM", raising=False)
    with pytest.raises(builder.BookError, match="Chromium, Google Chrome or Microsoft Edge"):
        pdf.require()
    monkeypatch.setenv("LINEFISH_CHROMIUM", "no-such-browser")
    with pytest.raises(builder.BookError, match="no-such-browser"):
        pdf.require()
    monkeypatch.setitem(sys.modules, "playwright", None)
    with pytest.raises(builder.BookError, match=r"pip install .playwright"):
        pdf.require()


def test_the_pdf_finds_edge_where_windows_keeps_it(tmp_path, monkeypatch):
    edge = tmp_path / "Microsoft" / "Edge" / "Application" / "msedge.exe"
    monkeypatch.setattr(shutil, "which", lambda name: name if name == str(edge) else None)
    monkeypatch.delenv("LINEFISH_CHROMIUM", raising=False)
    monkeypatch.setenv("PROGRAMFILES(X86)", str(tmp_path))
    assert pdf._browser() == str(edge)
