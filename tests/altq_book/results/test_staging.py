"""Nothing is lost if a command is killed at any rename, or if two run at once."""

import os
import shutil
import signal
import subprocess
import sys
from itertools import count
from pathlib import Path

import pytest
from marking import answers, outcomes, set_homework, upload
from support import snapshot

from altq.experiments import DESK
from altq_book.cli import main
from altq_book.homework.setting import handouts
from altq_book.messages import Failure
from altq_book.results.staging import replace_results, staging

pytestmark = pytest.mark.filterwarnings("ignore:.*use of fork:DeprecationWarning")


def killed(action, step, number=signal.SIGKILL):
    """Act in a child that gets a signal just before or after a rename. False if it finished."""
    if not (child := os.fork()):
        steps, real = count(), os.replace
        signal.signal(signal.SIGHUP, signal.SIG_DFL)  # the tests may be running under nohup

        def tick():
            if next(steps) == step:
                signal.raise_signal(number)

        os.replace = os.rename = lambda *paths: (tick(), real(*paths), tick())
        try:
            action()
            os._exit(int(next(steps) > step))
        finally:
            os._exit(99)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    assert status != 99
    return status != 0


def recover(target):
    with staging(Path(target)):
        pass


def states_after_kills(action, target, then=recover, number=signal.SIGKILL):
    """For each kill, whether the current folder is as it was "before" or "after" a whole run."""
    start, before, states = shutil.copytree(".", "../start"), snapshot("."), []
    for step in count():
        if not killed(action, step, number):
            after = snapshot(".")
            assert after != before
            return [{True: "before", False: x == after and "after"}[x == before] for x in states]
        then(target)
        states.append(snapshot("."))
        for path in Path().iterdir():
            shutil.rmtree(path) if path.is_dir() else path.unlink()
        shutil.copytree(start, ".", dirs_exist_ok=True)


def assert_all_or_nothing(states, renames):
    assert states == ["before"] * (2 * renames - 1) + ["after"]


def write(**contents):
    with staging(Path("out")) as stage:
        for name, text in contents.items():
            (stage / name).mkdir()
            (stage / name / "file").write_text(text)
        replace_results(stage, Path("out"), "run")


def test_a_new_folder_of_results_appears_whole(folder):
    assert_all_or_nothing(states_after_kills(lambda: write(a="1", b="1"), "out"), 1)


@pytest.mark.parametrize("again", [None, 0, 1, 2])
def test_results_are_replaced_even_if_the_undoing_is_killed_too(folder, again):
    def then(target):
        killed(lambda: recover(target), 99 if again is None else again)
        recover(target)

    write(a="1", b="1")
    Path("out/notes").write_text("mine")
    assert_all_or_nothing(states_after_kills(lambda: write(a="1", c="2"), "out", then), 7)


def test_what_was_edited_after_a_kill_stays(folder):
    write(a="1")
    assert killed(lambda: write(a="2"), 7)
    Path("out/a/file").write_text("edited")
    recover("out")
    assert {x.name: x.read_text() for x in Path("out/a").iterdir()} == {
        "file": "edited",
        "file-2": "1",
    }


@pytest.fixture
def marked(folder, monkeypatch):
    """A folder that was marked once, and whose handouts are made without running a notebook."""

    def make(notebook, new, stage):
        for name in (name for x in new for name in handouts.file_names(x)):
            (stage / name).parent.mkdir(exist_ok=True)
            (stage / name).write_text(name)

    monkeypatch.setattr(handouts, "make", make)
    monkeypatch.setattr(handouts, "check", lambda _: "")
    monkeypatch.setattr("altq_book.cli.problems.variant", lambda *_: DESK)
    monkeypatch.setattr("altq_book.cli.problems.answers", lambda _: {})
    a, b, _ = set_homework()
    upload("1.txt", answers(a))
    assert outcomes()[0] == "marked 3"
    upload("2.txt", answers(b))
    Path("late.csv").write_text("name\nStudent D")


@pytest.mark.parametrize(
    ("command", "renames"),
    [
        ("mark hw in", 8),
        ("problems late.csv --out hw", 11),
        ("problems late.csv --out hw --seed new", 13),
    ],
)
def test_homework_is_whole_after_the_next_command(marked, command, renames):
    def refused(target):
        assert main(["mark", target, "nowhere"]) == 2

    states = states_after_kills(lambda: main(command.split()), "hw", refused)
    assert_all_or_nothing(states, renames)


def test_a_closed_terminal_needs_no_next_command(marked):
    command = ["mark", "hw", "in"]
    states = states_after_kills(lambda: main(command), "hw", lambda _: None, signal.SIGHUP)
    assert_all_or_nothing(states, 8)


def test_the_feedback_is_set_aside_with_its_homework(marked):
    assert main(["problems", "late.csv", "--out", "hw", "--seed", "new"]) == 0
    assert os.listdir("hw-earlier/feedback") and not Path("hw/feedback").exists()
    assert all("*" in Path(x, ".gitignore").read_text().split() for x in ("hw", "hw-earlier"))


def test_a_second_command_waits_and_then_reads_the_folder(folder):
    set_homework()
    command = [sys.executable, "-m", "altq", "mark", "hw", "in"]
    with staging(Path("hw")) as stage:
        second = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        assert b"Waiting for another altq command" in second.stderr.readline()
        set_homework("name\nStudent D")
        assert stage.exists() and second.poll() is None
    assert b"Marked 0 of 1 student." in second.communicate()[0]


def test_of_two_commands_that_make_one_folder_the_later_writes_nothing(folder):
    with staging(Path("out")) as stage:
        (stage / "b").write_text("2")
        write(a="1")
        with pytest.raises(Failure, match="out was made meanwhile"):
            replace_results(stage, Path("out"), "run")
    assert Path("out/a/file").exists() and os.listdir() == ["out"]
