"""MOEA/D: cut the problem into many with one objective each, and let neighbours help each other.

Qingfu Zhang and Hui Li, "MOEA/D: A Multiobjective Evolutionary Algorithm Based on Decomposition".
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import combinations, count
from math import comb

import numpy as np

from evolab import words
from evolab.arrays import Floats, Indices, distances, read_only
from evolab.operators.selection import another, any_of
from evolab.operators.variation import Operator, Variation
from evolab.options import function_of, whole_number
from evolab.pareto import INFINITE
from evolab.problems import Problem
from evolab.steps import (
    Algorithm,
    Individual,
    Mark,
    Population,
    Roster,
    Run,
    Search,
    Step,
    Steps,
    frozen,
)
from evolab.steps.algorithm import takes_several_objectives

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
) -> Run:
    """MOEA/D with Tchebycheff's score. `scoring(point, weights, ideal)` replaces that.

    The weights apply to the objectives as they are, so give those similar ranges.
    """
    arguments = dict(locals())

    def evolve(search: Search) -> Steps:
        rng, variation = (
            search.rng,
            Variation(problem.encoding, crossover, mutation, 1, mutation_rate),
        )
        first = yield from search.begin(population)
        members, costs = Roster(first), first.costs.copy()
        weights = read_only(even_weights(population, costs.shape[1]))
        circles = read_only(
            distances(weights, weights).argsort(kind="stable")[:, :neighbours].copy()
        )
        ideal = search.start.ideal if isinstance(search.start, Round) else costs.min(axis=0)
        for _ in search.generations():
            takeovers = 0
            for member, (circle, theirs) in enumerate(zip(circles, weights[circles])):
                one = any_of(len(circle), rng)
                parents = members[circle[one]], members[circle[another(one, len(circle), rng)]]
                child = search.evaluate_one(
                    variation.child(parents[0].solution, parents[1].solution, rng)
                )
                ideal = np.minimum(ideal, cost := np.array(child.costs))
                old, new = score(costs[circle], theirs, ideal), score(cost, theirs, ideal)
                before = members.population
                for slot in circle[new < old].tolist():
                    members.replace(slot, child)
                    costs[slot] = cost
                takeovers += (useful := members.population is not before)
                data = member, child, before, circle, theirs, ideal, old, new
                yield Trial(
                    search.now, "takes over" if useful else "no use", members.population, *data
                )
            yield Round(search.end, "generation", members.population, ideal, takeovers)

    def score(costs: Floats, weights: Floats, ideal: Floats) -> Floats:
        if scoring is None:
            return tchebycheff(costs, weights, ideal)
        pairs = zip(*np.broadcast_arrays(costs, weights))
        return np.array(
            [scoring(point.copy(), w.copy(), ideal.copy()) for point, w in pairs], dtype=float
        )

    whole_number("neighbours", neighbours, least=2)
    if scoring is not None:
        function_of("scoring", scoring, "point", "weights", "ideal")
    return Run(evolve, algorithm=MOEAD, function=moead, **arguments)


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
    chosen, room = [], np.where(grid.max(axis=1) == 1, 9.0, 2.0)  # the corners come first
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
        k, wins = self.closest, int((self.new_scores < self.old_scores).sum())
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
        slot, signs = int(self.neighbours[self.closest]), self.problem.signs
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
