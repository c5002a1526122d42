"""A self-check question as ipywidgets, for JupyterLab.

The static site draws its own in `static/question.js`, from the data in the widget's `part`.
"""

from dataclasses import asdict
from typing import Any

import ipywidgets as W
import traitlets as T

from ..html_text import text_to_html
from .questions import Question, mark_answer


class QuestionWidget(W.VBox):
    """The question, a place to answer it, and the reply."""

    part = T.Dict().tag(sync=True)

    def __init__(self, question: Question) -> None:
        data = asdict(question)
        self.feedback = W.HTML()
        self.button = W.Button(description="Check")
        if question.options:
            wide = W.Layout(width="auto")
            self.entry = W.RadioButtons(options=question.options, value=None, layout=wide)
            self.entry.observe(self._clear_feedback, "value")
            label = text_to_html(question.text)
        else:
            self.entry = W.Text(continuous_update=False)
            self.entry.observe(self._mark, "value")  # on Enter
            label = f"{text_to_html(question.text)} <em>{question.terms}</em>"
        self.button.on_click(self._mark)
        # A choice has few answers, so the site needs no Python to reply to one.
        replies = [mark_answer(data, option) for option in question.options]
        part = {"kind": "question", "question": data, "terms": question.terms, "replies": replies}
        super().__init__([W.HTML(label), self.entry, self.button, self.feedback], part=part)

    def _clear_feedback(self, _: Any) -> None:
        self.feedback.value = ""

    def _mark(self, _: Any) -> None:
        if not self.entry.value:
            self.feedback.value = "Give an answer first."
            return
        reply = mark_answer(self.part["question"], self.entry.value)
        sign = {True: "✓ ", False: "✗ ", None: ""}[reply["right"]]
        self.feedback.value = f'<span role="status">{sign}{text_to_html(reply["said"])}</span>'
