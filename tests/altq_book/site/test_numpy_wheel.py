"""Getting NumPy for the browser, and doing without it."""

import subprocess
import zipfile
from pathlib import Path

import pytest

from altq_book.site.third_party import numpy_wheel


def test_the_site_has_numpy_without_its_tests(site):
    """In CI a skip is a failure, so there the wheel is required."""
    if not (found := list(site.glob("_static/live/numpy-*/numpy.zip"))):
        pytest.skip("the book was built without NumPy for the browser")
    names = zipfile.ZipFile(found[0]).namelist()
    assert {"numpy/__init__.pyc", "numpy-2.6.0rc1.dist-info/licenses/LICENSE.txt"} <= set(names)
    assert not [name for name in names if "/tests/" in name]


def test_a_wheel_that_cannot_be_had_is_a_note_and_no_failure(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("ALTQ_CACHE", str(tmp_path))
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", str(tmp_path))
    numpy_wheel.fetch()
    said = capsys.readouterr().err
    assert "built without NumPy" in said and "pip could not download NumPy 2.6.0rc1" in said
    assert numpy_wheel.cached() is None and not list(tmp_path.iterdir())


def test_a_wheel_with_another_hash_is_not_used(tmp_path, monkeypatch, capsys):
    def pip(command, **_):
        Path(command[-1].removeprefix("--dest="), "numpy.whl").write_text("something else")
        return subprocess.CompletedProcess(command, 0)

    monkeypatch.setenv("ALTQ_CACHE", str(tmp_path))
    monkeypatch.setattr(subprocess, "run", pip)
    numpy_wheel.fetch()
    assert "does not have its pinned hash" in capsys.readouterr().err
    assert numpy_wheel.cached() is None
