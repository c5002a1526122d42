"""The cell of parameters does what it says: in Jupyter, under papermill and under `altq run`."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from jupyter_client.manager import start_new_kernel
from papermill.translators import PythonTranslator
from support import ROOT, altq, cells_of, code, markdown_in

from altq_book.execution.execute import ENVIRONMENT
from altq_book.execution.notebook_parameters import load
from altq_book.parameters.cells.added_names import warning_for
from altq_book.parameters.entries import Entry

RATES = r"(?m)^(theta|zeta) = .*"
OWN_CELL = "lam = 8\nmu = 6\nR = 32\nC = 24\ntheta = 2\nzeta = 4\n"
OWN_READ = "given = read(lam=lam, mu=mu, R=R, C=C, theta=theta, zeta=zeta)"


def start_of(name, added="", without="^$"):
    """A notebook's opening, and the cells that set and read its parameters, with changed lines."""
    document = nbformat.read(ROOT / f"notebooks/{name}.ipynb", 4)
    at = [cell.metadata.get("tags", [""])[0] for cell in document.cells].index("parameters")
    document.cells[3:] = document.cells[at : at + 2]
    document.cells[3].source = f"{re.sub(without, '', document.cells[3].source)}\n{added}"
    if name == "section-2":
        document.cells[4].source += "\nfrom altq.notebook import about\nabout(given)"
    return document


@pytest.fixture(scope="module")
def client():
    manager, client = start_new_kernel(startup_timeout=300, env={**os.environ, **ENVIRONMENT})
    yield client
    client.stop_channels()
    manager.shutdown_kernel(now=True)


@pytest.fixture
def run(client):
    """Runs cells in a kernel that was emptied for this test, and gives their outputs as text."""

    def run(*sources):
        said = []
        for source in sources:
            messages = []
            client.execute_interactive(source, output_hook=messages.append, timeout=300)
            for content in (message["content"] for message in messages):
                data = content.get("data", {})
                assert content.get("name") != "stderr", "that would stop a build"
                said.append(
                    content.get("evalue") or data.get("text/markdown", data.get("text/plain"))
                )
        return [text.replace("\xa0", " ") for text in said if text]

    run("%reset -f")
    return run


def sources(document, **injected):
    """The code that Jupyter runs, or that papermill runs if it is given values."""
    imports, parameters, reads = (cell.source for cell in document.cells[2:])
    return [imports, parameters, *[PythonTranslator.codify(injected)] * bool(injected), reads]


# The rates are 1 / ((1 - gamma) B) and 1 / (gamma B). At the desk, gamma = 1/3 and B = 3/4.
SWITCHING = {
    "both added": ("gamma = 0.25\nB = 2", "^$", {}, (2 / 3, 2)),
    "one added": ("gamma = 0.5", "^$", {}, (8 / 3, 8 / 3)),
    "the rates deleted": ("gamma = '25%'\nB = 2", RATES, {}, (2 / 3, 2)),
    "added, and injected too": ("gamma = 0.25\nB = 2", "^$", {"B": 4}, (1 / 3, 1)),
    "added, and a rate injected": ("gamma = 0.5", "^$", {"theta": 5}, (5, 8 / 3)),
    "added, and the desk's rates injected": ("B = 9", "^$", {"theta": 2, "zeta": 4}, (2, 4)),
}


@pytest.mark.parametrize(("added", "without", "given", "rates"), SWITCHING.values(), ids=SWITCHING)
def test_the_switching_in_the_other_notation(run, folder, added, without, given, rates):
    document = start_of("section-2", added, without)
    *_, found = run(*sources(document, **given), "[m.theta, m.zeta]")
    assert json.loads(found) == pytest.approx(rates)
    nbformat.write(document, "mine.ipynb")
    notebook = load(Path("mine.ipynb"))
    m = notebook.settings(notebook.values({k: Entry(k, x, "") for k, x in given.items()})).model
    assert (m.theta, m.zeta) == pytest.approx(rates)


def test_an_end_of_a_figures_axis(run):
    assert run(*sources(start_of("figure-3", "gamma_min = 0.4")), "experiment.span") == [
        "(0.4, 1.0)"
    ]


@pytest.mark.parametrize("name", ["section-2", "figure-3"])
def test_minus_infinity_as_the_comment_suggests(run, name):
    shown = "m.r" if name == "section-2" else "experiment.model(1, 0.5).r"
    assert run(*sources(start_of(name, "r = -inf")), shown)[-1] == "-inf"


def test_a_name_that_is_deleted_again_no_longer_counts(run):
    assert "γ = 0.3, B = 2" in run(*sources(start_of("section-2", "gamma = 0.3\nB = 2")))[0]
    assert "is the repair desk" in run(*sources(start_of("section-2")))[0]


def test_a_parameter_that_is_deleted_is_named(run):
    said = run(*sources(start_of("section-2", without=RATES)))
    assert said == ["theta is missing: set it in the cell of parameters"]


