import shutil
from pathlib import Path

import pytest
from support import ASCII, altq

CLASS = "name;id;email\n=Student <i>A</i>;1;a@example.org\n../Étudiant, B;;\n"


@pytest.fixture
def homework(once, folder):
    """The stock problem set for two students, in the current folder."""

    def make(place):
        (place / "class.csv").write_text(CLASS, encoding="utf-8")
        altq("problems", "class.csv", "--seed", "é", "--out", "hw", cwd=place, env=ASCII)

    shutil.copytree(once("homework", make), folder, dirs_exist_ok=True)
    return Path("hw")
