"""Find what a stored pickle or edition names, in the module that has it now.

A pickle names the module of each of its classes, so whoever moves a class adds a row here.
"""

from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

#: Each module of an earlier release, with the one that has its classes and functions.
MOVED = {
    "altq._curves": "altq.experiments.curves",
    "altq._inputs.settings": "altq_book.parameters.settings",
    "altq._press.inputs.settings": "altq_book.parameters.settings",
    "altq._proof_plots": "altq.views.proofs",
    "altq._related_plots": "altq.views.related_systems",
    "altq._simulation": "altq.simulation",
    "altq._simulation.results": "altq.simulation.results",
    "altq._sweep": "altq.core.sweep",
    "altq.claims._checker": "altq.claims.findings",
    "altq.claims._deadline": "altq.claims.deadline",
    "altq.claims._review": "altq.claims.literature",
    "altq.claims._review_related": "altq.claims.literature_related",
    "altq.claims._table": "altq.claims.table_2",
    "altq.core.words": "altq.core.formatting",
    "altq.related._equal_throughput": "altq.related.equal_throughputs",
    "altq.related._priority": "altq.related.paid_priority",
    "altq.related._travel": "altq.related.travel_from_home",
    "altq.related._two_classes": "altq.related.customer_classes",
}


class Importer:
    """The hook of Python's import system that makes each old path lead to its new module."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        """Offer to load an old module, or a package that held one. Python asks us last."""
        loader: Any = self
        known = any(f"{old}.".startswith(f"{name}.") for old in MOVED)
        return ModuleSpec(name, loader, is_package=True) if known else None

    def create_module(self, spec: ModuleSpec) -> None:
        """Leave it to Python to make the empty module."""

    def exec_module(self, module: ModuleType) -> None:
        """Have the empty module take every name from the new one."""
        if new := MOVED.get(module.__name__):
            vars(module)["__getattr__"] = partial(getattr, import_module(new))
