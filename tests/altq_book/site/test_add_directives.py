"""What the build makes of a plain notebook's tags."""

import pytest
from support import cells_of, code, tagged

from altq_book.documents.changed_values_banner import TITLE, banner_text
from altq_book.execution.parameterize import banner_cell
from altq_book.site.pages.add_directives import with_directives


def converted(*cells):
    """Each cell's text as Sphinx gets it, without its blank lines."""
    given = cells_of(*cells)
    before = [cell.source for cell in given]
    found = with_directives(given, "my page")
    assert [cell.source for cell in given] == before
    return ["\n".join(filter(None, cell.source.split("\n"))) for cell in found]


def test_an_exercise_and_its_solution_end_at_the_next_heading_of_its_rank():
    assert converted(
        tagged("### Exercise: Why $q$?\n\nQ", "exercise", "label:ex-why"),
        code("1"),
        tagged("#### Solution", "solution"),
        "S\n#### Step 2\nT\n### Next",
    ) == [
        ":::{exercise-start} Why $q$?\n:label: ex-why\n:::\nQ",
        "1",
        ":::{exercise-end}\n:::\n:::{solution-start} ex-why\n:class: dropdown\n:::",
        "S\n#### Step 2\nT\n:::{solution-end}\n:::\n### Next",
    ]


@pytest.mark.parametrize(
    ("heading", "title", "label"),
    [
        ("## Problem 2: The *best* share", "The *best* share", "my-page-the-best-share"),
        ("## Exercise 1.2. Tea", "Tea", "my-page-tea"),
        ("## Exercise", "", "my-page-1"),
        ("## Problems with tea", "Problems with tea", "my-page-problems-with-tea"),
    ],
)
def test_an_exercise_without_a_label_gets_one_and_ends_with_the_notebook(heading, title, label):
    assert converted(tagged(heading, "exercise")) == [
        f":::{{exercise-start}} {title}\n:label: {label}\n:::",
        ":::{exercise-end}\n:::",
    ]


@pytest.mark.parametrize(
    "text",
    ["> **Lemma 1**\n>\n> $$x\n> =y$$", "**Lemma 1**\n\n$$x\n=y$$", "**Lemma 1.** $$x\n=y$$"],
)
def test_a_theorem_with_or_without_the_marks_of_a_quotation(text):
    expected = ":::{admonition} Lemma 1\n:class: theorem\n$$x\n=y$$\n:::"
    assert converted(tagged(text, "theorem", "mine")) == [expected]


def test_a_note_can_be_folded():
    expected = ":::{admonition} Ties\n:class: note dropdown\nShe joins.\n:::"
    assert converted(tagged("> **Ties**\n>\n> She joins.", "note", "dropdown")) == [expected]


def test_a_box_may_hold_a_fence():
    (found,) = converted(tagged("**Note**\n:::{tip}\nx\n:::", "note"))
    assert found == "::::{admonition} Note\n:class: note\n:::{tip}\nx\n:::\n::::"


def test_cells_of_a_myst_edition_that_have_such_tags_stay_as_they_are():
    cells = [
        tagged("## Key", "solution"),
        tagged(":::{note}\n**Mind** this\n:::", "note"),
        tagged(":::{exercise-start}\n:label: a\n:::", "exercise"),
        tagged("## Part a", "exercise"),
        tagged(":::{exercise-end}\n:::", "exercise"),
        tagged("Run it twice.", "instructions"),
    ]
    assert converted(*cells) == [cell.source for cell in cells]


def test_the_banner_takes_the_place_of_the_instructions():
    banner = banner_cell(banner_text({"x": 3}, {"x": 1}), {"x": 1})
    title, warning, *rest = converted(tagged("# Mine\n\nEdit x.", "instructions"), "Text", banner)
    assert (title, rest) == ("# Mine", ["Text"])
    assert warning.startswith(f":::{{admonition}} {TITLE}\n:class: warning altq-changed\nIt was")
    assert converted("# Mine\nText", banner) == [title, warning, "Text"]
