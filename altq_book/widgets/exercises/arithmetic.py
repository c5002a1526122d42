"""Work out an answer that a reader has typed as simple arithmetic, such as 0.75^3.

The text is parsed into a tree, and only the operations listed here are applied to its numbers. It
is never run as code. Every number is a float, so no step can take long or fill the memory.
"""

import ast
import math
import operator
import re
import unicodedata
from collections.abc import Callable

from ...parameters.parse_values import SIGNS
from ...parameters.typed_answers import SUPERSCRIPT, improper_fractions

MAX_LENGTH, MAX_EXPONENT = 200, 1000
NUMBER = r"(?:\d+(?:[.,]\d*)?|\.\d+)(?:e[+-]?\d+)?"
ALLOWED = re.compile(rf"(?>{NUMBER}|sqrt|[-+*/() ])+", re.ASCII)
SPELLINGS = str.maketrans("×·⋅÷[]{}", "***/()()", "€$£")


class NoValue(ValueError):
    """The arithmetic can be read, but has no value. The message tells the reader why."""


def evaluate(typed: str) -> float | None:
    """Return the value of some arithmetic, or None if the text is something else.

    >>> [evaluate(typed) for typed in ("0.75^3", "p = (6/8)²", "22 − √9", "two")]
    [0.421875, 0.5625, 19.0, None]
    """
    if len(typed) > MAX_LENGTH:
        return None
    text = SUPERSCRIPT.sub(r"^(\g<0>)", improper_fractions(typed, "({})"))
    text = unicodedata.normalize("NFKC", text).translate(SIGNS)
    text = " ".join(re.split("[=≈]", text.lower().translate(SPELLINGS))[-1].split())
    text = re.sub(rf"√ ?({NUMBER})", r"√(\1)", text).replace("√", "sqrt").replace("^", "**")
    text, percent = re.subn(r" ?(%|per ?cent)$", "", text)
    if not ALLOWED.fullmatch(text):
        return None
    # Python would refuse 07, and take 0,75 for two numbers.
    text = re.sub(NUMBER, lambda number: f" {float(number[0].replace(',', '.'))!r} ", text)
    try:
        return _value(ast.parse(text.strip(), mode="eval").body) / (100 if percent else 1)
    except (SyntaxError, RecursionError):
        return None
    except ZeroDivisionError:
        raise NoValue("That divides by zero.") from None
    except OverflowError:
        raise NoValue("That is too large to work out.") from None


def _power(base: float, exponent: float) -> float:
    if abs(exponent) > MAX_EXPONENT:
        raise NoValue(f"An exponent may be at most {MAX_EXPONENT:,} in size.")
    if base < 0 and not exponent.is_integer():
        raise NoValue("That takes a root of a negative number.")
    return base**exponent


OPERATIONS: dict[type[ast.operator], Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: _power,
}


def _value(node: ast.expr) -> float:
    match node:
        case ast.Constant(float(number)):
            result = number
        case ast.UnaryOp(sign, operand):
            result = -_value(operand) if isinstance(sign, ast.USub) else _value(operand)
        case ast.BinOp(left, operation, right) if type(operation) in OPERATIONS:
            result = OPERATIONS[type(operation)](_value(left), _value(right))
        case ast.Call(ast.Name("sqrt"), [operand], []):
            result = _power(_value(operand), 0.5)
        case ast.Name("inf"):  # how a number such as 1e999 is written back
            raise OverflowError
        case _:
            raise SyntaxError
    if not math.isfinite(result):
        raise OverflowError
    return result
