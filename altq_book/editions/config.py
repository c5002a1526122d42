"""Reading an edition's _toc.yml and _config.yml."""

import re
from pathlib import Path
from typing import Any

import yaml

from altq.core.validation import ParameterError


def pages(root: Path) -> list[str]:
    """The pages in the table of contents, in order, as paths without a suffix."""
    return list(places(root))


def places(root: Path) -> dict[str, tuple[str, int]]:
    """Each page in the table of contents, with the caption of its part and its depth in that."""
    found: dict[str, tuple[str, int]] = {}

    def walk(item: Any, part: str, depth: int) -> None:
        if isinstance(item, dict):
            own = [str(item[key]) for key in ("root", "file") if key in item]
            files = sorted(root.glob(f"{item['glob']}.*")) if "glob" in item else []
            own += [x.relative_to(root).as_posix() for x in files if x.suffix in (".ipynb", ".md")]
            for page in own:
                found.setdefault(re.sub(r"\.(ipynb|md)$", "", page), (part, depth))
            if "file" in item or "glob" in item:
                depth += 1
            elif not depth:
                part = str(
                    item.get("caption") or (item.get("options") or {}).get("caption") or part
                )
            item = list(item.values())
        for child in item if isinstance(item, list) else []:
            walk(child, part, depth)

    walk(load_yaml(root / "_toc.yml"), "", 0)
    return found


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
