"""Results replace earlier results, all or nothing, and touch nothing else."""

import json
from pathlib import Path

import pytest
from support import snapshot

from altq import ParameterError
from altq_book.results.folders import MANIFEST, files
from altq_book.results.staging import replace_results, staging


def write(contents, kind="run"):
    with staging(Path("out")) as stage:
        for name, text in contents.items():
            (stage / name).parent.mkdir(exist_ok=True)
            (stage / name).write_text(text)
        replace_results(stage, Path("out"), kind)


@pytest.fixture
def out(folder):
    write({"a": "1", "sub/b": "1"})
    (folder / "out" / "notes").write_text("mine")
    return folder / "out"


def test_own_files_are_replaced_and_others_kept(out):
    write({"a": "2"})
    assert sorted(path.name for path in out.iterdir()) == [MANIFEST, "a", "notes"]
    assert (out / "a").read_text() == "2"


@pytest.mark.parametrize("name", ["notes", "notes/inside", "a", "link/x"])
def test_a_foreign_or_edited_file_stops_everything(out, name):
    (out / "a").write_text("edited")
    (out / "link").symlink_to(out.parent.parent)
    before = snapshot(out.parent)
    with pytest.raises(ParameterError, match="is in the way"):
        write({"sub/b": "2", name: "2"})
    assert snapshot(out.parent) == before


def test_a_different_result_is_not_replaced(out):
    with pytest.raises(ParameterError, match="holds the run"):
        write({"c": "2"}, kind="book")


def test_a_manifest_cannot_reach_outside_its_folder(out):
    (outside := out.parent / "a").write_text("1")
    manifest = json.loads((out / MANIFEST).read_text())
    manifest["files"].update(dict.fromkeys(["../a", str(outside)], manifest["files"]["a"]))
    (out / MANIFEST).write_text(json.dumps(manifest))
    write({"c": "2"})
    assert outside.exists() and files(out) == [MANIFEST, "c", "notes"]


@pytest.mark.parametrize("moves", range(6))
def test_an_interruption_at_any_move_restores_the_earlier_result(out, monkeypatch, moves):
    before, real, calls = snapshot(out.parent), Path.replace, iter(range(99))

    def replace(source, target):
        if next(calls) == moves:
            raise KeyboardInterrupt
        return real(source, target)

    monkeypatch.setattr(Path, "replace", replace)
    with pytest.raises(KeyboardInterrupt):
        write({"a": "2", "sub/b": "2"})
    assert snapshot(out.parent) == before