def test_a_near_miss_gets_a_warning_and_changes_nothing(run):
    warning, about = run(*sources(start_of("section-2", "gama = 0.3\ncolour = 'red'")))
    assert "`gama`" in warning and "Did you mean `gamma`?" in warning
    assert "is the repair desk" in about


def test_servers_added_to_a_page_for_one_stop_it(run):
    said = run(*sources(start_of("section-2", "servers = 3")))
    assert said == ["servers = 3 cannot be used: this page is for one server"]


def test_a_name_that_the_cell_itself_uses_gets_no_warning(run):
    (about,) = run(*sources(start_of("section-2", "lam0 = 5\nlam = 2 * lam0")))
    assert "λ = 10," in about


@pytest.mark.parametrize(
    ("name", "words"),
    [
        *[(x, "`lam`?") for x in ("lamda", "λ", "Lam", "lambda_")],
        *[("fe", "`f_e`?"), ("c", "`C`?"), ("gamma_mn", "`gamma_min`?"), ("q", "does not take")],
        *[(x, None) for x in ("lam", "n", "colour", "days", "R2", "replications")],
    ],
)
def test_what_is_a_near_miss(name, words):
    said = warning_for(name, ["lam", "mu", "R", "C", "f_e", "gamma_min", "gamma_max"])
    assert words in said if words else not said


def test_with_read_a_name_of_the_notebooks_own_keeps_its_meaning(run):
    cell = OWN_CELL + "gamma = 0.95  # a discount factor\nB = 1000  # bootstrap samples"
    shown = "given.theta, given.zeta, gamma, B"
    assert run("from altq.notebook import read", cell, OWN_READ, shown) == [
        "(2.0, 4.0, 0.95, 1000)"
    ]


def test_a_notebook_that_was_exported_as_a_script(folder):
    script = "\n".join(sources(start_of("section-2", "gamma = 0.25\nB = 2")))
    result = subprocess.run([sys.executable, "-c", f"{script}\nassert m.zeta == 2"], text=True)
    assert result.returncode == 0


def papermill(source, *words):
    """The banners and the sentence on the model, once plain papermill has run a notebook."""
    command = [sys.executable, "-m", "papermill", source, "out.ipynb", *words]
    result = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert result.returncode == 0, result.stderr
    return said_in("out.ipynb")


def said_in(path):
    text = markdown_in(path).replace("\\", "").replace("\xa0", " ")
    return re.findall(r"computed with (.*?)\. What", text), "".join(
        re.findall("On this page.*", text)
    )


@pytest.mark.slow
def test_the_banner_follows_plain_papermill(folder):
    nbformat.write(start_of("section-2"), "mine.ipynb")
    altq(
        "run", "mine.ipynb", "-p", "lam", "3", "-p", "gamma", "0.5", "-p", "B", "2", "--out", "one"
    )
    banners, _ = said_in("one/mine.ipynb")
    assert banners == ["lam = 3 (was 8); gamma = 0.5; B = 2"]

    banners, about = papermill("one/mine.ipynb", "-p", "lam", "5", "-p", "R", "40")
    assert banners == ["lam = 5 (was 8); R = 40 (was 32); gamma = 0.5; B = 2"]
    assert "λ = 5, μ = 6, R = 40" in about and "γ = 0.5, B = 2" in about

    back = ("-p", "lam", "8", "-p", "theta", "2", "-p", "zeta", "4")
    banners, about = papermill("one/mine.ipynb", *back)
    assert not banners and "is the repair desk" in about
    altq("run", "one/mine.ipynb", *back, "--out", "two")
    assert said_in("two/mine.ipynb") == (banners, about)
    assert "gamma =" not in nbformat.read("two/mine.ipynb", 4).cells[3].source


@pytest.mark.exhaustive
def test_the_banner_of_a_notebook_that_does_not_call_read(folder):
    cells = cells_of(
        "# Mine", code("x = 1\nword = 'a'", "parameters"), code("print(x, word)\nx = 9")
    )
    nbformat.write(nbformat.v4.new_notebook(cells=cells), "mine.ipynb")
    altq("run", "mine.ipynb", "-p", "x", "3", "--out", "one")
    banners, _ = papermill("one/mine.ipynb", "-k", "python3", "-p", "x", "4", "-p", "word", "*b*")
    assert banners == ["x = 4 (was 1); word = *b* (was a)"]


@pytest.mark.slow
def test_altq_run_takes_added_names_and_notes_only_a_near_miss_that_nothing_uses(folder):
    document = start_of("figure-3", "gamma_min = 0.4\nlamda = 3\npoint = 2")
    document.cells.append(code("print(point)"))
    nbformat.write(document, "mine.ipynb")
    notes = re.findall("note: .*", altq("run", "mine.ipynb", "--out", "one").stderr)
    assert notes == ["note: mine: `lamda` is not read as a parameter. Did you mean `lam`?"]
    assert re.findall("Warning.*?`(.*?)`", markdown_in("one/mine.ipynb")) == ["lamda"]
    assert json.loads(Path("one/record.json").read_text())["parameters"]["gamma_min"] == 0.4
