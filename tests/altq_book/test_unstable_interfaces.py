"""The parts of other libraries that we lean on, and that their makers may change.

If a test here fails after an upgrade, its message names the file to mend. A change to any of
these shows only in the tests of the built book:

    MyST's default_slugify and id_link    altq_book/site/pages/add_directives.py
    MyST-NB's nb_element                  altq_book/site/links/cross_references.py,
                                          altq_book/site/pages/page_scripts.py
    Sphinx's index_page                   altq_book/site/navigation.py
    Sphinx's htmlToText, _performSearch   altq_book/site/static/search_results.js
    Sphinx's toc_fignumbers               altq_book/site/pages/problem_numbers.py
    ipywidgets' _options_labels           altq_book/browser/rerun/static/rebuild_explorer.js
"""

import asyncio
import re
from concurrent.futures import ThreadPoolExecutor
from importlib import metadata

from altq.experiments import DESK
from altq_book.execution import kernel_process
from altq_book.site.third_party import npm
from altq_book.widgets.explorers import controls, widgets

WORKER = "altq_book/browser/static/worker.js"
CONTROLS = "altq_book/widgets/explorers/static/controls.js"
KERNEL = "altq_book/execution/kernel_process.py"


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
    ], "the style sheets would not find the controls: see altq_book/widgets/explorers/widgets.py"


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
