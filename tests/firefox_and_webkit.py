"""Visits in Firefox and WebKit. Playwright drives only its own builds of them, so a page of ours
holds the book in a frame, runs a script on it, and posts back what the script returned."""

import json
import os
import shutil
import signal
import subprocess
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit

import psutil
import pytest
from built_site import serving

from altq_book.site.server import Handler

PAGE = """<!doctype html><meta charset="utf-8"><body><script type="module">
const report = (body) => fetch("/report", { method: "POST", body: JSON.stringify(body) });
%s
visit().then((result) => report({ result }), (error) => report({ error: String(error) }));
</script>"""


def firefox(address, folder):
    """Its own background requests go to the test's server as a proxy, which refuses them."""
    program = shutil.which("firefox-esr") or shutil.which("firefox")
    if not program:
        pytest.skip("Firefox was not found")
    settings = {"type": 1, "failover_direct": False}
    for scheme in ("http", "ssl"):
        settings.update({scheme: "127.0.0.1", f"{scheme}_port": urlsplit(address).port})
    lines = [f'user_pref("network.proxy.{k}", {json.dumps(x)});' for k, x in settings.items()]
    (folder / "user.js").write_text("\n".join(lines))
    return [program, "--headless", "--no-remote", "--profile", folder, address]


def webkit(address, folder):
    """Without a graphics card, compositing would take a whole core to animate a progress bar."""
    program = next(Path("/usr/lib").glob("*/webkit2gtk-*/MiniBrowser"), None)
    if not (program and shutil.which("xvfb-run")):
        pytest.skip("WebKitGTK's MiniBrowser or xvfb-run was not found")
    setting = "WEBKIT_DISABLE_COMPOSITING_MODE=1"
    return ["env", setting, "xvfb-run", "--auto-servernum", program, address]


def webkit_workers(process):
    """How many web workers WebKit is running, by the name that it gives their threads."""
    names = []
    for child in psutil.Process(process.pid).children(recursive=True):
        for path in Path(f"/proc/{child.pid}/task").glob("*/comm"):
            with suppress(OSError):  # the thread has just ended
                names.append(path.read_text().strip())
    return names.count("WebCore: Worker")


@contextmanager
def visiting(browser, site, script, folder, timeout=300):
    """What `visit()` returns, which `script` defines, and the process of the open browser.

    The script may post what it is doing to /step. If the browser crashes, the failure says when.
    """
    posted, log = {"/report": [], "/step": []}, folder / "browser.log"

    class WithVisit(Handler):
        def do_GET(self):
            if not self.path.startswith("/"):
                return self.send_error(403)
            if not self.path.endswith("/visit.html"):
                return super().do_GET()
            self.send_response(200)
            self.send_header("Content-Type", "text/html")
            self.end_headers()
            self.wfile.write((PAGE % script).encode())

        def do_POST(self):
            if self.path not in posted:
                return self.send_error(403)
            posted[self.path].append(self.rfile.read(int(self.headers["Content-Length"])).decode())
            self.send_response(204)
            self.end_headers()

    with serving(site, WithVisit) as address, log.open("w") as file:
        command = browser(f"{address}visit.html", folder)
        home = {**os.environ, "HOME": str(folder), "TMPDIR": str(folder)}
        deadline, into_log = time.monotonic() + timeout, {"stdout": file, "stderr": file}
        with subprocess.Popen(command, env=home, start_new_session=True, **into_log) as process:
            try:
                while not posted["/report"]:
                    said = log.read_text(errors="replace")
                    if "CRASHED" in said or time.monotonic() > deadline:
                        pytest.fail(f"The visit got no further than {posted['/step'][-3:]}. {said}")
                    time.sleep(0.1)
                report = json.loads(posted["/report"][0])
                assert "error" not in report, report["error"]
                yield report["result"], process
            finally:
                os.killpg(process.pid, signal.SIGTERM)
