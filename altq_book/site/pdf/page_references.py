"""Make the PDF's references to page numbers, and move the solutions to a chapter at the back."""

from urllib.parse import quote, unquote

from bs4 import BeautifulSoup, Tag

SOLUTIONS = "altq:solutions"  # the id of their chapter
# The box is the same whatever number it holds, so filling it in moves nothing.
NUMBER_BOX_STYLE = "display: inline-block; width: 3.2ch; white-space: nowrap"


def element(markup: str) -> Tag:
    return BeautifulSoup(markup, "html.parser").select("*", limit=1)[0]


def reference(target: Tag, kind: str, words: str) -> Tag:
    """A link that ends in the target's page number, which is filled in later. `words` is HTML."""
    return element(
        f'<a class="page-reference {kind}" href="#{quote(str(target["id"]), safe="/:")}">'
        f'<span>{words}</span> <span class="page-number" style="{NUMBER_BOX_STYLE}">000</span></a>'
    )


def heading(article: Tag) -> str:
    """A chapter's title as HTML for use elsewhere: with its formulas, without links and ids."""
    title = element(str(article.select("h1", limit=1)[0]))
    for link in title.select("a"):
        link.unwrap()
    for node in title.select("[id]"):
        del node["id"]
    return title.decode_contents()


def gather_solutions(articles: list[Tag]) -> list[Tag]:
    """Take the solutions out of the chapters. Returns their own chapter, if there are any."""
    exercises = {x["id"]: x for article in articles for x in article.select(".exercise[id]")}
    chapter = element(f'<article class="bd-article" id="{SOLUTIONS}"><h1>Solutions</h1></article>')
    for article in articles:
        if not (solutions := article.select(".admonition.solution[id]")):
            continue
        chapter.append(group := element(f"<section><h2>{heading(article)}</h2></section>"))
        for solution in solutions:
            group.append(solution)
            for link in solution.select(":scope > .admonition-title a[href]", limit=1):
                if exercise := exercises.get(_target(link)):
                    _add_reference(exercise, solution, "Solution on page")
                    _add_reference(solution, exercise, "Exercise on page")
    return [chapter] if chapter.section else []


def fill_page_numbers(document: BeautifulSoup, found: dict[str, int]) -> bool:
    """Write the page numbers of a printing into the document. Returns whether it changed.

    What the edition's style hides has no page, and whatever would lead to it goes too.
    """
    changed = False
    if chapter := document.find("article", id=SOLUTIONS):
        for group in chapter.find_all("section", recursive=False):
            if not any(x["id"] in found for x in group.select(".solution[id]")):
                group.decompose()
                changed = True
        if not chapter.section:
            chapter.decompose()
    for link in document.find_all("a", class_="page-reference"):
        box = link.select(".page-number")[0]
        if _target(link) not in found:
            link.decompose()
            changed = True
        elif box.string != (number := str(found[_target(link)])):
            box.string = number
            changed = True
    return changed


def _add_reference(start: Tag, end: Tag, words: str) -> None:
    for title in start.select(":scope > .admonition-title"):
        title.append(reference(end, "counterpart", words))


def _target(link: Tag) -> str:
    return unquote(str(link["href"]).removeprefix("#"))
