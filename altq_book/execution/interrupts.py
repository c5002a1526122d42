"""Stopping on Ctrl+C, SIGTERM or a closed terminal at a line of our choosing.

Python raises KeyboardInterrupt wherever it happens to be. Between starting a process and noting
it down, that leaves the process running. Inside an event loop, it leaves tasks half done.
"""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

SIGNALS = [x for x in signal.Signals if x.name in ("SIGINT", "SIGTERM", "SIGHUP")]


@contextmanager
def deferred_interrupts() -> Iterator[list[int]]:
    """A list of the signals received, for the block to watch. They are raised when it ends."""
    received: list[int] = []
    held = [
        number
        for number in SIGNALS
        if signal.getsignal(number) is signal.default_int_handler  # an ignored one stays ignored
        and threading.current_thread() is threading.main_thread()
    ]
    try:
        for number in held:
            signal.signal(number, lambda which, _: received.append(which))
        yield received
    finally:
        for number in held:
            signal.signal(number, signal.default_int_handler)
        if received:
            raise KeyboardInterrupt
