"""List every page's exercises and questions in one file, from which the contents show progress."""

import json
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup
from sphinx.application import Sphinx

from ...documents.blocks import WIDGET

STATE = 'script[type="application/vnd.jupyter.widget-state+json"]'
NEEDED = ("text", "answer", "digits", "options", "formerly")  # by saved_answers.js


def write(app: Sphinx, error: Exception | None) -> None:
    """Write _static/exercises.json. It is read off the finished pages, as the questions are."""
    if error or app.builder.format != "html":
        return
    found = {}
    for page in sorted(app.env.found_docs):
        path = Path(app.builder.get_outfilename(page))  # type: ignore[attr-defined]
        if path.exists() and (exercises := _exercises(path.read_text("utf-8"))):
            found[app.builder.get_target_uri(page)] = exercises
    Path(app.outdir, "_static", "exercises.json").write_text(json.dumps(found), "utf-8")


def _exercises(page: str) -> list[dict[str, Any]]:
    """Return the id, the title and the questions of each exercise that has any."""
    if '"question"' not in page:
        return []
    soup, found = BeautifulSoup(page, "html.parser"), []
    models = {
        k: x for state in soup.select(STATE) for k, x in json.loads(state.text)["state"].items()
    }
    for exercise in soup.select(".exercise[id]"):
        views = [json.loads(view.text) for view in exercise.select(f'script[type="{WIDGET}"]')]
        parts = [models.get(x["model_id"], {}).get("state", {}).get("part") for x in views]
        posed = [
            x["question"] for x in parts if isinstance(x, dict) and x.get("kind") == "question"
        ]
        if posed:
            words = (x for title in exercise.select(".admonition-title")[:1] for x in title.strings)
            questions = [{key: question.get(key) for key in NEEDED} for question in posed]
            title = " ".join("".join(words).split())
            found.append({"id": exercise["id"], "title": title, "questions": questions})
    return found
