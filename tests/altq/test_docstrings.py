"""Every public object has a NumPy-style docstring that agrees with its code."""

import inspect
import pkgutil
import re
from functools import cached_property
from pathlib import Path

import pytest

import altq

REFERENCE = Path(__file__).parents[2] / "book/reference.md"
HEADING = re.compile(r"^(\w[\w ]*)\n-{3,}\n", re.MULTILINE)
SECTIONS = {"Parameters", "Attributes", "Returns", "Raises", "Warns", "Notes", "Examples"}


def named_by_the_reference():
    """The full name of each module, class and function that has a directive in the reference."""
    current = ""
    directives = r"^\.\. (auto\w+|currentmodule):: ([\w.]+)"
    for directive, name in re.findall(directives, REFERENCE.read_text("utf-8"), re.MULTILINE):
        if directive == "currentmodule":
            current = name
        else:
            yield name if name.startswith("altq") else f"{current}.{name}"


def public_objects():
    """Every public class, function, method and property by name. A property is its getter."""
    found = [pkgutil.resolve_name(name) for name in named_by_the_reference()]
    modules = [altq, *filter(inspect.ismodule, found), *map(inspect.getmodule, found)]
    found += [getattr(m, name) for m in modules for name in getattr(m, "__all__", ())]
    for cls in list(filter(inspect.isclass, found)):
        for name, member in vars(cls).items():
            if name == "__call__" or not name.startswith("_"):
                getter = member.func if isinstance(member, cached_property) else member
                found.append(member.fget if isinstance(member, property) else getter)
    return {
        f"{x.__module__}.{x.__qualname__}": x
        for x in found
        if inspect.isclass(x) or inspect.isfunction(x)
    }


PUBLIC = public_objects()
CLASSES = [name for name, x in PUBLIC.items() if inspect.isclass(x)]
FUNCTIONS = [name for name in PUBLIC if name not in CLASSES]


def sections(thing):
    """The text of each section of an object's own docstring. What comes first is under ""."""
    parts = HEADING.split(inspect.cleandoc(thing.__doc__ or ""))
    return dict(zip(["", *parts[1::2]], parts[::2], strict=True))


def entries(thing, section):
    """The name of each entry of a section. It counts only if a description follows it."""
    return re.findall(r"^(\S.*?)(?: : .+)?\n    \S", sections(thing).get(section, ""), re.MULTILINE)


def parameters(function):
    names = inspect.signature(function).parameters
    return [name for name in names if name != "self" and not name.startswith("_")]


def test_the_collection_reaches_every_kind_of_object():
    assert {
        "altq.core.model.Model.equilibrium",
        "altq.core.stationary.Stationary.__call__",
        "altq.core.stationary.Stationary.tail_ratio",
        "altq.core.formatting.short",
        "altq.experiments.Experiment.curves",
        "altq.periods.equilibrium",
        "altq.simulation.results.Simulation",
        "altq._inputs.settings.Settings",
    } <= PUBLIC.keys()


@pytest.mark.parametrize("name", PUBLIC)
def test_a_docstring_has_a_summary_line_and_known_sections(name):
    found = sections(PUBLIC[name])
    summary = found.pop("").strip().split("\n\n")[0]
    assert summary.endswith(".") and "\n" not in summary
    assert found.keys() <= SECTIONS


@pytest.mark.parametrize("name", PUBLIC)
def test_a_docstring_is_plain_text(name):
    assert not re.search(r"\$|\\[a-z]|:param |:math:|^\s*\*+\w+ :", PUBLIC[name].__doc__, re.M)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_documented_parameters_are_the_signatures(name):
    assert entries(PUBLIC[name], "Parameters") == parameters(PUBLIC[name])


@pytest.mark.parametrize("name", FUNCTIONS)
def test_exactly_what_returns_a_value_has_a_returns_section(name):
    returns = inspect.signature(PUBLIC[name]).return_annotation is not None
    assert bool(entries(PUBLIC[name], "Returns")) == returns


@pytest.mark.parametrize("name", CLASSES)
def test_a_class_documents_its_constructor_and_each_of_its_own_fields(name):
    cls = PUBLIC[name]
    # A dataclass is made from its fields, so its Attributes section describes its constructor.
    written = "__init__" in vars(cls) and "__dataclass_fields__" not in vars(cls)
    arguments = parameters(cls) if written else []
    assert entries(cls, "Parameters") == arguments
    fields = [x for x in inspect.get_annotations(cls) if not x.startswith("_")]
    assert entries(cls, "Attributes") == [x for x in fields if x not in arguments]
