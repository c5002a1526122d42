"""What a bare `import altq` offers. Each test starts a new Python, in which nothing is loaded."""

import re
import subprocess
import sys

from support import ROOT


def printed(code):
    return subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True)


def modules_of_the_reference():
    text = (ROOT / "book/reference.md").read_text("utf-8")
    return set(re.findall(r"automodule:: altq\.(\w+)", text)) | {"control", "periods"}


def test_dir_lists_the_public_names_without_importing_them():
    code = "import sys, altq; print(*dir(altq)); assert 'numpy' not in sys.modules"
    expected = {"Model", "sweep", "simulate", *modules_of_the_reference()} - {"notebook"}
    assert "signals" in expected and expected <= set(printed(code).split())


def test_each_public_module_is_an_attribute():
    for name in modules_of_the_reference():
        assert printed(f"import altq; print(altq.{name}.__name__)") == f"altq.{name}\n"


def test_help_needs_no_package_of_the_book():
    code = "import sys; sys.modules['IPython'] = sys.modules['matplotlib'] = None\n"
    said = printed(code + "import altq; help(altq)")
    assert "class Model" in said and "sweep(model" in said
