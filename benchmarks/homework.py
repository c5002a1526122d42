"""Homework for a class of 300, against starting a kernel for each student."""

import sys
import tempfile
import time
import zipfile
from pathlib import Path

from altq.core.model import given_values
from altq_book.execution.find_notebooks import find
from altq_book.execution.run_with_values import Run, run_all
from altq_book.homework.read_record import read_record

from .suite import seconds
from .timing import report

CLASS, SAMPLE = 300, 20


def homework() -> None:
    altq = sys.executable, "-m", "altq"
    with tempfile.TemporaryDirectory() as scratch:
        students, out, handins = (Path(scratch, name) for name in ("class.csv", "out", "in.zip"))
        rows = [f"Student {i},{1000 + i}\n" for i in range(CLASS + 1)]
        problems = *altq, "problems", str(students)
        students.write_text("name,id\n" + "".join(rows[:CLASS]))
        whole = seconds(*problems, "--out", str(out))
        second = seconds(*problems, "--out", f"{out}-2", "--notebook", "problem-set-2")
        students.write_text("name,id\n" + "".join(rows))
        late = seconds(*problems, "--out", str(out))

        record = read_record(out)
        assert record and len(record.handouts) == CLASS + 1
        with zipfile.ZipFile(handins, "w", zipfile.ZIP_DEFLATED) as archive:
            for i, x in enumerate(record.handouts):
                lines = "".join(f"{name} = {value:.3g}\n" for name, value in x.results.items())
                path = f"{x.student.name}_{i}_assignsubmission_file/{x.handin}"
                archive.writestr(path, f"handout = {x.code}\n{lines}")
        export, copy = Path(scratch, "export.csv"), Path(scratch, "upload.csv")
        export.write_text("name,id,Homework\n" + "".join(rows))
        options = "--gradebook", str(export), "--column", "Homework", "--out", str(copy)
        marking = seconds(*altq, "mark", str(out), str(handins), *options)
        assert copy.read_text().count(",9\n") == len(list(out.glob("feedback/*"))) == CLASS + 1
        assert (out / "key/marks.csv").read_text("utf-8").count(",9,9,marked,") == CLASS + 1

        notebook, start = find("problem-set"), time.perf_counter()
        runs = [
            Run(x.file, notebook, given_values(x.model), Path(scratch, f"{x.file}.ipynb"))
            for x in record.handouts[:SAMPLE]
        ]
        run_all(runs)
        apart = (time.perf_counter() - start) * CLASS / SAMPLE
    report(f"{CLASS} handouts against a kernel each", f"{apart / whole:.1f} faster", whole, apart)
    report("the second set against the first", f"time {second / whole:.1f}", second, whole)
    report("one late student against the class", f"time {late / whole:.2f}", late, whole)
    report("marking against making", f"time {marking / whole:.3f}", marking, whole)
