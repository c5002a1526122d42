"""A teacher's own exercises neither leak nor vanish."""

import re
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_markdown_cell, new_output, new_raw_cell
from support import cells_of, code, tagged

from altq import ParameterError
from altq_book.documents import html_export, ipynb_export
from altq_book.documents.student_copy import METADATA, student_blocks
from altq_book.widgets.exercises.questions import CHECKED

EXERCISE = ":::{exercise} Title\n:label: a\nQUESTION\n:::"
START, END = ":::{solution-start} a\n:class: dropdown\n:::", ":::{solution-end}\n:::"
PROBLEM, SOLUTION = tagged("## Problem\n\nQUESTION", "exercise"), tagged("### Solution", "solution")


def said(markdown):
    return [new_output("display_data", {"text/markdown": markdown})]


def handout(*cells):
    found = student_blocks(cells_of(*cells), Path())
    html_export.write(Path("x.html"), found)
    ipynb_export.write(Path("x.ipynb"), found, METADATA)
    nbformat.validate(nbformat.read("x.ipynb", 4))
    return Path("x.html").read_text("utf-8"), Path("x.ipynb").read_text("utf-8")


FORMS = {
    "tags": [PROBLEM, code("'QUESTION'"), SOLUTION, "SECRET", code("SECRET"), PROBLEM],
    "tags, then a heading": [PROBLEM, SOLUTION, "SECRET\n\n## Next\nQUESTION", "QUESTION"],
    "tags, with headings inside": [
        *(PROBLEM, "### Hint\nQUESTION", SOLUTION, "### Part b\nSECRET", "SECRET\n---\nSECRET"),
        *("```python\n# SECRET\n```\nSECRET", "> ## SECRET", "<!--\n## SECRET\n-->", "SECRET"),
    ],
    "tags on every cell": [
        *(PROBLEM, tagged("QUESTION", "exercise"), tagged("### Answer\nSECRET", "solution")),
        *(
            tagged("SECRET", "solution"),
            tagged("#### SECRET", "solution"),
            code("SECRET", "solution"),
        ),
    ],
    "tags, and a solution of higher rank": [
        *(tagged("### QUESTION", "exercise"), tagged("## Solution", "solution")),
        *("### Step 1\nSECRET", "## QUESTION"),
    ],
    "tags, and a heading that is not shown": [
        *(PROBLEM, SOLUTION, tagged("## SECRET", "remove-cell"), "SECRET"),
        *(code("say(x)", "remove-input", outputs=said("## SECRET")), "SECRET"),
    ],
    "tags, then MyST": [PROBLEM, SOLUTION, "SECRET", EXERCISE, START, "SECRET", END, "QUESTION"],
    "MyST, then tags": [EXERCISE, SOLUTION, "SECRET", PROBLEM, ":::{solution} a\nSECRET\n:::"],
    "MyST in cells with such tags": [
        *(tagged(EXERCISE, "exercise"), tagged(START, "solution")),
        *(tagged("# SECRET", "solution"), "SECRET", END, "QUESTION"),
    ],
    "three cells": [EXERCISE, START, code("SECRET", outputs=said("SECRET")), "SECRET", END],
    "one cell each": [EXERCISE, ":::{solution} a\n:class: dropdown\nSECRET\n:::"],
    "all in one": [f"{EXERCISE}\n\n{START}\nSECRET\n{END}\nQUESTION"],
    "end, then the next": [EXERCISE, START, f"SECRET\n{END}\n\n{EXERCISE}"],
    "backticks": ["```{exercise}\nQUESTION\n```\n```{solution} a\nSECRET\n```\nQUESTION"],
    "tildes and YAML": [EXERCISE, "~~~ {Solution} a\n---\nlabel: SECRET\n---\nSECRET\n~~~"],
    "code in it": [EXERCISE, "````{solution} a\n```python\nSECRET\n```\nSECRET\n````\nQUESTION"],
    "a box in it": [EXERCISE, "::::{solution} a\n:::{note}\nSECRET\n:::\nSECRET\n::::"],
    "nested": ["::::{exercise}\nQUESTION\n:::{solution} a\nSECRET\n:::\nQUESTION\n::::"],
    "gated exercise": [
        *(":::{exercise-start}\n:label: a\n:::\nQUESTION", code("'QUESTION'")),
        *("```{exercise-end}\n```", START, "SECRET", END),
    ],
    "text in the start": [EXERCISE, ":::{solution-start} a\nSECRET\n:::", END],
    "hidden": [
        EXERCISE,
        ":::{exercise}\n:hidden:\nSECRET\n:::\n:::{solution} a\n:hidden:\nSECRET\n:::",
    ],
    "Windows": [f"{EXERCISE}\n{START}\nSECRET\n{END}\nQUESTION".replace("\n", "\r\n")],
    "computed": [
        code("say(x)", "remove-input", outputs=said(f"{EXERCISE}\n{START}\nSECRET\n{END}"))
    ],
    "comments": [f"{EXERCISE}\n<!-- SECRET\n\n:::{{solution}} a\n-->\n\n% SECRET\nQUESTION"],
    "removed": [
        *(EXERCISE, code("x = 'SECRET'", "remove_cell", outputs=said("SECRET"))),
        new_markdown_cell("SECRET", metadata={"tags": ["remove-cell"]}),
        code("'QUESTION'", "remove-output", outputs=said("SECRET")),
    ],
    "attached": [
        new_markdown_cell(
            f"{EXERCISE}\n:::{{solution}} a\n![](attachment:a.png)\n:::",
            attachments={"a.png": {"image/png": "SECRET"}},
        )
    ],
}


