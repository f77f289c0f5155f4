"""A drill: a small case made up on the spot, in which the student makes the algorithm's moves.

It is a generator. It yields a `Turn`, is sent the right move that was made, and at last returns
the finished picture. What is right is decided by the algorithm's own code.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from string import ascii_uppercase
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from evolab.archives import Archive
from evolab.arrays import Floats, Random
from evolab.problems import Problem
from evolab.problems.points import Points
from evolab.steps import Individual, Population
from evolab.views.board import Axes, Chart
from evolab.views.drawing.canvas import Rectangle, better
from evolab.views.drawing.palette import STYLES
from evolab.words import listed, number

LETTERS = ascii_uppercase
SIDE = 10  # cases are made of whole numbers up to this, so that they can be worked in the head
MEMBER = STYLES["front"]._replace(size=7)
CENTRE, LEFT, RIGHT = ((left, 0.115, 0.4, 0.8) for left in (0.3, 0.075, 0.58))  # square


class Judgement(NamedTuple):
    right: bool
    reason: str  # for a wrong move, why not; it does not give the right one away


class Turn(NamedTuple):
    prompt: str
    charts: list[Chart]
    moves: Mapping[str, Judgement]  # each is a button, and a piece of that name can be clicked


Drill: TypeAlias = Generator[Turn, str, Turn]


class Setting(NamedTuple):
    """What a drill takes from the student's run, so that the rules practised are that run's."""

    problem: Problem
    options: Mapping[str, Any]
    kinds: frozenset[str]  # of step
    archive: Archive | None = None  # given in place of a run


class Topic(NamedTuple):
    name: str
    suits: Callable[[Setting], object]
    drill: Callable[[Setting, Random], Drill]
    last: bool  # in the menu, since it is not the algorithm's own idea


TOPICS: list[Topic] = []
Maker: TypeAlias = Callable[[Setting, Random], Drill]


def practises(
    name: str, *kinds: str, when: Callable[[Setting], object] = bool, last: bool = False
) -> Callable[[Maker], Maker]:
    """Register a drill for any algorithm that declares all these kinds of step."""

    def suits(setting: Setting) -> object:
        return setting.kinds.issuperset(kinds) and when(setting)

    def register(drill: Maker) -> Maker:
        TOPICS.append(Topic(name, suits, drill, last))
        return drill

    return register


def choice_among(
    answer: float, slips: Iterable[tuple[float, str]], reason: str, digits: int = 3
) -> dict[str, Judgement]:
    """The answer among the results of some usual slips, in order of size."""
    moves = {number(value, digits): Judgement(False, why) for value, why in slips}
    moves[number(answer, digits)] = Judgement(True, reason)
    return dict(sorted(moves.items(), key=lambda move: float(move[0])))


class Squared:
    """Squared paper, with the names and directions of a problem's first two objectives."""

    def __init__(self, setting: Setting) -> None:
        problem = setting.problem
        has_two = (problem.objective_count or 0) >= 2
        maximize = problem.maximize[:2] if has_two else problem.maximize[0]
        self.problem = Points(2, maximize, problem.objective_names[:2] if has_two else None)

    def points(self, costs: ArrayLike) -> Population:
        """From places on the paper as they would be if both objectives were minimised."""
        places = np.array(costs, dtype=float).reshape(-1, 2)
        return self.problem.population_of(np.where(self.problem.maximize, SIDE - places, places))

    def chart(self, where: Rectangle = CENTRE) -> Chart:
        labels = list(map(better, self.problem.objective_names, self.problem.maximize))
        limits = -0.7, SIDE + 0.7
        return Chart(Axes(where, limits, limits, xlabel=labels[0], ylabel=labels[1]))

    def why_not_dominate(self, one: Individual, other: Individual) -> str:
        worse = [
            name
            for name, mine, theirs in zip(self.problem.objective_names, one.costs, other.costs)
            if mine > theirs
        ]
        return f"it is worse in {listed(worse)}" if worse else "they are equal"


def scattered(rng: Random, how_many: int, low: int = 0, high: int = SIDE) -> Floats:
    """Different places on the paper."""
    side = high - low + 1
    cells = rng.choice(side**2, how_many, replace=False)
    return np.array(np.add(np.divmod(cells, side), low).T, dtype=float)


def on_a_front(rng: Random, how_many: int) -> Floats:
    """From one corner of the paper to the other, so that both ranges are its side."""
    inner = np.arange(1, SIDE)
    x, y = (np.sort(rng.choice(inner, how_many - 2, replace=False)) for _ in range(2))
    return np.column_stack([[0, *x, SIDE], [SIDE, *y[::-1], 0]]).astype(float)


def names_of(rows: Iterable[int], names: Sequence[str] = LETTERS) -> str:
    return listed([names[row] for row in sorted(rows)], 12)
