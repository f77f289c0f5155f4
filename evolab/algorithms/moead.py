"""MOEA/D: cut the problem into many with one objective each, and let neighbours help each other.

Qingfu Zhang and Hui Li, "MOEA/D: A Multiobjective Evolutionary Algorithm Based on Decomposition".
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import combinations, count
from math import comb

import numpy as np

from evolab import words
from evolab.algorithms.parts.breeding import variation_of
from evolab.arrays import Floats, Indices, distances, read_only
from evolab.operators.selection import two_of
from evolab.operators.variation import Operator
from evolab.options import function_of, whole_number
from evolab.pareto import INFINITE
from evolab.problems import Problem
from evolab.steps import (
    Algorithm,
    Individual,
    Loop,
    Mark,
    Population,
    Roster,
    Search,
    Step,
    Steps,
    frozen,
    runs_of,
)
from evolab.steps.algorithm import takes_several_objectives

Score = Callable[[Floats, Floats, Floats], Floats]  # of costs, weights and the ideal point

MOEAD = Algorithm(
    "MOEA/D",
    """
    give each of N random members its own weights     # start
    repeat
      for each member
        cross two of its neighbours, and mutate
        update the ideal: the best in each objective
        score the child by each neighbour's weights
          where it is better, it takes over           # takes over
          if that is nowhere, it dies                 # no use
    until it is time to stop                          # generation
    """,
    check=takes_several_objectives,
    largest_population=5000,
)


def evolve(search: Search, size: int, neighbours: int, score: Score) -> Steps:
    variation = variation_of(search)
    members = Members((yield from search.begin(size)), neighbours)
    ideal = search.recall("ideal", members.costs.min(axis=0))
    for _ in search.generations():
        useful_children = 0
        for member, (circle, weights) in enumerate(members.neighbourhoods):
            first, second = two_of(circle, search.rng)
            genes = variation.child(members[first].solution, members[second].solution, search.rng)
            child = search.evaluate_one(genes)
            costs = np.array(child.costs)
            ideal = np.minimum(ideal, costs)
            old = score(members.costs.take(circle, axis=0), weights, ideal)
            new = score(costs, weights, ideal)
            trial = members.take_over(search, member, child, ideal, old, new)
            useful_children += trial.kind == "takes over"
            yield trial
        search.keep(ideal=ideal)
        yield Round(search.end, "generation", members.population, ideal, useful_children)


@runs_of(MOEAD)
def moead(
    problem: Problem,
    *,
    population: int = 100,
    generations: int = 250,
    seed: int | None = None,
    start: Step | None = None,
    neighbours: int = 20,
    crossover: Operator | None = None,
    mutation: Operator | None = None,
    mutation_rate: float | None = None,
    scoring: Callable[[Floats, Floats, Floats], float] | None = None,
) -> Loop:
    """MOEA/D with Tchebycheff's score. `scoring(point, weights, ideal)` replaces that.

    The weights apply to the objectives as they are, so give those similar ranges.
    """
    whole_number("neighbours", neighbours, least=2)
    score = tchebycheff if scoring is None else own_score(scoring)
    return partial(evolve, size=population, neighbours=neighbours, score=score)


def own_score(scoring: Callable[[Floats, Floats, Floats], float]) -> Score:
    """A student's function scores one point at a time, and gets copies."""
    function_of("scoring", scoring, "point", "weights", "ideal")

    def score(costs: Floats, weights: Floats, ideal: Floats) -> Floats:
        pairs = zip(*np.broadcast_arrays(costs, weights))
        scores = [scoring(point.copy(), row.copy(), ideal.copy()) for point, row in pairs]
        return np.array(scores, dtype=float)

    return score


