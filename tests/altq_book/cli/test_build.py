"""Building a short copy of the book."""

import re
from pathlib import Path

import pytest
from built_site import serving
from printed import changes, html
from pypdf import PdfReader
from support import (
    altq,
    first_in_ci,
    plain_build,
    replace_in,
    shorten,
    snapshot,
    unwritable_home,
    write_notebook,
)

from altq_book.editions.config import cell_timeout
from altq_book.site.assets import fetch_assets
from altq_book.site.third_party import pyodide


@pytest.fixture
def book(folder):
    altq("new", ".")
    write_notebook("notebooks/mine.ipynb", "import probe; probe.VALUE")
    Path("notebooks/probe.py").write_text("VALUE = 'first-value'")
    shorten(folder, "mine")
    return folder


def test_no_build_keeps_a_stale_result_and_the_last_has_new_values_and_a_pdf(book, chromium):
    page = book / "_build/html/notebooks/mine.html"
    Path("mine.yaml").write_text("mine:\n  x: 2")
    for value, build in [
        ("second", plain_build),
        ("third", plain_build),
        ("4th", lambda: altq("build", "--pdf", "-f", "mine.yaml")),
    ]:
        Path("notebooks/probe.py").write_text(f"VALUE = '{value}-value'")
        assert build().returncode == 0
        assert f"{value}-value" in page.read_text("utf-8")
    assert any(book.glob("_build/html/_static/live/altq-*/altq.zip"))
    assert changes(html(page)) == "x = 2 (was 1)"
    pages = [page.extract_text().split() for page in PdfReader(book / "_build/html/altq.pdf").pages]
    assert pages[0][:2] == ["altq", "Mine"] and "'4th-value'" in pages[2]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("import warnings; warnings.warn('careful')", "careful"),
        *first_in_ci(
            ("from altq.notebook import verify; verify(lambda: [41])", "the computed value 41"),
            ("1 / 0", "ZeroDivisionError"),
        ),
    ],
)
def test_a_failing_cell_a_warning_or_a_wrong_text_fails_both_builds(book, cell, message):
    write_notebook("notebooks/mine.ipynb", cell)
    before = snapshot(book)
    assert message in altq("build", status=1).stderr
    assert snapshot(book) == before
    assert plain_build().returncode


@pytest.mark.exhaustive
def test_a_hung_cell_stops_both_builds_and_its_notebook_is_named(book):
    replace_in("_config.yml", "timeout: 900", "timeout: 3")
    write_notebook("notebooks/problem-set.ipynb", "import time; time.sleep(60)")
    shorten(book, "problem-set")
    before = snapshot(book)
    expected = "problem-set failed: cell 3 was still running after 3 s"
    assert expected in altq("build", status=1).stderr and snapshot(book) == before
    assert expected in plain_build().stderr


@pytest.mark.parametrize(
    ("given", "own", "seconds"),
    [(900, None, 900), (900, 5, 5), (-1, None, None), (9, -1, None), (None, None, None)],
)
def test_the_timeout_of_an_edition_and_of_a_notebook(given, own, seconds):
    metadata = {"mystnb": {"execution_timeout": own}} if own else {}
    assert cell_timeout({"execute": {"timeout": given}}, metadata) == seconds


@pytest.mark.exhaustive
def test_dropping_a_chapter_names_every_dead_link_before_any_notebook_runs(folder):
    altq("new", ".")
    replace_in("_toc.yml", "      - file: notebooks/figure-3\n", "")
    sources = [*Path("notebooks").glob("*.ipynb"), *Path("book").glob("*.md")]
    links = {path: path.read_text("utf-8").count("figure-3.ipynb)") for path in sources}
    said = altq("build", status=1).stderr
    assert "Executing" not in said and sum(links.values()) > 5
    for path, count in links.items():
        assert len(re.findall(f"(?m)^{path}.*figure-3", said)) >= count, path
    assert re.search("book/lectures.md.*ex-turning", said)  # an exercise of that chapter


@pytest.mark.slow
def test_faults_of_every_kind_are_named_together_and_first_by_both_builds(book):
    text = "![A picture](lost.png) and {cite}`nobody`"
    write_notebook("notebooks/mine.ipynb", "open('started', 'w')", "1 +", text=text)
    with open("book/bibliography.md", "a") as page:
        page.write("\n[Elsewhere](nowhere.md)\n")
    plain = plain_build()
    assert plain.returncode
    for said in (altq("build", status=1).stderr, plain.stderr):
        for fault in ("nowhere", "lost.png", "nobody", "mine.ipynb, cell 4: SyntaxError"):
            assert fault in said
    assert not Path("notebooks/started").exists()


@pytest.mark.slow
def test_pyodide_runs_in_a_folder_whose_path_has_brackets(tmp_path):
    fetch_assets(numpy=False)
    (scratch := tmp_path / "Ann (Work) #2").mkdir()
    assert (
        pyodide.precompile("open('compiled.zip', 'w').write('ran')", scratch).read_text() == "ran"
    )


@pytest.mark.slow
def test_a_download_that_cannot_be_made_comes_first(book, tmp_path):
    (empty := tmp_path / "registry").mkdir()
    with serving(empty) as registry:
        env = {"HOME": str(tmp_path), "ALTQ_CACHE": str(tmp_path / "cache")}
        env |= {"npm_config_registry": registry, "NPM_CONFIG_REGISTRY": registry}
        said = altq("build", status=1, env=env).stderr
    assert "must download pyodide" in said and "Executing" not in said


def test_a_cache_that_cannot_be_written_is_named_with_the_way_to_move_it(book, tmp_path):
    said = altq("build", status=1, env=unwritable_home(tmp_path)).stderr.splitlines()[-1]
    assert re.fullmatch(
        f"altq: the build keeps its downloads in {tmp_path}/home/.*altq, and cannot write there "
        r"\(.+\)\. .* set the environment variable ALTQ_CACHE .*",
        said,
    )


@pytest.mark.slow
def test_mistakes_stop_a_build_at_once(book):
    Path("f.yaml").write_text("mien:\n  x: 2")
    assert "line 1: unknown notebook 'mien'" in altq("build", "-f", "f.yaml", status=2).stderr
    assert (
        "apt-get install chromium"
        in altq("build", "--pdf", status=1, env={"ALTQ_CHROMIUM": "none"}).stderr
    )
    replace_in("_config.yml", "timeout: 900", "timeout: 15 min")
    assert "timeout = '15 min' must be a whole number" in altq("build", status=2).stderr
    assert "not an empty folder" in altq("new", ".", status=2).stderr
