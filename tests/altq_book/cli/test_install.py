"""altq installed outside its checkout, from a wheel and from a git URL."""

import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest
from printed import listed, solved
from support import ROOT, altq, first_in_ci, shorten, unwritable_home

from altq_book.site.assets import fetch_assets
from altq_book.site.third_party import cache


def run(*words, **options):
    return subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


@pytest.mark.slow
@pytest.mark.parametrize("source", first_in_ci("wheel", "git"))
def test_every_command_works_from_any_folder(tmp_path, folder, source):
    if source == "wheel":
        run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path, cwd=ROOT)
        (requirement,) = tmp_path.glob("*.whl")
    else:
        clone = shutil.copytree(
            ROOT,
            tmp_path / "clone",
            ignore=shutil.ignore_patterns(".*", "_build", "runs", "tests", "__pycache__"),
        )
        identity = "-c user.name=test -c user.email=test@example.com -c commit.gpgsign=false"
        for command in ("init -q", "add .", f"{identity} commit -qm test"):
            run("git", *command.split(), cwd=clone)
        requirement = f"git+{clone.as_uri()}"
    venv.create(tmp_path / "env")
    python = tmp_path / "env" / "bin" / "python"
    pip = [sys.executable, "-m", "pip", "--python", python, "install", "-q", "--no-compile"]
    run(*pip, "-c", ROOT / "requirements.txt", requirement)

    Path("p.yaml").write_text("{lam: 3, mu: 1, R: 4, C: 1, theta: 0, zeta: 1}")
    found = solved(run(python.with_name("altq"), "solve", "-f", "p.yaml"))
    assert (found["q"], found["throughput"]) == (0.25, 0.75)  # λq = μ − C/R
    run(python, "-c", "import altq; altq.sweep, altq.simulate, altq.periods, altq.claims")
    notebooks = listed(altq("list", python=python).stdout)
    assert notebooks.keys() == {path.stem for path in ROOT.glob("notebooks/*.ipynb")}
    assert notebooks["figure-8"]["f_e"][0] == "[1, 3, 5]"
    assert "needs the extra 'book'" in altq("run", "figure-3", python=python, status=1).stderr

    # Lend it the extra's packages, which `make book` has already shown to be enough.
    packages = next((tmp_path / "env").glob("lib/*/site-packages"))
    (packages / "extra.pth").write_text(sysconfig.get_path("purelib"))
    imported = run(python, "-c", "import altq; print(altq.__file__)").strip()
    assert Path(imported) == packages / "altq" / "__init__.py"
    altq("run", "figure-5", "-p", "lam", 9, python=python)
    assert Path("runs/figure-5/figure-5.pdf").exists()
    altq("new", "copy", python=python)
    shorten(folder / "copy", "welcome")
    fetch_assets()
    moved = shutil.copytree(cache.folder(), tmp_path / "cache")  # so it needs no home folder
    env = unwritable_home(tmp_path) | {"ALTQ_CACHE": str(moved)}
    altq("build", python=python, cwd="copy", env=env)
    assert any(Path().glob("copy/_build/html/_static/live/pyodide-*/pyodide.asm.wasm.gz"))