@pytest.mark.parametrize("cells", FORMS.values(), ids=FORMS)
def test_every_question_and_no_secret(folder, cells):
    for text in handout(*cells):
        assert text.count("QUESTION") == str(cells).count("QUESTION")
        assert not re.search(r"SECRET|:::|\{exercise|:label:", text)


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (
            [START, "SECRET", EXERCISE, START, END],
            "cell 3: this exercise starts inside the solution of cell 1",
        ),
        ([EXERCISE, START, "SECRET"], "cell 2: this solution has no {solution-end}"),
        ([EXERCISE, "SECRET", END], "cell 3: this {solution-end} ends nothing"),
        ([":::{exercise-start}\n:::", "QUESTION"], "cell 1: this exercise has no"),
        ([":::{solution} a\nSECRET", "SECRET\n:::"], "cell 1: a fence"),
        ([":::{solution} a\n:::{note}\nx\n:::\nSECRET\n:::"], "cell 1: a fence"),
        (["```{solution} a\n```python\nx\n```\nSECRET\n```"], "cell 1: a fence"),
        (["```{solution} a\n```\nx\n```\nSECRET\n```"], "cell 1: a fence"),
        (["::::{tab-item} x\n:::{solution} a\nSECRET\n:::\n::::"], "cell 1: this solution cannot"),
        (["- x\n\n  :::{solution} a\n  SECRET\n  :::"], "cell 1: this solution cannot"),
        (["x\n\n    :::{solution} a\n    SECRET\n    :::"], "cell 1: this solution cannot"),
        (["```{eval-rst}\n.. solution:: a\n\n   SECRET\n```"], "cell 1: this solution cannot"),
        ([START, f"::::{{note}}\n{EXERCISE}\n::::", END], "cell 2: an exercise stands inside"),
        ([":::{soluton} a\nSECRET\n:::"], "cell 1: {soluton} is not a directive"),
        ([":::{solution-begin} a\n:::", "SECRET"], "cell 1: "),
        ([":::{dropdown} Solution\nSECRET\n:::"], "cell 1: the box 'Solution'"),
        ([":::{include} answers.md\n:::"], "cell 1: what {include} brings in"),
        ([code("say(':::{solution} a')")], "cell 1: a solution belongs in a Markdown cell"),
        ([code("### BEGIN SOLUTION\nSECRET")], "cell 1: nbgrader's"),
        ([EXERCISE, "### Solution", "SECRET"], "cell 2: what stands under the heading"),
        ([PROBLEM, "### Worked solution", "SECRET"], "cell 2: what follows 'Worked solution'"),
        ([PROBLEM, "**Answer.** SECRET"], "cell 2: what follows 'Answer.'"),
        ([PROBLEM, tagged("SECRET", "solution")], "cell 2: it has the tag 'solution', but"),
        ([PROBLEM, code("SECRET", "solution")], "cell 2: it has the tag 'solution', but"),
        ([PROBLEM, tagged("### S", "solution", "remove-cell"), "SECRET"], "cell 2: it has the tag"),
        ([PROBLEM, SOLUTION, "## Next", code("SECRET", "solution")], "cell 4: it has the tag"),
        (["## QUESTION", SOLUTION, "SECRET"], "cell 2: it has the tag"),
        (["## QUESTION", tagged("## Key", "solution"), "SECRET"], "cell 2: it has the tag"),
        ([PROBLEM, SOLUTION, "### Problem 2\nQUESTION"], "cell 3: this heading would be withheld"),
        (
            [PROBLEM, SOLUTION, ":::{solution} a\nSECRET\n:::"],
            "cell 3: this solution starts inside",
        ),
        ([new_raw_cell(START), "SECRET"], "cell 1: a solution belongs in a Markdown cell"),
        (
            [code("from altq import problems", "remove-cell"), code("problems.answers(m)")],
            "cell 1: students' code would import altq.problems",
        ),
    ],
    ids=lambda x: x[:40] if isinstance(x, str) else "",
)
def test_what_cannot_be_separated_is_refused(cells, message):
    with pytest.raises(ParameterError, match=re.escape(message)):
        student_blocks(cells_of(*cells), Path())


def test_starter_code_runs_with_only_the_hidden_code_that_it_needs(folder):
    hidden = "import math, this\nlam = 1\nlam = 9\nrows = []\nrows.append(2)\nanswer = 'SECRET'"
    helper = "def root(x):\n    answer = math.sqrt(x)\n    return answer\nmu = 3\nmu += 1"
    starter = "answer = root(lam) + mu + sum(x for x in rows)"
    _, text = handout(code(hidden, "remove-cell"), code(helper, "remove-input"), code(starter))
    assert "SECRET" not in text and "this" not in text and "lam = 1" not in text
    names = {}
    exec("\n".join(cell.source for cell in nbformat.reads(text, 4).cells), names)
    assert names["answer"] == 3 + 4 + 2


def test_what_hidden_code_showed_stays_in_the_handout(folder):
    outputs = [
        new_output("stream", name="stdout", text="PRINTED\n"),
        new_output("display_data", {"image/png": "UE5H", "text/plain": "A curve"}),
        new_output("display_data", {"text/html": "<table><tr><td>CELL</td></tr></table>"}),
    ]
    for text in handout(code("draw()", "remove-input", outputs=outputs)):
        assert all(x in text for x in ("PRINTED", "data:image/png;base64,UE5H", "<td>CELL"))
        assert "draw()" not in text


def test_a_question_that_marks_itself_would_give_its_answer_away(folder):
    asked = [new_output("display_data", {"text/plain": "Marker()"}, metadata={CHECKED: True})]
    with pytest.raises(ParameterError, match=r"cell 2: check\(\) would put its answer"):
        handout(EXERCISE, code("check('How many?', 7)", "remove-input", outputs=asked))
