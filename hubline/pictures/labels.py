"""Puts names beside their dots so that none collides, moving one away on a leader if need be."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats

_DIRECTIONS = (0, 180, 90, 270, 35, 325, 145, 215, 65, 295, 115, 245)
_DISTANCES = (1.5, 9, 18, 30, 46, 66)


class Label(NamedTuple):
    centre: tuple[float, float]
    leader: tuple[float, float] | None
    """Where a line from the dot meets the label."""


def place_labels(
    dots: Floats, sizes: Sequence[tuple[float, float]], track: Floats, frame: Sequence[float]
) -> list[Label | None]:
    """`dots` has rows of x, y and radius, the most important first. `track` is points to avoid."""
    taken = np.column_stack([dots[:, :2] - dots[:, 2:], dots[:, :2] + dots[:, 2:]])
    labels: list[Label | None] = []
    for (x, y, radius), (width, height) in zip(dots.tolist(), sizes, strict=True):
        best, least = None, math.inf
        for distance in _DISTANCES:
            for turn in map(math.radians, _DIRECTIONS if distance < least else ()):
                dx, dy = math.cos(turn), math.sin(turn)
                reach = radius / max(abs(dx), abs(dy)) + distance
                near = x + dx * reach, y + dy * reach
                side = np.clip((dx * 2, dy * 2), -1, 1)
                centre = near[0] + side[0] * width / 2, near[1] + side[1] * height / 2
                box = np.tile(centre, 2) + np.array([-width, -height, width, height]) / 2
                inside = (box[:2] >= frame[:2]).all() and (box[2:] <= frame[2:]).all()
                if not inside or ((taken[:, :2] < box[2:]) & (taken[:, 2:] > box[:2])).all(1).any():
                    continue
                cost = distance + 3 * ((track > box[:2] - 2) & (track < box[2:] + 2)).all(1).sum()
                if cost < least:
                    best, least = (Label(centre, near if distance > 2 else None), box), cost
        labels.append(best and best[0])
        if best:
            taken = np.vstack([taken, best[1]])
            if best[0].leader:
                track = np.vstack([track, np.linspace((x, y), best[0].leader, 8)])
    return labels
