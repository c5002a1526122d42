"""The Sphinx extension that makes an edition a strict, self-contained site.

An edition loads it by the name `altq`, and knows nothing else of this folder.
"""

from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import SphinxError

from altq.core.validation import ParameterError

from ..editions.locate import is_edition
from ..messages import Failure
from ..results.folders import MANIFEST, files, unedited_files, write_manifest
from . import KIND, navigation
from .assets import copy_assets, fetch_assets
from .pages import launch_buttons, page_scripts, read_notebooks
from .preflight import preflight
from .third_party import fonts, licences

NEEDED = (
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "sphinx_exercise",
    "sphinx-mathjax-offline",
)


def setup(app: Sphinx) -> dict[str, Any]:
    for name in NEEDED:
        app.setup_extension(name)
    read_notebooks.connect(app)
    navigation.connect(app)
    app.add_css_file(fonts.STYLE_SHEET)
    app.connect("config-inited", drop_widget_scripts)
    app.connect("config-inited", launch_buttons.add_buttons)
    app.connect("builder-inited", prepare_site)
    app.connect("doctree-read", page_scripts.number_cells)
    app.connect("doctree-read", launch_buttons.add_colab_line)
    app.connect("html-page-context", launch_buttons.add_colab_script)
    # This one must come after the theme's.
    app.connect("html-page-context", launch_buttons.fix_binder_link, priority=900)
    app.connect("html-page-context", page_scripts.add_page_scripts, priority=800)  # after MyST-NB
    app.connect("html-page-context", licences.link)
    app.connect("html-page-context", drop_thebe, priority=900)
    app.connect("html-page-context", fix_bibliography_roles)
    app.connect("html-collect-pages", licences.page)
    return {"parallel_read_safe": True}


def drop_widget_scripts(app: Sphinx, config: Config) -> None:
    """A page with widgets must not load MyST-NB's scripts from another host. It gets our own."""
    config.nb_ipywidgets_js = {}


def prepare_site(app: Sphinx) -> None:
    """Before any notebook runs, make the checks of `altq build` and copy the site's own files."""
    if app.builder.format != "html":
        return
    root, out = Path(app.srcdir), Path(app.outdir)
    try:
        fetch_assets(numpy=app.config.altq_executed is None)  # or else `altq build` has tried
        if app.config.altq_executed is None and _is_whole_edition(root, app.config):
            preflight(root)
    except (Failure, ParameterError) as error:
        raise SphinxError(str(error)) from None
    foreign = set(files(out)) - unedited_files(out, KIND)
    copy_assets(out / "_static" / "live")
    fonts.copy_fonts(out / "_static")
    navigation.copy_script(out / "_static")
    (out / ".nojekyll").touch()  # or else GitHub Pages hides every folder that starts with _

    def record(*_: Any) -> None:
        """So that `altq build` may replace what a plain build wrote."""
        write_manifest(out, KIND, set(files(out)) - foreign - {MANIFEST})

    record()  # now too, in case the build is interrupted
    app.connect("build-finished", record, priority=900)


def _is_whole_edition(root: Path, config: Config) -> bool:
    """It is not when Jupyter Book is given one page, or another table of contents."""
    if not is_edition(root) or "external_toc_path" not in config:
        return False
    return (root / config.external_toc_path).samefile(root / "_toc.yml")


def drop_thebe(app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    """Thebe is unused, and its script is declared twice, which is an error in the console."""
    context["script_files"][:] = [
        script
        for script in context["script_files"]
        if "thebe" not in f"{script.filename} {script.attributes}".lower()
    ]


def fix_bibliography_roles(
    app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any
) -> None:
    """Docutils calls the bibliography a list but not its entries list items, which misleads
    screen readers."""
    if "body" in context:
        context["body"] = context["body"].replace(
            'role="list" class="citation-list"', 'class="citation-list"'
        )
