"""However execution is stopped, and at whatever moment, it ends its processes and says no more."""

import gc
import os
import signal
import subprocess
import threading
import time
from contextlib import suppress
from pathlib import Path

import psutil
import pytest
from support import write_notebook

from altq_book.execution import execute
from altq_book.execution.interrupts import deferred_interrupts
from altq_book.execution.notebook_parameters import load
from altq_book.execution.parameterize import inject_values
from altq_book.messages import Failure

SIGNALS = [signal.SIGINT, signal.SIGTERM]


@pytest.fixture(autouse=True)
def as_in_the_command(monkeypatch):
    monkeypatch.setattr(execute, "cores", lambda: 2)
    before = {number: signal.signal(number, signal.default_int_handler) for number in SIGNALS}
    yield
    for number, handler in before.items():
        signal.signal(number, handler)


@pytest.fixture
def stop(folder, caplog):
    """Runs a notebook of one cell twice, expects an exception, and checks what is left behind."""

    def receive(result):
        if result.error:
            raise Failure(f"{result.label}: {result.error}")

    def run(cell, exception, reuse=True, timeout=None, runs=2):
        write_notebook("mine.ipynb", cell)
        notebook = load(Path("mine.ipynb"))
        jobs = [
            execute.Job(label, inject_values(notebook, {"x": x}), folder, timeout=timeout)
            for label, x in [("first", 1), ("second", 2)][:runs]
        ]
        before = set(psutil.Process().children())
        with pytest.raises(exception) as caught:
            execute.execute(jobs, receive, reuse)
        message = str(caught.value)
        del caught
        gc.collect()  # asyncio complains of a task when it is collected
        assert set(psutil.Process().children()) <= before
        assert not [record for record in caplog.records if record.name == "asyncio"]
        return message

    return run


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
def test_a_signal_that_python_handles_late_does_not_wait_for_the_notebook(
    stop, monkeypatch, number
):
    killed, killed_while_running = threading.Event(), []

    def run(job, kernel, values_file):
        time.sleep(execute.POLL / 2)  # until the main thread waits for a result
        signal.pthread_kill(threading.main_thread().ident, number)
        sum(range(10**7))  # keeps the interpreter's lock until that wait's time is up
        killed_while_running.append(killed.wait(5))
        return execute.Result(job.label, None, "", {}, 0)

    monkeypatch.setattr(execute, "_run", run)
    monkeypatch.setattr(execute.Kernel, "kill", lambda kernel: killed.set())
    stop("pass", KeyboardInterrupt, runs=1)
    assert killed_while_running == [True]


@pytest.mark.slow
@pytest.mark.parametrize("number", SIGNALS)
@pytest.mark.parametrize("reuse", [True, False])
def test_a_signal_just_as_a_process_starts(stop, monkeypatch, reuse, number):
    start = subprocess.Popen.__init__

    def start_and_signal(*args, **options):
        start(*args, **options)
        signal.raise_signal(number)

    monkeypatch.setattr(subprocess.Popen, "__init__", start_and_signal)
    stop("import time; time.sleep(99)", KeyboardInterrupt, reuse)


@pytest.mark.slow
def test_a_cell_that_ignores_signals_is_stopped_and_so_is_its_child(stop):
    cell = f"""import os, pathlib, signal, subprocess, sys, time
for number in (signal.SIGINT, signal.SIGTERM):
    signal.signal(number, signal.SIG_IGN)
child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(99)"])
pathlib.Path(f"{{child.pid}}.pid").touch()
if x == 2:
    os.kill({os.getpid()}, signal.SIGINT)
time.sleep(99)
pathlib.Path("went on").touch()"""
    stop(cell, KeyboardInterrupt)
    pids = [int(path.stem) for path in Path().glob("*.pid")]
    assert pids and not Path("went on").exists()
    for pid in pids:
        with suppress(psutil.NoSuchProcess, psutil.TimeoutExpired):
            psutil.Process(pid).wait(2)
        with suppress(psutil.NoSuchProcess):
            assert psutil.Process(pid).status() == psutil.STATUS_ZOMBIE


def test_a_cell_that_runs_past_the_timeout_is_stopped(stop):
    said = stop("while x == 2: print(flush=True)", Failure, timeout=2)
    assert said.startswith("second: cell 3 was still running after 2 s.")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("1 / 0", "second: cell 3 raised ZeroDivisionError: division by zero"),
        ("os._exit(1)", "second: the kernel died in cell 3"),
    ],
)
def test_a_fault_in_one_kernel_ends_the_other(stop, fault, message):
    cell = f"import os, time\n{fault} if x == 2 else time.sleep(99)"
    assert stop(cell, Failure) == message


@pytest.mark.slow
@pytest.mark.parametrize("failures", [1, 2])
def test_a_kernel_that_dies_as_it_starts_gets_one_more_try(stop, monkeypatch, failures):
    start, started = subprocess.Popen.__init__, []

    def start_and_kill(process, *args, **options):
        start(process, *args, **options)
        started.append(process)
        if len(started) <= failures:
            process.kill()

    monkeypatch.setattr(subprocess.Popen, "__init__", start_and_kill)
    expected = "first: cell 3 raised" if failures == 1 else "no kernel would start"
    assert stop("1 / 0", Failure, runs=1).startswith(expected) and len(started) == 2
