"""Forwards for book/_static/live/worker.js in an edition of format 1."""

from .._explorer_plots import answer_json

__all__ = ["answer_json"]
