"""The games' simulations against the exact values, and the reading of a poll."""

import json
from itertools import pairwise
from random import Random
from statistics import fmean, stdev

import brute_force
import pytest

from altq import ParameterError
from altq.experiments import DESK
from altq.notebook import play
from altq_book.widgets.game import alone, backend, crowd
from altq_book.widgets.game.poll import read_poll


def assert_mean(values, exact, within):
    """The mean is within four standard errors, and those are small enough to tell."""
    error = 4 * stdev(values) / len(values) ** 0.5
    assert error < within and fmean(values) == pytest.approx(exact, abs=error)


@pytest.mark.parametrize("day", ["quiet", "usual", "busy"])
def test_the_gains_of_blind_visits_average_to_the_exact_benefit(day):
    m, random = alone.days(DESK)[day], Random(1)
    visits = [alone.visit(m, False, random) for _ in range(600 if day == "busy" else 1500)]
    exact = brute_force.outcome(m, m.equilibrium().q, scv=1)["benefit"]
    assert visits[0]["expected"] == pytest.approx(exact, abs=1e-8)
    told = [x for x in visits if x["news"]]
    leaves = [x for x in told if x["news"]["position"] > 7]
    gains = [(x["news"] if x in leaves else x["served"])["gain"] for x in visits]
    assert_mean(gains, exact, 2)
    if day == "busy":  # its small loss shows only without the luck of the repairs
        assert_mean([22 - 4 * (x["ahead"] + 1) for x in visits], exact, 0.5)
    assert_mean([x["best"] != "walk" for x in visits] + [0, 1], m.equilibrium().q, 0.04)
    assert all((x["best"] == "leave") == (x in leaves) for x in told if x["best"] != "walk")
    for some in filter(None, [told, leaves * (day == "usual")]):  # staying against giving up
        luck = [x["served"]["gain"] - x["news"]["gain"] - x["news"]["advantage"] for x in some]
        assert_mean(luck, 0, 4)


def test_a_customer_who_sees_the_queue_gains_22_euros_less_4_for_each_position():
    random = Random(2)
    visits = [alone.visit(DESK, True, random) for _ in range(600)]
    assert {x["ahead"] for x in visits} == set(range(8))
    for x in visits:
        assert x["expected"] == 22 - 4 * (x["ahead"] + 1) and not x["news"]
        assert x["best"] == ("stay" if x["ahead"] < 5 else "walk")
    assert_mean([x["served"]["gain"] - x["expected"] for x in visits], 0, 1.6)


def test_at_the_desk_a_blind_choice_can_be_a_mistake_either_way():
    quiet, usual, busy = (m.equilibrium() for m in alone.days(DESK).values())
    assert quiet.q == 1 and quiet.benefit > 5 and 0 < usual.q < 1
    assert busy.q == 0 and busy.benefit < -0.5
    assert DESK.replace(lam=1000).equilibrium().q > 0  # which a crowd alone would not bring about


@pytest.mark.parametrize(
    ("m", "q", "exact"),
    [
        (DESK, 0.4, brute_force.outcome(DESK, 0.4, scv=1)["benefit"]),
        (DESK, 1, brute_force.outcome(DESK, 1, scv=1)["benefit"]),
        (DESK.replace(theta=0), 0.5, 22 - 24 / (6 - 4)),
    ],
)
def test_the_weeks_average_to_the_exact_benefit(m, q, exact):
    assert_mean([crowd.week(m, q, str(i))["gain"] for i in range(100)], exact, 1.2)


def test_an_overloaded_week_counts_those_who_are_still_waiting():
    """The queue grows by 2 an hour, so the week's joiners find about 168 on average."""
    weeks = [crowd.week(DESK.replace(theta=0), 1, str(i)) for i in range(100)]
    assert_mean([x["joined"] for x in weeks], 8 * 168, 20)
    assert_mean([x["gain"] for x in weeks], 22 - 4 * 168, 50)
    assert crowd.week(DESK.replace(theta=0), 0, "") == {"joined": 0, "gain": 18, "exact": 18}
    assert weeks[0]["exact"] is None


@pytest.mark.parametrize("seed", [54, *range(4)])
def test_small_steps_settle_and_large_ones_swing(seed):
    small, large, level = crowd.learning_plot(DESK, seed).panels[0].series
    assert level.y[0] == pytest.approx(90, abs=0.1) and small.y[0] == pytest.approx(20)
    assert fmean(small.y[-8:]) == pytest.approx(90, abs=5)
    calm, wild = (fmean(abs(a - b) for a, b in pairwise(x.y[-12:])) for x in (small, large))
    assert calm < 3 and wild > 12


@pytest.mark.parametrize("m", [DESK.replace(r=-float("inf")), DESK.replace(gamma=0.5, B=1, r=8)])
def test_a_seed_repeats_a_game_that_a_page_can_carry(m):
    part = json.loads(json.dumps(backend.describe(m, "alone", 7), allow_nan=False))
    again, other = (backend.answer("visits", part["model"], seed=x)["visits"] for x in (7, 8))
    assert len(again) == 12 and part["visits"] == again != other


@pytest.mark.parametrize(
    ("m", "game", "seed", "said"),
    [
        (DESK.replace(lam=1e6), "learners", 1, "lam between 0.25 and 60"),
        (DESK.replace(theta=0), "alone", 1, "theta between"),
        (DESK.replace(servers=2), "class", 1, "server"),
        (DESK.replace(R=1e5), "alone", 1, "from 1 to 50"),
        (DESK, "clas", 1, "did you mean 'class'"),
        (DESK, "alone", 1.5, "whole number"),
    ],
)
def test_what_cannot_be_played_is_refused(m, game, seed, said):
    with pytest.raises(ParameterError, match=said):
        play(m, game, seed=seed)


@pytest.mark.parametrize(
    "text",
    [
        "0.2\n1\n.3",
        "\ufeffPoll 2\r\nYour chance (0 to 1)\r\n\r\n0,2\r\n1\r\n0,3\r\n\r\n",
        '"Chance"\n"20%"\n100 %\n 30\t',
        "20\n100\n30,0",
        "20\n100%\n30",
        "Would you join?\nYes\nFALSE\n0.5",
        "1/5\n1\n3e-1",
    ],
)
def test_a_poll_as_people_paste_it(text):
    found = read_poll(text)
    assert (found["share"], found["students"]) == (pytest.approx(0.5), 3)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("", "Paste one column"),
        ("Student A\t0.5\nStudent B\t0.7", "Line 1 has several columns"),
        ("0.5\n\nmaybe", "Line 3 has “maybe”"),
        ("0.5\n0.2;0.7", "not one number"),
        ("70\n0.5", "Line 2 has “0.5”, but others are in per cent"),
        ("50%\n1", "Line 2 has “1”, but others are in per cent"),
        ("7\n10", "Line 1 has “7”"),  # it may be out of ten
        ("Votes\n18\n12", "may be a tally"),
        ("60%\n40%", "may be a tally"),
        ("50\n120", "from 0% to 100%"),
        ("-0.1", "from 0 to 1"),
        ("0.5\ninf", "from 0 to 1"),
    ],
)
def test_a_poll_that_could_be_misread_is_refused(text, said):
    assert said in read_poll(text)["problem"]
