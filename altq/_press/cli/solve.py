"""`altq solve`: one equilibrium."""

import json
import math
from argparse import Namespace

from ...core.model import Model
from ...core.parameters import NAMES
from ...core.words import text
from ..inputs.given import blame, gather, value_of


def main(args: Namespace) -> None:
    entries = gather(args, NAMES)
    values = {name: value_of(name, entry) for name, entry in entries.items()}
    m = blame(entries, lambda: Model(**values))
    outcome = m.equilibrium()
    if args.json:
        fields = {**vars(outcome), "n_e": m.n_e, "n_s": m.n_s}
        print(
            json.dumps({k: x if math.isfinite(x) else text(x) for k, x in fields.items()}, indent=2)
        )
    else:
        print(f"{m}\n\n{'n_e':14} {m.n_e}\n{'n_s':14} {m.n_s}\n{outcome}")
