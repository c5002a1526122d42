"""MyST as plain Jupyter shows it."""

from pathlib import Path

import nbformat
import pytest
from support import cells_of, code

from altq_book.documents import html_export, ipynb_export
from altq_book.documents.standalone import copy_blocks


def rewritten(*cells):
    found = copy_blocks(cells_of(*cells), Path())
    ipynb_export.write(Path("x.ipynb"), found, {})
    html_export.write(Path("x.html"), found)
    return nbformat.read("x.ipynb", 4).cells


@pytest.mark.parametrize(
    ("myst", "plain"),
    [
        (":::{admonition} Theorem\nSo\n$$a\n+b$$ (eq)\n:::", "> **Theorem**\n> \n> So\n> $$a +b$$"),
        ("::::{note}\n:::{tip}\nx\n:::\n::::", "> **Note**\n> \n> > **Tip**\n> > \n> > x"),
        ("1. ```{math}\n   :label: a\n   x\n   ```", "1. $$x$$"),
        ("(target)=\n# Title\n% a comment", "# Title"),
        ("{math}`x`, {ref}`see <a>`, {doc}`b`, {cite}`c`", "$x$, see, b, [c]"),
        ("[a](b.ipynb#c) [d](https://example.org) `[e](f)`", "a [d](https://example.org) `[e](f)`"),
        ("$[0,1](x)$ and \\[a\\](b)", "$[0,1](x)$ and \\[a\\](b)"),
        ("```text\n:::{note}\n{ref}`a`\n```", "```text\n:::{note}\n{ref}`a`\n```"),
        (":::{figure} a.png\n:alt: A\nIt\n:::", "![A](data:image/png;base64,UE5H)\n\nIt"),
    ],
)
def test_markdown(folder, myst, plain):
    Path("a.png").write_text("PNG")
    assert [cell.source.rstrip() for cell in rewritten(myst)] == [plain]


def test_a_fold_holds_the_solution_and_no_more(folder):
    cells = rewritten(
        "## Part\n:::{exercise} Why\n:label: a\nQ\n:::\n:::{solution-start} a\n:::\n# Step\nS",
        code("1"),
        ":::{solution-end}\n:::\nAfter {ref}`a`.\n:::{solution} a\nS\n:::\n## Next",
    )
    assert [cell.source for cell in cells] == [
        *("## Part", "### Exercise: Why\n\nQ", "#### Solution", "**Step**\n\nS", "1"),
        *("### Continued", "After Why.", "#### Solution", "S", "## Next"),
    ]
    assert [i for i, cell in enumerate(cells) if cell.metadata.get(ipynb_export.FOLDED)] == [2, 7]


@pytest.mark.parametrize(
    ("defaults", "expected"),
    [
        ("λ, x = 1, 2\ny = [\n  1]  # why", ["λ, x = 1, 2\ny = float('inf')  # why"]),
        ("y <- c(1:2)", ["y <- c(1:2)", "y = float('inf')"]),
        ("y = 1\nz = 2 * y", ["y = float('inf')\nz = 2 * y"]),
    ],
)
def test_values_stand_once_in_a_cell_of_python(folder, defaults, expected):
    cells = rewritten(code(defaults, "parameters"), code("y = float('inf')", "injected-parameters"))
    assert [cell.source for cell in cells] == expected


def test_a_page_runs_no_html_from_markdown(folder):
    rewritten(
        "<script>x</script> <b onclick=x>a</b> H<sub>2</sub> [c](javascript:x)",
        '<div class="a">d</div>',
    )
    text = Path("x.html").read_text("utf-8")
    assert "<sub>2</sub>" in text and not any(x in text for x in ("<script", "<b ", "href", "div"))
