"""Lesson 14: NSGA-III's directions and niches."""

from itertools import product

import numpy as np

from evolab.algorithms.fpga import fpga
from evolab.algorithms.nsga3.geometry import reference_directions, turns
from evolab.archives import Archive
from evolab.arrays import Floats, Indices, Point, Random, simplex_grid
from evolab.course.checking.cases import random_points, some_objectives
from evolab.course.checking.forms import NUMBER, NUMBERS, Form, set_of
from evolab.course.checking.task import Case, Function, FunctionTask, HandTask
from evolab.problems import dtlz
from evolab.steps import Population, Run

SURVIVORS = np.array([3, 0, 1, 0])
CANDIDATES = [4, 3, 3, 1]
PLACES = 4
# Rounded, since 1 - 1/3 and 2/3 differ in the last digit, and would be sorted apart.
DIRECTION = Form("a direction", lambda row: tuple(round(x, 9) for x in NUMBERS.tidy(row)))


def filled() -> Indices:
    niches = np.repeat(np.arange(len(CANDIDATES)), CANDIDATES)
    order, _ = turns(niches, np.zeros(len(niches)), SURVIVORS, np.random.default_rng(0))
    return np.asarray(SURVIVORS + np.bincount(niches[order[:PLACES]], minlength=len(CANDIDATES)))


def grid(objectives: int, divisions: int, keeps: Function = np.size) -> list[Floats]:
    return [row for row in simplex_grid(objectives, divisions) if keeps(row)]


def random_directions(rng: Random, size: int) -> Case:
    point, *directions = random_points(rng, size + 3, some_objectives(rng, size))
    return point, [one for one in directions if any(one)] or [tuple(1 for _ in point)]


def along(point: Point, directions: list[Point]) -> Floats:
    """The furthest along a line is the nearest to it."""
    lines = np.array(directions, dtype=float)
    return np.asarray(lines @ np.array(point, dtype=float) / np.linalg.norm(lines, axis=1))


def nearest_lines(point: Point, directions: list[Point]) -> list[int]:
    reach = along(point, directions)
    return [int(k) for k in np.flatnonzero(reach >= reach.max() * (1 - 1e-12))]


def without_dividing(point: Point, directions: list[Point], power: float) -> int:
    lines = np.array(directions, dtype=float)
    feet = (lines @ point / np.linalg.norm(lines, axis=1) ** power)[:, None] * lines
    return int(np.linalg.norm(point - feet, axis=1).argmin())


def thinning_niches(associate: Function) -> Run:
    directions = reference_directions(10, 3)

    class FullestNiche(Archive):
        reason = "it is the furthest out of the {} in your fullest niche"

        def evict(self, crowd: Population) -> tuple[int, float]:
            niches = np.array([int(associate(costs, directions)) for costs in crowd.costs])
            rows = np.flatnonzero(niches == np.bincount(niches).argmax())
            return int(rows[np.linalg.norm(crowd.costs[rows], axis=1).argmax()]), len(rows)

    problem = dtlz(2, variables=4)
    return fpga(problem, population=12, archive=10, generations=20, seed=1, policy=FullestNiche)


def random_niches(rng: Random, size: int) -> Case:
    survivors, candidates = (
        rng.integers(4 if size < 7 else 30, size=size + 1),
        rng.integers(3, size=size + 1),
    )
    candidates[rng.integers(size + 1)] += 1
    return survivors.tolist(), candidates.tolist()


def emptiest(survivors: list[int], candidates: list[int]) -> list[int]:
    waiting = [k for k, how_many in enumerate(candidates) if how_many]
    return [k for k in waiting if survivors[k] == min(survivors[j] for j in waiting)]


