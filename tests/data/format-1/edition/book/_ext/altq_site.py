"""The Sphinx extension that makes the book a strict, self-contained site."""

from pathlib import Path
from typing import Any

from altq_assets import copy_assets
from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config

from altq._cli.build import KIND
from altq._cli.folders import MANIFEST, files, write_manifest, written

LAUNCHERS = {
    "binderhub_url": "https://mybinder.org",
    "colab_url": "https://colab.research.google.com",
    "notebook_interface": "jupyterlab",
}


def repository(config: Config) -> str:
    """The repository's address, once its owner has set it in _config.yml."""
    return config.html_theme_options.get("repository_url") or ""


def add_launchers(app: Sphinx, config: Config) -> None:
    if repository(config):
        config.html_theme_options["launch_buttons"].update(LAUNCHERS)
        config.html_theme_options["use_repository_button"] = True


def tell_colab_users(app: Sphinx, doctree: nodes.document) -> None:
    """Colab starts without altq, and a notebook cannot know where its repository is."""
    if (address := repository(app.config)) and str(doctree["source"]).endswith(".ipynb"):
        install = f'%pip install "altq[book] @ git+{address}"'
        note = nodes.paragraph(
            "", "On Colab, run this in a new cell first: ", classes=["altq-colab"]
        )
        note += nodes.literal(install, install)
        doctree.next_node(nodes.section).append(note)


def reread_everything(app: Sphinx, env: Any, *_: Any) -> list[str]:
    """Sphinx sees only a notebook's cells, and would keep its results after a change to altq."""
    return list(env.found_docs)


def drop_thebe(app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    """Thebe is unused, and its script is declared twice, which is an error in the console."""
    context["script_files"][:] = [
        script
        for script in context["script_files"]
        if "thebe" not in f"{script.filename} {script.attributes}".lower()
    ]


def mend_bibliography(
    app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any
) -> None:
    """Docutils calls the bibliography a list but not its entries list items, which misleads
    screen readers."""
    if "body" in context:
        context["body"] = context["body"].replace(
            'role="list" class="citation-list"', 'class="citation-list"'
        )


def setup(app: Sphinx) -> dict[str, Any]:
    app.warningiserror = True  # also under a plain `jupyter-book build .`
    out = Path(app.outdir)
    foreign = set(files(out)) - written(out, KIND)

    def finish(app: Sphinx, error: Exception | None) -> None:
        if app.builder.format != "html":
            return
        try:
            if not error:
                copy_assets(out / "_static" / "live")
        finally:  # so that `altq build` may replace what a plain build wrote
            if ours := set(files(out)) - foreign - {MANIFEST}:
                write_manifest(out, KIND, ours)

    app.connect("config-inited", add_launchers)
    app.connect("doctree-read", tell_colab_users)
    app.connect("env-get-outdated", reread_everything)
    app.connect("html-page-context", drop_thebe, priority=900)
    app.connect("html-page-context", mend_bibliography)
    app.connect("build-finished", finish, priority=900)
    return {"parallel_read_safe": True}
