"""A figure of one's own from the laboratory, and the tables that a run saves."""

import subprocess
import sys
from pathlib import Path

import nbformat
import numpy as np
import pandas
import pytest
from nbformat.v4 import new_output
from support import ROOT, altq, code, markdown_in, tagged

from altq import notebook
from altq.experiments import DESK
from altq.experiments.experiment import AXES
from altq_book.cli import main
from altq_book.execution.find_notebooks import find
from altq_book.outputs import EXPORT
from altq_book.outputs.table_files import write_tables
from altq_book.parameters.entries import Entry
from altq_book.widgets.explorers.controls import for_laboratory
from altq_book.widgets.explorers.plots import plot_as_data
from altq_book.widgets.explorers.widget_data import describe

#: Never shown, the desk serves min(8, 6 - 24 / (30 - f_e)), and each pays f_e + 2.
WORDS = ["-p", "x", "f_e", "-p", "x_min", "0", "-p", "x_max", "20", "-p", "r", "0"]
WORDS += ["-p", "theta", "0", "-p", "lam", "[8, 9]", "-p", "measures", "revenue"]
BEST_FEE = 30 - 128**0.5


def revenue(fee):
    return (6 - 24 / (30 - fee)) * (fee + 2)


def experiment(**typed):
    laboratory = find("laboratory")
    values = laboratory.values({name: Entry(name, x, "") for name, x in typed.items()})
    return laboratory.settings(values).experiment


@pytest.mark.parametrize("x", AXES)
def test_any_axis_has_a_range_that_suits_all_the_curves(x):
    by, levels = ("R", (20, 40)) if x == "C" else ("C", (12, 48))
    e = experiment(x=x, **{by: str(levels)})
    assert (e.x, e.by, e.values[by]) == (x, by, levels)


@pytest.mark.parametrize("x", ["gamma", "theta", "lam", "f_s", "refund_share"])
@pytest.mark.parametrize("levels", ["30", "30, 40"])
def test_the_explorer_starts_with_the_same_curves(x, levels):
    e = experiment(x=x, R=levels, measures="revenue")
    first = describe("laboratory", for_laboratory(DESK, e), "")["first"]
    assert first["plot"] == plot_as_data(e.plot())


def test_the_switching_and_the_names_are_taken_as_elsewhere():
    assert experiment().values["B"] == 0.75 and experiment(zeta="0").values["B"] == 1 / 6
    assert experiment(x="θ", gamma="1/4", B="2").values["zeta"] == 2
    e = experiment(x="lambda", x_max="9", measures="Revenue, mean number", B="0.1, 1")
    assert (e.x, e.span, e.measures) == ("lam", (0.3, 9), ("revenue", "mean_number"))
    assert (e.values["gamma"], e.values["B"]) == (1 / 3, (0.1, 1))


@pytest.mark.slow
def test_revenue_against_the_fee_in_her_own_style(folder):
    Path("journal.mplstyle").write_text("axes.prop_cycle: cycler(color=['123456', 'abcdef'])")
    altq("run", "laboratory", *WORDS, "--style", "journal.mplstyle", "--no-labels", "--out", "one")
    data, best = (pandas.read_csv(f"one/{name}.csv") for name in ("data", "table-1"))
    assert list(data.revenue) == pytest.approx(list(revenue(data.f_e)))
    assert (data.f_e.min(), data.f_e.max(), list(best.lam)) == (0, 20, [8, 9])
    assert list(best.max_revenue) == pytest.approx([revenue(BEST_FEE)] * 2, rel=1e-12)
    assert list(best.max_revenue_at) == pytest.approx([BEST_FEE] * 2)
    assert f"{revenue(BEST_FEE):.2f} at {BEST_FEE:.1f}" in Path("one/table-1.tex").read_text()
    picture = Path("one/laboratory.svg").read_text("utf-8")
    assert "#abcdef" in picture and "<!-- revenue -->" in picture and "jump" not in picture


