"""Running Jupyter Book on an edition where it lies, with all its output in a scratch folder."""

import os
import re
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from ..editions.config import add_extension, section
from ..editions.upgrade import upgraded_config
from ..execution.execute import ENVIRONMENT
from ..messages import Failure


def configuration(root: Path) -> dict[str, Any]:
    """Load the edition's _config.yml, adapted to work from a scratch folder with this altq."""
    config = upgraded_config(root)
    add_extension(config, "altq")
    local = section(config, "sphinx", "local_extensions")
    local.update({name: str(root / folder) for name, folder in local.items()})
    return config


def render(root: Path, executed: Mapping[str, Path], scratch: Path) -> Path:
    """Build the site, given the executed notebook for each of some pages. Returns its folder."""
    config = configuration(root)
    section(config, "sphinx", "config")["altq_executed"] = {k: str(x) for k, x in executed.items()}
    raise_if_faults(jupyter_book(root, config, scratch))
    return scratch / "_build" / "html"


def jupyter_book(root: Path, config: dict[str, Any], scratch: Path, *options: str) -> list[str]:
    """Run a build, and return its errors and warnings."""
    (scratch / "_config.yml").write_text(yaml.safe_dump(config))
    command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()", "build"]
    command += ["-q", "-W", "--keep-going", "--config", str(scratch / "_config.yml")]
    result = subprocess.run(
        [*command, "--path-output", str(scratch), *options, str(root)],
        cwd=scratch,
        env={**os.environ, **ENVIRONMENT, "NO_COLOR": "1"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
    )
    if not result.returncode:
        return []
    stderr = re.sub(r"\x1b\[[0-9;]*m", "", result.stderr.decode(errors="replace"))
    stderr = stderr.replace(f"{root}{os.sep}", "")
    # MyST-NB numbers a notebook's lines as 10,000 times the cell plus the line.
    stderr = re.sub(r"\.ipynb:(\d+)\d{4}:", r".ipynb, cell \1:", stderr)
    # Jupyter Book follows what Sphinx reported with a traceback of its own.
    report, _, crash = stderr.partition("Traceback (most recent call last)")
    report = report.strip() or re.split(r"(?m)^(?=\w+Error\b)", crash)[-1].strip()
    return re.split(r"\n+(?=\S.*\b(?:WARNING|ERROR|CRITICAL): |WARNING: |\w+ error)", report)


def raise_if_faults(faults: list[str]) -> None:
    """Stop the build if there are faults, and name them all."""
    if faults:
        raise Failure("the book has errors or warnings:\n" + "\n".join(faults))
