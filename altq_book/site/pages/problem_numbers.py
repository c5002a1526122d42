"""Number the exercises of a graded set as its handouts do: Problem 1, Problem 2 and so on.

They become a kind of their own, so Sphinx gives a reference to one the same name.
"""

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx_exercise.nodes import (
    depart_exercise_enumerable_node,
    exercise_enumerable_node,
    visit_exercise_enumerable_node,
)

from .graded_pages import is_graded_page


class Problem(exercise_enumerable_node):
    """An exercise of a graded set."""


def connect(app: Sphinx) -> None:
    """Add the numbering to a build."""
    visitors = visit_exercise_enumerable_node, depart_exercise_enumerable_node
    app.add_enumerable_node(Problem, "problem", html=visitors, latex=visitors)
    app.connect("config-inited", _name)
    app.connect("doctree-read", _convert, priority=100)
    app.connect("env-get-updated", _count_from_one, priority=900)  # after Sphinx has numbered


def _name(app: Sphinx, config: Config) -> None:
    config.numfig_format = {"problem": "Problem %s", **config.numfig_format}


def _convert(app: Sphinx, doctree: nodes.document) -> None:
    if is_graded_page(app, app.env.docname):
        for node in doctree.findall(exercise_enumerable_node):
            node.__class__ = Problem


def _count_from_one(app: Sphinx, env: BuildEnvironment) -> list[str]:
    for kinds in env.toc_fignumbers.values():
        kinds["problem"] = {label: (n,) for n, label in enumerate(kinds.get("problem", ()), 1)}
    return []
