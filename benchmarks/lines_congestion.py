"""Assignment and search under congestion."""

from collections.abc import Iterator
from typing import Any

import hubline
from benchmarks.harness import LEEDS, Row, city, saving, span

# The design that ignores congestion would load its busiest segment to five times this capacity.
TIGHT: dict[str, Any] = {
    "congestion": "queue",
    "congestion_weight": 1000,
    "capacity": 2500,
    "boarding_capacity": 3000,
    "link_capacity": 3000,
}


def congestion() -> Iterator[Row]:
    leeds, options = city("leeds"), LEEDS | TIGHT
    short = [
        hubline.solve("lines", leeds, time_limit=15, seed=seed, **options) for seed in (1, 2, 3)
    ]
    blind = hubline.ignoring_congestion(short[0])
    priced = [hubline.evaluate(leeds, run.lines, **options) for run in (*short, blind)]
    gap = max(run.result.details["equilibrium_gap"] for run in priced)
    yield Row(
        "Leeds, 3 lines, tight queues: an assignment",
        f"{span(r.seconds for r in priced)}, to a gap of {gap:.0e}",
        "",
        "0.2 s",
    )
    best = saving(hubline.solve("lines", leeds, time_limit=300, **options))
    shares = ", ".join(f"{saving(run) / best:.2%}" for run in short)
    yield Row(
        "Its saving after 15 s, against 300 s (3 seeds)",
        shares,
        f"ignoring congestion: {saving(blind) / best:.1%}",
        "99%",
    )
