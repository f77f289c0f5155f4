"""What is checked whenever a run is made, whichever its algorithm."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from evolab.options import OPERATORS, check_shared, whole_number
from evolab.steps.algorithm import Algorithm
from evolab.steps.step import NoStep, Step

if TYPE_CHECKING:
    from evolab.problems import Problem

MOST_GENES = 200_000_000  # population × variables; past this, one table takes gigabytes


def checked_problem(problem: Problem, algorithm: Algorithm) -> Problem:
    """The problem, in the encoding that the algorithm works on."""
    if isinstance(problem, type) or not hasattr(problem, "encoding"):
        raise TypeError(
            f"{algorithm} needs a problem from ev.problems, not {problem!r}. "
            "To use a function of your own: ev.problems.Continuous(function, lower, upper)."
        )
    algorithm.check(problem)
    return problem.as_permutations() if algorithm.prefers_permutations else problem


def check_options(
    options: Mapping[str, Any],
    algorithm: Algorithm,
    function: Callable[..., object] | None,
    problem: Problem,
) -> None:
    if "population" in options:
        least = algorithm.smallest_population
        most = min(algorithm.largest_population, MOST_GENES // problem.encoding.size)
        whole_number("population", options["population"], least=least, most=most)
    check_shared(options, function)
    _check_operators(options, problem)


def _check_operators(options: Mapping[str, Any], problem: Problem) -> None:
    for name in OPERATORS:
        operator = getattr(options.get(name), "func", options.get(name))  # see through a partial
        kind = getattr(operator, "only_for", object)
        if not isinstance(problem.encoding, kind):
            raise ValueError(
                f"That {name} is for {kind.__name__.lower()}, but a solution here is {problem.encoding}."
            )


def check_start(start: object, algorithm: Algorithm, problem: Problem, generations: int) -> None:
    if isinstance(start, NoStep):
        raise start.refusal()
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


def check_step_class(user: str, kind: object) -> None:
    if not (isinstance(kind, type) and issubclass(kind, Step)):
        raise TypeError(f"{user} takes a subclass of ev.Step, as in @{user}(MyStep), not {kind!r}.")
