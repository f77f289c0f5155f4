"""Small random inputs, in whole numbers so that a student can check them by hand."""

from collections.abc import Sequence

from evolab.arrays import Random

Point = tuple[float, ...]


def random_points(rng: Random, count: int, objectives: int = 2, below: int = 6) -> list[Point]:
    return [tuple(row) for row in rng.integers(below, size=(count, objectives)).tolist()]


def random_front(rng: Random, count: int, below: int = 20) -> list[Point]:
    """Points of two objectives, none of which covers another, in no particular order."""
    f1, f2 = (sorted(rng.choice(below, count, replace=False).tolist()) for _ in range(2))
    return [(f1[k], f2[-1 - k]) for k in rng.permutation(count)]


def numbered(points: Sequence[Point], name: str = "points") -> dict[str, Point]:
    return {f"{name}[{k}]": point for k, point in enumerate(points)}
