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


def test_one_of_format_1_builds_without_its_scripts_and_no_file_changes(edition, profile, tmp_path):
    replace_in("book/_static/live/boot.js", "(() => {", "(() => { /* mine */")
    before = snapshot(edition)
    said = altq("build", "--out", tmp_path / "site", cwd="notebooks").stderr
    assert "you have edited book/_static/live/boot.js, but" in said and snapshot(edition) == before
    assert not any(b"/* mine */" in x.read_bytes() for x in tmp_path.glob("site/**/*.js"))
    assert_alive(profile, tmp_path / "site")
    assert "altq._simulation.results.Estimate" in documented(tmp_path / "site")


@pytest.mark.slow
def test_a_plain_build_of_format_1_stops_since_it_would_publish_solutions(edition):
    result = plain_build()
    assert result.returncode and "No module named 'altq._cli'" in result.stderr
    assert not list(edition.rglob("_build/**/*.html"))


def test_a_copy_has_the_present_format_and_all_that_she_wrote(edition, tmp_path):
    replace_in("book/_static/print/book.css", "A4", "letter")
    replace_in("book/_ext/altq_site.py", "strict", "stern")
    windows = Path("book/_ext/altq_assets.py")  # other line ends are no edit
    windows.write_bytes(windows.read_bytes().replace(b"\n", b"\r\n"))
    said = altq("new", copy := tmp_path / "copy").stderr
    gone = set(files(edition)) - set(files(copy))
    assert {Path(name).parent.name for name in gone} == {"_ext", "live"} and len(gone) == 5
    assert files(copy / "earlier-scripts") == ["book/_ext/altq_site.py"]
    assert "stern" in (copy / "earlier-scripts/book/_ext/altq_site.py").read_text()
    assert said.count("is kept as earlier-scripts/") == 1
    for name in set(files(edition)) - gone - {"_config.yml"}:
        expected = (edition / name).read_bytes().replace(b"altq._simulation.", b"altq.simulation.")
        assert (copy / name).read_bytes() == expected
    ours, stock = (yaml.safe_load((x / "_config.yml").read_bytes()) for x in (copy, ROOT))
    assert "altq" in ours["sphinx"]["extra_extensions"] and "local_extensions" not in ours["sphinx"]
    assert ours["sphinx"]["config"].keys() <= stock["sphinx"]["config"].keys()
