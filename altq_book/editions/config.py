"""Reading an edition's _toc.yml and _config.yml."""

import re
from pathlib import Path
from typing import Any

import yaml

from altq.core.validation import ParameterError


def pages(root: Path) -> list[str]:
    """The pages in the table of contents, in order, as paths without a suffix."""

    def walk(item: Any) -> list[str]:
        if isinstance(item, list):
            return [page for child in item for page in walk(child)]
        if not isinstance(item, dict):
            return []
        own = [str(item[key]) for key in ("root", "file") if key in item]
        if "glob" in item:
            found = sorted(
                p for p in root.glob(f"{item['glob']}.*") if p.suffix in (".ipynb", ".md")
            )
            own += [path.relative_to(root).as_posix() for path in found]
        return own + walk(list(item.values()))

    listed = walk(load_yaml(root / "_toc.yml"))
    return list(dict.fromkeys(re.sub(r"\.(ipynb|md)$", "", page) for page in listed))


def load_yaml(path: Path) -> dict[str, Any]:
    """One of the book's two configuration files."""
    try:
        with path.open("rb") as file:
            content = yaml.safe_load(file)
    except yaml.YAMLError as error:
        raise ParameterError(f"{path} is not valid YAML: {error}") from None
    if not isinstance(content, dict):
        raise ParameterError(f"{path} must hold names with values, such as 'title: My course'")
    return content


def section(config: dict[str, Any], *keys: str) -> dict[str, Any]:
    """A nested part of a configuration, which is added if it is absent or empty."""
    for key in keys:
        config[key] = config.get(key) or {}
        if not isinstance(config := config[key], dict):
            raise ParameterError(f"_config.yml: '{key}' must have names with values indented below")
    return config


def cell_timeout(config: dict[str, Any], metadata: dict[str, Any]) -> int | None:
    """The seconds that a cell may take in a build, or None if there is no limit.

    As in Jupyter Book, a notebook's `metadata` can overrule the edition, and -1 means no limit.
    """
    own = metadata.get("mystnb", {})
    seconds = own.get("execution_timeout", section(config, "execute").get("timeout"))
    if seconds is not None and type(seconds) is not int:
        name = "execution_timeout" if "execution_timeout" in own else "_config.yml: timeout"
        raise ParameterError(
            f"{name} = {seconds!r:.60} must be a whole number of seconds, or -1 for no limit"
        )
    return seconds if seconds and seconds > 0 else None


def add_extension(config: dict[str, Any], name: str) -> None:
    """Have Sphinx load one more extension."""
    sphinx = section(config, "sphinx")
    others = sphinx.get("extra_extensions") or []
    sphinx["extra_extensions"] = [*(others if isinstance(others, list) else [others]), name]
