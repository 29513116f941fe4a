"""Benders cuts inside one branch-and-cut tree."""

from solver.arrays import Floats
from solver.branch_and_cut import branch_and_cut
from solver.lines.benders.design import DesignColumns
from solver.lines.benders.duals import Network
from solver.lines.benders.savings import SavingColumns, new_master
from solver.lines.pricing import offer
from solver.lines.problem import LinesProblem
from solver.master import Row
from solver.monitor import Monitor
import os
# A nudge towards the centre picks, among a pair's tight cuts, a Pareto-optimal one
# (Magnanti and Wong 1981).
NUDGE = 1e-4
_STABILISED_ROUNDS = int(os.environ.get("SR",12))
# A node stops cutting once a round closes less than this share of its gap.
_ROOT_PROGRESS, _NODE_PROGRESS = float(os.environ.get("RP",0.01)), float(os.environ.get("NP",0.2))
V=float(os.environ.get("V",1e-3))

class Tree:
    def __init__(self, problem: LinesProblem, monitor: Monitor):
        self.problem, self.monitor, self.master = problem, monitor, new_master(problem)
        self.design = DesignColumns(problem, self.master)
        self.savings = SavingColumns(problem, self.design, monitor)
        self.centre = self.anchor = self.design.centre()
        self.rounds = 0
        self.last = (-1, 0.0)

    def run(self) -> None:
        branch_and_cut(self.master, self, self.monitor)

    def cuts(self, point: Floats, depth: int, bound: float) -> list[Row]:
        self.rounds += 1
        (last_depth, last_bound), self.last = self.last, (depth, bound)
        rows = self.design.subtour_cuts(point)
        if not depth and self.rounds <= _STABILISED_ROUNDS:
            # In-out separation (Ben-Ameur and Neto 2007) keeps the first LPs from zigzagging.
            self.anchor = (self.anchor + point) / 2 if self.rounds > 1 else self.anchor
            found = self.savings.cuts(self.savings.free_changes, point, self.anchor, 1e-3)
            if found:
                return rows + [row for _, row in found]
        gap = min(self.monitor.objective, self.problem.baseline) - bound
        self.least = gap*float(os.environ.get("W",0))/max(1,len(self.savings.pairs))*bool(depth)
        wanted = gap * (_NODE_PROGRESS if depth else _ROOT_PROGRESS)
        if depth == last_depth and 0 <= bound - last_bound < wanted:
            self.last = (-1, 0.0)
            return []
        rows += self._saving_cuts(self.savings.free_changes, point, V)
        if os.environ.get("LAY") and depth and self.savings.has_changes:
            return rows + self._saving_cuts(self.savings.exact, point, V)
        network = point[self.design.network.all]
        if not rows and self.savings.has_changes and (network * (1 - network)).max() < 1e-6:
            return self._saving_cuts(self.savings.exact, point, 1e-3)
        return rows

    def enforce(self, point: Floats) -> list[Row]:
        lines = self.design.lines_at(point)
        if lines is None:
            return self.design.subtour_cuts(point)
        offer(self.problem, self.monitor, lines)
        return self._saving_cuts(self.savings.exact, point, 1e-5)

    def exclude(self, point: Floats) -> Row:
        return self.design.exclude(point)

    def _saving_cuts(self, network: Network, point: Floats, violation: float) -> list[Row]:
        capacity = point + NUDGE * (self.centre - point)
        return [row for _, row in self.savings.cuts(network, point, capacity, violation, self.least if violation>1e-4 else 0)]
