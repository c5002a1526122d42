"""Parse the number that a student typed, and compare it with the right answer."""

import math
import re
import unicodedata
from contextlib import suppress
from dataclasses import dataclass

from altq.core.formatting import pluralize
from altq.core.validation import ParameterError, check_integer, check_nonnegative, check_number

from .parse_values import SIGNS, format_value, parse

MARKED = "altq_marked"  # the key of an output's metadata that holds an Answer
#: In units of the last digit asked for: half for rounding, and a little for a numerical search.
TOLERANCE = 0.6
TYPED = re.compile(
    r"(?:.*[=≈~] ?|(?:about|approx\w*\.?|ca\.) ?)?(?P<sign>[+-]?) ?(?:[€$£]|eur)? ?"
    r"(?P<number>[+-]?(?:inf(?:inity)?\b|[.,]?\d(?:[\d.,/ ']*\d)?(?:e[+-]?\d+)?))[.,;]?"
    r"(?: ?[x×*·] ?10 ?(?:\^|\*\*) ?[({]?(?P<power>[+-]?\d{1,3})[)}]?)?"
    r" ?(?P<percent>%|per ?cent)?(?P<words>(?:[^\W\d]|[ /.€$£()]|\^-1)*)"
)
#: The words after a number that surely leave it as it is.
UNITS = re.compile(
    r"(?:[ /€$£()]|\b(?:euros?|eur|per|an?|customers?|people|repairs?|h(?:ou)?r?s?(?:\^-1)?)\b)*"
)
#: A number that comes with one of these may be meant as negative.
SIGN_WORDS = re.compile(r"\b(?:loss|loses?|negative|minus|deficit)\b")
FRACTION = re.compile(r"(\d\s?)?([¼-¾⅐-⅞]|[⁰¹²³⁴-⁹]+[/⁄][₀-₉]+)")
MIXED = re.compile(r"(?<![\d.,/^])(\d+)\s+(?:and )?([1-9]\d*) ?[/⁄] ?(\d+)(?![.,]?\d)")
#: A remark after a number, whose own number is no second answer: "(3 s.f.)" or "by Theorem 3.1".
REMARK = re.compile(
    r"(?:[,;]? |(?=[(\[]))[(\[]?(?:(?:rounded|correct|to|by|from|see|in) )*"
    r"(?:\d ?(?:s\.? ?[fd]|d\.? ?p|sig\w*\.? ?(?:fig|dig)\w*|decimals?(?: places?)?|digits)"
    r"|(?:case|theorem|thm|equation|eq|section|problem|part)\.? ?\(?\d(?:\.\d\d?)?\)?)\.?[)\]]?"
)
SUPERSCRIPT = re.compile("[⁻⁺]?[⁰¹²³⁴-⁹]+")


@dataclass(frozen=True)
class Answer:
    """A number to be marked, as `altq.notebook.marked` declares it."""

    name: str
    value: str  # text, since JSON has no infinity
    label: str
    digits: int | None
    points: float

    @property
    def terms(self) -> str:
        """Say how precise the answer must be and what it is worth, as in "exact, 1 point"."""
        digits = pluralize(self.digits, "significant digit") if self.digits else "exact"
        return f"{digits}, {pluralize(self.points, 'point')}"

    def accepts(self, x: float) -> bool:
        """Return whether `x` is right to the significant digits asked for. More do no harm."""
        true = float(self.value)
        if math.isclose(x, true, rel_tol=1e-9, abs_tol=1e-12):
            return True
        if self.digits is None or true == 0 or math.isinf(true):
            return False
        unit = 10.0 ** (math.floor(math.log10(abs(true))) + 1 - self.digits)
        ours, theirs = (f"{y:.{self.digits - 1}e}" for y in (true, x))
        return ours == theirs or abs(x - true) <= TOLERANCE * unit


