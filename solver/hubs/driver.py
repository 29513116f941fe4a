"""The course of a solve: a design at once, a cheap bound, a search, and then a proof."""

from collections.abc import Callable

import numpy as np

from solver.arrays import Floats
from solver.compiled import kernel
from solver.errors import InputError
from solver.hubs.problem import HubProblem
from solver.hubs.search import SetSearch
from solver.monitor import SEARCHING, Monitor
from solver.settings import Settings

_SHARE_BEFORE_PROOF = 0.2


def search_and_prove(
    search: SetSearch,
    settings: Settings,
    monitor: Monitor,
    cheap_bound: Callable[[], float],
    prover: Callable[[], None] | None,
    patience: int = 10,
) -> None:
    if settings.method in ("search", "grasp"):
        search.run()
        return
    monitor.raise_bound(cheap_bound() * (1 - 1e-12))
    repeatable = settings.iterations is not None or settings.stagnation is not None
    if prover and not (repeatable and settings.method == "auto"):
        search.run(patience, monitor.remaining * _SHARE_BEFORE_PROOF)
        if not monitor.should_stop():
            prover()
        monitor.phase = SEARCHING
    if settings.method == "auto":
        search.run()


def refuse_beyond(most: int, size: int, method: str) -> None:
    if size > most:
        raise InputError(
            f"The method {method} takes up to {most} zones in this model, not {size:,}. Use "
            "auto, or merge zones."
        )


def all_open_bound(problem: HubProblem, between: Floats) -> float:
    """Every trip on its best route through any sites, where `between` is the trunk's least cost."""
    sites, times = problem.sites.allowed, problem.times
    reaching = min_plus(problem.collect * times[:, sites], between[np.ix_(sites, sites)])
    routes = min_plus(reaching, problem.distribute * times[sites])
    return problem.sites.least_cost + float((problem.trips * routes).sum())


def min_plus(left: Floats, right: Floats) -> Floats:
    product = np.full((len(left), right.shape[1]), np.inf)
    lower_by_product(np.ascontiguousarray(left), np.ascontiguousarray(right), product)
    return product


@kernel
def lower_by_product(left: Floats, right: Floats, product: Floats) -> None:
    for row in range(len(left)):
        target = product[row]
        for via in range(len(right)):
            start, onward = left[row, via], right[via]
            for column in range(len(target)):
                through = start + onward[column]
                target[column] = through if through < target[column] else target[column]
