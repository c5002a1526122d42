"""Running a reader's code in the page. Only the standard library may be imported from here.

Every run starts from the same names, so cells can be run in any order.
"""

import ast
import builtins
import math
import re
import traceback
from collections.abc import Callable, Mapping
from contextlib import redirect_stderr, redirect_stdout, suppress
from typing import Any

import altq
from altq._inputs.parse_values import parse
from altq._inputs.settings import Settings
from altq.core.formatting import listed, short
from altq.core.parameters import ParameterError
from altq.experiments import DESK, FIGURES, Experiment, against_gamma
from altq.plot import Panel, Plot, Series

from .code_output import CodeOutput

FILE = "<your code>"
NEEDS_NUMPY = (
    "numpy",
    "scipy",
    "matplotlib",
    "pandas",
    "np",
    "plt",
    "sweep",
    "simulate",
    "periods",
)
NO_NUMPY_MESSAGE = (
    "This needs NumPy or a library built on it, and the page has only Python's standard library. "
    "So do altq's sweep, simulate, periods and claims. Use a loop, or download the notebook."
)


def run(code: str, page: Mapping[str, Any], send: Callable[[dict[str, Any]], None]) -> None:
    """Run a cell, and show the value of its last line. `page` has the notebook's parameters."""
    output = CodeOutput(send)
    try:
        tree, known = ast.parse(code, FILE), predefined_names(page, output)
        last = tree.body.pop() if tree.body and isinstance(tree.body[-1], ast.Expr) else None
        with redirect_stdout(output), redirect_stderr(output):
            exec(compile(tree, FILE, "exec"), known)
            if isinstance(last, ast.Expr):
                output.show(eval(compile(ast.Expression(last.value), FILE, "eval"), known))
    except SystemExit:
        pass
    except BaseException as error:
        send({"error": _error_message(error, code)[:2000]})


def predefined_names(page: Mapping[str, Any], output: CodeOutput) -> dict[str, Any]:
    """Return the names that a cell can use without an import. static/cell.js lists them."""
    known: dict[str, Any] = {"__name__": "__main__", "altq": altq, "math": math, "inf": math.inf}
    known["__builtins__"] = {**vars(builtins), "input": _no_input}
    for module in ("classic", "control", "design", "signals", "views"):
        known[module] = getattr(altq, module)
    known.update(Model=altq.Model, DESK=DESK, FIGURES=FIGURES, Experiment=Experiment)
    known.update(against_gamma=against_gamma, Plot=Plot, Panel=Panel, Series=Series)
    known.update(table=output.table, show=output.show, say=output.say, short=short, listed=listed)
    with suppress(ParameterError):  # then the notebook's parameters are not a model's
        given = Settings({k: parse(k, x) for k, x in page["values"].items()}, page["figure"])
        if e := getattr(given, "experiment", None):
            known.update(experiment=e, m=e.model(e.values[e.by][0], sum(e.span) / 2))
        elif hasattr(given, "model"):
            known.update(m=given.model)
    return known


def _no_input(*_: Any) -> str:
    raise RuntimeError("input() cannot be used in the page: write the value into the code")


def _error_message(error: BaseException, code: str) -> str:
    """Format an error for the reader: her own lines in its traceback, and then its message."""
    message = "".join(traceback.TracebackException.from_exception(error).format_exception_only())
    if isinstance(error, SyntaxError):
        return message.replace(f'  File "{FILE}", line', "Line").rstrip()
    if isinstance(error, ImportError | NameError):
        if (error.name or "").partition(".")[0] in NEEDS_NUMPY:
            message = NO_NUMPY_MESSAGE
        elif isinstance(error, ImportError):  # without Pyodide's advice on installing
            message = message.partition("\n")[0]
    lines = re.split(r"\r\n?|\n", code)
    frames = traceback.extract_tb(error.__traceback__)
    numbers = dict.fromkeys(x.lineno for x in frames if x.filename == FILE and x.lineno)
    where = [f"Line {n}: {lines[n - 1].strip()}\n" for n in numbers]
    return "".join(where) + re.sub(r"^altq[\w.]*\.", "", message).rstrip()
