"""The numerical experiments of Section 5: equilibria along one parameter.

An `Experiment` describes one figure, and `FIGURES` holds the paper's six. A
figure's plot, its explorer, the tests of its claims and its CSV file all
start from that one description. `DESK` is the book's running example.
"""

from . import paper_figures, running_example
from .curves import Curve
from .experiment import Experiment, against_gamma

__all__ = ["DESK", "FIGURES", "Curve", "Experiment", "against_gamma"]

#: The book's running example, a phone-repair desk. Time is in hours and money in euros.
DESK = running_example.DESK
#: Figures 3 to 8 at the paper's values, under the names ``"figure-3"`` to ``"figure-8"``.
FIGURES = paper_figures.FIGURES
