"""`python -m benchmarks [NAME...]` runs the named benchmarks, or all."""

import os
import platform
import sys

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # threads only slow the baselines' small matrices

from . import browser, homework, solvers, suite  # noqa: E402

print(f"Python {platform.python_version()} on {platform.machine()}, {os.cpu_count()} cores")
for benchmark in (*solvers.ALL, *browser.ALL, homework.homework, suite.tests, suite.ci):
    if benchmark.__name__ in sys.argv[1:] or not sys.argv[1:]:
        benchmark()
