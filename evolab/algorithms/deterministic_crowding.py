"""Deterministic crowding: a child competes only with the parent that it resembles.

Samir W. Mahfoud, "Crowding and Preselection Revisited".
"""

from __future__ import annotations

import numpy as np

from evolab.algorithms.niches import GENTLE, niche_leaders
from evolab.algorithms.phases import vary
from evolab.arrays import Indices, Mask
from evolab.operators.variation import Operator, Variation
from evolab.problems import Problem
from evolab.steps import Algorithm, Mark, Phase, Population, Run, Search, Step, Steps, frozen
from evolab.steps.algorithm import takes_one_objective
from evolab.words import count, digits_to_tell_apart

DETERMINISTIC_CROWDING = Algorithm(
    "Deterministic crowding",
    """
    make N random solutions                        # start
    repeat
      pair everyone off; each pair has twins       # vary, crossed
      match each twin with the nearer parent       # compete
        if the child is better, it takes over      # child wins
        else the parent stays                      # parent stays
    """,
    answer=niche_leaders,
    check=takes_one_objective,
    largest_population=5000,
)


def deterministic_crowding(
    problem: Problem,
    *,
    population: int = 100,
    generations: int = 100,
    seed: int | None = None,
    start: Step | None = None,
    crossover: Operator | None = None,
    mutation: Operator | None = None,
    mutation_rate: float | None = None,
) -> Run:
    """Niches without a radius. The result has the best member of each niche, best first.

    In an odd population, one member sits each generation out.
    """
    arguments = dict(locals())

    def evolve(search: Search) -> Steps:
        distance = problem.encoding.distance
        variation = Variation(
            problem.encoding, crossover, mutation, 1, mutation_rate, changes=GENTLE
        )
        members = yield from search.begin(population)
        for _ in search.generations():
            couples = search.rng.permutation(population)[: population // 2 * 2].reshape(-1, 2)
            children = yield from vary(search, members, variation, couples, twins=True)
            both_ways = np.hstack([couples, couples[:, ::-1]]).reshape(-1, 2)
            # For each couple, the total distance if twins and parents are matched in each way.
            gaps = distance(children.solutions[:, None], members.solutions[both_ways])
            straight, crosswise = (gaps[0::2] + gaps[1::2]).T
            rivals = np.where((straight <= crosswise).repeat(2), *both_ways.T)
            wins = children.costs[:, 0] < members.costs[rivals, 0]
            rows = np.arange(population)
            rows[rivals[wins]] = population + np.flatnonzero(wins)
            before, members = members, (members + children).take(rows)
            yield Compete(search.end, "compete", members, before, children, both_ways, rivals, wins)

    return Run(
        evolve, algorithm=DETERMINISTIC_CROWDING, function=deterministic_crowding, **arguments
    )


@frozen
class Compete(Phase):
    before: Population
    children: Population
    parents: Indices  # two rows of `before` for each child
    rivals: Indices  # the one of them that it competes with
    wins: Mask

    def explain(self) -> str:
        return (
            f"Each child meets the parent it resembles, and {self.wins.sum()} of {len(self.wins)} "
            f"win. The population holds {count(len(niche_leaders(self)), 'niche')}."
        )

    def marks(self) -> list[Mark]:
        return [
            Mark("dropped", self.children.take(~self.wins), "children that lost"),
            Mark("kept", self.children.take(self.wins), "children that won"),
        ]

    def outcomes(self) -> list[str]:
        return ["child wins" if wins else "parent stays" for wins in self.wins]

    def explain_one(self, index: int) -> str:
        rival, other = self._parents_of(index)
        child, parent = self.children[index], self.before[rival]
        digits = digits_to_tell_apart(child.objectives, parent.objectives)
        verdict = "is better, and takes its place" if self.wins[index] else "is no better, and dies"
        return (
            f"The closer way to match the twins with parents {rival} and {other} gives this child "
            f"parent {rival}. At {child.describe(digits)} against {parent.describe(digits)}, "
            f"the child {verdict}.{self._on_constraints(child, parent)}"
        )

    def marks_of(self, index: int) -> list[Mark]:
        rival, other = self._parents_of(index)
        return [
            Mark("parent", self.before[rival], f"parent {rival}"),
            Mark("mate", self.before[other], f"parent {other}"),
            Mark("child", self.children[index], "child"),
        ]

    def _parents_of(self, index: int) -> tuple[int, int]:
        rival = int(self.rivals[index])
        return rival, int(self.parents[index].sum()) - rival
