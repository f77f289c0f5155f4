"""MOEA/D: cut the problem into many with one objective each, and let neighbours help each other.

Qingfu Zhang and Hui Li, "MOEA/D: A Multiobjective Evolutionary Algorithm Based on Decomposition".

Three remedies are on by default. The plain method is `normalize=False, aim_evenly=False`, with
`most_replaced` as large as `neighbours`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial, reduce
from itertools import count
from math import comb
from operator import lt, mul, sub
from typing import Any, NamedTuple

import numpy as np

from evolab import words
from evolab.algorithms.parts.making import Birth, making_of
from evolab.algorithms.parts.nursery import Nursery
from evolab.arrays import Floats, Indices, distances, read_only, simplex_grid
from evolab.operators.selection import two_of
from evolab.operators.variation import Operator
from evolab.options import function_of, whole_number
from evolab.pareto import INFINITE, beats, first_front
from evolab.problems import Problem
from evolab.steps import (
    Algorithm,
    Individual,
    Loop,
    Mark,
    Population,
    Roster,
    Search,
    Solutions,
    Step,
    Steps,
    frozen,
    runs_of,
)
from evolab.steps.algorithm import takes_several_objectives

Entries = Iterable[Any]  # one for each objective: a number, or an array of several members' numbers
Score = Callable[[Entries, Entries, Entries], Floats]  # of costs, weights and the ideal point

# With two objectives only one member aims at each end, and a front that is measured by its own
# ranges is slow to widen. So the ideal point lies this share of a range beyond the best values.
MARGIN = 0.05

MOEAD = Algorithm(
    "MOEA/D",
    """
    give each of N random members its own weights     # start
    repeat
      measure each objective's range on the front
      for each member
        cross two of its neighbours, and mutate       # crossover, mutation
        update the ideal: the best in each objective
        score the child by each neighbour's weights
          where it is better, it takes over           # takes over
          if that is nowhere, it dies                 # no use
    until it is time to stop                          # generation
    """,
    check=takes_several_objectives,
    largest_population=5000,
)


def evolve(search: Search, size: int, score: Score) -> Steps:
    nursery = Nursery(search)
    members = Members((yield from search.begin(size)), search, score)
    for _ in search.generations():
        members.measure_ranges()
        couples = (two_of(circle, search.rng) for circle in members.circles)
        for member, (first, second) in enumerate(nursery.expecting(couples, members)):
            birth = nursery.cross_and_mutate(members[first].solution, members[second].solution)
            child = search.evaluate_one(birth.child)
            members.update_ideal(child)
            old = members.scores.take(members.circles[member])
            new = score(child.costs, members.weights_around[member], members.ideal)
            yield members.take_over(member, child, birth, old, new)
        yield members.end_generation()


@runs_of(MOEAD)
def moead(
    problem: Problem,
    *,
    population: int = 100,
    generations: int = 250,
    seed: int | None = None,
    start: Step | None = None,
    initial: Solutions | None = None,
    neighbours: int = 20,
    crossover: Operator | None = None,
    mutation: Operator | None = None,
    mutation_rate: float | None = None,
    scoring: Callable[[Floats, Floats, Floats], float] | None = None,
    normalize: bool = True,
    aim_evenly: bool = True,
    most_replaced: int | None = None,
) -> Loop:
    """MOEA/D with Tchebycheff's score. `scoring(point, weights, ideal)` replaces that.

    With `normalize`, each weight is divided by its objective's range, so that units do not matter.
    With `aim_evenly`, it is the members' aims that are evenly spread and not their weights, which
    is the same for two objectives and much better for more. A child takes at most `most_replaced`
    places, nearest first. That is 2 with constraints or with over two objectives, where copies of
    one lucky child would wipe out whole parts of the front, and otherwise there is no limit.
    """
    whole_number("neighbours", neighbours, least=2)
    if most_replaced is not None:
        whole_number("most_replaced", most_replaced)
    score = tchebycheff if scoring is None else own_score(scoring)
    return partial(evolve, size=population, score=score)


def own_score(scoring: Callable[[Floats, Floats, Floats], float]) -> Score:
    """A student's function scores one point at a time, and gets copies."""
    function_of("scoring", scoring, "point", "weights", "ideal")

    def score(costs: Entries, weights: Entries, ideal: Entries) -> Floats:
        pairs = zip(*np.broadcast_arrays(np.array(costs).T, np.array(weights).T))
        scores = [scoring(point.copy(), row.copy(), np.array(ideal)) for point, row in pairs]
        return np.array(scores, dtype=float)

    return score


class Yardstick(NamedTuple):
    """What scores are measured with."""

    circles: list[Indices]  # each member's neighbours
    weights: Floats  # a row for each member
    ranges: Floats  # each weight is divided by its objective's
    ideal: Floats  # as costs


