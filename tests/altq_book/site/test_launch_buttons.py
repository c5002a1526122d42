"""A repository's address, as people copy it."""

import pytest
from printed import html
from sphinx.errors import ConfigError
from support import altq, replace_in, shorten, write_notebook

from altq_book.site.pages.launch_buttons import web_address


@pytest.mark.parametrize(
    "typed",
    [
        "https://github.com/owner/my.course",
        "https://github.com/owner/my.course.git",
        " https://www.GitHub.com/owner/my.course.git/ ",
        "https://github.com/owner/my.course/tree/main/notebooks",
        "https://user:secret@github.com/owner/my.course.git",
        "git+https://github.com/owner/my.course",
        "github.com/owner/my.course",
        "git@github.com:owner/my.course.git",
        "git@github.com:owner/my.course",
        "ssh://git@github.com:22/owner/my.course.git",
    ],
)
def test_github(typed):
    assert web_address(typed) == "https://github.com/owner/my.course"


@pytest.mark.parametrize(
    ("typed", "address"),
    [
        ("git@gitlab.com:group/part/name.git", "https://gitlab.com/group/part/name"),
        ("https://git.example.org:8443/a/b.git", "https://git.example.org:8443/a/b"),
        ("git@github.com:2027/name.git", "https://github.com/2027/name"),
    ],
)
def test_other_forms(typed, address):
    assert web_address(typed) == address


@pytest.mark.parametrize("typed", ["name", "https://github.com/owner", 'https://a.org/b/c" d'])
def test_what_is_no_repository(typed):
    with pytest.raises(ConfigError, match="OWNER/NAME"):
        web_address(typed)


@pytest.mark.exhaustive
def test_a_universitys_own_git_server_gets_binder_alone(tmp_path):
    altq("new", book := tmp_path / "course")
    shorten(book, "mine")
    write_notebook(book / "notebooks/mine.ipynb")
    replace_in(book / "_config.yml", 'url: ""', "url: git@git.example.edu:a/b.git")
    altq("build", cwd=book)
    path = book / "_build/html/notebooks/mine.html"
    links = {link["href"] for link in html(path).select("a[href*=mybinder]")}
    binder = "https://mybinder.org/v2/git/https%3A%2F%2Fgit.example.edu%2Fa%2Fb/main"
    assert links == {f"{binder}?urlpath=lab/tree/notebooks/mine.ipynb"}
    assert "colab.research" not in path.read_text("utf-8")
