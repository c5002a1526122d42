"""The animation's frames, without a browser. test_event_simulator.py tests the events."""

import json
import math
import re

import pytest

from altq import ParameterError
from altq.core.model import given_values
from altq.experiments import DESK
from altq_book.browser.worker import reply
from altq_book.widgets.animation.frames import MAX_PRESENT, opening_frames

START = opening_frames(DESK, 0.7)["frames"][0]


def film(after=START, m=DESK, **changes):
    model = {name: str(x) for name, x in given_values(m).items()}
    request = {"job": "film", "model": model, "gamma": None, "q": 0.7, "after": after["queue"]}
    request.update({"afresh": False, "stride": 1, "count": 40, **changes})
    return json.loads(reply(json.dumps(request), print))


def test_the_opening_soon_shows_everything():
    frames = opening_frames(DESK, 0.7)["frames"][:30]
    said = " ".join(frame["said"] for frame in frames)
    for phrase in ("she balks", "gambles", "sends home", "goes off", "is served"):
        assert phrase in said
    for before, frame in zip(frames, frames[1:], strict=False):
        if frame.get("how") == "reneged":
            assert frame["leaving"] == before["queue"]["line"][7:]


@pytest.mark.slow
def test_a_film_goes_on_from_any_frame_and_its_averages_settle():
    """Without a display it is the M/M/1 queue at load 2/3, with E[N] = 2 and a wait of 1/2."""
    never = DESK.replace(theta=0)
    first = film(m=never, q=0.5, afresh=True)
    frame = first["frames"][-1]
    for _ in range(200):  # so that 3% is about four standard errors
        (frame,) = film(frame, never, q=0.5, stride=10_000, count=1)["frames"]
    exact = [22 - 24 / 2, 4, 2]
    assert [x["exact"] for x in first["scene"]["averages"]] == pytest.approx(exact)
    assert frame["averages"] == pytest.approx(exact, rel=0.03)
    assert frame["queue"]["events"] == 2_000_040


@pytest.mark.parametrize(
    ("changes", "verdict"),
    [
        ({"q": 0.89}, "Joining blind pays, €{} on average. It pays until q is q_e = 0.9."),
        (
            {"q": DESK.equilibrium().q},
            "At q_e = 0.9 joining blind neither pays nor costs: the equilibrium.",
        ),
        ({"q": 0.91}, "Joining blind loses €{} on average. It loses past q_e = 0.9."),
        ({"gamma": 1}, "The display is always on, so nobody joins blind and q does not matter."),
        (
            {"q": 0.8, "m": DESK.replace(theta=0)},
            "More join than can be served and nobody leaves, so the queue grows without bound.",
        ),
    ],
    ids=["pays", "neither", "loses", "nobody joins blind", "without bound"],
)
def test_the_verdict(changes, verdict):
    if "{}" in verdict:
        verdict = verdict.format(f"{abs(DESK.outcome(changes['q']).benefit):.3g}")
    assert film(**changes, afresh=True)["scene"]["verdict"] == verdict


def test_a_queue_that_runs_away_ends_the_film_and_another_can_start():
    never = DESK.replace(theta=0)
    last = film(m=never, q=1, afresh=True, stride=12_000, count=9)["frames"][-1]
    assert last["last"] and len(last["queue"]["line"]) == MAX_PRESENT + 1
    assert "last" not in film(last, never, afresh=True)["frames"][-1]


@pytest.mark.parametrize("gamma", [None, 0, 0.5, 1])
@pytest.mark.parametrize(
    "changes", [{"r": -math.inf}, {"zeta": 0}, {"theta": 0}, {"B": 0}, {"zeta": math.inf}]
)
def test_every_limit_makes_a_film(changes, gamma):
    for q in (0, 1):
        frames = film(m=DESK.replace(**changes), gamma=gamma, q=q, afresh=True)["frames"]
        assert len(frames) == 41 and "nan" not in str([x["said"] for x in frames])


def test_a_wrong_q_is_named():
    with pytest.raises(ParameterError, match="q = 2"):
        opening_frames(DESK, 2)


@pytest.mark.parametrize(
    ("changes", "marks"),
    [
        ({}, [("n_e", 5), ("n_s", 7)]),
        ({"r": 8}, [("n_e = n_s", 5)]),
        ({"r": -math.inf}, [("n_e", 5)]),
        ({"r": 8, "gamma": 0}, [("n_s", 5)]),
        ({"theta": 0}, []),
    ],
)
def test_only_thresholds_that_somebody_acts_on_are_marked(changes, marks):
    assert opening_frames(DESK.replace(**changes), 0.5)["scene"]["marks"] == marks


def test_after_the_tours_link_somebody_soon_gives_up():
    """Whenever she clicks it, within 15 events. Each is on screen for 1.5 seconds."""
    for now in opening_frames(DESK, DESK.equilibrium().q)["frames"][::15]:
        frames = film(now, q=1, afresh=True, lively=True)["frames"]
        assert "reneged" in [frame.get("how") for frame in frames[:16]]


def test_hours_and_euros_are_named_only_in_the_desks_units():
    def words(m):
        return set(
            re.findall("hour|minute|€", json.dumps(opening_frames(m, 1), ensure_ascii=False))
        )

    assert words(DESK.replace(lam=7)) == {"hour", "minute", "€"}
    assert not words(DESK.replace(lam=8 / 60, mu=0.1, C=0.4))
