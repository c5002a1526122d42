"""Carry a reader's system to the next page, in the notation of that page.

Besides that page's own parameters, its address gets two kinds of note. One keeps a value for which
it has no use, such as the one on a figure's axis, for the pages after it. The other names the
parameters that her system lacks, so that the page's values for those are never taken for hers.
"""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from altq.core.model import Model
from altq.core.parameters import CYCLE, RATES
from altq.core.validation import ParameterError, as_sequence

from ...execution.notebook_parameters import Notebook
from ...parameters.chosen_axis import CHOICES, SYSTEM, first_system
from ...parameters.entries import Entry
from ...parameters.parse_values import format_value, parse

KEPT, SUPPLIED = "kept.", "supplied"  # as in figure-5.html?kept.theta=2&supplied=zeta


def carried(values: Mapping[str, Any], kept: Mapping[str, str], page: Notebook) -> dict[str, str]:
    """Return the address that gives a page her system, or an empty one if it would refuse that.

    All her `values` go, and not only those that she changed, since that page may start from
    another system. A list makes curves there too if it can, and otherwise gives its first value.
    """
    draws_curves = page.figure or page.defaults.keys() >= CHOICES
    for with_lists in (True, False) if draws_curves else (False,):
        with suppress(ParameterError):
            earlier = {k.removeprefix(KEPT): parse(k, text) for k, text in kept.items()}
            return _address(earlier | dict(values), page, with_lists)
    return {}


def in_both_notations(values: Mapping[str, Any]) -> dict[str, float]:
    """Return `first_system`, with the total fee and the other pair of rates if it implies them."""
    system = first_system(values)
    if system.keys() >= {"f_e", "f_s"}:
        system["total_fee"] = system["f_e"] + system["f_s"]
    for pair in (pair for pair in (RATES, CYCLE) if system.keys() >= set(pair)):
        with suppress(ParameterError):
            m = Model(lam=1, mu=1, R=2, C=1, **{name: system[name] for name in pair})
            return system | {name: getattr(m, name) for name in RATES + CYCLE}
    return system


def _address(values: Mapping[str, Any], page: Notebook, with_lists: bool) -> dict[str, str]:
    theirs = {k: x for k, x in page.values().items() if k in SYSTEM and x is not None}
    system, hers = in_both_notations(values), first_system(values)
    # A figure takes the switching in one notation only. Any other page takes it in hers.
    # With B = 0 both rates are infinite, and do not say what gamma is.
    instant = system.get("B") == 0 and theirs.keys() >= set(RATES)
    other = CYCLE if hers.keys() & set(RATES) and not instant else RATES
    takes = [k for k in SYSTEM if k in page.known and k not in (*other, "total_fee")]
    if page.figure:
        takes = [*(k for k in theirs if k not in RATES), *CYCLE] if instant else list(theirs)
    given: dict[str, Any] = {k: system[k] for k in takes if k in system}
    lacking = [k for k in theirs if k not in system and k not in given]
    if given.get("r", theirs.get("r", 0)) > given.get("f_e", theirs.get("f_e", 0)):
        given["r"], lacking = given["f_e"], [*dict.fromkeys([*lacking, "r"])]
    curves = {k: x for k, x in values.items() if k in given and as_sequence(x)[1:] and with_lists}
    if ("total_fee" in given) != (values.get("total_fee") is not None):  # it differs for each curve
        curves.pop("f_e", None)
    if curves:  # only one parameter can make them
        given |= {name: as_sequence(theirs[name])[0] for name in lacking if name != "r"} | curves
    texts = {k: format_value(x) for k, x in given.items() if x != theirs.get(k)}
    in_force = page.values({name: Entry(name, text, "") for name, text in texts.items()})
    lacking = [k for k in first_system(in_force) if k in lacking or k not in system]
    own = {name: x for name, x in in_force.items() if name not in lacking}
    spare = _partners(system, own)
    spare |= {k: x for k, x in hers.items() if k not in in_both_notations(own | spare)}
    supplied = {SUPPLIED: ",".join(lacking)} if lacking else {}
    return texts | {KEPT + k: format_value(x) for k, x in spare.items()} | supplied


def _partners(system: Mapping[str, float], values: Mapping[str, Any]) -> dict[str, float]:
    """Return her value for the one of a pair of rates that a figure has on its axis."""
    pairs = [pair for pair in (RATES, CYCLE) if values.keys() & set(pair)]
    return {k: system[k] for pair in pairs for k in pair if k not in values and k in system}
