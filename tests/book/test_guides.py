"""The commands that the guides show."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT, altq, shorten


@pytest.mark.parametrize(
    ("guide", "results"),
    [
        (
            "rerun",
            {
                "my-book/notebooks/section-4.html": "R = 40 (was 32)",
                "solved.csv": "busy,2.3,1,4,1,0,0,0,0.75,0.1,4,4,",
                "again/figure-3.html": "lam = 3 (was",
                "grid.csv": "R,f_e,lam,mu,",
            },
        ),
        (
            "teaching",
            {
                "homework/students/set-student-c-1003.html": "Student C",
                "marks.csv": "1001,a@example.org,Student A,7,9,marked,1,1,1,1,1,1,0,1,0,",
                "my-course/_build/html/notebooks/figure-3.html": "Figure 3",
            },
        ),
    ],
    ids=["rerun", "teaching"],
)
def test_the_commands_in_a_guide(folder, guide, results):
    """They run in a short copy of the book, so that each build takes seconds."""
    altq("new", ".")
    shorten(folder, "figure-3", "section-4")
    text = (ROOT / "book" / f"{guide}.md").read_text("utf-8")
    for name, content in re.findall(r"(?s):caption: (\S+)\n\n(.*?)```", text):
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text(content, "utf-8")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for script in re.findall(r"(?s)```bash\n(.*?)```", text):
        subprocess.run(["bash", "-ec", script], env={**os.environ, "PATH": path}, check=True)
    for script in re.findall(r"(?s)```python\n(.*?)```", text):
        Path("example.py").write_text(script)
        subprocess.run([sys.executable, "example.py"], check=True)
    for result, phrase in results.items():
        assert phrase in Path(result).read_text("utf-8")
