"""Greedy construction (Martins de Sá 2015, chapter 3), with GRASP's randomised choice."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solver.arrays import Floats, Integers
from solver.lines.plan import LENGTH, Plan
from solver.lines.search.saving import Pricer
from solver.lines.search.space import COST, FAULTS, PAIR, SAVING, Space

_EFFORT_PER_STEP = 1e8


@dataclass
class Builder:
    space: Space
    pricer: Pricer
    generator: np.random.Generator
    hurry: Callable[[], bool]
    """Once true, only the stations that a line cannot do without are added, from few sites."""
    looseness: float = 0.0
    """How far below the best score a choice may be, as a share of the scores' range."""
    effort: float = _EFFORT_PER_STEP

    def build(self) -> Plan:
        """Every line is long enough. The budget is kept where a greedy choice can keep it."""
        limits, plan = self.space.limits, self.space.limits.cores.copy()
        for line in self.space.free_lines:
            while plan[line, LENGTH] < limits.fewest[line]:
                edits = self._openings(plan, [line]) if plan[line, LENGTH] else self._pairs(line)
                prices, scores = self._score(plan, edits)
                added = 1 if plan[line, LENGTH] else 2
                # Each stop that is still owed keeps its share of the budget.
                share = 1 - ((limits.fewest - plan[:, LENGTH]).sum() - added) / limits.fewest.sum()
                fewest_faults = prices[:, FAULTS] == prices[:, FAULTS].min()
                usable = fewest_faults & (prices[:, COST] <= limits.budget * share)
                if not usable.any():
                    usable, scores = fewest_faults, -prices[:, COST]
                plan = self._choose(plan, edits[usable], scores[usable])
        return self.extend(plan)

    def extend(self, plan: Plan) -> Plan:
        """Adds stations while one is required, or is affordable and saves time."""
        limits = self.space.limits
        while not self.hurry():
            lines = [
                line for line in self.space.free_lines if plan[line, LENGTH] < limits.most[line]
            ]
            edits = self._openings(plan, lines)
            prices, scores = self._score(plan, edits)
            faults = self.space.price_as_is(self.pricer, plan)[FAULTS]
            usable = prices[:, FAULTS] < faults
            if not usable.any():
                usable = (prices[:, COST] <= limits.budget) & (prices[:, FAULTS] == faults)
                usable &= scores > 0
            if not usable.any():
                break
            plan = self._choose(plan, edits[usable], scores[usable])
        return plan

    def _affordable_edits(self) -> int:
        return 16 if self.hurry() else max(16, int(self.effort / self.space.effort(self.pricer)))

    def _openings(self, plan: Plan, lines: list[int]) -> Integers:
        sites, longest = self.space.sites.everywhere, int(plan[:, LENGTH].max())
        affordable = self._affordable_edits() // max(1, len(lines))
        if longest + affordable < len(sites):
            sample = self.generator.choice(sites, longest + affordable, replace=False)
            sites = np.union1d(sample, np.intersect1d(self.space.limits.require, sites))
        return self.space.openings(plan, lines, sites, max(1, affordable // max(1, len(sites))))

    def _pairs(self, line: int) -> Integers:
        pairs = np.argwhere(np.triu(self.space.problem.allowed_segments))
        if len(pairs) > self._affordable_edits():
            pairs = pairs[self.generator.integers(len(pairs), size=self._affordable_edits())]
        return np.column_stack([np.tile([PAIR, line], (len(pairs), 1)), pairs])

    def _score(self, plan: Plan, edits: Integers) -> tuple[Floats, Floats]:
        """Time saved for the money where money is short, and otherwise time saved."""
        before = self.space.price_as_is(self.pricer, plan)
        prices = self.space.price(self.pricer, plan, edits)
        gain = prices[:, SAVING] - before[SAVING] * (1 + 1e-6)
        budget = self.space.limits.budget
        if not 0 < budget < np.inf:
            return prices, gain
        # A stop is scarce too, so it is priced at no less than a part of its share of the budget.
        floor = budget / self.space.limits.most.sum() / 2
        return prices, gain / (np.maximum(prices[:, COST] - before[COST], 0) + floor)

    def _choose(self, plan: Plan, edits: Integers, scores: Floats) -> Plan:
        close = np.flatnonzero(scores >= scores.max() - self.looseness * np.ptp(scores))
        chosen = self.generator.choice(close) if self.looseness else close[0]
        return self.space.edited(self.pricer, plan, edits[chosen])
