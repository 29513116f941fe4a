"""Child processes. They start afresh, since `multiprocessing` would rerun a Streamlit page."""

import contextlib
import os
import sys
from pathlib import Path
from typing import BinaryIO

import psutil


def python_running(module: str) -> list[str]:
    """The command that calls the module's `main`, from this same installation."""
    root = str(Path(__file__).resolve().parents[1])
    code = f"import sys; sys.path.insert(0, {root!r}); from {module} import main; main()"
    return [sys.executable, "-P", "-c", code]


def private_output() -> BinaryIO:
    """Takes over standard output, so that no library's printing can corrupt the messages."""
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    return channel


def end_tree(process: psutil.Process) -> None:
    with contextlib.suppress(psutil.NoSuchProcess):
        for member in (*process.children(recursive=True), process):
            with contextlib.suppress(psutil.NoSuchProcess):
                member.kill()
