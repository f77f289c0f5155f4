"""SEAMO: parents are chosen blindly, and all the pressure lies in who replaces whom.

Christine L. Valenzuela, "A Simple Evolutionary Algorithm for Multi-Objective Optimization (SEAMO)".
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from itertools import chain
from operator import lt

from evolab.operators.selection import another
from evolab.operators.variation import Operator, Variation
from evolab.options import function_of, one_of
from evolab.pareto import INFEASIBLE, beats
from evolab.problems import Problem
from evolab.steps import (
    Algorithm,
    Individual,
    Mark,
    Population,
    Roster,
    Run,
    Search,
    Step,
    Steps,
    frozen,
)
from evolab.words import count, digits_to_tell_apart, listed, number

FATES = "new best", "dominates first parent", "dominates second parent", "duplicate", "not better"
SEAMO = Algorithm(
    "SEAMO",
    """
    make N random solutions, note each best-so-far     # start
    repeat
      for each member, as the first parent
        pick a second parent at random
        cross them, mutate the child, evaluate it
        if it beats a best-so-far: replace a parent    # new best
        else if it dominates the first: replace it     # dominates first parent
        else if it dominates the second: replace it    # dominates second parent
          (but if it is a duplicate, it dies)          # duplicate
        else it dies (if elitist)                      # not better, accepted anyway
    until it is time to stop                           # generation
    """,
    prefers_permutations=True,
)


def seamo(
    problem: Problem,
    *,
    population: int = 200,
    generations: int = 500,
    seed: int | None = None,
    start: Step | None = None,
    crossover: Operator | None = None,
    mutation: Operator | None = None,
    patience: int | None = None,
    keep_new_best: bool = True,
    replace_first_parent: bool = True,
    replace_second_parent: bool = True,
    delete_duplicates: bool = True,
    elitist: bool = True,
    replacement: Callable[..., str] | None = None,
) -> Run:
    """Valenzuela's SEAMO. It yields a step for each child, and one to end each generation.

    With `patience`, it stops after that many generations in a row without a replacement. The last
    five options each switch off one rule; with `elitist=False`, a child that is not better takes
    its first parent's place anyway. `replacement(child, first, second, best_so_far, members)` takes
    over from all the rules: it gets minimised objectives, and returns the kind of the step.

    >>> from evolab.problems import Knapsack
    >>> run = seamo(Knapsack.random(items=20, seed=1), population=10, generations=1, seed=1)
    >>> len([step for step in run if step.kind not in ("start", "generation")])
    10
    """
    arguments = dict(locals())

    def evolve(search: Search) -> Steps:
        variation = Variation(search.problem.encoding, crossover, mutation)
        members, idle = Members((yield from search.begin(population))), 0
        if isinstance(search.start, Generation):
            members.best_so_far, idle = search.start.best_so_far, search.start.idle
        for _ in search.generations():
            if patience is not None and idle >= patience:
                return
            replaced = 0
            for first in range(population):
                second = another(first, population, search.rng)
                parents, best_so_far = (members[first], members[second]), members.best_so_far
                genes = variation.child(parents[0].solution, parents[1].solution, search.rng)
                child = search.evaluate_one(genes)
                kind, slot = (ask if replacement else judge)(child, first, second, members)
                if slot is not None:
                    members.replace(slot, child)
                    replaced += 1
                family = child, parents, (first, second)
                yield Child(search.now, kind, members.population, *family, slot, best_so_far)
            idle = 0 if replaced else idle + 1
            yield Generation(
                search.end, "generation", members.population, replaced, idle, members.best_so_far
            )

    def judge(child: Individual, first: int, second: int, members: Members) -> Verdict:
        if keep_new_best and any(map(lt, child.costs, members.best_so_far)):
            return "new best", members.room_for_new_best(child, first, second)
        if replace_first_parent and beats(child.costs, members[first].costs):
            verdict = "dominates first parent", first
        elif replace_second_parent and beats(child.costs, members[second].costs):
            verdict = "dominates second parent", second
        elif not elitist:
            verdict = "accepted anyway", first
        else:
            return "not better", None
        return ("duplicate", None) if delete_duplicates and members.has_twin(child) else verdict

    def ask(child: Individual, first: int, second: int, members: Members) -> Verdict:
        assert replacement is not None
        family = child.costs, members[first].costs, members[second].costs
        kind = replacement(*family, members.best_so_far, members.population.costs)
        one_of("What replacement returns", kind, FATES)
        if kind == "new best":
            return kind, members.room_for_new_best(child, first, second)
        return kind, {"dominates first parent": first, "dominates second parent": second}.get(kind)

    if replacement is not None:
        function_of(
            "replacement", replacement, "child", "first", "second", "best_so_far", "members"
        )
    return Run(evolve, algorithm=SEAMO, function=seamo, **arguments)


Verdict = tuple[str, int | None]  # the rule that decided, and the slot that the child gets, if any


class Members(Roster):
    """The population, with tallies that answer SEAMO's questions without searching through it."""

    def __init__(self, population: Population) -> None:
        super().__init__(population)
        self.best_so_far: tuple[float, ...] = tuple(population.costs.min(axis=0).tolist())
        self._tally: Counter[object] = Counter()  # of whole cost vectors, and of single costs
        for member in population:
            self._count(member, +1)

    def replace(self, slot: int, newcomer: Individual) -> None:
        self._count(self[slot], -1)
        self._count(newcomer, +1)
        self.best_so_far = tuple(map(min, self.best_so_far, newcomer.costs))
        super().replace(slot, newcomer)

    def has_twin(self, child: Individual) -> bool:
        return ("all", child.costs) in self._tally

    def room_for_new_best(self, child: Individual, first: int, second: int) -> int | None:
        """The first parent's slot, or the second's, or failing both any that costs no record."""
        slots = chain([first, second], range(len(self)))
        return next((slot for slot in slots if not self._keeps_a_record(self[slot], child)), None)

    def _keeps_a_record(self, member: Individual, child: Individual) -> bool:
        return any(
            cost == self.best_so_far[k] < child.costs[k] and self._tally[k, cost] == 1
            for k, cost in enumerate(member.costs)
        )

    def _count(self, member: Individual, change: int) -> None:
        for key in ("all", member.costs), *enumerate(member.costs):
            self._tally[key] += change
            if not self._tally[key]:
                del self._tally[key]


