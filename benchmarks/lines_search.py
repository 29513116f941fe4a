"""How soon ALNS finds the best lines."""

import resource
from collections.abc import Iterator
from typing import Any

import numpy as np

import hubline
from benchmarks.harness import (
    LEEDS,
    Row,
    best_by,
    city,
    generated_city,
    references,
    saving,
    solve_to,
    span,
)

SEEDS = (1, 2, 3)


def search() -> Iterator[Row]:
    rows = list(references("lines_multi"))
    runs = [
        [
            solve_to(
                r.value, "lines", city(r.city), method="alns", time_limit=30, seed=s, **r.options
            )
            for s in SEEDS
        ]
        for r in rows
    ]
    best = np.array([[row.value] for row in rows])
    after_5, after_30 = (
        np.array([[best_by(run, t) for run in three] for three in runs]) / best - 1 for t in (5, 30)
    )
    others = []
    for method in ("greedy", "vnd", "grasp"):
        found = [
            hubline.solve("lines", city(r.city), method=method, time_limit=1, **r.options)
            for r in rows
        ]
        excess = np.mean(
            [(s.objective or np.inf) / r.value - 1 for s, r in zip(found, rows, strict=True)]
        )
        others.append(f"`{method}` {excess:.2%}")
    yield Row(
        "24 multi-line rows, 3 seeds: excess over the best known after 5 s",
        f"mean {after_5.clip(0).mean():.4%}, worst {after_5.clip(0).max():.4%}",
        f"mean within 1 s: {', '.join(others)}",
        "0.05%, 0.3%",
    )
    hits = ((after_30 <= 5e-5).sum(axis=1) >= 2).sum()
    yield Row(
        "Rows within 0.005% after 30 s, for two seeds or more",
        f"{hits} of {len(rows)}; median run "
        f"{np.median([r.seconds for three in runs for r in three]):.2f} s",
        f"thesis: {span(float(row.columns['published_seconds']) for row in rows)}",
        "all",
    )
    singles = list(references("lines_single"))
    ends = [
        solve_to(r.value, "lines", city(r.city), method="alns", time_limit=1, **r.options)
        for r in singles
    ]
    optimal = sum(
        (s.objective or np.inf) <= r.value * (1 + 1e-6) for s, r in zip(ends, singles, strict=True)
    )
    yield Row(
        "Single-line rows at the optimum within 1 s", f"{optimal} of {len(singles)}", "", "all"
    )


def cities() -> Iterator[Row]:
    long = hubline.solve("lines", city("leeds"), method="alns", time_limit=120, **LEEDS)
    short = [
        hubline.solve("lines", city("leeds"), time_limit=5, seed=seed, **LEEDS) for seed in SEEDS
    ]
    firsts = (next(p.seconds for p in run.result.trace if p.objective) for run in short)
    yield Row("Leeds, 3 lines of up to 8: first design", span(firsts), "", "1 s")
    shares = ", ".join(f"{saving(run) / saving(long):.2%}" for run in short)
    greedy = saving(hubline.solve("lines", city("leeds"), method="greedy", **LEEDS)) / saving(long)
    yield Row(
        "Its saving after 5 s, against 120 s (3 seeds)", shares, f"`greedy` {greedy:.1%}", "99.5%"
    )
    large = generated_city(1000)
    options: dict[str, Any] = LEEDS | {"lines": 4, "max_hubs": 15}
    found, built = (
        hubline.solve("lines", large, method=m, time_limit=60, **options)
        for m in ("auto", "greedy")
    )
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    baseline = found.result.details["baseline"]
    yield Row(
        "1,000 generated zones, 4 lines of up to 15, 60 s",
        f"saves {saving(found) / baseline:.2%} of travel time "
        f"({1 - best_by(found, 15) / baseline:.2%} by 15 s), in {memory:.2f} GB",
        f"`greedy` {saving(built) / baseline:.2%}",
        "2 GB",
    )
