"""What a run of each chapter saves."""

import csv

import pytest
from rerunning import rerun

from altq_book.outputs import EXPORT

QUICK = [
    ("primer", "p", "benefit-curve plain-queue queue"),
    ("section-1", "throughput", "two-queues"),
    ("section-2", "joining", "queue thresholds"),
    ("section-3", "p", "distribution figure-1 figure-2"),
    ("section-4", "benefit", "benefit-curve queue"),
    ("neighbours", "throughput", "figure"),
    ("appendix", "P", "figure"),
]
SLOW = [
    ("simulation", "number", "figure figure-2"),
    ("control", "benefit", "figure switching-rules"),
    ("design", "throughput", "map-revenue map-surplus map-throughput recommendation"),
    ("periods", "q", " ".join(f"figure-{n}-with-constant-periods" for n in (3, 4, 5))),
    (
        "signals",
        "throughput",
        "all-the-ways-to-inform-a-queue block-signals shares-of-the-possible-gain",
    ),
    ("conclusion", "way", "all-the-ways-side-by-side"),
]


@pytest.mark.parametrize(
    ("name", "measure", "pictures"),
    [*QUICK, *(pytest.param(*case, marks=pytest.mark.exhaustive) for case in SLOW)],
)
def test_a_run_saves_results_and_no_illustration(name, measure, pictures, tmp_path, monkeypatch):
    """Researchers' scripts read these files, so data.csv must stay the same figure's."""
    monkeypatch.setenv(EXPORT, str(tmp_path))
    rerun(name)
    assert sorted(path.stem for path in tmp_path.glob("*.png")) == pictures.split()
    rows = csv.DictReader((tmp_path / "data.csv").read_text("utf-8").splitlines())
    assert next(rows)["measure"] == measure
