"""`altq list`: the notebooks and their parameters."""

from argparse import Namespace

from ..editions.sources import sources
from ..execution.catalogue import find, load, notebooks
from ..inputs.values import spell


def main(args: Namespace) -> None:
    chosen = [find(args.notebook)] if args.notebook else map(load, notebooks(sources()).values())
    for notebook in chosen:
        print(f"{notebook.name}: {notebook.title}")
        for name, default in notebook.defaults.items():
            print(f"  {name:10} {spell(default):16} {notebook.meanings[name]}")
        print()
