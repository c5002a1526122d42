"""The link from a handout to the published set, which then reruns with the student's values."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlencode

from sphinx.errors import ConfigError

from ...documents.page_top import as_page
from ...editions.config import load_yaml, pages, section
from ...editions.locate import current_edition
from ...messages import note
from ...parameters.parse_values import format_value
from ...site.pages.launch_buttons import github_pages, web_address
from ...site.pages.rerun_code import page_code


def page_address(notebook: Path) -> str:
    """Return the address of a notebook's page, or "" if it has none or that is not known."""
    root = current_edition()
    listed = [x for x in pages(root) if (root / f"{x}.ipynb").resolve() == notebook.resolve()]
    site = _site_address(load_yaml(root / "_config.yml"))
    return f"{site}/{quote(listed[0])}.html" if site and listed else ""


def invitation(address: str, document: Any, values: Mapping[str, float]) -> str:
    """Return a paragraph of Markdown with the link, given the executed set.

    It is empty if the page cannot be rerun, since that page would show her the book's values.
    """
    if not (address and page_code(as_page(document.cells), graded=True)):
        return ""
    query = urlencode({name: format_value(x).removesuffix(".0") for name, x in values.items()})
    return (
        f"To run code with nothing installed, [open these problems online]({address}?{query}). "
        "That link gives the page your own values. Come back here to hand in your answers."
    )


def report(address: str, linked: bool) -> None:
    """Tell the teacher where the handouts link to, or why they do not."""
    if not address:
        note(
            "the handouts have no link to the set online, so their code needs altq installed. For "
            "a link, make them afresh inside an edition ('altq new') that has the set as a page, "
            "and give your site's https:// address as baseurl under html in its _config.yml"
        )
    elif linked:
        note(f"the handouts link to {address}. To change that, set baseurl in _config.yml")
    else:
        note(
            f"the handouts do not link to {address}, because that page cannot be rerun with other "
            "values. To allow it, tag its hidden parameters and questions 'public'"
        )


def _site_address(config: dict[str, Any]) -> str:
    """Return the address that the owner gave, or else where GitHub Pages puts her repository."""
    given = section(config, "sphinx", "config").get("html_baseurl")
    if given := str(given or section(config, "html").get("baseurl") or "").strip():
        return quote(given.rstrip("/"), safe=":/%~") if re.match("https?://", given) else ""
    try:
        repository = web_address(str(section(config, "repository").get("url") or ""))
    except ConfigError:  # there is none, or a build will say what is wrong with it
        return ""
    return github_pages(repository) if repository.startswith("https://github.com/") else ""