class Members(Roster):
    """Each member has weights, and for its neighbours those whose weights are most like its own."""

    def __init__(self, population: Population, search: Search, score: Score) -> None:
        super().__init__(population)
        self.search = search
        self.score = score
        self.costs = population.costs.copy()
        best = self.costs.min(axis=0)
        self.best: list[float] = np.minimum(search.recall("best_costs", best), best).tolist()
        grid = even_weights(len(population), len(best))
        nearest_first = distances(grid, grid).argsort(kind="stable")
        self._circles = read_only(nearest_first[:, : search.options["neighbours"]].copy())
        self.circles = list(self._circles)
        self.weights = read_only(aiming_at(grid) if search.options["aim_evenly"] else grid)
        self.most_replaced = search.options["most_replaced"]
        if self.most_replaced is None and (search.problem.constraints or len(best) > 2):
            self.most_replaced = 2
        self._useful_children = 0

    def measure_ranges(self) -> None:
        self.ranges = np.ones(len(self.best))
        self._margin = np.zeros(len(self.best))
        if self.search.options["normalize"]:
            self.ranges = ranges_of(self.costs, np.array(self.best))
            if len(self.best) == 2:
                self._margin = MARGIN * self.ranges
        self._weights_in_units = (self.weights / self.ranges).T
        self.weights_around = list(zip(*self._weights_in_units.take(self._circles, axis=1)))
        self._score_everyone()

    def update_ideal(self, child: Individual) -> None:
        if any(map(lt, child.costs, self.best)):
            self.best = list(map(min, self.best, child.costs))
            self._score_everyone()

    def _score_everyone(self) -> None:
        """Each by its own weights. The scores hold until the ideal point or the ranges change."""
        ideal = read_only(self.best - self._margin)
        self.yardstick = Yardstick(self.circles, self.weights, read_only(self.ranges), ideal)
        self.ideal: list[float] = ideal.tolist()
        self.scores = self.score(self.costs.T, self._weights_in_units, self.ideal)

    def take_over(
        self, member: int, child: Individual, birth: Birth, old: Floats, new: Floats
    ) -> Trial:
        """The child replaces neighbours for whom its `new` score is lower than the `old`.

        Only the largest shortfall counts, so a child can tie with a member that it dominates.
        Then it wins too.
        """
        circle = self.circles[member]
        before = self.population
        replaced: list[int] = []
        for k in (new <= old).nonzero()[0].tolist():
            slot = circle.item(k)
            if new[k] < old[k] or beats(child.costs, self[slot].costs):
                self.replace(slot, child)
                self.costs[slot] = child.costs
                self.scores[slot] = new[k]
                replaced.append(slot)
                if len(replaced) == self.most_replaced:
                    break
        self._useful_children += len(replaced) > 0
        return Trial(
            self.search.now,
            "takes over" if replaced else "no use",
            self.population,
            member=member,
            child=child,
            birth=birth,
            before=before,
            yardstick=self.yardstick,
            scores=(old, new),
            replaced=tuple(replaced),
        )

    def end_generation(self) -> Round:
        useful = self._useful_children
        self._useful_children = 0
        self.search.keep(best_costs=np.array(self.best))
        return Round(
            self.search.end,
            "generation",
            self.population,
            ideal=self.yardstick.ideal,
            useful_children=useful,
        )


def ranges_of(costs: Floats, best: Floats) -> Floats:
    """From the best value seen to the worst on the front; or if that is nothing, to the worst of all."""
    ranges = np.ones(len(best))
    for members in costs, costs[first_front(costs)]:
        usable = abs(members) < INFINITE
        reach = members.max(axis=0, where=usable, initial=-np.inf) - best
        ranges = np.where((reach > 1e-100) & (reach < INFINITE), reach, ranges)
    return ranges


def aiming_at(directions: Floats) -> Floats:
    """The weights whose best point lies in each direction from the ideal.

    >>> aiming_at(np.array([[0.5, 0.25, 0.25]])).tolist()
    [[0.2, 0.4, 0.4]]
    """
    return np.asarray(1 / directions / (1 / directions).sum(axis=1, keepdims=True))


def tchebycheff(costs: Entries, weights: Entries, ideal: Entries) -> Floats:
    """The largest weighted shortfall from the ideal point. Lower is better.

    >>> float(tchebycheff((3, 5), (0.75, 0.25), (1, 1)))
    1.5
    """
    shortfalls = map(sub, costs, ideal)
    largest: Floats = reduce(np.maximum, map(mul, weights, shortfalls))
    return largest