@pytest.mark.slow
def test_plain_papermill_takes_the_same_words(folder, no_pictures):
    command = [sys.executable, "-m", "papermill", ROOT / "notebooks/laboratory.ipynb", "out.ipynb"]
    subprocess.run([*command, *WORDS], check=True, capture_output=True)
    assert markdown_in("out.ipynb").count(f"{revenue(BEST_FEE):.2f} at {BEST_FEE:.1f}") == 2


@pytest.mark.slow
def test_a_summary_is_all_numbers_under_the_names_that_solve_gives(folder):
    cell = "lam = 8\nmu = 6\nR = 32\nC = 24\nr = 0\ntheta = 0\nzeta = 1\nq = 0.1\nsizes = [1, 2]"
    document = nbformat.v4.new_notebook(cells=[code(cell, "parameters")], metadata={"altq": {}})
    nbformat.write(document, "mine.ipynb")
    Path("t.csv").write_text("r,sizes\n-inf,\n-1,3")
    altq("run", "mine.ipynb", "--table", "t.csv", "--out", "out")
    summary = pandas.read_csv("out/summary.csv")
    assert list(summary.select_dtypes(exclude="number")) == ["name", "status"]
    assert list(summary.r) == [-float("inf"), -1] and list(summary.q_given) == [0.1, 0.1]
    assert list(summary.q) == pytest.approx([(6 - 24 / 32) / 8] * 2)
    assert list(summary.sizes_1) == [1, 3]


def test_a_fault_in_a_style_stops_the_run(folder, capsys):
    Path("mine.mplstyle").write_text("font.size: large")
    assert main(["run", "laboratory", "--style", "mine.mplstyle"]) == 2
    assert "mine.mplstyle: Key font.size" in capsys.readouterr().err


def test_a_notebooks_table_is_saved_with_all_its_digits(folder, monkeypatch):
    shown = []
    monkeypatch.setenv(EXPORT, str(folder))
    monkeypatch.setattr(notebook.outputs, "markdown", lambda *both: shown.extend(both))
    notebook.table(["*Queue*", "Throughput"], [["> 5", 1 / 3], ["1.", np.int64(2)]])
    output = new_output("display_data", {"text/markdown": shown[0]}, metadata=shown[1])
    write_tables([code("", outputs=[output])], folder)
    lines = Path("table-1.csv").read_text("utf-8-sig").splitlines()
    assert lines == ["Queue,throughput", f"> 5,{1 / 3}", "1.,2"]
    assert "0.3333 " in Path("table-1.tex").read_text()


def test_a_table_that_was_written_for_a_reader_is_saved_as_numbers_and_as_latex(folder):
    text = """| Rule | $q_e$ | Gain in % | Range | Range |
|:--|--:|--:|--:|--:|
| =A & **λ_e** | 76% | −∞ | −0.5 to 1,200 | €3 |
| `f_e` \\\\input | 1e−6 | – | 2 | $4$ |"""
    shown = [new_output("display_data", {"text/markdown": text})]
    skipped = [code("", "skip-rerun", outputs=shown), tagged("## Exercise", "exercise")]
    write_tables([code("", outputs=shown), *skipped, code("", outputs=shown)], folder)
    assert sorted(x.name for x in folder.iterdir()) == ["table-1.csv", "table-1.tex"]
    assert Path("table-1.csv").read_text("utf-8-sig").splitlines() == [
        "Rule,q,Gain in %,Range_1,Range_2,Range 5",
        "'=A & λ_e,0.76,-inf,-0.5,1200,3",
        "f_e input,1e-06,,2,,4",
    ]
    lines = Path("table-1.tex").read_text("utf-8").splitlines()
    assert lines[0] == r"\begin{tabular}{lrrrr}" and r"\(q_e\) & Gain in \% &" in lines[2]
    assert lines[4].startswith(r"=A \& \textbf{$\lambda$$_\mathrm{e}$} & 76\% & $-$$\infty$")
    assert r"\textbackslash{}input" in lines[5]
