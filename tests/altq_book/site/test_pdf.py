"""The PDF, read page by page with poppler, which has no part in making it."""

import re
import shutil
import subprocess
import sys
from html import escape
from pathlib import Path

import pytest
import yaml
from bs4 import BeautifulSoup
from pypdf import PdfReader
from support import ROOT, STORED_BY_88FF9D2, first_in_ci

from altq_book.editions.config import load_yaml, pages
from altq_book.messages import Failure
from altq_book.site import pdf

RELEASED_STYLE = STORED_BY_88FF9D2 / "edition/book/_static/print/book.css"
SOLVED = ("is the floor of", "worse than never having come", "Throughput is μ times the rest")
EXERCISE = """
<div class="exercise admonition" id="ex"><p class="admonition-title">Exercise 1</p><p>Why?</p></div>
<section><h2>The answer</h2><div class="solution admonition" id="sol">
<p class="admonition-title">Solution to <a href="#ex">Exercise 1</a></p><p>Because.</p>
</div></section>"""


@pytest.fixture
def printed(chromium):
    """Prints a site. Gives the lines of each page, by the number at its foot."""
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext was not found, so the PDF was not read")

    def sheets(site, root, chosen=None):
        pdf.write(chromium, site, chosen or pages(root), root)
        return read_sheets(site / pdf.NAME)

    return sheets


def read_sheets(path):
    """The lines of each page without its foot, which must hold the page's number from 2 on.

    The foot is the word whose top edge is lowest. It need not be the last line that poppler gives:
    MathJax draws a tall bar as a clipped letter that is taller than the page, and that upsets
    the order of the lines.
    """

    def extract(option):
        return subprocess.check_output(["pdftotext", option, path, "-"], encoding="utf-8")

    sheets = {
        number: [" ".join(line.split()) for line in text.splitlines() if line.strip()]
        for number, text in enumerate(extract("-layout").split("\f")[:-1], 1)
    }
    boxes = BeautifulSoup(extract("-bbox"), "html.parser").select("page")
    for (number, lines), page in list(zip(sheets.items(), boxes, strict=True))[1:]:
        foot = max(page.select("word"), key=lambda word: float(word["ymin"])).get_text()
        assert foot == str(number)
        del lines[max(i for i, line in enumerate(lines) if line == foot)]
    return sheets


def edition(folder, bodies, style=None, toc=None, **config):
    """An edition's two files, and a site in which each page's heading is its name."""
    first, *rest = bodies
    toc = toc or {"chapters": [{"file": page} for page in rest]}
    (folder / "_toc.yml").write_text(yaml.safe_dump({"root": first, **toc}))
    (folder / "_config.yml").write_text(yaml.safe_dump({"title": "Mine", **config}))
    files = {"_static/print/book.css": style} if style else {}
    for page, body in bodies.items():
        title = escape(Path(page).name)
        files[f"{page}.html"] = f'<article class="bd-article"><h1>{title}</h1>{body}</article>'
    for name, text in files.items():
        (folder / "site" / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / "site" / name).write_text(text, encoding="utf-8")
    return folder / "site", folder


def where(sheets, pattern):
    """For each line that matches, by its first group: its page, and its other groups."""
    lines = ((n, re.fullmatch(pattern, line)) for n, sheet in sheets.items() for line in sheet)
    return {x[1]: (n, *x.groups()[1:]) for n, x in lines if x}


#: Between them, these have every kind of picture, and solutions both printed and withheld.
SAMPLE = [
    f"notebooks/{name}" for name in ("welcome", "tour", "section-3", "figure-3", "problem-set")
]


