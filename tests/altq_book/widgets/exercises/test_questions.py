"""What a question says to an answer, without a browser."""

import json
import math
from dataclasses import asdict

import numpy as np
import pytest

from altq import ParameterError
from altq.notebook import check
from altq_book.parameters.typed_answers import parse_answer
from altq_book.widgets.exercises.questions import make_question, mark_answer


def question(answer, digits=3, percent=False, mistakes=None):
    return make_question("How many?", answer, "The hint.", digits, percent, mistakes or {})


def reply(typed, *arguments, **options):
    posed = json.loads(json.dumps(asdict(question(*arguments, **options)), allow_nan=False))
    return mark_answer(posed, typed)


@pytest.mark.parametrize("typed", ["0.422", "0,4219", "27/64", "42.2 %", "≈ 4.22e-1", " .421875 "])
def test_a_right_number_in_any_spelling(typed):
    assert reply(typed, 27 / 64) == {"right": True, "said": "Right: 0.4219."}


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("0.9", "The hint."),
        ("9/16", "One race too few."),
        ("0.563", "One race too few."),
        ("-0.422", "sign"),
        ("42.2", "factor of 100"),
        ("0.42", "3 significant digits"),
        ("0.423", "3 significant digits"),
        ("inf", "The hint."),
    ],
)
def test_a_wrong_number_gets_the_most_specific_hint(typed, said):
    found = reply(typed, 27 / 64, mistakes={9 / 16: "One race too few."})
    assert found["right"] is False and said in found["said"]


@pytest.mark.parametrize(
    "typed",
    ["", "many", "1+", "__import__('os')", "<b>2</b>", "1/0", "nan", "2 loss", "4 halves"],
)
def test_what_cannot_be_read_is_not_marked_wrong(typed):
    assert reply(typed, 2)["right"] is None


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        *((x, 27 / 64) for x in ("0.75^3", "(6/8)**3", "0,75³", "p = (1 − 1/4)^3", "¾ × ¾ × ¾")),
        *((x, 0.5) for x in ("2^-1", "2⁻¹", "1 - 02/4", "(20 + 30)%", "4^-0.5", "5 × 10^-1")),
        *((x, 16 / 3) for x in ("5⅓", "5 1/3", "5¹⁄₃", "2 × 2⅔", "2 * 2 2/3", "7 - 1 2/3")),
        ("1½^2", 2.25),
        ("22 − √88", 12.619168),
        ("€1 - €8 - 24 ÷ 200", -7.12),
        ("sqrt(100 * 0.95 * 0.05)", 2.179449),
        ("-2^2", -4.0),
        ("2^3^2", 512.0),
        ("6 h^-1", 6.0),  # a unit, and no power
    ],
)
def test_simple_arithmetic_is_worked_out(typed, value):
    assert reply(typed, value, 6)["right"] is True


def test_wrong_arithmetic_is_told_its_value():
    said = reply("0.75^2", 27 / 64, mistakes={9 / 16: "One race too few."})["said"]
    assert said == "Not yet. That comes to 0.5625. One race too few."
    assert reply("100 * 0.0407", 0.0407, 2, True)["right"] is True


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("9^9^9^9", "at most 1,000"),
        ("2^-1001", "at most 1,000"),
        ("1000^1000", "too large"),
        ("1e999 - 1e999", "too large"),
        ("1e300 * 1e300", "too large"),
        ("1/(1-1)", "divides by zero"),
        ("0^-1", "divides by zero"),
        ("sqrt(-4)", "negative"),
        *((x, "not a number") for x in ("7//2", "2(3)", "sqrt", "()", "sqrt(*4)", "abs(-2)")),
        *((x, "not a number") for x in ("(" * 99 + "1", "1+" * 150 + "1", "1" * 150 + "+x")),
    ],
)
def test_arithmetic_without_a_value_says_why(typed, said):
    found = reply(typed, 2)
    assert found["right"] is None and said in found["said"]


def test_homework_takes_no_arithmetic():
    assert parse_answer("0.75^3") == parse_answer("1+1") == []


def test_whole_numbers_zero_and_infinity():
    for seven in (7, np.int64(7)):
        assert question(seven).terms == "Exactly."
        assert [reply(x, seven)["right"] for x in ("7", "7.0", "7.001")] == [True, True, False]
    assert reply("0", 8.9e-16) == {"right": True, "said": "Right: 0."}  # rounding error
    assert reply("0.001", 0.0)["right"] is False
    assert reply("∞", math.inf) == {"right": True, "said": "Right: ∞."}


def test_per_cent_with_or_without_the_sign():
    assert question(0.04, 2, True).terms == "In per cent, to 2 significant digits."
    for typed in ("4.1", "4.1%", "4,1 per cent"):
        assert reply(typed, 0.0407, 2, True) == {"right": True, "said": "Right: 4.07%."}
    assert "factor of 100" in reply("0.041", 0.0407, 2, True)["said"]


def test_a_choice():
    options = {"rises": np.True_, "falls": False, "stays": False}
    said = [reply(x, options, mistakes={"falls": "Look again."})["said"] for x in options]
    assert said == ["Right.", "Not yet. Look again.", "Not yet. The hint."]
    for truth in (False, np.False_):
        assert [reply(x, truth)["right"] for x in ("yes", "no")] == [False, True]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"answer": {"a": True, "b": True}}, "2 true"),
        ({"answer": {"a": False, "b": False}}, "0 true"),
        ({"answer": True, "mistakes": {"yes": ""}}, "'yes' is not a wrong option"),
        ({"answer": True, "mistakes": {"maybe": ""}}, "'maybe' is not a wrong option"),
        ({"answer": "rises"}, "not a number"),
        ({"answer": math.nan}, "not a number"),
        ({"answer": 1.5, "digits": 0}, "digits = 0"),
    ],
)
def test_an_authors_slip_is_named(arguments, message):
    with pytest.raises(ParameterError, match=message):
        question(**arguments)


@pytest.mark.parametrize("typed", ["None", "zero", "Nothing at all.", "nobody", "zero euros"])
def test_zero_may_be_said_in_words(typed):
    assert (reply(typed, 0.0)["right"], reply(typed, 2.5)["right"]) == (True, False)


def test_two_mistakes_of_one_value_are_refused_although_a_dict_keeps_only_one():
    fee, bound = 8, 6.0
    with pytest.raises(ParameterError, match="two mistakes of 'How many.' have the same value"):
        check("How many?", bound, mistakes={fee: "The fee.", bound + 2: "The service fee."})
    with pytest.raises(ParameterError, match="have the same value"):
        check("How many?", bound, mistakes={8.001: "One hint.", 8.002: "Another."})
    check("How many?", bound, digits=5, mistakes={8.001: "One hint.", 8.002: "Another."})
    check(
        "At the desk the thresholds meet when r exceeds how many euros?",  # as in stored editions
        bound,
        mistakes={fee: "The fee.", bound + 2: "The service fee."},
    )
