"""One notebook for many sets of values, in kernels that stay alive between them.

Starting a kernel and importing altq take far longer than the problem set does. So each core
has one kernel, which forgets its names and the notebook's own modules before each run.
"""

import asyncio
import os
import subprocess
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import AsyncExitStack, suppress
from copy import deepcopy
from pathlib import Path
from typing import Any

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, DeadKernelError

from .. import Failure
from ..documents.changed_values_banner import set_banner
from ..inputs.injected_cell import VALUES_READ_FILE
from ..inputs.parameters_cell import with_values
from .execute import ENVIRONMENT, cores
from .interrupts import deferred_interrupts
from .notebook_parameters import Notebook

FORGET = """
import os, sys
os.chdir({folder!r})
for name, module in list(sys.modules.items()):
    if os.path.dirname(getattr(module, "__dict__", {{}}).get("__file__") or "") == os.getcwd():
        del sys.modules[name]
get_ipython().reset()
"""

Values = Mapping[str, float]
Receiver = Callable[[str, Any], None]


def execute_each(notebook: Notebook, runs: Mapping[str, Values], receive: Receiver) -> None:
    """Give `receive` the label and the executed notebook of each run. Stop at the first error."""
    source = nbformat.reads(notebook.path.read_text("utf-8-sig"), 4)
    set_banner(source.cells, "")  # one from an earlier run would not be true of these
    waiting, folder = iter(runs.items()), notebook.path.absolute().parent

    async def all_kernels(interrupts: list[int]) -> None:
        # This task is never cancelled, so it is the one to end the kernels.
        async with AsyncExitStack() as cleanup:
            workers = {
                asyncio.create_task(_work(source, folder, waiting, receive, cleanup))
                for _ in range(min(cores(), len(runs)))
            }
            try:
                await _watch(workers, interrupts)
            finally:
                await _end_tasks(workers)

    if sys.platform == "win32":  # ZeroMQ does not work with the default loop there
        asyncio.set_event_loop_policy(asyncio.WindowsSelectorEventLoopPolicy())
    with deferred_interrupts() as interrupts:
        asyncio.run(all_kernels(interrupts))


async def _watch(running: set[asyncio.Task], interrupts: list[int]) -> None:
    """Wait until all are done or a signal has come. Raise the first error."""
    while running and not interrupts:
        done, running = await asyncio.wait(running, timeout=0.05)
        for worker in done:
            worker.result()


async def _end_tasks(workers: set[asyncio.Task]) -> None:
    """End the workers and nbclient's tasks. One that is just finishing a wait can miss a cancel."""
    while others := asyncio.all_tasks() - {asyncio.current_task()}:
        for task in others:
            task.cancel()
        await asyncio.wait(others, timeout=0.05)
    # nbclient takes a cancel for a dead kernel, and asyncio prints any error that nobody collects.
    await asyncio.gather(*workers, return_exceptions=True)


async def _work(
    source: Any,
    folder: Path,
    waiting: Iterator[tuple[str, Values]],
    receive: Receiver,
    cleanup: AsyncExitStack,
) -> None:
    manager, kernel = await _kernel(folder, cleanup)
    for label, values in waiting:
        await kernel.execute_interactive(FORGET.format(folder=str(folder)), silent=True)
        client = NotebookClient(_with(source, values), manager, record_timing=False)
        client.kc = kernel
        await _run(client, label)
        receive(label, client.nb)


async def _kernel(folder: Path, cleanup: AsyncExitStack) -> tuple[Any, Any]:
    """The manager and the client of a kernel that is ready, and that `cleanup` will end."""
    for _ in range(2):  # two kernels that start together can pick one port
        # With no folders to look in, "python3" is this very Python.
        manager = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
        cleanup.push_async_callback(manager.shutdown_kernel, now=True)
        await manager.start_kernel(
            extra_arguments=["--HistoryManager.enabled=False"],
            env={**os.environ, **ENVIRONMENT, "ALTQ_EXPORT": "", VALUES_READ_FILE: os.devnull},
            cwd=str(folder),
            stderr=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
        )
        kernel = manager.client()
        cleanup.callback(kernel.stop_channels)
        # The manager sees whether it lives. A heartbeat thread crashes if stopped as it starts.
        kernel.start_channels(hb=False)
        kernel.allow_stdin = False
        with suppress(RuntimeError):
            await kernel.wait_for_ready(timeout=300)
            return manager, kernel
    raise Failure(f"no kernel would start; to see why, run {sys.executable} -m ipykernel")


def _with(source: Any, values: Values) -> Any:
    document = deepcopy(source)
    cell = next(x for x in document.cells if "parameters" in x.metadata.get("tags", []))
    cell.source = with_values(cell.source, {name: repr(x) for name, x in values.items()})
    return document


async def _run(client: NotebookClient, label: str) -> None:
    for index, cell in enumerate(client.nb.cells):
        try:
            await client.async_execute_cell(cell, index, client.code_cells_executed + 1)
        except CellExecutionError as error:
            raise Failure(
                f"{label}: cell {index + 1} raised {error.ename}: {error.evalue}"
            ) from None
        except DeadKernelError:
            raise Failure(f"{label}: the kernel died in cell {index + 1}") from None
