"""`altq list`: the notebooks and their parameters."""

from argparse import Namespace
from collections.abc import Iterator

from altq.core.formatting import listed
from altq.core.model import changed_values
from altq.core.parameters import CYCLE, RATES
from altq.experiments import FIGURES

from ..editions.locate import current_edition
from ..execution.find_notebooks import find, notebooks
from ..execution.notebook_parameters import Notebook, load
from ..parameters.chosen_axis import CHOICES
from ..parameters.parse_values import format_value


def main(args: Namespace) -> None:
    chosen = (
        [find(args.notebook)] if args.notebook else map(load, notebooks(current_edition()).values())
    )
    for notebook in chosen:
        print(f"{notebook.name}: {notebook.title}")
        earlier = {name: entry.value for name, entry in notebook.earlier.items()}
        for name, x in changed_values(notebook.defaults, earlier).items():
            print(f"  {name:10} {format_value(x):16} {notebook.meanings.get(name, '')}")
        for name in notebook.computed:
            print(f"  {name:10} {'(computed)':16} {notebook.meanings.get(name, '')}")
        for hint in _hints(notebook):
            print(f"  {hint}")
        print()


def _hints(notebook: Notebook) -> Iterator[str]:
    """Yield sentences on the parameters that a notebook takes besides those that it declares."""
    if notebook.checks is None:
        return
    if notebook.figure and notebook.figure in FIGURES:
        x = FIGURES[notebook.figure].x
        yield f"{x}_min and {x}_max set the ends of the x axis."
    if notebook.figure or notebook.defaults.keys() >= CHOICES:
        yield "The one parameter that has several values makes the curves."
    for own, other in ((RATES, CYCLE), (CYCLE, RATES)):
        if notebook.defaults.keys() >= set(own):
            yield f"{listed(other)} can take the place of {listed(own)}."
