"""An M/M/1 queue that alternates between showing and hiding its length.

This package solves the model of Dimitrakopoulos, Economou and Leonardos,
"Strategic customer behavior in a queueing system with alternating
information structure" (arXiv:1906.05628). Numbers such as (2.3) and
Theorem 4.1 in these docstrings are that paper's.

Start with `Model`, whose method `equilibrium` returns an `Outcome`. Then
`sweep` solves a whole grid of models, and `simulate` checks a result by
following customers one by one. The modules go further:

- `altq.classic`: the queues that are always or never shown, and two others.
- `altq.signals`: other ways to inform customers, and the best of all ways.
- `altq.related`: four more systems that the paper reviews, such as priority.
- `altq.design`: the best share of time to show the queue, and how often.
- `altq.periods`: hidden and shown periods that are not exponential.
- `altq.control`: showing and hiding that depend on the queue's length.
- `altq.robustness`: uneven service times, and customers who differ.
- `altq.experiments`: the curves of Figures 3 to 8, and curves of your own.
- `altq.claims`: numerical tests of what the paper claims.
- `altq.views` and `altq.plot`: ready-made plots, and plots as plain data.
- `altq.notebook` and `altq.problems`: tools for notebooks and homework.

Examples
--------
>>> from altq import Model
>>> m = Model(lam=1.1, mu=1, R=4, C=1, r=-30, gamma=0.4, B=0.1)
>>> round(m.equilibrium().q, 6)
0.875666
"""

import sys
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from .core.model import Model
from .core.outcome import Outcome
from .core.validation import ParameterError
from .moved_modules import Importer

if TYPE_CHECKING:
    from .core.sweep import sweep
    from .simulation.replications import simulate

__version__ = "0.17.0"
__all__ = ["Model", "Outcome", "ParameterError", "simulate", "sweep"]

sys.meta_path.append(Importer())

# These and the modules are imported on first use, so that `altq solve` does not wait for NumPy.
_FUNCTIONS = {"simulate": ".simulation.replications", "sweep": ".core.sweep"}


def __getattr__(name: str) -> Any:
    if name in _FUNCTIONS:
        return getattr(import_module(_FUNCTIONS[name], __name__), name)
    if name == "setup":  # Sphinx asks for it when an edition names altq as an extension
        return import_module("altq_book.site.sphinx_extension").setup
    if name.isidentifier() and name[0] != "_" and find_spec(f"altq.{name}"):
        return import_module(f"altq.{name}")
    raise AttributeError(f"module 'altq' has no attribute {name!r}")


def __dir__() -> list[str]:
    from pkgutil import iter_modules

    # `help` fetches every name in this list, and `notebook` cannot load without the extra `book`.
    modules = {module.name for module in iter_modules(__path__)} - {"notebook", "__main__"}
    return sorted({*globals(), *modules, *_FUNCTIONS})
