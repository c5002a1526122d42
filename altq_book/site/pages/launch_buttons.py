"""The buttons that open a notebook on Binder and Colab, and the line that Colab needs first."""

import re
from typing import Any
from urllib.parse import quote, urlsplit

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import ConfigError

from ...editions.wheel import SITE_VERSION, wheel_name
from .. import assets

ADDRESS = re.compile(
    r"(?:(?P<scheme>[\w+]+)://)?(?:[^/]*@)?(?:www\.)?(?P<host>[\w.-]+)(?P<port>:\d+(?=/[^/]+/))?"
    r"[:/](?P<path>[\w.~-]+(?:/[\w.~-]+)+)/*"
)


def web_address(typed: str) -> str:
    """Return a repository's web address, given any address that git takes for it.

    A password in it is dropped.

    >>> web_address("git@github.com:owner/name.git")
    'https://github.com/owner/name'
    """
    if not (found := ADDRESS.fullmatch(typed.strip())):
        raise ConfigError(
            "_config.yml: the url under repository must be like https://github.com/OWNER/NAME"
        )
    host, path = found["host"].lower(), found["path"].removesuffix(".git")
    if host == "github.com":
        path = "/".join(path.split("/")[:2])  # it may be the address of a branch or a file
    elif found["scheme"] in ("http", "https"):
        return f"{found['scheme']}://{host}{found['port'] or ''}/{path}"
    return f"https://{host}/{path}"


def add_buttons(app: Sphinx, config: Config) -> None:
    """Turn on the repository, Binder and Colab buttons, if the owner has set the repository.

    Colab opens only repositories on GitHub.
    """
    options = config.html_theme_options
    if not options.get("repository_url"):
        return
    options["repository_url"] = address = web_address(str(options["repository_url"]))
    host = urlsplit(address).hostname or ""
    if options.get("repository_provider") or re.search("github|gitlab|bitbucket", host):
        options["use_repository_button"] = True
    else:
        options["repository_provider"] = "gitlab"  # the theme insists on one; Binder needs none
    buttons = options["launch_buttons"]
    buttons["notebook_interface"] = "jupyterlab"
    buttons["binderhub_url"] = buttons.get("binderhub_url") or "https://mybinder.org"
    if host == "github.com":
        buttons["colab_url"] = "https://colab.research.google.com"


def fix_binder_link(app: Sphinx, page: str, template: str, context: dict[str, Any], _: Any) -> None:
    """Escape the slashes of the repository's address in the Binder button's link.

    Binder ends a server's address at the first slash, and the theme leaves slashes in it.
    """
    address = app.config.html_theme_options.get("repository_url") or ""
    plain, escaped = f"/v2/git/{quote(address)}/", f"/v2/git/{quote(address, safe='')}/"
    for group in context.get("header_buttons", []):
        for button in group.get("buttons", []):
            if plain in button.get("url", ""):
                button["url"] = button["url"].replace(plain, escaped)


def add_colab_line(app: Sphinx, doctree: nodes.document) -> None:
    """End a notebook's page with the line that installs the site's own wheel of altq."""
    section = doctree.next_node(nodes.section)
    if not (section and _has_colab(app.config) and str(doctree["source"]).endswith(".ipynb")):
        return
    wheel = f"{_site_address(app.config)}/_static/live/{wheel_name(SITE_VERSION)}"
    line = f'%pip install "altq[colab] @ {wheel}"'
    note = nodes.container(classes=["altq-colab"])
    note += nodes.paragraph(text="On Colab, run this in a new cell first:")
    note += nodes.literal_block(line, line, language="text")
    section.append(note)


def add_colab_script(
    app: Sphinx, page: str, template: str, context: dict[str, Any], _: Any
) -> None:
    """Add the script that puts the site's true address into Colab's install line.

    It is not needed if the owner gave the site's address.
    """
    if "altq-colab" in context.get("body", "") and not app.config.html_baseurl:
        app.add_js_file(assets.address(app, "colab.js"), loading_method="defer")


def _has_colab(config: Config) -> bool:
    options = config.html_theme_options
    return bool(options.get("repository_url") and options["launch_buttons"].get("colab_url"))


def _site_address(config: Config) -> str:
    """Return the site's address: the configured one, or else where GitHub Pages puts it."""
    return config.html_baseurl.rstrip("/") or github_pages(
        config.html_theme_options["repository_url"]
    )


def github_pages(repository: str) -> str:
    """Return the address at which GitHub Pages publishes a repository, given its web address."""
    owner, name = repository.split("/")[-2:]
    host = f"{owner.lower()}.github.io"
    return f"https://{host}" if name.lower() == host else f"https://{host}/{name}"