def even_weights(how_many: int, objectives: int) -> Floats:
    """Rows that add up to 1, from the coarsest grid with enough of them. None is quite 0."""
    steps = next(n for n in count(1) if comb(n + objectives - 1, n) >= how_many)
    grid = simplex_grid(objectives, steps)
    chosen = []
    room = np.where(grid.max(axis=1) == 1, 9.0, 2.0)  # the corners come first
    for _ in range(how_many):  # and then always the row that is furthest from those chosen
        chosen.append(int(room.argmax()))
        gaps = np.linalg.norm(grid - grid[chosen[-1]], axis=1)
        room = np.where((room == 9) & (gaps > 0), room, np.minimum(room, gaps))
    return np.asarray(np.maximum(grid[sorted(chosen)], 1e-6))


@frozen
class Trial(Step):
    member: int
    child: Individual
    birth: Birth
    before: Population
    yardstick: Yardstick
    scores: tuple[Floats, Floats]  # by each neighbour's weights: its own, and the child's
    replaced: tuple[int, ...]

    @property
    def neighbours(self) -> Indices:
        """The member itself first."""
        return self.yardstick.circles[self.member]

    @property
    def old_scores(self) -> Floats:
        return read_only(self.scores[0])

    @property
    def new_scores(self) -> Floats:
        return read_only(self.scores[1])

    @property
    def beaten(self) -> int:
        """How many neighbours."""
        contests = zip(self.new_scores, self.old_scores, (self.before[k] for k in self.neighbours))
        return sum(
            bool(new < old or (new == old and beats(self.child.costs, rival.costs)))
            for new, old, rival in contests
        )

    @property
    def weights(self) -> Floats:
        """A row for each neighbour."""
        return read_only(self.yardstick.weights[self.neighbours])

    @property
    def ranges(self) -> Floats:
        return self.yardstick.ranges

    @property
    def ideal(self) -> Floats:
        return self.yardstick.ideal

    @property
    def closest(self) -> int:
        """The nearest neighbour that the child replaces, or else the one it comes closest to."""
        if self.replaced:
            return int((self.neighbours == self.replaced[0]).argmax())
        loss = (self.new_scores - self.old_scores) / np.maximum(abs(self.old_scores), 1e-100)
        return int(loss.argmin())

    def explain(self) -> str:
        wins = self.beaten
        of_all = f"of {len(self.neighbours)} neighbours"
        if wins > len(self.replaced):
            verdict = f"beats {wins} {of_all}, and replaces the nearest {len(self.replaced)}"
        else:
            verdict = f"replaces {wins} {of_all}" if wins else f"beats none {of_all}"
        return f"Child {self.child.describe()} {verdict}. {self._example()}"

    def _example(self) -> str:
        k = self.closest
        rival = self.before[self.neighbours[k]]
        if self.child.violation or rival.violation:
            return self._on_constraints(self.child, rival).strip()
        if not self.is_finite(rival):
            return "An infinite value counts as very large."
        new, old = words.told_apart(self.new_scores[k], self.old_scores[k])
        tie = ", and dominance breaks the tie" if self.replaced and new == old else ""
        example = "The nearest in weights is" if self.replaced else "It comes closest to"
        return (
            f"{example} member {self.neighbours[k]}, whose weights {self.describe_weights(k)} "
            f"score it {new} against {old}{tie}."
        )

    def describe_weights(self, k: int) -> str:
        weights = words.point(self.weights[k], 3)
        if self.options["normalize"]:
            return f"{weights}, divided by the ranges {words.point(self.ranges, 3)},"
        return weights

    def is_finite(self, rival: Individual) -> bool:
        """Are the child and this rival both feasible, with scores that can be put in a sentence?"""
        return all(abs(cost) < INFINITE for cost in [*self.child.costs, *rival.costs, *self.ideal])

    def marks(self) -> list[Mark]:
        slot = int(self.neighbours[self.closest])
        marks = [Mark("chosen", self.before.take(self.neighbours), "neighbours")]
        if self.is_finite(self.before[slot]):
            marks += self._aim_and_contour(slot)
        return [
            *marks,
            Mark("mate", self.before[slot], f"member {slot}"),
            Mark("new", self.child, "child"),
        ]

    def _aim_and_contour(self, slot: int) -> list[Mark]:
        """From the ideal point to where the member's score ties in every objective, and beyond."""
        weights = self.weights[self.closest] / self.ranges
        shortfall = self.before.costs[slot] - self.ideal
        corner = self.ideal + (weights * shortfall).max() / weights
        signs = self.problem.signs
        marks = [
            Mark("ideal", np.array([self.ideal]) * signs, "ideal point"),
            Mark("link", np.array([self.ideal, corner]) * signs, "its aim"),
        ]
        if not self.options["scoring"]:
            marks.append(Mark("box", np.array([self.ideal, corner]) * signs, "scores better"))
        return marks

    def making(self) -> list[Step]:
        return making_of(self, self.birth)


@frozen
class Round(Step):
    ideal: Floats
    useful_children: int

    def explain(self) -> str:
        useful = words.count(self.useful_children, "child", "children")
        return f"Generation {self.generation} ends, after {useful} took over somewhere: {self._standing()}"
