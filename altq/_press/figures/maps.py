"""A map of the winning policy over load and value of service."""

from collections import Counter
from collections.abc import Sequence

from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from ...core.words import listed, short
from ...design import Policy
from .charts import STYLE

# A letter and a colour for each kind, so that the map reads in black and white.
KINDS = {
    "always show": ("S", "#ffffff"),
    "never show": ("H", "#f4c7a1"),
    "alternate": ("A", "#a9d3ee"),
}


def winners(cells: Sequence[Sequence[Policy]]) -> tuple[Figure, str]:
    """The map and its description. Each cell has the winner's letter and its lead."""
    loads = [short(p.model.lam / p.model.mu, 2) for p in cells[0]]
    values = [short(m.R * m.mu / m.C, 3) for m in (row[0].model for row in cells)]
    with rc_context(STYLE):
        figure = Figure(figsize=(8.2, 1.1 + 0.33 * len(cells)), layout="constrained")
        axes = figure.add_subplot(xlim=(-0.5, len(loads) - 0.5), ylim=(-0.5, len(values) - 0.5))
        for y, row in enumerate(cells):
            for x, policy in enumerate(row):
                letter, colour = KINDS[policy.kind]
                share = 100 * policy.lead / abs(policy.value) if policy.value else 0
                lead = (
                    f"{share:.0f}" if share >= 10 else f"{share:.2g}" if share >= 0.01 else "<0.01"
                )
                axes.add_patch(Rectangle((x - 0.5, y - 0.5), 1, 1, fc=colour, ec="#8a919b", lw=0.5))
                axes.text(
                    x,
                    y,
                    f"{letter} {lead}%",
                    ha="center",
                    va="center",
                    size=min(9.5, 85 / len(row)),
                )
        axes.set_xticks(range(len(loads)), loads)
        axes.set_yticks(range(len(values)), values)
        axes.set(xlabel="load λ/μ", ylabel="value of service Rμ/C")
        keys = [
            Patch(fc=c, ec="#8a919b", label=f"{letter}: {kind}")
            for kind, (letter, c) in KINDS.items()
        ]
        figure.legend(handles=keys, loc="outside upper center", ncols=3)
    counts = Counter(policy.kind for row in cells for policy in row)
    return figure, (
        f"The best policy for {cells[0][0].goal}, by load and value of service: "
        f"{listed([f'{kind} in {count}' for kind, count in counts.most_common()])} of the "
        f"{counts.total()} cells."
    )
