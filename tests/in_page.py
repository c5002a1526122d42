"""A stand-in for Python in the page: this Python, without the libraries that a browser lacks."""

import json
import os
import subprocess
import sys

MISSING = ["scipy", "matplotlib", "IPython", "ipywidgets", "nbformat", "yaml", "altq.problems"]


def ask(requests, without=()):
    """The reply to each request and the parts that it sent, from one new process."""
    command = [sys.executable, __file__, *MISSING, *without]
    environment = {**os.environ, "ALTQ_IN_PAGE": "1"}
    done = subprocess.run(
        command, input=json.dumps(requests), env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


if __name__ == "__main__":
    sys.modules.update(dict.fromkeys(sys.argv[1:]))
    from altq_book.browser.worker import reply

    results = []
    for request in json.load(sys.stdin):
        parts = []
        answer = reply(json.dumps(request), parts.append)
        results.append([json.loads(answer), list(map(json.loads, parts))])
    print(json.dumps(results))
