"""Serving a built site, and reading its pages without a browser."""

import json
import threading
from contextlib import contextmanager
from functools import cache, partial

from bs4 import BeautifulSoup

from altq_book.site.server import Handler, Server

USED_PORTS = set()


@contextmanager
def serving(site, handler=Handler):
    """The address of a site, which is served under a sub-path. No browser has it in its cache."""
    handler = partial(handler, directory=str(site.parent))
    while (server := Server(("127.0.0.1", 0), handler)).server_port in USED_PORTS:
        server.server_close()
    USED_PORTS.add(server.server_port)
    with server:
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/{site.name}/"
        finally:
            server.shutdown()


@cache
def widgets(site, name):
    """The state of each of a page's widgets by its id, and the ids of those that it displays."""
    soup = BeautifulSoup((site / "notebooks" / f"{name}.html").read_bytes(), "html.parser")

    def saved(what):
        scripts = soup.select(f'script[type="application/vnd.jupyter.widget-{what}+json"]')
        return [json.loads(script.string) for script in scripts]

    models = {key: x["state"] for found in saved("state") for key, x in found["state"].items()}
    return models, [view["model_id"] for view in saved("view")]


def parts(site, name, kind):
    """What a page's questions or animations are drawn from, in the page's order."""
    models, displayed = widgets(site, name)
    found = [models[key].get("part", {}) for key in displayed]
    return [part for part in found if part.get("kind") == kind]


def explorers(site, name):
    """What a page's explorers are drawn from, by their names."""
    return {x["name"]: x for x in widgets(site, name)[0].values() if "controls" in x}
