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


def __getattr__(name: str) -> Any:
    """Import the rest on first use: the browser has no NumPy, and `altq solve` needs none."""
    if name in (
        "claims",
        "classic",
        "control",
        "design",
        "experiments",
        "periods",
        "problems",
        "signals",
        "views",
    ):
        return import_module(f".{name}", __name__)
    # Sphinx asks for `setup` when an edition names altq as an extension.
    homes = {
        "simulate": ".simulation",
        "sweep": "._sweep",
        "setup": "altq_book.site.sphinx_extension",
    }
    if module := homes.get(name):
        return getattr(import_module(module, __name__), name)
    raise AttributeError(f"module 'altq' has no attribute {name!r}")
