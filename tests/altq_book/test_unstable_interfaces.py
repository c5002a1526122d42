"""The parts of other libraries that we lean on, and that their makers may change.

Each is used in one or two files. If a test here fails after an upgrade, its message names them.
"""

import asyncio
import re
from concurrent.futures import ThreadPoolExecutor
from importlib import metadata

import pytest
from support import ROOT

from altq.experiments import DESK
from altq_book.execution import kernel_process
from altq_book.explorers import controls, widgets
from altq_book.site import npm

WORKER = "altq_book/site/static/worker.js"
CONTROLS = "altq_book/explorers/static/controls.js"
REBUILD = "altq_book/rerun/static/rebuild_explorer.js"
KERNEL = "altq_book/execution/kernel_process.py"
HOMES = {
    "createPyodideModule": [WORKER],
    "widget_manager": [CONTROLS, REBUILD],
    "PapermillNotebookClient|ensure_event_loop|provisioner": [KERNEL],
    "default_slugify": ["altq_book/site/add_directives.py"],
    "_dom_classes|_options_labels": [REBUILD],  # Python has public ways to set them
    "nb_element": ["altq_book/site/cross_references.py", "altq_book/site/page_scripts.py"],
    "id_link": ["altq_book/site/add_directives.py"],
    "index_page": ["altq_book/site/navigation.py"],
    "htmlToText": ["altq_book/site/static/search_results.js"],
    "event_loop_policy|EventLoopPolicy": [],  # Python 3.16 removes the policies
}


@pytest.mark.parametrize("pattern", HOMES)
def test_each_is_used_only_in_its_home(pattern):
    paths = [path for ending in ("py", "js") for path in ROOT.glob(f"altq*/**/*.{ending}")]
    users = [path for path in paths if re.search(pattern, path.read_text("utf-8"))]
    assert sorted(path.relative_to(ROOT).as_posix() for path in users) == HOMES[pattern]


def test_pyodide_takes_the_module_that_we_have_downloaded():
    files = npm.read("pyodide", ["pyodide.d.ts", "pyodide.mjs", "pyodide.asm.mjs"])
    types, loader, module = (files[f"pyodide.{x}"].decode() for x in ("d.ts", "mjs", "asm.mjs"))
    change = f"Pyodide has changed how it is given its module: see {WORKER}"
    assert re.search(r"(?m)^\s*createPyodideModule\?: ", types), change
    assert re.search(r"return \w+\.createPyodideModule\b", loader), change
    assert re.search(r"export default \w*createPyodideModule\b", module), change


def test_anywidget_gives_a_script_the_widget_manager():
    script = next(x for x in metadata.files("anywidget") if x.match("nbextension/index.js"))
    assert re.search(r"\bwidget_manager: ?\w+\.widget_manager\b", script.read_text("utf-8")), (
        f"the model that anywidget passes to render() has no widget_manager: see {CONTROLS}"
    )


def test_anywidget_has_the_time_limit_that_we_raise():
    script = next(x for x in metadata.files("anywidget") if x.match("nbextension/index.js"))
    assert script.read_text("utf-8").count(".timeout(2e3)") == 1, (
        "anywidget has changed its time limit for starting a widget: see altq_book/site/assets.py"
    )


def test_ipywidgets_sends_our_classes_to_the_page():
    explorer = widgets.build("x", controls.for_view("thresholds", DESK, {}, ["R"]))
    (row,) = explorer.children[1].children
    assert [list(box.get_state().get("_dom_classes", [])) for box in (explorer, row)] == [
        ["altq-box", "altq-explorer"],
        ["altq-row", "altq-log"],
    ], "the style sheets would not find the controls: see altq_book/explorers/widgets.py"


def test_jupyter_runs_a_threads_coroutines_in_the_loop_that_we_asked_for():
    async def running():
        return asyncio.get_running_loop()

    def work():
        with kernel_process.event_loop():
            return kernel_process.run_sync(running)()

    with ThreadPoolExecutor(1) as pool:
        loop = pool.submit(work).result()
    assert isinstance(loop, asyncio.SelectorEventLoop) and loop.is_closed(), (
        f"jupyter_core has changed how a thread gets its event loop: see {KERNEL}"
    )
