"""What a user waits for around the solve: starting, reading, sweeping and exporting."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.harness import LEEDS, Row, data_folder, generated_city, timed


def _run(*arguments: object, **environment: str) -> tuple[float, float, str]:
    """The seconds, the peak GB and the output of one command."""
    started = time.perf_counter()
    command = [sys.executable, "-m", "hubline", *map(str, arguments)]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=os.environ | environment
    ) as child:
        output = child.stdout.read() if child.stdout else b""
        _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"{command} failed.")
    return time.perf_counter() - started, usage.ru_maxrss / 1e6, output.decode()


def product() -> Iterator[Row]:
    leeds = [
        data_folder() / "cities" / "leeds",
        *(f"--{k.replace('_', '-')}={v}" for k, v in LEEDS.items()),
    ]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        saved, cache = folder / "leeds.json", {"NUMBA_CACHE_DIR": str(folder / "kernels")}
        for case, target in (
            ("The first `hubline solve` compiles for", "40 s"),
            ("A warm one adds", "3 s"),
        ):
            seconds, _, output = _run(
                "solve", "lines", *leeds, "--time-limit=1", "--json", "--out", saved, **cache
            )
            yield Row(case, f"{seconds - json.loads(output)['seconds']:.1f} s", "", target)
        vary = "--hub-cost=60", "--link-cost=40", "--vary=budget=1000:5400:12", "--fresh"
        seconds = _run("sweep", "lines", *leeds, *vary, **cache)[0]
        yield Row(
            "A 12-point budget sweep of Leeds, 3 s a point",
            f"{seconds:.0f} s",
            "one after another: 36 s of solving",
            "30 s",
        )
        for case, flags, target in (
            ("Leeds: the map as PNG", ["map.png"], "3 s"),
            ("The report as PDF", ["report.pdf", "--report"], "10 s"),
        ):
            yield Row(
                case, f"{_run('export', saved, folder / flags[0], *flags[1:])[0]:.1f} s", "", target
            )
        city = generated_city(2000)
        city.table(lon=city.coordinates[:, 0], lat=city.coordinates[:, 1]).to_csv(
            folder / "nodes.csv", index=False
        )
        origins, destinations = np.indices(city.trips.shape).reshape(2, -1) + 1
        rows = {
            "origin": origins,
            "destination": destinations,
            "trips": city.trips.ravel().round(4),
        }
        pd.DataFrame(rows).to_csv(folder / "demand.csv", index=False)
        seconds, memory, _ = _run("check", folder)
        plain = timed(lambda: pd.read_csv(folder / "demand.csv"))
        yield Row(
            "Four million rows of demand",
            f"{seconds:.1f} s, {memory:.2f} GB",
            f"`pandas.read_csv` alone: {plain:.1f} s",
            "10 s, 1.5 GB",
        )