@frozen
class Child(Step):
    child: Individual
    parents: tuple[Individual, Individual]
    parent_slots: tuple[int, int]
    replaced: int | None  # the slot that the child took, or None if it died
    best_so_far: tuple[float, ...]  # as costs, before this child

    def explain(self) -> str:
        return self._verdict() + self._on_constraints(self.child, *self.parents)

    def _verdict(self) -> str:
        digits = digits_to_tell_apart(*(one.objectives for one in (self.child, *self.parents)))
        child = f"Child {self.child.describe(digits)}"
        first, second = (
            f"parent {slot} {parent.describe(digits)}"
            for slot, parent in zip(self.parent_slots, self.parents)
        )
        wins = [beats(self.child.costs, parent.costs) for parent in self.parents]
        match self.kind:
            case "new best":
                return f"{child} {self._records()}, {self._whom_it_replaces()}."
            case "dominates first parent":
                return f"{child} dominates {first} and takes its place."
            case "dominates second parent" if not wins[0]:
                return f"{child} does not dominate {first}, but dominates {second} and replaces it."
            case "dominates second parent":
                return f"{child} dominates {second} and takes its place."
            case "duplicate":
                case = f"dominates {first if wins[0] else second}, but " if any(wins) else ""
                return f"{child} {case}has the same objectives as member {self.twin}, so it dies."
            case "accepted anyway":
                return f"{child} wins by no rule, but elitism is off, so it replaces {first}."
            case _ if any(wins):
                loser = first if wins[0] else second
                return f"{child} dominates {loser}, but that rule is switched off, so it dies."
            case _:
                return f"{child} dominates neither {first} nor {second}, so it dies."

    @property
    def twin(self) -> int:
        """The member that a duplicate duplicates."""
        return int((self.population.costs == self.child.costs).all(axis=1).argmax())

    def marks(self) -> list[Mark]:
        first, second = self.parent_slots
        return [
            Mark("parent", self.parents[0], f"parent {first}"),
            Mark("mate", self.parents[1], f"parent {second}"),
            Mark("child", self.child, "child"),
            *(
                [Mark("other", self.population[self.twin], f"member {self.twin}")]
                if self.kind == "duplicate"
                else []
            ),
        ]

    def _records(self) -> str:
        if self.best_so_far[0] >= INFEASIBLE:
            return (
                "is the nearest to feasible yet"
                if self.child.violation
                else "is the first to be feasible"
            )
        records = [
            f"{name} (it was {number(old * sign, digits_to_tell_apart([old], [new]))})"
            for name, sign, old, new in zip(
                self.problem.objective_names, self.problem.signs, self.best_so_far, self.child.costs
            )
            if new < old
        ]
        return f"sets a new best for {listed(records)}"

    def _whom_it_replaces(self) -> str:
        first, second = self.parent_slots
        if self.replaced == first:
            return f"so it replaces parent {first}"
        if self.replaced == second:
            return f"so it replaces parent {second}; parent {first} alone holds another best"
        if self.replaced is None:
            return "but every member alone holds another best, so it dies"
        return f"so it replaces member {self.replaced}; each parent alone holds another best"


@frozen
class Generation(Step):
    replacements: int
    idle: int  # generations in a row without a replacement
    best_so_far: tuple[float, ...]

    def explain(self) -> str:
        tired = self.options["patience"] is not None and self.idle >= self.options["patience"]
        return (
            f"Generation {self.generation} ends after {count(self.replacements, 'replacement')}: "
            f"{self._standing()}"
            + (f" Nothing has changed for {count(self.idle, 'generation')}: stop." if tired else "")
        )
