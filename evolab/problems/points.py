"""Bare points in objective space, for showing an archive or a sort without any search."""

from collections.abc import Sequence

from evolab.arrays import Array, Direction, Floats
from evolab.problems.encodings import Reals
from evolab.problems.problem import Problem


class Points(Problem):
    """A solution is its own objectives."""

    def __init__(
        self, objectives: int, maximize: Direction, names: Sequence[str] | None = None
    ) -> None:
        super().__init__(Reals([0] * objectives, 1), objectives, maximize, names)

    def measure(self, solutions: Array) -> Floats:
        return solutions.astype(float)

    def __repr__(self) -> str:
        return "given points"
