"""A repository's address, as people copy it."""

from types import SimpleNamespace

import pytest
from sphinx.errors import ConfigError

from altq._press.site.launch import add_buttons, web_address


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


def test_a_universitys_own_git_server_gets_binder_alone():
    options = {"repository_url": "git@git.example.edu:a/b.git", "launch_buttons": {}}
    add_buttons(None, SimpleNamespace(html_theme_options=options))
    assert options["repository_provider"]  # or else the theme stops the build
    assert "binderhub_url" in options["launch_buttons"]
    assert "colab_url" not in options["launch_buttons"]
