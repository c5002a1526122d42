"""The built book's ways around: mentions, the glossary, links that set controls, old anchors."""

import json
import re
from collections import defaultdict
from fractions import Fraction
from functools import cache
from urllib.parse import parse_qsl

import pytest
from built_site import explorers, parts
from printed import html, words
from support import ROOT, cases

from altq.experiments import DESK
from altq_book.editions.config import pages
from altq_book.widgets.explorers.plots import explorer_reply

PAGES = pages(ROOT)
CHAPTERS = [page for page in PAGES if page.startswith("notebooks/")]
MENTION = r"\b(?:Theorem|Proposition|Figure|Table)s?[  ]\d|\([2-5]\.\d+\)"
#: Italics that define nothing, or whose entry has a longer name.
NOT_TERMS = {"and", "in time", "on average", "holds", "holds in part", "fails", "balks", "reneges"}


@cache
def article(site, page):
    return html(site / f"{page}.html").article


@pytest.mark.parametrize("page", PAGES)
def test_every_mention_is_a_link_but_for_a_things_own_title(site, page):
    own = "h1, h2, h3, .subtitle, .admonition-title, .cell[id] :is(figcaption, p) > strong"
    exempt = set(map(id, article(site, page).select(f"a, script, pre, code, .math, {own}")))
    texts = article(site, page).find_all(string=re.compile(MENTION))
    assert not [text for text in texts if exempt.isdisjoint(map(id, text.parents))]


@pytest.mark.parametrize(
    ("page", "text", "address", "found_there"),
    [
        ("section-4", "Theorem 3.1", "section-3.html#theorem-3-1", "Theorem 3.1 For"),
        ("section-4", "(2.4)", "section-2.html#equation-2-4", r"n_s=\left"),
        ("signals", "(2)", "#equation-2", r"V\mu_e-C"),
        ("appendix", "Theorem 3.2", "section-3.html#theorem-3-2", "Theorem 3.2 With"),
        ("section-5", "Figures 3", "figure-3.html#figure-3", "Figure 3. Equilibrium"),
        ("section-5", "8", "figure-8.html#figure-8", "Figure 8. Equilibrium"),
        ("section-3", "Figure 2", "#figure-2", "Figure 2. The states"),
        ("reproduction", "Proposition 4.1", "section-4.html#proposition-4-1", "stochastically"),
    ],
)
def test_a_mention_leads_to_what_it_names(site, page, text, address, found_there):
    links = article(site, f"notebooks/{page}").select("a.altq-mention")
    assert {x["href"] for x in links if x.text == text} == {address}
    target, _, anchor = address.partition("#")
    there = article(site, f"notebooks/{target.removesuffix('.html') or page}").find(id=anchor)
    assert found_there in words(there)


def test_the_glossary_has_every_term_that_a_chapter_sets_in_italics(site):
    entries = [words(x).lower() for x in article(site, "book/glossary").select(".glossary dt")]
    for page in CHAPTERS:
        for term in map(words, article(site, page).select("p > em")):
            if re.fullmatch(r"[a-z][a-z -]+", term) and term not in NOT_TERMS:
                stem = term.removeprefix("continuous-time ").removesuffix("s")
                assert any(re.search(rf"\b{stem}", entry) for entry in entries), (page, term)


def test_a_chapter_links_each_term_once_and_with_its_meaning(site):
    for page in CHAPTERS:
        links = article(site, page).select("a.altq-term")
        assert links and len(links) == len({x["href"] for x in links}), page
        assert all(re.fullmatch(r"[^\\$…]{20,}\.", x["title"]) for x in links)
    balks = article(site, "notebooks/primer").select_one('a[href$="glossary.html#term-balking"]')
    assert (balks.text, balks["title"]) == ("balks", "Deciding on arrival not to join the queue.")


def test_the_notation_has_the_desks_values_and_every_greek_letter_of_the_book(site):
    table = article(site, "book/glossary").select_one("#notation table")
    rows = [list(map(words, row.select("td"))) for row in table.select("tbody tr")]
    values = {name: float(Fraction(value)) for _, _, name, value in rows if value}
    assert values and values == pytest.approx({x: getattr(DESK, x) for x in values})

    def letters(node):
        tex = " ".join(x.get_text() for x in node.select(".math"))
        return set(re.findall(r"\\(lambda|mu|theta|zeta|gamma|rho|pi|sigma|tau|alpha|beta)", tex))

    assert set().union(*(letters(article(site, page)) for page in CHAPTERS)) == letters(table)


def test_every_link_that_sets_controls_names_a_possible_setting(site):
    count = 0
    for page in CHAPTERS:
        name = page.partition("/")[2]
        for link in article(site, page).select('a[href^="#set?"]'):
            wanted, count = dict(parse_qsl(link["href"].partition("?")[2])), count + 1
            notes = link.find_parent("section").select(".altq-note")
            above = link.find_previous(class_="altq-note")
            note = above if not notes or any(x is above for x in notes) else notes[0]
            if not note.has_attr("data-altq"):
                animations = parts(site, name, "animation")
                assert any(wanted.keys() <= set(x["sliders"]) for x in animations), link
                continue
            chart = explorers(site, name)[note["data-altq"]]
            start = {control["name"]: control["start"] for control in chart["controls"]}
            assert wanted.keys() <= start.keys() and start | wanted != start, link
            assert "plot" in explorer_reply(chart["spec"], start | wanted, coarse=True), link
    assert count


def test_a_parameter_has_one_slider_scale_in_the_whole_book(site):
    scales = defaultdict(set)
    for page in CHAPTERS:
        for chart in explorers(site, page.partition("/")[2]).values():
            for control in (x for x in chart["controls"] if x["kind"] in ("log", "linear")):
                scales[control["name"].partition(".")[0]].add(json.dumps(control["range"]))
    assert scales and not {name: x for name, x in scales.items() if len(x) > 1}


def test_the_addresses_of_headings_and_exercises_still_work(site):
    """Readers and teachers have linked to these. Add to the list, and never take from it."""
    for page, anchors in cases("anchors").items():
        present = {x["id"] for x in article(site, page).select("[id]")}
        assert set(anchors) <= present, page


def test_a_learner_meets_what_a_chapter_needs_before_the_chapter(site):
    for page in CHAPTERS:
        for needs in article(site, page).select("p:has(> em:-soup-contains('You need'))"):
            names = re.findall(r'href="([\w-]+)\.html', str(needs))
            assert all(PAGES.index(f"notebooks/{x}") < PAGES.index(page) for x in names), page
