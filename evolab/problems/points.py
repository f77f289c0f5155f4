"""Bare points in objective space, for showing an archive or a sort without any search."""

from evolab.arrays import Array, Direction, Floats
from evolab.problems.encodings import Reals
from evolab.problems.problem import Problem


class Points(Problem):
    """A solution is its own objectives."""

    def __init__(self, objectives: int, maximize: Direction) -> None:
        super().__init__(Reals([0] * objectives, 1), objectives, maximize)

    def measure(self, solutions: Array) -> Floats:
        return solutions.astype(float)

    def __repr__(self) -> str:
        return "given points"
