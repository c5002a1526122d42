"""Turn a figure into the bytes of an image, and write the image and data files of `altq run`."""

import csv
import io
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from altq.plot.charts import our_style

from . import EXPORT

METADATA_WITHOUT_DATE = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}


def render(figure: Figure, kind: str, dpi: int = 110) -> bytes:
    """The figure as the bytes of a PNG, SVG or PDF file."""
    buffer = io.BytesIO()
    with our_style():
        figure.savefig(buffer, format=kind, dpi=dpi, metadata=METADATA_WITHOUT_DATE[kind])
    figure.set_layout_engine("none")  # laid out once; other formats reuse the result
    return buffer.getvalue()


def export_file(name: str, content: bytes) -> None:
    """Under `altq run`, write a file among the results."""
    if folder := os.environ.get(EXPORT):
        Path(folder, name).write_bytes(content)


def export(name: str, figure: Figure, rows: Iterable[Mapping[str, Any]]) -> None:
    """Under `altq run`, write a figure as SVG, PDF and PNG, and its rows as CSV.

    The first table of a run is named data.csv.
    """
    if not (folder := os.environ.get(EXPORT)):
        return
    stem, count = name, 1
    while Path(folder, f"{stem}.png").exists():
        count += 1
        stem = f"{name}-{count}"
    for kind in METADATA_WITHOUT_DATE:
        Path(folder, f"{stem}.{kind}").write_bytes(render(figure, kind, dpi=200))
    if table := list(rows):
        first = Path(folder, "data.csv")
        path = Path(folder, f"data-{stem}.csv") if first.exists() else first
        with path.open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, list(table[0]))
            writer.writeheader()
            writer.writerows(table)
