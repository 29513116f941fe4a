from collections.abc import Mapping

from solver.lines.options import LINE_OPTIONS
from solver.model import Method, Model
from solver.monitor import Monitor
from solver.settings import Settings
from solver.values import Values


def _run(values: Values, settings: Settings, monitor: Monitor) -> Mapping[str, float]:
    # Imported late: numba takes long to load, and listing the options does not need it.
    with monitor.loading(cached=True):
        from solver.lines.methods import run

    return run(values, settings, monitor)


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
)
