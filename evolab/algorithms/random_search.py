"""Random search: guess, and keep the best guesses. An algorithm that cannot beat it has no use."""

from __future__ import annotations

from functools import cached_property, partial

import numpy as np

from evolab.arrays import Mask, read_only
from evolab.pareto import covers, first_front
from evolab.problems import Problem
from evolab.steps import (
    Algorithm,
    Individual,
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
from evolab.words import are, count

RANDOM_SEARCH = Algorithm(
    "Random search",
    """
    make N random solutions; archive the best     # start
    repeat
      make N more                                 # guess
        one that nothing so far matches is kept   # kept
        any other is forgotten                    # forgotten
    """,
    smallest_population=1,
)


def evolve(search: Search, size: int) -> Steps:
    guesses = yield from search.begin(size)
    best = best_of(search.first_archive or guesses, guesses)
    for _ in search.generations():
        guesses = search.random_population(size)
        before = best
        best = best_of(before, guesses)
        yield Guess(search.end, "guess", guesses, archive=best, before=before)


@runs_of(RANDOM_SEARCH)
def random_search(
    problem: Problem,
    *,
    population: int = 100,
    generations: int = 250,
    seed: int | None = None,
    start: Step | None = None,
    initial: Solutions | None = None,
) -> Loop:
    """The baseline for any problem. Its result is every non-dominated solution that it has met.

    >>> import evolab as ev
    >>> ev.run(random_search(ev.problems.equal_peaks(), seed=1)).objectives.round(3).tolist()
    [[1.0]]
    """
    return partial(evolve, size=population)


def best_of(archive: Population, guesses: Population) -> Population:
    """The non-dominated; and of several with the same costs, the earliest."""
    everyone = archive + guesses
    rows = np.flatnonzero(first_front(everyone.costs))
    _, earliest = np.unique(everyone.costs[rows], axis=0, return_index=True)
    return everyone.take(rows[np.sort(earliest)])


@frozen
class Guess(Phase):
    before: Population  # the archive

    def rival_of(self, index: int) -> Individual | None:
        """A member of the archive that is at least as good as a guess, unless it is that guess."""
        assert self.archive is not None
        if self.kept[index]:
            return None
        return self.archive[
            int(covers(self.archive.costs, self.population.costs[[index]]).argmax())
        ]

    @cached_property
    def kept(self) -> Mask:
        assert self.archive is not None
        new = {one.costs for one in self.archive} - {one.costs for one in self.before}
        kept = np.zeros(len(self.population), dtype=bool)
        for row, guess in enumerate(self.population):
            kept[row] = guess.costs in new
            new.discard(guess.costs)
        return read_only(kept)

    def explain(self) -> str:
        kept = int(self.kept.sum())
        return (
            f"Of {count(len(self.population), 'new guess', 'new guesses')}, {kept} {are(kept)} kept. "
            f"The archive holds {count(len(self.archive or ()), 'solution')}."
        )

    def marks(self) -> list[Mark]:
        return [Mark("new", self.population.take(self.kept), "kept")]

    def outcomes(self) -> list[str]:
        return ["kept" if kept else "forgotten" for kept in self.kept]

    def explain_one(self, index: int) -> str:
        guess = self.population[index]
        rival = self.rival_of(index)
        if rival is None:
            return (
                f"Nothing so far dominates guess {guess.describe()}, and it is new, so it is kept."
            )
        new, old = described(guess, rival)
        return (
            f"Guess {new} is no better than {old}, so it is forgotten."
            f"{self._on_constraints(guess, rival)}"
        )

    def marks_of(self, index: int) -> list[Mark]:
        rival = self.rival_of(index)
        marks = [Mark("child", self.population[index], "guess")]
        return [*marks, Mark("parent", rival, "as good or better")] if rival else marks