TASKS = [
    HandTask(
        name="filled_niches",
        form=NUMBERS,
        answer=filled,
        mistakes={
            "Those are the new places alone. Add the survivors from whole fronts.": [0, 2, 1, 1],
            "It does not go round the niches in turn. The emptiest always takes the next.": [
                4,
                1,
                2,
                1,
            ],
            "Niche 3 has only one candidate, so it can take only one place.": [3, 2, 1, 2],
            "A niche that has taken a place is no longer as empty. Count again each time.": [
                3,
                3,
                1,
                1,
            ],
        },
        hints=[
            "Give out one place at a time, and update both rows after each.",
            "A niche with no candidate left is passed over, however empty it is.",
        ],
    ),
    FunctionTask(
        name="directions",
        parameters=["objectives", "divisions"],
        form=set_of(DIRECTION, "a list of directions, in any order"),
        reference=simplex_grid,
        edge_cases=[*product(range(1, 6), repeat=2), (2, 10), (3, 7), (3, 10), (2, 49), (6, 2)],
        random_case=lambda rng, size: (int(rng.integers(1, 4)), size),
        own_versions=["simplex_grid", "reference_directions", "even_weights"],
        mistakes={
            "Those are whole numbers. Divide each by `divisions`, so that they add up to 1.": (
                lambda objectives, divisions: simplex_grid(objectives, divisions) * divisions
            ),
            "The corners are missing: one objective can get all of the 1.": (
                lambda objectives, divisions: grid(objectives, divisions, lambda row: row.max() < 1)
            ),
            "A share can be 0.": lambda objectives, divisions: grid(objectives, divisions, np.all),
            "The order within a direction matters: (0, 1) and (1, 0) are two.": (
                lambda objectives, divisions: grid(
                    objectives, divisions, lambda row: all(np.diff(row) >= 0)
                )
            ),
            "Fractions that should add up to 1 can miss it by rounding. Count in whole steps.": (
                lambda objectives, divisions: grid(
                    objectives, divisions, lambda row: sum(row.tolist()) == 1
                )
            ),
        },
        hints=[
            "Share out `divisions` whole steps, and divide only at the end.",
            "The first objective can take from 0 to all of the steps. The rest share what is left.",
            "`itertools.product` and a test of the sum will do too.",
        ],
    ),
    FunctionTask(
        name="associate",
        parameters=["point", "directions"],
        form=NUMBER,
        reference=lambda point, directions: along(point, directions).argmax(),
        alternatives=nearest_lines,
        edge_cases=[((1, 2), [(1, 0)]), ((5, 4), [(6, 2), (1, 1)]), ((0, 0), [(1, 0), (0, 1)])],
        random_case=random_directions,
        lengths=["point", "directions"],
        own_versions=["evolab.algorithms"],
        mistakes={
            "You measured to the tip of each direction. Measure to its whole line.": (
                lambda point, lines: np.linalg.norm(np.subtract(lines, point), axis=1).argmin()
            ),
            "A longer direction has a larger dot product. Divide by its length.": (
                lambda point, lines: np.dot(lines, point).argmax()
            ),
            "That holds only for directions of length 1. Divide s · w by w · w.": (
                lambda point, lines: without_dividing(point, lines, power=0)
            ),
            "Divide s · w by w · w, which is the square of the length.": (
                lambda point, lines: without_dividing(point, lines, power=1)
            ),
            "That is the furthest line. The point goes to the nearest.": (
                lambda point, lines: along(point, lines).argmin()
            ),
        },
        hints=[
            "The lesson's formula first finds the place on the line that is nearest to the point.",
            "`min(range(len(directions)), key=...)` gives a position.",
        ],
        in_action=thinning_niches,
    ),
    FunctionTask(
        name="next_niche",
        parameters=["survivors", "candidates"],
        form=NUMBER,
        reference=lambda survivors, candidates: emptiest(survivors, candidates)[0],
        alternatives=emptiest,
        edge_cases=[([0], [1]), ([0, 5], [0, 1]), ([2, 1], [1, 1]), ([0, 10**12], [0, 1])],
        random_case=random_niches,
        planted=True,
        mistakes={
            "A niche with no candidate cannot take a place, however empty it is.": (
                lambda survivors, _: np.argmin(survivors)
            ),
            "Only survivors make a niche full. Its candidates have no place yet.": (
                lambda survivors, waiting: emptiest(np.add(survivors, waiting).tolist(), waiting)[0]
            ),
            "The niche with the fewest survivors goes first, not the one with most candidates.": (
                lambda _, candidates: np.argmax(candidates)
            ),
            "That is a position among the niches that have candidates. Count among them all.": (
                lambda survivors, waiting: np.argmin(np.compress(waiting, survivors))
            ),
        },
        hints=[
            "One of its arguments is never used.",
            "What if the emptiest niche has nobody waiting?",
        ],
    ),
]
