"""A Python kernel in a process of its own, in which papermill executes notebooks.

All that altq knows of papermill's engines, of starting kernels and of event loops is here.
"""

import asyncio
import os
import subprocess
import sys
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

import papermill
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from jupyter_core.utils import ensure_event_loop, run_sync
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat.v4 import new_output
from papermill.clientwrap import PapermillNotebookClient
from papermill.engines import Engine

from ..messages import Failure
from ..parameters.cells import injected_cell
from ..parameters.cells.added_names import WARNING

START_TIMEOUT = 300  # seconds
ENDED_EARLY = "altq_ended_early"  # in the metadata of the output that says so: its sentence

# This makes a kernel forget a notebook's names, and the modules that lie beside the notebook.
# Resetting collects garbage, which is far quicker once the libraries' objects are frozen.
RESET = """
import os, sys
os.chdir({folder!r})
for name, module in list(sys.modules.items()):
    if os.path.dirname(getattr(module, "__dict__", {{}}).get("__file__") or "") == os.getcwd():
        del sys.modules[name]
get_ipython().reset()
__import__("gc").freeze()
"""


class CellFailed(Exception):
    """A notebook stopped before its end. The message names the cell and the cause."""


@contextmanager
def event_loop() -> Iterator[None]:
    """Give this thread the event loop that its kernels need, and close that loop afterwards.

    On Windows, ZeroMQ needs a selector loop. We ask Jupyter for one, and set none of asyncio's
    policies, which Python 3.16 removes.
    """
    with closing(ensure_event_loop(prefer_selector_loop=True)):
        yield


class Kernel:
    """A kernel that can be started and stopped again and again. It belongs to one thread."""

    def __init__(self) -> None:
        self.manager: Any = None
        self.client: Any = None
        self.killed = False

    def start(self, folder: Path, environment: Mapping[str, str]) -> None:
        """Start a kernel in this folder, and wait until it is ready."""
        for _ in range(2):  # two kernels that start together can pick one port
            # With no folders to look in, "python3" is this very Python.
            self.manager = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
            run_sync(self.manager.start_kernel)(
                extra_arguments=["--HistoryManager.enabled=False"],
                env={**os.environ, **environment},
                cwd=str(folder),
                stderr=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
            )
            self.client = self.manager.client()
            # The manager sees whether it lives. A heartbeat thread crashes if stopped as it starts.
            self.client.start_channels(hb=False)
            self.client.allow_stdin = False
            with suppress(RuntimeError):
                run_sync(self.client.wait_for_ready)(timeout=START_TIMEOUT)
                return
            self.stop(now=True)
            if self.killed:
                break
        raise Failure(f"no kernel would start; to see why, run {sys.executable} -m ipykernel")

    def reset(self, folder: Path) -> None:
        """Make a kernel that has run one notebook fit for the next."""
        self.client.execute(RESET.format(folder=str(folder)), silent=True)

    def run(self, document: Any, timeout: int | None) -> Any:
        """Return the executed notebook, or raise CellFailed. `timeout` is for each cell."""
        # `execute_notebook` alone would connect to the kernel anew for every notebook, and would
        # fail on a cell with the tag raises-exception. So it only prepares, and our engine runs.
        document = papermill.execute_notebook(document, None, prepare_only=True)
        document = _RunningKernelEngine.execute_notebook(
            document, "python3", progress_bar=False, kernel=self, timeout=timeout
        )
        del document.metadata["papermill"]
        return document

    def stop(self, now: bool = False) -> None:
        """End the kernel, if there is one. Without `now`, it may first flush its files."""
        if self.manager and self.manager.has_kernel:
            run_sync(self.manager.shutdown_kernel)(now=now)
        run_sync(_cancel_other_tasks)()
        if self.client:
            self.client.stop_channels()
        self.manager = self.client = None

    def kill(self) -> None:
        """Kill the process, so that `start` or `run` soon fails. Any thread may call this."""
        self.killed = True
        with suppress(AttributeError):  # there is no process at this moment
            self.manager.provisioner.process.kill()


async def _cancel_other_tasks() -> None:
    """After a timeout, nbclient leaves a task that waits for output. It may miss one cancel."""
    while others := asyncio.all_tasks() - {asyncio.current_task()}:
        for task in others:
            task.cancel()
        await asyncio.wait(others, timeout=0.05)


def cell_number(cells: list[Any], index: int) -> int:
    """A cell's place as its author counts it: from 1, and without the cell that was injected."""
    tags = (cell.metadata.get("tags", []) for cell in cells[: index + 1])
    return sum(injected_cell.TAG not in own for own in tags)


class _RunningKernelEngine(Engine):
    """papermill's own way of executing cells, in a kernel to which we are already connected."""

    @classmethod
    def execute_managed_notebook(cls, nb_man: Any, kernel_name: str, **options: Any) -> None:
        kernel, timeout, cells = options["kernel"], options["timeout"], nb_man.nb.cells
        begun: list[int] = []
        client = PapermillNotebookClient(
            nb_man,
            km=kernel.manager,
            timeout=timeout,
            record_timing=False,
            shell_timeout_interval=1,
            on_cell_start=lambda cell, cell_index: begun.append(cell_index),
        )
        client.kc = kernel.client

        def last_cell() -> str:
            return f"cell {cell_number(cells, max(begun, default=0))}"

        try:
            client.execute()
        except DeadKernelError:
            raise CellFailed(f"the kernel died in {last_cell()}") from None
        except CellTimeoutError:
            raise CellFailed(
                f"{last_cell()} was still running after {timeout} s. If it needs longer, raise "
                "timeout under execute in _config.yml"
            ) from None
        if begun and (cell := cells[begun[-1]]).metadata.papermill.exception:
            errors = [(x.ename, x.evalue) for x in cell.outputs if x.output_type == "error"]
            name, value = errors[-1] if errors else ("an exception", "it left no message")
            if (name, value) not in (("SystemExit", ""), ("SystemExit", "0")):  # a chosen end
                raise CellFailed(f"{last_cell()} raised {name}: {value}")
            said = f"sys.exit ended the notebook early, in {last_cell()}. Nothing after it was run."
            warning = new_output("display_data", {"text/markdown": WARNING + said})
            warning.metadata[ENDED_EARLY] = said
            # This replaces the traceback, and IPython's advice on how to exit.
            kept = (
                x for x in cell.outputs if "ename" not in x and "To exit" not in x.get("text", "")
            )
            cell.outputs = [*kept, warning]
