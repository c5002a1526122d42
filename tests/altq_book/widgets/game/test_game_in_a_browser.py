"""Both games in Chromium."""

import csv
import json
import re
from urllib.parse import urlsplit

from browsing import AXE, downloaded, rerun_by
from playwright.sync_api import expect
from support import ROOT

from altq.experiments import DESK
from altq_book.widgets.game import alone, crowd

ENDING = {"stay": "served", "leave": "news"}


def games(page):
    return (page.get_by_role("group", name=f"the game for {x}") for x in ("one player", "a class"))


def press(game, name):
    game.get_by_role("button", name=name, exact=True).first.click()


def assert_accessible(page):
    assert not AXE.run(page, ".altq-game", {"preload": False}).response["violations"]
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_she_plays_by_keyboard_on_a_phone_and_learns_what_was_a_mistake(visit):
    page = visit("play", live=False, width=360)
    (game, _), visits = games(page), alone.visits(DESK, 54)["visits"]
    game.get_by_role("button", name="Join").focus()
    for number, x in enumerate(visits):  # she always joins and stays
        expect(game).to_contain_text(f"Visit {number + 1} of 12")
        expect(game.locator(".altq-person")).to_have_count(1 + x["ahead"] * x["shown"])
        for _ in range(2 + bool(x["news"])):
            page.keyboard.press("Enter")
            expect(game.locator(".altq-told")).to_be_focused()
            page.keyboard.press("Tab")
    page.reload()
    own = sum(round(x["served"]["gain"], 2) for x in visits)
    best = sum(round(x[y]["gain"], 2) for x in visits if (y := ENDING.get(x["best"])))
    expect(game).to_contain_text(f"You made −€{-own:.2f}. On the very same visits")
    expect(game).to_contain_text(f"equilibrium strategy made +€{best:.2f}")
    verdicts = game.locator("td:last-child").all_inner_texts()
    for x, verdict in zip(visits, verdicts, strict=True):
        wrong = x["ahead"] >= 5 if x["shown"] else x["day"] == "busy"
        wrong |= bool(x["news"]) and x["news"]["position"] > 7
        assert verdict.startswith("Mistake") == wrong
        assert verdict.endswith("bad luck.") == (not wrong and x["served"]["gain"] < 0)
    assert "Mistake: staying costs €3.00 on average." in "".join(verdicts)  # €1 against 30 - 32
    assert not any("pyodide" in url for url in page.requested)
    assert_accessible(page)

    press(game, "New game")
    page.wait_for_url(re.compile(r"explorer=alone&seed=\d+$"))
    seed = int(page.url.rpartition("=")[2])
    press(game, "Walk away")
    position = f"position {alone.visits(DESK, seed)['visits'][0]['ahead'] + 1}."
    expect(game).to_contain_text(position)
    page.reload()
    expect(game).to_contain_text(f"Seed {seed}")
    expect(game).to_contain_text(position)


def test_a_class_votes_before_python_has_loaded_and_keeps_its_rounds(visit):
    page = visit("play", live=False, scheme="dark")
    _, game = games(page)
    game.get_by_label("out of").fill("20")
    game.get_by_label("Hands up").fill("10")
    press(game, "Play the week")
    press(game, "Play the week")  # while Python loads, which must not make two rounds
    week = crowd.week(DESK.replace(theta=0), 0.5, "54 0 0")
    expect(game).to_contain_text(f"{week['joined']} customers did, and gained €{week['gain']:.2f}")
    game.get_by_label("Hands up").fill("21")
    press(game, "Play the week")
    expect(game.get_by_role("alert")).to_contain_text("more hands than students")
    game.get_by_text("paste a poll").click()
    game.get_by_label("chance of joining").fill("<b>Chance</b>\n90%\n70\n80")
    game.get_by_role("button", name="Play the week").last.click()
    expect(game).to_contain_text("Round 2: 80% of 3 students")
    expect(game).to_contain_text("“<b>chance</b>”")
    assert not re.search(r"61%|the equilibrium(?!</button)", game.inner_html())
    press(game, "Reveal the equilibrium")
    expect(game).to_contain_text("In equilibrium 61% join")  # (6 - 24/22) / 8
    assert_accessible(page)

    _, other = games(visit("play", live=False))
    other.get_by_label("The display is").select_option(index=1)
    expect(game).not_to_contain_text("Round 2")
    game.get_by_label("Hands up").fill("0")
    press(game, "Play the week")
    expect(other).to_contain_text("Nobody joined")
    page.reload()
    file = downloaded(page, game.get_by_role("button", name="Download rounds")).path()
    rows = list(csv.DictReader(file.read_text("utf-8").splitlines()))
    assert [x["round"] + " " + x["share"][:3] for x in rows] == ["1 0.5", "2 0.8", "1 0.0"]
    assert [x["equilibrium"][:5] for x in rows] == ["0.613", "0.613", ""]
    assert [x["long_run_gain"] for x in rows] == ["10.00", "-inf", ""]  # 22 - 24 / (6 - 4)
    press(game, "Undo round")
    game.get_by_label("The display is").select_option(index=0)
    expect(game).to_contain_text("Round 2")


def test_stored_games_open_and_a_seed_in_the_link_deals_its_visits(visit, address):
    path = urlsplit(address).path + "notebooks/play.html"
    items = json.loads((ROOT / "tests/data/saved-games.json").read_text().replace("PATH", path))
    page = visit(
        "play", "?seed=7", live=False, script=f"Object.assign(localStorage, {json.dumps(items)})"
    )
    page.locator(".altq-game[inert]").first.wait_for()  # its moves would be for the page's own seed
    assert rerun_by(page)
    one, many = games(page)
    expect(one).to_contain_text("Seed 7")
    expect(one).to_contain_text("Visit 4 of 12. So far: +€35.26")
    expect(many).to_contain_text("Round 1: 50% of 20 students would join blind. That week 690")
