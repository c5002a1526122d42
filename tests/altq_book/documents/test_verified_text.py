"""A Markdown cell against the values that are computed for it."""

import re

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

from altq_book.documents.verified_text import (
    BUILDING,
    VERIFIED,
    computed,
    disagreement,
    disagreements,
)

TEXT = """**Worked example.** With $q$ = ⅝, 5,000 come, and 90% pay €8. She ends at −€19.25, so
her gain *falls*: $13\\,p(n-1,0)=6\\,p_2(n+1,1)-0.75^3$, and 1 − 0.375 is left."""
VALUES = [5 / 8, 5000, 90.4, 8, -19.246, "gain falls", 13, 6, 0.75, 1, 0.375]


def test_a_text_agrees_with_values_that_round_to_its_numbers():
    assert disagreement(TEXT, VALUES) == ""


@pytest.mark.parametrize("place", [i for i, x in enumerate(VALUES) if not isinstance(x, str)])
def test_every_number_counts(place):
    before, value, after = VALUES[:place], VALUES[place], VALUES[place + 1 :]
    for wrong in ([value + 0.6], [-value], [float("nan")], [], [value, value]):
        assert disagreement(TEXT, [*before, *wrong, *after])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("19.25", "19.24", "-19.246 is computed for the last number of .*ends at −€19.24"),
        ("⅝", "⅔", "0.625 is computed"),
        ("falls", "rises", 'does not say "gain falls"'),
        ("is left", "is left for 3", "nothing computes .*left for 3"),
        (" − 0.375", "", "ends without the computed value 0.375"),
    ],
)
def test_the_fault_is_named(old, new, message):
    assert re.search(message, disagreement(TEXT.replace(old, new), VALUES))


def test_a_number_that_only_names_something_needs_no_value():
    text = """## 6. Cycles
1. See Figures [3](figure-3.ipynb) to 8, step 2, Section 1.2, (3.16) and Naor (1969).
2. In an M/M/1 queue, [try it](#set?lam=16), or `f(7)`.<span id="part-2"></span> $$x\\tag{2.4}$$"""
    assert disagreement(text, []) == ""
    assert disagreement("In Figure 3, 4 come.", [4]) == ""


def test_the_cells_below_one_text_continue_one_list():
    def verifying(*values):
        output = new_output("display_data", {"text/markdown": ""}, metadata={VERIFIED: values})
        return new_code_cell(outputs=[output])

    cells = [new_markdown_cell("7 is not checked."), new_markdown_cell("2 and 3")]
    cells += [verifying(2), new_code_cell(), verifying(3), new_markdown_cell("4"), verifying()]
    assert [number for number, _ in disagreements(cells)] == [6]


def test_only_a_build_calls_the_function(monkeypatch):
    def values():
        yield 1, 2
        yield "rises"

    monkeypatch.delenv(BUILDING, raising=False)
    assert computed(lambda: 1 / 0) is None
    monkeypatch.setenv(BUILDING, "1")
    assert (computed(values), computed(lambda: None)) == ([1, 2, "rises"], [])
