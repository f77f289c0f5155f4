"""Everything that an algorithm's loop draws on: the problem, the random numbers and the clock."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from evolab.arrays import Array, only_rows, read_only
from evolab.pareto import front_numbers
from evolab.steps.initial import check_room
from evolab.steps.ledger import Ledger
from evolab.steps.population import Individual, Population
from evolab.steps.step import Moment, Start, Step, Steps

if TYPE_CHECKING:
    from evolab.steps.runs import Setup

Kept = TypeVar("Kept")


class Search:
    """A loop takes its random numbers from `rng`, and has all solutions evaluated here.

    A run can begin where a generation of another ended, at its `start` step. The search sees to
    that: the loop finds its population, its archive, its dice and all that it kept as they were.
    """

    def __init__(self, setup: Setup, start: Step | None, ledger: Ledger | None = None) -> None:
        self.setup = setup
        self.problem = setup.searched
        self.options = setup.options
        self.start = start
        self.rng = np.random.default_rng(setup.seed)
        self.generation = 0
        self.evaluations = 0
        self.first_archive: Population | None = None
        self._ledger = ledger or Ledger(remembers=False)
        self._foreseen: dict[int, Individual] = {}  # by the id of the solution
        self._inherited: dict[str, Any] = {}
        self._kept: dict[str, Any] = {}
        if start:
            self._carry_on_from(start)
        self.idle = self.recall("idle", 0)  # generations in a row in which nothing changed

    def _carry_on_from(self, start: Step) -> None:
        self.generation = start.generation
        self.evaluations = start.evaluations
        self.first_archive = start.archive
        self._inherited = dict(start.moment.kept or {})
        if start.algorithm == self.setup.algorithm:
            self._kept = dict(self._inherited)
        if start.moment.random_state and start.moment.setup.seed == self.setup.seed:
            self.rng.bit_generator.state = dict(start.moment.random_state)

    def begin(self, size: int) -> Generator[Step, None, Population]:
        """The first population, for `population = yield from search.begin(size)`.

        It is the option `initial`, filled up at random; or it is taken over from the start step.
        To change size, that loses its worst fronts or gains random members.
        """
        if self.start is None:
            given = self.initial
            check_room(len(given), size)
            guesses = self.problem.encoding.random(size - len(given), self.rng)
            population = self.evaluate(np.concatenate([given, guesses]))
            yield Start(self.end, "start", population, inherited=0, given=len(given))
            return population
        earlier = self.start.population
        if len(earlier) == size:
            return earlier
        if len(earlier) > size:
            best_first = front_numbers(earlier.costs).argsort(kind="stable")
            population = earlier.take(best_first[:size])
        else:
            population = earlier + self.random_population(size - len(earlier))
        yield Start(
            self.end, "start", population, inherited=len(earlier), archive=self.first_archive
        )
        return population

    @property
    def initial(self) -> Array:
        """The solutions to begin with. There may be none."""
        return self.setup.algorithm.initial(self.problem, self.options)

    def generations(self) -> Iterator[int]:
        """Count the generations that are left, unless patience runs out first."""
        while self.generation < self.setup.generations and not self.out_of_patience:
            self.generation += 1
            yield self.generation

    def note_change(self, changed: bool) -> None:
        """Say whether this generation changed anything, for the sake of the option `patience`."""
        self.idle = 0 if changed else self.idle + 1
        self.keep(idle=self.idle)

    @property
    def out_of_patience(self) -> bool:
        patience = self.options.get("patience")
        return patience is not None and self.idle >= patience

    def keep(self, **values: Any) -> None:
        """Name what the next generation needs, besides the population and the archive."""
        self._kept = {**self._kept, **values}

    def recall(self, name: str, at_first: Kept) -> Kept:
        """What was last kept under this name, in this run or before its start; or else `at_first`."""
        value: Kept = self._kept.get(name, self._inherited.get(name, at_first))
        return value

    def random_population(self, size: int) -> Population:
        return self.evaluate(self.problem.encoding.random(size, self.rng))

    def evaluate(self, solutions: ArrayLike) -> Population:
        """Score a table of solutions, one in each row."""
        table = np.asarray(solutions)
        objectives, costs = self._ledger.scores(self.problem, table, self.evaluations)
        self.evaluations += len(table)
        return Population(table, objectives, costs)

    def evaluate_one(self, solution: Array) -> Individual:
        individual = self._foreseen.get(id(solution)) if self._ledger.is_idle else None
        individual = individual or self._scored(read_only(np.asarray(solution)))
        self.evaluations += 1
        return individual

    def _scored(self, solution: Array) -> Individual:
        if self._ledger.is_idle:
            objectives, costs = self.problem.scores_of_one(solution)
        else:
            tables = self._ledger.scores(self.problem, solution[None], self.evaluations)
            objectives, costs = only_rows(*tables)
        return Individual(solution, objectives, costs)

    def foresee(self, table: Array) -> list[Array]:
        """The rows of a table, which `evaluate_one` will probably be given one by one.

        If the problem allows it, they are scored now, all at once. Each counts when it is asked for.
        """
        solutions = list(read_only(table))
        if self.problem.may_be_scored_ahead and self._ledger.is_idle:
            objectives, costs = (zip(*scores.T.tolist()) for scores in self.problem.scores(table))
            individuals = map(Individual._make, zip(solutions, objectives, costs))
            self._foreseen = dict(zip(map(id, solutions), individuals))
        return solutions

    @property
    def now(self) -> Moment:
        """The moment to put in a step."""
        return Moment(self.setup, self.generation, self.evaluations)

    @property
    def end(self) -> Moment:
        """The moment to put in the last step of a generation, so that a run can start from it."""
        return self.now._replace(random_state=self.rng.bit_generator.state, kept=self._kept)


Loop: TypeAlias = Callable[[Search], Steps]
