"""`altq solve`: one equilibrium or best policy, or one for each row of a table."""

import json
import math
import sys
import time
from argparse import Namespace
from collections.abc import Mapping, Sequence
from typing import Any

import altq
from altq.core.formatting import format_number, pluralize
from altq.core.model import Model, given_values
from altq.core.outcome import FIELDS
from altq.core.parameters import CYCLE, NAMES, RATES, on_a_jump
from altq.core.validation import check_choice, check_nonnegative

from ..messages import note, print_progress
from ..parameters.entries import by_name
from ..parameters.overrides import Source, apply_overrides, locate_errors, read_sources, row_context

MAX_ROWS = 100_000
SEARCH = ("cost", "min_cycle")  # the parameters that only --best takes
PATIENCE = 2  # seconds between two reports of progress

Case = tuple[Model, dict[str, float]]  # a model, and any parameters of the search


def main(args: Namespace) -> None:
    goal = None if args.best is None else check_choice(args.best.lower(), altq.design.GOALS, "goal")
    known = [*NAMES, *(SEARCH if goal else ())]
    sources = read_sources(args, known)
    if args.table:
        return _solve_table(args, sources, known, goal)
    m, options = _case(sources, goal)
    if args.json:
        print(json.dumps(_storable(_results(m, options, goal)), indent=2))
        if remark := on_a_jump(given_values(m)):
            note(remark)
        return
    thresholds = f"{'n_e':14} {m.n_e}\n{'n_s':14} {m.n_s}"
    if not goal:
        print(f"{m}\n\n{thresholds}\n{m.equilibrium()}")
        return
    p = altq.design.best(m, goal, **options)
    table = str(p.model.equilibrium()).partition("\n\n")[0]  # the policy has told of any jump
    print(f"{p}\n\n{'gamma':14} {p.gamma:.6g}\n{'B':14} {p.B:.6g}\n{thresholds}\n{table}")


def _solve_table(args: Namespace, common: list[Source], known: list[str], goal: str | None) -> None:
    """Solve the model of each row of a table, and print the results as CSV or JSON.

    Every row is checked before any is solved. A cell wins over -p and -f.
    """
    from ..parameters.files.parameter_tables import read_table
    from ..results.csv_export import print_table  # only here, so that one equilibrium starts fast

    known, cases = [*known, "name"], {}
    for place, row in read_table(args.table, known, args.encoding, args.ignore, MAX_ROWS).items():
        entries = by_name(row, known)
        name = {"name": entries.pop("name").value} if "name" in entries else {}
        with row_context(place):
            cases[place] = (name, *_case([*common, entries], goal))
    several = any(m.servers > 1 for _, m, _ in cases.values())
    rows, told = [], time.monotonic()
    for name, m, options in cases.values():
        given = given_values(m) | ({"servers": m.servers} if several else {})
        rows.append({**name, **given, **options, **_results(m, options, goal)})
        if time.monotonic() > told + PATIENCE:
            print_progress(f"{len(rows):,} of {len(cases):,} rows solved")
            told = time.monotonic()
    if args.json:
        print(json.dumps(list(map(_storable, rows)), indent=2))
    else:
        used = {key for row in rows for key in row}
        order = ("name", *NAMES, *SEARCH, "policy", "lead", "n_e", "n_s", *FIELDS)
        header = [key for key in order if key in used]
        print_table(sys.stdout, header, (map(row.get, header) for row in rows))
    if ties := [place for place, (_, m, _) in cases.items() if on_a_jump(given_values(m))]:
        others = f" The same goes for {pluralize(len(ties) - 1, 'other row')}." * bool(ties[1:])
        note(f"{ties[0]}: {on_a_jump(given_values(cases[ties[0]][1]))}{others}")


def _case(sources: Sequence[Source], goal: str | None) -> Case:
    values = apply_overrides({}, sources)
    if goal:  # the search chooses the switching
        values = {k: x for k, x in values.items() if k not in RATES} | dict.fromkeys(CYCLE, 0.5)

    def checked() -> Case:
        options = {name: check_nonnegative(name, values[name]) for name in SEARCH if name in values}
        return Model(**{k: x for k, x in values.items() if k not in options}), options

    return locate_errors(sources, checked)


def _results(m: Model, options: Mapping[str, float], goal: str | None) -> dict[str, Any]:
    chosen = {}
    if goal:
        p = altq.design.best(m, goal, **options)
        m, chosen = p.model, {"policy": p.kind, "gamma": p.gamma, "B": p.B, "lead": p.lead}
    return {**chosen, **vars(m.equilibrium()), "n_e": m.n_e, "n_s": m.n_s}


def _storable(fields: Mapping[str, Any]) -> dict[str, Any]:
    """Replace infinite values by text, since JSON has no infinity."""
    return {k: format_number(x) if x in (math.inf, -math.inf) else x for k, x in fields.items()}
