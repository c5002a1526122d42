"""One notebook for many sets of values, in kernels that stay alive between them.

Starting a kernel and importing altq take far longer than the problem set does. So each core
has one kernel, which forgets its names and the notebook's own modules before each run.
"""

import asyncio
import os
import subprocess
import sys
from collections.abc import AsyncIterator, Callable, Iterator, Mapping
from contextlib import asynccontextmanager
from copy import deepcopy
from pathlib import Path
from typing import Any

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, DeadKernelError

from .. import Failure
from ..inputs.assignments import with_values
from .catalogue import Notebook
from .execute import ENVIRONMENT, cores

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
    waiting, folder = iter(runs.items()), notebook.path.absolute().parent

    async def all_kernels() -> None:
        work = (_work(source, folder, waiting, receive) for _ in range(min(cores(), len(runs))))
        await asyncio.gather(*work)

    if sys.platform == "win32":  # ZeroMQ does not work with the default loop there
        asyncio.set_event_loop_policy(asyncio.WindowsSelectorEventLoopPolicy())
    asyncio.run(all_kernels())


async def _work(
    source: Any, folder: Path, waiting: Iterator[tuple[str, Values]], receive: Receiver
) -> None:
    for _ in range(2):  # two kernels that start together can pick one port
        async with _kernel(folder) as (manager, kernel):
            try:
                await kernel.wait_for_ready(timeout=300)
            except RuntimeError:
                continue
            for label, values in waiting:
                await kernel.execute_interactive(FORGET.format(folder=str(folder)), silent=True)
                client = NotebookClient(_with(source, values), manager, record_timing=False)
                client.kc = kernel
                await _run(client, label)
                receive(label, client.nb)
            return
    raise Failure(f"no kernel would start; to see why, run {sys.executable} -m ipykernel")


@asynccontextmanager
async def _kernel(folder: Path) -> AsyncIterator[tuple[Any, Any]]:
    # With no folders to look in, "python3" is this very Python.
    manager = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    await manager.start_kernel(
        extra_arguments=["--HistoryManager.enabled=False"],
        env={**os.environ, **ENVIRONMENT, "ALTQ_EXPORT": ""},
        cwd=str(folder),
        stderr=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
    )
    kernel = manager.client()
    try:
        kernel.start_channels()
        kernel.allow_stdin = False
        yield manager, kernel
    finally:
        kernel.stop_channels()
        await manager.shutdown_kernel(now=True)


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
            if (task := asyncio.current_task()) and task.cancelling():
                raise asyncio.CancelledError from None  # nbclient takes Ctrl+C for this too
            raise Failure(f"{label}: the kernel died in cell {index + 1}") from None
