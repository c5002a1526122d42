"""What a question says to an answer, without a browser."""

import json
import math
from dataclasses import asdict

import numpy as np
import pytest

from altq import ParameterError
from altq_book.exercises.questions import make_question, mark_answer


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


@pytest.mark.parametrize("typed", ["", "many", "1+1", "__import__('os')", "<b>2</b>", "1/0", "nan"])
def test_what_cannot_be_read_is_not_marked_wrong(typed):
    assert reply(typed, 2)["right"] is None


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
