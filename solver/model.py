"""What a model declares, and the one way to solve any of them."""

import math
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from solver.errors import InputError
from solver.instance import Instance
from solver.monitor import Monitor, Progress
from solver.options import Option, suggest
from solver.result import Design, Result, Status, StopReason, relative_gap
from solver.settings import PROOF_SECONDS, SEARCH_SECONDS, Settings
from solver.values import Values


class Method(NamedTuple):
    description: str
    exact: bool = False


@dataclass(frozen=True)
class Model:
    name: str
    title: str
    options: tuple[Option, ...]
    methods: Mapping[str, Method]
    run: Callable[[Values, Settings, Monitor], Mapping[str, float]]
    """Leaves its designs and bounds in the monitor. Returns the best design's breakdown."""
    compact: Callable[[Values], Any]
    """States the model in PuLP."""

    def solve(
        self,
        instance: Instance,
        options: Mapping[str, Any],
        settings: Settings,
        on_progress: Callable[[Progress], None] | None = None,
        stop: threading.Event | None = None,
    ) -> Result:
        monitor = Monitor(self.time_limit(settings), settings.gap, on_progress, stop)
        breakdown = self.run(Values(self.options, options, instance), settings, monitor)
        result = self._conclude(settings, monitor, monitor.design, breakdown)
        monitor.report(now=True)
        return result

    def time_limit(self, settings: Settings) -> float:
        if settings.method not in self.methods:
            raise InputError(
                f"The model {self.name} has no method {settings.method!r}. "
                + suggest(settings.method, list(self.methods))
            )
        if settings.time_limit is not None:
            return settings.time_limit
        if self.methods[settings.method].exact:
            return PROOF_SECONDS
        return SEARCH_SECONDS if settings.iterations is None else math.inf

    def _conclude(
        self,
        settings: Settings,
        monitor: Monitor,
        design: Design | None,
        breakdown: Mapping[str, float],
    ) -> Result:
        last = monitor.point()
        if design is None:
            status = Status.INFEASIBLE if monitor.proven else Status.UNKNOWN
        else:
            objective = math.fsum(breakdown.values())
            bound = None if last.bound is None else min(monitor.bound, objective)
            last = last._replace(objective=objective, bound=bound)
            gap = relative_gap(objective, bound)
            status = Status.OPTIMAL if gap is not None and gap <= settings.gap else Status.FEASIBLE
        settled = status in (Status.OPTIMAL, Status.INFEASIBLE)
        return Result(
            model=self.name,
            method=settings.method,
            status=status,
            stop_reason=StopReason.PROVEN if settled else monitor.reason,
            seconds=last.seconds,
            design=design,
            objective=last.objective,
            bound=last.bound,
            breakdown=breakdown,
            trace=(*monitor.trace, last),
            notes=tuple(dict.fromkeys(monitor.notes)),
            details=monitor.details,
        )
