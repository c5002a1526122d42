"""The values that a reader types or links to: how they are read, carried on and downloaded."""

import json
from itertools import zip_longest

import nbformat
import pytest
from rerunning import NOTEBOOKS
from support import ROOT

from altq import ParameterError
from altq_book.browser.rerun.download import own_notebook
from altq_book.browser.rerun.values import check
from altq_book.execution.notebook_parameters import load, read_cells
from altq_book.parameters.entries import Entry, by_name


def document(name):
    return read_cells(ROOT / "notebooks" / f"{name}.ipynb")


def checked(name, query, following=None):
    pairs = [pair.split("=", 1) for pair in query.split("&")]
    return check(document(name), pairs, following and document(following))


def test_only_what_differs_from_the_book_is_a_change():
    reply = checked("section-4", "lambda=7&R= 36 &mu=12/2&C=&r=−∞")
    assert reply["changes"] == {"lam": "7", "R": "36", "r": "−∞"}
    assert [reply["values"][name] for name in ("lam", "mu", "C", "r")] == ["7", "6", "24", "-inf"]


def test_a_share_of_time_replaces_the_rates_and_keeps_the_cycle():
    values = checked("section-4", "gamma=25%&theta=2")["values"]
    assert (values["gamma"], values["B"]) == ("0.25", "0.75") and "theta" not in values


@pytest.mark.parametrize(
    ("name", "query", "field", "said"),
    [
        ("section-4", "mu=7&lam=abc", "lam", "lam = 'abc' is not a number"),
        ("section-4", "lam=__import__('os').getpid()", "lam", "is not a number"),
        ("section-4", "lam=2*4", "lam", "is not a number"),
        ("section-4", "lam=1,5", "lam", "ambiguous"),
        ("section-4", "lam=[1, 5]", "lam", "number"),
        ("section-4", "lam=7&λ=9", "lam", "given twice"),
        ("section-4", "lam=7&R=1", "R", "condition (2.1)"),
        ("section-4", "lam=7&R=1e6", "R", "limit"),
        ("primer", "lam=60", "lam", "q"),
        ("simulation", "seed=0.5", "seed", "whole"),
        ("figure-3", "gamma=0.5", "gamma", "x axis"),
    ],
)
def test_an_error_belongs_to_a_field_that_she_changed(name, query, field, said):
    reply = checked(name, query)
    assert list(reply["errors"]) == [field] and said in reply["errors"][field]
    assert "changes" not in reply


def test_a_broken_rule_is_put_down_to_the_value_that_she_changed_last():
    typed = [["mu", "0.1"], ["R", "36"]]
    assert list(check(document("section-4"), typed, shown={"R": "36"})["errors"]) == ["mu"]


def test_a_near_miss_is_named_and_other_names_in_a_link_are_not():
    reply = checked("section-4", "lamda=7&utm_source=mail&code=print(1)")
    assert reply["changes"] == {}
    assert reply["ignored"] == ["`lamda` is not read as a parameter. Did you mean `lam`?"]


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_page_takes_several_servers_or_refuses_them_by_name(name):
    notebook, reply = load(NOTEBOOKS[name]), checked(name, "Servers=3")
    if name in ("advice", "laboratory", "robustness") or notebook.figure:
        given = notebook.settings(notebook.values({"servers": Entry("servers", "3", "")}))
        e = getattr(given, "experiment", None)
        m = e.model(e.values[e.by][0], e.span[1]) if e else given.model
        assert reply["changes"] == {"servers": "3"} and m.servers == 3
    else:
        assert "changes" not in reply and reply["ignored"][0].startswith("servers = 3 cannot be")
        assert checked(name, "servers=1")["changes"] == {}
        with pytest.raises(ParameterError, match="unknown parameter 'servers'"):
            by_name([Entry("servers", "3", "")], notebook.known)  # as `altq run` reads it


def test_a_text_parameter_cannot_bring_markdown_from_a_link():
    cell = {"type": "code", "source": "goal = 'surplus'", "tags": ["parameters"]}
    mine = {"cells": [cell], "metadata": {}}
    assert check(mine, [["goal", "revenue"]])["changes"] == {"goal": "revenue"}
    assert "only letters" in check(mine, [["goal", "[a](b)"]])["errors"]["goal"]


FIGURES = [f"figure-{number}" for number in range(3, 9)]


def carry(query, *pages):
    """Follow the link from each page to the next. Returns Python's reply on each, by its name."""
    pairs, replies = [pair.split("=") for pair in query.split("&")], {}
    for name, following in zip_longest(pages, pages[1:]):
        replies[name] = check(document(name), pairs, following and document(following))
        pairs = list(replies[name]["carried"].items())
    return replies


def test_her_system_passes_through_all_the_figures_in_their_notations():
    on = carry("lam=7&zeta=6", "section-5", *FIGURES, "section-6", "reproduction", "periods")
    assert float(on["figure-3"]["values"]["B"]) == pytest.approx(1 / 2 + 1 / 6)
    assert [float(on[x]["values"]["zeta"]) for x in FIGURES[2:]] == pytest.approx([6] * 4)
    assert on["figure-8"]["values"]["total_fee"] == "10"  # 8 + 2
    end, start = (
        {k: float(x) for k, x in on[n]["values"].items()} for n in ("periods", "section-5")
    )
    assert {name: end[name] for name in start} == pytest.approx(start)
    assert not any(reply["supplied"] or reply["ignored"] for reply in on.values())


