"""Runs the method that the settings name."""

from collections.abc import Mapping

from solver.lines.evaluation import design_details
from solver.lines.problem import build_problem
from solver.lines.routing import assign
from solver.lines.rules import complete_design, refuse_contradictions
from solver.lines.search.heuristics import Heuristics
from solver.lines.search.start import why_no_design
from solver.monitor import Monitor
from solver.settings import Settings
from solver.values import Values


def run(values: Values, settings: Settings, monitor: Monitor) -> Mapping[str, float]:
    problem = build_problem(values)
    refuse_contradictions(problem, values)
    monitor.notes += problem.notes
    search = Heuristics(problem, settings, monitor)
    start = complete_design(problem, values.paths("start")) if values["start"] else None
    method = settings.method
    if search.construct(start, quick=method not in ("greedy", "vnd")):
        if method == "vnd":
            search.vnd()
        elif method == "grasp":
            search.grasp()
        elif method == "branch":
            search.alns(8)
            from solver.lines.bounds import cheap_bound
            from solver.lines.branch.proof import Proof
            cheap_bound(problem, monitor)
            monitor.details["cheap"] = monitor.bound
            Proof(problem, monitor, 2).run()
        elif method != "greedy":
            search.alns()
    search.record_statistics()
    if monitor.design is None:
        monitor.notes.append(why_no_design(search.space, monitor))
        return {}
    flows = assign(problem, monitor.design.lines)
    monitor.details |= design_details(flows)
    return flows.breakdown
