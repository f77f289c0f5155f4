"""Everything that an algorithm's loop draws on: the problem, the random numbers and the clock."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from evolab.arrays import Array, read_only
from evolab.pareto import front_numbers
from evolab.steps.population import Individual, Population
from evolab.steps.step import Moment, Start, Step

if TYPE_CHECKING:
    from evolab.steps.runs import Setup


class Search:
    """A loop takes its random numbers from `rng`, and has all solutions evaluated here."""

    def __init__(self, setup: Setup, start: Step | None) -> None:
        self.setup, self.problem, self.start = setup, setup.searched, start
        self.rng = np.random.default_rng(setup.seed)
        self.generation = start.generation if start else 0
        self.evaluations = start.evaluations if start else 0
        if start and start.moment.random_state and start.moment.setup.seed == setup.seed:
            self.rng.bit_generator.state = dict(start.moment.random_state)

    def begin(self, size: int) -> Generator[Step, None, Population]:
        """The first population, for `population = yield from search.begin(size)`.

        It is random, or taken over from the start step. To change size, it loses its worst
        fronts or gains random members.
        """
        if self.start is None:
            population = self.random_population(size)
            yield Start(self.end, "start", population, inherited=0)
            return population
        population = inherited = self.start.population
        if len(inherited) > size:
            population = inherited.take(
                front_numbers(inherited.costs).argsort(kind="stable")[:size]
            )
        elif len(inherited) < size:
            population = inherited + self.random_population(size - len(inherited))
        if population is not inherited:
            yield Start(self.end, "start", population, len(inherited), archive=self.start.archive)
        return population

    def generations(self) -> Iterator[int]:
        """Count the generations that are left."""
        while self.generation < self.setup.generations:
            self.generation += 1
            yield self.generation

    def random_population(self, size: int) -> Population:
        return self.evaluate(self.problem.encoding.random(size, self.rng))

    def evaluate(self, solutions: ArrayLike) -> Population:
        """Score a table of solutions, one in each row."""
        population = self.problem.population_of(np.asarray(solutions))
        self.evaluations += len(population)
        return population

    def evaluate_one(self, solution: Array) -> Individual:
        solution = read_only(np.asarray(solution))
        objectives = self.problem.measure(solution[None])
        costs = self.problem.costs(solution[None], objectives)
        self.evaluations += 1
        return Individual(solution, tuple(objectives.tolist()[0]), tuple(costs.tolist()[0]))

    @property
    def now(self) -> Moment:
        """The moment to put in a step."""
        return Moment(self.setup, self.generation, self.evaluations)

    @property
    def end(self) -> Moment:
        """The moment to put in the last step of a generation, so that a run can start from it."""
        return Moment(self.setup, self.generation, self.evaluations, self.rng.bit_generator.state)
