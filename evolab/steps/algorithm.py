"""What is known about an algorithm apart from its loop."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from textwrap import dedent
from typing import TYPE_CHECKING, Any

from evolab.arrays import Array
from evolab.steps.initial import initial_members
from evolab.steps.population import Population
from evolab.steps.step import Step

if TYPE_CHECKING:
    from evolab.problems import Problem


def pareto_answer(step: Step) -> Population:
    return (step.archive or step.population).front()


def takes_anything(problem: Problem) -> None:
    """Every problem is acceptable."""


def takes_one_objective(problem: Problem) -> None:
    if problem.objective_count not in (None, 1):
        raise ValueError(
            f"This algorithm takes a problem with one objective, and {problem} has "
            f"{problem.objective_count}. For several objectives, use ev.nsga2 or ev.seamo."
        )


def takes_several_objectives(problem: Problem) -> None:
    if problem.objective_count == 1:
        raise ValueError(
            f"This algorithm takes a problem with two or more objectives, and {problem} has one. "
            "Use ev.simple_ga for the best solution, or ev.mcc for several different ones."
        )


def variables_of(problem: Problem) -> tuple[str, ...]:
    return problem.variable_names


@dataclass(frozen=True)
class Algorithm:
    """In `pseudocode`, a line may end with `#` and the kinds of step that belong to it."""

    name: str
    pseudocode: str = ""
    answer: Callable[[Step], Population] = pareto_answer  # what a run that ends here has found
    check: Callable[[Problem], None] = takes_anything  # raises if the problem is unsuitable
    prefers_permutations: bool = False  # where a problem, such as a knapsack, offers the choice
    smallest_population: int = 2
    largest_population: int = 10**7  # less where every pair of members is compared
    plain_members: bool = True  # False if a member is more than one solution of the problem
    finds: str = "points"  # what its result is made of; only points can be scored in a study
    fixed_options: tuple[str, ...] = ()  # those that it makes no sense to change in mid-run
    drawn_as: type[Step] | None = None  # the class of step whose panel should draw all its steps
    columns: Callable[[Problem], tuple[str, ...]] = variables_of  # of its result's solutions
    initial: Callable[[Problem, Mapping[str, Any]], Array] = initial_members  # from its options
    # If it shares out its generations beforehand: how many fit a budget of evaluations.
    plan: Callable[[Mapping[str, Any], int], int] | None = None

    @cached_property
    def lines(self) -> tuple[str, ...]:
        """The pseudocode as the player shows it."""
        text = dedent(self.pseudocode).strip("\n").rstrip()
        return tuple(line.partition("#")[0].rstrip() for line in text.splitlines())

    @cached_property
    def line_of(self) -> dict[str, int]:
        """The line that each kind of step belongs to."""
        return {
            kind.strip(): number
            for number, line in enumerate(self.pseudocode.strip().splitlines())
            for kind in line.partition("#")[2].split(",")
            if kind.strip()
        }

    def __repr__(self) -> str:
        return self.name
