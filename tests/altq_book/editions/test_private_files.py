"""Neither `git add .` nor `altq new` takes anything of a student's out of an edition."""

import os
import subprocess
from pathlib import Path

import pytest
from marking import answers, set_homework, upload

from altq_book.cli import main
from altq_book.results.folders import files

BOOK = [".gitignore", "_config.yml", "_toc.yml", "data/big.csv", "data/export.csv"]


@pytest.fixture(autouse=True)
def edition(folder):
    """It is as an earlier release left it: its .gitignore and its homework know of no students."""
    Path("data").mkdir()
    for name in BOOK:
        Path(name).write_text("title: altq\nroot: index")
    Path(".gitignore").write_text("/data/big.csv")
    upload("a.txt", answers(set_homework()[0]))
    Path("hw/.gitignore").unlink()
    Path("class.csv").rename("export.csv")


def committed():
    subprocess.run(["git", "init", "-q"], check=True)
    command = ["git", "ls-files", "--others", "--exclude-standard"]
    return subprocess.check_output(command, text=True).splitlines()


def copied():
    assert main(["new", "../next"]) == 0
    added = (".github", "vendor", "environment.yml", "requirements.txt")
    return [name for name in files(Path("../next")) if not name.startswith(added)]


@pytest.mark.parametrize(
    ("homework", "handins", "export", "out"),
    [
        ("homework", "hand-ins", "export.csv", "upload.csv"),
        ("week 1 [é]", "data/#in [1] ", "!grades*.csv", "data/../back.csv"),
        (".", "hand-ins", "export.csv", "key/up.csv"),
    ],
)
def test_nothing_private_is_committed_or_copied(homework, handins, export, out):
    os.renames("hw/key", Path(homework, "key"))
    Path("in").rename(handins)
    Path("export.csv").rename(f"{handins}.zip")
    Path(export).write_text("name,HW\nStudent A,")
    for _ in range(2):
        words = ["--gradebook", export, "--column", "HW", "--out", out]
        assert main(["mark", homework, handins, *words]) == 0
    with open(".gitignore", "a") as file:
        file.write("/data/big.csv\n")  # hers, which `altq new` still copies
    assert Path(".gitignore").read_text().count("/submissions*.zip") == 1
    assert committed() == [x for x in BOOK if x != "data/big.csv"]
    assert copied() == BOOK


def test_the_usual_places_are_not_copied_even_before_a_command_has_seen_them():
    Path("in").rename("hand-ins")
    for name in ("upload.csv", "export (1).csv", "hand-ins.zip", "hw/.altq-manifest.json"):
        Path(name).write_text("Student A")
    assert copied() == BOOK
    os.chdir("../next")
    Path("export.csv").write_text("Student A")
    assert "export.csv" not in committed()


@pytest.mark.parametrize("command", ["mark hw nowhere", "problems export.csv --out hw"])
def test_even_a_command_that_is_refused_hides_the_homework(command):
    assert main(command.split()) == 2
    assert not [name for name in committed() if name.startswith(("hw/", "export"))]


def test_a_folder_that_holds_no_hand_ins_is_not_hidden_and_the_edition_is_no_such_folder(capsys):
    assert main(["mark", "hw", "data"]) == 0 and "data/export.csv" in committed()
    assert main(["mark", "hw", "."]) == 2 and "folder of their own" in capsys.readouterr().err
