"""Editions that earlier releases made.

One of format 1, from 88ff9d2, has its own copy of the machinery. One of format 2, from 3d395e5
or 0059c1f, names altq as a Sphinx extension.
"""

import shutil
from itertools import product
from pathlib import Path

import pytest
import yaml
from browsing import Visitor, answer, assert_matches_cpython, type_in
from bs4 import BeautifulSoup
from built_site import serving
from support import (
    ROOT,
    STORED_BY_0059C1F,
    STORED_BY_3D395E5,
    STORED_BY_88FF9D2,
    altq,
    first_in_ci,
    plain_build,
    replace_in,
    snapshot,
)

from altq_book.results.folders import files
from altq_book.site.run_jupyter_book import configuration


@pytest.fixture
def edition(folder):
    shutil.copytree(STORED_BY_88FF9D2 / "edition", folder, dirs_exist_ok=True)
    return folder


def assert_alive(profile, site, question=False):
    with serving(site) as address, Visitor(profile, address) as visitor:
        drawn = type_in(page := visitor.open("mine"), "lam", "11")
        assert not question or answer(page.locator(".altq-question"), "5") == "Right: 5."
    assert drawn["state"]["lam"] == "11"
    assert_matches_cpython(drawn)


def documented(site):
    """The full names that the API reference of a built site describes."""
    page = BeautifulSoup((site / "book/reference.html").read_bytes(), "html.parser")
    return {entry["id"] for entry in page.select("dt.sig[id]")}


@pytest.mark.parametrize(
    ("release", "plain"),
    first_in_ci(*product([STORED_BY_0059C1F, STORED_BY_3D395E5], [False, True])),
)
def test_an_edition_of_format_2_builds_and_is_alive(folder, profile, release, plain):
    shutil.copytree(release / "edition", folder, dirs_exist_ok=True)
    result = plain_build() if plain else altq("build")
    assert result.returncode == 0, result.stderr
    site = folder / "_build/html"
    assert {"altq._sweep.Sweep", "altq.simulation.results.Estimate"} <= documented(site)
    assert_alive(profile, site, question=True)


def test_it_builds_with_live_explorers_and_no_file_of_its_own_changes(edition, profile, tmp_path):
    before = snapshot(edition)
    altq("build", "--out", tmp_path / "site", cwd="notebooks")
    assert snapshot(edition) == before
    assert_alive(profile, tmp_path / "site")
    assert "altq._simulation.results.Estimate" in documented(tmp_path / "site")
    worker = next(tmp_path.glob("site/_static/live/altq-*/worker.js")).read_bytes()
    assert worker.endswith(
        (ROOT / "altq_book/site/static/worker.js").read_bytes()
    )  # so it works on any host too


@pytest.mark.exhaustive
def test_a_plain_build_runs_its_own_machinery(edition, profile):
    result = plain_build()
    assert result.returncode == 0, result.stderr
    assert_alive(profile, edition / "_build/html")


@pytest.mark.exhaustive
def test_machinery_that_the_owner_edited_is_kept(edition, profile):
    Path("book/reference.md").write_text("# Quicker to build")
    replace_in("book/_static/live/boot.js", "(() => {", "(() => { /* mine */")
    assert "was edited" in altq("build").stderr
    assert "/* mine */" in Path("_build/html/_static/live/boot.js").read_text("utf-8")
    assert_alive(profile, edition / "_build/html")


def test_line_ends_from_windows_are_no_edit(edition):
    path = Path("book/_ext/altq_site.py")
    path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    assert "altq" in configuration(edition)["sphinx"]["extra_extensions"]


def test_a_copy_leaves_the_machinery_behind(edition, tmp_path):
    replace_in("book/_static/print/book.css", "A4", "letter")
    altq("new", copy := tmp_path / "copy")
    gone = set(files(edition)) - set(files(copy))
    assert {Path(name).parent.name for name in gone} == {"_ext", "live"} and len(gone) == 5
    for name in set(files(edition)) - gone - {"_config.yml"}:
        assert (copy / name).read_bytes() == (edition / name).read_bytes()
    ours, stock = (yaml.safe_load((x / "_config.yml").read_bytes()) for x in (copy, ROOT))
    assert "altq" in ours["sphinx"]["extra_extensions"] and "local_extensions" not in ours["sphinx"]
    assert ours["sphinx"]["config"].keys() <= stock["sphinx"]["config"].keys()
