"""Serving a built site, and reading its pages without a browser."""

import json
import threading
from contextlib import contextmanager
from functools import partial

from bs4 import BeautifulSoup

from altq_book.site.server import Handler, Server


@contextmanager
def serving(site, handler=Handler):
    """The address of a site, which is served under a sub-path."""
    with Server(("127.0.0.1", 0), partial(handler, directory=str(site.parent))) as server:
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/{site.name}/"
        finally:
            server.shutdown()


def parts(site, name, kind):
    """What a page's questions or animations are drawn from, in the page's order."""
    soup = BeautifulSoup((site / "notebooks" / f"{name}.html").read_bytes(), "html.parser")

    def saved(what):
        scripts = soup.select(f'script[type="application/vnd.jupyter.widget-{what}+json"]')
        return [json.loads(script.string) for script in scripts]

    models = {key: x["state"] for found in saved("state") for key, x in found["state"].items()}
    found = [models[view["model_id"]].get("part", {}) for view in saved("view")]
    return [part for part in found if part.get("kind") == kind]
