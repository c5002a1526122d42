"""Building a short copy of the book, and the commands that the guides show."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT, altq, shorten, snapshot, write_notebook


@pytest.fixture
def book(folder):
    altq("new", ".")
    write_notebook("notebooks/mine.ipynb", "import probe; probe.VALUE")
    Path("notebooks/probe.py").write_text("VALUE = 'first-value'")
    shorten(folder, "mine")
    return folder


def plain_build():
    return subprocess.run(
        [Path(sys.executable).with_name("jupyter-book"), "build", "."], capture_output=True
    )


def test_neither_kind_of_build_keeps_a_stale_result(book):
    page = book / "_build/html/notebooks/mine.html"
    for value, build in [
        ("second", plain_build),
        ("third", plain_build),
        ("4th", lambda: altq("build")),
    ]:
        Path("notebooks/probe.py").write_text(f"VALUE = '{value}-value'")
        assert build().returncode == 0
        assert f"{value}-value" in page.read_text("utf-8")
    assert (book / "_build/html/_static/live/altq.zip").exists()


@pytest.mark.parametrize(
    ("cell", "message"),
    [("1 / 0", "ZeroDivisionError"), ("import warnings; warnings.warn('careful')", "careful")],
)
def test_a_failing_cell_or_a_warning_fails_both_builds(book, cell, message):
    write_notebook("notebooks/mine.ipynb", cell)
    before = snapshot(book)
    assert message in altq("build", status=1).stderr
    assert snapshot(book) == before
    assert plain_build().returncode


def test_a_broken_link_fails_the_build(book):
    with open("book/bibliography.md", "a") as page:
        page.write("\n[Elsewhere](nowhere.md)\n")
    assert "nowhere" in altq("build", status=1).stderr


def test_a_repository_address_adds_binder_and_colab(book):
    config = book / "_config.yml"
    config.write_text(config.read_text().replace('url: ""', "url: https://github.com/owner/name"))
    altq("build")
    page = (book / "_build/html/notebooks/mine.html").read_text("utf-8")
    assert (
        "mybinder.org/v2/gh/owner/name" in page and "colab.research.google.com/github/owner" in page
    )
    assert "git+https://github.com/owner/name" in page


def test_mistakes_stop_a_build_at_once(book):
    Path("f.yaml").write_text("mien:\n  x: 2")
    assert "line 1: unknown notebook 'mien'" in altq("build", "-f", "f.yaml", status=2).stderr
    assert (
        "apt-get install chromium"
        in altq("build", "--pdf", status=1, env={"ALTQ_CHROMIUM": "none"}).stderr
    )
    assert "not an empty folder" in altq("new", ".", status=2).stderr


def test_build_pdf(book, chromium):
    altq("build", "--pdf")
    assert (book / "_build/html/altq.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(
    ("guide", "result", "phrase"),
    [
        ("rerun", "my-book/notebooks/section-4.html", "R = 40 (was 32)"),
        ("teaching", "my-course/_build/html/notebooks/figure-3.html", "Figure 3"),
    ],
)
def test_the_commands_in_a_guide(folder, guide, result, phrase):
    """They run in a short copy of the book, so that each build takes seconds."""
    altq("new", ".")
    shorten(folder, "figure-3", "section-4")
    text = (ROOT / "book" / f"{guide}.md").read_text("utf-8")
    for name, content in re.findall(r"(?s):caption: (\S+)\n\n(.*?)```", text):
        Path(name).write_text(content, "utf-8")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for script in re.findall(r"(?s)```bash\n(.*?)```", text):
        subprocess.run(["bash", "-ec", script], env={**os.environ, "PATH": path}, check=True)
    for script in re.findall(r"(?s)```python\n(.*?)```", text):
        Path("example.py").write_text(script)
        subprocess.run([sys.executable, "example.py"], check=True)
    assert phrase in Path(result).read_text("utf-8")