@pytest.mark.parametrize("extent", first_in_ci("sample", "whole"))
def test_the_book(site, printed, folder, extent):
    chosen = [page for page in pages(ROOT) if page in SAMPLE or extent == "whole"]
    sheets = printed(shutil.copytree(site, folder / "site"), ROOT, chosen)
    text = {n: " ".join(lines) for n, lines in sheets.items()}
    articles = [
        BeautifulSoup((site / f"{page}.html").read_bytes(), "html.parser").select_one("article")
        for page in chosen
    ]

    def words(selector):
        found = (x for article in articles for x in article.select(selector))
        return [" ".join(x.get_text().removesuffix("#").split()) for x in found]

    assert sheets[1][:2] == [load_yaml(ROOT / "_config.yml")["title"], words("h1")[0]]
    for part in ("companion", "alternating information", "Stefanos Leonardos", "independent"):
        assert part in text[1]

    listed = dict(x.rsplit(" ", 1) for x in sheets[2] if x[-1].isdigit())
    titles = [[x.get_text().strip("#") for x in a.select("h1, h1 ~ .subtitle")] for a in articles]
    assert list(listed) == [*map(" ".join, titles), "Solutions"]
    assert any(title[1:] for title in titles)
    for title, number in zip([*titles, ["Solutions"]], listed.values(), strict=True):
        assert "\n".join(["", *title, ""]) in "\n".join(["", *sheets[int(number)], ""])
    parts = load_yaml(ROOT / "_toc.yml")["parts"]
    parts = [x["caption"] for x in parts if any(entry["file"] in chosen for entry in x["chapters"])]
    assert [x for x in sheets[2] if not x[-1].isdigit()] == ["Contents", *parts]

    exercises = where(sheets, r"Exercise (\d+) \(.* Solution on page (\d+)")
    solutions = where(sheets, r"Solution to Exercise (\d+) .* Exercise on page (\d+)")
    assert len(exercises) == len(solutions) == len(words(".solution")) > 0
    links = links_between_pages(folder / "site" / pdf.NAME)
    back = [line for n in sheets if n >= int(listed["Solutions"]) for line in sheets[n]]
    chapters = {
        box.select_one(".caption-number").get_text().split()[-1]: title
        for title, article in zip(listed, articles, strict=False)
        for box in article.select(".exercise:has(.caption-number)")
        if article.select_one(".solution")
    }
    for number, (here, there) in exercises.items():
        assert solutions[number] == (int(there), str(here))
        assert {(here, int(there)), (int(there), here)} <= links
        at = [line.startswith(f"Solution to Exercise {number} ") for line in back].index(True)
        group = [line for line in back[:at] if line in listed][-1]
        assert group == chapters[number]

    headings = set(words("h1, .subtitle, h2, h3, .admonition-title"))
    last = [lines[-1] for lines in sheets.values()]
    assert not [x for x in last if re.sub(r" \w+ on page \d+$", "", x) in headings]

    whole = " ".join(text.values())
    figures = re.findall(r"(?m)^Figure \d\. ", "\n".join(words("figcaption")))
    assert figures and all(title in whole for title in figures)
    stills = [x for x in words("figcaption") if x.startswith("Two moments in the queue")]
    assert whole.count("Two moments in the queue") == len(stills) > 0
    assert whole.count("Present this tour") == ("book/lectures" in chosen)  # and not as a button
    assert "joins behind nine others" in whole and not any(x in whole for x in SOLVED)
    assert not re.search(
        r"VBox|\\frac|\\mu|controls appear here|Show the code|moves here|Alias for field",
        whole,
    )


def links_between_pages(path):
    reader = PdfReader(path)
    targets = reader.named_destinations
    return {
        (number, reader.get_destination_page_number(targets[link["/Dest"]]) + 1)
        for number, page in enumerate(reader.pages, 1)
        for link in page.get("/Annots", [])
        if "/Dest" in link.get_object()
    }


@pytest.mark.exhaustive
@pytest.mark.parametrize(
    "style, whole",
    [
        (None, True),
        (RELEASED_STYLE.read_text("utf-8"), True),
        (".admonition, figure { break-inside: auto; }", False),  # so the sample can show a split
    ],
    ids=["stock", "released", "overruled"],
)
def test_theorems_and_figures_stay_on_one_page(printed, folder, style, whole):
    def lines(n):
        return "<p>And so on.</p>" * (6 + n % 7)

    theorems = "".join(
        f'<div class="admonition-theorem-{n} admonition">'
        f'<p class="admonition-title">Begin {n}</p>{lines(n)}<p>End {n}</p></div>'
        for n in range(20)
    )
    figures = "".join(
        f"<figure><p>Begin {n}</p>{lines(n)}<figcaption>End {n}</figcaption></figure>"
        for n in range(20, 40)
    )
    sheets = printed(*edition(folder, {"Theorems": theorems, "Figures": figures}, style))
    begins, ends = where(sheets, r"Begin (\d+)"), where(sheets, r"End (\d+)")
    for sample in (range(20), range(20, 40)):
        assert all(begins[str(n)] == ends[str(n)] for n in sample) == whole


