"""The pieces of the problem set that a student may see, or a refusal that names the cell.

A solution goes whole, with all its cells. Where it is not certain what belongs to one, guessing
would either give an answer away or lose a question.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from difflib import get_close_matches
from typing import Any

from altq.core.parameters import ParameterError

from ..exercises.questions import CHECKED
from ..inputs.typed_answers import MARKED, Answer
from .blocks import MYST, Piece, directive, is_closed, pieces, shown_outputs

NAME = "problem-set"
MARKER = re.compile(r"(?i)\{\s*solution[\w-]*\s*\}|\.\.\s+(solution|exercise)[\w-]*::")
TITLE = re.compile(r"(?i)(worked |model )?(solution|answer)s?( to .*|[ \d.:]*)")
UNEVEN = (
    "a fence of ::: or ``` is not closed where it should be. One that holds another must be "
    "longer than it"
)


def withhold(cells: Sequence[Any]) -> list[Piece]:
    """The pieces outside the solutions. Each solution leaves a "gap" with its marked answers."""
    kept: list[Piece] = []
    opened: dict[str, Piece] = {}
    for piece in pieces(cells, outputs=True):
        inside = "solution" in opened
        for fault in (*_structure(piece, opened), *_text(piece, inside), *_code(piece, inside)):
            raise ParameterError(f"cell {piece.number}: {fault}")
        kind = piece.kind.removesuffix("-end")
        if piece.kind in ("exercise", "solution"):
            opened[kind] = piece
        elif kind != piece.kind:
            del opened[kind]
        if piece.kind == "solution":
            kept.append(Piece("gap", piece.number, node=[], title=piece.title))
        elif inside:
            kept[-1].node.extend(_marked(piece))
        else:
            kept.append(replace(piece, source=_uncommented(piece.source)))
    for kind, piece in opened.items():
        raise ParameterError(f"cell {piece.number}: this {kind} has no {{{kind}-end}}")
    return kept


def _structure(piece: Piece, opened: dict[str, Piece]) -> Iterator[str]:
    kind = piece.kind.removesuffix("-end")
    if piece.kind in ("exercise", "solution"):
        for outer in {"solution", kind} & set(opened):
            yield (
                f"this {kind} starts inside the {outer} of cell {opened[outer].number}, which "
                "has not ended"
            )
        if piece.kind == "solution" and len(piece.title.split()) != 1:
            yield "a solution needs the label of its exercise, and nothing else, on its first line"
    elif kind != piece.kind:
        if kind not in opened:
            yield f"this {{{piece.kind}}} ends nothing, so a {{{kind}-start}} is missing above it"
        elif kind == "exercise" and "solution" in opened:
            yield f"the exercise ends inside the solution of cell {opened['solution'].number}"
    if (piece.kind == "fence" or kind != piece.kind) and not piece.source:
        yield UNEVEN
    if piece.kind == "solution" and piece.source.lstrip().startswith("`"):
        # A block of code in it, with as many backticks, would end it and begin another.
        ticks = re.findall("`+", piece.source)[0]
        text = piece.node.get("source") or piece.node.data["text/markdown"]
        later = [x for x in MYST.parse(text[text.find(piece.source) :]) if x.type == "fence"][1:2]
        if "-start}" not in piece.source and any(x.markup == ticks and not x.info for x in later):
            yield UNEVEN


def _text(piece: Piece, inside: bool) -> Iterator[str]:
    if piece.kind != "text":
        return
    text = _uncommented(piece.source)
    for token in MYST.parse(text):
        if token.type in ("fence", "colon_fence") and not is_closed(token):
            yield UNEVEN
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
            yield f"the box {found.argument!r} would be handed out: write it as a {{solution}}"
    if not inside and re.search(r"(?im)^#+ +solution[ \d.:]*$", text):
        yield "what stands under the heading 'Solution' would be handed out: use {solution}"
    if not inside and MARKER.search(re.sub(r"(?<!`)`[^`\n]+`(?!`)", "", text)):
        yield (
            "this solution cannot be told from what is around it. Write it in MyST, unindented, "
            "and outside any list, quotation or box other than its exercise"
        )


def _code(piece: Piece, inside: bool) -> Iterator[str]:
    if inside:
        return
    if _marked(piece):
        yield "marked() gives an answer away unless it stands inside a solution"
    if any(CHECKED in output.get("metadata", {}) for output in _outputs(piece)):
        yield "check() would put its answer into the page: use marked() inside a solution"
    if piece.kind == "cell":
        if re.search(r"(?i)# *begin solution", piece.node.source):
            yield "nbgrader's BEGIN SOLUTION is not read: put the answer in a {solution-start}"
        said = [x.get("data", {}).get("text/markdown", "") for x in shown_outputs(piece.node)]
        if any(map(MARKER.search, [piece.node.source, *said])):
            yield "a solution belongs in a Markdown cell, or in code with the tag remove-input"


def _outputs(piece: Piece) -> list[Any]:
    return piece.node.get("outputs", []) if piece.kind in ("cell", "hidden") else []


def _marked(piece: Piece) -> list[Answer]:
    outputs = _outputs(piece)
    return [Answer(**x.metadata[MARKED]) for x in outputs if MARKED in x.get("metadata", {})]


def _uncommented(text: str) -> str:
    """A comment is out of sight, but a page's source would have it."""
    return re.sub(r"(?s)<!--.*?-->", "", text)
