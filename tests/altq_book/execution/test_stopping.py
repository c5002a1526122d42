"""However execution is stopped, and at whatever moment, it ends its processes and says no more."""

import asyncio
import gc
import signal
import subprocess
from contextlib import suppress
from pathlib import Path

import psutil
import pytest
from nbclient import NotebookClient
from support import write_notebook

from altq_book import Failure
from altq_book.execution import batch
from altq_book.execution.execute import Job, execute
from altq_book.execution.interrupts import deferred_interrupts
from altq_book.execution.notebook_parameters import load

SIGNALS = [signal.SIGINT, signal.SIGTERM]
RUNS = {"first": {"x": 1}, "second": {"x": 2}}


@pytest.fixture(autouse=True)
def as_in_the_command(monkeypatch):
    monkeypatch.setattr(batch, "cores", lambda: 2)
    before = {number: signal.signal(number, signal.default_int_handler) for number in SIGNALS}
    paused = asyncio._get_running_loop()  # Playwright's, if a browser test came first
    asyncio._set_running_loop(None)
    yield
    asyncio._set_running_loop(paused)
    for number, handler in before.items():
        signal.signal(number, handler)


@pytest.fixture
def stop(folder, caplog):
    """Executes a notebook of one cell, expects an exception, and checks what is left behind."""

    def run(executor, cell, exception):
        write_notebook("mine.ipynb", cell)
        before = set(psutil.Process().children())
        with pytest.raises(exception) as caught:
            executor(load(Path("mine.ipynb")))
        message = str(caught.value)
        del caught
        gc.collect()  # asyncio complains of a task when it is collected
        assert set(psutil.Process().children()) <= before
        assert not [record for record in caplog.records if record.name == "asyncio"]
        return message

    return run


def in_kernels(notebook):
    batch.execute_each(notebook, RUNS, lambda label, document: None)


def with_papermill(notebook):
    execute([Job("mine", notebook, {}, Path("out/mine.ipynb"))])


@pytest.mark.parametrize("number", SIGNALS)
def test_a_held_signal_is_raised_when_the_block_ends(number):
    seen = []
    with pytest.raises(KeyboardInterrupt), deferred_interrupts() as interrupts:
        signal.raise_signal(number)
        seen += interrupts
    assert seen == [number] and signal.getsignal(number) is signal.default_int_handler


def test_an_ignored_signal_stays_ignored():
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with deferred_interrupts() as interrupts:
        signal.raise_signal(signal.SIGINT)
    assert not interrupts and signal.getsignal(signal.SIGINT) is signal.SIG_IGN


@pytest.mark.parametrize("number", SIGNALS)
@pytest.mark.parametrize("executor", [in_kernels, with_papermill])
def test_a_signal_just_as_a_process_starts(stop, monkeypatch, executor, number):
    start = subprocess.Popen.__init__

    def start_and_signal(*args, **options):
        start(*args, **options)
        signal.raise_signal(number)

    monkeypatch.setattr(subprocess.Popen, "__init__", start_and_signal)
    stop(executor, "import time; time.sleep(99)", KeyboardInterrupt)


def test_a_worker_that_misses_a_cancel_is_still_stopped(stop, monkeypatch):
    steps = []

    async def execute_cell(*_):
        if not steps:
            steps.append("signalled")
            signal.raise_signal(signal.SIGINT)
            with suppress(asyncio.CancelledError):
                await asyncio.sleep(30)
            await asyncio.sleep(30)
            steps.append("went on")

    monkeypatch.setattr(batch, "cores", lambda: 1)
    monkeypatch.setattr(NotebookClient, "async_execute_cell", execute_cell)
    stop(in_kernels, "x", KeyboardInterrupt)
    assert steps == ["signalled"]


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("1 / 0", "second: cell 3 raised ZeroDivisionError: division by zero"),
        ("os._exit(1)", "second: the kernel died in cell 3"),
    ],
)
def test_a_fault_in_one_kernel_ends_the_other(stop, fault, message):
    cell = f"import os, time\n{fault} if x == 2 else time.sleep(99)"
    assert stop(in_kernels, cell, Failure) == message


@pytest.mark.parametrize("failures", [1, 2])
def test_a_kernel_that_dies_as_it_starts_gets_one_more_try(stop, monkeypatch, failures):
    start, started = subprocess.Popen.__init__, []

    def start_and_kill(process, *args, **options):
        start(process, *args, **options)
        started.append(process)
        if len(started) <= failures:
            process.kill()

    monkeypatch.setattr(batch, "cores", lambda: 1)
    monkeypatch.setattr(subprocess.Popen, "__init__", start_and_kill)
    expected = "first: cell 3 raised" if failures == 1 else "no kernel would start"
    assert stop(in_kernels, "1 / 0", Failure).startswith(expected) and len(started) == 2