class Members(Roster):
    """Each member has weights, and for its neighbours those whose weights are most like its own."""

    def __init__(self, population: Population, neighbours: int) -> None:
        super().__init__(population)
        self.costs = population.costs.copy()
        weights = even_weights(len(population), self.costs.shape[1])
        circles = distances(weights, weights).argsort(kind="stable")[:, :neighbours].copy()
        self.neighbourhoods = list(zip(read_only(circles), read_only(weights[circles])))

    def take_over(
        self,
        search: Search,
        member: int,
        child: Individual,
        ideal: Floats,
        old: Floats,
        new: Floats,
    ) -> Trial:
        """The child replaces each neighbour for whom its `new` score is lower than the `old`."""
        circle, weights = self.neighbourhoods[member]
        before = self.population
        beaten = circle[new < old].tolist()
        for slot in beaten:
            self.replace(slot, child)
            self.costs[slot] = child.costs
        return Trial(
            search.now,
            "takes over" if beaten else "no use",
            self.population,
            member=member,
            child=child,
            before=before,
            neighbours=circle,
            weights=weights,
            ideal=ideal,
            old_scores=old,
            new_scores=new,
        )


def tchebycheff(costs: Floats, weights: Floats, ideal: Floats) -> Floats:
    """The largest weighted shortfall from the ideal point. Lower is better.

    >>> float(tchebycheff(np.array([3, 5]), np.array([0.75, 0.25]), np.array([1, 1])))
    1.5
    """
    return np.asarray((weights * (costs - ideal)).max(axis=-1))


def even_weights(how_many: int, objectives: int) -> Floats:
    """Rows that add up to 1, from the coarsest grid with enough of them. None is quite 0."""
    steps = next(n for n in count(1) if comb(n + objectives - 1, n) >= how_many)
    bars = np.array(list(combinations(range(steps + objectives - 1), objectives - 1)))
    grid = (np.diff(bars, prepend=-1, append=steps + objectives - 1) - 1) / steps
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
    before: Population
    neighbours: Indices  # the member itself first
    weights: Floats  # a row for each neighbour
    ideal: Floats  # as costs
    old_scores: Floats
    new_scores: Floats

    @property
    def closest(self) -> int:
        """The neighbour for whom the child does best, by comparison."""
        return int((self.new_scores / np.maximum(self.old_scores, 1e-100)).argmin())

    def explain(self) -> str:
        k = self.closest
        wins = int((self.new_scores < self.old_scores).sum())
        digits = words.digits_to_tell_apart([self.new_scores[k]], [self.old_scores[k]])
        new, old = (
            words.number(scores[k], digits) for scores in (self.new_scores, self.old_scores)
        )
        rival = self.before[self.neighbours[k]]
        verdict = f"replaces {wins}" if wins else "beats none"
        return f"Child {self.child.describe()} {verdict} of {len(self.neighbours)} neighbours. " + (
            self._on_constraints(self.child, rival).strip()
            or f"Its best case is member {self.neighbours[k]}, whose weights "
            f"{words.point(self.weights[k].round(2))} score it {new} against {old}."
        )

    def marks(self) -> list[Mark]:
        slot = int(self.neighbours[self.closest])
        signs = self.problem.signs
        marks = [Mark("chosen", self.before.take(self.neighbours), "neighbours")]
        if self.old_scores[self.closest] < INFINITE / 1e9 and abs(self.ideal).max() < INFINITE:
            heading = 1 / self.weights[self.closest]  # where all weighted shortfalls are equal
            reach = (
                1.3 * np.linalg.norm(self.before.costs[slot] - self.ideal) / np.linalg.norm(heading)
            )
            ray = np.array([self.ideal, self.ideal + reach * heading]) * signs
            marks.append(Mark("link", ray, f"member {slot}'s aim"))
        return [
            *marks,
            Mark("mate", self.before[slot], f"member {slot}"),
            Mark("new", self.child, "child"),
        ]


@frozen
class Round(Step):
    ideal: Floats
    useful_children: int

    def explain(self) -> str:
        useful = words.count(self.useful_children, "child", "children")
        return f"Generation {self.generation} ends, after {useful} took over somewhere: {self._standing()}"