def make_answer(name: str, value: float, label: str, digits: int | None, points: float) -> Answer:
    """Check the arguments of `altq.notebook.marked`, and return the Answer that they describe."""
    if not re.fullmatch(r"(?i)(?!handout$)[a-z]\w{0,59}", str(name), re.ASCII):
        raise ParameterError(
            f"{name!r:.60} cannot name a marked answer: start with a letter from a to z, go on "
            "with those, digits and _, and avoid 'handout'"
        )
    digits = None if digits is None else check_integer("digits", digits, 1, 9)
    right = format_value(check_number(name, value))
    points = check_nonnegative("points", points)
    return Answer(name, right, str(label) or f"`{name}`", digits, points)


def parse_answer(typed: str) -> list[float]:
    """Return each number that a typed answer can mean: 7,289 has two readings.

    The text is parsed and never evaluated. The list is empty if it holds no number, or leaves
    the sign in doubt.

    >>> [parse_answer(typed) for typed in ("q_e ≈ 83,2 %", "−€22.8", "6½ an hour", "7,289")]
    [[0.832], [-22.8], [6.5], [7.289, 7289.0]]
    """
    if not (found := _match(typed)):
        return []
    if SIGN_WORDS.search(found.string) and "-" not in found["sign"] + found["number"][0]:
        return []
    number = re.sub(r"(?<=\d)[ '](?=\d{3}\b)", "", found["sign"] + found["number"])
    spellings = [number.replace(",", ".")]
    if re.fullmatch(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?", number):
        spellings.append(number.replace(",", ""))
    elif re.fullmatch(r"[+-]?[1-9]\d{0,2}(\.\d{3})+,\d+", number):
        spellings.append(number.replace(".", "").replace(",", "."))
    power = int(found["power"] or 0) - (2 if found["percent"] else 0)
    numbers = []
    for spelling in spellings:
        with suppress(ParameterError, OverflowError):
            numbers.append(float(f"{parse('the answer', spelling) * 10.0**power:.15g}"))
    return numbers


def is_certain(typed: str) -> bool:
    """Return whether a text can mean nothing but what `parse_answer` makes of it.

    A word that is no known unit may change its number, and 3 125/729 may be no mixed number.

    >>> [is_certain(typed) for typed in ("14/2 = 7 an hour", "3 and a third", "cost = 22.7")]
    [True, False, False]
    """
    if not (found := _match(typed)) or re.search(r"(?i)[a-z]{4}.*[=≈~]|\d \d{3} ?/", typed):
        return False
    return bool(UNITS.fullmatch(found["words"].removesuffix(".")))


def improper_fractions(typed: str, form: str = "{}") -> str:
    """Write each mixed number, and each sign for a fraction, as a plain fraction in this form.

    >>> improper_fractions("5⅓ + 1 1/2 + ¾", "({})")
    '(16/3) + (3/2) + (3/4)'
    """

    def spelt_out(found: re.Match[str]) -> str:
        fraction = unicodedata.normalize("NFKC", found[2]).translate(SIGNS)
        return f"{found[1]} {fraction}" if found[1] else form.format(fraction)

    def improper(found: re.Match[str]) -> str:
        whole, top, bottom = map(int, found.groups())
        return form.format(f"{whole * bottom + top}/{bottom}") if top < bottom else found[0]

    return MIXED.sub(improper, FRACTION.sub(spelt_out, typed))


def _match(typed: str) -> re.Match[str] | None:
    if len(typed) > 200:
        return None
    text = SUPERSCRIPT.sub(r"^\g<0>", improper_fractions(typed))
    text = unicodedata.normalize("NFKC", text).translate(SIGNS)
    text = re.sub(r"\d", lambda digit: str(int(digit[0])), text.replace("٫", "."))
    text = re.sub(r"(?<=\d)·(?=\d+(?![\d^]))", ".", text)
    return TYPED.fullmatch(REMARK.sub("", " ".join(text.lower().strip("\"'“”` ").split())))
