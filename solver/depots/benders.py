"""Generalised Benders with a valid cut.

The paper's cut (36) is a tangent to the concave sqrt(S), and cuts optimal designs off. A depot's
stock cost is convex and nondecreasing in the two roots sqrt(M) and sqrt(S), so the cut is taken in
those. Each root is submodular in the assignment, and polymatroid inequalities bound it from below.
"""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from solver.arrays import Floats
from solver.depots.problem import DepotProblem, Stock, order_quantity
from solver.hubs.columns import Allocation, new_master
from solver.hubs.search import SetSearch
from solver.master import Column, Row
from solver.monitor import Monitor

MOST_CHOICES = 60_000
# A tangent nearer to full storage would be too steep for the LP.
_FULLEST = 0.995


class StockCuts:
    def __init__(
        self,
        problem: DepotProblem,
        search: SetSearch,
        monitor: Monitor,
        take: Callable[[Sequence[int], Sequence[int]], None],
    ) -> None:
        self.problem, self.search, self.monitor, self.take = problem, search, monitor, take
        stock = problem.stock
        master = self.master = new_master(
            monitor, float(stock.serving.max(axis=1).sum() + stock.hub_cost.sum())
        )
        self.allocation = Allocation(master, problem.sites, stock.serving, serves_itself=False)
        self.hubs = self.allocation.hubs
        self.units = [
            math.sqrt(amounts.sum()) / 100 or 1.0 for amounts in (stock.mean, stock.variance)
        ]
        self.columns = [
            [master.add_column(Column(cost, False, highest=math.inf)) for cost in (0.0, 0.0, 1.0)]
            for _ in self.hubs
        ]
        """For each depot: its two roots, and its stock cost."""
        for depot, hub, served, (_, deviation, _) in zip(
            problem.sites.allowed, self.hubs, self.allocation.columns.T, self.columns, strict=True
        ):
            if stock.storage[depot] < math.inf and stock.headroom[depot]:
                most = stock.storage[depot] / stock.headroom[depot]
                master.rows.append(Row([deviation, hub], [self.units[1] / most, -1.0], 0.0))
                master.rows.append(
                    Row(np.r_[served, hub], np.r_[stock.variance / most**2, -1], 0.0)
                )

    def cuts_at(self, point: Floats) -> Iterator[Row]:
        stock, allocation = self.problem.stock, self.allocation
        yield from allocation.cuts_at(point)
        for place in np.flatnonzero(point[self.hubs] > 1e-6):
            depot, served, hub = (
                int(self.problem.sites.allowed[place]),
                allocation.columns[:, place],
                self.hubs[place],
            )
            order, roots = np.lexsort((stock.serving[:, depot], -point[served])), []
            for amounts, unit, column in zip(
                (stock.mean, stock.variance), self.units, self.columns[place][:2], strict=True
            ):
                steps = np.diff(np.sqrt(np.r_[0, amounts[order].cumsum()]))
                roots.append(float(steps @ point[served[order]] / point[hub]))
                yield Row(np.r_[served[order], column], np.r_[steps / unit, -1], 0.0)
            by_mean, by_deviation, constant = _tangent(stock, depot, *roots)
            values = (
                np.array([by_mean * self.units[0], by_deviation * self.units[1], 0, constant])
                / self.master.scale
            )
            yield Row(np.r_[self.columns[place], hub], values - (0, 0, 1, 0), 0.0)

    def best_point(self) -> Floats | None:
        design = self.monitor.design
        return self.allocation.point_of(design.hubs, design.allocation) if design else None

    def offer(self, point: Floats) -> None:
        if whole := self.allocation.design_at(point):
            self.take(*whole)
        self.search.price_near(self.allocation.openness(point))


def _tangent(
    stock: Stock, depot: int, root_mean: float, deviation: float
) -> tuple[float, float, float]:
    """The stock cost's slopes in the two roots, and its intercept."""
    order, holding, headroom = (
        stock.order_cost[depot],
        stock.holding_cost[depot],
        stock.headroom[depot],
    )
    if headroom:
        deviation = min(deviation, _FULLEST * stock.storage[depot] / headroom)
    quantity, by_deviation = (
        order_quantity(stock, depot, root_mean**2, deviation),
        holding * stock.safety[depot],
    )
    if quantity <= 0:
        return math.sqrt(2 * order * holding), by_deviation, 0.0
    by_mean, squeeze = (
        2 * order * root_mean / quantity,
        max(0.0, order * (root_mean / quantity) ** 2 - holding / 2),
    )
    if quantity == stock.storage[depot] - headroom * deviation:
        return by_mean, by_deviation + squeeze * headroom, -squeeze * stock.storage[depot]
    return by_mean, by_deviation, -squeeze * quantity
