"""What users stored with the release 88ff9d2. Its editions and links are tested in a browser."""

import json
import math
import shutil
from pathlib import Path

import pytest
from support import FORMAT_1, altq, read_csv

from altq._press.execution.catalogue import find
from altq._press.execution.folders import files, written
from altq._press.inputs.files import read_parameters
from altq._press.inputs.source import by_name
from altq._press.inputs.tables import read_table


@pytest.fixture(autouse=True)
def stored(folder):
    shutil.copytree(FORMAT_1, folder, dirs_exist_ok=True)


def test_a_parameter_file():
    notebook = find("figure-3")
    entries = read_parameters(Path("parameters.yaml"), notebook.defaults)
    values = notebook.values(by_name(entries, notebook.defaults))
    assert values == {**notebook.defaults, "lam": [1 / 3, 3], "r": -math.inf, "B": 0.1}


def test_a_table():
    rows = read_table(Path("table.csv"), ["name", "lam", "r"])
    assert [{entry.name: entry.value for entry in row} for row in rows] == [
        {"name": "quiet", "lam": "4.5", "r": "-inf"},
        {"name": "busy", "lam": "9"},
    ]


def test_a_run_repeats_from_its_record_into_its_own_folder():
    assert written(Path("run"), "run of small") == set(files(Path("run")))
    altq("run", "small.ipynb", "-f", "run/record.json", "--out", "run")
    assert json.loads(Path("run/record.json").read_text())["parameters"] == {"x": 3}


def test_a_homework_folder_is_recognized_and_its_student_keeps_her_variant():
    assert written(Path("homework"), "problem sets") == set(files(Path("homework")))
    (before,) = read_csv("homework/key/answers.csv")
    altq("problems", "class.csv", "--seed", "spring", "--out", "homework")
    (after,) = read_csv("homework/key/answers.csv")
    for column, text in before.items():
        assert after[column] == text or float(after[column]) == pytest.approx(float(text))
