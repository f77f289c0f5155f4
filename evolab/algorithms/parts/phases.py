"""The phases that generational algorithms share: choosing parents, and making children."""

from __future__ import annotations

from collections.abc import Generator, Sequence
from typing import NamedTuple

import numpy as np

from evolab.algorithms.parts.breeding import bred
from evolab.algorithms.parts.making import Birth, making_of
from evolab.arrays import Array, Indices, Mask, read_only
from evolab.operators.selection import binary_tournaments
from evolab.operators.variation import Variation
from evolab.steps import Mark, Phase, Population, Search, Step, frozen
from evolab.steps.step import MAKING
from evolab.words import are, count, listed, told_apart


class Criterion(NamedTuple):
    name: str
    values: Array  # one for each member of the pool
    more_is_better: bool = False


def feasible_first(pool: Population, criterion: Criterion) -> list[Criterion]:
    """The criterion; and before it, if anyone is infeasible, the violation."""
    if pool.violations.any():
        return [Criterion("violation", pool.violations), criterion]
    return [criterion]


def select(
    search: Search,
    population: Population,
    how_many: int,
    *criteria: Criterion,
    archive: Population | None = None,
    pool: Population | None = None,
) -> Generator[Step, None, Indices]:
    """Binary tournaments in the `pool`, which is the population unless given. Returns winners."""
    scores = np.array([-c.values if c.more_is_better else c.values for c in criteria], dtype=float)
    winners, losers = binary_tournaments(scores, how_many, search.rng)
    pool = pool or population
    for criterion in criteria:
        read_only(criterion.values)
    yield Select(
        search.now,
        "select",
        population,
        archive=archive,
        pool=pool,
        criteria=criteria,
        winners=winners,
        losers=losers,
    )
    return winners


def vary(
    search: Search,
    population: Population,
    variation: Variation,
    parents: Indices,
    *,
    archive: Population | None = None,
    pool: Population | None = None,
    twins: bool = False,
) -> Generator[Step, None, Population]:
    """A child, or `twins`, for each two `parents`, which are rows of the pool."""
    pool = pool or population
    pairs = parents.astype(np.intp).reshape(-1, 2)
    firsts, seconds = pool.solutions.take(pairs.T, axis=0)
    if twins:
        unmutated, crossed = variation.twins(firsts, seconds, search.rng)
        mutants = variation.mutate(unmutated, search.rng)
        pairs = both_ways(pairs)
    else:
        mutants, unmutated, crossed = bred(search, variation, firsts, seconds, pool)
    children = search.evaluate(mutants)
    yield Vary(
        search.now,
        "vary",
        population,
        archive=archive,
        pool=pool,
        parents=pairs,
        crossed=crossed,
        unmutated=unmutated,
        children=children,
    )
    return children


def both_ways(pairs: Indices) -> Indices:
    """
    >>> both_ways(np.array([[0, 1], [2, 3]])).tolist()
    [[0, 1], [1, 0], [2, 3], [3, 2]]
    """
    return np.hstack([pairs, pairs[:, ::-1]]).reshape(-1, 2)


@frozen
class Select(Phase):
    pool: Population
    criteria: Sequence[Criterion]
    winners: Indices
    losers: Indices

    def explain(self) -> str:
        rule = ", then ".join(
            f"the {'higher' if c.more_is_better else 'lower'} {c.name}" for c in self.criteria
        )
        return (
            f"{len(self.winners)} tournaments choose the parents. In each, two members are drawn "
            f"at random; {rule} wins. {len(set(self.winners.tolist()))} of the {len(self.pool)} "
            "are chosen at least once."
        )

    def marks(self) -> list[Mark]:
        return [Mark("chosen", self.pool.take(np.unique(self.winners)), "chosen as parent")]

    def outcomes(self) -> list[str]:
        return ["tournament"] * len(self.winners)

    def explain_one(self, index: int) -> str:
        winner, loser = self.winners[index], self.losers[index]
        if winner == loser:
            return f"Member {winner} is drawn against itself, and becomes a parent."
        ties: list[str] = []
        for name, values, _ in self.criteria:
            won, lost = told_apart(values[winner], values[loser])
            if won != lost:
                tied = f" They tied on {listed(ties)}." if ties else ""
                return (
                    f"Member {winner} beats member {loser} on {name}, {won} against {lost}, "
                    f"and becomes a parent.{tied}"
                )
            ties.append(f"{name} {won}")
        return (
            f"Members {winner} and {loser} tie on {listed(ties)}; {winner} was drawn first, "
            "and wins."
        )

    def marks_of(self, index: int) -> list[Mark]:
        winner, loser = int(self.winners[index]), int(self.losers[index])
        marks = [Mark("parent", self.pool[winner], f"member {winner}")]
        if loser != winner:
            marks.append(Mark("mate", self.pool[loser], f"member {loser}"))
        return marks


@frozen
class Vary(Phase):
    pool: Population
    parents: Indices  # two rows of the pool for each child
    crossed: Mask
    unmutated: Array
    children: Population

    deep_kinds = MAKING

    def explain(self) -> str:
        mutated = int(self._mutated().any(axis=1).sum())
        return (
            f"{count(len(self.children), 'child', 'children')} {are(len(self.children))} made "
            f"and evaluated: "
            f"{self.crossed.sum()} by crossover and {(~self.crossed).sum()} by copying a parent. "
            f"Mutation changes {mutated} of them."
        )

    def _mutated(self) -> Mask:
        return np.asarray(self.problem.encoding.confine(self.unmutated) != self.children.solutions)

    def marks(self) -> list[Mark]:
        return [Mark("new", self.children, "children")]

    def outcomes(self) -> list[str]:
        return ["crossed" if crossed else "copied" for crossed in self.crossed]

    def explain_one(self, index: int) -> str:
        child = self.children[index]
        first, second = (self.pool[row].describe() for row in self.parents[index])
        origin = (
            f"a cross of first parent {first} and second parent {second}"
            if self.crossed[index]
            else f"a copy of first parent {first}"
        )
        changes = int(self._mutated()[index].sum())
        mutation = f"changes {count(changes, 'gene')}" if changes else "leaves it alone"
        return f"Child {child.describe()} is {origin}; mutation {mutation}."

    def marks_of(self, index: int) -> list[Mark]:
        first, second = self.parents[index].tolist()
        marks = [Mark("parent", self.pool[first], "first parent")]
        if self.crossed[index] and second != first:
            marks.append(Mark("mate", self.pool[second], "second parent"))
        return [*marks, Mark("child", self.children[index], "child")]

    def making_of(self, index: int) -> list[Step]:
        first, second = self.pool.solutions[self.parents[index]]
        child = self.children.solutions[index]
        birth = Birth(first, second, self.unmutated[index], child, bool(self.crossed[index]))
        return making_of(self, birth)


@frozen
class Renewed(Step):
    def explain(self) -> str:
        return (
            f"Generation {self.generation} ends. The children are the new population, and the "
            f"archive holds {len(self.archive or ())} of at most {self.options['archive']}."
        )
