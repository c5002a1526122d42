"""An M/M/1 queue that alternates between showing and hiding its length.

>>> from altq import Model
>>> m = Model(lam=1.1, mu=1, R=4, C=1, r=-30, gamma=0.4, B=0.1)
>>> round(m.equilibrium().q, 6)
0.875666
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .core.model import Model
from .core.outcome import Outcome
from .core.parameters import ParameterError

if TYPE_CHECKING:
    from ._sweep import sweep
    from .simulation import simulate

__version__ = "0.1.0"
__all__ = ["Model", "Outcome", "ParameterError", "simulate", "sweep"]

# These are imported on first use: the browser has no NumPy, and `altq solve` needs none.
_MODULES = (
    "claims",
    "classic",
    "control",
    "design",
    "experiments",
    "notebook",
    "periods",
    "plot",
    "problems",
    "signals",
    "simulation",
    "views",
)
_FUNCTIONS = {"simulate": ".simulation", "sweep": "._sweep"}


def __getattr__(name: str) -> Any:
    if name in _MODULES:
        return import_module(f".{name}", __name__)
    if name in _FUNCTIONS:
        return getattr(import_module(_FUNCTIONS[name], __name__), name)
    if name == "setup":  # Sphinx asks for it when an edition names altq as an extension
        return import_module("altq_book.site.sphinx_extension").setup
    raise AttributeError(f"module 'altq' has no attribute {name!r}")


def __dir__() -> list[str]:
    # `help` fetches every name in this list, and `notebook` cannot load without the extra `book`.
    modules = [name for name in _MODULES if name != "notebook"]
    return sorted({*globals(), *modules, *_FUNCTIONS})
