"""Ways to choose who leaves a full archive."""

import math

import numpy as np
from numpy.typing import ArrayLike

from evolab.archives.archive import Archive
from evolab.archives.offer import Offer
from evolab.arrays import Array, Direction
from evolab.pareto import crowding
from evolab.steps import Population


class Unbounded(Archive):
    """Nobody ever has to go, so it holds exactly the non-dominated points of all it was offered."""

    def __init__(self, *, maximize: Direction = False) -> None:
        super().__init__(1, maximize=maximize)
        self.capacity = math.inf


class NearestInObjectives(Archive):
    """FPGA's FUC: the newcomer replaces the member nearest to it in objective space.

    Nothing protects an extreme, and the archive can get worse.
    """

    reason = "it is the nearest in objective space, {} away"

    def evict(self, crowd: Population) -> tuple[int, float]:
        return nearest_to_last(crowd.costs)


class NearestInDecisions(Archive):
    """Gong and Zhou's super individual archive: the newcomer replaces the most similar solution."""

    reason = "it is the nearest in decision space, {} away"

    def evict(self, crowd: Population) -> tuple[int, float]:
        return nearest_to_last(crowd.solutions.astype(float))

    def offer(self, point: ArrayLike, solution: ArrayLike | None = None) -> Offer:
        if solution is None:
            raise TypeError("This archive compares solutions, so call offer(point, solution).")
        return super().offer(point, solution)


class Crowding(Archive):
    """Whoever has the smallest crowding distance goes, even the newcomer. Extremes stay."""

    reason = "it has the smallest crowding distance, {}"

    def evict(self, crowd: Population) -> tuple[int, float]:
        room = crowding(crowd.costs)
        row = len(room) - 1 - int(room[::-1].argmin())  # in a tie, the newest
        return row, float(room[row])


def nearest_to_last(rows: Array) -> tuple[int, float]:
    squares = np.square(rows[:-1] - rows[-1]).sum(axis=1)
    return int(squares.argmin()), math.sqrt(squares.min())
