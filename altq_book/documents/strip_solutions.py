"""Remove the solutions from a graded set, or refuse and name the cell that is unclear.

A solution goes whole, with all its cells. Where it is not certain what belongs to one, guessing
would either give an answer away or lose a question.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from difflib import get_close_matches
from typing import Any

from altq.core.validation import ParameterError

from ..parameters.typed_answers import MARKED, Answer
from ..widgets.exercises.questions import CHECKED
from .blocks import Block, split_blocks
from .cell_tags import shown_outputs, tags
from .markdown_text import block_tokens, directive, is_closed

MARKER = re.compile(r"(?i)\{\s*solution[\w-]*\s*\}|\.\.\s+(solution|exercise)[\w-]*::")
TITLE = re.compile(r"(?i)(worked |model )?(solution|answer)s?( to .*|[ \d.:]*)")
OPENING = re.compile(r"#+ +(.+)|[>\s]*\*\*(.+?)\*\*")  # a heading, or words in bold
HOW_TO_MARK = (
    "start a solution with a Markdown cell that holds its heading and has the tag 'solution', "
    "below a heading whose cell has the tag 'exercise'"
)
UNCLOSED_FENCE = (
    "a fence of ::: or ``` is not closed where it should be. One that holds another must be "
    "longer than it"
)


def strip_solutions(cells: Sequence[Any]) -> list[Block]:
    """Return a notebook's blocks without its solutions.

    Each solution is replaced by a block of the kind "gap", whose `node` lists its marked answers.
    """
    kept: list[Block] = []
    opened: dict[str, Block] = {}
    found = split_blocks(cells, outputs=True)
    # An edition that is written in MyST may use these tags for purposes of its own.
    in_myst = any(block.kind == "solution" and not block.tagged for block in found)
    by_tags = any(block.tagged for block in found) or (
        not in_myst and any("solution" in tags(cell) for cell in cells)
    )
    for block in found:
        inside = "solution" in opened
        for fault in (
            *_structure_faults(block, opened),
            *(_tag_faults(block, inside) if by_tags else ()),
            *_text_faults(block, inside),
            *_code_faults(block, inside),
        ):
            raise ParameterError(f"cell {block.number}: {fault}")
        kind = block.kind.removesuffix("-end")
        if block.kind in ("exercise", "solution"):
            opened[kind] = block
        elif kind != block.kind:
            del opened[kind]
        if block.kind == "solution":
            kept.append(Block("gap", block.number, node=[], title=block.title))
        elif inside:
            kept[-1].node.extend(_marked_answers(block))
        else:
            kept.append(replace(block, source=_without_comments(block.source)))
    for kind, block in opened.items():
        raise ParameterError(f"cell {block.number}: this {kind} has no {{{kind}-end}}")
    return kept


def _structure_faults(block: Block, opened: dict[str, Block]) -> Iterator[str]:
    kind = block.kind.removesuffix("-end")
    if block.kind in ("exercise", "solution"):
        for outer in {"solution", kind} & set(opened):
            yield (
                f"this {kind} starts inside the {outer} of cell {opened[outer].number}, which "
                "has not ended"
            )
        if block.kind == "solution" and len(block.title.split()) != 1:
            yield "a solution needs the label of its exercise, and nothing else, on its first line"
    elif kind != block.kind:
        if kind not in opened:
            yield f"this {{{block.kind}}} ends nothing, so a {{{kind}-start}} is missing above it"
        elif kind == "exercise" and "solution" in opened:
            yield f"the exercise ends inside the solution of cell {opened['solution'].number}"
    if (block.kind == "fence" or kind != block.kind) and not (block.source or block.tagged):
        yield UNCLOSED_FENCE
    if block.kind == "solution" and block.source.lstrip().startswith("`"):
        # A block of code in it, with as many backticks, would end it and begin another.
        ticks = re.findall("`+", block.source)[0]
        text = block.node.get("source") or block.node.data["text/markdown"]
        later = [x for x in block_tokens(text[text.find(block.source) :]) if x.type == "fence"][1:2]
        if "-start}" not in block.source and any(x.markup == ticks and not x.info for x in later):
            yield UNCLOSED_FENCE


def _tag_faults(block: Block, inside: bool) -> Iterator[str]:
    """Yield the faults of a notebook that uses tags, where one is missing or has no effect."""
    text = _without_comments(block.source) if block.kind == "text" else ""
    if inside:
        if re.match(r"(?i)#+ +(exercise|problem)\b", text):
            yield "this heading would be withheld with the solution above: tag its cell 'exercise'"
    elif block.kind in ("text", "cell", "hidden") and "solution" in tags(block.node):
        yield f"it has the tag 'solution', but would be handed out: {HOW_TO_MARK}"
    elif (start := OPENING.match(text)) and TITLE.fullmatch(title := start[1] or start[2]):
        yield f"what follows {title!r} would be handed out: {HOW_TO_MARK}"


def _text_faults(block: Block, inside: bool) -> Iterator[str]:
    if block.kind != "text":
        return
    text = _without_comments(block.source)
    for token in block_tokens(text):
        if token.type in ("fence", "colon_fence") and not is_closed(token):
            yield UNCLOSED_FENCE
        if not (found := directive(token)):
            continue
        if inside and (found.name.startswith("exercise") or "{exercise" in found.body):
            yield "an exercise stands inside a solution, and would be withheld with it"
        if inside or found.name.startswith("solution-") or found.name == "solution":
            continue
        if found.name in ("include", "literalinclude"):
            yield f"what {{{found.name}}} brings in cannot be checked: put that text in the cell"
        if get_close_matches(found.name, ["solution", "solution-start", "answer"], cutoff=0.8):
            yield f"{{{found.name}}} is not a directive: write {{solution}}"
        if TITLE.fullmatch(found.argument):
            yield f"the box {found.argument!r} would be handed out: {HOW_TO_MARK}"
    if not inside and re.search(r"(?im)^#+ +solution[ \d.:]*$", text):
        yield f"what stands under the heading 'Solution' would be handed out: {HOW_TO_MARK}"
    if not inside and MARKER.search(re.sub(r"(?<!`)`[^`\n]+`(?!`)", "", text)):
        yield (
            "this solution cannot be told from what is around it. Write it in MyST, unindented, "
            "and outside any list, quotation or box other than its exercise"
        )


def _code_faults(block: Block, inside: bool) -> Iterator[str]:
    if inside:
        return
    if _marked_answers(block):
        yield "marked() gives an answer away unless it stands inside a solution"
    if any(CHECKED in output.get("metadata", {}) for output in _outputs(block)):
        yield "check() would put its answer into the page: use marked() inside a solution"
    if block.kind == "cell":
        if re.search(r"(?i)# *begin solution", block.node.source):
            yield f"nbgrader's BEGIN SOLUTION is not read: {HOW_TO_MARK}"
        markdown_outputs = [
            x.get("data", {}).get("text/markdown", "") for x in shown_outputs(block.node)
        ]
        if any(map(MARKER.search, [block.node.source, *markdown_outputs])):
            yield "a solution belongs in a Markdown cell, or in code with the tag remove-input"


def _outputs(block: Block) -> list[Any]:
    return block.node.get("outputs", []) if block.kind in ("cell", "hidden") else []


def _marked_answers(block: Block) -> list[Answer]:
    outputs = _outputs(block)
    return [Answer(**x.metadata[MARKED]) for x in outputs if MARKED in x.get("metadata", {})]


def _without_comments(text: str) -> str:
    """Remove HTML comments, which a page does not show but a student could read in its source."""
    return re.sub(r"(?s)<!--.*?-->", "", text)
