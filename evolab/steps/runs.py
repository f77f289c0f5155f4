"""A run: an algorithm's loop on one problem, with its options and its seed."""

from __future__ import annotations

import secrets
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import chain, islice
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from evolab.options import OPERATORS, check_shared, whole_number
from evolab.steps.algorithm import Algorithm
from evolab.steps.search import Search
from evolab.steps.step import Step

if TYPE_CHECKING:
    from evolab.problems import Problem

MOST_GENES = 200_000_000  # population × variables; past this, one table takes gigabytes


@dataclass(frozen=True, eq=False)
class Setup:
    """All that was fixed when the run was made. Every step refers to it."""

    algorithm: Algorithm
    function: Callable[..., Run] | None  # the public function that made the run, if any
    problem: Problem
    searched: Problem  # the problem, in the encoding that the algorithm works on
    options: Mapping[str, Any]
    seed: int
    generations: int

    def remake(self, **changes: Any) -> Run:
        if self.function is None:
            raise TypeError("To change a run's options, give Run the function= that makes it.")
        for name in changes.keys() - {"seed", "start", *self.options}:
            raise TypeError(
                f"{self.algorithm} has no option {name!r}. It has: {', '.join(self.options)}."
            )
        return self.function(self.problem, **{**self.options, "seed": self.seed, **changes})


class Run(Iterator[Step]):
    """An iterator of steps. Use `next`, a `for` loop, `ev.run` or `ev.play`.

    `evolve` is the algorithm's loop: a generator function that takes a `Search`. If `function`
    is given, `function(problem, **options)` must make this run, and the loop must carry on exactly
    from `search.start`; then the run can be resumed, and changed with `what_if`.
    """

    def __init__(
        self,
        evolve: Callable[[Search], Iterator[Step]],
        problem: Problem,
        *,
        algorithm: Algorithm | None = None,
        function: Callable[..., Run] | None = None,
        generations: int = 100,
        seed: int | None = None,
        start: Step | None = None,
        **options: Any,
    ) -> None:
        algorithm = algorithm or Algorithm(getattr(evolve, "__name__", "custom"))
        searched = _check_problem(problem, algorithm)
        generations = whole_number("generations", generations, least=0)
        if "population" in options:
            least = algorithm.smallest_population
            most = min(algorithm.largest_population, MOST_GENES // searched.encoding.size)
            whole_number("population", options["population"], least=least, most=most)
        check_shared(options, function)
        _check_operators(options, searched)
        if start is not None:
            _check_start(start, algorithm, searched, generations)
        if seed is None:
            seed = start.moment.setup.seed if start else secrets.randbelow(10**9)
        self.algorithm, self.problem, self.start = algorithm, problem, start
        self.seed = whole_number("seed", seed, least=0)
        self.options = MappingProxyType({"generations": generations, **options})
        self.setup = Setup(
            algorithm, function, problem, searched, self.options, self.seed, generations
        )
        self.last = start  # the newest step
        self.evolve = evolve
        self._checkpoint, self._steps_since = start, 0
        self._steps: Iterator[Step] | None = None
        if problem.objective_count is None:
            # Only a call can tell how many objectives a user's function has. Taking the first
            # step now reveals it, and wastes no evaluation.
            steps = self.steps_after(start)
            self._steps = chain(list(islice(steps, 1)), steps)
            algorithm.check(problem)

    @property
    def resumable(self) -> bool:
        return self.setup.function is not None

    def steps_after(self, step: Step | None) -> Iterator[Step]:
        """This run's steps after one that ends a generation. The run itself does not move."""
        return self.evolve(Search(self.setup, step))

    def lasting(self, generations: int) -> Iterator[Step]:
        """The same loop's steps, for another number of generations."""
        return self.evolve(Search(replace(self.setup, generations=generations), self.start))

    def __next__(self) -> Step:
        if self._steps is None:
            self._steps = islice(self.steps_after(self._checkpoint), self._steps_since, None)
        try:
            step = next(self._steps)
        except StopIteration:
            raise
        except BaseException:
            self._steps = None  # an interrupt kills the generator; next time, rebuild it
            raise
        if not isinstance(step, Step):
            raise TypeError(f"{self.algorithm} must yield steps (ev.Step), not {step!r}.")
        if step.ends_generation and self.resumable:
            self._checkpoint, self._steps_since = step, 0
        else:
            self._steps_since += 1
        self.last = step
        return step

    def until(self, kind: str) -> Step:
        """Run on to the next step, or decision inside a step, of this kind."""
        check_kind(kind, self.algorithm)
        for step in self:
            for _, found in step.find(kind):
                return found
        raise ValueError(f"The run ended with no further {kind!r} step. Make a new or longer run.")

    def __repr__(self) -> str:
        sizes = [name for name in ("population", "generations") if name in self.options]
        shown = "".join(f"{name}={self.options[name]}, " for name in sizes)
        return f"<{self.algorithm} on {self.problem}: {shown}seed={self.seed}>"


def check_run(run: object) -> None:
    if not isinstance(run, Run):
        raise TypeError(
            f"Expected a run, such as ev.seamo(problem), not {run!r}. "
            "For a loop of your own, use ev.Run(loop, problem)."
        )


def check_kind(kind: str, algorithm: Algorithm) -> None:
    if algorithm.line_of and kind not in algorithm.line_of:
        kinds = ", ".join(map(repr, algorithm.line_of))
        raise ValueError(f"{algorithm} has no {kind!r} steps. Its kinds are {kinds}.")


def _check_problem(problem: Problem, algorithm: Algorithm) -> Problem:
    if isinstance(problem, type) or not hasattr(problem, "encoding"):
        raise TypeError(
            f"{algorithm} needs a problem from ev.problems, not {problem!r}. "
            "To use a function of your own: ev.problems.Continuous(function, lower, upper)."
        )
    algorithm.check(problem)
    return problem.as_permutations() if algorithm.prefers_permutations else problem


def _check_operators(options: Mapping[str, Any], problem: Problem) -> None:
    for name in OPERATORS:
        operator = getattr(options.get(name), "func", options.get(name))  # see through a partial
        if not isinstance(problem.encoding, kind := getattr(operator, "only_for", object)):
            raise ValueError(
                f"That {name} is for {kind.__name__.lower()}, but a solution here is {problem.encoding}."
            )


def _check_start(start: Step, algorithm: Algorithm, problem: Problem, generations: int) -> None:
    if not isinstance(start, Step):
        raise TypeError(f"start must be a step of another run, not {start!r}.")
    if not start.ends_generation:
        raise ValueError(
            f"start must end a generation, and this {start.kind!r} step is in the middle of one. "
            "Choose a step whose .ends_generation is True."
        )
    both_plain = algorithm.plain_members and start.algorithm.plain_members
    if start.algorithm != algorithm and not both_plain:
        raise ValueError(
            f"start is a step of {start.algorithm}, whose members {algorithm} cannot take over."
        )
    if not start.problem.same_as(problem):
        raise ValueError(
            f"start is from a run on another problem, or in another encoding: {start.problem}. "
            "Pass the problem that it was made with."
        )
    if generations < start.generation:
        raise ValueError(
            f"start is at generation {start.generation}, past generations={generations}. "
            "generations counts from the very beginning, so raise it."
        )
