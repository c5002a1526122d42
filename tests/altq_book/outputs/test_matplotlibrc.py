"""Our figures under a user's Matplotlib settings."""

import os
import subprocess
import sys

import pytest

SETTINGS = """
text.usetex: True
font.family: No Such Font
font.sans-serif: No Such Font
mathtext.fontset: cm
lines.linewidth: 9
savefig.bbox: tight
axes.facecolor: black
svg.fonttype: none
an.outdated.key: 1
"""
EVERY_KIND = """
from altq import design, notebook, views
from altq.experiments import DESK
notebook.show(views.thresholds(DESK))
notebook.diagram(DESK)
notebook.animate(DESK)
notebook.policy_map(design.best_on_grid(DESK, "throughput", R=[20, 40], lam=[3, 9]), "")
views.thresholds(DESK).figure().savefig("own.pdf")
"""


@pytest.mark.exhaustive
def test_the_files_are_the_same_whatever_the_matplotlibrc(tmp_path):
    made = []
    for name, settings in (("plain", ""), ("odd", SETTINGS)):
        (folder := tmp_path / name).mkdir()
        (folder / "matplotlibrc").write_text(settings)
        result = subprocess.run(
            [sys.executable, "-c", EVERY_KIND],
            cwd=folder,
            env={**os.environ, "ALTQ_EXPORT": "."},
            capture_output=True,
            encoding="utf-8",
        )
        assert (result.returncode, result.stderr) == (0, "")
        (folder / "matplotlibrc").unlink()
        (folder / "own.pdf").unlink()  # it was saved with the user's own settings for saving
        made.append({path.name: path.read_bytes() for path in folder.glob("*.*")})
    assert len(made[0]) == 4 * 3 + 2
    assert [name for name in made[0] if made[0][name] != made[1][name]] == []