def test_chapters_run_on_under_their_subtitles_and_code_does_not_wrap(printed, folder):
    line = "x = 1 + " + "2" * 92
    bodies = {
        "One": EXERCISE.replace("<p>Why?</p>", f"<pre>{line}</pre>"),
        "Two": '<p class="subtitle"><span id="old"></span>Section 2</p><p>Short.</p>',
    }
    sheets = printed(*edition(folder, bodies))
    assert sheets[2] == ["Contents", "One 3", "Two Section 2 3", "Solutions 4"]
    assert sheets[3][2:] == [line, "Two", "Section 2", "Short."]


def test_a_teachers_edition_with_a_released_style(printed, folder):
    (folder / "my.bib").write_text(
        r"@misc{paper, author = {M{\"u}ller, Jo and van Dijk, N.}, title = {{Q}ueues \& <i>50%}}"
    )
    bodies = {
        "Hello": "<p>Read on. We are independent of its authors. Enjoy.</p>",
        "week 1/Café & 100%": EXERCISE,
        "week 1/more/Deeper": "<p>Long.</p>" * 50,
        "Last": "",
    }
    nested = {"file": "week 1/Café & 100%.md", "sections": [{"file": "week 1/more/Deeper"}]}
    site, root = edition(
        folder,
        bodies,
        RELEASED_STYLE.read_text("utf-8"),
        {"parts": [{"caption": "<b>One", "chapters": [nested]}, {"chapters": [{"file": "Last"}]}]},
        title="Queues </title> & co",
        author="Ann <ann@example.org>",
        bibtex_bibfiles=["my.bib"],
    )
    sheets = printed(site, root)
    assert sheets[1] == [
        *("Queues </title> & co", "Hello", "A companion to the paper", "Queues & <i>50%"),
        *("by Jo Müller and N. van Dijk", "By Ann <ann@example.org>"),
        "We are independent of its authors.",
    ]
    at = {lines[0]: n for n, lines in sheets.items()}
    entries = [f"{x} {at[x]}" for x in ("Hello", "Café & 100%", "Deeper", "Last", "Solutions")]
    assert sheets[2] == ["Contents", entries[0], "<b>One", *entries[1:]]
    assert sheets[at["Café & 100%"]][1:] == [f"Exercise 1 Solution on page {len(sheets)}", "Why?"]
    assert sheets[at["Solutions"]][1:] == [
        *("Café & 100%", f"Solution to Exercise 1 Exercise on page {at['Café & 100%']}"),
        "Because.",
    ]


@pytest.mark.parametrize(
    "body, style",
    first_in_ci(("<p>Why?</p>", None), (EXERCISE, ".solution { display: none; }")),
    ids=["none", "hidden"],
)
def test_nothing_refers_to_solutions_that_are_not_there(printed, folder, body, style):
    sheets = printed(*edition(folder, {"Mine": body}, style))
    assert list(sheets) == [1, 2, 3]
    assert (sheets[1], sheets[2]) == (["Mine"], ["Contents", "Mine 3"])
    assert sheets[3][-1] == "Why?" and "Solution" not in str(sheets)


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for a browser is a shell script")
@pytest.mark.parametrize(
    "ending, cause",
    [
        ("echo out of memory >&2; exit 3", r"exit status 3\): out of memory"),
        ("exit 0", "cannot be read"),
        ("exec sleep 30", "no PDF in 1 s"),
    ],
)
def test_a_failed_printing_says_why_and_leaves_no_pdf(folder, monkeypatch, ending, cause):
    monkeypatch.setattr(pdf, "TIMEOUT", 1)
    site, root = edition(folder, {"Mine": ""})
    (site / pdf.NAME).write_text("an earlier one")
    (browser := folder / "browser").write_text(
        '#!/bin/sh\nfor x; do case "$x" in --print-to-pdf=*) echo %PDF-1.4 > "${x#*=}";; esac\n'
        f"done\n{ending}\n"
    )
    browser.chmod(0o755)
    with pytest.raises(Failure, match=cause):
        pdf.write(str(browser), site, ["Mine"], root)
    assert [path.name for path in site.iterdir()] == ["Mine.html"]
