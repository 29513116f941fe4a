"""A dashboard on loopback, and a Chromium that can reach nothing else."""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import psutil
from playwright.sync_api import expect

ROOT = Path(__file__).resolve().parents[2]
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
NO_LOOKUPS = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"

# Long enough for a first compile on a busy machine.
PATIENCE_MS = int(os.environ.get("HUBLINE_PATIENCE_MS", 120_000))
expect.set_options(timeout=PATIENCE_MS)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def dashboard(command=None, *, port=None, cwd=ROOT, **environment):
    """Runs the dashboard, and yields its address and its process."""
    port = port or free_port()
    settings = {"STREAMLIT_SERVER_PORT": str(port), "STREAMLIT_SERVER_HEADLESS": "true"}
    server = psutil.Popen(
        command or [sys.executable, "-m", "streamlit", "run", "app.py"],
        cwd=cwd,
        env=os.environ | settings | environment,
        stdout=subprocess.DEVNULL,
    )
    address = f"http://127.0.0.1:{port}"
    try:
        _wait_until_healthy(address, server)
        yield address, server
    finally:
        server.kill() if server.poll() is None else None
        server.wait()


def _wait_until_healthy(address, server):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    deadline = time.monotonic() + PATIENCE_MS / 1000
    while server.poll() is None and time.monotonic() < deadline:
        try:
            direct.open(f"{address}/_stcore/health", timeout=1).close()
            return
        except OSError:
            time.sleep(0.1)
    raise RuntimeError("The dashboard did not start.")


def launch_chromium(playwright):
    """The system's Chromium, or else Playwright's own."""
    path = os.environ.get("HUBLINE_CHROMIUM") or shutil.which("chromium")
    return playwright.chromium.launch(executable_path=path, args=[*QUIET, NO_LOOKUPS])


def new_page(browser, width=1440, height=900, **options):
    """A new visitor's tab. Every request that is not to loopback or a file is blocked."""
    context = browser.new_context(viewport={"width": width, "height": height}, **options)
    context.set_default_timeout(PATIENCE_MS)
    context.route(_is_outside, lambda route: route.abort())
    return context.new_page()


def _is_outside(url):
    parts = urlsplit(url)
    return parts.scheme not in ("file", "data", "blob") and parts.hostname != "127.0.0.1"
