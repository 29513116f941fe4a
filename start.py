"""Sets Hubline up in a virtual environment, then opens the dashboard or runs the tests.

    python start.py [dashboard flags]
    python start.py test [pytest flags]

It uses the standard library alone, because it runs before anything is installed.
"""

import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install(target: str) -> None:
    """Install `target` with pip, unless it was installed from the same requirements before."""
    declared = b"".join((ROOT / f).read_bytes() for f in ("requirements.txt", "pyproject.toml"))
    stamp = ENVIRONMENT / f"installed-{hashlib.sha256(declared + target.encode()).hexdigest()[:12]}"
    if stamp.exists():
        return
    print(f"Installing Hubline in {ENVIRONMENT}. This takes a few minutes, once.", flush=True)
    if not PYTHON.exists():
        venv.create(ENVIRONMENT, with_pip=True)
    if run("pip", "install", "--quiet", "--editable", target):
        sys.exit("The installation failed: see pip's message above, then run this again.")
    stamp.touch()


def run(module: str, *arguments: str) -> int:
    return subprocess.call([str(PYTHON), "-m", module, *arguments], cwd=ROOT)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Hubline needs Python 3.11 or later.")
    if arguments[:1] != ["test"]:
        install(".")
        return run("hubline", *arguments)
    install(".[test]")
    if not (os.environ.get("HUBLINE_CHROMIUM") or shutil.which("chromium")):
        run("playwright", "install", "chromium")
    return run("pytest", "--numprocesses=2", "--dist=worksteal", *arguments[1:])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
