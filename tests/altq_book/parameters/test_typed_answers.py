"""Answers as people type them."""

import math
from decimal import Context, Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from altq_book.parameters.typed_answers import Answer, is_certain, parse_answer

TYPED = {
    7.29: ["7.29", " 7,29 ", "7.29/h", "≈7.29 an hour", "7·29", "7.29 h⁻¹", "'7.29'", "７.２９"],
    -22.8: ["−22.8", "- 22.8", "-€22.8", "€ -22,8", "–22.8 euros", "-2.28×10¹", "-2.28*10^1"],
    0.832: [".832", "0,832", "83.2%", "83,2 %", "q_e = 0.832.", "8.32E-01", "104/125", "٠٫٨٣٢"],
    8.38: ["8.38 (3 s.f.)", "8.38 to 3sf", "8,38, 2 d.p.", "8.38[3 sig figs]", "8.38 by eq. (2.3)"],
    0.651: ["0.651 (case 2)", "65.1% (Theorem 4.1)", "0.651 (correct to 3 significant digits)"],
    5.25: ["5¼", "5 ¼", "5 1/4", "5\xa01⁄4", "5¹⁄₄", "5¹/₄ an hour", "5 and 1/4", "x = 5¼", "21/4"],
    -20.8: ["−20⅘", "-20 4/5", "-€20 4/5", "−20.8 (a loss)"],
    0.125: ["⅛", "12½%", "0 1/8"],
    1234.5: ["1,234.5", "1.234,5", "1 234,5", "1'234.5"],
    math.inf: ["∞", "Infinity"],
}


@pytest.mark.parametrize(("x", "typed"), [(x, typed) for x in TYPED for typed in TYPED[x]])
def test_a_number(x, typed):
    assert parse_answer(typed) == [x]


@pytest.mark.parametrize(
    "typed",
    ["", "five", "nan", "2+3", "4 or 5", "4, 5", "4-5", "<5", "1/0", "1e999", "5" * 999]
    + ["4 (or 5)", "4 (5)", "(3 s.f.)", "case 2", "1.5½", "5 4/3", "5-1/3", "5½½"]
    + ["22.7 loss", "loss = 22.7", "22.7 (negative)", "minus 22.7", "(22.7)"],
)
def test_no_number(typed):
    assert parse_answer(typed) == []


@given(st.integers(-99, 99).filter(bool), st.fractions(0, 1, max_denominator=99))
def test_a_mixed_number_is_its_whole_part_and_its_fraction(whole, part):
    if part.denominator > 1:
        expected = math.copysign(abs(whole) + part, whole)
        assert parse_answer(f"{whole} {part}") == [pytest.approx(expected, rel=1e-14)]


def test_only_a_known_unit_is_sure_to_leave_a_number_as_it_is():
    assert all(map(is_certain, [*TYPED[7.29], *TYPED[-22.8], *TYPED[8.38], "7 customers/hour."]))
    doubtful = ["3 and a third", "10 thirds", "3.3...", "3.3 recurring", "1.2k", "2π", "2^-1"]
    doubtful += ["65 pct", "0.12 per minute", "80 cents", "22.7 cost", "3 125/729"]
    assert all(map(parse_answer, doubtful)) and not any(map(is_certain, doubtful))


@given(st.text("0123456789.,/ -e^x%=€²½", max_size=12) | st.text(max_size=12))
def test_no_text_is_an_error(typed):
    assert not any(map(math.isnan, parse_answer(typed)))


@pytest.mark.parametrize(
    ("true", "digits", "right", "wrong"),
    [
        ("7.2894", 3, [7.29, 7.289, 7.2949], [7.28, 7.3, -7.29, 729]),
        ("6.125", 3, [6.12, 6.13], [6.11, 6.14]),
        ("9.996", 3, [10, 10.0], [9.98, 10.1]),
        ("0.001234", 2, [0.0012], [0.001, 0.0013, 0]),
        ("5", None, [5], [5.001, 4]),
        ("0", 3, [0], [0.001]),
        ("inf", None, [math.inf], [1e300]),
    ],
)
def test_what_is_within_the_digits(true, digits, right, wrong):
    answer = Answer("x", true, "", digits, 1)
    assert all(map(answer.accepts, right)) and not any(map(answer.accepts, wrong))


@given(st.floats(1e-6, 1e9), st.integers(1, 6), st.sampled_from([1, -1]))
def test_rounding_is_right_and_two_units_off_is_wrong(size, digits, sign):
    context, answer = Context(prec=digits), Answer("x", repr(sign * size), "", digits, 1)
    rounded = context.plus(Decimal(sign * size))
    assert answer.accepts(parse_answer(str(rounded))[0])
    further = context.next_plus if sign > 0 else context.next_minus
    assert not answer.accepts(float(further(further(rounded))))
