"""One thread of ALNS: cycles of annealing that grow longer, so that any moment is fit to stop."""

import math
from collections.abc import Callable

from solver.lines.plan import Plan
from solver.lines.search.annealing import BEST_SAVING, MOVES_PER_ITERATION, anneal, new_walk
from solver.lines.search.saving import Pricer
from solver.lines.search.space import SAVING, Space
from solver.randomness import Stream
from solver.stopping import Quota

# Temperatures, as shares of the saving that one stop brings on average.
_HOT, _WARM, _COLD = 0.25, 0.06, 0.01
_FIRST_CYCLE, _GROWTH, _LONGEST_CYCLE_PER_STOP = 30, 1.3, 150
_EFFORT_PER_SLICE = 6e7


class Chain:
    def __init__(
        self, space: Space, plan: Plan, stream: Stream, quota: Quota, keep: Callable[[Plan], object]
    ):
        self.space, self.quota, self.keep = space, quota, keep
        self.walk = new_walk(stream, plan)
        self.exact = space.pricer()
        self.rough = self.exact if space.rough_demand is space.demand else space.pricer(rough=True)
        self.best = plan.copy()
        self.best_saving = float(space.price_as_is(self.exact, plan)[SAVING])
        self.stops = int(space.limits.most[space.limits.first_free :].sum())
        self.cycles = 0

    def run(self) -> None:
        while not self.quota.spent():
            self.cycle()

    def cycle(self) -> None:
        """Every other cycle reworks the best design; the rest melt it and start afresh."""
        grown = _FIRST_CYCLE * _GROWTH ** min(self.cycles, 200)
        length = math.ceil(min(grown, _LONGEST_CYCLE_PER_STOP * self.stops))
        heat = _HOT if self.cycles % 2 else _WARM
        if heat == _WARM:
            self.walk.current[:] = self.best
        self.cycles += 1
        self._cool(self.rough, length, heat, _COLD)
        if self.rough is not self.exact:
            cheaper = self.space.effort(self.rough) / self.space.effort(self.exact)
            self.walk.current[:] = self.walk.best
            self._cool(self.exact, math.ceil(length * cheaper / 2), _COLD / 2, _COLD / 10)

    def _cool(self, pricer: Pricer, length: int, heat: float, final_heat: float) -> None:
        space, walk = self.space, self.walk
        per_slice = max(1, int(_EFFORT_PER_SLICE / space.effort(pricer) / MOVES_PER_ITERATION))
        cooling, heat = (final_heat / heat) ** (1 / length), heat / self.stops
        walk.numbers[BEST_SAVING] = -math.inf
        while length and not self.quota.spent():
            steps = int(min(length, per_slice, self.quota.left))
            scale = self.best_saving or space.problem.baseline * 1e-4 or 1.0
            found = anneal(pricer, space.limits, space.sites, walk, steps, scale, heat, cooling)
            self.quota.count(steps, found if found >= 0 and self._note_best() else -1)
            heat, length = heat * cooling**steps, length - steps

    def _note_best(self) -> bool:
        saved = float(self.space.price_as_is(self.exact, self.walk.best)[SAVING])
        if saved <= self.best_saving:
            return False
        self.best, self.best_saving = self.walk.best.copy(), saved
        self.keep(self.best)
        return True
