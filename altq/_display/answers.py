"""Forwards for book/_static/live/worker.js in an edition of format 1."""

from altq._explorer_plots import explorer_reply_json as answer_json

__all__ = ["answer_json"]
