"""Write a short formula as plain text, for a tooltip or a search result, where TeX would be raw."""

from functools import cache
from xml.etree import ElementTree

from latex2mathml.converter import convert

LOWERED = dict(zip("0123456789+−aeoxhklmnpstij", "₀₁₂₃₄₅₆₇₈₉₊₋ₐₑₒₓₕₖₗₘₙₚₛₜᵢⱼ", strict=True))
RAISED = dict(zip("0123456789+−nk*′", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿᵏ*′", strict=True))
SPACED = "=<>≤≥→≈"


@cache
def as_text(tex: str) -> str:
    r"""Return a formula as one line of text, or an ellipsis if it cannot be read.

    >>> as_text(r"q_e \le \frac{\mu}{\mu+\theta}"), as_text(r"\rho^{n-m}"), as_text("x^")
    ('qₑ ≤ μ/(μ+θ)', 'ρ^(n−m)', '…')
    >>> ascii(as_text(r"\overline U(q)"))
    "'U\\u0304(q)'"
    """
    try:
        return _text(ElementTree.fromstring(convert(tex))).strip()
    except Exception:  # latex2mathml's errors have no common class
        return "…"


def _text(node: ElementTree.Element) -> str:
    parts = [_text(child) for child in node]
    match node.tag.rpartition("}")[2]:
        case "msub":
            return parts[0] + _script(parts[1], LOWERED, "_")
        case "msup":
            return parts[0] + _script(parts[1], RAISED, "^")
        case "msubsup":
            return parts[0] + _script(parts[1], LOWERED, "_") + _script(parts[2], RAISED, "^")
        case "mfrac":
            return "/".join(map(_grouped, parts))
        case "mover" if parts[1] in "¯―‾":
            return parts[0] + "\N{COMBINING MACRON}"
        case "msqrt":
            return "√" + _grouped("".join(parts))
    text = node.text or ""
    if "\\" in text:
        raise ValueError(f"{text} is not a command that latex2mathml knows")
    return (f" {text} " if text and text in SPACED else text) + "".join(parts)


def _script(text: str, letters: dict[str, str], sign: str) -> str:
    fits = all(letter in letters for letter in text)
    return "".join(letters[letter] for letter in text) if fits else sign + _grouped(text)


def _grouped(text: str) -> str:
    return text if text.isalnum() else f"({text})"
