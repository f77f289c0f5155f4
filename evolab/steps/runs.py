"""A run: an algorithm's loop on one problem, with its options and its seed."""

from __future__ import annotations

import secrets
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, replace
from itertools import chain, islice
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from evolab.options import whole_number
from evolab.steps.algorithm import Algorithm
from evolab.steps.checks import check_options, check_start, checked_problem
from evolab.steps.ledger import Ledger, Pause, Scored, first_only
from evolab.steps.search import Loop, Search
from evolab.steps.step import Step

if TYPE_CHECKING:
    from evolab.problems import Problem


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

    def __post_init__(self) -> None:
        vars(self)["options"] = MappingProxyType(dict(self.options))

    def __reduce__(self) -> tuple[Any, ...]:
        plain = vars(self) | {"options": dict(self.options)}  # a read-only view cannot be pickled
        return Setup, tuple(plain.values())

    def __deepcopy__(self, memo: object) -> Setup:
        return self  # it never changes

    def remake(self, **changes: Any) -> Run:
        if self.function is None:
            raise TypeError("To change a run's options, give Run the function= that makes it.")
        unknown = [
            name for name in changes if name not in ("seed", "start", "initial", *self.options)
        ]
        if unknown:
            raise TypeError(
                f"{self.algorithm} has no option {unknown[0]!r}. It has: {', '.join(self.options)}."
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
        evolve: Loop,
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
        searched = checked_problem(problem, algorithm)
        generations = whole_number("generations", generations, least=0)
        check_options(options, algorithm, function, searched)
        if start is not None:
            check_start(start, algorithm, searched, generations)
        self.seed_was_drawn = seed is None and start is None
        if seed is None:
            seed = start.moment.setup.seed if start else secrets.randbelow(10**9)
        self.algorithm = algorithm
        self.problem = problem
        self.start = start
        self.seed = whole_number("seed", seed, least=0)
        self.setup = Setup(
            algorithm=algorithm,
            function=function,
            problem=problem,
            searched=searched,
            options={"generations": generations, **options},
            seed=self.seed,
            generations=generations,
        )
        self.last = start  # the newest step
        self.evolve = evolve
        self.open_ended = False  # True if nobody chose its generations, so that a budget may
        self.options_given = self.setup.options
        self.ledger = Ledger(remembers=self.resumable)
        self.ends = start, start  # of the generation before the last, and of the last
        self._steps_since = 0
        self._steps: Iterator[Step] | None = None
        if problem.objective_count is None:
            self._count_objectives()
            algorithm.check(problem)

    def _count_objectives(self) -> None:
        """Only a call can tell how many a user's function has. No evaluation is wasted."""
        if self.resumable:
            self.ledger.evaluator = first_only
            with suppress(Pause):
                next(self._rebuilt(), None)
            self.ledger.evaluator = None
        else:
            steps = self._rebuilt()
            self._steps = chain(list(islice(steps, 1)), steps)

    @property
    def options(self) -> Mapping[str, Any]:
        return self.setup.options

    def __getstate__(self) -> dict[str, Any]:
        """A generator cannot be copied, so the copy rebuilds it, as after an interrupt."""
        return vars(self) | {
            "_steps": None,
            "ledger": copy(self.ledger),
            "options_given": dict(self.options_given),
        }

    @property
    def resumable(self) -> bool:
        return self.setup.function is not None

    def steps_after(self, step: Step | None) -> Iterator[Step]:
        """This run's steps after one that ends a generation. The run itself does not move."""
        return self.evolve(Search(self.setup, step))

    def lasting(self, generations: int) -> Iterator[Step]:
        """The same loop's steps, for another number of generations."""
        return self.evolve(Search(replace(self.setup, generations=generations), self.start))

    def plan_for(self, generations: int) -> None:
        """From here on, last for this many generations in all."""
        options = {**self.options, "generations": generations}
        self.setup = replace(self.setup, generations=generations, options=options)
        self._steps = None

    def go_back(self, end: Step | None, scores: list[Scored]) -> None:
        """Stand at the end of a generation, knowing the scores that come after it."""
        self.last = end
        self.ends = end, end
        self.ledger = Ledger(remembers=True)
        self.ledger.ahead.extend(scores)
        self._steps_since = 0
        self._steps = None

    def _rebuilt(self) -> Iterator[Step]:
        self.ledger.rewind()
        steps = self.evolve(Search(self.setup, self.ends[1], self.ledger))
        return islice(steps, self._steps_since, None)

    def __next__(self) -> Step:
        if self._steps is None:
            self._steps = self._rebuilt()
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
            self.ends = self.ends[1], step
            self.ledger.end_generation()
            self._steps_since = 0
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
