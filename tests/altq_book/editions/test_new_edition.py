"""What `altq new` writes."""

import os
import subprocess
import sys
import zipfile
from importlib import metadata

import pytest
import yaml
from packaging.requirements import Requirement
from support import ROOT, altq

from altq_book.results.folders import files


@pytest.fixture
def new(once):
    return once("new-edition", lambda folder: altq("new", folder))


def test_neither_it_nor_the_stock_book_holds_code(new):
    names = files(new) + files(ROOT / "book")
    assert len(names) > 40
    assert not [name for name in names if name.endswith((".py", ".js", ".mjs"))]


def test_pages_and_binder_install_files_that_are_there(new):
    workflow = yaml.safe_load((new / ".github/workflows/pages.yml").read_text())
    steps = workflow["jobs"]["publish"]["steps"]
    (upload,) = (step for step in steps if "upload-pages" in step.get("uses", ""))
    assert upload["with"]["include-hidden-files"]  # or else .nojekyll is left behind
    commands = [step["run"] for step in steps if "run" in step]
    assert commands == ["python -m pip install -r requirements.txt", "altq build"]
    binder = yaml.safe_load((new / "environment.yml").read_text())
    assert {"pip": ["-r requirements.txt"]} in binder["dependencies"]
    included = (new / "requirements.txt").read_text().split()[-1]
    wheel, *pins = (new / included).read_text().splitlines()
    assert (new / wheel.removesuffix("[book]")).is_file()
    assert pins == (ROOT / "requirements.txt").read_text().splitlines()


def test_its_wheel_installs_and_serves_the_edition(new, tmp_path):
    (wheel,) = new.glob("vendor/*.whl")
    pip = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--no-index", "--no-compile"]
    subprocess.run([*pip, "--target", tmp_path / "lib", wheel], check=True)
    env = {"PYTHONPATH": str(tmp_path / "lib")}
    command = [tmp_path / "lib/bin/altq", "new", tmp_path / "copy"]
    subprocess.run(command, cwd=new / "book", env={**os.environ, **env}, check=True)
    assert files(tmp_path / "copy") == files(new)
    ours, copied = (zipfile.ZipFile(x / "vendor" / wheel.name) for x in (new, tmp_path / "copy"))
    assert {name: copied.read(name) for name in copied.namelist()} == {
        name: ours.read(name) for name in ours.namelist()
    }
    assert {"altq/core/model.py", "altq_book/site/static/boot.js"} <= set(ours.namelist())
    assert ours.read("altq/problems.py") == (ROOT / "altq/problems.py").read_bytes()
    assert "without the stock book" in altq("list", cwd=tmp_path, env=env, status=2).stderr


def test_the_colab_extra_accepts_colabs_own_widgets_and_kernel():
    colab = {"ipywidgets": "7.7.1", "ipykernel": "6.17.1"}

    def needs(package, extra=""):
        for need in map(Requirement, metadata.requires(package) or []):
            if need.marker is None or need.marker.evaluate({"extra": extra}):
                yield need
                if need.name not in colab:
                    yield from needs(need.name)

    found = [need for need in needs("altq", "colab") if need.name in colab]
    assert found and all(colab[need.name] in need.specifier for need in found)
