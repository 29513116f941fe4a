from collections.abc import Mapping
from typing import Any

from solver.errors import InputError
from solver.lines.options import LINE_OPTIONS
from solver.lines.problem import build_problem
from solver.lines.rules import refuse_contradictions
from solver.model import Method, Model
from solver.monitor import Monitor
from solver.settings import Settings
from solver.values import Values


def _run(values: Values, settings: Settings, monitor: Monitor) -> Mapping[str, float]:
    # Imported late: numba takes long to load, and listing the options does not need it.
    with monitor.loading(cached=True):
        from solver.lines.methods import run

    return run(values, settings, monitor)


def _compact(values: Values) -> Any:
    from solver.lines.mip import compact_model

    problem = build_problem(values)
    refuse_contradictions(problem, values)
    if problem.congestion:
        raise InputError("The compact model is linear, and cannot hold congestion. Leave it out.")
    return compact_model(problem)


LINES = Model(
    name="lines",
    title="Hub lines",
    options=LINE_OPTIONS,
    methods={
        "auto": Method("The best design and bound that the time allows"),
        "alns": Method("Adaptive large neighbourhood search"),
        "grasp": Method("Reactive GRASP"),
        "vnd": Method("Variable neighbourhood descent"),
        "greedy": Method("Greedy construction"),
        "benders": Method("Benders branch-and-cut", exact=True),
        "branch": Method("Combinatorial branch-and-bound", exact=True),
        "mip": Method("The compact mixed-integer model", exact=True),
    },
    run=_run,
    compact=_compact,
)
