"""Deterministic crowding: a child competes only with the parent that it resembles.

Samir W. Mahfoud, "Crowding and Preselection Revisited".
"""

from __future__ import annotations

from functools import partial

import numpy as np

from evolab.algorithms.parts.breeding import variation_of
from evolab.algorithms.parts.niches import GENTLE, niche_leaders
from evolab.algorithms.parts.phases import both_ways, vary
from evolab.arrays import Indices, Mask, Random
from evolab.operators.variation import Operator
from evolab.problems import Problem
from evolab.problems.encodings import Encoding
from evolab.steps import (
    Algorithm,
    Loop,
    Mark,
    Phase,
    Population,
    Search,
    Solutions,
    Step,
    Steps,
    described,
    frozen,
    runs_of,
)
from evolab.steps.algorithm import takes_one_objective
from evolab.words import count

DETERMINISTIC_CROWDING = Algorithm(
    "Deterministic crowding",
    """
    make N random solutions                        # start
    repeat
      pair everyone off; each pair has twins       # vary, crossed, crossover, mutation
      match each twin with the nearer parent       # compete
        if the child is better, it takes over      # child wins
        else the parent stays                      # parent stays
    """,
    answer=niche_leaders,
    check=takes_one_objective,
    largest_population=5000,
)


def evolve(search: Search, size: int) -> Steps:
    variation = variation_of(search, changes=GENTLE)
    members = yield from search.begin(size)
    for _ in search.generations():
        couples = pair_off(size, search.rng)
        children = yield from vary(search, members, variation, couples, twins=True)
        rivals = nearer_parents(children, members, couples, search.problem.encoding)
        wins = children.costs[:, 0] < members.costs[rivals, 0]
        before = members
        members = replaced(members, rivals[wins], children.take(wins))
        yield Compete(
            search.end,
            "compete",
            members,
            before=before,
            children=children,
            parents=both_ways(couples),
            rivals=rivals,
            wins=wins,
        )


@runs_of(DETERMINISTIC_CROWDING)
def deterministic_crowding(
    problem: Problem,
    *,
    population: int = 100,
    generations: int = 100,
    seed: int | None = None,
    start: Step | None = None,
    initial: Solutions | None = None,
    crossover: Operator | None = None,
    mutation: Operator | None = None,
    mutation_rate: float | None = None,
) -> Loop:
    """Niches without a radius. The result has the best member of each niche, best first.

    In an odd population, one member sits each generation out.
    """
    return partial(evolve, size=population)


def pair_off(size: int, rng: Random) -> Indices:
    couples = size // 2
    return rng.permutation(size)[: 2 * couples].reshape(couples, 2)


def nearer_parents(
    twins: Population, members: Population, couples: Indices, encoding: Encoding
) -> Indices:
    """A parent for each twin: of the two ways to match them up, the one with less distance in all."""
    parents = both_ways(couples)
    gaps = encoding.distance(twins.solutions[:, None], members.solutions[parents])
    straight, crosswise = (gaps[0::2] + gaps[1::2]).T
    return np.where((straight <= crosswise).repeat(2), parents[:, 0], parents[:, 1])


def replaced(members: Population, slots: Indices, newcomers: Population) -> Population:
    rows = np.arange(len(members))
    rows[slots] = len(members) + np.arange(len(newcomers))
    return (members + newcomers).take(rows)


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
        child = self.children[index]
        parent = self.before[self.rivals[index]]
        which = "first" if self.rivals[index] == self.parents[index, 0] else "second"
        new, old = described(child, parent)
        verdict = "is better, and takes its place" if self.wins[index] else "is no better, and dies"
        return (
            f"The closer way to match the twins with their parents gives this child its "
            f"{which} parent. At {new} against {old}, "
            f"the child {verdict}.{self._on_constraints(child, parent)}"
        )

    def marks_of(self, index: int) -> list[Mark]:
        first, second = self.parents[index].tolist()
        return [
            Mark("parent", self.before[first], "first parent"),
            Mark("mate", self.before[second], "second parent"),
            Mark("child", self.children[index], "child"),
        ]
