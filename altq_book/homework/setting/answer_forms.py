"""Where a student types her answers. The page and the notebook both save the same text file:

handout = 3f9a1c2e5b
n_e = 5
q_e = 0.832
"""

import html
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from nbformat.v4 import new_code_cell

from ...documents.blocks import Block
from ...documents.html_export import MARKDOWN
from ...documents.markdown_escape import without_markup
from ...parameters.typed_answers import Answer
from ..record import Handout

STATIC = Path(__file__).with_name("static")
STYLE, SCRIPT = ((STATIC / name).read_text(encoding="utf-8") for name in ("form.css", "form.js"))


def for_page(found: Sequence[Block], handout: Handout) -> list[Block]:
    """Add the form to a handout's page: boxes where each solution was, and a save button."""
    if not handout.answers:
        return list(found)
    name = html.escape(handout.handin)
    ending = f"""<section id="hand-in" data-code="{handout.code}" data-file="{name}">
<h2>Hand in</h2>
<p>Type your numbers into the boxes above, and save them. Hand in the file <code>{name}</code>.</p>
<p><button type="button" hidden>Save my answers</button></p>
<p role="status"></p>
<div id="copy"><p><label for="text">If this page cannot save a file, copy this text into one. Each
answer stands after its equals sign.</label></p>
<textarea id="text" translate="no"
rows="{len(handout.answers) + 3}">{_plain_form(handout)}</textarea></div>
</section><style>\n{STYLE}</style><script>\n{SCRIPT}</script>"""
    boxes = [replace(x, source="".join(map(_box, x.node))) if x.kind == "gap" else x for x in found]
    return [*boxes, Block("html", 0, ending)]


def for_notebook(found: Sequence[Block], handout: Handout) -> list[Block]:
    """Add the form to a handout's notebook blocks.

    Each solution becomes an empty cell for work, and a last cell takes the answers.

    That cell is text and not Python, so 0,83 or 83% in it is no error.
    """
    lines = [f"%%writefile {handout.handin}", f"handout = {handout.code}"]
    titles = {x.options.get("label"): x.title for x in found if x.kind == "exercise"}
    cells = []
    for block in found:
        if block.kind != "gap":
            cells.append(block)
            continue
        if not cells or cells[-1].kind != "cell":
            cells.append(Block("cell", block.number, node=new_code_cell()))
        if block.node:
            lines += ["", f"## {without_markup(titles.get(block.title, block.title))}"]
        for answer in block.node:
            lines += [f"# {without_markup(answer.label)} ({answer.terms})", f"{answer.name} = "]
    if not handout.answers:
        return cells
    advice = (
        "## Hand in\n\nType each answer after its equals sign in the cell below, and run that "
        f"cell. It writes the file `{handout.handin}`, which is the one to hand in. In Colab, you "
        "can download it from the Files panel."
    )
    form = new_code_cell("\n".join(lines))
    return [*cells, Block("text", 0, advice), Block("cell", 0, node=form)]


def _box(answer: Answer) -> str:
    return (
        f'<label class="answer"><span>{MARKDOWN.renderInline(answer.label)} '
        f"<small>{answer.terms}</small></span>"
        f'<input name="{answer.name}" autocomplete="off" autocapitalize="off" spellcheck="false">'
        "</label>"
    )


def _plain_form(handout: Handout) -> str:
    return f"handout = {handout.code}\n" + "".join(f"{x.name} = \n" for x in handout.answers)
