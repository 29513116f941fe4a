"""Solving and pricing, for programs, the command line and the dashboard alike."""

import threading
from collections.abc import Callable, Sequence
from typing import Any

from hubline.city import City
from hubline.scenario import Scenario
from solver.monitor import Progress
from solver.options import Kind, Option, clean_options
from solver.registry import model_named
from solver.settings import Settings, split_settings
from solver.values import Values

DRAWN_LINES = Option("line", Kind.LINES, "Line", "A line's zone ids in order, as a,b,c.")


def solve(
    model: str,
    city: City,
    *,
    on_progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
    **options: Any,
) -> Scenario:
    """Find the best design.

    `options` are the model's options and the settings (`method`, `time_limit`, `seed`...), named
    as on the command line but with underscores. Setting `stop` ends the solve with the best so far.
    """
    declared = model_named(model)
    settings, given = split_settings(options)
    cleaned = clean_options(declared.options, given)
    result = declared.solve(city.instance, cleaned, settings, on_progress, stop)
    return Scenario(city, cleaned, settings, result)


def evaluate(city: City, lines: Sequence[Sequence[str]], /, **options: Any) -> Scenario:
    """Price `lines`, each a list of zone ids, under the options of the model `lines`."""
    from solver.lines import evaluation

    values = Values(model_named("lines").options, options, city.instance)
    drawn = tuple(values.positions("line", line) for line in DRAWN_LINES.clean(lines))
    result, flows = evaluation.evaluate(values, drawn)
    scenario = Scenario(city, values.given, Settings.of(), result)
    vars(scenario).update(values=values, problem=flows.problem, flows=flows)
    return scenario