@pytest.mark.parametrize(
    ("query", "pages", "values", "supplied"),
    [
        ("f_e=2&f_s=1", "figure-7 figure-8", {"f_e": "2", "total_fee": "3"}, {}),
        ("f_e=2&f_s=1", "figure-7 figure-8 section-6", {"f_e": "2", "f_s": "1"}, {"r": "1"}),
        ("f_e=2, 3&R=9&f_s=1", "figure-7 figure-8", {"f_e": "2", "total_fee": "3"}, {}),
        ("total_fee=5.5", "figure-8 section-6", {"f_e": "1", "f_s": "4.5"}, {"r": "1"}),
        ("total_fee=11", "laboratory simulation", {"f_s": "3"}, {}),
        ("lam=2, 3", "figure-3 figure-4", {"lam": "[2, 3]", "B": "0.1"}, {}),
        ("lam=2", "figure-3 figure-4 figure-5", {"lam": "2"}, {"zeta": "300"}),
        ("lam=2", "figure-3 figure-5 figure-6", {"lam": "2"}, {"zeta": "[1, 10, 100]"}),
        ("lam=2, 3", "figure-3 figure-6", {"lam": "[2, 3]"}, {"zeta": "1"}),
        ("f_e=0", "section-1 section-2", {"f_e": "0"}, {"r": "0", "theta": "2", "zeta": "4"}),
        ("servers=3", "figure-3 figure-4", {"servers": "3"}, {}),
        ("servers=3", "laboratory robustness", {"servers": "3"}, {}),
        ("lam=7", "section-4 laboratory robustness simulation", {"lam": "7"}, {}),
        ("theta=9", "section-4 section-1 section-2", {"theta": "9"}, {}),
        ("gamma=0.5&B=0", "section-5 figure-5 figure-7", {"gamma": "0.5", "B": "0"}, {}),
    ],
)
def test_a_page_gets_the_same_system_and_says_what_it_had_to_set(query, pages, values, supplied):
    *_, last = carry(query, *pages.split()).values()
    assert last["values"].items() >= values.items() and last["supplied"] == supplied


@pytest.mark.parametrize(
    ("name", "query", "following"),
    [
        ("section-3", "q=0.5", "section-4"),  # that is no change to the system
        ("section-1", "lam=60", "primer"),  # there q = 0.5 would overload the desk
        ("section-4", "lam=7&kept.r=print(1)", "section-5"),
        ("laboratory", "servers=3", "simulation"),
        ("figure-8", "servers=1, 3&f_e=1", "section-6"),
    ],
)
def test_nothing_is_carried_that_is_not_hers_or_would_be_refused(name, query, following):
    assert checked(name, query, following)["carried"] == {}


def test_the_books_switching_in_the_other_notation_is_no_change():
    assert checked("laboratory", "gamma=1/3&B=0.75&lam=7")["changes"] == {"lam": "7"}
    assert checked("section-4", "gamma=1/3&theta=3")["errors"]
    assert checked("figure-7", "R=7")["changes"] == {"R": "7"}  # one of the book's three curves


@pytest.mark.parametrize(
    ("name", "changes", "expected"),
    [
        ("section-4", {"lam": "7", "r": "-inf"}, {"lam": 7, "r": -float("inf")}),
        ("section-4", {"gamma": "1/4"}, {"gamma": 0.25, "B": 0.75, "theta": None}),
        ("figure-3", {"lam": "1, 2", "gamma_min": "0.5"}, {"lam": [1, 2], "gamma_min": 0.5}),
        ("section-4", {}, {"lam": 8}),
    ],
)
def test_the_download_states_her_values_once_in_its_cell_of_parameters(
    name, changes, expected, tmp_path
):
    text = (ROOT / "notebooks" / f"{name}.ipynb").read_text("utf-8")
    (path := tmp_path / "own.ipynb").write_text(
        own_notebook(text, document(name), changes), "utf-8"
    )
    nbformat.validate(nbformat.read(path, 4))
    assert {key: load(path).defaults.get(key) for key in expected} == expected
    assert len(read_cells(path)["cells"]) == len(document(name)["cells"])


def test_the_download_has_her_code_and_none_of_the_books_results():
    notebook = nbformat.read(ROOT / "notebooks/section-4.ipynb", 4)
    code = next(cell for cell in notebook.cells if cell.cell_type == "code")
    code.outputs = [nbformat.v4.new_output("stream", text="the desk's")]
    notebook.metadata["widgets"] = {"state": "the desk's"}
    edits = [{"original": "m.equilibrium()", "code": "m.outcome(0)", "starter": False}]
    own = json.loads(own_notebook(nbformat.writes(notebook), document("section-4"), {}, edits))
    assert (
        not any(cell.get("outputs") for cell in own["cells"]) and "widgets" not in own["metadata"]
    )
    assert "m.outcome(0)" in [cell["source"] for cell in own["cells"]]
